/* A limit as a model file writes it: "min 187; typ 220 cd/m2". */
#pragma once

#include "ini.h"
#include "limit.h"

/* Reads @key's items after the first @skip. Each figure lies from 0 to @most, and may be followed by @unit.
 * PC_LIMIT_NONE if the key is absent or faulty. */
PcLimit pc_bounds_read(PcIni *ini, const char *group, const char *key, guint skip, const char *unit,
                       double most);
