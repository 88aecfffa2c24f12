/* The lookup's filters. Signal "changed" comes with every keystroke and choice. */
#pragma once

#include "queries.h"

#include <gtk/gtk.h>

#define PC_TYPE_FILTER_BAR (pc_filter_bar_get_type())
G_DECLARE_FINAL_TYPE(PcFilterBar, pc_filter_bar, PC, FILTER_BAR, GtkBox)

GtkWidget *pc_filter_bar_new(void);

/* Offers one more model; a name that it has already, in any case, is ignored. */
void pc_filter_bar_add_model(PcFilterBar *self, const char *name);
/* Clears every filter, and enters @serial. */
void pc_filter_bar_reset(PcFilterBar *self, const char *serial);
/* Returns (transfer full); NULL if a date cannot be read, and its field is then marked. */
PcFilter *pc_filter_bar_read(PcFilterBar *self);
