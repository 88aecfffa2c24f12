/* The pictures of a run, drawn with Cairo and Pango for the window and for reports alike. */
#pragma once

#include "model.h"
#include "record.h"

#include <cairo.h>

typedef struct {
    const PcRecord *record; /* finished or not; nullable */
    const PcModel *model;   /* the one that the record was judged by; nullable */
    gboolean dark;          /* for a dark background; the plot paints none of its own */
    double text_px;
} PcPlotInput;

typedef struct {
    const char *id;
    const char *title; /* a message id: pass it through gettext */
    const char *step;  /* that gives its data; NULL if every usual plan has it */
    gboolean (*has_data)(const PcPlotInput *input);
    /* With no data, it draws what the model alone gives, such as the points or the limits. */
    void (*draw)(cairo_t *cr, double width, double height, const PcPlotInput *input);
} PcPlot;

/* NULL-terminated, in the order to show them. */
const PcPlot *const *pc_plots(void);

/* Returns (transfer full): the model as the record stored it; NULL if it cannot be read. */
PcModel *pc_plot_model_of(const PcRecord *record);

/* Each paints inside its width and height only, leaves @cr's state as it was, and writes no title. */
extern const PcPlot pc_plot_luminance;
extern const PcPlot pc_plot_chromaticity;
extern const PcPlot pc_plot_viewing;
extern const PcPlot pc_plot_dimming;
extern const PcPlot pc_plot_grey_scale;
extern const PcPlot pc_plot_warmup;
extern const PcPlot pc_plot_inrush;
extern const PcPlot pc_plot_link;
extern const PcPlot pc_plot_response;
extern const PcPlot pc_plot_edid;
extern const PcPlot pc_plot_defects;
