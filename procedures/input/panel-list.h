/* The list of panels for a batch. */
#pragma once

#include "table.h"

typedef enum {
    PC_LIST_SERIAL,
    PC_LIST_MODEL,
    PC_LIST_LOT,
} PcListColumn;

/* Refuses a list with no panel, a row with no serial, and a serial or lot that a spreadsheet has turned into
 * a number. The caller still parses each serial as a scan, against its model. */
PcTable *pc_panel_list_load(const char *path, const char *encoding, GError **error);
/* The same, with @more columns after PC_LIST_LOT. */
PcTable *pc_panel_list_load_with(const char *path, const char *encoding, const PcColumn *more, guint n_more,
                                 GError **error);

/* TRUE if @scan is a heading of such a list, as when one is piped in as scans. */
gboolean pc_panel_list_is_heading(GBytes *scan);
