/* A plot drawn into memory, and what can be seen in it. */
#pragma once

#include "plots.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)

typedef struct {
    int red;
    int green;
    int blue;
    int alpha;
} PcPixel;

/* Where the pixels of one kind lie. */
typedef struct {
    int count;
    int left;
    int right;
    int top;
    int bottom;
} PcPatch;

/* On nothing. It checks that the plot stays in its box, and leaves Cairo sound and as it was. */
cairo_surface_t *pc_picture_draw(const PcPlot *plot, int width, int height, const PcPlotInput *input);
PcPixel pc_picture_pixel(cairo_surface_t *picture, int x, int y);
PcPatch pc_picture_find(cairo_surface_t *picture, gboolean (*is_wanted)(PcPixel pixel));
/* The middles of squares at least @across pixels wide that have a cross cut into them: shape alone, for any
 * ink. */
PcPatch pc_picture_find_crosses(cairo_surface_t *picture, int across);
