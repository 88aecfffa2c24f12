#include "fd-stream.h"

#include <poll.h>

/* Judges a transfer that moved nothing, and waits until another is worth trying. */
static gboolean
await(PcFdStream *self, gssize result, short events, gint64 deadline_us, GCancellable *cancellable,
      GError **error)
{
    return self->calls->check_link(self, result, error) &&
           pc_clock_wait_fd(self->base.clock, self->fd, events, deadline_us, cancellable, error);
}

static gboolean
fd_write(PcStream *stream, const guint8 *data, gsize length, gint64 deadline_us, GCancellable *cancellable,
         GError **error)
{
    PcFdStream *self = (PcFdStream *)stream;

    for (gsize done = 0; done < length;) {
        const gssize count = self->calls->put(self, data + done, length - done);

        if (count > 0)
            done += (gsize)count;
        else if (!await(self, count, POLLOUT, deadline_us, cancellable, error))
            return FALSE;
    }
    return TRUE;
}

static gssize
fd_read(PcStream *stream, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
        GError **error)
{
    PcFdStream *self = (PcFdStream *)stream;

    for (;;) {
        const gssize count = self->calls->get(self, data, capacity);

        if (count > 0)
            return count;
        if (!await(self, count, POLLIN, deadline_us, cancellable, error))
            return -1;
    }
}

static void
fd_close(PcStream *stream)
{
    PcFdStream *self = (PcFdStream *)stream;

    self->calls->close(self);
}

PcStream *
pc_fd_stream_new(const PcFdCalls *calls, gsize size, PcClock *clock)
{
    static const PcStreamKind kind = {.write = fd_write, .read = fd_read, .close = fd_close};
    PcFdStream *self = pc_stream_alloc(&kind, size, clock);

    self->calls = calls;
    self->fd = -1;
    return &self->base;
}
