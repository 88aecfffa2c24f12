/* The sine waves in evenly spaced samples. Times are in samples. */
#pragma once

#include <glib.h>

typedef struct {
    double cycles_per_sample;
    double amplitude; /* the peak */
    double phase_rad; /* of a cosine, at sample 0 */
} PcTone;

/* Finds at most @most tones, roughly the strongest first, and returns how many. Each stands clear of the
 * noise, reaches @least_amplitude and has about three cycles or more in the samples. */
guint pc_tones_find(const float *values, gsize count, double least_amplitude, PcTone *tones, guint most);

/* Adds @gain times @tone to @values, of which the first is sample @first. That may be negative. */
void pc_tone_add(const PcTone *tone, double gain, double first, double *values, gsize count);

/* Returns (transfer full): the mean of each @width samples; there are @count / @width of them. */
float *pc_tones_bin(const float *values, gsize count, gsize width);
