/* Says whose runs a page shows, and lets the operator choose. Signal: "changed" (the choice; or the server is
 * back). */
#pragma once

#include "plant.h"

#include <gtk/gtk.h>

#define PC_TYPE_SCOPE_BAR (pc_scope_bar_get_type())
G_DECLARE_FINAL_TYPE(PcScopeBar, pc_scope_bar, PC, SCOPE_BAR, GtkBox)

/* Hidden until it has a plant. */
GtkWidget *pc_scope_bar_new(void);
void pc_scope_bar_set_plant(PcScopeBar *self, PcPlant *plant, gboolean all_stations);
gboolean pc_scope_bar_wants_all(const PcScopeBar *self);

/* Drops the fetch under way. If all stations are wanted, it starts another: see pc_plant_fetch(). */
void pc_scope_bar_fetch(PcScopeBar *self, const PcFilter *filter, guint newest, PcFetchedFunc done,
                        gpointer data);
void pc_scope_bar_cancel(PcScopeBar *self);
/* The page now shows the copy, which has @n_runs. */
void pc_scope_bar_show_copy(PcScopeBar *self, guint n_runs);
