/* The far end of remote.h: the simulated fixture, EDID bus and screen. Each answers every request. */
#pragma once

#include "sim-device.h"

extern const PcSimMake pc_sim_gpio;
extern const PcSimMake pc_sim_i2c;
extern const PcSimMake pc_sim_kms;
