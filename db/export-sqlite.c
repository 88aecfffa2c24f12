/* A database of the chosen runs, in one file. It is built from nothing, so no free page can hold another run.
 */
#include "export-format.h"
#include "seal.h"
#include "store-private.h"

typedef struct {
    PcExport *export;
    PcSql *sql;
} Copy;

/* A run that does not match its seal at home keeps that seal, so that exporting it does not hide the edit. */
static PcHash
digest_for_copy(const Copy *copy, const char *id, gint64 run)
{
    PcSql *home = copy->export->store->sql;
    sqlite3_stmt *row = pc_sql_query(home, "SELECT key, digest FROM run JOIN seal ON run = key WHERE id = ?",
                                     PC_SQL_VALUES(PC_SQL_TEXT(id)));
    const PcHash copied = pc_seal_digest(copy->sql, run);
    PcHash sealed = {0};
    gint64 home_run = 0;

    while (pc_sql_next(home, row)) {
        home_run = sqlite3_column_int64(row, 0);
        pc_hash_from_column(row, 1, &sealed);
    }
    if (pc_hash_equal(&copied, &sealed))
        return sealed;
    /* The run may be sound all the same: a trace that is encoded again can round another way. */
    const PcHash at_home = pc_seal_digest(home, home_run);

    return pc_hash_equal(&at_home, &sealed) ? copied : sealed;
}

static gboolean
copy_run(const PcRecord *record, gpointer data, GError **error)
{
    const Copy *copy = data;
    const gint64 run = pc_store_insert_unsealed(copy->sql, record);
    const PcHash digest = digest_for_copy(copy, record->id, run);

    pc_seal_append(copy->sql, run, &digest);
    copy->export->n_runs++;
    return pc_sql_finish(copy->sql, "write", error);
}

static gboolean
build(PcExport *self, const char *path, GError **error)
{
    g_autoptr(PcSql) sql = pc_sql_open(path, pc_output_name(self->output), SQLITE_OPEN_READWRITE, NULL);

    /* A draft that fails is thrown away, and one that succeeds is synced whole. */
    pc_sql_script(sql, "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
    pc_sql_script(sql, "BEGIN");
    pc_schema_apply(sql, self->store->schema, self->store->simulated);
    if (!pc_sql_finish(sql, "write", error) ||
        !pc_store_foreach(self->store, self->filter, copy_run, &(Copy){self, sql}, error))
        return FALSE;
    pc_store_begin_snapshot(self->store);
    pc_store_copy_lots(sql, self->store->sql);
    if (!pc_store_end_snapshot(self->store, error))
        return FALSE;
    pc_sql_script(sql, "COMMIT");
    return pc_sql_finish(sql, "write", error);
}

gboolean
pc_export_sqlite(PcExport *self, GError **error)
{
    return pc_export_by_path(self, "a database", build, error);
}
