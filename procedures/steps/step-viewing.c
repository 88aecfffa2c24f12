/* How far off the normal the centre keeps a contrast of 10, each way, with the operator tilting the mount. */
#include "light-check.h"
#include "mount.h"
#include "number.h"
#include "step.h"
#include "viewing.h"
#include "watch.h"

#define START_WITHOUT_LIMIT_DEG 40
/* From this angle on, no LCD looks as it does head-on. */
#define TELLING_DEG 20
#define SAME_WHITE_SHARE 0.02
#define SAME_BLACK_SHARE 0.1
#define RETURN_WHITE_SHARE 0.05
#define RETURN_BLACK_SHARE 0.5
/* Of white head-on. A slanted white that is not clear of this is a covered probe. */
#define DARK_SHARE 1e-4
#define TILT_S 10
#define USUAL_TILTS 9

typedef struct {
    const char *id;
    gboolean sideways;
} Direction;

static const Direction directions[] = {
    {"viewing.right", TRUE},
    {"viewing.left", TRUE},
    {"viewing.up", FALSE},
    {"viewing.down", FALSE},
};

typedef struct {
    PcRun *run;
    PcReading white; /* on the normal, just before the first tilt */
    PcReading black;
    PcViewingSweep sweeps[G_N_ELEMENTS(directions)];
} Viewing;

/* A slanted spot is longer by 1 / cos, and must stay inside the active area. */
static int
reach_deg(const PcModel *model, const PcColorimeter *meter, const Direction *direction)
{
    const double room_mm = direction->sideways ? model->width_mm : model->height_mm;
    const double spot_deg = acos(fmin(meter->spot_mm / room_mm, 1)) * 180 / G_PI;

    return (int)fmin(fmin(spot_deg, meter->max_tilt_deg), PC_VIEWING_MOST_DEG);
}

/* @id is NULL for the normal. */
static gboolean
tilt(PcRun *run, const char *id, int angle_deg, const char *detail, GError **error)
{
    const PcPrompt prompt = {
        .kind = PC_PROMPT_SET_ANGLE, .subject = id, .detail = detail, .number = (guint)angle_deg};

    return pc_probe_show(run, pc_colour_picture(PC_COLOUR_WHITE), error) &&
           pc_watch_ask_lid_open(run, &prompt, NULL, error) && pc_watch_shut_lid(run, error);
}

static gboolean
is_near(const PcReading *reading, const PcReading *other, double share)
{
    return fabs(reading->luminance_cd_m2 - other->luminance_cd_m2) <= share * other->luminance_cd_m2;
}

static gboolean
is_readable(const PcReading *reading)
{
    return !reading->under_range && reading->luminance_cd_m2 > 0;
}

static gboolean
read_contrast(const Viewing *self, const char *id, int angle_deg, const char *detail, double *contrast,
              GError **error)
{
    PcRun *run = self->run;
    PcReading white;
    PcReading black;

    if (!tilt(run, id, angle_deg, detail, error) ||
        !pc_probe_read(run, pc_colour_picture(PC_COLOUR_WHITE), pc_probe_centre(run), &white, error) ||
        !pc_probe_read(run, pc_colour_picture(PC_COLOUR_BLACK), pc_probe_centre(run), &black, error))
        return FALSE;
    pc_light_doubt_black(run, &self->white, &black);
    if (!is_readable(&white) || !is_readable(&black) ||
        !pc_light_follows(self->white.luminance_cd_m2 * DARK_SHARE, white.luminance_cd_m2))
        return pc_fail(error, PC_ERROR_NO_LIGHT,
                       "the colorimeter sees too little light for %s at %d deg; aim it at the panel's centre",
                       id, angle_deg);
    if (angle_deg >= TELLING_DEG && is_near(&white, &self->white, SAME_WHITE_SHARE) &&
        is_near(&black, &self->black, SAME_BLACK_SHARE))
        return pc_fail(error, PC_ERROR_CONDITION,
                       "%s at %d deg reads the same as head-on; tilt the mount before answering", id,
                       angle_deg);
    *contrast = white.luminance_cd_m2 / black.luminance_cd_m2;
    return pc_light_check_stray(run, black.luminance_cd_m2, error);
}

