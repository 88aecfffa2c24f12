/* Opening a database: telling ours from others, and leaving those that we refuse as they were. */
#include "schema.h"
#include "store-private.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define WAL_TIMEOUT_US G_USEC_PER_SEC
#define WAL_PAUSE_MS 10

static PcStore *
store_new(const PcSchema *schema, const char *path, int flags)
{
    PcStore *self = g_new0(PcStore, 1);

    self->schema = schema;
    self->path = g_strdup(path);
    self->sql = pc_sql_open(path, path, flags, NULL);
    return self;
}

void
pc_store_free(PcStore *self)
{
    if (self == NULL)
        return;
    pc_sql_free(self->sql);
    g_free(self->path);
    g_free(self->local_path);
    g_free(self);
}

gboolean
pc_store_is_simulated(const PcStore *self)
{
    return self->simulated;
}

const char *
pc_store_path(const PcStore *self)
{
    return self->path;
}

const char *
pc_store_file(const PcStore *self)
{
    return self->local_path != NULL ? self->local_path : self->path;
}

void
pc_store_set_cancellable(PcStore *self, GCancellable *cancellable)
{
    pc_sql_set_cancellable(self->sql, cancellable);
}

/* With links resolved: SQLite keeps its side files beside the real one. */
static const char *
real_path(const PcStore *self)
{
    return sqlite3_db_filename(pc_sql_handle(self->sql), "main");
}

/* -1 if there is none. */
static gint64
side_file_size(const PcStore *self, const char *suffix)
{
    g_autofree char *path = g_strconcat(real_path(self), suffix, NULL);
    struct stat status;

    return stat(path, &status) == 0 ? status.st_size : -1;
}

static gboolean
is_read_only(const PcStore *self)
{
    g_autofree char *folder = g_path_get_dirname(real_path(self));

    return sqlite3_db_readonly(pc_sql_handle(self->sql), "main") == 1 ||
           (faccessat(AT_FDCWD, folder, W_OK, AT_EACCESS) != 0 && side_file_size(self, "-shm") < 0);
}

