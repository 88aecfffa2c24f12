/* One measurement over many panels: its histogram, control chart and capability. Signal "changed" comes when
 * the user chooses another. */
#pragma once

#include "trend-query.h"

#include <gtk/gtk.h>

#define PC_TYPE_FIGURE_CARD (pc_figure_card_get_type())
G_DECLARE_FINAL_TYPE(PcFigureCard, pc_figure_card, PC, FIGURE_CARD, GtkBox)

GtkWidget *pc_figure_card_new(void);
/* @trends has PC_TREND_FIGURE, which is stolen. */
void pc_figure_card_set(PcFigureCard *self, PcTrends *trends);
/* Returns (transfer none): the id that was last chosen; NULL before any was. */
const char *pc_figure_card_measurement(PcFigureCard *self);
