/* The backlight's two inputs: enable must switch the light, and the duty must dim it at every frequency. */
#include "dimming.h"
#include "job.h"
#include "light-check.h"
#include "number.h"
#include "power.h"
#include "rails.h"
#include "watch.h"

/* Longer than a driver's soft start, or its filter on the PWM. */
#define SETTLE_MS 200
/* Full duty before and after may differ by this share, which leaves room for a cold panel's drift. */
#define MOST_DRIFT 0.1
/* Duties lie at least this far apart, so that the light between them rises well clear of the noise. */
#define LEAST_GAP_PERCENT 5
/* For a model that says 0, at which there is no light to judge. */
#define LEAST_OF_ANY_PERCENT 1

#define MAX_FREQUENCIES 3
#define MAX_DUTIES 6

/* The specifications promise that both inputs work, and give no figures. These hold unless the model has its
 * own. */
#define OFF_LIMIT ((PcLimit){NAN, NAN, 1})
#define LEAST_LIMIT ((PcLimit){10, NAN, NAN})
#define SLOPE_LIMIT ((PcLimit){10, NAN, NAN})

typedef struct {
    guint n_frequencies;
    guint n_duties;
    double frequency_hz[MAX_FREQUENCIES];
    double duty_percent[MAX_DUTIES]; /* rising, to 100 */
    PcReading readings[MAX_FREQUENCIES][MAX_DUTIES];
} Sweep;

static Sweep
sweep_for(const PcModel *model)
{
    static const double between[MAX_DUTIES - 2] = {10, 25, 50, 75};
    const double frequencies[MAX_FREQUENCIES] = {model->pwm_hz.min, model->pwm_hz.typ, model->pwm_hz.max};
    const double least = model->least_duty_percent > 0 ? model->least_duty_percent : LEAST_OF_ANY_PERCENT;
    Sweep sweep = {0};

    for (guint i = 0; i < MAX_FREQUENCIES; i++) {
        if (i == 0 || frequencies[i] >= sweep.frequency_hz[sweep.n_frequencies - 1] + 1)
            sweep.frequency_hz[sweep.n_frequencies++] = frequencies[i];
    }
    if (least <= 100 - LEAST_GAP_PERCENT)
        sweep.duty_percent[sweep.n_duties++] = least;
    for (gsize i = 0; i < G_N_ELEMENTS(between); i++) {
        if (between[i] >= least + LEAST_GAP_PERCENT)
            sweep.duty_percent[sweep.n_duties++] = between[i];
    }
    sweep.duty_percent[sweep.n_duties++] = 100;
    return sweep;
}

static gboolean
dims(const Sweep *sweep)
{
    return sweep->n_duties > 1;
}

static PcLimit
limit_of(const PcRun *run, const char *id, PcLimit usual)
{
    const PcLimit own = pc_model_limit(run->model, id);

    return pc_limit_judges(own) ? own : usual;
}

static double
percent_of_full(const PcRun *run, const PcReading *reading)
{
    const double stray_cd_m2 = run->optics.stray_cd_m2;

    return 100 * fmax(reading->luminance_cd_m2 - stray_cd_m2, 0) /
           (run->optics.white.luminance_cd_m2 - stray_cd_m2);
}

static gboolean
read_white(PcRun *run, PcReading *reading, GError **error)
{
    pc_rail_disturb(run, PC_RAIL_VLED);
    return pc_run_wait_until(run, pc_run_now_us(run) + PC_MS(SETTLE_MS), error) &&
           pc_probe_read(run, pc_colour_picture(PC_COLOUR_WHITE), pc_probe_centre(run), reading, error);
}

static gboolean
set_full_duty(PcRun *run, GError **error)
{
    return pc_fixture_set_pwm(run->bench->fixture, pc_limit_nominal(run->model->pwm_hz), 1, error);
}

/* VLED and PWM stay on, or the dark would prove nothing. Enable comes back whatever happens, so that a
 * switch-off starts from where its timed gaps do. */
static gboolean
read_disabled(PcRun *run, PcReading *reading, GError **error)
{
    PcFixture *fixture = run->bench->fixture;

    if (!pc_fixture_set(fixture, PC_LINE_ENABLE, FALSE, error))
        return FALSE;

    const gboolean ok = read_white(run, reading, error);
    return pc_fixture_set(fixture, PC_LINE_ENABLE, TRUE, ok ? error : NULL) && ok;
}

