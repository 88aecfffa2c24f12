#include "sql.h"

#include <math.h>

#define BUSY_TIMEOUT_MS 5000
/* Of SQLite's virtual machine: well under a millisecond. */
#define STEPS_BETWEEN_LOOKS 1000
#define PAGES_BETWEEN_LOOKS 1024
#define MAX_SPARES 32

struct PcSql {
    sqlite3 *handle;
    char *name;
    GHashTable *statements; /* by the address of their text */
    GHashTable *spares;     /* statements that were given back, by their text */
    char *fault;
    gboolean damaged;
    GCancellable *cancellable;
};

static const char *
cure_for(int code)
{
    switch (code) {
    case SQLITE_BUSY:
        return "; close the program that holds it, and try again";
    case SQLITE_FULL:
        return "; free some space on its disk";
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
        return "; check the permissions of the file and its folder";
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return "; keep this file, and restore a backup";
    default:
        return "";
    }
}

static void
check(PcSql *self, int code)
{
    if (code == SQLITE_OK || self->fault != NULL)
        return;
    const int cause = code == SQLITE_IOERR ? sqlite3_system_errno(self->handle) : 0;

    self->damaged = code == SQLITE_CORRUPT || code == SQLITE_NOTADB;
    self->fault =
        g_strconcat(cause != 0 ? g_strerror(cause) : sqlite3_errmsg(self->handle), cure_for(code), NULL);
}

static void
finalize(gpointer statement)
{
    sqlite3_finalize(statement);
}

/* Always a URI of our own making, so that files called ":memory:" or "file:x" are only files. */
static char *
file_uri(const char *path, const char *query)
{
    g_autofree char *escaped = g_uri_escape_string(path, "/", FALSE);

    return g_strconcat(g_path_is_absolute(path) ? "file://" : "file:./", escaped, "?", query, NULL);
}

/* Nobody reads SQLite's count of its memory, which takes a lock at every allocation. */
static gpointer
configure_sqlite(gpointer unused)
{
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    return NULL;
}

PcSql *
pc_sql_open(const char *path, const char *name, int flags, const char *uri_query)
{
    static GOnce configured = G_ONCE_INIT;
    g_autofree char *uri = path != NULL ? file_uri(path, uri_query) : g_strdup("");
    PcSql *self = g_new0(PcSql, 1);

    g_once(&configured, configure_sqlite, NULL);
    self->name = g_strdup(name);
    self->statements = g_hash_table_new_full(NULL, NULL, NULL, finalize);
    self->spares = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, finalize);
    check(self, sqlite3_open_v2(uri, &self->handle, flags | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL));
    if (pc_sql_ok(self)) {
        sqlite3_busy_timeout(self->handle, BUSY_TIMEOUT_MS);
        sqlite3_db_config(self->handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    }
    return self;
}

void
pc_sql_free(PcSql *self)
{
    if (self == NULL)
        return;
    g_hash_table_unref(self->statements);
    g_hash_table_unref(self->spares);
    sqlite3_close(self->handle);
    g_clear_object(&self->cancellable);
    g_free(self->name);
    g_free(self->fault);
    g_free(self);
}

sqlite3 *
pc_sql_handle(const PcSql *self)
{
    return self->handle;
}

gboolean
pc_sql_ok(const PcSql *self)
{
    return self->fault == NULL;
}

static int
is_cancelled(void *cancellable)
{
    return g_cancellable_is_cancelled(cancellable);
}

void
pc_sql_set_cancellable(PcSql *self, GCancellable *cancellable)
{
    g_set_object(&self->cancellable, cancellable);
    sqlite3_progress_handler(self->handle, STEPS_BETWEEN_LOOKS, is_cancelled, cancellable);
}

GCancellable *
pc_sql_cancellable(const PcSql *self)
{
    return self->cancellable;
}

gboolean
pc_sql_is_damaged(const PcSql *self)
{
    return self->fault != NULL && self->damaged;
}

void
pc_sql_refuse(PcSql *self, const char *reason)
{
    if (self->fault == NULL)
        self->fault = g_strdup(reason);
}

gboolean
pc_sql_finish(PcSql *self, const char *verb, GError **error)
{
    g_autofree char *fault = g_steal_pointer(&self->fault);

    self->damaged = FALSE;
    if (fault == NULL)
        return TRUE;
    if (self->handle != NULL && !sqlite3_get_autocommit(self->handle))
        sqlite3_exec(self->handle, "ROLLBACK", NULL, NULL, NULL);
    return pc_check_cancelled(self->cancellable, error) &&
           pc_fail(error, PC_ERROR_STORE, "cannot %s %s: %s", verb, self->name, fault);
}

void
pc_sql_script(PcSql *self, const char *script)
{
    if (pc_sql_ok(self))
        check(self, sqlite3_exec(self->handle, script, NULL, NULL, NULL));
}

