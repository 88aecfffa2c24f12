/* Supervises the bench from inside every wait: the heartbeat, the lid and the currents. */
#pragma once

#include "run.h"

void pc_watch_start(PcRun *run);
void pc_watch_stop(PcRun *run);

/* PC_ERROR_LID_OPEN if the fixture says so. */
gboolean pc_watch_check_lid(PcRun *run, GError **error);
/* Has the lid shut if it is open, and from then on guards it. */
gboolean pc_watch_shut_lid(PcRun *run, GError **error);
/* Asks for something that needs the lid open, which stays allowed until pc_watch_shut_lid(). */
gboolean pc_watch_ask_lid_open(PcRun *run, const PcPrompt *prompt, gboolean *yes, GError **error);
