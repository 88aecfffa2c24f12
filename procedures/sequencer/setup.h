/* The first step of every run: all that can be done with the panel unpowered. */
#pragma once

#include "run.h"

/* Sets @refused if the fault is one that a person must mend first, and is worth no record. */
gboolean pc_setup(PcRun *run, gboolean *refused, GError **error);
