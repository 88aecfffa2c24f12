/* The warm-up curves that the database holds. */
#pragma once

#include "envelope.h"
#include "store.h"

gboolean pc_curves_learn(PcStore *store, const PcModel *model, PcEnvelope *envelope, GError **error);
