/* The steps corners, backlight and ripple, and the conditions that bind the station. */
#include "rig.h"

#define MODEL "B140XTN02.4" /* VDD 3 to 3.6 V, VLED 6 to 21 V, 5 to 100 % at 200 to 1000 Hz */
#define LVDS_MODEL "B140RTN03.2"
#define ALL_STEPS "inrush; stray-light; corners; backlight; power; ripple"

static Rig *
rig_for(const char *model, const char *steps, const char *driver)
{
    g_autofree char *text =
        g_strconcat("[plan]\nformat=1\nname=own\ndescription=own\nsteps=", steps, "\n", NULL);

    g_free(pc_test_write("site/plans/own.ini", text, -1));

    Rig *rig = rig_new_with(model, NULL, driver);
    rig_use_plan(rig, "own");
    return rig;
}

static void
assert_value(const PcRecord *record, const char *id, double expected, double tolerance)
{
    g_assert_cmpfloat_with_epsilon(measured(record, id)->value, expected, tolerance);
}

static void
test_good_panel(gconstpointer model)
{
    static const char *const conditions[] = {"condition.vdd",         "condition.vled",
                                             "condition.vdd_rise",    "condition.ripple",
                                             "condition.temperature", NULL};
    g_autoptr(Rig) rig = rig_for(model, ALL_STEPS, NULL);
    g_autoptr(PcRecord) record = rig_inspect(rig, "[bench]\nripple=30");
    const PcLimit vled = pc_model_limit(rig->job.model, "condition.vled");

    assert_verdict(record, PC_OUTCOME_PASS);
    for (gsize i = 0; conditions[i] != NULL; i++)
        g_assert_cmpint(measured(record, conditions[i])->outcome, ==, PC_OUTCOME_PASS);
    assert_value(record, "condition.vdd_low", 3.06, 0.01);
    assert_value(record, "condition.vdd_high", 3.528, 0.01);
    assert_value(record, "condition.vled_low", vled.min * 1.02, 0.02);
    assert_value(record, "condition.vled_high", vled.max * 0.98, 0.02);
    /* Step power comes after, and finds the voltages and the duty restored. */
    assert_value(record, "condition.vdd", 3.3, 0.01);
    assert_value(record, "condition.vled", 12, 0.02);
    assert_value(record, "power.pled", pc_sim_world_panel(rig->world)->pled_w, 0.05);
    assert_value(record, "dimming.200.50", 50, 1);
    assert_value(record, "condition.ripple", 30, 3);
    g_assert_nonnull(pc_record_trace(record, "ripple.vdd"));
}

static const struct Case {
    const char *path;
    const char *steps;
    const char *panel;
    const char *id;
    PcOutcome outcome;
    const char *text; /* nullable */
} cases[] = {
#define CORNERS "corners; power"
    {"/corners/vdd/inside", CORNERS, "vdd_dropout=3.05", "corners.low_low", PC_OUTCOME_PASS},
    {"/corners/vdd/outside", CORNERS, "vdd_dropout=3.07", "corners.low_high", PC_OUTCOME_FAIL, "no answer"},
    {"/corners/vled-low/inside", CORNERS, "vled_dropout=6.1", "corners.low_low", PC_OUTCOME_PASS},
    {"/corners/vled-low/outside", CORNERS, "vled_dropout=6.14", "corners.high_low", PC_OUTCOME_FAIL, "dark"},
    {"/corners/vled-high/inside", CORNERS, "vled_cutout=20.6", "corners.high_high", PC_OUTCOME_PASS},
    {"/corners/vled-high/outside", CORNERS, "vled_cutout=20.56", "corners.high_high", PC_OUTCOME_FAIL,
     "dark"},
#define BACKLIGHT "stray-light; backlight"
    {"/backlight/off/inside", BACKLIGHT, "enable_leak=0.98", "backlight.off", PC_OUTCOME_PASS},
    {"/backlight/off/outside", BACKLIGHT, "enable_leak=1.02", "backlight.off", PC_OUTCOME_FAIL},
    {"/backlight/off/stuck", BACKLIGHT, "enable_leak=100", "backlight.off", PC_OUTCOME_FAIL},
    {"/backlight/slope/inside", BACKLIGHT, "dimming_floor=89.5", "backlight.slope", PC_OUTCOME_PASS},
    {"/backlight/slope/outside", BACKLIGHT, "dimming_floor=90.5", "backlight.slope", PC_OUTCOME_FAIL},
    {"/backlight/slope/no-dimming", BACKLIGHT, "dimming_floor=100", "backlight.slope", PC_OUTCOME_FAIL},
    /* (5 - d) / (100 - d) is a tenth of 5 % at d = 4.523. */
    {"/backlight/least/inside", BACKLIGHT, "dead_duty=4.51", "backlight.least", PC_OUTCOME_PASS},
    {"/backlight/least/outside", BACKLIGHT, "dead_duty=4.54", "backlight.least", PC_OUTCOME_FAIL},
    {"/backlight/least/dark", BACKLIGHT, "dead_duty=6", "backlight.least", PC_OUTCOME_FAIL},
    /* 5 % of 1 ms. */
    {"/backlight/pulse/inside", BACKLIGHT, "least_pulse=49", "backlight.least", PC_OUTCOME_PASS},
    {"/backlight/pulse/outside", BACKLIGHT, "least_pulse=51", "backlight.least", PC_OUTCOME_FAIL},
#define RIPPLE "power; ripple"
    {"/ripple/inside", RIPPLE, "[bench]\nripple=98", "condition.ripple", PC_OUTCOME_PASS},
    {"/ripple/outside", RIPPLE, "[bench]\nripple=102", "condition.ripple", PC_OUTCOME_ERROR},
    {"/ripple/second-range", RIPPLE, "[bench]\nripple=500", "condition.ripple", PC_OUTCOME_ERROR},
    {"/room/cool", "power", "[bench]\ntemperature=22.1", "condition.temperature", PC_OUTCOME_PASS},
    {"/room/cold", "power", "[bench]\ntemperature=21.9", "condition.temperature", PC_OUTCOME_ERROR},
    {"/room/warm", "power", "[bench]\ntemperature=27.9", "condition.temperature", PC_OUTCOME_PASS},
    {"/room/hot", "power", "[bench]\ntemperature=28.1", "condition.temperature", PC_OUTCOME_ERROR},
};

