/* libserialport 0.1.1 follows no link, takes no lock, cannot tell an unplugged port from a silent one, does
 * not switch RTS/CTS on, and leaves the parity of input unchecked. This file makes up for all five. */
#include "serial.h"

#include "device-node.h"
#include "fd-stream.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define GROUP "dialout"
#define CLOSE_GRACE_MS 300

typedef struct {
    PcFdStream base;
    char *path;
    struct sp_port *port;
    gboolean is_exclusive;
} Serial;

static gboolean
fail_unplugged(const Serial *self, GError **error)
{
    return pc_fail(error, PC_ERROR_DISCONNECTED, "%s was unplugged; check its cable", self->path);
}

static gboolean
has_hung_up(const Serial *self)
{
    struct pollfd watched = {.fd = self->base.fd};

    return poll(&watched, 1, 0) > 0;
}

static gboolean
serial_check_link(PcFdStream *stream, gssize result, GError **error)
{
    const Serial *self = (Serial *)stream;
    const int cause = result < 0 ? sp_last_error_code() : EAGAIN;

    return ((cause == EAGAIN || cause == EINTR) && !has_hung_up(self)) || fail_unplugged(self, error);
}

static gssize
serial_put(PcFdStream *stream, const guint8 *data, gsize length)
{
    return sp_nonblocking_write(((Serial *)stream)->port, data, length);
}

static gssize
serial_get(PcFdStream *stream, guint8 *data, gsize capacity)
{
    return sp_nonblocking_read(((Serial *)stream)->port, data, capacity);
}

/* A last command must get out, but close(2) would wait 30 s for an instrument that holds CTS low. */
static void
finish_output(Serial *self)
{
    for (guint waited_ms = 0; sp_output_waiting(self->port) > 0; waited_ms++) {
        if (waited_ms == CLOSE_GRACE_MS) {
            sp_flush(self->port, SP_BUF_OUTPUT);
            return;
        }
        g_usleep(PC_MS(1));
    }
}

static void
serial_close(PcFdStream *stream)
{
    Serial *self = (Serial *)stream;

    if (self->is_exclusive) {
        finish_output(self);
        ioctl(self->base.fd, TIOCNXCL);
    }
    if (self->base.fd >= 0)
        sp_close(self->port);
    g_clear_pointer(&self->port, sp_free_port);
    g_free(self->path);
}

static const PcFdCalls serial_calls = {
    .put = serial_put, .get = serial_get, .check_link = serial_check_link, .close = serial_close};

static gboolean
find_port(Serial *self, GError **error)
{
    char resolved[PATH_MAX];

    if (realpath(self->path, resolved) == NULL)
        return pc_device_fail(error, errno, self->path, GROUP);
    if (sp_get_port_by_name(resolved, &self->port) != SP_OK)
        return pc_fail(error, PC_ERROR_NOT_FOUND,
                       "%s is not a serial port; look for the instrument under /dev/serial/by-id",
                       self->path);
    return TRUE;
}

/* flock() holds off programs that ask, even root's; TIOCEXCL holds off those that do not. */
static gboolean
open_and_lock(Serial *self, GError **error)
{
    if (sp_open(self->port, SP_MODE_READ_WRITE) != SP_OK ||
        sp_get_port_handle(self->port, &self->base.fd) != SP_OK)
        return pc_device_fail(error, sp_last_error_code(), self->path, GROUP);
    if (fcntl(self->base.fd, F_SETFD, FD_CLOEXEC) != 0 || flock(self->base.fd, LOCK_EX | LOCK_NB) != 0 ||
        ioctl(self->base.fd, TIOCEXCL) != 0)
        return pc_device_fail(error, errno, self->path, GROUP);
    self->is_exclusive = TRUE;
    return TRUE;
}

/* sp_open() rewrites the line's settings, so first see that nobody holds the port. The trial descriptor
 * stays open meanwhile: closing it would pulse DTR, which resets some controllers. */
static gboolean
take_port(Serial *self, GError **error)
{
    const int trial = pc_device_open(self->path, GROUP, error);

    if (trial < 0)
        return FALSE;

    const gboolean is_free = flock(trial, LOCK_EX | LOCK_NB) == 0 && flock(trial, LOCK_UN) == 0;
    const gboolean ok =
        is_free ? open_and_lock(self, error) : pc_device_fail(error, errno, self->path, GROUP);

    close(trial);
    return ok;
}

/* sp_set_flowcontrol() reports success, but leaves CRTSCTS clear in the control flags. With INPCK, a byte
 * of the wrong parity is read as NUL, which no line may hold; without it, as another digit. */
static gboolean
set_flags(Serial *self, const PcLineSettings *line)
{
    struct termios settings;

    if (tcgetattr(self->base.fd, &settings) != 0)
        return FALSE;
    settings.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY | INPCK);
    if (line->parity != PC_PARITY_NONE)
        settings.c_iflag |= INPCK;
    settings.c_cflag = line->rts_cts ? settings.c_cflag | CRTSCTS : settings.c_cflag & ~(tcflag_t)CRTSCTS;
    return tcsetattr(self->base.fd, TCSANOW, &settings) == 0;
}

static gboolean
set_line(Serial *self, const PcLineSettings *line, GError **error)
{
    static const char parity_letters[] = "NEO";
    static const enum sp_parity parities[] = {[PC_PARITY_NONE] = SP_PARITY_NONE,
                                              [PC_PARITY_EVEN] = SP_PARITY_EVEN,
                                              [PC_PARITY_ODD] = SP_PARITY_ODD};

    if (sp_set_baudrate(self->port, line->baud) != SP_OK ||
        sp_set_bits(self->port, line->data_bits) != SP_OK ||
        sp_set_parity(self->port, parities[line->parity]) != SP_OK ||
        sp_set_stopbits(self->port, line->stop_bits) != SP_OK || !set_flags(self, line))
        return pc_fail(error, PC_ERROR_INVALID,
                       "%s does not take %d baud, %d%c%d%s; check the station file, or try another adapter",
                       self->path, line->baud, line->data_bits, parity_letters[line->parity], line->stop_bits,
                       line->rts_cts ? " with RTS/CTS" : "");
    /* What came in before now was read at the wrong settings. */
    return sp_flush(self->port, SP_BUF_INPUT) == SP_OK || fail_unplugged(self, error);
}

PcStream *
pc_serial_open(PcClock *clock, const char *path, const PcLineSettings *line, GError **error)
{
    g_autoptr(PcStream) stream = pc_fd_stream_new(&serial_calls, sizeof(Serial), clock);
    Serial *self = (Serial *)stream;

    stream->is_serial = TRUE;
    self->path = g_strdup(path);
    if (!find_port(self, error) || !take_port(self, error) || !set_line(self, line, error))
        return NULL;
    return g_steal_pointer(&stream);
}
