/* Figures from evenly spaced samples. Positions are in samples, with fractions. */
#pragma once

#include <glib.h>

double pc_waveform_mean(const float *values, gsize count);
double pc_waveform_max(const float *values, gsize count);
double pc_waveform_min(const float *values, gsize count);

typedef struct {
    double initial; /* the settled levels before and after */
    double final;
    double at_10_percent;
    double at_90_percent;
} PcEdge;

/* Times the one rising or falling edge, accurately in spite of quantisation and noise. FALSE if the trace
 * does not start and end on a plateau, or swings by less than @min_swing. */
gboolean pc_waveform_find_edge(const float *values, gsize count, double min_swing, PcEdge *edge);

/* Thins to at most @max_count values, keeping each stretch's lowest and highest in their order, so that
 * peaks survive. Returns (transfer full): floats, each standing for @stride samples. */
GArray *pc_waveform_thin(const float *values, gsize count, guint max_count, double *stride);
