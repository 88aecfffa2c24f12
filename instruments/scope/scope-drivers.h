/* The makes of oscilloscope, all with four channels. */
#pragma once

#include "scope.h"

extern const PcDriver pc_rigol_ds1000z_driver;
extern const PcDriver pc_rigol_dho800_driver;
extern const PcDriver pc_siglent_sds1000xe_driver;
