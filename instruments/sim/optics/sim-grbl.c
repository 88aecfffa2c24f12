/* GRBL 1.1h built for two-axis homing, on a board that does not restart when its port is opened. Straight
 * moves in absolute millimetres are simulated; feed hold, jogging, work offsets and the writing of
 * settings are not. A reply never overtakes an earlier one, so a status or a reset is answered only after
 * the "ok" of a pending dwell or homing. */
#include "sim-optics.h"

#include "number.h"

#include <math.h>
#include <string.h>

#define STEPS_PER_MM 250
#define TOP_RATE_MM_MIN 12000
#define ACCELERATION_MM_S2 1000
#define HOMING_SLOW_MM_MIN 200
#define HOMING_FAST_MM_MIN 6000
#define PULL_OFF_MM 1
#define TRAVEL_X_MM 800
#define TRAVEL_Y_MM 500
/* The panel's top left corner lies at minus these. The machine's Y runs up the panel. */
#define CORNER_X_MM 780
#define CORNER_Y_MM 20

#define REPLY_US PC_MS(2)
#define MAX_LINE_CHARS 79
#define SOFT_RESET 0x18

#define SETTING(number, value) "$" #number "=" G_STRINGIFY(value) ".000\r\n"

/* clang-format off */
static const char settings_text[] =
    "$0=10\r\n$1=255\r\n$2=0\r\n$3=0\r\n$4=0\r\n$5=0\r\n$6=0\r\n$10=1\r\n$11=0.010\r\n$12=0.002\r\n$13=0\r\n"
    "$20=1\r\n$21=1\r\n$22=1\r\n$23=1\r\n" SETTING(24, HOMING_SLOW_MM_MIN) SETTING(25, HOMING_FAST_MM_MIN)
    "$26=250\r\n" SETTING(27, PULL_OFF_MM) "$30=1000\r\n$31=0\r\n$32=0\r\n"
    SETTING(100, STEPS_PER_MM) SETTING(101, STEPS_PER_MM) SETTING(102, 250)
    SETTING(110, TOP_RATE_MM_MIN) SETTING(111, TOP_RATE_MM_MIN) SETTING(112, 500)
    SETTING(120, ACCELERATION_MM_S2) SETTING(121, ACCELERATION_MM_S2) SETTING(122, 10)
    SETTING(130, TRAVEL_X_MM) SETTING(131, TRAVEL_Y_MM) SETTING(132, 200) "ok\r\n";
/* clang-format on */

/* The numbers of "error:N". */
typedef enum {
    NO_ERROR = 0,
    NO_LETTER = 1,
    BAD_NUMBER = 2,
    UNKNOWN_COMMAND = 3,
    NEGATIVE_VALUE = 4,
    NOT_IDLE = 8,
    LOCKED = 9,
    TOO_LONG = 11,
    UNSUPPORTED = 20,
    NO_FEED = 22,
    REPEATED_WORD = 25,
    VALUE_MISSING = 28,
} LineError;

/* One line of G-code. Absent values are NAN. */
typedef struct {
    gboolean dwell;
    gboolean at_feed;
    double x;
    double y;
    double feed;
    double pause_s;
} Block;

typedef struct {
    PcSimDevice device;
    gboolean locked; /* in the Alarm state */
    gboolean halted; /* deaf until reset */
    gboolean homing; /* the present or last motion is a homing */
    gboolean at_feed;
    double feed_mm_min;
    PcSimPair from; /* true positions */
    PcSimPair to;
    PcSimPair miscount; /* reported less true: nothing once homed */
    gint64 start_us;
    gint64 end_us;
    char line[MAX_LINE_CHARS + 1];
    gsize line_length; /* past the maximum if it overflowed */
    char comment_end;  /* 0 outside a comment */
} Grbl;

static void
say(PcSimWire *wire, gint64 delay_us, const char *text)
{
    pc_sim_reply(wire, REPLY_US + delay_us, text, strlen(text));
}

static gint64
motion_left_us(const Grbl *self)
{
    return MAX(self->end_us - pc_sim_world_now_us(self->device.world), 0);
}

static PcSimPair
true_position(const Grbl *self)
{
    const gint64 left_us = motion_left_us(self);
    const double left = left_us > 0 ? (double)left_us / (double)(self->end_us - self->start_us) : 0;

    return (PcSimPair){self->to.x + left * (self->from.x - self->to.x),
                       self->to.y + left * (self->from.y - self->to.y)};
}

/* Queued moves take their whole time, but cut the corner between them. */
static void
travel(Grbl *self, PcSimPair to, double duration_s)
{
    const gint64 duration_us = self->device.instant ? 0 : motion_left_us(self) + (gint64)(duration_s * 1e6);

    self->from = true_position(self);
    self->to = to;
    self->start_us = pc_sim_world_now_us(self->device.world);
    self->end_us = self->start_us + duration_us;
    pc_sim_world_move_probe(self->device.world, to.x + CORNER_X_MM, -(to.y + CORNER_Y_MM), self->end_us);
}

