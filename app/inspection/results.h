/* Where runs are kept. */
#pragma once

#include "journal.h"
#include "store.h"

/* Returns (transfer full): @given (nullable), or the default database for that kind of run. */
char *pc_results_path(const char *given, gboolean simulated, GError **error);

/* Opens that database to read. PC_ERROR_NOT_FOUND if it does not exist. */
PcStore *pc_results_open(const char *given, gboolean simulated, GError **error);

/* pc_store_add(). If that fails, the run waits in its @journal, which @error names. */
gboolean pc_results_keep(PcStore *store, PcJournal *journal, const PcRecord *record, GError **error);
