/* The makes of colorimeter. Each is defined in its own file, and listed in colorimeter.c. */
#pragma once

#include "colorimeter.h"

extern const PcDriver pc_ca410_driver;
