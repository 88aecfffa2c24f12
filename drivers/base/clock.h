/* The bench's time. Every wait of a run passes through here, so that it can be cancelled, supervised and,
 * on the embedded simulated bench, skipped. */
#pragma once

#include "errors.h"

#define PC_MS(milliseconds) ((gint64)((milliseconds)*1000))

typedef struct PcClock PcClock;

/* Runs about every 100 ms of bench time, inside whichever wait is under way. It may itself wait, and is
 * then called again from inside that wait. */
typedef void (*PcClockWatch)(gpointer data);

PcClock *pc_clock_new_real(void);
/* Time moves only when somebody waits. */
PcClock *pc_clock_new_virtual(void);
void pc_clock_free(PcClock *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcClock, pc_clock_free)

/* Monotonic; only differences mean anything. */
gint64 pc_clock_now_us(const PcClock *self);

/* Makes a virtual clock run at @speedup times real time, for a person to follow. 0: no waiting at all. */
void pc_clock_set_pace(PcClock *self, double speedup);
void pc_clock_set_watch(PcClock *self, PcClockWatch watch, gpointer data);

gboolean pc_clock_sleep_until(PcClock *self, gint64 until_us, GCancellable *cancellable, GError **error);
gboolean pc_clock_sleep_us(PcClock *self, gint64 duration_us, GCancellable *cancellable, GError **error);

/* One short pause in real time, even on a virtual clock: for loops that wait for a person. */
gboolean pc_clock_idle(PcClock *self, GCancellable *cancellable, GError **error);

/* Waits until @fd is ready for @events (poll(2) bits) or has hung up. PC_ERROR_TIMEOUT at @deadline_us. */
gboolean pc_clock_wait_fd(PcClock *self, int fd, short events, gint64 deadline_us, GCancellable *cancellable,
                          GError **error);

/* Stands between the clock and its users, to record or replay what they see of it. */
typedef struct {
    gint64 (*now_us)(gpointer data, gint64 true_us);
    gboolean (*begin_wait)(gpointer data); /* FALSE: no time is to pass */
    void (*end_wait)(gpointer data);
    void (*watch)(gpointer data); /* the watch is due: calls pc_clock_run_watch() */
} PcClockTap;

/* @tap is nullable. */
void pc_clock_set_tap(PcClock *self, const PcClockTap *tap, gpointer data);
/* These two are for the tap. */
gint64 pc_clock_true_us(const PcClock *self);
void pc_clock_run_watch(PcClock *self);
