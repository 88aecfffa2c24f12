/* The first step of every run: all that can be done with the panel unpowered. */
#pragma once

#include "run.h"

/* Sets @refused if the fault is one that a person must mend first, and is worth no record. */
gboolean pc_setup(PcRun *run, gboolean *refused, GError **error);
/* At the end of a run: keeps what the meter has warned of as a fact. */
void pc_setup_note_warnings(PcRun *run);

/* After an instrument's fault: opens its link again, and redoes what it may have forgotten. */
gboolean pc_setup_again(PcRun *run, GError **error);
