/* When the display goes away, as at a logout, GDK ends the process on the spot. */
#pragma once

#include "flow.h"

/* Has @flow's run powered down and stored before that. Call it once. */
void pc_display_loss_guard(PcFlow *flow);
