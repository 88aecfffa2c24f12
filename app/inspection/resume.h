/* Finding where the batch of a list stopped. Its runs share the fact "batch". */
#pragma once

#include "inspection.h"

#define PC_FACT_BATCH "batch"

/* Returns (transfer full): that fact for a batch that begins now: the list's file name and the time. */
char *pc_batch_name_new(const char *list_path);

/* Finds the latest batch of a list of that name that has a run of any of @specimens, and sets @name (transfer
 * full) to it, or to NULL. Returns (transfer full) a PcOutcome for each specimen: PASS or FAIL if that batch
 * judged it as the same model and lot by the same plan, else NOT_RUN. */
GArray *pc_batch_find_progress(PcInspection *inspection, const char *list_path, const GPtrArray *specimens,
                               char **name, GError **error);