static double
travel_s(const Grbl *self, PcSimPair to, double feed_mm_min)
{
    const double distance_mm = hypot(to.x - self->to.x, to.y - self->to.y);
    const double speed_mm_s = CLAMP(feed_mm_min, 1, TOP_RATE_MM_MIN) / 60;

    if (distance_mm < speed_mm_s * speed_mm_s / ACCELERATION_MM_S2)
        return 2 * sqrt(distance_mm / ACCELERATION_MM_S2);
    return distance_mm / speed_mm_s + speed_mm_s / ACCELERATION_MM_S2;
}

static void
home(Grbl *self, PcSimWire *wire)
{
    const PcSimPair homed = {-TRAVEL_X_MM + PULL_OFF_MM, -PULL_OFF_MM};
    /* Off the switch, slowly back onto it, and off again, with a debounce after each of the four legs. */
    const double locating_s = 60.0 * PULL_OFF_MM * (1.0 / HOMING_SLOW_MM_MIN + 2.0 / HOMING_FAST_MM_MIN) + 1;

    travel(self, homed, travel_s(self, homed, HOMING_FAST_MM_MIN) + locating_s);
    self->miscount = (PcSimPair){0, 0};
    self->homing = TRUE;
    self->locked = FALSE;
    say(wire, motion_left_us(self), "ok\r\n");
}

static void
reset(Grbl *self, PcSimWire *wire)
{
    const gboolean moving = motion_left_us(self) > 0;

    if (moving) {
        self->to = true_position(self);
        self->end_us = 0;
        travel(self, self->to, 0);
        self->locked = TRUE;
        say(wire, 0, self->homing ? "ALARM:6\r\n" : "ALARM:3\r\n");
    }
    self->halted = FALSE;
    self->at_feed = FALSE;
    self->feed_mm_min = 0;
    self->line_length = 0;
    self->comment_end = 0;
    say(wire, moving ? PC_MS(500) : 0, "\r\nGrbl 1.1h ['$' for help]\r\n");
    if (self->locked)
        say(wire, 0, "[MSG:'$H'|'$X' to unlock]\r\n");
}

static void
report(const Grbl *self, PcSimWire *wire)
{
    const gboolean moving = motion_left_us(self) > 0;
    const PcSimPair at = true_position(self);
    const char *idle_state = self->locked ? "Alarm" : "Idle";

    if (!(moving && self->homing))
        pc_sim_reply_text(wire, REPLY_US, "<%s|MPos:%s,%s,0.000|FS:%d,0>\r\n", moving ? "Run" : idle_state,
                          pc_number_fixed(at.x + self->miscount.x, 3).text,
                          pc_number_fixed(at.y + self->miscount.y, 3).text,
                          moving && self->at_feed ? (int)self->feed_mm_min : moving * TOP_RATE_MM_MIN);
}

static LineError
run_system_command(Grbl *self, PcSimWire *wire, const char *command)
{
    if (strlen(command) != 1 || strchr("HXI$", *command) == NULL)
        return UNKNOWN_COMMAND;
    if (*command == 'X') {
        say(wire, 0, self->locked ? "[MSG:Caution: Unlocked]\r\nok\r\n" : "ok\r\n");
        self->locked = FALSE;
    } else if (motion_left_us(self) > 0) {
        return NOT_IDLE;
    } else if (*command == 'H') {
        home(self, wire);
    } else {
        say(wire, 0, *command == 'I' ? "[VER:1.1h.20190830:]\r\n[OPT:V,15,128]\r\nok\r\n" : settings_text);
    }
    return NO_ERROR;
}

static LineError
take_word(Block *block, char letter, double value)
{
    static const char letters[] = "XYFP";
    double *const slots[] = {&block->x, &block->y, &block->feed, &block->pause_s};
    const char *found = strchr(letters, letter);

    if (found != NULL) {
        if (!isnan(*slots[found - letters]))
            return REPEATED_WORD;
        *slots[found - letters] = value;
        return value < 0 && (letter == 'F' || letter == 'P') ? NEGATIVE_VALUE : NO_ERROR;
    }
    if (letter != 'G')
        return UNSUPPORTED;
    if (value == 0 || value == 1)
        block->at_feed = value == 1;
    else if (value == 4)
        block->dwell = TRUE;
    else if (value != 21 && value != 53 && value != 90 && value != 94)
        return UNSUPPORTED;
    return NO_ERROR;
}