/* A misread scale must not fail a panel, so the reading that does is taken twice. */
static gboolean
confirm_failure(const Viewing *self, const char *id, const PcViewingSweep *sweep, GError **error)
{
    gboolean at_least = FALSE;
    int poor_deg = 1;
    double contrast = NAN;

    if (!(pc_viewing_angle_deg(sweep, &at_least) < pc_model_limit(self->run->model, id).min))
        return TRUE;
    while (poor_deg < PC_VIEWING_MOST_DEG && !(sweep->contrast[poor_deg] < PC_VIEWING_CONTRAST))
        poor_deg++;
    if (!read_contrast(self, id, poor_deg, "again", &contrast, error))
        return FALSE;
    return contrast < PC_VIEWING_CONTRAST ||
           pc_fail(error, PC_ERROR_CONDITION,
                   "%s at %d deg gave a contrast of %s, and then of %s; check the mount's scale and its lock",
                   id, poor_deg, pc_number_fixed(sweep->contrast[poor_deg], 2).text,
                   pc_number_fixed(contrast, 2).text);
}

/* One value a degree, from the normal to the last angle read. */
static void
keep_sweep(PcRun *run, const char *id, const PcViewingSweep *sweep)
{
    PcTrace *trace = pc_record_add_trace(run->record, id, "");
    int last_deg = PC_VIEWING_MOST_DEG;

    while (isnan(sweep->contrast[last_deg]))
        last_deg--;
    trace->interval_ms = 1;
    for (int deg = 0; deg <= last_deg; deg++) {
        const float contrast = (float)sweep->contrast[deg];
        g_array_append_val(trace->values, contrast);
    }
}

static gboolean
sweep_direction(const Viewing *self, const Direction *direction, PcViewingSweep *sweep, GError **error)
{
    PcRun *run = self->run;
    const PcLimit limit = pc_model_limit(run->model, direction->id);
    const double known_deg = isnan(limit.min) ? pc_limit_nominal(limit) : limit.min;
    const double start_deg = isnan(known_deg) ? START_WITHOUT_LIMIT_DEG : known_deg;
    const int most_deg = reach_deg(run->model, run->bench->colorimeter, direction);
    int deg;

    pc_viewing_init(sweep, self->white.luminance_cd_m2 / self->black.luminance_cd_m2);
    while ((deg = pc_viewing_next_deg(sweep, start_deg, most_deg)) > 0) {
        if (!read_contrast(self, direction->id, deg, NULL, &sweep->contrast[deg], error))
            return FALSE;
    }
    keep_sweep(run, direction->id, sweep);
    return confirm_failure(self, direction->id, sweep, error);
}

/* Reads the centre afresh, and leaves the run's own readings of it as the other steps found them. */
static gboolean
read_normal(PcRun *run, PcReading *white, PcReading *black, GError **error)
{
    const PcOptics before = run->optics;
    const gboolean ok = pc_light_read_centre(run, error);

    *white = run->optics.white;
    *black = run->optics.black;
    run->optics.white = before.white;
    run->optics.black = before.black;
    return ok && (is_readable(black) ||
                  pc_fail(error, PC_ERROR_RANGE,
                          "black is darker than the colorimeter can read; zero the meter in the dark, or use "
                          "a more sensitive one"));
}

/* A video source that froze, or a meter that was knocked, on the way would have spoilt every angle. */
static gboolean
check_return(const Viewing *self, GError **error)
{
    PcRun *run = self->run;
    PcReading white;
    PcReading black;

    if (!pc_probe_read(run, pc_colour_picture(PC_COLOUR_BLACK), pc_probe_centre(run), &black, error) ||
        !pc_probe_read(run, pc_colour_picture(PC_COLOUR_WHITE), pc_probe_centre(run), &white, error))
        return FALSE;
    if (is_near(&white, &self->white, RETURN_WHITE_SHARE) &&
        is_near(&black, &self->black, RETURN_BLACK_SHARE))
        return TRUE;
    return pc_fail(error, PC_ERROR_CONDITION,
                   "head-on, the panel no longer reads as it did before the tilting; check that the mount is "
                   "at 0 deg, the meter's aim and the video source");
}

