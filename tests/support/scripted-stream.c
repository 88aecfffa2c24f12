#include "scripted-stream.h"

#include <string.h>

typedef struct {
    PcStream stream;
    PcScript *script;
    GString *written;
    GString *replies;
} ScriptedStream;

static void
play(ScriptedStream *self)
{
    PcScript *script = self->script;

    for (; script->next < script->count; script->next++) {
        const PcExchange *exchange = &script->exchanges[script->next];
        const gsize length = strlen(exchange->command);

        if (strncmp(self->written->str, exchange->command, MIN(length, self->written->len)) != 0)
            g_assert_cmpstr(self->written->str, ==, exchange->command);
        if (self->written->len < length)
            return;
        g_string_erase(self->written, 0, (gssize)length);
        if (exchange->reply != NULL)
            g_string_append_len(self->replies, exchange->reply,
                                exchange->reply_length > 0 ? (gssize)exchange->reply_length : -1);
    }
}

static gboolean
scripted_write(PcStream *stream, const guint8 *data, gsize length, gint64 deadline_us,
               GCancellable *cancellable, GError **error)
{
    ScriptedStream *self = (ScriptedStream *)stream;

    g_string_append_len(self->written, (const char *)data, (gssize)length);
    play(self);
    return TRUE;
}

static gssize
scripted_read(PcStream *stream, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
              GError **error)
{
    ScriptedStream *self = (ScriptedStream *)stream;
    const gsize length = MIN(capacity, self->replies->len);

    if (length == 0) {
        if (pc_clock_sleep_until(stream->clock, deadline_us, cancellable, error))
            pc_fail(error, PC_ERROR_TIMEOUT, "no reply in time");
        return -1;
    }
    memcpy(data, self->replies->str, length);
    g_string_erase(self->replies, 0, (gssize)length);
    return (gssize)length;
}

static void
scripted_close(PcStream *stream)
{
    ScriptedStream *self = (ScriptedStream *)stream;

    g_string_free(self->written, TRUE);
    g_string_free(self->replies, TRUE);
}

static PcStream *
open_script(gpointer data, const char *name, GError **error)
{
    static const PcStreamKind kind = {
        .write = scripted_write, .read = scripted_read, .close = scripted_close};
    PcScript *script = data;
    ScriptedStream *self = pc_stream_alloc(&kind, sizeof *self, script->host.clock);

    self->script = script;
    self->written = g_string_new(NULL);
    self->replies = g_string_new(NULL);
    script->times_opened++;
    play(self);
    return &self->stream;
}

PcScript *
pc_script_new(const PcExchange *exchanges, gsize count)
{
    PcScript *self = g_new0(PcScript, 1);

    self->host =
        (PcHost){.clock = pc_clock_new_virtual(), .open_simulated = open_script, .simulated_data = self};
    self->exchanges = exchanges;
    self->count = count;
    return self;
}

void
pc_script_free(PcScript *self)
{
    pc_clock_free(self->host.clock);
    g_free(self);
}
