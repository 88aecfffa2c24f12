/* Runs that were cut off, or that the database would not take. */
#pragma once

#include "store.h"

/* Stores each run that a program left behind for @store: whole if it had finished, else as aborted, or as
 * failed if a limit was already broken. Runs under way in another program are left alone. Adds a sentence
 * for each to @notes (nullable; char, freed with g_free). FALSE if one must go on waiting. */
gboolean pc_recover_runs(PcStore *store, GPtrArray *notes, GError **error);