/* Downwards, so that each frequency begins at a duty that is sure to light. */
static gboolean
read_sweep(PcRun *run, Sweep *sweep, GError **error)
{
    for (guint f = 0; f < sweep->n_frequencies; f++) {
        for (guint d = sweep->n_duties; d-- > 0;) {
            if (!pc_fixture_set_pwm(run->bench->fixture, sweep->frequency_hz[f], sweep->duty_percent[d] / 100,
                                    error) ||
                !read_white(run, &sweep->readings[f][d], error))
                return FALSE;
        }
    }
    return TRUE;
}

/* A probe that slipped, or a picture that was lost, would look like a backlight that went dark. */
static gboolean
confirm_full_light(PcRun *run, GError **error)
{
    PcReading reading;

    if (!set_full_duty(run, error))
        return FALSE;
    run->power.lit_since_us = pc_run_now_us(run);
    if (!read_white(run, &reading, error))
        return FALSE;
    if (fabs(percent_of_full(run, &reading) / 100 - 1) <= MOST_DRIFT)
        return TRUE;

    g_autofree char *symptom = g_strdup_printf("after dimming, full duty gives %s %% of the light before",
                                               pc_number_fixed(percent_of_full(run, &reading), 0).text);
    return pc_light_ask_operator(run, PC_COLOUR_WHITE, symptom, error);
}

/* A reading under the meter's range never passes. It fails only if the meter has shown, on the panel's black,
 * that it would have seen the light that was due. */
static gboolean
check_range(const PcRun *run, const Sweep *sweep, GError **error)
{
    const PcReading *black = &run->optics.black;
    const double duty_percent = sweep->duty_percent[0];
    const gboolean would_see = !black->under_range && percent_of_full(run, black) < duty_percent;

    for (guint f = 0; f < sweep->n_frequencies; f++) {
        const PcReading *reading = &sweep->readings[f][0];
        const PcOutcome outcome = pc_limit_judge(limit_of(run, "backlight.least", LEAST_LIMIT),
                                                 100 * percent_of_full(run, reading) / duty_percent);

        if (reading->under_range && !(would_see && outcome == PC_OUTCOME_FAIL))
            return pc_fail(
                error, PC_ERROR_RANGE,
                "the light at %s %% duty is below the colorimeter's range; use a more sensitive one",
                pc_number_text(duty_percent).text);
    }
    return TRUE;
}

typedef struct {
    const char *id;
    double percent;
    PcLimit limit;
} Figure;

enum {
    OFF,
    LEAST,
    SLOPE,
    N_FIGURES
};

static gsize
count_figures(const Sweep *sweep)
{
    return dims(sweep) ? N_FIGURES : OFF + 1;
}

/* Both figures are 100 % for light in proportion to the duty. */
static void
rate_sweep(const PcRun *run, const Sweep *sweep, Figure *least, Figure *slope)
{
    const double *duty = sweep->duty_percent;

    for (guint f = 0; f < sweep->n_frequencies; f++) {
        double below = 0;

        for (guint d = 0; d < sweep->n_duties; d++) {
            const double light = percent_of_full(run, &sweep->readings[f][d]);

            if (d == 0)
                least->percent = fmin(least->percent, 100 * light / duty[d]);
            else
                slope->percent = fmin(slope->percent, 100 * (light - below) / (duty[d] - duty[d - 1]));
            below = light;
        }
    }
}

static void
keep_curve(PcRun *run, const Sweep *sweep)
{
    for (guint f = 0; dims(sweep) && f < sweep->n_frequencies; f++) {
        for (guint d = 0; d < sweep->n_duties; d++) {
            g_autofree char *id =
                pc_dimming_id((PcDimmingPoint){sweep->frequency_hz[f], sweep->duty_percent[d]});

            pc_run_measure_against(run, id, percent_of_full(run, &sweep->readings[f][d]), "%", PC_LIMIT_NONE);
        }
    }
}

/* An earlier attempt may have ended dimmed. */
static gboolean
take_figures(PcRun *run, Sweep *sweep, Figure *figures, GError **error)
{
    PcReading disabled;

    if (!set_full_duty(run, error) || !pc_light_read_centre(run, error) ||
        !read_disabled(run, &disabled, error) || (dims(sweep) && !read_sweep(run, sweep, error)) ||
        !confirm_full_light(run, error) || (dims(sweep) && !check_range(run, sweep, error)))
        return FALSE;
    figures[OFF] =
        (Figure){"backlight.off", percent_of_full(run, &disabled), limit_of(run, "backlight.off", OFF_LIMIT)};
    figures[LEAST] = (Figure){"backlight.least", INFINITY, limit_of(run, "backlight.least", LEAST_LIMIT)};
    figures[SLOPE] = (Figure){"backlight.slope", INFINITY, limit_of(run, "backlight.slope", SLOPE_LIMIT)};
    if (dims(sweep))
        rate_sweep(run, sweep, &figures[LEAST], &figures[SLOPE]);
    return TRUE;
}

