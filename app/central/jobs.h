/* What panelcheck-central can do. Each is given the arguments from its own name on, and prints no error. */
#pragma once

#include "command.h"

PcExit pc_job_fetch(char **argv, GError **error);
PcExit pc_job_sync(char **argv, GError **error);
