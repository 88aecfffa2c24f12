/* First-pass yield by a grouping that the user chooses, and the Pareto of what failed. */
#pragma once

#include "trend-query.h"

#include <gtk/gtk.h>

#define PC_TYPE_YIELD_CARD (pc_yield_card_get_type())
G_DECLARE_FINAL_TYPE(PcYieldCard, pc_yield_card, PC, YIELD_CARD, GtkBox)

GtkWidget *pc_yield_card_new(void);
/* @trends has PC_TREND_TALLIES. */
void pc_yield_card_set(PcYieldCard *self, const PcTrends *trends);
