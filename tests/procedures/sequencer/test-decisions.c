/* Guard bands, retries and comparisons. Expected bands are worked by hand from the rule and the values. */
#include "comparison.h"
#include "rig.h"

#include <string.h>

#define MODEL "B140XTN02.4"
#define STEPS "steps=edid; stray-light; power; warmup; contrast\n"

static PcDecisionRule *
read_rule(const char *lines, GError **error)
{
    g_autofree char *text = g_strconcat("[decision]\n", lines, NULL);
    g_autoptr(PcIni) ini = pc_ini_parse("station.ini", text, NULL);
    g_autoptr(PcDecisionRule) rule = pc_decision_rule_new(ini);

    return pc_ini_finish(ini, error) ? g_steal_pointer(&rule) : NULL;
}

static PcPlan *
read_plan(const char *lines, GError **error)
{
    g_autofree char *text = g_strconcat("[plan]\nname=again\n" STEPS, lines, NULL);
    g_autoptr(PcIni) ini = pc_ini_parse("again.ini", text, NULL);
    g_auto(GStrv) steps = pc_sequencer_step_ids();

    return pc_plan_read(ini, (const char *const *)steps, error);
}

static PcMeasurement *
add(PcRecord *record, const char *id, double value, PcLimit limit)
{
    PcMeasurement *measurement = pc_record_add_measurement(record, id, "step", "");

    measurement->value = value;
    measurement->limit = limit;
    measurement->outcome = pc_limit_judge(limit, value);
    return measurement;
}

static void
test_bands(void)
{
    static const struct {
        const char *id;
        double value;
        double band;
    } cases[] = {
        {"white.luminance", 200, 4},     {"black.luminance", 0.4, 0.0128},
        {"contrast", 500, 18.87}, /* 500 × √(2² + 2² + 2.5²) % */
        {"uniformity.5", 1.2, 0.008485}, {"crosstalk", 2, 0.7212},
        {"red.x", 0.67, 0.002},          {"red.y", 0.33, 0.002},
        {"green.x", 0.21, 0.002},        {"green.y", 0.71, 0.002},
        {"blue.x", 0.14, 0.002},         {"blue.y", 0.08, 0.002},
        {"gamut.ntsc", 100, 0.6634},     {"power.idd", 200, 6},
        {"power.pled", 2, 0.1},          {"weight", 300, 3},
        {"size.length", 320, 0},         {"condition.vdd", 3.3, 0},
    };
    g_autoptr(PcRecord) record = pc_record_new();
    g_autoptr(PcDecisionRule) rule = read_rule(
        "rule=ilac-g8\nluminance_percent=2\nluminance_cd_m2=0.01\nluminance_repeatability_percent=0.5\n"
        "chromaticity=0.002\ncurrent_percent=3\nvoltage_percent=4\nfigure.weight=1 %\n",
        NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        PcMeasurement *measurement = add(record, cases[i].id, cases[i].value, (PcLimit){0, NAN, NAN});

        pc_decision_rule_guard(rule, record, measurement);
        if (fabs(measurement->guard_band - cases[i].band) > cases[i].band * 0.001)
            g_error("%s has a band of %g; expected %g", cases[i].id, measurement->guard_band, cases[i].band);
    }
    g_assert_cmpstr(pc_record_fact(record, PC_FACT_UNGUARDED), ==, "size.length");
}

/* ILAC-G8: a plain pass is inside by at least w; a conditional fail is outside by up to w. */
static void
test_edges(void)
{
    static const struct {
        double value;
        gboolean marginal;
    } cases[] = {{0.2609, FALSE}, {0.261, TRUE},  {0.2649, TRUE}, {0.265, FALSE},
                 {0.361, FALSE},  {0.3611, TRUE}, {0.365, TRUE},  {0.3651, FALSE}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRecord) record = pc_record_new();

        add(record, "white.x", cases[i].value, (PcLimit){0.263, NAN, 0.363})->guard_band = 0.002;
        record->verdict = pc_record_judge(record);
        g_assert_cmpint(pc_record_judge_marginal(record), ==, cases[i].marginal);
        /* One plain failure settles it. */
        add(record, "contrast", 1, (PcLimit){300, NAN, NAN});
        record->verdict = pc_record_judge(record);
        g_assert_false(pc_record_judge_marginal(record));
    }
}

