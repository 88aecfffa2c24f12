/* Makes one store of the server's answer and the station's own file. Runs go straight in. Other rows wait in
 * tables of their own, which drop what comes twice, until their order is known. */
#pragma once

#include "central-wire.h"
#include "store-private.h"

/* Returns (transfer full): an empty store. SQLite removes its file's name before writing to it, so nobody
 * else can read it, and nothing is left however the program ends. */
PcStore *pc_merge_begin(const char *name, gboolean simulated);
/* @texts are the row of a frame of that @kind. */
void pc_merge_add_row(PcStore *copy, PcFrameKind kind, const GPtrArray *texts);
/* After the server's rows: adds what @local has for @query, and the server lacks. */
gboolean pc_merge_add_local(PcStore *copy, PcStore *local, const PcCentralQuery *query, GError **error);
/* Leaves @copy open to read. */
gboolean pc_merge_finish(PcStore *copy, GError **error);

/* Adds to the two sets what the server must be told of @local: see PcCentralRequest. */
gboolean pc_merge_hints(PcStore *local, const PcCentralQuery *query, GHashTable *serials, GHashTable *lots,
                        GError **error);
