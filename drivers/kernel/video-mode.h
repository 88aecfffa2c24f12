#pragma once

#include <glib.h>

typedef struct {
    int active;
    int front_porch;
    int sync_width;
    int total;
    gboolean positive_sync;
} PcVideoAxis;

/* With a clock of 0, only the active sizes count, and the output chooses its own timing for them. */
typedef struct {
    int pixel_clock_khz;
    PcVideoAxis horizontal;
    PcVideoAxis vertical;
} PcVideoMode;