/* Closing would otherwise move a waiting log into the file. */
static void
leave_untouched(PcStore *self)
{
    if (side_file_size(self, "-wal") > 0)
        sqlite3_db_config(pc_sql_handle(self->sql), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
}

static gboolean
check_path(const char *path, GError **error)
{
    struct stat status;

    if (*path == '\0')
        return pc_fail(error, PC_ERROR_INVALID, "the database has an empty name; give a file to --db");
    if (g_str_has_suffix(path, "/") || (stat(path, &status) == 0 && !S_ISREG(status.st_mode)))
        return pc_fail(error, PC_ERROR_INVALID, "%s is a folder or a device; give a file to --db", path);
    return TRUE;
}

static gboolean
check_version(PcStore *self, gint64 version, GError **error)
{
    if (version <= self->schema->version)
        return TRUE;
    leave_untouched(self);
    return pc_fail(error, PC_ERROR_INVALID,
                   "%s was written by a newer panelcheck (schema %" G_GINT64_FORMAT
                   "; this one knows %" G_GINT64_FORMAT "); upgrade panelcheck",
                   self->path, version, self->schema->version);
}

static gboolean
check_header(PcStore *self, GError **error)
{
    const PcSchemaHeader header = pc_schema_read_header(self->sql);

    if (!pc_sql_finish(self->sql, "open", error))
        return FALSE;
    if (!header.empty && !header.ours)
        return pc_fail(error, PC_ERROR_INVALID, "%s is not a panelcheck database; give another file to --db",
                       self->path);
    return check_version(self, header.version, error);
}

static gboolean
check_kind(PcStore *self, gboolean simulated, GError **error)
{
    if (self->either_kind || !self->simulated == !simulated)
        return TRUE;
    return pc_fail(error, PC_ERROR_INVALID,
                   "%s is for %s runs and takes no %s ones; give another file to --db", self->path,
                   simulated ? "real" : "simulated", simulated ? "simulated" : "real");
}

/* SQLite does not wait for its lock here, so two programs that start together must take turns. */
static void
enter_wal_mode(PcSql *sql)
{
    static const char pragma[] = "PRAGMA journal_mode = WAL";
    const gint64 deadline_us = g_get_monotonic_time() + WAL_TIMEOUT_US;

    while (sqlite3_exec(pc_sql_handle(sql), pragma, NULL, NULL, NULL) == SQLITE_BUSY &&
           g_get_monotonic_time() < deadline_us)
        sqlite3_sleep(WAL_PAUSE_MS);
    pc_sql_script(sql, pragma);
}

/* One transaction, so a migration that fails changes nothing, and no run slips in after the backup. */
static gboolean
migrate(PcStore *self, gboolean simulated, GError **error)
{
    pc_sql_script(self->sql, "BEGIN IMMEDIATE");
    /* Asked under the lock, since another program may have got here first. */
    const gint64 found = pc_schema_version(self->sql);

    if (found > 0 && found < self->schema->version) {
        self->simulated = pc_schema_is_simulated(self->sql);
        if (pc_sql_ok(self->sql) &&
            (!check_kind(self, simulated, error) || !pc_store_backup_older(self, found, error))) {
            leave_untouched(self);
            return FALSE;
        }
    }
    pc_schema_apply(self->sql, self->schema, simulated);
    if (found == 0 && self->either_kind)
        pc_sql_script(self->sql, "INSERT INTO property VALUES ('undecided', 1)");
    pc_sql_script(self->sql, "COMMIT");
    return pc_sql_finish(self->sql, "write to", error);
}

#define UNDECIDED "SELECT 1 FROM property WHERE name = 'undecided'"

/* Of two programs that come together, the first decides. */
static void
decide_kind(PcSql *sql, gboolean simulated)
{
    if (pc_sql_run(sql, UNDECIDED, NULL) == 0)
        return;
    pc_sql_script(sql, "BEGIN IMMEDIATE");
    pc_sql_run(sql, "UPDATE property SET value = ? WHERE name = 'simulated' AND EXISTS (" UNDECIDED ")",
               PC_SQL_VALUES(PC_SQL_INTEGER(simulated != FALSE)));
    pc_sql_script(sql, "DELETE FROM property WHERE name = 'undecided'; COMMIT");
}

static gboolean
prepare_to_write(PcStore *self, gboolean simulated, GError **error)
{
    if (is_read_only(self))
        pc_sql_refuse(self->sql, "it is read-only; check the permissions of the file and its folder");
    pc_sql_script(self->sql, "PRAGMA synchronous = FULL");
    /* Before WAL mode, so that a new file's own header says whose it is. */
    if (pc_schema_version(self->sql) < self->schema->version && !migrate(self, simulated, error))
        return FALSE;
    if (!check_version(self, pc_schema_version(self->sql), error))
        return FALSE;
    if (!self->either_kind)
        decide_kind(self->sql, simulated);
    self->simulated = pc_schema_is_simulated(self->sql);
    if (!pc_sql_finish(self->sql, "write to", error))
        return FALSE;
    if (!check_kind(self, simulated, error)) {
        leave_untouched(self);
        return FALSE;
    }
    enter_wal_mode(self->sql);
    /* Gives the disk back after a long export has made the log grow. */
    pc_sql_script(self->sql, "PRAGMA journal_size_limit = 8388608");
    return pc_sql_finish(self->sql, "write to", error);
}

static PcStore *
open_to_write(const PcSchema *schema, const char *path, gboolean simulated, gboolean either_kind,
              GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);

    if (!check_path(path, error))
        return NULL;
    if (g_mkdir_with_parents(folder, 0777) != 0) {
        pc_fail(error, PC_ERROR_STORE, "cannot make the folder of %s: %s", path, g_strerror(errno));
        return NULL;
    }
    g_autoptr(PcStore) self = store_new(schema, path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);

    self->either_kind = either_kind;
    if (!check_header(self, error) || !prepare_to_write(self, simulated, error))
        return NULL;
    return g_steal_pointer(&self);
}

PcStore *
pc_store_open_as(const PcSchema *schema, const char *path, gboolean simulated, GError **error)
{
    return open_to_write(schema, path, simulated, FALSE, error);
}

PcStore *
pc_store_open_either(const char *path, GError **error)
{
    return open_to_write(&pc_schema_current, path, FALSE, TRUE, error);
}

PcStore *
pc_store_open(const char *path, gboolean simulated, GError **error)
{
    return pc_store_open_as(&pc_schema_current, path, simulated, error);
}

/* Readers of a WAL database share a "-shm" file. With none there, nobody is writing; and where we could
 * not make one, or not remove it afterwards, we do without. pc_store_end_snapshot() notices a late writer. */
static void
reopen_unlocked(PcStore *self)
{
    const gboolean has_log = side_file_size(self, "-wal") > 0;

    pc_sql_free(self->sql);
    self->sql =
        pc_sql_open(self->path, self->path, SQLITE_OPEN_READONLY, has_log ? "vfs=unix-none" : "immutable=1");
    self->unlocked = TRUE;
    if (has_log && pc_sql_ok(self->sql)) {
        leave_untouched(self);
        pc_sql_script(self->sql, "PRAGMA locking_mode = EXCLUSIVE");
    }
}

