/* What the simulated colorimeters share. */
#pragma once

#include "sim-device.h"

/* For a make's station_keys. */
#define PC_SIM_METER_KEYS "spot_mm=" G_STRINGIFY(PC_SIM_SPOT_MM) "\nnon_contact=true\nmax_tilt_deg=89\n"
#define PC_SIM_CD_M2_PER_FOOT_LAMBERT 3.426259

/* What enters the probe now, with a meter's noise. Never negative. */
PcSimLight pc_sim_meter_sense(PcSimWorld *world);

PcSimLight pc_sim_light_scale(PcSimLight light, double factor);
/* CIE 1931 x and y, and CIE 1976 u' and v'. Both are 0, 0 in the dark. */
PcSimPair pc_sim_light_xy(PcSimLight light);
PcSimPair pc_sim_light_uv(PcSimLight light);
