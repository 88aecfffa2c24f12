/* A list of any length that holds only keys, and reads a run while somebody holds its item. */
#pragma once

#include "queries.h"

/* Signal "loaded": it has gained its record. */
#define PC_TYPE_RUN_ITEM (pc_run_item_get_type())
G_DECLARE_FINAL_TYPE(PcRunItem, pc_run_item, PC, RUN_ITEM, GObject)

gint64 pc_run_item_key(PcRunItem *self);
/* With PC_PARTS_NONE; NULL until it is read. */
const PcRecord *pc_run_item_record(PcRunItem *self);

/* A GListModel of PcRunItem. Signal "failed" (GError): some items could not be read. */
#define PC_TYPE_RUN_LIST (pc_run_list_get_type())
G_DECLARE_FINAL_TYPE(PcRunList, pc_run_list, PC, RUN_LIST, GObject)

PcRunList *pc_run_list_new(PcRunSource *source);
/* @keys is nullable. With @only_adds, as after a refresh, new runs at the top leave the rest in place. */
void pc_run_list_set_keys(PcRunList *self, GArray *keys, gboolean only_adds);
