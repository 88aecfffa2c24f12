/* The faults that the demo and the window can put into a virtual panel. Its verdict is then measured like
 * any other. */
#pragma once

#include "catalog.h"
#include "sim-panel.h"

/* NULL-terminated. */
extern const char *const pc_panel_faults[];

/* Spoils @panel, a good one of @model. PC_ERROR_INVALID if the model sets no limit that @fault would break.
 */
gboolean pc_panel_spoil(PcSimPanel *panel, const char *fault, const PcModel *model, const PcCatalog *catalog,
                        GError **error);
