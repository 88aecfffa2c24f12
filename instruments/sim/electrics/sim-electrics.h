/* The simulated supply and oscilloscope. */
#pragma once

#include "sim-device.h"

/* CH3 feeds VDD and CH1 the LED rail; nothing is wired to CH2. */
extern const PcSimMake pc_sim_dp832;
/* CH1 feeds VDD and CH2 the LED rail. */
extern const PcSimMake pc_sim_spd3303x;
extern const PcSimMake pc_sim_e36312a;
extern const PcSimMake pc_sim_hmp4040;
extern const PcSimMake pc_sim_nge103b;
/* One unit a rail. */
extern const PcSimMake pc_sim_ka3005p_vdd;
extern const PcSimMake pc_sim_ka3005p_vled;
/* CH1 to CH4 carry the signals in the order of PcSignal. */
extern const PcSimMake pc_sim_ds1000z;
extern const PcSimMake pc_sim_dho800;
extern const PcSimMake pc_sim_sds1000xe;
