#include "jog.h"

#include "console.h"
#include "number.h"
#include "text-file.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define MAX_LINE_BYTES 200
#define END_OF_INPUT (-1)
#define CTRL_D 4
#define ESCAPE 27

typedef struct {
    PcStage *stage;
    PcStageTravel travel;
    GCancellable *cancellable;
} Jog;

/* As seen on the panel. */
static const struct {
    const char *word;
    char arrow; /* ends the key's escape sequence */
    int x;
    int y;
} ways[] = {{"up", 'A', 0, -1}, {"down", 'B', 0, 1}, {"right", 'C', 1, 0}, {"left", 'D', -1, 0}};

static const double steps_mm[] = {0.1, 1, 10, 50};

static int
read_byte(const Jog *self)
{
    unsigned char byte = 0;

    /* The deadline only keeps the wait finite for the clock. */
    for (;;) {
        PcClock *clock = self->stage->base.host->clock;
        g_autoptr(GError) fault = NULL;

        if (pc_clock_wait_fd(clock, STDIN_FILENO, POLLIN, pc_clock_now_us(clock) + PC_MS(60000),
                             self->cancellable, &fault)) {
            const ssize_t count = read(STDIN_FILENO, &byte, 1);

            if (count >= 0 || (errno != EINTR && errno != EAGAIN))
                return count == 1 ? byte : END_OF_INPUT;
        } else if (!pc_error_is(fault, PC_ERROR_TIMEOUT)) {
            return END_OF_INPUT;
        }
    }
}

static gboolean
fail_left(GError **error)
{
    return pc_fail(error, PC_ERROR_CANCELLED, "left without saving");
}

static PcStagePosition
stepped(const Jog *self, gsize way, double step_mm)
{
    return (PcStagePosition){self->travel.at.x_mm + ways[way].x * self->stage->x_sign * step_mm,
                             self->travel.at.y_mm + ways[way].y * self->stage->y_sign * step_mm};
}

static PcStagePosition
within_travel(const Jog *self, PcStagePosition target)
{
    return (PcStagePosition){CLAMP(target.x_mm, self->travel.min.x_mm, self->travel.max.x_mm),
                             CLAMP(target.y_mm, self->travel.min.y_mm, self->travel.max.y_mm)};
}

static gboolean
go(Jog *self, PcStagePosition target, GError **error)
{
    if (!pc_stage_go_to(self->stage, target, self->cancellable, error))
        return FALSE;
    self->travel.at = target;
    return TRUE;
}

/* Sets @target from the @key that ends an arrow's sequence, or from "o". */
static gboolean
target_of_key(const Jog *self, int key, gboolean in_sequence, double step_mm, PcStagePosition *target)
{
    for (gsize way = 0; in_sequence && way < G_N_ELEMENTS(ways); way++) {
        if (key == ways[way].arrow) {
            *target = stepped(self, way, step_mm);
            return TRUE;
        }
    }
    *target = self->stage->origin;
    return !in_sequence && key == 'o';
}

/* Reads on to the last byte of an escape sequence. After a lone Escape, that is just the next key. */
static int
read_key(const Jog *self, gboolean *in_sequence)
{
    int key = read_byte(self);

    *in_sequence = FALSE;
    while (key == ESCAPE) {
        key = read_byte(self);
        *in_sequence = key == '[' || key == 'O';
    }
    if (*in_sequence) {
        do
            key = read_byte(self);
        while (key >= ' ' && key < '@');
    }
    return key;
}

static gboolean
follow_keys(Jog *self, GError **error)
{
    double step_mm = 1;
    gboolean at_end = FALSE;

    for (;;) {
        PcStagePosition target;
        gboolean in_sequence = FALSE;

        fprintf(stderr, "\rX %9s  Y %9s  step %3s mm  %-13s", pc_number_fixed(self->travel.at.x_mm, 2).text,
                pc_number_fixed(self->travel.at.y_mm, 2).text, pc_number_text(step_mm).text,
                at_end ? "end of travel" : "");

        const int key = read_key(self, &in_sequence);
        if (key == '\n' || key == '\r')
            return TRUE;
        if (key == END_OF_INPUT || key == CTRL_D || key == 'q')
            return fail_left(error);
        if (key >= '1' && key < '1' + (int)G_N_ELEMENTS(steps_mm))
            step_mm = steps_mm[key - '1'];
        if (!target_of_key(self, key, in_sequence, step_mm, &target))
            continue;

        const PcStagePosition reachable = within_travel(self, target);
        at_end = reachable.x_mm != target.x_mm || reachable.y_mm != target.y_mm;
        if (!go(self, reachable, error))
            return FALSE;
        /* A held key repeats faster than the stage moves, and the stage must stop when it is let go. */
        tcflush(STDIN_FILENO, TCIFLUSH);
    }
}

