/* Every way that a run ends early: who is blamed, and that the panel goes off in order. */
#include "rig.h"

#define FAIL PC_OUTCOME_FAIL
#define ERROR PC_OUTCOME_ERROR

static const struct Ending {
    const char *path;
    const char *panel;
    const char *step;
    PcOutcome outcome;
    const char *cause;
    gboolean gets_12_v;
} endings[] = {
    {"/panel/shorted-logic", "idd=900", "inrush", FAIL, "bad-panel", FALSE},
    {"/panel/logic-in-current-limit", "idd=9000", "inrush", FAIL, "bad-panel", FALSE},
    {"/panel/shorted-backlight", "pled=9", "power", FAIL, "bad-panel", TRUE},
    {"/panel/no-edid", "edid=none", "edid", FAIL, "bad-panel", FALSE},
    {"/panel/no-light", "luminance=0", "contrast", FAIL, "bad-panel", TRUE},
    {"/panel/no-contrast", "contrast=1.2", "contrast", FAIL, "bad-panel", TRUE},
    {"/unattended/no-edid", "edid=none\n[bench]\nunattended=true", "edid", ERROR, "no-edid", FALSE},
    {"/unattended/no-light", "luminance=0\n[bench]\nunattended=true", "contrast", ERROR, "no-light", TRUE},
    {"/station/cable-loose", "[bench]\ncable_loose=true", "inrush", ERROR, "no-current", FALSE},
    {"/station/probe-capped", "[bench]\nprobe_capped=true", "contrast", ERROR, "no-light", TRUE},
    {"/station/video-stuck", "[bench]\nvideo_stuck=true", "contrast", ERROR, "no-light", TRUE},
    {"/station/lit-room", "[bench]\nstray_light=3", "stray-light", ERROR, "stray-light", FALSE},
    {"/station/some-stray-light", "luminance=220\ncontrast=440\n[bench]\nstray_light=0.03", "contrast", ERROR,
     "stray-light", TRUE},
    {"/station/slow-ramp", "inrush=2400\n[bench]\nvdd_rise=0.7", "inrush", ERROR, "condition", FALSE},
    {"/station/clipped-twice", "inrush=60000", "inrush", ERROR, "range", FALSE},
    {"/station/black-unreadable", "noise=0\ncontrast=10000000", "contrast", ERROR, "range", TRUE},
};

static void
test_ending(gconstpointer data)
{
    const struct Ending *row = data;
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    g_autoptr(PcRecord) first = rig_inspect(rig, NULL); /* has the adapter fitted */
    g_autoptr(PcRecord) record = rig_inspect(rig, row->panel);

    assert_step(record, row->step, row->outcome, row->cause);
    assert_verdict(record, row->outcome);
    assert_step(record, "luminance", PC_OUTCOME_NOT_RUN, NULL);
    assert_step(record, "power-off", PC_OUTCOME_PASS, NULL);
    g_assert_cmpint(strstr(rig->log->str, "vled+") != NULL, ==, row->gets_12_v);

    g_autoptr(PcRecord) next = rig_inspect(rig, NULL);
    assert_verdict(next, PC_OUTCOME_PASS);
}

static void
test_clipped_inrush_is_taken_again(void)
{
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    g_autoptr(PcRecord) record = rig_inspect(rig, "noise=0\ninrush=6000");

    assert_step(record, "inrush", FAIL, NULL);
    g_assert_cmpfloat_with_epsilon(measured(record, "power.inrush")->value, 6000, 80);
}

/* With or without a step for it, the wrong model never gets video or 12 V. */
static void
test_wrong_model(gconstpointer plan)
{
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    GBytes *other = g_ptr_array_index(pc_catalog_model(rig->catalog, "B140HAN01.2", NULL)->edids, 0);
    g_autofree char *path = pc_test_write("other.bin", g_bytes_get_data(other, NULL), 128);

    rig_use_plan(rig, plan);

    g_autoptr(PcRecord) record = rig_inspect(rig, "edid=other.bin");
    const PcMeasurement *product = measured(record, "edid.product");
    assert_verdict(record, FAIL);
    g_assert_cmpint(product->outcome, ==, FAIL);
    pc_assert_contains(pc_record_step(record, product->step)->message, "B140HAN01.2");
    g_assert_cmpstr(rig->log->str, ==, "vdd+ vdd- ");
}

typedef struct {
    guint countdown;
    gboolean by_lid;
    double stopped_s;
    double off_s;
} Stopper;

static void
stop_at_event(Rig *rig, const PcEvent *event)
{
    Stopper *stopper = (Stopper *)rig->data;

    if (pc_sim_world_is_powered(rig->world) && stopper->stopped_s == 0 && stopper->countdown-- == 0 &&
        !g_str_equal(event->step->id, "power-off")) {
        stopper->stopped_s = event->elapsed_s;
        if (stopper->by_lid)
            pc_sim_world_set_line(rig->world, PC_LINE_LID_SHUT, FALSE);
        else
            g_cancellable_cancel(rig->cancellable);
    }
    if (event->kind == PC_EVENT_POWER && event->power == PC_POWER_OFF)
        stopper->off_s = event->elapsed_s;
}

