/* A frame with two linear scales. */
#pragma once

#include "canvas.h"

typedef struct {
    double low;
    double high; /* above low */
} PcRange;

typedef struct {
    PcBox box;
    PcRange x;
    PcRange y;
} PcAxes;

typedef enum {
    PC_SIDE_BOTTOM,
    PC_SIDE_LEFT,
    PC_SIDE_RIGHT, /* a second scale: it has no grid */
} PcSide;

/* From values to the canvas. */
double pc_axes_x(const PcAxes *self, double value);
double pc_axes_y(const PcAxes *self, double value);

/* Draws the grid, and the numbers outside the frame, as many as can be read. */
void pc_axes_draw_scale(const PcAxes *self, PcCanvas *canvas, PcSide side, PcInk ink);
/* The bottom scale, for numbers of up to six digits. */
void pc_axes_draw_wide_scale(const PcAxes *self, PcCanvas *canvas, PcInk ink);
/* Until cairo_restore(), nothing is painted outside the frame. */
void pc_axes_clip(const PcAxes *self, PcCanvas *canvas);
void pc_axes_draw_frame(const PcAxes *self, PcCanvas *canvas);
