#include "tape-private.h"

#include <string.h>

static gint64
tap_now_us(gpointer data, gint64 true_us)
{
    PcTape *self = data;

    return self->kind->now_us(self, true_us);
}

static gboolean
tap_begin_wait(gpointer data)
{
    return pc_tape_ask(data, "wait");
}

static void
tap_end_wait(gpointer data)
{
    GError *none = NULL;

    pc_tape_answer(data, TRUE, NULL, &none, NULL);
}

static void
tap_watch(gpointer data)
{
    PcTape *self = data;

    self->kind->watch(self);
}

static const PcClockTap tap = {tap_now_us, tap_begin_wait, tap_end_wait, tap_watch};

gpointer
pc_tape_alloc(const PcTapeKind *kind, gsize size, const char *path, PcClock *clock)
{
    PcTape *self = g_malloc0(size);

    self->kind = kind;
    self->path = g_strdup(path);
    self->clock = clock;
    self->origin_us = pc_clock_true_us(clock);
    pc_clock_set_tap(clock, &tap, self);
    return self;
}

void
pc_tape_free(PcTape *self)
{
    if (self == NULL)
        return;
    self->kind->clear(self);
    pc_clock_set_tap(self->clock, NULL, NULL);
    g_clear_error(&self->fault);
    g_free(self->path);
    g_free(self);
}

const GError *
pc_tape_fault(const PcTape *self)
{
    return self != NULL ? self->fault : NULL;
}

gboolean
pc_tape_ask(PcTape *self, const char *format, ...)
{
    va_list arguments;

    if (self == NULL)
        return TRUE;
    va_start(arguments, format);
    g_autofree char *request = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return self->kind->ask(self, request, strlen(request));
}

gboolean
pc_tape_answer(PcTape *self, gboolean ok, GString *value, GError **fault, GError **error)
{
    const gboolean succeeded = self != NULL ? self->kind->answer(self, ok, value, fault) : ok;

    if (*fault != NULL)
        g_propagate_error(error, g_steal_pointer(fault));
    return succeeded;
}

static gboolean
refuse_value(PcTape *self, GError **error)
{
    pc_tape_refuse(self, "the answer does not fit its call");
    return pc_fail(error, PC_ERROR_DISCONNECTED, "the trace is damaged");
}

gboolean
pc_tape_answer_bytes(PcTape *self, gboolean ok, guint8 *bytes, gsize length, GError **fault, GError **error)
{
    if (self == NULL)
        return pc_tape_answer(self, ok, NULL, fault, error);

    g_autoptr(GString) hex = g_string_new(NULL);

    for (gsize i = 0; ok && i < length; i++)
        g_string_append_printf(hex, "%02x", bytes[i]);
    if (!pc_tape_answer(self, ok, hex, fault, error))
        return FALSE;
    if (hex->len != 2 * length || strspn(hex->str, "0123456789abcdef") != hex->len)
        return refuse_value(self, error);
    for (gsize i = 0; i < length; i++)
        bytes[i] =
            (guint8)(16 * g_ascii_xdigit_value(hex->str[2 * i]) + g_ascii_xdigit_value(hex->str[2 * i + 1]));
    return TRUE;
}

gboolean
pc_tape_answer_word(PcTape *self, gboolean ok, const char *const *words, int *index, GError **fault,
                    GError **error)
{
    if (self == NULL)
        return pc_tape_answer(self, ok, NULL, fault, error);

    g_autoptr(GString) word = g_string_new(ok ? words[*index] : NULL);

    if (!pc_tape_answer(self, ok, word, fault, error))
        return FALSE;
    for (int i = 0; words[i] != NULL; i++) {
        if (g_str_equal(words[i], word->str)) {
            *index = i;
            return TRUE;
        }
    }
    return refuse_value(self, error);
}

char *
pc_tape_answer_text(PcTape *self, const char *found, GError **fault, GError **error)
{
    g_autoptr(GString) text = g_string_new(found);

    return pc_tape_answer(self, found != NULL, text, fault, error) ? g_utf8_make_valid(text->str, -1) : NULL;
}

GCancellable *
pc_tape_begin(PcTape *self, const char *work, GCancellable *cancellable)
{
    if (self == NULL)
        return cancellable;

    g_autofree char *line = g_strconcat("begin ", work, NULL);

    self->stop = g_cancellable_new();
    self->kind->begin(self, line, cancellable);
    return self->stop;
}

void
pc_tape_end(PcTape *self)
{
    if (self == NULL)
        return;
    self->kind->end(self);
    g_clear_object(&self->stop);
}

void
pc_tape_put(PcTape *self, const char *key, const char *text)
{
    if (self == NULL || text == NULL)
        return;

    g_autofree char *whole = g_strconcat(key, " ", text, NULL);
    g_auto(GStrv) lines = g_strsplit(whole, "\n", -1);

    for (char **line = lines; *line != NULL; line++)
        self->kind->state(self, line == lines ? PC_MARK_SETTING : PC_MARK_MORE, *line);
}

void
pc_tape_check(PcTape *self, const char *format, ...)
{
    va_list arguments;

    if (self == NULL)
        return;
    va_start(arguments, format);
    g_autofree char *finding = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    self->kind->state(self, PC_MARK_FINDING, finding);
}
