/* Which panels the Trends page speaks of. Signal "changed" comes with each choice of the user's. */
#pragma once

#include "trend-query.h"

#include <gtk/gtk.h>

#define PC_TYPE_TREND_FILTERS (pc_trend_filters_get_type())
G_DECLARE_FINAL_TYPE(PcTrendFilters, pc_trend_filters, PC, TREND_FILTERS, GtkBox)

GtkWidget *pc_trend_filters_new(void);
/* @names has a list for each PcGrouping. */
void pc_trend_filters_offer(PcTrendFilters *self, const GStrv *names);
/* @filter borrows its text from @self. FALSE if a date cannot be read, and its field is then marked. */
gboolean pc_trend_filters_read(PcTrendFilters *self, PcTrendFilter *filter);
