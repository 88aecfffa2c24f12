/* A database of the chosen runs, in one file. It is built from nothing, so no free page can hold another run.
 */
#include "export-format.h"
#include "seal.h"
#include "store-private.h"

/* A run that does not match its seal at home keeps that seal, so that copying it does not hide the edit. */
static PcHash
digest_for_copy(PcSql *copy, gint64 run, PcSql *home, gint64 home_run)
{
    sqlite3_stmt *row =
        pc_sql_query(home, "SELECT digest FROM seal WHERE run = ?", PC_SQL_VALUES(PC_SQL_INTEGER(home_run)));
    const PcHash copied = pc_seal_digest(copy, run);
    PcHash sealed = {0};

    while (pc_sql_next(home, row))
        pc_hash_from_column(row, 0, &sealed);
    if (pc_hash_equal(&copied, &sealed))
        return sealed;
    /* The run may be sound all the same: a trace that is encoded again can round another way. */
    const PcHash at_home = pc_seal_digest(home, home_run);

    return pc_hash_equal(&at_home, &sealed) ? copied : sealed;
}

gboolean
pc_store_copy_run(PcSql *copy, PcStore *home, gint64 key, GError **error)
{
    g_autoptr(GPtrArray) records = pc_store_read_keys(home, &key, 1, PC_PARTS_ALL, error);

    if (records == NULL)
        return FALSE;
    const gint64 run = pc_store_insert_unsealed(copy, records->pdata[0]);
    const PcHash digest = digest_for_copy(copy, run, home->sql, key);

    pc_seal_append(copy, run, &digest);
    return pc_sql_finish(copy, "write", error);
}

/* In the order of storing, so that the copy decides a lot as its home does. */
static gboolean
copy_runs(PcExport *self, PcSql *sql, GError **error)
{
    sqlite3_stmt *row = pc_store_select(self->store, "key", self->filter, "ORDER BY key");
    gboolean going = TRUE;

    for (; going && pc_sql_next(self->store->sql, row); self->n_runs++)
        going = pc_store_copy_run(sql, self->store, sqlite3_column_int64(row, 0), error);
    sqlite3_finalize(row);
    return going;
}

static gboolean
build(PcExport *self, const char *path, GError **error)
{
    g_autoptr(PcSql) sql = pc_sql_open(path, pc_output_name(self->output), SQLITE_OPEN_READWRITE, NULL);

    /* A draft that fails is thrown away, and one that succeeds is synced whole. */
    pc_sql_script(sql, "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
    pc_sql_script(sql, "BEGIN");
    pc_schema_apply(sql, self->store->schema, self->store->simulated);
    if (!pc_sql_finish(sql, "write", error))
        return FALSE;
    pc_store_begin_snapshot(self->store);
    const gboolean copied = copy_runs(self, sql, error);

    if (copied)
        pc_store_copy_lots(sql, self->store->sql);
    if (!pc_store_end_snapshot(self->store, copied ? error : NULL) || !copied)
        return FALSE;
    pc_sql_script(sql, "COMMIT");
    return pc_sql_finish(sql, "write", error);
}

gboolean
pc_export_sqlite(PcExport *self, GError **error)
{
    return pc_export_by_path(self, "a database", build, error);
}
