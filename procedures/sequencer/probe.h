/* Readings of light: a picture on the panel, the probe at a point, the lid shut. */
#pragma once

#include "run.h"

typedef enum {
    PC_COLOUR_BLACK,
    PC_COLOUR_WHITE,
    PC_COLOUR_RED,
    PC_COLOUR_GREEN,
    PC_COLOUR_BLUE,
} PcColour;

const char *pc_colour_name(PcColour colour);
PcPicture pc_colour_picture(PcColour colour);
PcPicture pc_load_picture(PcLoad load);

typedef struct {
    PcPoint point;
    guint number; /* for the operator: the how-manyth of count; both 0 for a lone point */
    guint count;
} PcSpot;

PcSpot pc_probe_centre(const PcRun *run);

/* Neither waits, so that the picture settles while the stage travels. */
gboolean pc_probe_show(PcRun *run, PcPicture picture, GError **error);
gboolean pc_probe_send_ahead(PcRun *run, PcPoint point, GError **error);

gboolean pc_probe_read(PcRun *run, PcPicture picture, PcSpot spot, PcReading *reading, GError **error);

/* Roughly how long @readings take, of which @moves are at a new point. */
double pc_probe_estimate_s(const PcRun *run, guint readings, guint moves);
