/* White over black, at the centre. */
#include "light-check.h"
#include "step.h"

static gboolean
run_contrast(PcRun *run, GError **error)
{
    const PcReading *black = &run->optics.black;

    if (!pc_light_need_centre(run, error))
        return FALSE;
    /* A black of nothing would pass any minimum. */
    if (black->under_range || black->luminance_cd_m2 <= 0)
        return pc_fail(error, PC_ERROR_RANGE,
                       "black is darker than the colorimeter can read, so there is no contrast to judge; "
                       "uncover the probe, zero "
                       "the meter in the dark, or use a more sensitive one");
    pc_run_measure(run, "black.luminance", black->luminance_cd_m2);
    pc_run_measure(run, "contrast", run->optics.white.luminance_cd_m2 / black->luminance_cd_m2);
    return TRUE;
}

static double
estimate_s(const PcRun *run)
{
    return pc_probe_estimate_s(run, 2, 0);
}

const PcStep pc_step_contrast = {
    .id = "contrast",
    .roles = PC_ROLES_OPTICAL,
    .level = PC_LEVEL_LIT,
    .needs_warm_panel = TRUE,
    .judges = (const char *const[]){"contrast", "black.", NULL},
    .estimate_s = estimate_s,
    .run = run_contrast,
};
