/* Lets a person move the probe: by keys on a terminal, else by lines on standard input. */
#pragma once

#include "stage.h"

/* @stage is prepared. TRUE with the machine position that was chosen. Leaving without one is
 * PC_ERROR_CANCELLED, and a bad line PC_ERROR_INVALID. */
gboolean pc_jog(PcStage *stage, PcStagePosition *chosen, GCancellable *cancellable, GError **error);