/* An older file may be an archive, or an older station's, so a temporary copy is migrated in its place. */
static gboolean
read_migrated_copy(PcStore *self, GError **error)
{
    g_autoptr(PcSql) copy = pc_sql_open(NULL, self->path, SQLITE_OPEN_READWRITE, NULL);

    pc_store_begin_snapshot(self);
    pc_sql_copy(copy, self->sql);
    if (!pc_store_end_snapshot(self, error))
        return FALSE;
    pc_sql_free(self->sql);
    self->sql = g_steal_pointer(&copy);
    self->unlocked = FALSE;
    pc_schema_apply(self->sql, self->schema, FALSE);
    pc_sql_script(self->sql, "PRAGMA query_only = ON");
    return pc_sql_finish(self->sql, "upgrade a temporary copy of", error);
}

static gboolean
prepare_to_read(PcStore *self, GError **error)
{
    if (pc_schema_read_header(self->sql).wal && is_read_only(self) && side_file_size(self, "-shm") < 0)
        reopen_unlocked(self);
    pc_sql_script(self->sql, "PRAGMA query_only = ON");
    const gint64 version = pc_schema_version(self->sql);

    if (!pc_sql_finish(self->sql, "read", error) || !check_version(self, version, error))
        return FALSE;
    if (version == 0)
        return pc_fail(error, PC_ERROR_NOT_FOUND, "%s is empty: no run has been stored yet", self->path);
    if (version < self->schema->version && !read_migrated_copy(self, error))
        return FALSE;
    self->simulated = pc_schema_is_simulated(self->sql);
    return pc_sql_finish(self->sql, "read", error);
}

PcStore *
pc_store_open_to_read_as(const PcSchema *schema, const char *path, GError **error)
{
    struct stat status = {0};

    if (!check_path(path, error))
        return NULL;
    if (stat(path, &status) != 0 && (errno == ENOENT || errno == ENOTDIR)) {
        pc_fail(error, PC_ERROR_NOT_FOUND,
                "there is no database at %s; check the path, or test a panel first", path);
        return NULL;
    }
    /* Not read-only: the last connection to close must be able to remove the side files. */
    g_autoptr(PcStore) self = store_new(schema, path, SQLITE_OPEN_READWRITE);

    self->opened = status;
    if (!check_header(self, error) || !prepare_to_read(self, error))
        return NULL;
    return g_steal_pointer(&self);
}

PcStore *
pc_store_open_to_read(const char *path, GError **error)
{
    return pc_store_open_to_read_as(&pc_schema_current, path, error);
}

gboolean
pc_store_add(PcStore *self, const PcRecord *record, GError **error)
{
    g_return_val_if_fail(!self->either_kind, FALSE);
    if (!check_kind(self, record->simulated, error))
        return FALSE;
    pc_sql_run(self->sql, "BEGIN IMMEDIATE", NULL);
    if (pc_schema_version(self->sql) > self->schema->version)
        pc_sql_refuse(self->sql, "a newer panelcheck has changed it meanwhile; upgrade panelcheck");
    const gint64 changes = sqlite3_total_changes64(pc_sql_handle(self->sql));

    pc_store_insert(self->sql, record);
    if (sqlite3_total_changes64(pc_sql_handle(self->sql)) > changes)
        pc_store_note_model(self->sql, record);
    pc_sql_run(self->sql, "COMMIT", NULL);
    return pc_sql_finish(self->sql, "store the run in", error);
}

void
pc_store_begin_snapshot(PcStore *self)
{
    pc_sql_run(self->sql, "SAVEPOINT snapshot", NULL);
}

static gboolean
has_changed(const PcStore *self)
{
    struct stat now;

    return stat(self->path, &now) != 0 || now.st_size != self->opened.st_size ||
           now.st_mtim.tv_sec != self->opened.st_mtim.tv_sec ||
           now.st_mtim.tv_nsec != self->opened.st_mtim.tv_nsec;
}

gboolean
pc_store_end_snapshot(PcStore *self, GError **error)
{
    if (self->unlocked && has_changed(self))
        pc_sql_refuse(self->sql, "a station wrote to it meanwhile; try again");
    if (!sqlite3_get_autocommit(pc_sql_handle(self->sql)))
        pc_sql_run(self->sql, "RELEASE snapshot", NULL);
    return pc_sql_finish(self->sql, "read", error);
}
