/* Finds out on VDD alone whether the panel is there, and is the model that it should be. */
#pragma once

#include "run.h"

/* Reads the EDID while the supply's readback of VDD settles, if there is time for that. Its bytes, or the
 * source's fault, are kept for the step that asks for the EDID. Only for a panel that is known not to be
 * shorted: a dead bus can hold a read for seconds, and with it the check of the current. */
void pc_identify_read_ahead(PcRun *run);
void pc_identify_forget_ahead(PcRun *run);

/* Reads and judges the EDID. The findings go into the record if @on_record, or if they end the run, which
 * is PC_ERROR_BAD_PANEL. */
gboolean pc_identify_by_edid(PcRun *run, gboolean on_record, GError **error);

/* Does as much of that as the station can, once, before the panel gets video or 12 V. */
gboolean pc_identify(PcRun *run, GError **error);

/* Switches the panel off, and asks whether its cable is seated. With nobody there, the answer is no. */
gboolean pc_identify_ask_seated(PcRun *run, PcPromptKind question, gboolean *seated, GError **error);
