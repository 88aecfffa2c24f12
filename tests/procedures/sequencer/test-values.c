/* Good panels, and that what is stored is what the virtual panel was given. */
#include "rig.h"
#include "waveform.h"

static void
assert_value(const PcRecord *record, const char *id, double expected, double tolerance)
{
    const double value = measured(record, id)->value;

    if (!(fabs(value - expected) <= tolerance))
        g_error("%s is %.7g, not %.7g", id, value, expected);
}

static void
test_good_panel(gconstpointer model)
{
    g_autoptr(Rig) rig = rig_new(model, NULL);

    rig->job.warmup = PC_WARMUP_OF_PLAN;

    g_autoptr(PcRecord) record = rig_inspect(rig, NULL);
    assert_verdict(record, PC_OUTCOME_PASS);
    g_assert_cmpuint(record->deviations->len, ==, 0);
    g_assert_cmpfloat(record->duration_s, >, 1800);
    g_assert_cmpfloat(record->duration_s, <, 1900);
    g_assert_cmpuint(record->instruments->len, ==, PC_N_ROLES);
    g_assert_nonnull(record->edid);
    g_assert_cmpuint(pc_record_trace(record, "inrush.current")->values->len, <=, 600);
    pc_assert_contains(rig->log->str, "video+ vled+ backlight+ backlight- vled- video- vdd- ");
}

/* The spread and the noise of a good panel never take it over a limit, and one run leaves the next alone. */
static void
test_many_good_panels(gconstpointer model)
{
    g_autoptr(Rig) rig = rig_new(model, NULL);

    for (int i = 0; i < 20; i++) {
        g_autofree char *serial = g_strdup_printf("SERIAL%06d-AAAAAA", i);
        const PcLabel label = {.serial = serial, .raw = serial};

        rig->job.label = &label;
        g_autoptr(PcRecord) record = rig_inspect(rig, NULL);
        assert_verdict(record, PC_OUTCOME_PASS);
        g_assert_cmpstr(g_ptr_array_index(record->deviations, 0), ==, "warmup");
    }
}

/* Once with the stage, and once with a person placing the probe. */
static void
test_thirteen_points(gconstpointer without)
{
    static const double points[13] = {181, 192, 203, 214, 225, 186, 247, 198, 219, 230, 171, 202, 193};
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", without);
    g_autoptr(PcRecord) record =
        rig_inspect(rig, "noise=0\nidd=180\ninrush=900\npled=1.9\ncontrast=450\n"
                         "luminance=181;192;203;214;225;186;247;198;219;230;171;202;193\n"
                         "white=0.310;0.331\nred=0.580;0.335\ngreen=0.330;0.565\nblue=0.155;0.140\n");

    assert_verdict(record, PC_OUTCOME_PASS);
    for (guint i = 0; i < G_N_ELEMENTS(points); i++) {
        g_autofree char *luminance = g_strdup_printf("point.13.%u.luminance", i + 1);
        g_autofree char *x = g_strdup_printf("point.13.%u.x", i + 1);
        g_autofree char *y = g_strdup_printf("point.13.%u.y", i + 1);

        assert_value(record, luminance, points[i], 0.01);
        assert_value(record, x, 0.310, 0.0001);
        assert_value(record, y, 0.331, 0.0001);
    }
    /* AUO's five points are numbers 4, 5, 7, 9 and 10 of its thirteen. */
    assert_value(record, "white.luminance", (214 + 225 + 247 + 219 + 230) / 5.0, 0.01);
    assert_value(record, "uniformity.5", 247.0 / 214, 0.0001);
    assert_value(record, "uniformity.13", 247.0 / 171, 0.0001);
    assert_value(record, "contrast", 450, 0.1);
    assert_value(record, "black.luminance", 247.0 / 450, 0.0001);
    assert_value(record, "red.x", 0.580, 0.0001);
    assert_value(record, "green.y", 0.565, 0.0001);
    assert_value(record, "blue.y", 0.140, 0.0001);
    assert_value(record, "gamut.ntsc", 46.3, 0.05);
    assert_value(record, "colour.uniformity", 0, 0.0001);
    assert_value(record, "power.idd", 180, 0.5);
    assert_value(record, "power.pdd", 0.594, 0.002);
    assert_value(record, "power.pled", 1.9, 0.006);
    assert_value(record, "power.total", 2.494, 0.008);
    assert_value(record, "power.inrush", 900, 20);
    assert_value(record, "condition.vdd_rise", 0.55, 0.01);

    const GArray *trace = pc_record_trace(record, "inrush.current")->values;
    g_assert_cmpfloat_with_epsilon(pc_waveform_max((const float *)trace->data, trace->len), 900, 20);
    g_assert_cmpfloat(pc_record_trace(record, "inrush.current")->interval_ms, <, 0.025);
    g_assert_cmpint(measured(record, "gamut.ntsc")->outcome, ==, PC_OUTCOME_INFO);
}

