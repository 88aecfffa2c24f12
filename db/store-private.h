/* What the files of this folder share about a store. */
#pragma once

#include "sql.h"
#include "store.h"

#include <sys/stat.h>

struct PcStore {
    PcSql *sql;
    char *path;
    gboolean simulated;
    /* Read without locks, in a place where we may not write; @opened is the file as it was then. */
    gboolean unlocked;
    struct stat opened;
};

/* Inserts a run, inside the caller's transaction. */
void pc_store_insert(PcSql *sql, const PcRecord *record);

/* Every walk between these two sees the same runs. They nest. */
void pc_store_begin_snapshot(PcStore *self);
gboolean pc_store_end_snapshot(PcStore *self, GError **error);
