/* Whether a figure's newest values have moved away from those before them.
 *
 * Run rules are for a person who looks at one chart. Applied unasked to twenty figures they would speak after
 * almost every batch, so a notice rests on one much stricter test. */
#pragma once

#include <glib.h>

#define PC_MEAN_SHIFT_RECENT 10
#define PC_MEAN_SHIFT_MIN_VALUES 30
#define PC_MEAN_SHIFT_MAX_VALUES 110

typedef struct {
    double before; /* the mean of the earlier values */
    double recent; /* the mean of the newest PC_MEAN_SHIFT_RECENT */
    double sigma;  /* pooled */
    guint before_count;
} PcMeanShift;

/* @values are oldest first. FALSE also with fewer than PC_MEAN_SHIFT_MIN_VALUES. */
gboolean pc_mean_shift_find(const double *values, gsize count, PcMeanShift *shift);
