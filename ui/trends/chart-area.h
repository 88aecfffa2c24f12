/* A widget that shows one of the charts of ui/plots. */
#pragma once

#include "charts.h"

#include <adwaita.h>

typedef void (*PcChartDraw)(cairo_t *cr, int width, int height, const PcPlotInput *look, gpointer data);

/* Appends it to @box, where it takes the room that is left. @data must outlive it. */
GtkWidget *pc_chart_area_add(GtkWidget *box, const char *name, const char *label, PcChartDraw draw,
                             gpointer data);