static void
judge(const Viewing *self)
{
    PcRun *run = self->run;
    g_autoptr(GString) open_ids = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(directions); i++) {
        gboolean at_least = FALSE;

        pc_run_measure(run, directions[i].id, pc_viewing_angle_deg(&self->sweeps[i], &at_least));
        if (at_least)
            g_string_append_printf(open_ids, "%s%s", open_ids->len > 0 ? ", " : "", directions[i].id);
    }
    if (open_ids->len == 0)
        return;
    pc_record_set_fact(run->record, "viewing.at_least", open_ids->str);
    g_free(run->step->message);
    run->step->message = g_strdup_printf(
        "%s: at least the angle given, which is as far as the station reaches", open_ids->str);
}

/* A mount that is left tilted would spoil the next panel's readings. */
static gboolean
give_up(PcRun *run, GError *fault, GError **error)
{
    const gboolean can_ask =
        !pc_error_is(fault, PC_ERROR_CANCELLED) && !pc_error_is(fault, PC_ERROR_LID_OPEN);

    if (!can_ask || !tilt(run, NULL, 0, NULL, NULL))
        g_prefix_error(&fault, "the mount may still be tilted, so set it to 0 deg: ");
    else
        pc_mount_note(run->record, FALSE);
    g_propagate_error(error, fault);
    return FALSE;
}

static gboolean
run_viewing(PcRun *run, GError **error)
{
    Viewing self = {.run = run};
    GError *fault = NULL;

    /* Both are for what an earlier attempt left. */
    pc_record_set_fact(run->record, "viewing.at_least", NULL);
    if (!pc_mount_level(run, error) || !read_normal(run, &self.white, &self.black, error))
        return FALSE;
    pc_mount_note(run->record, TRUE);
    /* Whoever keeps the record so far must have that before the first tilt. */
    pc_run_emit(run, PC_EVENT_PROGRESS, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(directions); i++) {
        if (!sweep_direction(&self, &directions[i], &self.sweeps[i], &fault))
            return give_up(run, fault, error);
    }
    if (!tilt(run, NULL, 0, NULL, error) || !check_return(&self, error))
        return FALSE;
    pc_mount_note(run->record, FALSE);
    judge(&self);
    return TRUE;
}

static gboolean
check(const PcJob *job, const PcBench *bench, GError **error)
{
    const PcColorimeter *meter = bench->colorimeter;

    if (!meter->non_contact || meter->max_tilt_deg < 1)
        return pc_fail(error, PC_ERROR_INVALID,
                       "step viewing needs a non-contact meter and a tilting mount; declare them with "
                       "non_contact=true and max_tilt_deg under [colorimeter], or use a plan without it");
    for (gsize i = 0; i < G_N_ELEMENTS(directions); i++) {
        const PcLimit limit = pc_model_limit(job->model, directions[i].id);
        const double needed_deg = fmax(fmax(ceil(limit.min), floor(limit.max) + 1), 1);
        const int most_deg = reach_deg(job->model, meter, &directions[i]);

        if (needed_deg > most_deg)
            return pc_fail(error, PC_ERROR_INVALID,
                           "%s of %s needs %s deg, and this station reaches %d; it takes %s, or a plan "
                           "without the step viewing",
                           directions[i].id, job->model->source.name, pc_number_text(needed_deg).text,
                           most_deg,
                           needed_deg > meter->max_tilt_deg
                               ? "a mount with a larger max_tilt_deg"
                               : "a smaller spot_mm, since the slanted spot leaves the active area");
    }
    return TRUE;
}

static double
estimate_s(const PcRun *run)
{
    return USUAL_TILTS * TILT_S + pc_probe_estimate_s(run, 2 * USUAL_TILTS + 2, 1);
}

const PcStep pc_step_viewing = {
    .id = "viewing",
    .roles = PC_ROLES_OPTICAL,
    .level = PC_LEVEL_LIT,
    .needs_warm_panel = TRUE,
    .judges = (const char *const[]){"viewing.", NULL},
    .check = check,
    .estimate_s = estimate_s,
    .run = run_viewing,
};
