/* Built from GRBL 1.1h's documents and source. The controller counts steps: a stall or a slipped belt does
 * not show in the position that it confirms. */
#include "grbl.h"

#include "grbl-link.h"
#include "number.h"

#include <math.h>
#include <string.h>

#define REPORT_RESOLUTION_MM 0.001
#define MAX_WAIT_S 600.0

/* The numbers of the controller's settings. Each Y setting follows its X. */
enum {
    REPORT_MASK = 10,
    REPORT_INCHES = 13,
    HOMING_ENABLED = 22,
    HOMING_DIRECTIONS = 23,
    HOMING_SLOW_MM_MIN = 24,
    HOMING_FAST_MM_MIN = 25,
    PULL_OFF_MM = 27,
    STEPS_PER_MM = 100,
    TOP_RATE_MM_MIN = 110,
    ACCELERATION_MM_S2 = 120,
    TRAVEL_MM = 130,
    N_SETTINGS = 132,
};

typedef struct {
    double min_mm;
    double max_mm;
} Span;

typedef struct {
    PcStage stage;
    double feed_limit_mm_min;
    double settings[N_SETTINGS]; /* NAN: not listed */
    char version[64];
    gboolean just_reset;
    gboolean position_known;
    gboolean may_be_moving;
    Span x_span;
    Span y_span;
    PcStagePosition target; /* where it stands once all queued moves have ended */
    double queued_s;        /* how long those take, at most */
} Grbl;

static PcGrblLink
link_to(const Grbl *self, GCancellable *cancellable)
{
    return (PcGrblLink){self->stage.base.stream, cancellable};
}

static double
lesser_of_axes(const Grbl *self, int setting)
{
    return MIN(self->settings[setting], self->settings[setting + 1]);
}

static guint
timeout_ms_for(double expected_s)
{
    return (guint)(1000 * MIN(2 * expected_s, MAX_WAIT_S)) + PC_GRBL_REPLY_TIMEOUT_MS;
}

static void
note_line(gpointer data, const char *line)
{
    Grbl *self = data;
    char *end = NULL;

    if (g_str_has_prefix(line, "[VER:")) {
        g_strlcpy(self->version, line + strlen("[VER:"), sizeof self->version);
        self->version[strcspn(self->version, ":]")] = '\0';
    } else if (line[0] == '$' && g_ascii_isdigit(line[1])) {
        const guint64 number = g_ascii_strtoull(line + 1, &end, 10);
        if (number < N_SETTINGS && *end == '=')
            pc_number_parse(end + 1, &self->settings[number]);
    }
}

/* The settings are the builder's, so they are checked and never written. */
static gboolean
check_settings(const Grbl *self, GError **error)
{
    static const int masks[] = {REPORT_MASK, HOMING_DIRECTIONS};
    static const int amounts[] = {HOMING_SLOW_MM_MIN,  HOMING_FAST_MM_MIN, PULL_OFF_MM,
                                  STEPS_PER_MM,        STEPS_PER_MM + 1,   TOP_RATE_MM_MIN,
                                  TOP_RATE_MM_MIN + 1, ACCELERATION_MM_S2, ACCELERATION_MM_S2 + 1,
                                  TRAVEL_MM,           TRAVEL_MM + 1};
    const double *settings = self->settings;

    for (gsize i = 0; i < G_N_ELEMENTS(masks); i++) {
        if (!(settings[masks[i]] >= 0 && settings[masks[i]] <= G_MAXUINT16))
            return pc_fail(error, PC_ERROR_INVALID, "$%d is missing or invalid; set it on the controller",
                           masks[i]);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(amounts); i++) {
        if (!(settings[amounts[i]] > 0))
            return pc_fail(error, PC_ERROR_INVALID, "$%d is missing or zero; set it on the controller",
                           amounts[i]);
    }
    if (!(settings[HOMING_ENABLED] >= 1))
        return pc_fail(error, PC_ERROR_INVALID, "homing is off; set $22=1 on the controller");
    if (settings[REPORT_INCHES] != 0)
        return pc_fail(error, PC_ERROR_INVALID, "it reports in inches; set $13=0 on the controller");
    if (((guint)settings[REPORT_MASK] & 1) == 0)
        return pc_fail(error, PC_ERROR_INVALID, "it reports work positions; set $10=1 on the controller");
    return TRUE;
}

