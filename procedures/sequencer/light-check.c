#include "light-check.h"

#include "colour.h"
#include "number.h"
#include "watch.h"

#define STRAY_SHARE_OF_BLACK 0.05
/* Each of these lies far outside what any working LCD does, in or out of its limits. */
#define DARK_SHARE_OF_WHITE 0.02
#define DARK_WITHOUT_LIMIT_CD_M2 2.0
#define LEAST_CONTRAST 10.0
#define MOST_CONTRAST 20000.0
#define MOST_TIMES_SPECIFIED_CONTRAST 10
#define LEAST_GREY_CONTRAST 2.0
#define LEAST_PRIMARY_SHARE 0.01
#define LEAST_PRIMARY_SHIFT 0.05 /* from white, in x or y */
#define MOST_WHITE_SHIFT_UV 0.07

gboolean
pc_light_ask_operator(PcRun *run, PcColour colour, const char *symptom, GError **error)
{
    const PcPrompt prompt = {.kind = PC_PROMPT_IS_PICTURE_WRONG, .subject = pc_colour_name(colour)};
    g_autoptr(GError) fault = NULL;
    gboolean wrong = FALSE;

    if (!pc_probe_show(run, pc_colour_picture(colour), error))
        return FALSE;
    if (!pc_watch_ask_lid_open(run, &prompt, &wrong, &fault) && !pc_error_is(fault, PC_ERROR_NO_OPERATOR)) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return FALSE;
    }
    if (!wrong)
        return pc_fail(error, PC_ERROR_NO_LIGHT,
                       "%s; check the probe's cap and position, the panel's cable and the video source",
                       symptom);
    pc_run_measure_text(run, "picture", "wrong", prompt.subject, FALSE);
    return pc_fail(error, PC_ERROR_BAD_PANEL, "%s, and the operator saw that the panel does not show %s",
                   symptom, prompt.subject);
}

static gboolean
doubt_reading(PcRun *run, PcColour colour, const PcReading *reading, GError **error)
{
    g_autofree char *symptom =
        g_strdup_printf("a %s picture reads %s cd/m2 at x %s, y %s", pc_colour_name(colour),
                        pc_number_fixed(reading->luminance_cd_m2, 2).text,
                        pc_number_fixed(reading->x, 3).text, pc_number_fixed(reading->y, 3).text);

    return pc_light_ask_operator(run, colour, symptom, error);
}

static gboolean
is_lit(const PcRun *run, const PcReading *white)
{
    const double expected_cd_m2 = pc_limit_nominal(pc_model_limit(run->model, "white.luminance"));
    const double dark_cd_m2 =
        isnan(expected_cd_m2) ? DARK_WITHOUT_LIMIT_CD_M2 : expected_cd_m2 * DARK_SHARE_OF_WHITE;

    return !white->under_range && white->luminance_cd_m2 >= dark_cd_m2;
}

gboolean
pc_light_follows(double darker_cd_m2, double brighter_cd_m2)
{
    return brighter_cd_m2 > LEAST_GREY_CONTRAST * fmax(darker_cd_m2, 0);
}

gboolean
pc_light_check_stray(const PcRun *run, double black_cd_m2, GError **error)
{
    if (run->optics.stray_cd_m2 <= black_cd_m2 * STRAY_SHARE_OF_BLACK)
        return TRUE;
    return pc_fail(
        error, PC_ERROR_STRAY_LIGHT,
        "stray light of %s cd/m2 is more than 5 %% of the panel's black; darken the room or shield "
        "the probe",
        pc_number_fixed(run->optics.stray_cd_m2, 4).text);
}

void
pc_light_doubt_black(const PcRun *run, const PcReading *white, PcReading *black)
{
    const double specified = pc_limit_nominal(pc_model_limit(run->model, "contrast"));

    if (black->luminance_cd_m2 * fmax(MOST_CONTRAST, MOST_TIMES_SPECIFIED_CONTRAST * specified) <
        white->luminance_cd_m2)
        black->under_range = TRUE;
}

gboolean
pc_light_read_centre(PcRun *run, GError **error)
{
    PcReading *white = &run->optics.white;
    PcReading *black = &run->optics.black;
    const PcPicture dark = pc_colour_picture(PC_COLOUR_BLACK);
    /* The picture that is on the panel has settled already. */
    const gboolean black_first = pc_picture_equal(&dark, &run->optics.picture);

    if ((black_first && !pc_probe_read(run, dark, pc_probe_centre(run), black, error)) ||
        !pc_probe_read(run, pc_colour_picture(PC_COLOUR_WHITE), pc_probe_centre(run), white, error))
        return FALSE;
    if (!is_lit(run, white))
        return doubt_reading(run, PC_COLOUR_WHITE, white, error);
    if (!black_first && !pc_probe_read(run, dark, pc_probe_centre(run), black, error))
        return FALSE;
    if (black->luminance_cd_m2 * LEAST_CONTRAST > white->luminance_cd_m2)
        return doubt_reading(run, PC_COLOUR_BLACK, black, error);
    pc_light_doubt_black(run, white, black);
    /* A black that the meter cannot see bounds nothing; the contrast step refuses it. */
    return black->luminance_cd_m2 <= 0 || pc_light_check_stray(run, black->luminance_cd_m2, error);
}

gboolean
pc_light_need_centre(PcRun *run, GError **error)
{
    run->optics.has_centre = run->optics.has_centre || pc_light_read_centre(run, error);
    return run->optics.has_centre;
}

static gboolean
looks_like(const PcRun *run, PcColour colour, const PcReading *reading)
{
    const PcReading *white = &run->optics.white;
    const double dx = reading->x - white->x;
    const double dy = reading->y - white->y;

    if (colour == PC_COLOUR_WHITE)
        return is_lit(run, reading) &&
               pc_chroma_delta_uv((PcChroma){reading->x, reading->y}, (PcChroma){white->x, white->y}) <
                   MOST_WHITE_SHIFT_UV;
    if (reading->under_range || reading->luminance_cd_m2 < white->luminance_cd_m2 * LEAST_PRIMARY_SHARE)
        return FALSE;
    if (colour == PC_COLOUR_RED)
        return dx > LEAST_PRIMARY_SHIFT && dx > fabs(dy);
    if (colour == PC_COLOUR_GREEN)
        return dy > LEAST_PRIMARY_SHIFT && dy > fabs(dx);
    return dy < -LEAST_PRIMARY_SHIFT && dx < 0;
}

gboolean
pc_light_read(PcRun *run, PcColour colour, PcSpot spot, PcReading *reading, GError **error)
{
    if (!pc_probe_read(run, pc_colour_picture(colour), spot, reading, error))
        return FALSE;
    return looks_like(run, colour, reading) || doubt_reading(run, colour, reading, error);
}
