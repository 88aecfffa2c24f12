/* The horseshoe of the CIE 1931 diagram. */
#pragma once

#include "axes.h"

/* Paints every real colour's place on @axes of x and y, in the nearest colour of sRGB, and outlines it. */
void pc_spectral_locus_draw(PcCanvas *canvas, const PcAxes *axes);