static gboolean
grbl_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    Grbl *self = (Grbl *)base;
    const PcGrblLink link = link_to(self, cancellable);

    self->version[0] = '\0';
    for (gsize i = 0; i < N_SETTINGS; i++)
        self->settings[i] = NAN;
    if (!pc_grbl_wake(&link, error) || !pc_grbl_query(&link, "$I", note_line, self, error))
        return FALSE;
    if (self->version[0] == '\0')
        return pc_fail(error, PC_ERROR_WRONG_INSTRUMENT, "%s gives no version; it needs GRBL 1.1 or later",
                       base->port);
    if (!pc_grbl_query(&link, "$$", note_line, self, error) || !check_settings(self, error))
        return FALSE;
    self->just_reset = TRUE;
    pc_instrument_set_identity(base, "Grbl %s", self->version);
    return TRUE;
}

/* The controller has no watchdog, and would finish its moves with a hand in the enclosure. */
static void
grbl_disconnect(PcInstrument *base, gboolean in_step)
{
    Grbl *self = (Grbl *)base;

    if (self->may_be_moving)
        pc_grbl_abort(base->stream);
    self->may_be_moving = FALSE;
    self->position_known = FALSE;
}

/* "ok" to a move means only queued; "ok" to a dwell comes when all motion has ended, or been aborted. So
 * the status decides, and any alarm or greeting is met on the way to it. */
static gboolean
await_standstill(Grbl *self, const PcGrblLink *link, PcStagePosition *position, GError **error)
{
    PcGrblStatus status;

    if (!pc_grbl_run(link, "G4 P0.01", timeout_ms_for(self->queued_s), error) ||
        !pc_grbl_status(link, &status, error))
        return FALSE;
    if (strcmp(status.state, "Idle") != 0)
        return pc_fail(error, PC_ERROR_CONDITION, "the controller is in state %s, not Idle", status.state);
    self->may_be_moving = FALSE;
    self->queued_s = 0;
    *position = status.position;
    return TRUE;
}

static gboolean
check_position_known(const Grbl *self, GError **error)
{
    return self->position_known ||
           pc_fail(error, PC_ERROR_CONDITION, "the probe's position is not known; the next run homes it");
}

static gboolean
grbl_finish_move(PcStage *stage, GCancellable *cancellable, GError **error)
{
    Grbl *self = (Grbl *)stage;
    const PcGrblLink link = link_to(self, cancellable);
    const double tolerance_mm = 1 / lesser_of_axes(self, STEPS_PER_MM) + REPORT_RESOLUTION_MM;
    PcStagePosition at = {NAN, NAN};

    if (!check_position_known(self, error))
        return FALSE;
    self->position_known = FALSE;
    if (!await_standstill(self, &link, &at, error))
        return FALSE;
    if (fabs(at.x_mm - self->target.x_mm) > tolerance_mm || fabs(at.y_mm - self->target.y_mm) > tolerance_mm)
        return pc_fail(error, PC_ERROR_CONDITION, "it stopped at X%s Y%s, not at X%s Y%s",
                       pc_number_text(at.x_mm).text, pc_number_text(at.y_mm).text,
                       pc_number_text(self->target.x_mm).text, pc_number_text(self->target.y_mm).text);
    self->position_known = TRUE;
    return TRUE;
}

/* From the homed point, behind which lies the switch, to the far end. Coordinates are negative, unless the
 * firmware is built to call a homed point at the low end 0. */
static Span
span_of(const Grbl *self, int axis, double homed_mm)
{
    const double travel_mm = self->settings[TRAVEL_MM + axis];

    if (((guint)self->settings[HOMING_DIRECTIONS] & (1U << axis)) == 0)
        return (Span){-travel_mm, homed_mm};
    return (Span){homed_mm, homed_mm < 0 ? 0 : travel_mm};
}

/* A search of up to 1.5 times the travel, then a slow approach over five times the pull-off. */
static double
homing_s(const Grbl *self)
{
    const double *settings = self->settings;

    return 60 * (1.5 * MAX(settings[TRAVEL_MM], settings[TRAVEL_MM + 1]) / settings[HOMING_FAST_MM_MIN] +
                 5 * settings[PULL_OFF_MM] / settings[HOMING_SLOW_MM_MIN]);
}

