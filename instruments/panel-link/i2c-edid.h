/* The EDID over I2C. `device` is a /dev/i2c-N device, or a connector's folder under /sys/class/drm.
 * `aux`, if given, names the AUX channel of the same connector. */
#pragma once

#include "edid-source.h"

extern const PcDriver pc_i2c_edid_driver;
