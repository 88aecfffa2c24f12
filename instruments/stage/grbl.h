/* An XY stage with a GRBL 1.1 controller. */
#pragma once

#include "stage.h"

extern const PcDriver pc_grbl_driver;
