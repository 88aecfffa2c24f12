#pragma once

#include "inspection.h"

/* Returns (transfer full): a PcSpecimen for each row of the CSV list at @path, or NULL if any row is faulty;
 * @error then has a line for each of the first few. @model and @lot fill empty cells. They and @encoding
 * are nullable. */
GPtrArray *pc_batch_list_load(PcInspection *inspection, const char *path, const char *encoding,
                              const char *model, const char *lot, GError **error);
