/* The window's pages. All but Inspect are built when they are first shown. */
#pragma once

#include "flow.h"

#include <adwaita.h>

#define PC_TYPE_PAGES (pc_pages_get_type())
G_DECLARE_FINAL_TYPE(PcPages, pc_pages, PC, PAGES, AdwBin)

/* @flow must outlive them. */
GtkWidget *pc_pages_new(PcFlow *flow);
GtkWidget *pc_pages_new_switcher(PcPages *self);

/* A scan is a search on the Look up page, a panel to warm on the Rack page, a carton on the Lots page, and
 * one to test elsewhere. */
void pc_pages_take_scan(PcPages *self, GBytes *scan);
void pc_pages_take_typing(PcPages *self);
/* @run_id is nullable. */
void pc_pages_look_up(PcPages *self, const char *serial, const char *run_id);
