/* Warm-ups learn and stable. */
#include "rig.h"

#define MODEL "B140XTN02.4"
#define FULL_S 1800.0
#define SWEEP_PANELS 12
#define DRIFTING "noise=0\nwarmup_sag=4\n"

static PcEnvelope learned;

static Rig *
light_rig(void)
{
    Rig *rig = rig_new(MODEL, NULL);

    rig_use_plan(rig, "basic");
    rig->job.warmup = PC_WARMUP_STABLE;
    rig->job.envelope = &learned;
    return rig;
}

static GPtrArray *
learn_curves(const char *panel)
{
    g_autoptr(Rig) rig = light_rig();
    GPtrArray *runs = g_ptr_array_new_with_free_func((GDestroyNotify)pc_record_free);

    rig->job.warmup = PC_WARMUP_LEARN;

    g_autoptr(PcRecord) record = rig_inspect(rig, panel);
    assert_verdict(record, PC_OUTCOME_PASS);
    g_assert_cmpuint(record->deviations->len, ==, 0);
    g_assert_cmpfloat(record->duration_s, >, FULL_S);
    for (int i = 0; i < PC_ENVELOPE_LEAST_PANELS; i++) {
        PcRecord *copy = pc_record_copy(record);

        copy->serial[0] = (char)('A' + i);
        g_ptr_array_add(runs, copy);
    }
    return runs;
}

static gboolean
ended_early(const PcRecord *record)
{
    return g_ptr_array_find_with_equal_func(record->deviations, "warmup-stable", g_str_equal, NULL);
}

static void
test_learning(void)
{
    g_autoptr(Rig) rig = light_rig();
    g_autoptr(GPtrArray) runs = learn_curves(DRIFTING "warmup_x=0.004\n");
    const double to_come = exp(-600 / 300.0) - exp(-FULL_S / 300);
    g_autoptr(GError) error = NULL;
    PcEnvelope envelope;
    PcRecord *last = runs->pdata[runs->len - 1];

    pc_envelope_learn(&envelope, rig->job.model, runs);
    g_assert_cmpfloat_with_epsilon(envelope.drift[10][PC_CHANNEL_LUMINANCE], 0.04 * to_come, 0.0002);
    g_assert_cmpfloat_with_epsilon(envelope.drift[10][PC_CHANNEL_X], 0.004 * to_come, 0.00015);

    /* Neither a run in error nor a panel's second curve counts. */
    last->verdict = PC_OUTCOME_ERROR;
    pc_envelope_learn(&envelope, rig->job.model, runs);
    g_assert_cmpuint(envelope.panels, ==, 4);
    last->verdict = PC_OUTCOME_PASS;
    last->serial[0] = 'A';
    pc_envelope_learn(&envelope, rig->job.model, runs);
    g_assert_cmpuint(envelope.panels, ==, 4);

    rig->job.envelope = &envelope;
    rig_load(rig, "");
    g_assert_null(rig_try(rig, &error));
    g_assert_nonnull(strstr(error->message, "1 more with --warmup learn"));
    g_assert_cmpstr(rig->log->str, ==, "");
}

static void
test_clear_panel(void)
{
    g_autoptr(Rig) rig = light_rig();
    g_autoptr(PcRecord) record = rig_inspect(rig, DRIFTING "luminance=220\n");
    const PcMeasurement *white = measured(record, "white.luminance");

    assert_verdict(record, PC_OUTCOME_PASS);
    g_assert_true(ended_early(record));
    g_assert_cmpfloat(record->duration_s, <, FULL_S / 2);
    g_assert_cmpfloat(white->value, >, 220.2);
    g_assert_cmpfloat(white->value - white->guard_band, <, 220);
}

static PcRecord *
inspect_at_limit(Rig *rig, double sag_percent, double factor)
{
    g_autofree char *panel = g_strdup_printf("noise=0\nwarmup_sag=%f\nluminance=%f\n", sag_percent,
                                             factor * pc_model_limit(rig->job.model, "white.luminance").min);

    return rig_inspect(rig, panel);
}

/* Each would get the other verdict from its early reading. */
static void
test_doubt(void)
{
    g_autoptr(Rig) rig = light_rig();
    const double least = pc_model_limit(rig->job.model, "white.luminance").min;
    g_autoptr(PcRecord) dim = inspect_at_limit(rig, 4, 0.999);

    assert_verdict(dim, PC_OUTCOME_FAIL);
    g_assert_false(ended_early(dim));
    g_assert_cmpfloat(measured(dim, "attempt.1.white.luminance")->value, >, least);
    g_assert_cmpfloat(pc_record_step(dim, "warmup")->duration_s, >, FULL_S - 60);

    for (guint i = 0; i < rig->job.plan->steps->len; i++)
        ((PcPlanStep *)rig->job.plan->steps->pdata[i])->stop_on_failure = TRUE;

    g_autoptr(PcRecord) good = inspect_at_limit(rig, -4, 1.001);
    assert_verdict(good, PC_OUTCOME_PASS);
    g_assert_false(ended_early(good));
    g_assert_cmpfloat(measured(good, "attempt.1.white.luminance")->value, <, least);
}

static void
abort_in_second_wait(Rig *rig, const PcEvent *event)
{
    if (event->kind == PC_EVENT_PROGRESS && pc_record_fact(event->record, "warmup_doubt") != NULL)
        g_cancellable_cancel(rig->cancellable);
}

