#include "drift.h"

#include "colour.h"
#include "job.h"
#include "number.h"
#include "probe.h"

/* The height and the width of the spectral locus bound those of any gamut; the area is sRGB's, the smaller
 * of the two references. */
#define LOCUS_HEIGHT 0.84
#define LOCUS_WIDTH 0.74
#define REFERENCE_AREA 0.112
/* Assumed: a cell's speed and crosstalk follow its temperature, of which the light says little. */
#define RESPONSE_SHARE 0.10

static void
note(PcRun *run, const char *key, double value)
{
    pc_record_set_fact(run->record, key, pc_number_text(pc_number_round(value, 3)).text);
}

void
pc_drift_expect(PcRun *run, PcDrift drift)
{
    run->drift = drift;
    if (drift.deviation != NULL)
        pc_record_add_deviation(run->record, drift.deviation);
    note(run, "drift_luminance_percent", 100 * drift.luminance_share);
    note(run, "drift_x", drift.x);
    note(run, "drift_y", drift.y);
}

static double
temperature_band_k(const PcDrift *drift, const PcRecord *record, double value_k)
{
    const PcMeasurement *x = pc_record_measurement(record, "white.x");
    const PcMeasurement *y = pc_record_measurement(record, "white.y");
    double band_k = 0;

    if (x == NULL || y == NULL)
        return value_k;
    for (int corner = 0; corner < 4; corner++) {
        const double moved_k = pc_chroma_temperature_k((PcChroma){
            x->value + (corner < 2 ? drift->x : -drift->x), y->value + (corner % 2 ? drift->y : -drift->y)});

        band_k = fmax(band_k, isnan(moved_k) ? value_k : fabs(moved_k - value_k));
    }
    return band_k;
}

/* How far @drift could still move @measurement of @record, in its unit. */
static double
drift_band(const PcDrift *drift, const PcRecord *record, const PcMeasurement *measurement)
{
    const char *id = measurement->id;
    const double size = fabs(measurement->value);

    if (!isfinite(size) || g_str_has_prefix(id, "condition."))
        return 0;
    if (g_str_equal(measurement->unit, "cd/m2"))
        return size * drift->luminance_share;
    if (g_str_has_suffix(id, ".x"))
        return drift->x;
    if (g_str_has_suffix(id, ".y"))
        return drift->y;
    if (g_str_equal(id, "white.cct"))
        return temperature_band_k(drift, record, size);
    /* Two points may move apart; near white, u'v' moves less than x and y do. */
    if (g_str_equal(id, "colour.uniformity"))
        return 2 * (drift->x + drift->y);
    if (g_str_has_prefix(id, "gamut."))
        return 100 * (LOCUS_HEIGHT * drift->x + LOCUS_WIDTH * drift->y) / REFERENCE_AREA;
    /* Crosstalk compares one spot within a second, so the backlight's drift drops out, as it does from a
     * time. */
    if (g_str_has_prefix(id, "response.") || g_str_has_prefix(id, "crosstalk"))
        return size * fmax(RESPONSE_SHARE, 2 * drift->luminance_share);
    /* The rest compare two readings, which may move apart. A small difference moves as much as the whole. */
    return 2 * drift->luminance_share * fmax(size, g_str_equal(measurement->unit, "%") ? 100 : 1);
}

static gboolean
is_warm_step(const char *id)
{
    const PcStep *step = pc_step_find(id);

    return step != NULL && step->needs_warm_panel;
}

static gboolean
is_in_doubt(const PcMeasurement *measurement)
{
    if (measurement->outcome != PC_OUTCOME_PASS)
        return measurement->outcome == PC_OUTCOME_FAIL;
    return measurement->value - measurement->guard_band < measurement->limit.min ||
           measurement->value + measurement->guard_band > measurement->limit.max;
}

gboolean
pc_drift_raises_doubt(PcRun *run)
{
    gboolean doubt = FALSE;

    for (guint i = 0; run->drift.full_us != 0 && i < run->record->measurements->len; i++) {
        PcMeasurement *measurement = run->record->measurements->pdata[i];

        if (!is_warm_step(measurement->step) || g_str_has_prefix(measurement->id, "attempt."))
            continue;
        measurement->guard_band += pc_number_round(drift_band(&run->drift, run->record, measurement), 4);
        if (!doubt && is_in_doubt(measurement)) {
            pc_record_set_fact(run->record, "warmup_doubt", measurement->id);
            doubt = TRUE;
        }
    }
    return doubt;
}

static void
retract(PcRecord *record, gboolean only_failed)
{
    for (guint i = 0; i < record->steps->len; i++) {
        PcStepResult *step = record->steps->pdata[i];

        if (!is_warm_step(step->id) || (only_failed && step->outcome != PC_OUTCOME_FAIL))
            continue;
        /* What the operator saw stands. */
        if (g_strcmp0(step->cause, pc_error_name(PC_ERROR_BAD_PANEL)) == 0)
            continue;
        pc_record_retract_step(record, step->id);
        step->outcome = step->cause != NULL ? PC_OUTCOME_ERROR : PC_OUTCOME_NOT_RUN;
    }
}

void
pc_drift_withdraw_failures(PcRecord *record)
{
    /* Once a doubt is raised, the early results have been retracted already. */
    if (pc_record_fact(record, "drift_x") != NULL && pc_record_fact(record, "warmup_doubt") == NULL)
        retract(record, TRUE);
}

void
pc_drift_retract(PcRun *run, gboolean only_failed)
{
    retract(run->record, only_failed);
    run->optics.has_centre = FALSE;
}

gboolean
pc_drift_wait_out(PcRun *run, GError **error)
{
    GPtrArray *deviations = run->record->deviations;
    guint index = 0;

    if (!pc_probe_show(run, pc_colour_picture(PC_COLOUR_WHITE), error) ||
        !pc_run_wait_until(run, run->drift.full_us, error))
        return FALSE;
    if (run->drift.deviation != NULL &&
        g_ptr_array_find_with_equal_func(deviations, run->drift.deviation, g_str_equal, &index))
        g_ptr_array_remove_index(deviations, index);
    run->drift = (PcDrift){0};
    return TRUE;
}
