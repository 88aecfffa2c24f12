/* What the probe sees with the backlight off. It is judged once the panel's black is known. */
#include "light-check.h"
#include "step.h"

/* No panel that is anywhere near its limits has a black this many times the specification's. */
#define BLACK_MARGIN 10

static gboolean
run_stray_light(PcRun *run, GError **error)
{
    const double black_cd_m2 = pc_limit_nominal(pc_model_limit(run->model, "white.luminance")) /
                               pc_limit_nominal(pc_model_limit(run->model, "contrast"));
    PcReading reading;

    if (!pc_probe_read(run, pc_colour_picture(PC_COLOUR_BLACK), pc_probe_centre(run), &reading, error))
        return FALSE;
    run->optics.stray_cd_m2 = fmax(reading.luminance_cd_m2, 0);
    pc_run_measure_against(run, "condition.stray_light", run->optics.stray_cd_m2, "cd/m2", PC_LIMIT_NONE);
    return isnan(black_cd_m2) || pc_light_check_stray(run, black_cd_m2 * BLACK_MARGIN, error);
}

static double
estimate_s(const PcRun *run)
{
    return pc_probe_estimate_s(run, 1, 1);
}

const PcStep pc_step_stray_light = {
    .id = "stray-light",
    .roles = PC_ROLES_OPTICAL,
    .level = PC_LEVEL_VIDEO,
    .darkens = TRUE,
    .estimate_s = estimate_s,
    .run = run_stray_light,
};
