/* A person looks at each picture with the lid open, and says what they see. The station counts it. */
#include "light-check.h"
#include "step.h"
#include "tape.h"
#include "watch.h"

#define LOOK_S 6.0
/* After this many answers that make no sense, it is not a person who is giving them. */
#define MOST_TRIES 10
#define PARKING_MM 40.0
#define END_OF_TRAVEL_MM 2.0

typedef struct {
    const char *name;
    PcPicture picture;
    /* For a plain colour, which a fault of the station can spoil too; -1 for the pictures after those. */
    int colour;
} View;

static const View views[] = {
    {"white", {PC_PICTURE_SOLID, PC_RGB_WHITE}, PC_COLOUR_WHITE},
    {"black", {PC_PICTURE_SOLID, PC_RGB_BLACK}, PC_COLOUR_BLACK},
    {"red", {PC_PICTURE_SOLID, PC_RGB_RED}, PC_COLOUR_RED},
    {"green", {PC_PICTURE_SOLID, PC_RGB_GREEN}, PC_COLOUR_GREEN},
    {"blue", {PC_PICTURE_SOLID, PC_RGB_BLUE}, PC_COLOUR_BLUE},
    {"grey", {PC_PICTURE_SOLID, PC_RGB_GREY(128)}, -1},
    {"ramp", {PC_PICTURE_RAMP, PC_RGB_BLACK, PC_RGB_WHITE}, -1},
    {"reverse ramp", {PC_PICTURE_RAMP, PC_RGB_WHITE, PC_RGB_BLACK}, -1},
    {"checkers", {PC_PICTURE_CHESSBOARD, PC_RGB_BLACK, PC_RGB_WHITE, .width = 16, .height = 9}, -1},
    {"reverse checkers", {PC_PICTURE_CHESSBOARD, PC_RGB_WHITE, PC_RGB_BLACK, .width = 16, .height = 9}, -1},
};

static double
parking_mm(double origin_mm, int sign, double min_mm, double max_mm)
{
    return fmin(fmax(origin_mm - sign * PARKING_MM, min_mm + END_OF_TRAVEL_MM), max_mm - END_OF_TRAVEL_MM);
}

/* The probe would hide what lies under it. A stage takes it beyond the top left corner, as far as its travel
 * allows, and stands still before the lid opens. */
static gboolean
clear_the_view(PcRun *run, GError **error)
{
    const gboolean moving = run->optics.aimed && !run->optics.arrived;
    PcStage *stage = run->bench->stage;

    run->optics.aimed = FALSE;
    if (!pc_run_uses(run, PC_ROLE_STAGE))
        return TRUE;
    if (moving && !pc_stage_finish_move(stage, run->stop, error))
        return FALSE;

    const PcStageTravel travel = pc_stage_travel(stage);
    const PcStagePosition away = {
        parking_mm(stage->origin.x_mm, stage->x_sign, travel.min.x_mm, travel.max.x_mm),
        parking_mm(stage->origin.y_mm, stage->y_sign, travel.min.y_mm, travel.max.y_mm),
    };
    return pc_stage_go_to(stage, away, run->stop, error);
}

static gboolean
read_photo(PcRun *run, const char *path, const View *view, GError **error)
{
    if (run->record->photos->len >= PC_RECORD_MAX_PHOTOS)
        return pc_fail(error, PC_ERROR_INVALID, "a run holds %d photos at most; answer without one",
                       PC_RECORD_MAX_PHOTOS);

    g_autoptr(GBytes) data = pc_photo_read(path, error);
    g_autofree char *name = g_filename_display_basename(path);
    if (data != NULL)
        pc_photos_add(run->record->photos, name, view->name, data);
    return data != NULL;
}

/* A trace holds only whether the photo was taken, so a replay needs no file. */
static gboolean
attach_photo(PcRun *run, const char *path, const View *view, GError **error)
{
    PcTape *tape = run->bench->host->tape;
    GError *fault = NULL;
    const gboolean ok = pc_tape_ask(tape, "photo") && read_photo(run, path, view, &fault);

    return pc_tape_answer(tape, ok, NULL, &fault, error);
}

static PcSighting *
understand(PcRun *run, const char *text, const View *view, GError **error)
{
    g_autoptr(PcSighting) sighting =
        pc_sighting_parse(text, run->model->width_mm, run->model->height_mm, error);

    if (sighting == NULL ||
        (sighting->photo_path != NULL && !attach_photo(run, sighting->photo_path, view, error)))
        return NULL;
    for (guint i = 0; i < sighting->defects->len; i++) {
        PcDefect *defect = &g_array_index(sighting->defects, PcDefect, i);
        g_strlcpy(defect->picture, view->name, sizeof defect->picture);
    }
    return g_steal_pointer(&sighting);
}

