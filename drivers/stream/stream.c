#include "stream.h"

#include "text-file.h"

#include <string.h>

#define WRITE_TIMEOUT_MS 1000
#define MAX_LINE_BYTES 4096
#define SHORT_LINE_BYTES 128
#define CHUNK_BYTES 4096
#define DRAIN_TIMEOUT_MS 5000
#define DRAIN_MAX_BYTES (4 * 1024 * 1024)

gpointer
pc_stream_alloc(const PcStreamKind *kind, gsize size, PcClock *clock)
{
    PcStream *self = g_malloc0(size);

    self->kind = kind;
    self->clock = clock;
    self->unread = g_byte_array_new();
    return self;
}

void
pc_stream_free(PcStream *self)
{
    if (self == NULL)
        return;
    if (self->kind->close != NULL)
        self->kind->close(self);
    g_byte_array_unref(self->unread);
    g_free(self);
}

gint64
pc_stream_deadline(const PcStream *self, guint timeout_ms)
{
    return pc_clock_now_us(self->clock) + PC_MS((gint64)timeout_ms);
}

gboolean
pc_stream_write(PcStream *self, const void *data, gsize length, GCancellable *cancellable, GError **error)
{
    return pc_check_cancelled(cancellable, error) &&
           self->kind->write(self, data, length, pc_stream_deadline(self, WRITE_TIMEOUT_MS), cancellable,
                             error);
}

gboolean
pc_stream_write_line(PcStream *self, const char *text, const char *ending, GCancellable *cancellable,
                     GError **error)
{
    char short_line[SHORT_LINE_BYTES];
    const gsize length = strlen(text) + strlen(ending);
    g_autofree char *long_line = length < sizeof short_line ? NULL : g_malloc(length + 1);
    char *line = long_line != NULL ? long_line : short_line;

    g_stpcpy(g_stpcpy(line, text), ending);
    return pc_stream_write(self, line, length, cancellable, error);
}

static gboolean
read_more(PcStream *self, gint64 deadline_us, GCancellable *cancellable, GError **error)
{
    guint8 chunk[CHUNK_BYTES];
    const gssize count = self->kind->read(self, chunk, sizeof chunk, deadline_us, cancellable, error);

    if (count > 0)
        g_byte_array_append(self->unread, chunk, (guint)count);
    return count > 0;
}

gboolean
pc_stream_read_exactly(PcStream *self, void *data, gsize length, gint64 deadline_us,
                       GCancellable *cancellable, GError **error)
{
    if (length == 0)
        return TRUE;
    while (self->unread->len < length) {
        if (!read_more(self, deadline_us, cancellable, error))
            return FALSE;
    }
    memcpy(data, self->unread->data, length);
    g_byte_array_remove_range(self->unread, 0, (guint)length);
    return TRUE;
}

static char *
take_line(PcStream *self, gsize length, GError **error)
{
    const char *start = (const char *)self->unread->data;
    const char *end = start + length;
    char *line = NULL;

    while (start < end && (*start == '\r' || *start == '\n'))
        start++;
    while (start < end && (end[-1] == '\r' || end[-1] == '\n'))
        end--;

    const char *p = start;
    while (p < end && g_ascii_isprint(*p))
        p++;
    if (p == end && length <= MAX_LINE_BYTES) {
        line = g_strndup(start, (gsize)(end - start));
    } else {
        g_autofree char *excerpt = pc_text_excerpt(start, (gsize)(end - start));
        pc_fail(error, PC_ERROR_GARBLED, "unreadable reply \"%s\"", excerpt);
    }
    g_byte_array_remove_range(self->unread, 0, (guint)MIN(length + 1, self->unread->len));
    return line;
}

char *
pc_stream_read_line(PcStream *self, char terminator, gint64 deadline_us, GCancellable *cancellable,
                    GError **error)
{
    for (;;) {
        const GByteArray *unread = self->unread;
        const guint8 *end = unread->len > 0 ? memchr(unread->data, terminator, unread->len) : NULL;

        if (end != NULL)
            return take_line(self, (gsize)(end - unread->data), error);
        if (unread->len > MAX_LINE_BYTES) {
            pc_fail(error, PC_ERROR_GARBLED, "a reply that does not end");
            return NULL;
        }
        if (!read_more(self, deadline_us, cancellable, error))
            return NULL;
    }
}

gboolean
pc_stream_drain(PcStream *self, guint quiet_ms, GCancellable *cancellable, GError **error)
{
    const gint64 give_up_us = pc_stream_deadline(self, quiet_ms + DRAIN_TIMEOUT_MS);
    g_autoptr(GError) fault = NULL;
    gsize drained = 0;

    do {
        drained += self->unread->len;
        g_byte_array_set_size(self->unread, 0);
        if (drained > DRAIN_MAX_BYTES || pc_clock_now_us(self->clock) > give_up_us)
            return pc_fail(error, PC_ERROR_GARBLED, "it never stops sending");
    } while (read_more(self, pc_stream_deadline(self, quiet_ms), cancellable, &fault));

    if (pc_error_is(fault, PC_ERROR_TIMEOUT))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}
