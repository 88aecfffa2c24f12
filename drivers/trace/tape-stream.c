/* A stream whose traffic is recorded, or comes from the file. */
#include "tape-private.h"

#include <string.h>

typedef struct {
    PcStream base;
    PcTape *tape;
    char *name;
    PcStream *real; /* NULL in a replay */
} TapeStream;

static gboolean
tape_write(PcStream *base, const guint8 *data, gsize length, gint64 deadline_us, GCancellable *cancellable,
           GError **error)
{
    TapeStream *self = (TapeStream *)base;
    g_autoptr(GString) request = g_string_new(self->name);
    g_autoptr(GError) fault = NULL;

    g_string_append(request, " write ");
    g_string_append_len(request, (const char *)data, (gssize)length);

    const gboolean ok = self->tape->kind->ask(self->tape, request->str, request->len) &&
                        self->real->kind->write(self->real, data, length, deadline_us, cancellable, &fault);
    return pc_tape_answer(self->tape, ok, NULL, &fault, error);
}

static gssize
tape_read(PcStream *base, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
          GError **error)
{
    TapeStream *self = (TapeStream *)base;
    g_autoptr(GError) fault = NULL;
    const gssize count =
        pc_tape_ask(self->tape, "%s read", self->name)
            ? self->real->kind->read(self->real, data, capacity, deadline_us, cancellable, &fault)
            : -1;
    g_autoptr(GString) value = g_string_new_len((const char *)data, MAX(count, 0));

    if (!pc_tape_answer(self->tape, count > 0, value, &fault, error))
        return -1;
    if (value->len == 0 || value->len > capacity) {
        pc_tape_refuse(self->tape, "no read gives so many bytes, or so few");
        pc_fail(error, PC_ERROR_DISCONNECTED, "the trace is damaged");
        return -1;
    }
    memcpy(data, value->str, value->len);
    return (gssize)value->len;
}

static void
tape_close(PcStream *base)
{
    TapeStream *self = (TapeStream *)base;
    g_autofree char *note = g_strconcat(self->name, " close", NULL);

    self->tape->kind->state(self->tape, PC_MARK_NOTE, note);
    pc_stream_free(self->real);
    g_free(self->name);
}

static const PcStreamKind kind = {.write = tape_write, .read = tape_read, .close = tape_close};

PcStream *
pc_tape_answer_stream(PcTape *self, const char *name, PcStream *opened, GError **fault, GError **error)
{
    static const char *const sorts[] = {"", "serial", NULL};
    int is_serial = opened != NULL && opened->is_serial;

    if (!pc_tape_answer_word(self, opened != NULL, sorts, &is_serial, fault, error) || self == NULL)
        return opened;

    TapeStream *stream = pc_stream_alloc(&kind, sizeof *stream, self->clock);

    stream->base.is_serial = is_serial;
    stream->tape = self;
    stream->name = g_strdup(name);
    stream->real = opened;
    return &stream->base;
}