static gboolean
jog_by_keys(Jog *self, const struct termios *usual, GError **error)
{
    struct termios raw = *usual;

    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &raw);
    fputs("Put the middle of the probe over the top left corner of the active area.\n"
          "Arrows: move   1 2 3 4: step of 0.1, 1, 10, 50 mm   o: to the saved origin\n"
          "Enter: save    q: leave\n",
          stderr);

    const gboolean ok = follow_keys(self, error);
    tcsetattr(STDIN_FILENO, TCSANOW, usual);
    fputc('\n', stderr);
    return ok;
}

static gboolean
target_of_line(const Jog *self, const char *line, PcStagePosition *target)
{
    g_auto(GStrv) words = g_utf8_validate(line, -1, NULL) ? g_regex_split_simple("\\s+", line, 0, 0) : NULL;
    const guint count = words != NULL ? g_strv_length(words) : 0;
    double step_mm = 0;

    for (gsize way = 0; count == 2 && way < G_N_ELEMENTS(ways); way++) {
        if (g_str_equal(words[0], ways[way].word) && pc_number_parse_typed(words[1], &step_mm)) {
            *target = stepped(self, way, step_mm);
            return TRUE;
        }
    }
    *target = self->stage->origin;
    return g_str_equal(line, "origin") ||
           (count == 3 && g_str_equal(words[0], "to") && pc_number_parse_typed(words[1], &target->x_mm) &&
            pc_number_parse_typed(words[2], &target->y_mm));
}

static gboolean
obey_line(Jog *self, const char *line, GError **error)
{
    g_autofree char *quoted = pc_text_excerpt(line, strlen(line));
    PcStagePosition target;

    if (!target_of_line(self, line, &target))
        return pc_fail(error, PC_ERROR_INVALID,
                       "cannot read \"%s\"; write left, right, up or down MM, to X Y, origin, save or quit",
                       quoted);

    const PcStagePosition reachable = within_travel(self, target);
    if (!G_APPROX_VALUE(reachable.x_mm, target.x_mm, 1e-6) ||
        !G_APPROX_VALUE(reachable.y_mm, target.y_mm, 1e-6))
        return pc_fail(
            error, PC_ERROR_INVALID, "\"%s\" leaves the travel; stay within X %s to %s and Y %s to %s",
            quoted, pc_number_text(self->travel.min.x_mm).text, pc_number_text(self->travel.max.x_mm).text,
            pc_number_text(self->travel.min.y_mm).text, pc_number_text(self->travel.max.y_mm).text);
    if (!go(self, reachable, error))
        return FALSE;
    pc_say("at X %s Y %s", pc_number_fixed(reachable.x_mm, 2).text, pc_number_fixed(reachable.y_mm, 2).text);
    return TRUE;
}

static gboolean
jog_by_lines(Jog *self, GError **error)
{
    int byte = 0;

    for (guint number = 1; byte != END_OF_INPUT; number++) {
        char line[MAX_LINE_BYTES + 1] = "";
        gsize length = 0;

        while ((byte = read_byte(self)) != END_OF_INPUT && byte != '\n') {
            if (length == MAX_LINE_BYTES || byte == '\0')
                return pc_fail(error, PC_ERROR_INVALID,
                               "standard input:%u: give text lines of up to %d bytes", number,
                               MAX_LINE_BYTES);
            line[length++] = g_ascii_tolower((char)byte);
        }
        g_strstrip(line);
        if (g_cancellable_is_cancelled(self->cancellable) || g_str_equal(line, "quit"))
            break;
        if (g_str_equal(line, "save"))
            return TRUE;
        if (*line != '\0' && *line != '#' && !obey_line(self, line, error)) {
            g_prefix_error(error, "standard input:%u: ", number);
            return FALSE;
        }
    }
    return fail_left(error);
}

gboolean
pc_jog(PcStage *stage, PcStagePosition *chosen, GCancellable *cancellable, GError **error)
{
    Jog self = {stage, pc_stage_travel(stage), cancellable};
    struct termios usual;
    const gboolean ok =
        tcgetattr(STDIN_FILENO, &usual) == 0 ? jog_by_keys(&self, &usual, error) : jog_by_lines(&self, error);

    *chosen = self.travel.at;
    /* The controller may have been reset since the last move, and the probe pushed. */
    return ok && pc_stage_finish_move(stage, cancellable, error);
}
