/* Scans from standard input, one a line. */
#pragma once

#include "scan.h"

typedef struct PcScanInput PcScanInput;

PcScanInput *pc_scan_input_new(void);
void pc_scan_input_free(PcScanInput *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcScanInput, pc_scan_input_free)

/* Returns (transfer full): the next scan. NULL with no error at the end of the input, or if cancelled while
 * there was nothing to read. */
GBytes *pc_scan_input_next(PcScanInput *self, GCancellable *cancellable, GError **error);

/* FALSE if @serial, from the last scan, only repeats the one before it: the trigger was pulled twice. */
gboolean pc_scan_input_accept(PcScanInput *self, const char *serial, GError **error);

/* Takes in what has come since the last scan as if it had come with it. Without this, a double scan that is
 * read only after the test would look like a request for a second one. */
void pc_scan_input_catch_up(PcScanInput *self);
