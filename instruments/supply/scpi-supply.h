/* Bench supplies that speak SCPI. */
#pragma once

#include "supply.h"

extern const PcDriver pc_rigol_dp800_driver;
extern const PcDriver pc_siglent_spd3303x_driver;
extern const PcDriver pc_keysight_e36300_driver;
extern const PcDriver pc_rs_hmp_driver;
extern const PcDriver pc_rs_nge_driver;
