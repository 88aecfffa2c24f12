/* The simulated colorimeter and stage. */
#pragma once

#include "sim-device.h"

/* Starts as a probe just plugged in: not zeroed. */
extern const PcSimMake pc_sim_ca410;
extern const PcSimMake pc_sim_ca310;
/* Starts on its factory zero. */
extern const PcSimMake pc_sim_k10;
/* Starts not zeroed. */
extern const PcSimMake pc_sim_bm7a;
/* Starts in local mode, and sends the spectrum until told not to. */
extern const PcSimMake pc_sim_sr3;
/* Both start in local mode, and in foot-lamberts. */
extern const PcSimMake pc_sim_pr655;
extern const PcSimMake pc_sim_pr670;
extern const PcSimMake pc_sim_cr100;
/* Starts as a controller just powered: locked until it is homed. Its station keys give the panel's origin. */
extern const PcSimMake pc_sim_grbl;
