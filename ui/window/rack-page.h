/* Who is on the warm-up rack, and when each is ready. It works while a panel is under test. */
#pragma once

#include "parts.h"

#define PC_TYPE_RACK_PAGE (pc_rack_page_get_type())
G_DECLARE_FINAL_TYPE(PcRackPage, pc_rack_page, PC, RACK_PAGE, AdwBin)

/* @flow must outlive it. */
GtkWidget *pc_rack_page_new(PcFlow *flow);
/* Puts that panel on the rack. A model's label chooses the model. */
void pc_rack_page_take_scan(PcRackPage *self, GBytes *scan);
void pc_rack_page_focus_serial(PcRackPage *self);
