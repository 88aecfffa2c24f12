/* The Korad KA3005P: one channel, so a station has two. */
#pragma once

#include "supply.h"

extern const PcDriver pc_korad_ka3005p_driver;