static PcSighting *
ask(PcRun *run, const View *view, GError **error)
{
    g_autofree char *known = pc_defects_to_text(run->record->defects);
    g_autoptr(GError) complaint = NULL;

    for (int tries = 0; tries < MOST_TRIES; tries++) {
        g_autofree char *detail = g_strjoin("\n", known, complaint != NULL ? complaint->message : "", NULL);
        const PcPrompt prompt = {.kind = PC_PROMPT_LIST_DEFECTS,
                                 .subject = view->name,
                                 .detail = detail,
                                 .number = (guint)(view - views) + 1,
                                 .count = G_N_ELEMENTS(views)};
        g_autofree char *text = pc_run_ask_text(run, &prompt, error);

        if (text == NULL)
            return NULL;
        g_clear_error(&complaint);

        PcSighting *sighting = understand(run, text, view, &complaint);
        if (sighting != NULL)
            return sighting;
    }
    pc_fail(error, PC_ERROR_NO_OPERATOR, "%d answers in a row were refused; the last: %s", MOST_TRIES,
            complaint->message);
    return NULL;
}

static gboolean
fail_picture(PcRun *run, const View *view, GError **error)
{
    if (view->colour >= 0)
        return pc_light_ask_operator(run, (PcColour)view->colour, "the picture looks wrong", error);
    pc_run_measure_text(run, "picture", "wrong", view->name, FALSE);
    return pc_fail(error, PC_ERROR_BAD_PANEL, "the operator saw that the panel does not show the %s picture",
                   view->name);
}

static gboolean
look_at(PcRun *run, const View *view, GError **error)
{
    if (!pc_probe_show(run, view->picture, error) ||
        !pc_run_wait_until(run, run->optics.picture_settled_us, error))
        return FALSE;

    g_autoptr(PcSighting) sighting = ask(run, view, error);
    /* What was seen counts only if the source held its picture all the while. */
    if (sighting == NULL || !pc_pattern_source_check(run->bench->pattern, run->stop, error))
        return FALSE;
    pc_defects_merge(run->record->defects, sighting->defects, run->model->visual.same_within_mm);
    return !sighting->wrong || fail_picture(run, view, error);
}

static void
judge(PcRun *run)
{
    const PcVisual *visual = &run->model->visual;
    double figures[PC_N_VISUALS];
    guint major = 0;
    guint minor = 0;

    pc_visual_count(visual, run->record->defects, figures);
    for (int i = 0; i < PC_N_VISUALS; i++) {
        const PcVisualCriterion *criterion = &visual->criteria[i];

        if (isnan(figures[i]) || !pc_limit_judges(criterion->limit))
            continue;
        pc_run_measure_against(run, criterion->id, figures[i], criterion->unit, criterion->limit);
        if (pc_record_measurement(run->record, criterion->id)->outcome == PC_OUTCOME_FAIL)
            ++*(criterion->major ? &major : &minor);
    }
    pc_run_measure_against(run, "visual.major", major, "", PC_LIMIT_NONE);
    pc_run_measure_against(run, "visual.minor", minor, "", PC_LIMIT_NONE);
}

static gboolean
run_visual(PcRun *run, GError **error)
{
    if (!clear_the_view(run, error))
        return FALSE;
    run->watch.lid_may_open = TRUE;
    for (gsize i = 0; i < G_N_ELEMENTS(views); i++) {
        if (!look_at(run, &views[i], error))
            return FALSE;
    }
    judge(run);
    return pc_watch_shut_lid(run, error);
}

static void
declare(const PcJob *job, PcRecord *record)
{
    pc_record_set_fact(record, "visual_criteria", job->model->visual.source);
    pc_record_set_fact(record, "pixel_class", job->model->visual.pixel_class);
}

static double
estimate_s(const PcRun *run)
{
    const gsize count = G_N_ELEMENTS(views);

    return (double)count * LOOK_S;
}

const PcStep pc_step_visual = {
    .id = "visual",
    .roles = PC_ROLE_BIT(PC_ROLE_PATTERN),
    .level = PC_LEVEL_LIT,
    .always_judges = TRUE,
    .declare = declare,
    .estimate_s = estimate_s,
    .run = run_visual,
};
