/* Answers every call from a trace file, and opens nothing else. */
#include "tape-private.h"

#include "text-file.h"

#include <string.h>

#define MAX_FILE_BYTES ((gsize)1 << 30)
#define MAX_WATCH_DEPTH 32
#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define BEGIN "begin "

typedef struct {
    PcTape base;
    GBytes *file;
    const char *cursor;
    const char *end;
    gboolean joined;  /* the cursor is in the middle of a line */
    guint line;       /* of the next event */
    guint taken_line; /* of the last one */
    PcTapeEvent next;
    guint watch_depth;
} Player;

static void G_GNUC_PRINTF(4, 5) halt(Player *self, PcError code, guint line, const char *format, ...)
{
    va_list arguments;

    if (self->base.fault != NULL)
        return;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    pc_fail(&self->base.fault, code, "%s:%u: %s", self->base.path, line, text);
    self->next.mark = PC_MARK_NONE;
    g_cancellable_cancel(self->base.stop);
}

static void
halt_damaged(Player *self, guint line, const char *what)
{
    halt(self, PC_ERROR_INVALID, line, "the trace is damaged: %s; get a fresh copy of the file", what);
}

void
pc_tape_refuse(PcTape *self, const char *what)
{
    halt_damaged((Player *)self, ((Player *)self)->taken_line, what);
}

/* A last line with no end is one that was being written, and is not trusted. */
static void
read_event(Player *self)
{
    const char *start = self->cursor;
    const char *line_end = memchr(start, '\n', (gsize)(self->end - start));

    self->next.mark = PC_MARK_NONE;
    if (line_end == NULL || self->base.fault != NULL)
        return;

    const char *joint = memmem(start, (gsize)(line_end - start), PC_TAPE_JOINT, strlen(PC_TAPE_JOINT));
    const char *stop = joint != NULL ? joint : line_end;

    self->line += !self->joined;
    self->joined = joint != NULL;
    self->cursor = joint != NULL ? joint + strlen(PC_TAPE_JOINT) : line_end + 1;
    while (stop > start && g_ascii_isspace(stop[-1]))
        stop--;
    if (stop == start)
        self->next.mark = PC_MARK_NOTE;
    else if (!pc_tape_event_parse(&self->next, start, stop))
        halt_damaged(self, self->line, "this line cannot be read");
}

static void
advance(Player *self)
{
    self->base.time_us = MAX(self->base.time_us, self->next.time_us);
    self->base.readings = 0;
    self->taken_line = self->line;
    do
        read_event(self);
    while (self->next.mark == PC_MARK_NOTE);
}

static gboolean
next_starts(const Player *self, PcMark mark, const char *prefix)
{
    return self->next.mark == mark && g_str_has_prefix(self->next.text->str, prefix);
}

static gboolean
accept_bytes(Player *self, PcMark mark, const char *text, gsize length)
{
    if (self->next.mark != mark || self->next.text->len != length ||
        memcmp(self->next.text->str, text, length) != 0)
        return FALSE;
    advance(self);
    return TRUE;
}

static gboolean
accept_flow(Player *self, const char *text)
{
    return accept_bytes(self, PC_MARK_FLOW, text, strlen(text));
}

static void
halt_cut_short(Player *self)
{
    halt(self, PC_ERROR_INVALID, self->line,
         "the trace is cut short here: its program crashed, was killed or still runs, or the copy is not "
         "whole");
}

/* Both events are quoted as the file would have them, less the time. */
static void
halt_diverged(Player *self, PcMark mark, const char *text, gsize length)
{
    g_autoptr(GString) ours = g_string_new(NULL);
    g_autoptr(GString) theirs = g_string_new(NULL);

    pc_tape_event_write(ours, 0, mark, text, length);
    pc_tape_event_write(theirs, 0, self->next.mark, self->next.text->str, self->next.text->len);
    halt(self, PC_ERROR_CONDITION, self->line,
         "the replay diverges\n  the trace has:    %.300s\n  this program has: %.300s",
         strchr(theirs->str, ' ') + 1, strchr(ours->str, ' ') + 1);
}

