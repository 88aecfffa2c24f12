/* Bench supplies that speak SCPI. */
#pragma once

#include "supply.h"

extern const PcDriver pc_rigol_dp800_driver;