static void
test_case(gconstpointer data)
{
    const struct Case *row = data;
    g_autoptr(Rig) rig = rig_for(MODEL, row->steps, NULL);
    g_autofree char *text = g_strconcat("noise=0\n", row->panel, NULL);
    g_autoptr(PcRecord) record = rig_inspect(rig, text);

    assert_verdict(record, row->outcome);
    g_assert_cmpint(measured(record, row->id)->outcome, ==, row->outcome);
    if (row->text != NULL) {
        g_assert_cmpstr(measured(record, row->id)->text, ==, row->text);
        assert_step(record, "power", PC_OUTCOME_PASS, NULL);
    }
}

/* With no EDID to ask for, the picture tells: this panel turns white when its logic stops. */
static void
test_stuck_picture(void)
{
    g_free(pc_test_write("site/plans/own.ini", "[plan]\nformat=1\nname=own\ndescription=own\nsteps=corners\n",
                         -1));

    g_autoptr(Rig) rig = rig_new(MODEL, "edid");
    rig_use_plan(rig, "own");
    g_autoptr(PcRecord) record = rig_inspect(rig, "vdd_dropout=3.1");

    g_assert_cmpstr(measured(record, "corners.low_low")->text, ==, "stuck");
    g_assert_cmpint(measured(record, "corners.high_low")->outcome, ==, PC_OUTCOME_PASS);
}

/* The panel works down to its limit, and about 0.2 A flow through the leads. */
static void
test_leads(void)
{
    g_autoptr(Rig) rig = rig_for(MODEL, "inrush; corners", NULL);
    g_autoptr(PcRecord) untold = rig_inspect(rig, "idd=200\nvdd_dropout=3\n[bench]\nvdd_lead=0.4");

    assert_verdict(untold, PC_OUTCOME_ERROR);
    assert_step(untold, "corners", PC_OUTCOME_ERROR, "condition");

    rig->bench->supply->lead_ohm[PC_RAIL_VDD] = 0.4;
    g_autoptr(PcRecord) told = rig_inspect(rig, "idd=200\nvdd_dropout=3\n[bench]\nvdd_lead=0.4");
    assert_verdict(told, PC_OUTCOME_PASS);
    assert_value(told, "condition.vdd_low", 3.06, 0.015);

    /* Making up for these would take the terminals over 3.6 V. */
    rig->bench->supply->lead_ohm[PC_RAIL_VDD] = 0.8;
    g_autoptr(PcRecord) thin = rig_inspect(rig, "idd=200\n[bench]\nvdd_lead=0.8");
    assert_verdict(thin, PC_OUTCOME_ERROR);
    g_assert_cmpint(measured(thin, "condition.vdd_high")->outcome, ==, PC_OUTCOME_ERROR);
}

static void
cap_after(Rig *rig, const PcEvent *event)
{
    if (event->kind == PC_EVENT_MEASURED && g_str_equal(event->measurement->id, rig->data))
        pc_sim_world_cap_probe(rig->world, TRUE);
}

/* The fault stays at the typical voltages and over a power cycle, so it is not the corner's. */
static void
test_probe_lost_at_a_corner(gconstpointer model)
{
    g_autoptr(Rig) rig = rig_for(model, "corners", NULL);

    rig->on_event = cap_after;
    rig->data = "corners.low_low";
    g_autoptr(PcRecord) record = rig_inspect(rig, "");
    assert_verdict(record, PC_OUTCOME_ERROR);
    assert_step(record, "corners", PC_OUTCOME_ERROR, "no-light");
}

