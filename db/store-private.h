/* What the files of this folder share about a store. */
#pragma once

#include "schema.h"
#include "store.h"

#include <sys/stat.h>

struct PcStore {
    PcSql *sql;
    const PcSchema *schema;
    char *path;
    char *local_path; /* of a copy from the central server: the file that was read with it */
    gboolean simulated;
    gboolean either_kind; /* opened by pc_store_open_either() */
    /* Read without locks, in a place where we may not write; @opened is the file as it was then. */
    gboolean unlocked;
    struct stat opened;
};

/* The public openers, for another schema than this program's: how migrations are tested. */
PcStore *pc_store_open_as(const PcSchema *schema, const char *path, gboolean simulated, GError **error);
PcStore *pc_store_open_to_read_as(const PcSchema *schema, const char *path, GError **error);

/* Leaves a verified copy beside a database of the older @version, whose write lock @self holds. */
gboolean pc_store_backup_older(const PcStore *self, gint64 version, GError **error);

/* Inserts and seals a run that is not there yet, inside the caller's transaction. */
void pc_store_insert(PcSql *sql, const PcRecord *record);
/* Its first half, which gives the run's key. */
gint64 pc_store_insert_unsealed(PcSql *sql, const PcRecord *record);

/* Audits what differs between the model file of @record, just inserted, and that of the model's run before.
 */
void pc_store_note_model(PcSql *sql, const PcRecord *record);
/* pc_store_audit(), leaving a fault for the caller's pc_sql_finish(). */
void pc_store_insert_audit(PcSql *sql, const char *who, const char *act, const char *subject,
                           const char *detail);

/* Copies the lots that the runs in @copy belong to, with their packing lists and dispositions. */
void pc_store_copy_lots(PcSql *copy, PcSql *home);

/* Runs @insert in @copy for each row that @select gives in @home. Both are string literals. */
void pc_store_copy_rows(PcSql *copy, const char *insert, PcSql *home, const char *select,
                        const PcSqlValue *values);
/* Copies the run whose key in @home is @key. One that does not match its seal there does not in @copy. */
gboolean pc_store_copy_run(PcSql *copy, PcStore *home, gint64 key, GError **error);

/* All but the key. */
#define PC_STORE_LOT_COLUMNS                                                                                 \
    "uuid, id, opened_ms, opened_by, model, supplier, purchase_order, size, scheme, level, inspection,"      \
    " aql_major, aql_minor, allowed_deviations"
#define PC_STORE_NEWEST_FIRST "ORDER BY started_ms DESC, key DESC"

/* Returns (transfer full): a statement for @columns of the runs that pass @filter (nullable), to finalize.
 * @columns and @ending are SQL. */
sqlite3_stmt *pc_store_select(PcStore *self, const char *columns, const PcFilter *filter, const char *ending);
/* An unknown one is a fault. */
PcOutcome pc_store_outcome(PcSql *sql, sqlite3_stmt *row, int column);

/* Every walk between these two sees the same runs. They nest. */
void pc_store_begin_snapshot(PcStore *self);
gboolean pc_store_end_snapshot(PcStore *self, GError **error);
