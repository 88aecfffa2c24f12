/* What recording and replay share. Each one's struct begins with PcTape. */
#pragma once

#include "tape-event.h"
#include "tape.h"

typedef struct {
    gboolean (*ask)(PcTape *self, const char *request, gsize length);
    gboolean (*answer)(PcTape *self, gboolean ok, GString *value, GError **fault);
    void (*begin)(PcTape *self, const char *line, GCancellable *cancellable);
    void (*end)(PcTape *self);
    void (*state)(PcTape *self, PcMark mark, const char *text);
    gint64 (*now_us)(PcTape *self, gint64 true_us);
    void (*watch)(PcTape *self); /* NULL in a replay, whose clock never waits */
    void (*clear)(PcTape *self);
} PcTapeKind;

struct PcTape {
    const PcTapeKind *kind;
    char *path;
    PcClock *clock;
    gint64 origin_us;   /* the clock's reading at the file's time 0 */
    gint64 time_us;     /* of the last event: what the clock is taken to read */
    guint readings;     /* of the clock, since that event */
    GCancellable *stop; /* during a piece of work */
    GError *fault;
};

/* A zeroed struct of @size bytes, which taps @clock. */
gpointer pc_tape_alloc(const PcTapeKind *kind, gsize size, const char *path, PcClock *clock);
