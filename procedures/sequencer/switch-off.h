/* Takes a panel's power away in order. Nothing here can be cancelled, and no failure ends it early. */
#pragma once

#include "run.h"

/* The least wait for @gap, with the rails' own edges allowed for. A NULL @model stands for any panel. */
gint64 pc_gap_us(const PcModel *model, PcGapId gap);

/* Opens the fixture's switches and ends the video, from level @from down to @to. Gives the first fault. */
gboolean pc_switch_down(PcBench *bench, const PcModel *model, PcLevel from, PcLevel to, GError **error);

/* Down to nothing, the supply's outputs included. FALSE with PC_ERROR_STILL_POWERED unless every switch
 * and output has confirmed. */
gboolean pc_switch_off(PcBench *bench, const PcModel *model, PcLevel from, GError **error);
