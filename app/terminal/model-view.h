/* Models and plans, on standard output. */
#pragma once

#include "catalog.h"

/* As JSON, the models alone, one a line. */
void pc_catalog_view_print(const PcCatalog *catalog, gboolean json);
void pc_model_view_print(const PcModel *model, gboolean json);
