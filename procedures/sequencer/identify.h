/* Finds out on VDD alone whether the panel is there, and is the model that it should be. */
#pragma once

#include "run.h"

/* Reads and judges the EDID. The findings go into the record if @on_record, or if they end the run, which
 * is PC_ERROR_BAD_PANEL. */
gboolean pc_identify_by_edid(PcRun *run, gboolean on_record, GError **error);

/* Does as much of that as the station can, once, before the panel gets video or 12 V. */
gboolean pc_identify(PcRun *run, GError **error);
