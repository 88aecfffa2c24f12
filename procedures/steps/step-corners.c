/* The lit panel at the four corners of VDD and VLED: it must answer, light and follow the picture. */
#include "connector.h"
#include "corner.h"
#include "light-check.h"
#include "power.h"
#include "step.h"

/* The specifications promise operation, and give no figures. No working panel comes near these. */
#define LEAST_SHARE_OF_WHITE 0.5
#define LEAST_CONTRAST 10.0

#define WORKS "normal"

typedef struct {
    const char *id;
    PcEnd vdd;
    PcEnd vled;
} Corner;

/* One rail moves from each to the next. */
static const Corner corners[] = {
    {"corners.low_low", PC_END_LOW, PC_END_LOW},
    {"corners.low_high", PC_END_LOW, PC_END_HIGH},
    {"corners.high_high", PC_END_HIGH, PC_END_HIGH},
    {"corners.high_low", PC_END_HIGH, PC_END_LOW},
};

typedef struct {
    const char *symptom; /* NULL if it works */
    double share_of_white;
} Finding;

/* A garbled answer counts as none: whether the voltage or a contact is to blame shows on the second try. */
static gboolean
ask_panel(PcRun *run, gboolean *answers, GError **error)
{
    g_autoptr(GError) fault = NULL;

    *answers = TRUE;
    if (run->record->edid == NULL)
        return TRUE;

    g_autoptr(GBytes) edid = pc_edid_source_read(run->bench->edid, run->stop, &fault);
    *answers = edid != NULL && g_bytes_equal(edid, run->record->edid);
    if (edid != NULL || pc_error_is(fault, PC_ERROR_NO_ANSWER) || pc_error_is(fault, PC_ERROR_GARBLED))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

static gboolean
observe(PcRun *run, Finding *finding, GError **error)
{
    const PcSpot centre = pc_probe_centre(run);
    gboolean answers = FALSE;
    PcReading white;
    PcReading black;

    if (!pc_probe_read(run, pc_colour_picture(PC_COLOUR_WHITE), centre, &white, error) ||
        !pc_probe_read(run, pc_colour_picture(PC_COLOUR_BLACK), centre, &black, error) ||
        !ask_panel(run, &answers, error))
        return FALSE;

    *finding = (Finding){NULL, fmax(white.luminance_cd_m2, 0) / run->optics.white.luminance_cd_m2};
    if (!answers)
        finding->symptom = "no answer";
    else if (finding->share_of_white < LEAST_SHARE_OF_WHITE)
        finding->symptom = "dark";
    else if (black.luminance_cd_m2 * LEAST_CONTRAST > white.luminance_cd_m2)
        finding->symptom = "stuck";
    return TRUE;
}

/* The supply knows only the leads that the station file tells of, so the scope has a say where it can. */
static gboolean
visit(PcRun *run, const Corner *corner, Finding *finding, GError **error)
{
    return pc_corner_go(run, PC_RAIL_VDD, corner->vdd, error) &&
           pc_corner_go(run, PC_RAIL_VLED, corner->vled, error) &&
           (!pc_connector_is_probed(run) || pc_connector_check_vdd(run, error)) &&
           observe(run, finding, error);
}

/* A panel that has dropped out may stay so until it is switched on afresh. */
static gboolean
recover(PcRun *run, GError **error)
{
    Finding finding;

    if (!pc_corner_leave(run, error) || !observe(run, &finding, error))
        return FALSE;
    if (finding.symptom == NULL)
        return TRUE;
    if (!pc_power_go(run, PC_LEVEL_OFF, error) || !pc_power_go(run, PC_LEVEL_LOGIC, error))
        return FALSE;
    if (!pc_run_wait_until(run, run->power.logic_since_us + PC_MS(run->model->ready_ms), error) ||
        !pc_power_go(run, PC_LEVEL_LIT, error) || !observe(run, &finding, error))
        return FALSE;
    return finding.symptom == NULL ||
           pc_light_ask_operator(run, PC_COLOUR_WHITE, "the panel no longer works at its typical voltages",
                                 error);
}

/* A cable, the probe or the video source can fail too, but not in step with the voltage. So a fault counts
 * only if it goes at the typical voltages, and comes back at the corner. */
static gboolean
try_corner(PcRun *run, const Corner *corner, Finding *finding, GError **error)
{
    if (!visit(run, corner, finding, error))
        return FALSE;
    if (finding->symptom == NULL) {
        pc_run_measure_text(run, corner->id, WORKS, WORKS, TRUE);
        return TRUE;
    }
    if (!recover(run, error) || !visit(run, corner, finding, error))
        return FALSE;
    if (finding->symptom == NULL)
        return pc_fail(
            error, PC_ERROR_CONDITION,
            "%s failed once and then worked; check the panel's cable, the probe and the video source",
            corner->id);
    pc_run_measure_text(run, corner->id, finding->symptom, WORKS, FALSE);
    return recover(run, error);
}

static gboolean
run_corners(PcRun *run, GError **error)
{
    double least_share = INFINITY;

    /* An earlier attempt may have ended at a corner. */
    if (!pc_corner_leave(run, error) || !pc_light_read_centre(run, error))
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(corners); i++) {
        Finding finding;

        if (!try_corner(run, &corners[i], &finding, error))
            return FALSE;
        least_share = fmin(least_share, finding.share_of_white);
    }
    pc_run_measure(run, "corners.luminance", 100 * least_share);
    if (!pc_corner_leave(run, error))
        return FALSE;
    run->power.lit_since_us = pc_run_now_us(run);
    return TRUE;
}

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    /* A model that does not say how it is powered is refused for that. */
    return !job->model->has_power || pc_corner_check_supply(job->model, bench->supply, error);
}

static double
estimate_s(const PcRun *run)
{
    return 8 + pc_probe_estimate_s(run, 2 + 2 * G_N_ELEMENTS(corners), 0);
}

const PcStep pc_step_corners = {
    .id = "corners",
    .roles = PC_ROLES_OPTICAL | PC_ROLE_BIT(PC_ROLE_FIXTURE) | PC_ROLE_BIT(PC_ROLE_SUPPLY),
    .level = PC_LEVEL_LIT,
    .darkens = TRUE,
    .always_judges = TRUE,
    .check = check,
    .estimate_s = estimate_s,
    .run = run_corners,
};