static int
bind_bytes(sqlite3_stmt *statement, int index, GBytes *bytes)
{
    gsize size = 0;

    if (bytes == NULL)
        return sqlite3_bind_null(statement, index);
    const void *data = g_bytes_get_data(bytes, &size);

    return sqlite3_bind_blob64(statement, index, size > 0 ? data : "", size, SQLITE_STATIC);
}

static int
bind_value(sqlite3_stmt *statement, int index, const PcSqlValue *value)
{
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, index, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, index, value->real);
    case SQLITE_TEXT:
        return sqlite3_bind_text(statement, index, value->text, -1, SQLITE_STATIC);
    case SQLITE_BLOB:
        return bind_bytes(statement, index, value->bytes);
    default:
        return sqlite3_bind_null(statement, index);
    }
}

static void
bind_values(PcSql *self, sqlite3_stmt *statement, const PcSqlValue *values)
{
    for (int i = 0; values != NULL && values[i].type != 0 && pc_sql_ok(self); i++)
        check(self, bind_value(statement, i + 1, &values[i]));
}

sqlite3_stmt *
pc_sql_prepare(PcSql *self, const char *text, const PcSqlValue *values)
{
    sqlite3_stmt *statement = g_hash_table_lookup(self->spares, text);

    if (statement != NULL)
        g_hash_table_steal(self->spares, text);
    else if (pc_sql_ok(self))
        check(self, sqlite3_prepare_v2(self->handle, text, -1, &statement, NULL));
    bind_values(self, statement, values);
    return statement;
}

void
pc_sql_give_back(PcSql *self, sqlite3_stmt *statement)
{
    if (statement == NULL)
        return;
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
    if (g_hash_table_size(self->spares) >= MAX_SPARES)
        g_hash_table_remove_all(self->spares);
    g_hash_table_replace(self->spares, (gpointer)sqlite3_sql(statement), statement);
}

sqlite3_stmt *
pc_sql_query(PcSql *self, const char *text, const PcSqlValue *values)
{
    sqlite3_stmt *statement = g_hash_table_lookup(self->statements, text);

    if (statement == NULL && pc_sql_ok(self)) {
        check(self, sqlite3_prepare_v3(self->handle, text, -1, SQLITE_PREPARE_PERSISTENT, &statement, NULL));
        if (statement != NULL)
            g_hash_table_insert(self->statements, (gpointer)text, statement);
    }
    bind_values(self, statement, values);
    return statement;
}

gboolean
pc_sql_next(PcSql *self, sqlite3_stmt *statement)
{
    if (g_cancellable_is_cancelled(self->cancellable))
        pc_sql_refuse(self, "cancelled");
    const int code = pc_sql_ok(self) ? sqlite3_step(statement) : SQLITE_DONE;

    if (code == SQLITE_ROW)
        return TRUE;
    if (code != SQLITE_DONE)
        check(self, code);
    sqlite3_reset(statement);
    return FALSE;
}

gint64
pc_sql_run(PcSql *self, const char *text, const PcSqlValue *values)
{
    sqlite3_stmt *statement = pc_sql_query(self, text, values);

    if (!pc_sql_next(self, statement))
        return 0;
    const gint64 result = sqlite3_column_int64(statement, 0);

    check(self, sqlite3_reset(statement));
    return result;
}

static void
copy_pages(PcSql *self, PcSql *from)
{
    sqlite3_backup *backup = sqlite3_backup_init(self->handle, "main", from->handle, "main");
    int code = SQLITE_OK;

    if (backup == NULL) {
        check(self, SQLITE_ERROR);
        return;
    }
    while (code == SQLITE_OK && !g_cancellable_is_cancelled(from->cancellable))
        code = sqlite3_backup_step(backup, PAGES_BETWEEN_LOOKS);
    check(self, sqlite3_backup_finish(backup));
    if (code != SQLITE_DONE)
        pc_sql_refuse(code == SQLITE_OK ? from : self, sqlite3_errstr(code));
}

void
pc_sql_copy(PcSql *self, PcSql *from)
{
    /* With a read under way, a writer elsewhere does not make the copy start again. */
    pc_sql_script(from, "SAVEPOINT copy; PRAGMA schema_version");
    if (pc_sql_ok(self) && pc_sql_ok(from))
        copy_pages(self, from);
    pc_sql_script(from, "RELEASE copy");
}

const char *
pc_sql_text(sqlite3_stmt *row, int column)
{
    return (const char *)sqlite3_column_text(row, column);
}

double
pc_sql_real(sqlite3_stmt *row, int column)
{
    return sqlite3_column_type(row, column) == SQLITE_NULL ? NAN : sqlite3_column_double(row, column);
}

GBytes *
pc_sql_bytes(sqlite3_stmt *row, int column)
{
    if (sqlite3_column_type(row, column) == SQLITE_NULL)
        return NULL;
    const void *data = sqlite3_column_blob(row, column);

    return g_bytes_new(data, (gsize)sqlite3_column_bytes(row, column));
}
