/* The computer as instruments see it: a clock, and the one gate through which a stream is opened. */
#pragma once

#include "stream.h"
#include "tape.h"

typedef enum {
    PC_PARITY_NONE,
    PC_PARITY_EVEN,
    PC_PARITY_ODD,
} PcParity;

typedef struct {
    int baud;
    int data_bits;
    PcParity parity;
    int stop_bits;
    gboolean rts_cts;
} PcLineSettings;

typedef struct {
    PcClock *clock;
    /* Opens "sim://NAME". NULL where there is no embedded bench. */
    PcStream *(*open_simulated)(gpointer data, const char *name, GError **error);
    gpointer simulated_data;
    PcTape *tape; /* nullable; whatever opens or uses a device goes through it, or a replay would too */
} PcHost;

/* Whether @address is "tcp://..." or "sim://...", not a path. */
gboolean pc_address_is_remote(const char *address);

/* NULL if @address is an absolute path, "tcp://HOST:PORT" or "sim://NAME"; else what is wrong with it. */
const char *pc_address_fault(const char *address);

/* Opens a serial device, "tcp://HOST:PORT" or "sim://NAME". @line matters to a serial device only.
 * Fails with PC_ERROR_NOT_FOUND, _PERMISSION or _BUSY where that is the cause, and says the cure. */
PcStream *pc_host_open_stream(PcHost *self, const char *address, const PcLineSettings *line,
                              GCancellable *cancellable, GError **error);
