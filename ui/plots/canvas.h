/* What every picture draws with: a palette, text, and the marks that tell an outcome by shape. */
#pragma once

#include "plots.h"

#include <pango/pangocairo.h>

typedef struct {
    double red;
    double green;
    double blue;
    double alpha;
} PcInk;

typedef struct {
    PcInk text;
    PcInk faint; /* text that matters less, and frames */
    PcInk grid;
    PcInk paper; /* near the background, for what must stand out from a coloured ground */
    PcInk accent;
    PcInk second; /* another trace, beside the accent's */
    PcInk pass;
    PcInk fail;
} PcPalette;

typedef struct {
    double x;
    double y;
    double width;
    double height;
} PcBox;

typedef struct {
    cairo_t *cr;
    const PcPlotInput *input;
    const PcPalette *inks;
    PangoLayout *layout;
    PcBox box;   /* the whole picture, less a margin */
    double em;   /* the text's size, fitted to the picture's; every other length follows it */
    double line; /* the width of a thin line */
} PcCanvas;

/* Saves @cr's state and clips it, until pc_canvas_clear(). */
void pc_canvas_init(PcCanvas *self, cairo_t *cr, double width, double height, const PcPlotInput *input);
void pc_canvas_clear(PcCanvas *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PcCanvas, pc_canvas_clear)

/* Each cuts a strip off @self, and returns it. */
PcBox pc_box_take_top(PcBox *self, double height);
PcBox pc_box_take_bottom(PcBox *self, double height);
PcBox pc_box_take_left(PcBox *self, double width);
PcBox pc_box_take_right(PcBox *self, double width);
/* The largest box with a width of @aspect heights, in the middle of @box. */
PcBox pc_box_fit(PcBox box, double aspect);

PcInk pc_ink_faded(PcInk ink, double alpha);
void pc_canvas_ink(PcCanvas *self, PcInk ink);
/* Strokes and drops the path. @weight counts thin lines. */
void pc_canvas_stroke(PcCanvas *self, PcInk ink, double weight, gboolean dashed);
void pc_canvas_fill(PcCanvas *self, PcInk ink);
void pc_canvas_add_line(PcCanvas *self, double x0, double y0, double x1, double y1);
void pc_canvas_add_box(PcCanvas *self, PcBox box, double radius);

typedef struct {
    PcInk ink;
    double size;      /* in em; 0 is 1 */
    double align;     /* of the anchor: 0 is the text's left end, and 1 its right */
    double max_width; /* longer text ends in an ellipsis; 0 for no bound */
    gboolean bold;
} PcTextStyle;

/* One line of plain text, with @y through its middle. Both return its width. */
double pc_canvas_text(PcCanvas *self, double x, double y, const char *text, PcTextStyle style);
double pc_canvas_text_width(PcCanvas *self, const char *text, PcTextStyle style);
/* Says, in the middle of @box, why nothing is drawn there. */
void pc_canvas_note(PcCanvas *self, PcBox box, const char *text);

/* A tick for a pass, a cross on a square for a failure, and nothing for the rest. */
void pc_canvas_sign(PcCanvas *self, double x, double y, double radius, PcOutcome outcome);
/* The height of a row of text. */
double pc_canvas_row_height(const PcCanvas *self);
/* A row with the outcome's sign, the name, the value and, if there is room, the limit. */
void pc_canvas_figure(PcCanvas *self, PcBox row, const PcMeasurement *measurement);

/* NULL if there is no record, or it lacks a finite value for @id. */
const PcMeasurement *pc_plot_measurement(const PcPlotInput *input, const char *id);
/* NULL if there is no record, or it lacks a trace of @id that can be drawn against time. */
const PcTrace *pc_plot_trace(const PcPlotInput *input, const char *id);
/* The limit that @id was judged by; until it is, the model's. */
PcLimit pc_plot_limit(const PcPlotInput *input, const char *id);
