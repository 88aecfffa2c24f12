/* The timing that the panel asks for, in its EDID's first descriptor, against the specification's ranges. */
#include "identify.h"
#include "step.h"

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    if (job->model->edids->len > 0)
        return TRUE;
    return pc_fail(error, PC_ERROR_INVALID,
                   "model %s approves no EDID; add one to its file, or use a plan without the step timing",
                   job->model->source.name);
}

static double
estimate_s(const PcRun *run)
{
    return 0.1;
}

static gboolean
run_timing(PcRun *run, GError **error)
{
    /* LVDS channels share a line's pixels, and a specification counts the clocks of one. */
    const double channels = run->model->link == PC_LINK_LVDS ? run->model->lvds_channels : 1;
    PcEdid edid;

    if (!pc_identify_by_edid(run, FALSE, error) || !pc_edid_decode(run->record->edid, &edid, error))
        return FALSE;
    pc_run_measure(run, "timing.pixel_clock", edid.timing.pixel_clock_khz / 1000.0 / channels);
    pc_run_measure(run, "timing.v_total", edid.timing.v_total);
    pc_run_measure(run, "timing.h_total", edid.timing.h_total / channels);
    return TRUE;
}

const PcStep pc_step_timing = {
    .id = "timing",
    .roles = PC_ROLE_BIT(PC_ROLE_EDID),
    .level = PC_LEVEL_LOGIC,
    .judges = (const char *const[]){"timing.", NULL},
    .check = check,
    .estimate_s = estimate_s,
    .run = run_timing,
};
