/* `panelcheck lot open`. */
#pragma once

#include "args.h"
#include "store-lots.h"

extern const PcOption pc_lot_open_options[];

gboolean pc_lot_read_size(const char *text, guint *size, GError **error);
/* Returns (transfer full): the lot that the options, the packing list and the carton label describe. */
PcLot *pc_lot_from_args(const PcArgs *args, GError **error);
/* Opens @lot under the inspection that its history or --inspection calls for, and says why. */
gboolean pc_lot_open_by_history(PcStore *store, PcLot *lot, const PcArgs *args, GError **error);
