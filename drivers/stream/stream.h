/* A two-way byte stream to one instrument, with a deadline on every call. */
#pragma once

#include "clock.h"

typedef struct PcStream PcStream;

typedef struct {
    gboolean (*write)(PcStream *self, const guint8 *data, gsize length, gint64 deadline_us,
                      GCancellable *cancellable, GError **error);
    /* Returns the count of bytes, at least one, or -1. What has already arrived is returned even after
     * the deadline. */
    gssize (*read)(PcStream *self, guint8 *data, gsize capacity, gint64 deadline_us,
                   GCancellable *cancellable, GError **error);
    /* Releases what the kind holds, but not @self. */
    void (*close)(PcStream *self);
} PcStreamKind;

/* A kind's own struct begins with this. */
struct PcStream {
    const PcStreamKind *kind;
    PcClock *clock;
    gboolean is_serial; /* opening it again does not shed a late reply */
    GByteArray *unread;
};

/* For kinds: a zeroed struct of @size bytes with its PcStream filled in. */
gpointer pc_stream_alloc(const PcStreamKind *kind, gsize size, PcClock *clock);
void pc_stream_free(PcStream *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcStream, pc_stream_free)

gint64 pc_stream_deadline(const PcStream *self, guint timeout_ms);

gboolean pc_stream_write(PcStream *self, const void *data, gsize length, GCancellable *cancellable,
                         GError **error);
/* Writes @text and @ending in one piece. */
gboolean pc_stream_write_line(PcStream *self, const char *text, const char *ending, GCancellable *cancellable,
                              GError **error);

gboolean pc_stream_read_exactly(PcStream *self, void *data, gsize length, gint64 deadline_us,
                                GCancellable *cancellable, GError **error);
/* Returns (transfer full): the text up to @terminator, less any CR and LF at its ends. A line with other
 * bytes than printable ASCII, or of more than 4096 bytes, is PC_ERROR_GARBLED. */
char *pc_stream_read_line(PcStream *self, char terminator, gint64 deadline_us, GCancellable *cancellable,
                          GError **error);

/* Throws input away until none has come for @quiet_ms; 0 takes only what is already there. An instrument
 * that never stops is PC_ERROR_GARBLED. */
gboolean pc_stream_drain(PcStream *self, guint quiet_ms, GCancellable *cancellable, GError **error);
