/* The supply's two rails: brought up behind the fixture's open switches, read, and judged for danger. */
#pragma once

#include "run.h"

/* Below this, nothing is connected or nothing is lit. */
#define PC_RAIL_NO_CURRENT_A 0.005

const char *pc_rail_name(PcRail rail);
/* The voltages that @model works at. */
PcLimit pc_rail_limit(const PcModel *model, PcRail rail);

/* These three do nothing on a station with no supply to control. */

/* Sets the model's typical voltage and switches the output on, with no wait. */
gboolean pc_rail_start(PcRun *run, PcRail rail, GError **error);
/* Starts the rail if need be, and reads that its voltage suits the panel. Call before closing its switch. */
gboolean pc_rail_verify(PcRun *run, PcRail rail, GError **error);
/* The load has changed, so readings are stale for a while. */
void pc_rail_disturb(PcRun *run, PcRail rail);

/* Sets a rail that is on to @voltage_v at the supply's terminals, which must be within the model's limits. */
gboolean pc_rail_move(PcRun *run, PcRail rail, double voltage_v, GError **error);

/* Waits for a true reading. Dangerous current is recorded, and is PC_ERROR_BAD_PANEL. */
gboolean pc_rail_read(PcRun *run, PcRail rail, PcRailReading *reading, GError **error);
/* Reads VDD, where there is a supply. No current is PC_ERROR_NO_CURRENT. @reading is nullable. */
gboolean pc_rail_read_logic(PcRun *run, PcRailReading *reading, GError **error);
