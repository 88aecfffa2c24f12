/* A virtual panel that meets its model's limits. */
#pragma once

#include "model.h"
#include "sim-panel.h"

/* Fills @panel, on a sound bench. The spread is scaled by @noise and seeded by @serial. */
void pc_good_panel_fill(PcSimPanel *panel, const PcModel *model, const char *serial, double noise);
