/* Opens a lot, showing its sampling plan as the fields are filled in.
 *
 * Signal: "finished", with the id of the lot that was opened, or NULL. */
#pragma once

#include "lot-parts.h"

#define PC_TYPE_LOT_FORM (pc_lot_form_get_type())
G_DECLARE_FINAL_TYPE(PcLotForm, pc_lot_form, PC, LOT_FORM, AdwBin)

GtkWidget *pc_lot_form_new(PcFlow *flow);
/* Adds what a carton's label says to what is filled in. */
void pc_lot_form_take_scan(PcLotForm *self, GBytes *scan);
