/* The simulated colorimeter and stage. */
#pragma once

#include "sim-device.h"

/* Starts as a probe just plugged in: not zeroed. */
extern const PcSimMake pc_sim_ca410;
/* Starts as a controller just powered: locked until it is homed. Its station keys give the panel's origin. */
extern const PcSimMake pc_sim_grbl;
