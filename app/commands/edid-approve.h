/* `edid approve`. */
#pragma once

#include "command.h"

PcExit pc_edid_approve(const PcArgs *args, GError **error);