/* A program may read the clock less often than the recorded one did. */
static void
expect(Player *self, PcMark mark, const char *text, gsize length)
{
    while (next_starts(self, PC_MARK_FLOW, "clock "))
        advance(self);
    if (self->next.mark == PC_MARK_NONE)
        halt_cut_short(self);
    else if (!accept_bytes(self, mark, text, length))
        halt_diverged(self, mark, text, length);
}

static void
expect_flow(Player *self, const char *text)
{
    expect(self, PC_MARK_FLOW, text, strlen(text));
}

static gboolean
accept_stop(Player *self)
{
    if (!accept_flow(self, "stop"))
        return FALSE;
    g_cancellable_cancel(self->base.stop);
    return TRUE;
}

static gboolean
accept_watch(Player *self)
{
    if (!accept_flow(self, "watch"))
        return FALSE;
    if (++self->watch_depth > MAX_WATCH_DEPTH)
        pc_tape_refuse(&self->base, "the watch never returns");
    else
        pc_clock_run_watch(self->base.clock);
    self->watch_depth--;
    expect_flow(self, "watched");
    return TRUE;
}

/* Outside any work, as when the drivers say goodbye, nothing is followed. */
static gboolean
play_ask(PcTape *base, const char *request, gsize length)
{
    if (base->stop != NULL)
        expect((Player *)base, PC_MARK_CALL, request, length);
    return FALSE;
}

static gboolean
read_answer(const GString *text, GString *value, GError **fault)
{
    const gsize skipped = MIN(text->len, strlen("ok "));
    PcError code = PC_ERROR_INVALID;

    if (g_str_equal(text->str, "ok") || g_str_has_prefix(text->str, "ok ")) {
        if (value != NULL)
            g_string_append_len(g_string_truncate(value, 0), text->str + skipped,
                                (gssize)(text->len - skipped));
        return TRUE;
    }

    g_auto(GStrv) words = g_strsplit(text->str, " ", 3);

    if (g_strv_length(words) < 3 || !g_str_equal(words[0], "error") || !pc_error_from_name(words[1], &code))
        return FALSE;
    pc_fail(fault, code, "%s", words[2]);
    return TRUE;
}

static gboolean
play_answer(PcTape *base, gboolean ok, GString *value, GError **fault)
{
    Player *self = (Player *)base;

    if (base->stop == NULL)
        return pc_fail(fault, PC_ERROR_DISCONNECTED, "the replay is over");
    while (accept_stop(self) || accept_watch(self))
        continue;
    if (self->next.mark == PC_MARK_ANSWER && read_answer(self->next.text, value, fault)) {
        advance(self);
        return *fault == NULL;
    }
    if (self->next.mark == PC_MARK_NONE)
        halt_cut_short(self);
    else
        halt_damaged(self, self->line, "an answer should stand here");
    return pc_fail(fault, PC_ERROR_DISCONNECTED, "the trace holds no answer");
}

static gint64
play_now_us(PcTape *base, gint64 true_us)
{
    Player *self = (Player *)base;
    char text[sizeof "clock 4294967295"];

    g_snprintf(text, sizeof text, "clock %u", ++base->readings);
    accept_flow(self, text);
    /* With nothing left to follow, every deadline must still come. */
    if (base->fault != NULL || base->stop == NULL)
        return base->origin_us + base->time_us + (gint64)base->readings * G_USEC_PER_SEC;
    return base->origin_us + base->time_us;
}

static void
play_state(PcTape *base, PcMark mark, const char *text)
{
    if (mark == PC_MARK_FINDING)
        expect((Player *)base, mark, text, strlen(text));
}

static void
play_begin(PcTape *base, const char *line, GCancellable *cancellable)
{
    expect_flow((Player *)base, line);
    accept_stop((Player *)base);
}

