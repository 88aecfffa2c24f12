/* Nine grey levels at the centre, and the gamma that fits them. */
#include "gamma.h"
#include "light-check.h"
#include "step.h"

#define LEVELS 9
/* Leaves room for a cold panel's drift. */
#define SAME_WHITE_SHARE 0.1

/* Levels that the panel has: 0, 7, 15 and so on to 63, if it takes six bits. */
static double
level_share(const PcModel *model, guint index)
{
    const guint count = 1U << CLAMP(model->colour_bits, 4, 8);

    return index == 0 ? 0 : ((double)index * count / (LEVELS - 1) - 1) / (count - 1);
}

/* A picture that froze on the way stops short of white, and a covered probe reads less than black. Either
 * would bend the curve. */
static gboolean
is_whole(const PcRun *run, const double *luminances_cd_m2)
{
    for (guint i = 0; i < LEVELS; i++) {
        if (pc_light_follows(luminances_cd_m2[i], run->optics.black.luminance_cd_m2) &&
            !run->optics.black.under_range)
            return FALSE;
    }
    return fabs(luminances_cd_m2[LEVELS - 1] / run->optics.white.luminance_cd_m2 - 1) <= SAME_WHITE_SHARE;
}

static gboolean
run_grey_scale(PcRun *run, GError **error)
{
    double shares[LEVELS];
    double luminances_cd_m2[LEVELS];

    if (!pc_light_need_centre(run, error))
        return FALSE;
    for (guint i = 0; i < LEVELS; i++) {
        shares[i] = level_share(run->model, i);

        const long code = lround(shares[i] * 255);
        g_autofree char *id = g_strdup_printf("grey.%ld.luminance", code);
        PcReading reading;

        if (!pc_probe_read(run, pc_picture_solid(PC_RGB_GREY(code)), pc_probe_centre(run), &reading, error))
            return FALSE;
        luminances_cd_m2[i] = reading.luminance_cd_m2;
        pc_run_measure_against(run, id, reading.luminance_cd_m2, "cd/m2", PC_LIMIT_NONE);
    }
    if (!pc_light_follows(luminances_cd_m2[0], luminances_cd_m2[LEVELS - 1]) ||
        !is_whole(run, luminances_cd_m2))
        return pc_light_ask_operator(run, PC_COLOUR_WHITE, "the light does not follow the grey scale", error);

    const PcGammaFit fit = pc_gamma_fit(shares, luminances_cd_m2, LEVELS);
    pc_run_measure(run, "gamma", fit.gamma);
    pc_run_measure(run, "gamma.residual", fit.residual_percent);
    return TRUE;
}

static double
estimate_s(const PcRun *run)
{
    return pc_probe_estimate_s(run, LEVELS, 1);
}

const PcStep pc_step_grey_scale = {
    .id = "grey-scale",
    .roles = PC_ROLES_OPTICAL,
    .level = PC_LEVEL_LIT,
    .needs_warm_panel = TRUE,
    .judges = (const char *const[]){"gamma", NULL},
    .estimate_s = estimate_s,
    .run = run_grey_scale,
};
