/* Lists lots, opens one, and shows how one stands. */
#pragma once

#include "parts.h"

#define PC_TYPE_LOTS_PAGE (pc_lots_page_get_type())
G_DECLARE_FINAL_TYPE(PcLotsPage, pc_lots_page, PC, LOTS_PAGE, AdwBin)

GtkWidget *pc_lots_page_new(PcFlow *flow);
/* A carton's label shows its lot, or else goes into the form for a new one. */
void pc_lots_page_take_scan(PcLotsPage *self, GBytes *scan);
