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
    const PcClockTap *tap;
    gpointer tap_data;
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
pc_clock_true_us(const PcClock *self)
{
    return self->is_virtual ? self->virtual_us : g_get_monotonic_time();
}

gint64
pc_clock_now_us(const PcClock *self)
{
    const gint64 true_us = pc_clock_true_us(self);

    return self->tap != NULL ? self->tap->now_us(self->tap_data, true_us) : true_us;
}

void
pc_clock_set_tap(PcClock *self, const PcClockTap *tap, gpointer data)
{
    self->tap = tap;
    self->tap_data = data;
}

void
pc_clock_run_watch(PcClock *self)
{
    if (self->watch != NULL)
        self->watch(self->watch_data);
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
    self->watch_due_us = pc_clock_true_us(self) + WATCH_PERIOD_US;
}

/* Runs the watch if it is due, and returns when the present stretch of a wait must end. */
static gint64
supervise(PcClock *self, gint64 until_us)
{
    if (self->watch != NULL && pc_clock_true_us(self) >= self->watch_due_us) {
        self->watch_due_us = pc_clock_true_us(self) + WATCH_PERIOD_US;
        if (self->tap != NULL)
            self->tap->watch(self->tap_data);
        else
            pc_clock_run_watch(self);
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
    const gint64 duration_us = until_us - pc_clock_true_us(self);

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

/* Spends @real_us of real time first, whatever the clock. */
static gboolean
wait_until(PcClock *self, gint64 until_us, gint64 real_us, GCancellable *cancellable, GError **error)
{
    if (self->tap == NULL || self->tap->begin_wait(self->tap_data)) {
        if (real_us > 0)
            poll_for(-1, 0, real_us, cancellable);
        while (pc_clock_true_us(self) < until_us && !g_cancellable_is_cancelled(cancellable))
            pass_time(self, supervise(self, until_us), cancellable);
    }
    if (self->tap != NULL)
        self->tap->end_wait(self->tap_data);
    return pc_check_cancelled(cancellable, error);
}

gboolean
pc_clock_sleep_until(PcClock *self, gint64 until_us, GCancellable *cancellable, GError **error)
{
    return wait_until(self, until_us, 0, cancellable, error);
}

gboolean
pc_clock_sleep_us(PcClock *self, gint64 duration_us, GCancellable *cancellable, GError **error)
{
    return pc_clock_sleep_until(self, pc_clock_true_us(self) + duration_us, cancellable, error);
}

gboolean
pc_clock_idle(PcClock *self, GCancellable *cancellable, GError **error)
{
    return wait_until(self, pc_clock_true_us(self) + IDLE_US, self->is_virtual ? IDLE_US : 0, cancellable,
                      error);
}

gboolean
pc_clock_wait_fd(PcClock *self, int fd, short events, gint64 deadline_us, GCancellable *cancellable,
                 GError **error)
{
    for (;;) {
        const gint64 stretch_end_us = supervise(self, deadline_us);

        if (!pc_check_cancelled(cancellable, error))
            return FALSE;
        if (poll_for(fd, events, stretch_end_us - pc_clock_true_us(self), cancellable))
            return TRUE;
        if (self->is_virtual)
            self->virtual_us = MAX(self->virtual_us, stretch_end_us);
        if (pc_clock_true_us(self) >= deadline_us)
            return pc_fail(error, PC_ERROR_TIMEOUT, "no reply in time");
    }
}
