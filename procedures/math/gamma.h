/* The power law that a grey scale follows. */
#pragma once

#include <glib.h>

typedef struct {
    double gamma;
    double residual_percent; /* the root mean square by which the levels miss the law, of their own light */
} PcGammaFit;

/* @shares are the grey levels over the top level, from 0 to 1, with @luminances beside them. The fit is by
 * least squares on logarithms, through white, after black is taken off. NAN unless every level between the
 * ends is brighter than black. */
PcGammaFit pc_gamma_fit(const double *shares, const double *luminances, gsize count);
