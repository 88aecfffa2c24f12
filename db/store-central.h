/* Reading from the plant's central server. What is asked for is copied into a store that has no name on disk,
 * together with this station's own runs, and is read there as any other. */
#pragma once

#include "store.h"

/* The server cannot be reached, or stopped answering. What is local can be shown in its place. */
#define PC_ERROR_SERVER_AWAY PC_ERROR_DISCONNECTED

/* Whether @db (nullable) names a server. Such a text may hold a password: never show it. */
gboolean pc_store_is_central(const char *db);

/* Returns (transfer full): a store to read, with the @newest (0 for all) runs that pass @filter (nullable),
 * and the plans of their lots. A lot counts whole only if @filter names it and nothing else. The file
 * @local_path (nullable; it need not exist) adds the runs that have not been sent. pc_store_path() is fit to
 * be shown.
 *
 * Blocks, for a few seconds if the server is away. */
PcStore *pc_store_open_central(const char *address, const char *local_path, const PcFilter *filter,
                               guint newest, GCancellable *cancellable, GError **error);
