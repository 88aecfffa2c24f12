/* Rigol DS1000Z and MSO1000Z oscilloscopes with four channels. */
#pragma once

#include "scope.h"

extern const PcDriver pc_rigol_ds1000z_driver;
