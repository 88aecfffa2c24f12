/* Copies of a whole database, page for page. */
#include "output.h"
#include "store-check.h"
#include "store-private.h"

static gboolean
copy_to_draft(PcStore *self, const PcOutput *output, GError **error)
{
    g_autoptr(PcSql) copy =
        pc_sql_open(pc_output_draft(output), pc_output_name(output), SQLITE_OPEN_READWRITE, NULL);

    /* A draft that fails is thrown away, and one that succeeds is synced whole. */
    pc_sql_script(copy, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
    pc_sql_copy(copy, self->sql);
    return pc_sql_finish(self->sql, "read", error) && pc_sql_finish(copy, "write", error);
}

/* Returns (transfer full): a connection that makes no side files. */
static PcSql *
open_draft(const PcOutput *output)
{
    return pc_sql_open(pc_output_draft(output), pc_output_name(output), SQLITE_OPEN_READONLY, "immutable=1");
}

/* Inside a snapshot. The copy of a flawed database is kept, since it may be all that there is. */
static PcCheck *
check_draft(PcStore *self, const PcOutput *output, GError **error)
{
    g_autoptr(PcSql) sql = open_draft(output);

    pc_sql_set_cancellable(sql, pc_sql_cancellable(self->sql));
    g_autoptr(PcCheck) check = pc_store_check(&(PcStore){.sql = sql, .schema = self->schema}, NULL, error);

    if (check == NULL)
        return NULL;
    if (check->flaws->len == 0 && check->n_runs == pc_sql_run(self->sql, "SELECT count(*) FROM run", NULL))
        return g_steal_pointer(&check);
    g_autoptr(PcCheck) original = pc_store_check(self, NULL, error);

    if (original == NULL)
        return NULL;
    if (original->flaws->len > 0 && check->flaws->len > 0)
        return g_steal_pointer(&check);
    pc_fail(error, PC_ERROR_STORE, "%s did not read back as it was written; check its disk",
            pc_output_name(output));
    return NULL;
}

PcCheck *
pc_store_backup(PcStore *self, const char *path, GError **error)
{
    g_autoptr(PcOutput) output = pc_output_open_new(path, self->path, error);

    if (output == NULL)
        return NULL;
    pc_store_begin_snapshot(self);
    g_autoptr(PcCheck) check = copy_to_draft(self, output, error) ? check_draft(self, output, error) : NULL;

    if (!pc_store_end_snapshot(self, check != NULL ? error : NULL) || check == NULL ||
        !pc_output_commit(output, error))
        return NULL;
    return g_steal_pointer(&check);
}

/* A migration that failed may have left an earlier one. */
static char *
free_backup_name(const char *path, gint64 version)
{
    for (guint n = 1;; n++) {
        g_autofree char *name = g_strdup_printf("%s.schema-%" G_GINT64_FORMAT ".backup-%u", path, version, n);

        if (!g_file_test(name, G_FILE_TEST_EXISTS) && !g_file_test(name, G_FILE_TEST_IS_SYMLINK))
            return g_steal_pointer(&name);
    }
}

static gboolean
check_draft_pages(const PcOutput *output, GError **error)
{
    g_autoptr(PcSql) sql = open_draft(output);

    if (pc_sql_run(sql, "SELECT integrity_check = 'ok' FROM pragma_integrity_check", NULL) == 0)
        pc_sql_refuse(sql, "it is damaged; run `panelcheck db check`");
    return pc_sql_finish(sql, "verify", error);
}

gboolean
pc_store_backup_older(const PcStore *self, gint64 version, GError **error)
{
    g_autofree char *name = free_backup_name(self->path, version);
    g_autoptr(PcOutput) output = pc_output_open_new(name, self->path, error);
    /* SQLite copies nothing from a connection that holds the write lock. */
    g_autoptr(PcSql) reader = pc_sql_open(self->path, self->path, SQLITE_OPEN_READONLY, NULL);

    if (output != NULL && copy_to_draft(&(PcStore){.sql = reader}, output, error) &&
        check_draft_pages(output, error) && pc_output_commit(output, error))
        return TRUE;
    g_prefix_error(error, "%s must be backed up before its schema is upgraded: ", self->path);
    if (error != NULL && *error != NULL)
        (*error)->code = PC_ERROR_STORE;
    return FALSE;
}
