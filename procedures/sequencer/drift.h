/* What follows from a warm-up that ended early: wider guard bands, and the full time for a panel in doubt. */
#pragma once

#include "run.h"

/* For a warm-up mode, in place of waiting until @drift.full_us. Notes the bound and the deviation. */
void pc_drift_expect(PcRun *run, PcDrift drift);

/* The rest is the sequencer's, for after the plan. */

/* Adds the drift to the guard band of each warm measurement. Returns whether any of them failed, or lies
 * within its band of a limit. */
gboolean pc_drift_raises_doubt(PcRun *run);
/* Keeps the warm steps' results as earlier attempts, and marks them not run. With @only_failed, only those
 * that a limit failed: a run that ends early must not blame a panel that was never warm. */
void pc_drift_retract(PcRun *run, gboolean only_failed);
/* The same with @only_failed, for a run that was cut off, if its warm-up had ended early. */
void pc_drift_withdraw_failures(PcRecord *record);
/* Waits out the full time, after which neither the bound nor the deviation holds. */
gboolean pc_drift_wait_out(PcRun *run, GError **error);
