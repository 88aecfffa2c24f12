/* Colorimetry. A result that does not exist is NAN. */
#pragma once

#include <glib.h>

/* CIE 1931 */
typedef struct {
    double x;
    double y;
} PcChroma;

typedef struct {
    PcChroma red;
    PcChroma green;
    PcChroma blue;
} PcGamut;

extern const PcGamut pc_gamut_ntsc;
extern const PcGamut pc_gamut_srgb;

/* CIE 1976 */
void pc_chroma_to_uv(PcChroma chroma, double *u_prime, double *v_prime);
double pc_chroma_delta_uv(PcChroma a, PcChroma b);
/* The largest distance in u'v' between any two. */
double pc_chroma_spread_uv(const PcChroma *chromas, gsize count);
/* Correlated colour temperature; NAN far from the Planckian locus. */
double pc_chroma_temperature_k(PcChroma chroma);

/* The ratio of the triangles' areas in x, y: not their overlap. */
double pc_gamut_area_percent(const PcGamut *gamut, const PcGamut *reference);
/* The share of @reference's triangle that @gamut's overlaps, in x, y. */
double pc_gamut_coverage_percent(const PcGamut *gamut, const PcGamut *reference);
