/* Where a page reads runs: the station's file, or a copy of what the central server holds. */
#pragma once

#include "store.h"

typedef struct PcRunSource PcRunSource;

/* Of the file, which need not exist. */
PcRunSource *pc_run_source_new(const char *db_path);
/* Takes @copy. */
PcRunSource *pc_run_source_new_copy(const char *db_path, PcStore *copy);
/* Returns (transfer full): a source that stays with what @self reads now. Only such a one goes to a thread.
 */
PcRunSource *pc_run_source_freeze(const PcRunSource *self);
PcRunSource *pc_run_source_ref(PcRunSource *self);
/* @self is nullable. */
void pc_run_source_unref(PcRunSource *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcRunSource, pc_run_source_unref)

/* From now on @self reads what @other does; with NULL, its file. Keys of runs do not carry over. */
void pc_run_source_follow(PcRunSource *self, const PcRunSource *other);
gboolean pc_run_source_is_copy(const PcRunSource *self);
const char *pc_run_source_db_path(const PcRunSource *self);

/* Blocks, since threads take turns at a copy. @cancellable (nullable) interrupts the reads. */
PcStore *pc_run_source_open(PcRunSource *self, GCancellable *cancellable, GError **error);
/* @store is nullable. */
void pc_run_source_close(PcRunSource *self, PcStore *store);
