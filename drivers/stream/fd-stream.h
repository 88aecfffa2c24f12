/* What the streams on a non-blocking descriptor share: try, wait, and try again until the deadline. */
#pragma once

#include "stream.h"

typedef struct PcFdStream PcFdStream;

typedef struct {
    /* One try each, without waiting. They return the count of bytes, or no more than 0 if none moved. */
    gssize (*put)(PcFdStream *self, const guint8 *data, gsize length);
    gssize (*get)(PcFdStream *self, guint8 *data, gsize capacity);
    /* Called straight after a try that moved nothing, with its @result. FALSE: the link is gone. */
    gboolean (*check_link)(PcFdStream *self, gssize result, GError **error);
    void (*close)(PcFdStream *self);
} PcFdCalls;

/* Such a stream's own struct begins with this. */
struct PcFdStream {
    PcStream base;
    const PcFdCalls *calls;
    int fd; /* -1 until it is open */
};

/* Returns (transfer full): a stream of @size bytes, zeroed beyond its PcFdStream. */
PcStream *pc_fd_stream_new(const PcFdCalls *calls, gsize size, PcClock *clock);