static void
play_end(PcTape *base)
{
    expect_flow((Player *)base, "end");
}

static void
play_clear(PcTape *base)
{
    g_bytes_unref(((Player *)base)->file);
    g_string_free(((Player *)base)->next.text, TRUE);
}

static const PcTapeKind kind = {play_ask,   play_answer, play_begin, play_end,
                                play_state, play_now_us, NULL,       play_clear};

char *
pc_tape_take(PcTape *self, const char *key)
{
    Player *player = (Player *)self;
    g_autofree char *prefix = g_strconcat(key, " ", NULL);

    if (!next_starts(player, PC_MARK_SETTING, prefix))
        return NULL;

    g_autoptr(GString) text = g_string_new(player->next.text->str + strlen(prefix));

    for (advance(player); player->next.mark == PC_MARK_MORE; advance(player))
        g_string_append(g_string_append_c(text, '\n'), player->next.text->str);
    if (player->next.mark == PC_MARK_NONE)
        halt_cut_short(player);
    return g_utf8_make_valid(text->str, -1);
}

const char *
pc_tape_next_work(PcTape *self)
{
    Player *player = (Player *)self;

    /* Traffic outside any work is there to be read, not replayed. */
    while (player->next.mark == PC_MARK_CALL || player->next.mark == PC_MARK_ANSWER)
        advance(player);
    if (next_starts(player, PC_MARK_FLOW, BEGIN))
        return player->next.text->str + strlen(BEGIN);
    if (player->next.mark == PC_MARK_NONE)
        halt_cut_short(player);
    else if (!accept_flow(player, "closed") || player->next.mark != PC_MARK_NONE)
        halt_damaged(player, player->line, "this line is out of place");
    return NULL;
}

static gboolean
skip_text(Player *self, const char *text)
{
    if ((gsize)(self->end - self->cursor) < strlen(text) || memcmp(self->cursor, text, strlen(text)) != 0)
        return FALSE;
    self->cursor += strlen(text);
    return TRUE;
}

static void
read_head(Player *self)
{
    self->line = 1;
    skip_text(self, BYTE_ORDER_MARK);
    if (!skip_text(self, PC_TAPE_MAGIC))
        halt(self, PC_ERROR_INVALID, 1, "this is not a trace; record one with --trace FILE");
    else if (!skip_text(self, PC_TAPE_FORMAT "\n") && !skip_text(self, PC_TAPE_FORMAT "\r\n"))
        halt(self, PC_ERROR_INVALID, 1,
             "this program reads traces of format " PC_TAPE_FORMAT " only; use a newer one");
    advance(self);

    g_autofree char *origin = pc_tape_take(&self->base, "origin_us");

    if (self->next.mark == PC_MARK_NONE)
        halt_cut_short(self);
    if (origin == NULL ||
        !g_ascii_string_to_signed(origin, 10, 0, G_MAXINT64 / 4, &self->base.origin_us, NULL))
        halt_damaged(self, 2, "the clock's origin is missing");
}

static GBytes *
read_file(const char *path, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        pc_fail(error, PC_ERROR_INVALID, "%s is not an ordinary file; name a trace", path);
        return NULL;
    }
    return pc_file_read(path, MAX_FILE_BYTES, error);
}

PcTape *
pc_tape_play(const char *path, PcClock *clock, GError **error)
{
    GBytes *file = read_file(path, error);
    gsize length = 0;

    if (file == NULL)
        return NULL;

    g_autoptr(PcTape) base = pc_tape_alloc(&kind, sizeof(Player), path, clock);
    Player *self = (Player *)base;
    const char *data = g_bytes_get_data(file, &length);

    self->file = file;
    self->cursor = data != NULL ? data : "";
    self->end = self->cursor + length;
    self->next.text = g_string_new(NULL);
    read_head(self);
    if (base->fault == NULL)
        return g_steal_pointer(&base);
    g_propagate_error(error, g_error_copy(base->fault));
    return NULL;
}
