/* White and the primaries at the centre, and the gamut between them. */
#include "colour.h"
#include "light-check.h"
#include "step.h"

static PcChroma
judge_chroma(PcRun *run, PcColour colour, const PcReading *reading)
{
    g_autofree char *x_id = g_strconcat(pc_colour_name(colour), ".x", NULL);
    g_autofree char *y_id = g_strconcat(pc_colour_name(colour), ".y", NULL);

    pc_run_measure(run, x_id, reading->x);
    pc_run_measure(run, y_id, reading->y);
    return (PcChroma){reading->x, reading->y};
}

static gboolean
measure_primary(PcRun *run, PcColour colour, PcChroma *chroma, GError **error)
{
    PcReading reading;

    if (!pc_light_read(run, colour, pc_probe_centre(run), &reading, error))
        return FALSE;
    *chroma = judge_chroma(run, colour, &reading);
    return TRUE;
}

static gboolean
run_colour(PcRun *run, GError **error)
{
    PcGamut gamut;

    if (!pc_light_need_centre(run, error))
        return FALSE;

    const PcChroma white = judge_chroma(run, PC_COLOUR_WHITE, &run->optics.white);
    pc_run_measure(run, "white.cct", pc_chroma_temperature_k(white));
    if (!measure_primary(run, PC_COLOUR_RED, &gamut.red, error) ||
        !measure_primary(run, PC_COLOUR_GREEN, &gamut.green, error) ||
        !measure_primary(run, PC_COLOUR_BLUE, &gamut.blue, error))
        return FALSE;
    pc_run_measure(run, "gamut.ntsc", pc_gamut_area_percent(&gamut, &pc_gamut_ntsc));
    pc_run_measure(run, "gamut.srgb", pc_gamut_coverage_percent(&gamut, &pc_gamut_srgb));
    return TRUE;
}

static double
estimate_s(const PcRun *run)
{
    return pc_probe_estimate_s(run, 3, 0);
}

const PcStep pc_step_colour = {
    .id = "colour",
    .roles = PC_ROLES_OPTICAL,
    .level = PC_LEVEL_LIT,
    .needs_warm_panel = TRUE,
    .judges =
        (const char *const[]){"white.x", "white.y", "white.cct", "red.", "green.", "blue.", "gamut.", NULL},
    .estimate_s = estimate_s,
    .run = run_colour,
};
