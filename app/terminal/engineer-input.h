/* How a command learns who the engineer is. A PIN is never an argument: others can read those. */
#pragma once

#include "args.h"
#include "inspection.h"
#include "store-access.h"

/* --engineer and --pin-file. */
extern const PcOption pc_options_engineer[];

/* Opens the database that --db and --sim name, to write. */
PcStore *pc_engineer_open_store(const PcArgs *args, GError **error);

/* Sets @engineer (transfer full) to the name of the one who allows @act, such as "approving an EDID". If
 * nobody is enrolled it asks nothing, and gives NULL. */
gboolean pc_engineer_ask(const PcArgs *args, PcStore *store, const char *act, char **engineer,
                         GError **error);

/* Asks once for all the runs of @inspection, if they would skip the warm-up. @model is nullable. */
gboolean pc_engineer_ask_to_skip(const PcArgs *args, PcInspection *inspection, const PcModel *model,
                                 GError **error);

/* Returns (transfer full): a valid new PIN, from --new-pin-file or typed twice. */
PcPin *pc_engineer_new_pin(const PcArgs *args, const char *name, GError **error);
