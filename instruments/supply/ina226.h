/* Fixed supplies, each read by an INA226 ahead of the fixture's switch. Nothing can be set or switched here.
 */
#pragma once

#include "instrument.h"

extern const PcDriver pc_ina226_driver;