static LineError
parse_block(const char *text, Block *block)
{
    while (*text != '\0') {
        const char letter = *text++;
        const gsize length = strspn(text, "+-.0123456789");
        char number[MAX_LINE_CHARS + 1];
        double value = 0;

        if (!g_ascii_isupper(letter))
            return NO_LETTER;
        g_strlcpy(number, text, length + 1);
        if (!pc_number_parse(number, &value))
            return BAD_NUMBER;
        text += length;

        const LineError error = take_word(block, letter, value);
        if (error != NO_ERROR)
            return error;
    }
    return NO_ERROR;
}

static void
move(Grbl *self, PcSimWire *wire, const Block *block)
{
    const double x = isnan(block->x) ? self->to.x + self->miscount.x : block->x;
    const double y = isnan(block->y) ? self->to.y + self->miscount.y : block->y;

    if (x < -TRAVEL_X_MM || x > 0 || y < -TRAVEL_Y_MM || y > 0) {
        self->locked = TRUE;
        self->halted = TRUE;
        say(wire, 0, "ALARM:2\r\n");
        say(wire, PC_MS(500), "[MSG:Reset to continue]\r\n");
        return;
    }

    const PcSimPair to = {round(x * STEPS_PER_MM) / STEPS_PER_MM - self->miscount.x,
                          round(y * STEPS_PER_MM) / STEPS_PER_MM - self->miscount.y};
    travel(self, to, travel_s(self, to, self->at_feed ? self->feed_mm_min : TOP_RATE_MM_MIN));
    self->homing = FALSE;
    say(wire, 0, "ok\r\n");
}

static LineError
run_gcode(Grbl *self, PcSimWire *wire, const char *text)
{
    Block block = {.at_feed = self->at_feed, .x = NAN, .y = NAN, .feed = NAN, .pause_s = NAN};
    const LineError error = self->locked && *text != '\0' ? LOCKED : parse_block(text, &block);
    const double feed_mm_min = isnan(block.feed) ? self->feed_mm_min : MIN(block.feed, TOP_RATE_MM_MIN);
    const gboolean moves = !isnan(block.x) || !isnan(block.y);

    if (error != NO_ERROR)
        return error;
    if (block.dwell && isnan(block.pause_s))
        return VALUE_MISSING;
    if (moves && block.at_feed && feed_mm_min == 0)
        return NO_FEED;
    self->at_feed = block.at_feed;
    self->feed_mm_min = feed_mm_min;
    if (moves)
        move(self, wire, &block);
    else
        say(wire, block.dwell ? motion_left_us(self) + PC_MS(1000 * MIN(block.pause_s, 3600)) : 0, "ok\r\n");
    return NO_ERROR;
}

static void
end_line(Grbl *self, PcSimWire *wire)
{
    LineError error = TOO_LONG;

    if (self->line_length <= MAX_LINE_CHARS) {
        self->line[self->line_length] = '\0';
        error = *self->line == '$' ? run_system_command(self, wire, self->line + 1)
                                   : run_gcode(self, wire, self->line);
    }
    if (error != NO_ERROR)
        pc_sim_reply_text(wire, REPLY_US, "error:%d\r\n", (int)error);
    self->line_length = 0;
    self->comment_end = 0;
}

static void
take_character(Grbl *self, char character)
{
    if (self->comment_end != 0) {
        if (character == self->comment_end)
            self->comment_end = 0;
    } else if (character == '(' || character == ';') {
        self->comment_end = character == '(' ? ')' : '\n';
    } else if (g_ascii_isgraph(character) && character != '!' && character != '~' &&
               self->line_length <= MAX_LINE_CHARS) {
        self->line[self->line_length++] = g_ascii_toupper(character);
    }
}

/* Byte by byte, because real-time commands act even inside a line. */
static gsize
receive(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    Grbl *self = (Grbl *)device;

    for (gsize i = 0; i < length; i++) {
        if (data[i] == SOFT_RESET)
            reset(self, wire);
        else if (self->halted)
            continue;
        else if (data[i] == '?')
            report(self, wire);
        else if (data[i] == '\n' || data[i] == '\r')
            end_line(self, wire);
        else
            take_character(self, (char)data[i]);
    }
    return length;
}

/* It counts from zero wherever the carriage was left. */
static void
init(PcSimDevice *device)
{
    Grbl *self = (Grbl *)device;

    self->locked = TRUE;
    self->to = (PcSimPair){-CORNER_X_MM + 150, -CORNER_Y_MM - 90};
    self->miscount = (PcSimPair){-self->to.x, -self->to.y};
}

const PcSimMake pc_sim_grbl = {
    .role = "stage",
    .driver = "grbl",
    .station_keys = "origin=-" G_STRINGIFY(CORNER_X_MM) ";-" G_STRINGIFY(CORNER_Y_MM) "\nsettle_ms=50\n",
    .size = sizeof(Grbl),
    .init = init,
    .receive = receive,
};
