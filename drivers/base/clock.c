#include "clock.h"

#include <poll.h>

#define WATCH_PERIOD_US PC_MS(100)
#define IDLE_US PC_MS(20)
#define PACE_SLACK_US PC_MS(2)

struct PcClock {
    gboolean is_virtual;
    gint64 virtual_us;
    double speedup;
    gint64 owed_us; /* real time that a paced clock has yet to wait */
    PcClockWatch watch;
    gpointer watch_data;
    gint64 watch_due_us;
};

PcClock *
pc_clock_new_real(void)
{
    return g_new0(PcClock, 1);
}

PcClock *
pc_clock_new_virtual(void)
{
    PcClock *self = g_new0(PcClock, 1);

    self->is_virtual = TRUE;
    return self;
}

void
pc_clock_free(PcClock *self)
{
    g_free(self);
}

gint64
pc_clock_now_us(const PcClock *self)
{
    return self->is_virtual ? self->virtual_us : g_get_monotonic_time();
}

void
pc_clock_set_pace(PcClock *self, double speedup)
{
    self->speedup = speedup;
}

void
pc_clock_set_watch(PcClock *self, PcClockWatch watch, gpointer data)
{
    self->watch = watch;
    self->watch_data = data;
    self->watch_due_us = pc_clock_now_us(self) + WATCH_PERIOD_US;
}

/* Runs the watch if it is due, and returns when the present stretch of a wait must end. */
static gint64
supervise(PcClock *self, gint64 until_us)
{
    if (self->watch != NULL && pc_clock_now_us(self) >= self->watch_due_us) {
        self->watch_due_us = pc_clock_now_us(self) + WATCH_PERIOD_US;
        self->watch(self->watch_data);
    }
    return self->watch != NULL ? MIN(until_us, self->watch_due_us) : until_us;
}

/* Waits in real time. A negative @fd is ignored. Returns whether @fd is ready. */
static gboolean
poll_for(int fd, short events, gint64 duration_us, GCancellable *cancellable)
{
    const gint64 wait_us = MAX(duration_us, 0);
    const struct timespec timeout = {wait_us / G_USEC_PER_SEC, (wait_us % G_USEC_PER_SEC) * 1000};
    struct pollfd fds[] = {{.fd = fd, .events = events},
                           {.fd = g_cancellable_get_fd(cancellable), .events = POLLIN}};
    const int ready = ppoll(fds, G_N_ELEMENTS(fds), &timeout, NULL);

    if (fds[1].fd >= 0)
        g_cancellable_release_fd(cancellable);
    return ready > 0 && fds[0].revents != 0;
}

static void
pass_time(PcClock *self, gint64 until_us, GCancellable *cancellable)
{
    const gint64 duration_us = until_us - pc_clock_now_us(self);

    if (duration_us <= 0)
        return;
    if (!self->is_virtual) {
        poll_for(-1, 0, duration_us, cancellable);
        return;
    }
    self->virtual_us = until_us;
    if (self->speedup <= 0)
        return;
    self->owed_us += (gint64)((double)duration_us / self->speedup);
    if (self->owed_us >= PACE_SLACK_US) {
        poll_for(-1, 0, self->owed_us, cancellable);
        self->owed_us = 0;
    }
}

gboolean
pc_clock_sleep_until(PcClock *self, gint64 until_us, GCancellable *cancellable, GError **error)
{
    while (pc_clock_now_us(self) < until_us && !g_cancellable_is_cancelled(cancellable))
        pass_time(self, supervise(self, until_us), cancellable);
    return pc_check_cancelled(cancellable, error);
}

gboolean
pc_clock_sleep_us(PcClock *self, gint64 duration_us, GCancellable *cancellable, GError **error)
{
    return pc_clock_sleep_until(self, pc_clock_now_us(self) + duration_us, cancellable, error);
}

gboolean
pc_clock_idle(PcClock *self, GCancellable *cancellable, GError **error)
{
    if (self->is_virtual)
        poll_for(-1, 0, IDLE_US, cancellable);
    return pc_clock_sleep_us(self, IDLE_US, cancellable, error);
}

gboolean
pc_clock_wait_fd(PcClock *self, int fd, short events, gint64 deadline_us, GCancellable *cancellable,
                 GError **error)
{
    for (;;) {
        const gint64 stretch_end_us = supervise(self, deadline_us);

        if (!pc_check_cancelled(cancellable, error))
            return FALSE;
        if (poll_for(fd, events, stretch_end_us - pc_clock_now_us(self), cancellable))
            return TRUE;
        if (self->is_virtual)
            self->virtual_us = MAX(self->virtual_us, stretch_end_us);
        if (pc_clock_now_us(self) >= deadline_us)
            return pc_fail(error, PC_ERROR_TIMEOUT, "no reply in time");
    }
}
