/* A pause does not end a scan here: a pipe may pause in the middle of a serial, and half of one can still
 * have a good shape. */
#include "scan-input.h"

#include "text-file.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

#define NAME "standard input"
#define MAX_IDLE_BYTES ((gsize)1024 * 1024)
#define UTF8_MARK "\xef\xbb\xbf"

struct PcScanInput {
    PcScanReader *reader;
    GByteArray *utf16; /* a file that was saved so is gathered, and decoded whole */
    gboolean begun;
    gboolean ended;
    gsize idle_bytes; /* read since the last scan */
    gint64 read_us;
    GError *fault;
};

PcScanInput *
pc_scan_input_new(void)
{
    PcScanInput *self = g_new0(PcScanInput, 1);

    self->reader = pc_scan_reader_new();
    return self;
}

void
pc_scan_input_free(PcScanInput *self)
{
    g_clear_pointer(&self->utf16, g_byte_array_unref);
    g_clear_error(&self->fault);
    pc_scan_reader_free(self->reader);
    g_free(self);
}

static gboolean
begins_with(const char *data, gsize length, const char *mark)
{
    return length >= strlen(mark) && memcmp(data, mark, strlen(mark)) == 0;
}

static void
take(PcScanInput *self, const char *data, gsize length)
{
    const gsize skipped = !self->begun && begins_with(data, length, UTF8_MARK) ? strlen(UTF8_MARK) : 0;

    if (!self->begun && (begins_with(data, length, "\xff\xfe") || begins_with(data, length, "\xfe\xff")))
        self->utf16 = g_byte_array_new();
    self->begun = TRUE;
    self->idle_bytes += length;
    if (self->idle_bytes > MAX_IDLE_BYTES)
        pc_fail(&self->fault, PC_ERROR_INVALID,
                self->utf16 != NULL ? NAME " is past the limit of 1 MiB for UTF-16; save it as UTF-8"
                                    : NAME
                    " is past the limit of 1 MiB without a scan; give one scan a line");
    else if (self->utf16 != NULL)
        g_byte_array_append(self->utf16, (const guint8 *)data, (guint)length);
    else
        pc_scan_reader_feed(self->reader, data + skipped, length - skipped);
}

static void
finish(PcScanInput *self)
{
    if (self->utf16 != NULL) {
        g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(g_steal_pointer(&self->utf16));
        g_autofree char *text = pc_text_decode(bytes, NAME, NULL, &self->fault);

        if (text != NULL)
            pc_scan_reader_feed(self->reader, text, strlen(text));
    }
    pc_scan_reader_flush(self->reader);
    self->ended = TRUE;
}

static void
read_some(PcScanInput *self)
{
    char data[4096];
    const ssize_t length = read(STDIN_FILENO, data, sizeof data);

    if (length > 0)
        take(self, data, (gsize)length);
    else if (length == 0)
        finish(self);
    else if (errno != EINTR && errno != EAGAIN)
        pc_fail_errno(&self->fault, errno, "cannot read " NAME);
}

static gboolean
await_input(GCancellable *cancellable)
{
    struct pollfd sources[] = {{.fd = STDIN_FILENO, .events = POLLIN},
                               {.fd = g_cancellable_get_fd(cancellable), .events = POLLIN}};

    while (poll(sources, G_N_ELEMENTS(sources), -1) < 0 && errno == EINTR)
        continue;
    g_cancellable_release_fd(cancellable);
    return !g_cancellable_is_cancelled(cancellable);
}

GBytes *
pc_scan_input_next(PcScanInput *self, GCancellable *cancellable, GError **error)
{
    GBytes *scan;

    while ((scan = pc_scan_reader_next(self->reader)) == NULL && !self->ended && self->fault == NULL &&
           await_input(cancellable)) {
        read_some(self);
        self->read_us = g_get_monotonic_time();
    }
    if (scan != NULL)
        self->idle_bytes = 0;
    else if (self->fault != NULL)
        g_propagate_error(error, g_error_copy(self->fault));
    return scan;
}

gboolean
pc_scan_input_accept(PcScanInput *self, const char *serial, GError **error)
{
    return pc_scan_reader_accept(self->reader, serial, self->read_us, error);
}

void
pc_scan_input_catch_up(PcScanInput *self)
{
    struct pollfd source = {.fd = STDIN_FILENO, .events = POLLIN};

    if (!self->ended && self->fault == NULL && poll(&source, 1, 0) == 1)
        read_some(self);
}
