#include "sim-device.h"
