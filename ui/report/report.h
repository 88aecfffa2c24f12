/* The PDF of a panel and of a lot, in the language of the process.
 *
 * Both block, on any thread. The file appears whole or not at all; "-" for @path is standard output. */
#pragma once

#include "store.h"

/* Of the run that @filter's run_id names, else of the newest of its serial. PC_ERROR_NOT_FOUND if none. */
gboolean pc_report_panel(PcStore *store, const PcFilter *filter, const char *path, GError **error);
/* PC_ERROR_NOT_FOUND if nobody opened the lot and it has no run. */
gboolean pc_report_lot(PcStore *store, const char *lot_id, const char *path, GError **error);
