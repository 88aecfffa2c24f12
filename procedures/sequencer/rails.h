/* The supply's two rails: brought up behind the fixture's open switches, read, and judged for danger. */
#pragma once

#include "run.h"

/* Below this, nothing is connected or nothing is lit. */
#define PC_RAIL_NO_CURRENT_A 0.005

/* These three do nothing on a station with no supply to control. */

/* Sets the model's typical voltage and switches the output on, with no wait. */
gboolean pc_rail_start(PcRun *run, PcRail rail, GError **error);
/* Starts the rail if need be, and reads that its voltage suits the panel. Call before closing its switch. */
gboolean pc_rail_verify(PcRun *run, PcRail rail, GError **error);
/* The load has changed, so readings are stale for a while. */
void pc_rail_disturb(PcRun *run, PcRail rail);

/* Waits for a true reading. Dangerous current is recorded, and is PC_ERROR_BAD_PANEL. */
gboolean pc_rail_read(PcRun *run, PcRail rail, PcRailReading *reading, GError **error);
/* Reads VDD, where there is a supply. No current is PC_ERROR_NO_CURRENT. @reading is nullable. */
gboolean pc_rail_read_logic(PcRun *run, PcRailReading *reading, GError **error);
