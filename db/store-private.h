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

#define PC_STORE_NEWEST_FIRST "ORDER BY started_ms DESC, key DESC"

/* Returns (transfer full): a statement for @columns of the runs that pass @filter (nullable), to finalize.
 * @columns and @ending are SQL. */
sqlite3_stmt *pc_store_select(PcStore *self, const char *columns, const PcFilter *filter, const char *ending);
/* An unknown one is a fault. */
PcOutcome pc_store_outcome(PcSql *sql, sqlite3_stmt *row, int column);

/* Every walk between these two sees the same runs. They nest. */
void pc_store_begin_snapshot(PcStore *self);
gboolean pc_store_end_snapshot(PcStore *self, GError **error);
