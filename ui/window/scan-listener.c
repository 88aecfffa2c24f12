#include "scan-listener.h"

#include "scan.h"

/* A scan with no suffix ends after this pause. */
#define PAUSE_MS 250
#define RETRY_MS 1000

struct PcScanListener {
    PcScanner *scanner;
    PcScanHandlers handlers;
    GCancellable *cancellable;
    GThread *thread;
};

typedef struct {
    PcScanHandlers handlers;
    GCancellable *cancellable;
    GBytes *scan; /* NULL: the scanner's state has changed */
    GError *error;
} Message;

static void
deliver(gpointer data)
{
    g_autofree Message *message = data;
    g_autoptr(GCancellable) cancellable = message->cancellable;
    g_autoptr(GBytes) scan = message->scan;
    g_autoptr(GError) error = message->error;

    if (g_cancellable_is_cancelled(cancellable))
        return;
    if (scan != NULL)
        message->handlers.on_scan(scan, message->handlers.data);
    else
        message->handlers.on_fault(error, message->handlers.data);
}

/* Takes @scan and @error. */
static void
post(const PcScanListener *self, GBytes *scan, GError *error)
{
    const Message message = {self->handlers, g_object_ref(self->cancellable), scan, error};

    g_timeout_add_once(0, deliver, g_memdup2(&message, sizeof message));
}

static void
cut_into_scans(const PcScanListener *self, PcScanReader *reader, GBytes *bytes)
{
    GBytes *scan;

    if (g_bytes_get_size(bytes) == 0)
        pc_scan_reader_flush(reader);
    else
        pc_scan_reader_feed(reader, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    while ((scan = pc_scan_reader_next(reader)) != NULL)
        post(self, scan, NULL);
}

/* Until a fault. Half a scan is lost with the reader, and never joined to the next. */
static void
listen_until_fault(const PcScanListener *self, gboolean *lost)
{
    g_autoptr(PcScanReader) reader = pc_scan_reader_new();
    g_autoptr(GError) error = NULL;

    while (!g_cancellable_is_cancelled(self->cancellable)) {
        g_autoptr(GBytes) bytes = pc_scanner_read(self->scanner, PAUSE_MS, self->cancellable, &error);

        if (*lost != (bytes == NULL))
            post(self, NULL, g_steal_pointer(&error));
        *lost = bytes == NULL;
        if (*lost)
            return;
        cut_into_scans(self, reader, bytes);
    }
}

static gpointer
keep_listening(gpointer data)
{
    const PcScanListener *self = data;
    g_autoptr(PcClock) clock = pc_clock_new_real();
    gboolean lost = FALSE;

    do
        listen_until_fault(self, &lost);
    while (pc_clock_sleep_us(clock, PC_MS(RETRY_MS), self->cancellable, NULL));
    return NULL;
}

PcScanListener *
pc_scan_listener_new(PcScanner *scanner, PcScanHandlers handlers)
{
    PcScanListener *self = g_new0(PcScanListener, 1);

    self->scanner = scanner;
    self->handlers = handlers;
    self->cancellable = g_cancellable_new();
    self->thread = g_thread_new("scanner", keep_listening, self);
    return self;
}

void
pc_scan_listener_free(PcScanListener *self)
{
    g_cancellable_cancel(self->cancellable);
    g_thread_join(self->thread);
    g_object_unref(self->cancellable);
    g_free(self);
}