static gboolean
home_anew(Grbl *self, const PcGrblLink *link, GError **error)
{
    if (!self->just_reset && !pc_grbl_reset(link, error))
        return FALSE;
    self->just_reset = FALSE;
    self->may_be_moving = TRUE;
    self->queued_s = 0;
    if (!pc_grbl_run(link, "$H", timeout_ms_for(homing_s(self)), error) ||
        !pc_grbl_run(link, "G21 G90 G94", PC_GRBL_REPLY_TIMEOUT_MS, error) ||
        !await_standstill(self, link, &self->target, error))
        return FALSE;
    self->x_span = span_of(self, 0, self->target.x_mm);
    self->y_span = span_of(self, 1, self->target.y_mm);
    self->position_known = TRUE;
    return TRUE;
}

/* Whatever happened since the last run shows in one more confirmation of the position. */
static gboolean
grbl_home(PcStage *stage, GCancellable *cancellable, GError **error)
{
    Grbl *self = (Grbl *)stage;
    const PcGrblLink link = link_to(self, cancellable);

    return grbl_finish_move(stage, cancellable, NULL) || home_anew(self, &link, error);
}

static gboolean
check_in_span(char axis, double position_mm, Span span, GError **error)
{
    return (position_mm >= span.min_mm && position_mm <= span.max_mm) ||
           pc_fail(error, PC_ERROR_RANGE,
                   "%c%s is beyond the travel of %s to %s mm; check origin, x_axis and y_axis", axis,
                   pc_number_text(position_mm).text, pc_number_text(span.min_mm).text,
                   pc_number_text(span.max_mm).text);
}

static gboolean
grbl_start_move(PcStage *stage, PcStagePosition target, GCancellable *cancellable, GError **error)
{
    Grbl *self = (Grbl *)stage;
    const PcGrblLink link = link_to(self, cancellable);

    if (!check_position_known(self, error) || !check_in_span('X', target.x_mm, self->x_span, error) ||
        !check_in_span('Y', target.y_mm, self->y_span, error))
        return FALSE;

    const double feed_mm_min = ceil(MIN(self->feed_limit_mm_min, lesser_of_axes(self, TOP_RATE_MM_MIN)));
    const double speed_mm_s = feed_mm_min / 60;
    const double distance_mm = hypot(target.x_mm - self->target.x_mm, target.y_mm - self->target.y_mm);
    /* G53, so that no stored work offset shifts the target. */
    g_autofree char *command =
        g_strconcat("G53 G1 X", pc_number_fixed(target.x_mm, 3).text, " Y",
                    pc_number_fixed(target.y_mm, 3).text, " F", pc_number_fixed(feed_mm_min, 0).text, NULL);

    self->queued_s += distance_mm / speed_mm_s + speed_mm_s / lesser_of_axes(self, ACCELERATION_MM_S2);
    self->target = target;
    self->may_be_moving = TRUE;
    self->position_known = pc_grbl_run(&link, command, PC_GRBL_REPLY_TIMEOUT_MS, error);
    return self->position_known;
}

static PcStageTravel
grbl_travel(const PcStage *stage)
{
    const Grbl *self = (const Grbl *)stage;

    return (PcStageTravel){
        self->target, {self->x_span.min_mm, self->y_span.min_mm}, {self->x_span.max_mm, self->y_span.max_mm}};
}

static void
grbl_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    ((Grbl *)base)->feed_limit_mm_min = pc_ini_number(ini, group, "feed_mm_min", 100000, 10, 100000);
}

static const PcStageOps grbl_ops = {
    .travel = grbl_travel,
    .home = grbl_home,
    .start_move = grbl_start_move,
    .finish_move = grbl_finish_move,
};

const PcDriver pc_grbl_driver = {
    .name = "grbl",
    .size = sizeof(Grbl),
    .has_port = TRUE,
    .line = {.baud = 115200, .data_bits = 8, .parity = PC_PARITY_NONE, .stop_bits = 1},
    .configure = grbl_configure,
    .connect = grbl_connect,
    .disconnect = grbl_disconnect,
    .ops = &grbl_ops,
};
