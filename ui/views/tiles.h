/* Shares its room equally among its visible children, in the rows and columns that make them largest. */
#pragma once

#include <gtk/gtk.h>

#define PC_TYPE_TILES (pc_tiles_get_type())
G_DECLARE_FINAL_TYPE(PcTiles, pc_tiles, PC, TILES, GtkWidget)

GtkWidget *pc_tiles_new(void);
void pc_tiles_append(PcTiles *self, GtkWidget *child);
