/* The far end of sensor.h: a climate sensor, and two INA226 on fixed supplies, as hwmon shows them. */
#pragma once

#include "sim-device.h"

extern const PcSimMake pc_sim_climate;
extern const PcSimMake pc_sim_ina226;
