#include "scanner.h"

#define CHUNK_BYTES 4096

struct PcScanner {
    PcHost host;
    PcInstrument *link;
};

/* A scanner only talks, so there is nobody to ask who is there. */
static gboolean
serial_connect(PcInstrument *link, GCancellable *cancellable, GError **error)
{
    return TRUE;
}

static const PcDriver serial_driver = {
    .name = "serial",
    .size = sizeof(PcInstrument),
    .has_port = TRUE,
    .line = {.baud = 9600, .data_bits = 8, .parity = PC_PARITY_NONE, .stop_bits = 1},
    .connect = serial_connect,
};

static const PcDriver *const drivers[] = {&serial_driver, NULL};
static const PcRoleClass role = {.name = "scanner", .drivers = drivers};

PcScanner *
pc_scanner_new(PcIni *ini)
{
    if (!pc_ini_has_group(ini, role.name))
        return NULL;

    PcScanner *self = g_new0(PcScanner, 1);
    self->host.clock = pc_clock_new_real();
    self->link = pc_instrument_new(&role, &self->host, ini);
    if (self->link == NULL)
        g_clear_pointer(&self, pc_scanner_free);
    return self;
}

void
pc_scanner_free(PcScanner *self)
{
    if (self == NULL)
        return;
    pc_instrument_free(self->link);
    pc_clock_free(self->host.clock);
    g_free(self);
}

static GBytes *
listen_to(PcStream *stream, guint timeout_ms, GCancellable *cancellable, GError **error)
{
    guint8 chunk[CHUNK_BYTES];
    g_autoptr(GError) fault = NULL;
    const gssize count = stream->kind->read(stream, chunk, sizeof chunk,
                                            pc_stream_deadline(stream, timeout_ms), cancellable, &fault);

    if (count > 0)
        return g_bytes_new(chunk, (gsize)count);
    if (pc_error_is(fault, PC_ERROR_TIMEOUT))
        return g_bytes_new(NULL, 0);
    g_propagate_error(error, g_steal_pointer(&fault));
    return NULL;
}

GBytes *
pc_scanner_read(PcScanner *self, guint timeout_ms, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    GBytes *bytes = pc_instrument_begin(self->link, cancellable, &fault)
                        ? listen_to(self->link->stream, timeout_ms, cancellable, &fault)
                        : NULL;

    if (!pc_instrument_end(self->link, bytes != NULL, g_steal_pointer(&fault), error))
        pc_instrument_disconnect(self->link);
    return bytes;
}
