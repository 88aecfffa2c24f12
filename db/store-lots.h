/* Lots and their dispositions. Like runs, they are only ever added to. */
#pragma once

#include "lot.h"
#include "store.h"

/* Draws @lot's sample if it has serials, dates it, and stores it. PC_ERROR_INVALID if its id is taken. */
gboolean pc_store_open_lot(PcStore *self, PcLot *lot, GError **error);
/* What the switching rules say for the next lot of @supplier (nullable) and @model. */
gboolean pc_store_lot_switch(PcStore *self, const char *supplier, const char *model, PcSwitch *next,
                             GError **error);
/* PC_ERROR_NOT_FOUND for a lot that nobody opened. */
PcLotStatus *pc_store_lot_status(PcStore *self, const char *id, GError **error);
/* Returns (transfer full): a PcLotStatus for each of the newest @limit lots, newest first. */
GPtrArray *pc_store_lots(PcStore *self, guint limit, GError **error);
/* Also notes it in the audit trail. @who is nullable. */
gboolean pc_store_dispose_lot(PcStore *self, const char *id, PcDisposition disposition, const char *reason,
                              const char *who, GError **error);