static void
cap_in_sweep(Rig *rig, const PcEvent *event)
{
    if (strstr(rig->log->str, "backlight- backlight+") != NULL)
        pc_sim_world_cap_probe(rig->world, TRUE);
}

static void
test_probe_lost_in_the_sweep(void)
{
    g_autoptr(Rig) rig = rig_for(MODEL, BACKLIGHT, NULL);

    rig->on_event = cap_in_sweep;
    g_autoptr(PcRecord) record = rig_inspect(rig, "");
    assert_verdict(record, PC_OUTCOME_ERROR);
    assert_step(record, "backlight", PC_OUTCOME_ERROR, "no-light");
}

static void
stop_when_disabled(gpointer data, double t_ms, const char *event, gboolean on, const char *rule)
{
    Rig *rig = data;

    g_assert_null(rule);
    if (g_str_equal(event, "backlight") && !on)
        g_cancellable_cancel(rig->cancellable);
}

static void
test_stopped_while_disabled(void)
{
    g_autoptr(Rig) rig = rig_for(LVDS_MODEL, BACKLIGHT, NULL);

    pc_sim_world_set_log(rig->world, stop_when_disabled, rig);
    g_autoptr(PcRecord) record = rig_inspect(rig, "");
    assert_step(record, "backlight", PC_OUTCOME_ABORTED, "cancelled");
}

static void
assert_refused(Rig *rig, const char *way_out)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcRecord) record = rig_try(rig, &error);

    g_assert_null(record);
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    g_assert_nonnull(strstr(error->message, way_out));
    g_assert_cmpstr(rig->log->str, ==, "");
}

static void
test_refusals(void)
{
    g_autoptr(Rig) fixed = rig_for(MODEL, "corners", "ina226");
    g_autoptr(Rig) weak = rig_for(MODEL, "corners", NULL);
    g_autoptr(Rig) unordered = rig_for(MODEL, "backlight; stray-light", NULL);
    g_autoptr(Rig) unwired = rig_for(MODEL, RIPPLE, NULL);

    assert_refused(fixed, "programmable supply");
    weak->bench->supply->current_limit_a[PC_RAIL_VLED] = 0.3;
    assert_refused(weak, "vled_limit_a");
    weak->bench->supply->channel[PC_RAIL_VLED] = 3;
    assert_refused(weak, "vled_channel");
    assert_refused(unordered, "stray-light before");
    unwired->bench->scope->channel[PC_SIGNAL_VDD] = 0;
    assert_refused(unwired, "[scope]");
}

static void
test_ripple_probe_off(void)
{
    g_autoptr(Rig) rig = rig_for(MODEL, RIPPLE, NULL);

    /* The shunt's channel is as quiet as VDD, and nowhere near its level. */
    rig->bench->scope->channel[PC_SIGNAL_VDD] = rig->bench->scope->channel[PC_SIGNAL_CURRENT];
    rig->bench->scope->channel[PC_SIGNAL_CURRENT] = 0;
    g_autoptr(PcRecord) record = rig_inspect(rig, "");
    assert_step(record, "ripple", PC_OUTCOME_ERROR, "condition");
    g_assert_null(pc_record_measurement(record, "condition.ripple"));
}

static void
test_make(gconstpointer driver)
{
    g_autoptr(Rig) rig = rig_for(MODEL, "corners; ripple", driver);
    g_autoptr(PcRecord) record = rig_inspect(rig, "[bench]\nripple=60");

    assert_verdict(record, PC_OUTCOME_PASS);
    assert_value(record, "condition.ripple", 60, 3);
}

static void
add_each(const char *prefix, const char *const *names, gsize count, GTestDataFunc test)
{
    for (gsize i = 0; i < count; i++) {
        g_autofree char *path = g_strconcat(prefix, names[i], NULL);
        g_test_add_data_func(path, names[i], test);
    }
}

int
main(int argc, char **argv)
{
    static const char *const makes[] = {
        "korad-ka3005p", "keysight-e36300",   "rs-hmp", "rs-nge", "siglent-spd3303x",
        "rigol-dho800",  "siglent-sds1000x-e"};

    pc_test_init(&argc, &argv);
    add_each("/good/", rig_models, G_N_ELEMENTS(rig_models), test_good_panel);
    add_each("/makes/", makes, G_N_ELEMENTS(makes), test_make);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].path, &cases[i], test_case);
    g_test_add_func("/corners/stuck-picture", test_stuck_picture);
    g_test_add_func("/corners/leads", test_leads);
    g_test_add_data_func("/corners/probe-lost/edp", MODEL, test_probe_lost_at_a_corner);
    g_test_add_data_func("/corners/probe-lost/lvds", LVDS_MODEL, test_probe_lost_at_a_corner);
    g_test_add_func("/backlight/probe-lost", test_probe_lost_in_the_sweep);
    g_test_add_func("/backlight/stopped-while-disabled", test_stopped_while_disabled);
    g_test_add_func("/ripple/probe-off", test_ripple_probe_off);
    g_test_add_func("/refusals", test_refusals);
    return g_test_run();
}
