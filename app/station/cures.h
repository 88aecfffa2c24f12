/* Finds out more about an instrument that cannot be reached. Each returns (transfer full) what to do about
 * it, or NULL if it has nothing to add. */
#pragma once

#include "instrument.h"

/* From the owner and the mode of the device at @path. */
char *pc_cure_permission(const char *path);

/* The next two speak to the port of @instrument, which is disconnected, and to no other. They only ask who is
 * there, and may take a timeout for each guess. */

/* Tries its driver at other line settings. */
char *pc_cure_line_settings(PcInstrument *instrument, GCancellable *cancellable);
/* Tries the other drivers, those of its own role first. */
char *pc_cure_driver(const PcInstrument *instrument, GCancellable *cancellable);
