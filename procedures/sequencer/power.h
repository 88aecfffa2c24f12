/* Moves the panel between power levels, in its model's order. With no fixture, a person does the switching.
 */
#pragma once

#include "run.h"

/* Goes up or down to exactly @level. */
gboolean pc_power_go(PcRun *run, PcLevel level, GError **error);
/* Never goes down. */
gboolean pc_power_raise(PcRun *run, PcLevel level, GError **error);

/* Goes down to off, and does everything for the next switch-on but close the switch, so that a scope can be
 * armed just before it. */
gboolean pc_power_get_ready(PcRun *run, GError **error);

/* The same, but leaves the wait for the supply to the switch-on, so that a scope is armed meanwhile. */
gboolean pc_power_start_getting_ready(PcRun *run, GError **error);

/* The end of every run. It cannot be cancelled. */
gboolean pc_power_finish(PcRun *run, GError **error);