static void
test_marginal_run(void)
{
    static const struct {
        const char *panel;
        PcOutcome verdict;
        gboolean marginal;
    } cases[] = {{"noise=0\nidd=240", PC_OUTCOME_PASS, FALSE},
                 {"noise=0\nidd=247", PC_OUTCOME_PASS, TRUE},
                 {"noise=0\nidd=253", PC_OUTCOME_FAIL, TRUE},
                 {"noise=0\nidd=260", PC_OUTCOME_FAIL, FALSE}};
    g_autoptr(PcDecisionRule) rule = read_rule("rule=3-sigma\ncurrent_percent=1.5\n", NULL);
    g_autoptr(PcPlan) plan = read_plan("", NULL);
    g_autoptr(Rig) rig = rig_new(MODEL, NULL);

    rig->job.rule = rule;
    rig->job.plan = plan;
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRecord) record = rig_inspect(rig, cases[i].panel);

        assert_verdict(record, cases[i].verdict);
        g_assert_cmpint(record->marginal, ==, cases[i].marginal);
        g_assert_cmpstr(pc_record_fact(record, PC_FACT_DECISION_RULE), ==, "3-sigma (w = 1.5 U)");
    }
}

static void
test_bad_settings(void)
{
    static const char *const rules[] = {"luminance_percent=2", "rule=ilac-g8", "rule=ilac-g8\nchromaticity=2",
                                        "rule=ilac-g8\nfigure.wieght=1", "rule=ilac-g8\nfigure.weight=-1"};
    static const char *const plans[] = {"retries=2", "retries=4\nretry_on_error=all", "retry_on_error=colour",
                                        "retry_power_cycle=power"};
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_assert_null(read_rule(rules[i], &error));
        g_assert_true(g_str_has_prefix(error->message, "station.ini:"));
        g_clear_error(&error);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(plans); i++) {
        g_assert_null(read_plan(plans[i], &error));
        g_assert_true(g_str_has_prefix(error->message, "again.ini:4:"));
        g_clear_error(&error);
    }
}

static gboolean
starts(const PcEvent *event, const char *step)
{
    return event->kind == PC_EVENT_STEP_STARTED && g_str_equal(event->step->id, step);
}

static gboolean
is_retry(const PcEvent *event)
{
    return g_ptr_array_find_with_equal_func(event->record->deviations, "retry", g_str_equal, NULL);
}

static void
mend_current(Rig *rig, const PcEvent *event)
{
    if (starts(event, "power") && is_retry(event))
        ((PcSimPanel *)pc_sim_world_panel(rig->world))->idd_ma = 180;
}

static void
cap_first_attempt(Rig *rig, const PcEvent *event)
{
    if (starts(event, "contrast"))
        pc_sim_world_cap_probe(rig->world, !is_retry(event));
}

static void
stop_in_power(Rig *rig, const PcEvent *event)
{
    if (event->kind == PC_EVENT_MEASURED && g_str_equal(event->measurement->id, "power.idd"))
        g_cancellable_cancel(rig->cancellable);
}

#define ALWAYS "retries=3\nretry_on_error=all\nretry_on_failure=all\nretry_power_cycle=all\n"

static const struct RetryCase {
    const char *path;
    const char *plan;
    const char *panel;
    void (*on_event)(Rig *rig, const PcEvent *event);
    PcOutcome verdict;
    guint retries;
    guint switch_ons;
} retry_cases[] = {
    {"/retry/mended", "retry_on_failure=power", "idd=263", mend_current, PC_OUTCOME_PASS, 1, 1},
    {"/retry/bounded", ALWAYS, "idd=263", NULL, PC_OUTCOME_FAIL, 3, 4},
    {"/retry/errors-only", "retry_on_error=all", "idd=263", mend_current, PC_OUTCOME_FAIL, 0, 1},
    {"/retry/other-step", "retry_on_failure=contrast", "idd=263", mend_current, PC_OUTCOME_FAIL, 0, 1},
    {"/retry/error", "retry_on_error=contrast", "", cap_first_attempt, PC_OUTCOME_PASS, 1, 1},
    {"/retry/failures-only", "retry_on_failure=all", "", cap_first_attempt, PC_OUTCOME_ERROR, 0, 1},
    {"/retry/dangerous", ALWAYS, "idd=700", NULL, PC_OUTCOME_FAIL, 0, 1},
    {"/retry/stopped", ALWAYS, "idd=263", stop_in_power, PC_OUTCOME_FAIL, 0, 1},
};

static guint
count_retries(const PcRecord *record)
{
    guint count = 0;

    for (guint i = 0; i < record->measurements->len; i++)
        count += strstr(((const PcMeasurement *)record->measurements->pdata[i])->id, ".step.") != NULL;
    return count;
}

static guint
count_in_log(const Rig *rig, const char *event)
{
    g_auto(GStrv) pieces = g_strsplit(rig->log->str, event, -1);

    return g_strv_length(pieces) - 1;
}

