/* What control charts, gauge studies and drift notices share. */
#pragma once

#include <glib.h>

/* The largest sample whose range has constants here. */
#define PC_RANGE_MAX_SIZE 25

/* Equal values give exactly that value, and a deviation of exactly 0. */
double pc_sample_mean(const double *values, gsize count);
/* With count - 1 degrees of freedom. */
double pc_sample_deviation(const double *values, gsize count);
double pc_sample_range(const double *values, gsize count);

/* Of @size (2 or more) standard normal values: the mean and the standard deviation of their range, and the
 * mean of their standard deviation. */
double pc_constant_d2(guint size);
double pc_constant_d3(guint size);
double pc_constant_c4(guint size);

/* The chance that a variance ratio exceeds @f. The square of Student's t is one with @df_above 1. */
double pc_f_tail(double f, double df_above, double df_below);
