/* The buttons under a lot: inspect it, record a disposition, save its report.
 *
 * The first activates "page.inspect". Signal: "disposed". */
#pragma once

#include "lot-parts.h"

#define PC_TYPE_LOT_ACTIONS (pc_lot_actions_get_type())
G_DECLARE_FINAL_TYPE(PcLotActions, pc_lot_actions, PC, LOT_ACTIONS, AdwBin)

GtkWidget *pc_lot_actions_new(PcFlow *flow);
void pc_lot_actions_set(PcLotActions *self, const PcLotStatus *status);
