/* Keeps a second panelcheck on this computer off a bench. A network instrument takes commands from anybody,
 * and merely greeting a stage resets it. The kernel drops a claim however its holder ends. */
#pragma once

#include "bench.h"

typedef struct PcClaim PcClaim;

/* Claims each instrument's port, and opens none. PC_ERROR_BUSY if one is claimed already. */
PcClaim *pc_claim_new(const PcBench *bench, GError **error);
void pc_claim_free(PcClaim *self);
