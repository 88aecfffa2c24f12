/* The real libserialport, on ptys that the test makes. */
#include "host.h"
#include "support.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#define PATIENCE_MS 20000

typedef struct {
    PcHost host;
    int far_end;
    int observer; /* the device end, opened before the port is locked */
    char path[64];
} Rig;

static const PcLineSettings plain = {.baud = 9600, .data_bits = 8, .stop_bits = 1};

static void
set_up(Rig *rig, gconstpointer data)
{
    rig->host.clock = pc_clock_new_real();
    rig->far_end = posix_openpt(O_RDWR | O_NOCTTY);
    g_assert_no_errno(rig->far_end);
    g_assert_no_errno(unlockpt(rig->far_end));
    g_assert_cmpint(ptsname_r(rig->far_end, rig->path, sizeof rig->path), ==, 0);
    rig->observer = open(rig->path, O_RDWR | O_NOCTTY);
    g_assert_no_errno(rig->observer);
}

static void
tear_down(Rig *rig, gconstpointer data)
{
    close(rig->observer);
    if (rig->far_end >= 0)
        close(rig->far_end);
    pc_clock_free(rig->host.clock);
}

static PcStream *
open_port(Rig *rig, const char *path, const PcLineSettings *line)
{
    g_autoptr(GError) error = NULL;
    PcStream *stream = pc_host_open_stream(&rig->host, path, line, NULL, &error);

    g_assert_no_error(error);
    return stream;
}

static void
assert_refused(Rig *rig, const char *path, const PcLineSettings *line, PcError code, const char *cure)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(pc_host_open_stream(&rig->host, path, line, NULL, &error));
    g_assert_error(error, PC_ERROR, (int)code);
    pc_assert_contains(error->message, path);
    pc_assert_contains(error->message, cure);
}

static void
assert_read_fails(PcStream *stream, guint timeout_ms, GCancellable *cancellable, PcError code)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(
        pc_stream_read_line(stream, '\n', pc_stream_deadline(stream, timeout_ms), cancellable, &error));
    g_assert_error(error, PC_ERROR, (int)code);
}

static void
unplug(gpointer data)
{
    Rig *rig = data;

    if (rig->far_end >= 0)
        close(rig->far_end);
    rig->far_end = -1;
}

static void
cancel(gpointer data)
{
    g_cancellable_cancel(data);
}

/* Flow-control, signal and line-end characters are data like any other. */
static void
test_every_byte(Rig *rig, gconstpointer data)
{
    g_autoptr(PcStream) stream = open_port(rig, rig->path, &plain);
    guint8 sent[256];
    guint8 heard[256] = {0};
    guint8 returned[256] = {0};

    for (guint i = 0; i < sizeof sent; i++)
        sent[i] = (guint8)i;
    g_assert_true(stream->is_serial);
    g_assert_true(pc_stream_write(stream, sent, sizeof sent, NULL, NULL));
    for (gssize done = 0; done < (gssize)sizeof heard;) {
        g_assert_cmpint(poll(&(struct pollfd){rig->far_end, POLLIN}, 1, PATIENCE_MS), ==, 1);
        const gssize count = read(rig->far_end, heard + done, sizeof heard - done);
        g_assert_cmpint(count, >, 0);
        done += count;
    }
    g_assert_cmpmem(heard, sizeof heard, sent, sizeof sent);

    g_assert_cmpint(write(rig->far_end, sent, sizeof sent), ==, sizeof sent);
    g_assert_true(pc_stream_read_exactly(stream, returned, sizeof returned,
                                         pc_stream_deadline(stream, PATIENCE_MS), NULL, NULL));
    g_assert_cmpmem(returned, sizeof returned, sent, sizeof sent);
}

static void
test_line_settings(Rig *rig, gconstpointer data)
{
    static const struct {
        PcLineSettings line;
        speed_t speed;
        tcflag_t flags;
    } rows[] = {
        {{38400, 7, PC_PARITY_EVEN, 2, TRUE}, B38400, CS7 | PARENB | CSTOPB | CRTSCTS},
        {{9600, 7, PC_PARITY_ODD, 1, FALSE}, B9600, CS7 | PARENB | PARODD},
        {{115200, 8, PC_PARITY_NONE, 1, FALSE}, B115200, CS8},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(PcStream) stream = open_port(rig, rig->path, &rows[i].line);
        struct termios settings;

        g_assert_no_errno(tcgetattr(rig->observer, &settings));
        /* By termios(3), only so is a byte with the wrong parity read as NUL. */
        if (rows[i].line.parity != PC_PARITY_NONE)
            g_assert_cmphex(settings.c_iflag & (INPCK | IGNPAR | PARMRK), ==, INPCK);
        g_assert_cmpuint(cfgetospeed(&settings), ==, rows[i].speed);
        g_assert_cmphex(settings.c_cflag & (CSIZE | PARENB | PARODD | CSTOPB | CRTSCTS), ==, rows[i].flags);
    }
}

