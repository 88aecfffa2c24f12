/* The makes of colorimeter. Each is defined in its own file, and listed in colorimeter.c. */
#pragma once

#include "colorimeter.h"

extern const PcDriver pc_ca410_driver;
extern const PcDriver pc_ca310_driver;
extern const PcDriver pc_k10_driver;
extern const PcDriver pc_bm7a_driver;
extern const PcDriver pc_sr3_driver;
extern const PcDriver pc_pr655_driver;
extern const PcDriver pc_pr670_driver;
extern const PcDriver pc_cr100_driver;
