/* Pictures through DRM/KMS. `device` is a /dev/dri/card device, and `connector` is named as in
 * /sys/class/drm, less the card: "DP-1". */
#pragma once

#include "pattern-source.h"

extern const PcDriver pc_kms_pattern_driver;