static void
stop_at_every_event(const char *model, gboolean by_lid)
{
    g_autoptr(Rig) rig = rig_new(model, NULL);
    guint aborted = 0;

    rig_use_plan(rig, "quick");
    rig->on_event = stop_at_event;
    for (guint at = 0;; at++) {
        Stopper stopper = {at, by_lid};

        rig->data = &stopper;
        g_cancellable_reset(rig->cancellable);
        pc_sim_world_set_line(rig->world, PC_LINE_LID_SHUT, TRUE);

        g_autoptr(PcRecord) record = rig_inspect(rig, NULL);
        if (stopper.stopped_s == 0)
            break;
        g_assert_cmpfloat(stopper.off_s - stopper.stopped_s, <, 1);
        /* After the last reading, there is nothing left to abort. */
        if (pc_record_step(record, "luminance")->outcome != PC_OUTCOME_PASS) {
            assert_verdict(record, PC_OUTCOME_ABORTED);
            aborted++;
        }
    }
    g_assert_cmpuint(aborted, >, 40);
}

static void
test_stop(gconstpointer model)
{
    stop_at_every_event(model, FALSE);
}

static void
test_lid(gconstpointer model)
{
    stop_at_every_event(model, TRUE);
}

static void
stop_in_colour(Rig *rig, const PcEvent *event)
{
    if (event->kind == PC_EVENT_STEP_STARTED && g_str_equal(event->step->id, "colour"))
        g_cancellable_cancel(rig->cancellable);
}

static void
test_failure_outranks_abort(void)
{
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);

    rig->on_event = stop_in_colour;

    g_autoptr(PcRecord) record = rig_inspect(rig, "idd=263");
    assert_step(record, "colour", PC_OUTCOME_ABORTED, "cancelled");
    assert_verdict(record, FAIL);
}

static void
test_plan_stops_after_failure(void)
{
    g_autofree char *path = pc_test_write(
        "site/plans/strict.ini", "[plan]\nname=strict\nsteps=inrush;edid\nstop_on_failure=inrush\n", -1);
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);

    rig_use_plan(rig, "strict");

    g_autoptr(PcRecord) record = rig_inspect(rig, "inrush=2200");
    assert_step(record, "inrush", FAIL, NULL);
    assert_step(record, "edid", PC_OUTCOME_NOT_RUN, NULL);
}

static const struct Refusal {
    const char *path;
    const char *without;
    const char *steps;
    guint points;
    double spot_mm;
    const char *message;
} refusals[] = {
    {"/refused/no-scope", "scope", NULL,
     .message = "add a [scope] group to the station file, or use --plan basic"},
    {"/refused/no-meter", "colorimeter", NULL, .message = "[colorimeter]"},
    {"/refused/no-such-points", .points = 7, .message = "5, 9, 13"},
    {"/refused/wide-spot", .spot_mm = 27, .message = "leaves the active area"},
    {"/refused/dark-after-warmup", NULL, "stray-light;warmup;inrush", .message = "before warmup"},
    {"/refused/no-stray-light", NULL, "warmup;colour", .message = "needs stray-light"},
    {"/refused/no-warmup", NULL, "stray-light;colour", .message = "needs warmup"},
    {"/refused/nothing-to-judge", NULL, "stray-light;warmup;contrast", .message = "measures nothing"},
};

static void
test_refusal(gconstpointer data)
{
    const struct Refusal *row = data;
    g_autofree char *text =
        g_strconcat("[plan]\nname=mine\nsteps=", row->steps != NULL ? row->steps : "edid", NULL);
    g_autofree char *path = pc_test_write("site/plans/mine.ini", text, -1);
    /* Its specification gives only a typical contrast. */
    g_autoptr(Rig) rig = rig_new("B140HAN01.2", row->without);
    g_autoptr(GError) error = NULL;

    rig_use_plan(rig, row->steps != NULL ? "mine" : "standard");
    rig->job.points = row->points;
    if (row->spot_mm > 0)
        rig->bench->colorimeter->spot_mm = row->spot_mm;
    rig_load(rig, NULL);

    g_autoptr(PcRecord) record = rig_try(rig, &error);
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, row->message);
    g_assert_cmpstr(rig->log->str, ==, "");
}

static void
test_unconfirmed_adapter_gets_no_power(void)
{
    g_autoptr(Rig) rig = rig_new("B140RTN03.2", NULL);
    g_autoptr(GError) error = NULL;

    rig_load(rig, NULL);

    g_autoptr(PcRecord) record = pc_sequencer_run(&rig->job, rig->bench, &(PcFrontEnd){0}, NULL, &error);
    g_assert_error(error, PC_ERROR, PC_ERROR_WRONG_ADAPTER);
    g_assert_cmpstr(rig->log->str, ==, "");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(endings); i++)
        g_test_add_data_func(endings[i].path, &endings[i], test_ending);
    for (gsize i = 0; i < G_N_ELEMENTS(refusals); i++)
        g_test_add_data_func(refusals[i].path, &refusals[i], test_refusal);
    g_test_add_func("/refused/adapter", test_unconfirmed_adapter_gets_no_power);
    g_test_add_func("/panel/clipped-once", test_clipped_inrush_is_taken_again);
    g_test_add_data_func("/panel/wrong-model", "standard", test_wrong_model);
    g_test_add_data_func("/panel/wrong-model-no-step", "basic", test_wrong_model);
    g_test_add_data_func("/stop/edp", "B140XTN02.4", test_stop);
    g_test_add_data_func("/stop/lvds", "B140RTN03.2", test_stop);
    g_test_add_data_func("/stop/lid", "B140RTN03.2", test_lid);
    g_test_add_func("/stop/after-failure", test_failure_outranks_abort);
    g_test_add_func("/stop/by-plan", test_plan_stops_after_failure);
    return g_test_run();
}
