#include "scan-fields.h"

#define DUPLICATE_WINDOW_US (2 * G_TIME_SPAN_SECOND)

struct PcScanReader {
    char frame[PC_SCAN_MAX_BYTES + 1];
    gsize length;
    GQueue ready; /* GBytes */
    char *last_serial;
    gint64 last_us;
};

PcScanReader *
pc_scan_reader_new(void)
{
    return g_new0(PcScanReader, 1);
}

void
pc_scan_reader_free(PcScanReader *self)
{
    if (self == NULL)
        return;
    g_queue_clear_full(&self->ready, (GDestroyNotify)g_bytes_unref);
    g_free(self->last_serial);
    g_free(self);
}

/* A full frame is handed on the moment that it fills, and what follows is dropped until the frame ends. */
static gboolean
is_full(const PcScanReader *self)
{
    return self->length == sizeof self->frame;
}

static void
hand_on(PcScanReader *self)
{
    g_queue_push_tail(&self->ready, g_bytes_new(self->frame, self->length));
}

void
pc_scan_reader_flush(PcScanReader *self)
{
    if (!is_full(self) && !pc_scan_is_blank(self->frame, self->length))
        hand_on(self);
    self->length = 0;
}

void
pc_scan_reader_feed(PcScanReader *self, const char *data, gsize length)
{
    for (gsize i = 0; i < length; i++) {
        if (pc_scan_ends_frame(data[i])) {
            pc_scan_reader_flush(self);
        } else if (!is_full(self)) {
            self->frame[self->length++] = data[i];
            if (is_full(self))
                hand_on(self);
        }
    }
}

GBytes *
pc_scan_reader_next(PcScanReader *self)
{
    return g_queue_pop_head(&self->ready);
}

gboolean
pc_scan_reader_accept(PcScanReader *self, const char *serial, gint64 now_us, GError **error)
{
    if (g_strcmp0(serial, self->last_serial) == 0 && now_us - self->last_us < DUPLICATE_WINDOW_US)
        return pc_scan_fail(error, PC_SCAN_ERROR_DUPLICATE,
                            "%s was scanned twice; the second scan is ignored", serial);
    g_free(self->last_serial);
    self->last_serial = g_strdup(serial);
    self->last_us = now_us;
    return TRUE;
}
