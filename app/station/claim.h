/* Keeps a second panelcheck on this computer off a bench. A network instrument takes commands from anybody,
 * and merely greeting a stage resets it. The kernel drops a claim however its holder ends. */
#pragma once

#include "bench.h"

typedef struct PcClaim PcClaim;

/* Claims each instrument's port and the power lines that @ini gives the fixture, and opens none. Waits for a
 * guard that is still switching off. PC_ERROR_BUSY if a living program has the claim. With @evict, that
 * program is asked to stop, and is killed if it does not. */
PcClaim *pc_claim_new(const PcBench *bench, PcIni *ini, gboolean evict, GError **error);
void pc_claim_free(PcClaim *self);

/* Returns (transfer none): descriptors, as ints. The bench stays claimed while any process has them. */
const GArray *pc_claim_fds(const PcClaim *self);
