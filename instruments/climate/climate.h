/* The air around the panel. */
#pragma once

#include "instrument.h"

typedef struct {
    double temperature_c;
    double humidity_percent; /* NAN if the sensor has none */
} PcAir;

typedef struct PcClimate PcClimate; /* begins with a PcInstrument */

extern const PcRoleClass pc_climate_role;

gboolean pc_climate_read(PcClimate *self, PcAir *air, GCancellable *cancellable, GError **error);