/* NULL if every limit is met. */
static const Figure *
find_broken(const Sweep *sweep, const Figure *figures)
{
    for (gsize i = 0; i < count_figures(sweep); i++) {
        if (pc_limit_judge(figures[i].limit, figures[i].percent) == PC_OUTCOME_FAIL)
            return &figures[i];
    }
    return NULL;
}

/* A broken wire looks just like a broken input, so only the operator's word fails the panel. They will touch
 * the connector, so the power goes off first. */
static gboolean
vouch_for_wires(PcRun *run, const Figure *figure, GError **error)
{
    const PcPrompt prompt = {.kind = PC_PROMPT_IS_DIMMING_WIRED};
    g_autoptr(GError) fault = NULL;
    gboolean wired = FALSE;

    if (!pc_power_go(run, PC_LEVEL_OFF, error))
        return FALSE;
    if (!pc_watch_ask_lid_open(run, &prompt, &wired, &fault) && !pc_error_is(fault, PC_ERROR_NO_OPERATOR)) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return FALSE;
    }
    if (!wired)
        return pc_fail(error, PC_ERROR_CONDITION,
                       "%s is %s %%, which a broken wire gives too; check the cable's enable and PWM wires "
                       "with a good panel, and test this one again",
                       figure->id, pc_number_fixed(figure->percent, 1).text);
    pc_record_set_fact(run->record, "backlight.wires", "good, on the operator's word");
    return pc_watch_shut_lid(run, error);
}

/* One dark reading among so many breaks a limit, so a failure must show twice. */
static gboolean
confirm_failure(PcRun *run, Sweep *sweep, Figure *figures, GError **error)
{
    if (!take_figures(run, sweep, figures, error))
        return FALSE;

    const Figure *broken = find_broken(sweep, figures);
    if (broken == NULL)
        return pc_fail(error, PC_ERROR_CONDITION,
                       "the backlight failed once and then worked; check the panel's cable and the probe");
    return vouch_for_wires(run, broken, error);
}

static gboolean
run_backlight(PcRun *run, GError **error)
{
    Sweep sweep = sweep_for(run->model);
    Figure figures[N_FIGURES] = {0};

    if (!take_figures(run, &sweep, figures, error) ||
        (find_broken(&sweep, figures) != NULL && !confirm_failure(run, &sweep, figures, error)))
        return FALSE;
    keep_curve(run, &sweep);
    for (gsize i = 0; i < count_figures(&sweep); i++)
        pc_run_measure_against(run, figures[i].id, figures[i].percent, "%", figures[i].limit);
    return TRUE;
}

static gboolean
follows_stray_light(const PcJob *job)
{
    for (guint i = 0; pc_job_step(job, i) != &pc_step_backlight; i++) {
        if (pc_job_step(job, i) == &pc_step_stray_light)
            return TRUE;
    }
    return FALSE;
}

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    const Sweep sweep = sweep_for(job->model);

    if (!follows_stray_light(job))
        return pc_fail(error, PC_ERROR_INVALID,
                       "%s: step backlight needs stray-light before it; mend the plan's list of steps",
                       job->plan->path != NULL ? job->plan->path : job->plan->source.name);
    if (dims(&sweep) && !pc_fixture_can_dim(bench->fixture))
        return pc_fail(
            error, PC_ERROR_INVALID,
            "step backlight dims the panel, and this fixture cannot; give [fixture] a pwm channel in "
            "place of pwm_line, or use a plan without that step");
    return TRUE;
}

static double
estimate_s(const PcRun *run)
{
    const Sweep sweep = sweep_for(run->model);
    const guint readings = 4 + sweep.n_frequencies * sweep.n_duties;

    return readings * SETTLE_MS / 1000.0 + pc_probe_estimate_s(run, readings, 0);
}

const PcStep pc_step_backlight = {
    .id = "backlight",
    .roles = PC_ROLES_OPTICAL | PC_ROLE_BIT(PC_ROLE_FIXTURE),
    .level = PC_LEVEL_LIT,
    .darkens = TRUE,
    .always_judges = TRUE,
    .check = check,
    .estimate_s = estimate_s,
    .run = run_backlight,
};
