/* A control chart as text or JSON. */
#pragma once

#include "number.h"
#include "spc.h"
#include "store-trends.h"

typedef struct {
    const char *title;
    const char *grouping;    /* with --by: "lot" and so on */
    const PcSeries *series;  /* NULL for a file */
    const GArray *values;    /* double */
    const GPtrArray *labels; /* char, for each point; nullable */
    gboolean by_deviation;
    const PcChart *chart; /* NULL if there is too little data */
    const char *problem;  /* which then says so */
} PcChartView;

void pc_chart_view_write_text(const PcChartView *view, GString *out);
void pc_chart_view_write_json(const PcChartView *view, GString *out);

/* With the digits that a spread of @sigma makes worth reading; "-" for NAN. */
PcNumberText pc_figure_text(double value, double sigma);
