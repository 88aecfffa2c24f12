/* Turns the signals that would end or suspend the program into a cancellation, so that a run always
 * reaches its power-off and is stored. */
#pragma once

#include <gio/gio.h>

typedef struct PcSignals PcSignals;

/* Call it before any other thread starts. The signals stay blocked for the rest of the process, so a
 * second one cuts nothing short. */
PcSignals *pc_signals_new(void);
/* From now on, an output pipe whose reader has gone counts as such a signal. Call it once. */
void pc_signals_watch_output(PcSignals *self);
void pc_signals_free(PcSignals *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSignals, pc_signals_free)

/* Returns (transfer none). */
GCancellable *pc_signals_cancellable(const PcSignals *self);