static void
test_link(Rig *rig, gconstpointer data)
{
    g_autofree char *link = pc_test_path("by-id/usb-meter-if00");

    g_assert_no_errno(symlink(rig->path, link));

    g_autoptr(PcStream) stream = open_port(rig, link, &plain);

    g_assert_cmpint(write(rig->far_end, "OK00\r", 5), ==, 5);

    g_autofree char *reply =
        pc_stream_read_line(stream, '\r', pc_stream_deadline(stream, PATIENCE_MS), NULL, NULL);

    g_assert_cmpstr(reply, ==, "OK00");
}

static void
test_stale_input(Rig *rig, gconstpointer data)
{
    g_assert_cmpint(write(rig->far_end, "stale\n", 6), ==, 6);
    g_assert_cmpint(poll(&(struct pollfd){rig->observer, POLLIN}, 1, PATIENCE_MS), ==, 1);

    g_autoptr(PcStream) stream = open_port(rig, rig->path, &plain);

    assert_read_fails(stream, 20, NULL, PC_ERROR_TIMEOUT);
}

static void
test_half_a_reply(Rig *rig, gconstpointer data)
{
    g_autoptr(PcStream) stream = open_port(rig, rig->path, &plain);
    const gint64 deadline_us = pc_stream_deadline(stream, 30);

    g_assert_cmpint(write(rig->far_end, "3.2", 3), ==, 3);
    assert_read_fails(stream, 30, NULL, PC_ERROR_TIMEOUT);
    g_assert_cmpint(pc_clock_now_us(rig->host.clock), >=, deadline_us);
}

static void
test_blocked_output(Rig *rig, gconstpointer data)
{
    g_autoptr(PcStream) stream = open_port(rig, rig->path, &plain);
    g_autoptr(GError) error = NULL;

    g_assert_no_errno(tcflow(rig->observer, TCOOFF));
    g_assert_false(pc_stream_write_line(stream, "MES,1", "\r", NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_TIMEOUT);
}

static void
test_unplugged(Rig *rig, gconstpointer data)
{
    g_autoptr(PcStream) stream = open_port(rig, rig->path, &plain);
    g_autoptr(GError) error = NULL;

    pc_clock_set_watch(rig->host.clock, unplug, rig);
    assert_read_fails(stream, PATIENCE_MS, NULL, PC_ERROR_DISCONNECTED);
    g_assert_false(pc_stream_write_line(stream, "MES,1", "\r", NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_DISCONNECTED);
}

static void
test_cancelled(Rig *rig, gconstpointer data)
{
    g_autoptr(PcStream) stream = open_port(rig, rig->path, &plain);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    pc_clock_set_watch(rig->host.clock, cancel, cancellable);
    assert_read_fails(stream, PATIENCE_MS, cancellable, PC_ERROR_CANCELLED);
}

static void
test_second_opener(Rig *rig, gconstpointer data)
{
    const PcLineSettings faster = {.baud = 115200, .data_bits = 8, .stop_bits = 1};
    PcStream *first = open_port(rig, rig->path, &plain);
    struct termios settings;

    assert_refused(rig, rig->path, &faster, PC_ERROR_BUSY, "close the other program");
    g_assert_no_errno(tcgetattr(rig->observer, &settings));
    g_assert_cmpuint(cfgetospeed(&settings), ==, B9600);
    pc_stream_free(first);
    pc_stream_free(open_port(rig, rig->path, &faster));
}

static void
test_foreign_lock(Rig *rig, gconstpointer data)
{
    g_assert_no_errno(flock(rig->observer, LOCK_EX));
    assert_refused(rig, rig->path, &plain, PC_ERROR_BUSY, "in use");
}

static void
test_no_port(Rig *rig, gconstpointer data)
{
    g_autofree char *missing = pc_test_path("ttyUSB0");
    g_autofree char *file = pc_test_write("notes.txt", "text", -1);

    assert_refused(rig, missing, &plain, PC_ERROR_NOT_FOUND, "plug the device in");
    assert_refused(rig, file, &plain, PC_ERROR_NOT_FOUND, "not a serial port");
}

int
main(int argc, char **argv)
{
    static const struct {
        const char *path;
        void (*run)(Rig *rig, gconstpointer data);
    } tests[] = {
        {"/serial/every-byte", test_every_byte},
        {"/serial/line-settings", test_line_settings},
        {"/serial/link", test_link},
        {"/serial/stale-input", test_stale_input},
        {"/serial/half-a-reply", test_half_a_reply},
        {"/serial/blocked-output", test_blocked_output},
        {"/serial/unplugged", test_unplugged},
        {"/serial/cancelled", test_cancelled},
        {"/serial/second-opener", test_second_opener},
        {"/serial/foreign-lock", test_foreign_lock},
        {"/serial/no-port", test_no_port},
    };

    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(tests); i++)
        g_test_add(tests[i].path, Rig, NULL, set_up, tests[i].run, tear_down);
    return g_test_run();
}
