/* A device's address in the station file. */
#pragma once

#include "ini.h"

/* Returns (transfer full): the value of a required key, or "". A fault goes to @ini. */
char *pc_address_read(PcIni *ini, const char *group, const char *key);
