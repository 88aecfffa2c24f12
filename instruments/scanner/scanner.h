/* A barcode scanner on a serial port: the station file's [scanner] group. It is no part of the bench, and has
 * a clock of its own, so that another thread can listen to it during a run. */
#pragma once

#include "instrument.h"

typedef struct PcScanner PcScanner;

/* NULL if there is no such group. Opens nothing. Faults go to @ini. */
PcScanner *pc_scanner_new(PcIni *ini);
void pc_scanner_free(PcScanner *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcScanner, pc_scanner_free)

/* Opens the port if need be, and waits up to @timeout_ms. Returns (transfer full): the bytes that came, for a
 * PcScanReader; empty if the line was quiet. NULL is a fault, and the next call opens the port again. */
GBytes *pc_scanner_read(PcScanner *self, guint timeout_ms, GCancellable *cancellable, GError **error);
