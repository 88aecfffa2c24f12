/* Flicker by the contrast method and by JEITA's. */
#pragma once

#include <glib.h>

/* What steady light is given, in place of minus infinity. */
#define PC_FLICKER_FLOOR_DB (-90.0)

typedef struct {
    double contrast_percent; /* (max - min) / ((max + min) / 2), of the light below about 80 Hz */
    double jeita_db;         /* 20 log10(weight * rms / mean), of the component for which that is highest */
} PcFlicker;

/* The eye's sensitivity as a factor: straight lines between JEITA's points, and 0 from 62 Hz. */
double pc_flicker_weight(double frequency_hz);

/* @dark is the value for no light, and @resolution one code of the converter. Light that stays within a code
 * or two gets the figures of a sine one code high, since as much could hide there. FALSE if the samples last
 * under half a second, are over 2 ms apart, or show too little light. */
gboolean pc_flicker_measure(const float *values, gsize count, double interval_s, double dark,
                            double resolution, PcFlicker *flicker);