static void
test_nine_points(void)
{
    g_autoptr(Rig) rig = rig_new("G156HAN01.0", NULL);
    g_autoptr(PcRecord) record = rig_inspect(rig, "noise=0\nluminance=360;370;380;390;450;410;420;430;440\n");

    assert_value(record, "white.luminance", 450, 0.01);
    assert_value(record, "uniformity.9", 80, 0.01);
    assert_value(record, "point.9.3.luminance", 380, 0.01);
    assert_value(record, "point.9.7.luminance", 420, 0.01);
    g_assert_cmpstr(measured(record, "uniformity.9")->unit, ==, "%");
}

static const struct Choice {
    const char *path;
    const char *model;
    const char *plan;
    guint points;
    const char *last_point;
    const char *uniformity;
    PcOutcome outcome;
    gboolean deviates;
} choices[] = {
    {"/points/quick", "B140XTN02.4", "quick", 0, "point.5.5.x", "uniformity.5", PC_OUTCOME_PASS, TRUE},
    {"/points/nine", "B140XTN02.4", "standard", 9, "point.9.9.x", "uniformity.9", PC_OUTCOME_INFO, TRUE},
    {"/points/own", "B140XTN02.4", "quick", 13, "point.13.13.x", "uniformity.5", PC_OUTCOME_PASS, FALSE},
    {"/points/only-set", "G156HAN01.0", "quick", 0, "point.9.9.x", "uniformity.9", PC_OUTCOME_PASS, FALSE},
    {"/points/five", "G156HAN01.0", "standard", 5, "point.5.5.x", "uniformity.5", PC_OUTCOME_INFO, TRUE},
};

static void
test_choice(gconstpointer data)
{
    const struct Choice *row = data;
    g_autoptr(Rig) rig = rig_new(row->model, NULL);

    rig_use_plan(rig, row->plan);
    rig->job.points = row->points;

    g_autoptr(PcRecord) record = rig_inspect(rig, NULL);
    assert_verdict(record, PC_OUTCOME_PASS);
    measured(record, row->last_point);
    g_assert_cmpint(measured(record, row->uniformity)->outcome, ==, row->outcome);
    g_assert_cmpint(g_ptr_array_find_with_equal_func(record->deviations, "points", g_str_equal, NULL), ==,
                    row->deviates);
}

static void
test_meter_alone(void)
{
    g_autoptr(Rig) rig = rig_new("B140HAN01.2", "fixture supply scope edid stage");

    rig_use_plan(rig, "basic");

    g_autoptr(PcRecord) record = rig_inspect(rig, "noise=0\nluminance=300\n");
    assert_verdict(record, PC_OUTCOME_PASS);
    assert_value(record, "white.luminance", 300, 0.01);
    g_assert_cmpint(rig->power, ==, PC_POWER_EXTERNAL);
}

static void
check_estimate(Rig *rig, const PcEvent *event)
{
    /* The whole run is about 1830 s. */
    g_assert_cmpfloat(fabs(event->elapsed_s + event->remaining_s - 1830), <, 30);
}

static void
test_time_left(void)
{
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);

    rig->job.warmup = PC_WARMUP_FULL;
    rig->on_event = check_estimate;

    g_autoptr(PcRecord) record = rig_inspect(rig, NULL);
    g_assert_cmpfloat(fabs(record->duration_s - 1830), <, 30);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(rig_models); i++) {
        g_autofree char *one = g_strconcat("/good/", rig_models[i], NULL);
        g_autofree char *many = g_strconcat("/many-good/", rig_models[i], NULL);

        g_test_add_data_func(one, rig_models[i], test_good_panel);
        g_test_add_data_func(many, rig_models[i], test_many_good_panels);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(choices); i++)
        g_test_add_data_func(choices[i].path, &choices[i], test_choice);
    g_test_add_data_func("/values/thirteen-by-stage", NULL, test_thirteen_points);
    g_test_add_data_func("/values/thirteen-by-hand", "stage", test_thirteen_points);
    g_test_add_func("/values/nine", test_nine_points);
    g_test_add_func("/values/meter-alone", test_meter_alone);
    g_test_add_func("/values/time-left", test_time_left);
    return g_test_run();
}