static void
test_retry(gconstpointer data)
{
    const struct RetryCase *c = data;
    g_autoptr(PcPlan) plan = read_plan(c->plan, NULL);
    g_autoptr(Rig) rig = rig_new(MODEL, NULL);

    rig->job.plan = plan;
    rig->on_event = c->on_event;

    g_autoptr(PcRecord) record = rig_inspect(rig, c->panel);
    assert_verdict(record, c->verdict);
    g_assert_cmpuint(count_retries(record), ==, c->retries);
    g_assert_cmpuint(count_in_log(rig, "vdd+"), ==, c->switch_ons);
    g_assert_cmpint(g_ptr_array_find_with_equal_func(record->deviations, "retry", g_str_equal, NULL), ==,
                    c->retries > 0);
    if (c->retries > 0 && c->on_event == cap_first_attempt)
        pc_assert_contains(pc_record_fact(record, "attempt.1.contrast"), "probe's cap");
    else if (c->retries > 0)
        g_assert_cmpfloat(measured(record, "attempt.1.power.idd")->value, >, 250);
}

static void
test_wrong_panel(void)
{
    g_autoptr(PcPlan) plan = read_plan(ALWAYS, NULL);
    g_autoptr(Rig) rig = rig_new(MODEL, NULL);
    const PcModel *wanted = rig->job.model;

    rig->job.plan = plan;
    rig->job.model = pc_catalog_model(rig->catalog, "B140RTN03.2", NULL);
    rig_load(rig, "");
    rig->job.model = wanted;

    g_autoptr(PcRecord) record = rig_try(rig, NULL);
    assert_step(record, "edid", PC_OUTCOME_FAIL, pc_error_name(PC_ERROR_BAD_PANEL));
    g_assert_cmpuint(count_retries(record), ==, 0);
    g_assert_cmpuint(count_in_log(rig, "vdd+"), ==, 1);
}

static void
test_warms_again(void)
{
    g_autoptr(PcPlan) plan = read_plan("retry_on_failure=contrast\nretry_power_cycle=contrast", NULL);
    g_autoptr(Rig) rig = rig_new(MODEL, NULL);
    g_autoptr(Rig) by_hand = rig_new(MODEL, "fixture supply scope");
    g_autoptr(GError) error = NULL;
    PcModel model = *rig->job.model;

    model.warmup_s = 60;
    rig->job.model = &model;
    rig->job.plan = plan;
    rig->job.warmup = PC_WARMUP_FULL;

    g_autoptr(PcRecord) record = rig_inspect(rig, "contrast=100");
    g_assert_cmpuint(count_retries(record), ==, 1);
    g_assert_cmpfloat(pc_record_step(record, "contrast")->duration_s, >, 60);

    g_ptr_array_remove_index(plan->steps, 2);
    by_hand->job.plan = plan;
    g_assert_false(pc_job_check(&by_hand->job, by_hand->bench, &error));
    pc_assert_contains(error->message, "retry_power_cycle");
}

static void
test_comparison(void)
{
    g_autoptr(PcRecord) before = pc_record_new();
    g_autoptr(PcRecord) after = pc_record_new();

    add(before, "zero", 0, PC_LIMIT_NONE);
    add(before, "white.luminance", 200, (PcLimit){187, NAN, NAN});
    add(after, "zero", 1, PC_LIMIT_NONE);
    add(after, "attempt.1.white.luminance", 170, PC_LIMIT_NONE);
    add(after, "white.luminance", 180, (PcLimit){187, NAN, NAN});
    add(after, "contrast", 500, PC_LIMIT_NONE);
    pc_record_add_deviation(after, "warmup");
    before->edid = g_bytes_new("ab", 2);
    after->edid = g_bytes_new("acd", 3);

    g_autoptr(PcComparison) comparison = pc_comparison_new(before, after);
    const PcChange *changes = &g_array_index(comparison->changes, PcChange, 0);
    g_autofree char *bytes = pc_comparison_edid_text(comparison);
    g_assert_cmpuint(comparison->changes->len, ==, 3);
    g_assert_true(changes[0].outcome_changed);
    g_assert_cmpfloat(changes[0].change, ==, -20);
    g_assert_cmpfloat(changes[0].change_percent, ==, -10);
    g_assert_true(isnan(changes[1].change_percent));
    g_assert_null(changes[2].before);
    g_assert_cmpstr(bytes, ==, "0x01: 62 → 63, 0x02: -- → 64");
    g_assert_cmpuint(comparison->differences->len, ==, 1);
    g_assert_cmpstr(g_array_index(comparison->differences, PcDifference, 0).after, ==, "warmup");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/guard/bands", test_bands);
    g_test_add_func("/guard/edges", test_edges);
    g_test_add_func("/guard/run", test_marginal_run);
    g_test_add_func("/bad-settings", test_bad_settings);
    for (gsize i = 0; i < G_N_ELEMENTS(retry_cases); i++)
        g_test_add_data_func(retry_cases[i].path, &retry_cases[i], test_retry);
    g_test_add_func("/retry/wrong-panel", test_wrong_panel);
    g_test_add_func("/retry/warms-again", test_warms_again);
    g_test_add_func("/comparison", test_comparison);
    return g_test_run();
}
