/* `lot take`: a lot that another station opened. */
#pragma once

#include "args.h"
#include "store.h"

/* Returns (transfer full): this station's database, which now has the lot @id. */
PcStore *pc_lot_take(const PcArgs *args, const char *id, GError **error);
