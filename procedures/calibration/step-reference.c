/* White and the primaries at the centre of a reference panel, against its enrolled values. */
#include "light-check.h"
#include "number.h"
#include "step.h"

#define DIGITS 6

/* An enrolment is its own baseline, so its record shows what later checks are held to. */
static gboolean
compare(PcRun *run, const char *id, double value, double tolerance, double share)
{
    const PcRecord *enrolment = run->job->baseline->enrolment;
    const PcMeasurement *stored = enrolment != NULL ? pc_record_measurement(enrolment, id) : NULL;
    const double typ = stored != NULL ? stored->value : pc_number_round(value, DIGITS);
    const double reach = tolerance + typ * share;
    const PcLimit limit = {pc_number_round(typ - reach, DIGITS), typ, pc_number_round(typ + reach, DIGITS)};
    PcMeasurement *measurement =
        pc_record_add_measurement(run->record, id, run->step->id, pc_model_unit(run->model, id));

    measurement->value = pc_number_round(value, DIGITS);
    measurement->limit = limit;
    if (pc_limit_judge(limit, measurement->value) == PC_OUTCOME_PASS && (enrolment == NULL || stored != NULL))
        measurement->outcome = PC_OUTCOME_PASS;
    pc_run_emit(run, PC_EVENT_MEASURED, measurement);
    return measurement->outcome == PC_OUTCOME_PASS;
}

static gboolean
compare_chroma(PcRun *run, PcColour colour, const PcReading *reading, double tolerance)
{
    g_autofree char *x_id = g_strconcat(pc_colour_name(colour), ".x", NULL);
    g_autofree char *y_id = g_strconcat(pc_colour_name(colour), ".y", NULL);
    const gboolean x_agrees = compare(run, x_id, reading->x, tolerance, 0);

    return compare(run, y_id, reading->y, tolerance, 0) && x_agrees;
}

static gboolean
refuse_station(const PcRun *run, GError **error)
{
    const PcRecord *enrolment = run->job->baseline->enrolment;
    const gboolean same_correction =
        enrolment == NULL || g_strcmp0(pc_record_fact(enrolment, PC_FACT_CORRECTION_HASH),
                                       pc_record_fact(run->record, PC_FACT_CORRECTION_HASH)) == 0;

    return pc_fail(error, PC_ERROR_CHECK_FAILED,
                   "the reference panel does not read as when it was enrolled; %s",
                   same_correction ? "clean the probe and the panel, check the probe's position and the "
                                     "backlight's supply, then check again"
                                   : "the colour correction has changed since, so restore it or enrol the "
                                     "panel again");
}

static gboolean
run_reference(PcRun *run, GError **error)
{
    static const PcColour primaries[] = {PC_COLOUR_RED, PC_COLOUR_GREEN, PC_COLOUR_BLUE};
    const PcTolerances *tolerances = &run->job->baseline->tolerances;
    const PcReading *white = &run->optics.white;

    if (!pc_light_need_centre(run, error))
        return FALSE;

    gboolean agrees =
        compare(run, "white.luminance", white->luminance_cd_m2, 0, tolerances->luminance_percent / 100);
    agrees &= compare_chroma(run, PC_COLOUR_WHITE, white, tolerances->white_xy);
    for (gsize i = 0; i < G_N_ELEMENTS(primaries); i++) {
        PcReading reading;

        if (!pc_light_read(run, primaries[i], pc_probe_centre(run), &reading, error))
            return FALSE;
        agrees &= compare_chroma(run, primaries[i], &reading, tolerances->primary_xy);
    }
    return agrees || refuse_station(run, error);
}

static double
estimate_s(const PcRun *run)
{
    return pc_probe_estimate_s(run, 5, 0);
}

const PcStep pc_step_reference = {
    .id = PC_REFERENCE_STEP,
    .roles = PC_ROLES_OPTICAL,
    .level = PC_LEVEL_LIT,
    .needs_warm_panel = TRUE,
    .always_judges = TRUE,
    .estimate_s = estimate_s,
    .run = run_reference,
};
