/* The panels on the warm-up rack. Unlike runs, these rows change, and are never exported. */
#pragma once

#include "rack.h"
#include "store.h"

/* A panel that is already there starts again, since it may have been away. @again is nullable. */
gboolean pc_store_rack_add(PcStore *self, const char *serial, const char *model, const PcMoment *now,
                           gboolean *again, GError **error);

/* Notes that the panel leaves, unless it has left before. @known is nullable. */
gboolean pc_store_rack_leave(PcStore *self, const char *serial, const PcMoment *now, gboolean *known,
                             GError **error);

/* Strikes the panel off, durably, and sets @entry (transfer full) to its row or to NULL. Of two callers, one
 * gets the row. */
gboolean pc_store_rack_claim(PcStore *self, const char *serial, PcRackEntry **entry, GError **error);

/* Returns (transfer full): each PcRackEntry, in the order of adding. */
GPtrArray *pc_store_rack_list(PcStore *self, GError **error);

/* Lets @duration_s pass for every panel. A database of real runs refuses, with PC_ERROR_INVALID. */
gboolean pc_store_rack_skip(PcStore *self, double duration_s, GError **error);
