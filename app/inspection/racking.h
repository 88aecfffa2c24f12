/* What a run takes from the warm-up rack, and how that crosses a trace. */
#pragma once

#include "sequencer.h"
#include "store.h"

/* The scan that leads to a run: from now on the panel counts as off the rack. */
gboolean pc_racking_leave(PcStore *store, const char *serial, GError **error);

/* Sets @job's stay. Whatever its warm-up and its end, the run uses the panel's time up. */
gboolean pc_racking_claim(PcStore *store, PcJob *job, GError **error);

void pc_racking_put(PcTape *tape, PcRackStay stay);
/* @text is what was put, or NULL. */
gboolean pc_racking_parse(const char *text, PcRackStay *stay, GError **error);
