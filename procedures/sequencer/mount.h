/* The tilting mount, which the station cannot sense. A run that may leave it tilted says so in its record,
 * from which the next run learns of it. */
#pragma once

#include "run.h"

#define PC_FACT_MOUNT "mount"

void pc_mount_note(PcRecord *record, gboolean may_be_tilted);
/* Has the operator set the mount to 0 deg, if it may be tilted and the run reads light. */
gboolean pc_mount_level(PcRun *run, GError **error);