static void
test_abort_blames_no_panel(void)
{
    g_autoptr(Rig) rig = light_rig();

    rig->on_event = abort_in_second_wait;

    g_autoptr(PcRecord) record = inspect_at_limit(rig, -4, 1.001);
    assert_verdict(record, PC_OUTCOME_ABORTED);
    assert_step(record, "luminance", PC_OUTCOME_NOT_RUN, NULL);
}

static void
test_unsettled_panel(void)
{
    g_autoptr(Rig) rig = light_rig();
    g_autoptr(PcRecord) record = rig_inspect(rig, "noise=0\nwarmup_sag=100\nwarmup_time_constant=1500\n");

    g_assert_false(ended_early(record));
    g_assert_cmpfloat(record->duration_s, >, FULL_S);
    g_assert_null(pc_record_fact(record, PC_CURVE_FACT));
}

/* Up to @reach inside a limit, or a fifth of that outside; most lie much nearer. */
static double
crowd(GRand *dice, PcLimit limit, double reach)
{
    const gboolean upper = !isnan(limit.max) && (isnan(limit.min) || g_rand_boolean(dice));
    const double depth = reach * pow(g_rand_double(dice), 3) * (g_rand_boolean(dice) ? 1 : -0.2);

    return upper ? limit.max - depth : limit.min + depth;
}

/* Its drift may be unlike any that was learned. One figure is near its limit. */
static char *
seeded_panel(const PcModel *model, guint32 seed)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
    GString *text = g_string_new("noise=0\n");
    const PcLimit luminance = pc_model_limit(model, "white.luminance");
    const PcLimit contrast = pc_model_limit(model, "contrast");
    const PcLimit x = pc_model_limit(model, "white.x");
    const PcLimit y = pc_model_limit(model, "white.y");

    g_string_append_printf(text, "warmup_sag=%f\n", g_rand_double_range(dice, -3, 10));
    g_string_append_printf(text, "warmup_time_constant=%f\n", 60 * pow(20, g_rand_double(dice)));
    g_string_append_printf(text, "warmup_x=%f\n", g_rand_double_range(dice, -0.006, 0.006));
    g_string_append_printf(text, "warmup_y=%f\n", g_rand_double_range(dice, -0.006, 0.006));
    if (seed % 5 < 2)
        g_string_append_printf(text, "luminance=%f\n", crowd(dice, luminance, 0.1 * luminance.min));
    else if (seed % 5 == 2)
        g_string_append_printf(text, "white=%f; %f\n", crowd(dice, x, 0.012), pc_limit_nominal(y));
    else if (seed % 5 == 3)
        g_string_append_printf(text, "white=%f; %f\n", pc_limit_nominal(x), crowd(dice, y, 0.012));
    else
        g_string_append_printf(text, "contrast=%f\n", crowd(dice, contrast, 0.15 * contrast.min));
    return g_string_free(text, FALSE);
}

/* More than the same verdict: each judged figure of the full run lies within the early one's band. */
static void
assert_bounded(const PcRecord *early, const PcRecord *full)
{
    for (guint i = 0; i < early->measurements->len; i++) {
        const PcMeasurement *found = early->measurements->pdata[i];

        if (found->outcome == PC_OUTCOME_PASS && found->guard_band > 0)
            g_assert_cmpfloat(fabs(measured(full, found->id)->value - found->value), <=, found->guard_band);
    }
}

static void
test_sweep(void)
{
    const char *size = g_getenv("PANELCHECK_STABLE_PANELS");
    const guint count = size != NULL ? (guint)g_ascii_strtoull(size, NULL, 10) : SWEEP_PANELS;
    guint early = 0;
    guint failed = 0;
    double saved_s = 0;

    for (guint seed = 1; seed <= count; seed++) {
        g_autoptr(Rig) rig = light_rig();
        g_autofree char *panel = seeded_panel(rig->job.model, seed);
        g_autoptr(PcRecord) stable = rig_inspect(rig, panel);

        rig->job.warmup = PC_WARMUP_FULL;

        g_autoptr(PcRecord) full = rig_inspect(rig, panel);
        if (stable->verdict == PC_OUTCOME_PASS && full->verdict != PC_OUTCOME_PASS)
            g_error("panel %u passes with stable alone:\n%s", seed, panel);
        if (ended_early(stable)) {
            assert_verdict(stable, PC_OUTCOME_PASS);
            assert_bounded(stable, full);
        }
        early += ended_early(stable) ? 1 : 0;
        failed += full->verdict == PC_OUTCOME_FAIL ? 1 : 0;
        saved_s += full->duration_s - stable->duration_s;
    }
    g_test_message("%u panels: %u fail with full, %u end early; mean time saved %.0f s", count, failed, early,
                   saved_s / count);
    g_assert_cmpuint(early, >, 0);
    g_assert_cmpuint(failed, >, 0);
}

static void
learn_usual_curves(void)
{
    g_autoptr(Rig) rig = light_rig();
    g_autoptr(GPtrArray) runs = learn_curves(DRIFTING);

    pc_envelope_learn(&learned, rig->job.model, runs);
}

static void
run_case(gconstpointer data)
{
    if (learned.panels == 0)
        learn_usual_curves();
    (*(const GTestFunc *)data)();
}

int
main(int argc, char **argv)
{
    static const struct {
        const char *path;
        GTestFunc func;
    } cases[] = {
        {"/stable/learning", test_learning},
        {"/stable/clear-panel", test_clear_panel},
        {"/stable/doubt", test_doubt},
        {"/stable/abort", test_abort_blames_no_panel},
        {"/stable/unsettled-panel", test_unsettled_panel},
        {"/stable/sweep", test_sweep},
    };

    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].path, &cases[i].func, run_case);
    return g_test_run();
}
