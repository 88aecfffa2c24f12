/* A second process, which switches the bench off if this one dies during a run. It is this same program,
 * started again, so only one whose main() begins with pc_guard_is_called() may have a guard. */
#pragma once

#include "station.h"

typedef struct PcGuard PcGuard;

/* Returns once the guard stands by. It has a share in the claim, which @station must hold, and opens no
 * device until it is left on its own while armed. */
PcGuard *pc_guard_new(PcStation *station, GError **error);
/* Close the station's devices first: an armed guard takes them over. */
void pc_guard_free(PcGuard *self);

/* Says whether the panel may be powered from now on. FALSE if the guard is gone. */
gboolean pc_guard_arm(PcGuard *self, gboolean armed);

/* If this holds, main() returns pc_guard_main(). */
gboolean pc_guard_is_called(int argc, char **argv);
int pc_guard_main(void);
