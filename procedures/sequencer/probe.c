#include "probe.h"

#include "points.h"
#include "rails.h"
#include "watch.h"

#define READING_S 0.4
#define STAGE_MOVE_S 1.3
#define HAND_MOVE_S 5.0
#define CHESSBOARD_CELLS 32

static const PcPicture loads[PC_N_LOADS] = {
    [PC_LOAD_BLACK] = {PC_PICTURE_SOLID, PC_RGB_BLACK},
    [PC_LOAD_WHITE] = {PC_PICTURE_SOLID, PC_RGB_WHITE},
    [PC_LOAD_ROWS] = {PC_PICTURE_ROWS, PC_RGB_BLACK, PC_RGB_WHITE},
    [PC_LOAD_CHESSBOARD] = {PC_PICTURE_CHESSBOARD, PC_RGB_BLACK, PC_RGB_WHITE, .width = CHESSBOARD_CELLS,
                            .height = CHESSBOARD_CELLS},
};

static const struct {
    const char *name;
    guint32 rgb;
} colours[] = {
    [PC_COLOUR_BLACK] = {"black", PC_RGB_BLACK}, [PC_COLOUR_WHITE] = {"white", PC_RGB_WHITE},
    [PC_COLOUR_RED] = {"red", PC_RGB_RED},       [PC_COLOUR_GREEN] = {"green", PC_RGB_GREEN},
    [PC_COLOUR_BLUE] = {"blue", PC_RGB_BLUE},
};

const char *
pc_colour_name(PcColour colour)
{
    return colours[colour].name;
}

PcPicture
pc_colour_picture(PcColour colour)
{
    return pc_picture_solid(colours[colour].rgb);
}

PcPicture
pc_load_picture(PcLoad load)
{
    return loads[load];
}

PcSpot
pc_probe_centre(const PcRun *run)
{
    return (PcSpot){.point = pc_model_centre(run->model)};
}

gboolean
pc_probe_show(PcRun *run, PcPicture picture, GError **error)
{
    PcPatternSource *pattern = run->bench->pattern;

    if (pc_picture_equal(&picture, &run->optics.picture))
        return TRUE;
    if (!pc_pattern_source_show(pattern, &picture, run->stop, error))
        return FALSE;
    run->optics.picture = picture;
    run->optics.picture_settled_us = pc_run_now_us(run) + PC_MS(pattern->settle_ms);
    pc_rail_disturb(run, PC_RAIL_VDD);
    return TRUE;
}

static gboolean
is_aimed_at(const PcRun *run, PcPoint point)
{
    return run->optics.aimed && pc_points_coincide(run->optics.target, point);
}

static gboolean
await_stage(PcRun *run, GError **error)
{
    if (run->optics.aimed && !run->optics.arrived)
        run->optics.arrived = pc_stage_finish_move(run->bench->stage, run->stop, error);
    return !run->optics.aimed || run->optics.arrived;
}

gboolean
pc_probe_send_ahead(PcRun *run, PcPoint point, GError **error)
{
    if (!pc_run_uses(run, PC_ROLE_STAGE) || is_aimed_at(run, point))
        return TRUE;
    if (!await_stage(run, error) ||
        !pc_stage_start_move(run->bench->stage, point.x_mm, point.y_mm, run->stop, error))
        return FALSE;
    run->optics.aimed = TRUE;
    run->optics.arrived = FALSE;
    run->optics.target = point;
    return TRUE;
}

/* A ring twice the spot's size, on white so that the room stays lit and the panel stays warm. */
static PcPicture
target_at(const PcRun *run, PcPoint point)
{
    const PcModel *model = run->model;
    const double px_per_mm = model->width_px / model->width_mm;

    return (PcPicture){
        .kind = PC_PICTURE_TARGET,
        .background = PC_RGB_WHITE,
        .foreground = PC_RGB_BLACK,
        .x = (int)lround(point.x_mm * px_per_mm),
        .y = (int)lround(point.y_mm * model->height_px / model->height_mm),
        .width = (int)lround(2 * run->bench->colorimeter->spot_mm * px_per_mm),
    };
}

static gboolean
place_by_hand(PcRun *run, PcSpot spot, GError **error)
{
    const PcPrompt prompt = {
        .kind = PC_PROMPT_PLACE_PROBE,
        .number = spot.number,
        .count = spot.count,
        .x_mm = spot.point.x_mm,
        .y_mm = spot.point.y_mm,
    };

    if (is_aimed_at(run, spot.point))
        return TRUE;
    if (!pc_probe_show(run, target_at(run, spot.point), error) ||
        !pc_watch_ask_lid_open(run, &prompt, NULL, error) || !pc_watch_shut_lid(run, error))
        return FALSE;
    /* On a dark panel there was no target to see, so the place is only near enough for stray light. */
    run->optics.aimed = run->power.level == PC_LEVEL_LIT;
    run->optics.target = spot.point;
    return TRUE;
}

static gboolean
set_scene(PcRun *run, PcPicture picture, PcSpot spot, GError **error)
{
    if (!pc_run_uses(run, PC_ROLE_STAGE))
        return place_by_hand(run, spot, error) && pc_probe_show(run, picture, error);
    return pc_probe_send_ahead(run, spot.point, error) && pc_probe_show(run, picture, error) &&
           await_stage(run, error);
}

/* Every reading of a run comes this way, so each is corrected exactly once. */
static gboolean
measure(PcRun *run, PcReading *reading, GError **error)
{
    if (!pc_colorimeter_measure(run->bench->colorimeter, reading, run->stop, error))
        return FALSE;
    if (run->job->correction != NULL)
        pc_matrix_correct(&run->job->correction->matrix, &reading->luminance_cd_m2, &reading->x, &reading->y);
    return TRUE;
}

/* The lid is read again afterwards, since the watch may not have looked during a short reading. */
gboolean
pc_probe_read(PcRun *run, PcPicture picture, PcSpot spot, PcReading *reading, GError **error)
{
    return set_scene(run, picture, spot, error) &&
           pc_run_wait_until(run, run->optics.picture_settled_us, error) && measure(run, reading, error) &&
           pc_pattern_source_check(run->bench->pattern, run->stop, error) && pc_watch_check_lid(run, error);
}

double
pc_probe_estimate_s(const PcRun *run, guint readings, guint moves)
{
    return readings * READING_S + moves * (pc_run_uses(run, PC_ROLE_STAGE) ? STAGE_MOVE_S : HAND_MOVE_S);
}
