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

/* Refuses a panel of another @model than that of the lot @id (nullable), if that lot was opened. */
gboolean pc_store_check_lot_model(PcStore *self, const char *id, const char *model, GError **error);
/* Sets @other (transfer full) to a lot other than @id that has a run of @serial or lists it; else to NULL. */
gboolean pc_store_other_lot(PcStore *self, const char *id, const char *serial, char **other, GError **error);

/* Follows one lot through a series of runs: each look reads only the runs that were stored since the last. */
typedef struct PcLotWatch PcLotWatch;

/* @store is borrowed. */
PcLotWatch *pc_lot_watch_new(PcStore *store, const char *id);
void pc_lot_watch_free(PcLotWatch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcLotWatch, pc_lot_watch_free)
/* Returns (transfer none): as pc_store_lot_status(), but with no other_lot. */
const PcLotStatus *pc_lot_watch_look(PcLotWatch *self, GError **error);
/* Returns (transfer none): the panel as of the last look, or NULL. */
const PcLotPanel *pc_lot_watch_panel(const PcLotWatch *self, const char *serial);
