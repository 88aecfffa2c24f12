/* Pictures of many panels. As a PcPlot does, each paints inside its width and height only, leaves @cr's state
 * as it was, and writes no title. Of @look, only dark and text_px are read. */
#pragma once

#include "plots.h"
#include "spc.h"

/* Values outside @limit have bars of their own, marked with a cross. Those not finite are left out. @unit is
 * as a record holds it, and nullable. */
void pc_chart_draw_histogram(cairo_t *cr, double width, double height, const PcPlotInput *look,
                             const double *values, gsize count, PcLimit limit, const char *unit);

/* The newest points of @chart, as many as can be told apart. A point that breaks a run rule has its shape. */
void pc_chart_draw_control(cairo_t *cr, double width, double height, const PcPlotInput *look,
                           const PcChart *chart, const char *unit);

typedef struct {
    const char *name; /* as it is to be shown */
    guint count;
} PcParetoBar;

/* @bars come largest first. Those that find no room are summed in a last bar. */
void pc_chart_draw_pareto(cairo_t *cr, double width, double height, const PcPlotInput *look,
                          const PcParetoBar *bars, gsize count);
