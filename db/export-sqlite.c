/* A database of the chosen runs, in one file. It is built from nothing, so no free page can hold another run.
 */
#include "export-format.h"
#include "schema.h"
#include "store-private.h"

#include <errno.h>
#include <unistd.h>

typedef struct {
    PcExport *export;
    PcSql *sql;
} Copy;

static gboolean
copy_run(const PcRecord *record, gpointer data, GError **error)
{
    const Copy *copy = data;

    pc_store_insert(copy->sql, record);
    copy->export->n_runs++;
    return pc_sql_finish(copy->sql, "write", error);
}

static gboolean
build(PcExport *self, const char *path, GError **error)
{
    g_autoptr(PcSql) sql = pc_sql_open(path, pc_output_name(self->output), SQLITE_OPEN_READWRITE, NULL);

    /* A draft that fails is thrown away, and one that succeeds is synced whole. */
    pc_sql_script(sql, "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
    pc_schema_migrate(sql, self->store->simulated);
    pc_sql_script(sql, "BEGIN");
    if (!pc_sql_finish(sql, "write", error) ||
        !pc_store_foreach(self->store, self->filter, copy_run, &(Copy){self, sql}, error))
        return FALSE;
    pc_sql_script(sql, "COMMIT");
    return pc_sql_finish(sql, "write", error);
}

static gboolean
pour(int fd, PcOutput *output, GError **error)
{
    char block[16384];
    gssize length;

    while ((length = read(fd, block, sizeof block)) > 0) {
        g_string_append_len(pc_output_buffer(output), block, length);
        if (!pc_output_drain(output, error))
            return FALSE;
    }
    return length == 0 ||
           pc_fail(error, PC_ERROR_STORE, "cannot read a temporary file: %s", g_strerror(errno));
}

/* SQLite cannot write to a pipe. */
static gboolean
build_and_pour(PcExport *self, GError **error)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "panelcheck-XXXXXX", NULL);
    const int fd = g_mkstemp(path);

    if (fd < 0)
        return pc_fail(error, PC_ERROR_STORE, "cannot make a temporary file in %s: %s; set TMPDIR",
                       g_get_tmp_dir(), g_strerror(errno));
    gboolean done = build(self, path, error);

    unlink(path);
    done = done && pour(fd, self->output, error);
    close(fd);
    return done;
}

gboolean
pc_export_sqlite(PcExport *self, GError **error)
{
    const char *draft = pc_output_draft(self->output);

    if (pc_output_is_terminal(self->output))
        return pc_fail(error, PC_ERROR_INVALID,
                       "a database cannot be shown on a terminal; add --output FILE");
    return draft != NULL ? build(self, draft, error) : build_and_pour(self, error);
}
