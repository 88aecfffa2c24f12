/* A drop-down whose options come from the database. Long names end in an ellipsis. */
#pragma once

#include <gtk/gtk.h>

GtkDropDown *pc_choice_new(const char *name, const char *label);
/* Offers @first (nullable), then @options. What was chosen stays chosen, if it is still among them. */
void pc_choice_offer(GtkDropDown *self, const char *first, const char *const *options);
/* Returns (transfer none): the chosen option; NULL for the first. */
const char *pc_choice_narrowed(GtkDropDown *self);
