/* Today's files, opened by a program with a second schema that exists only here. */
#include "samples.h"
#include "store-check.h"
#include "store-private.h"
#include "suites.h"

#include <signal.h>
#include <sys/resource.h>

#define ADD_COLUMN "ALTER TABLE run ADD COLUMN shift TEXT;"
#define STATE "PRAGMA user_version; SELECT count(*) FROM pragma_table_info('run') WHERE name = 'shift'"

typedef struct {
    const char *migrations[PC_SCHEMA_VERSION + 1];
    PcSchema next;
    char *path;
} Older;

static void
set_up(Older *self, gconstpointer migration)
{
    g_autoptr(PcStore) store = pc_sample_store("station/runs.db");

    pc_sample_add_four(store);
    self->path = g_strdup(store->path);
    memcpy(self->migrations, pc_schema_current.migrations, PC_SCHEMA_VERSION * sizeof(char *));
    self->migrations[PC_SCHEMA_VERSION] = migration;
    self->next = (PcSchema){self->migrations, PC_SCHEMA_VERSION + 1};
}

static void
tear_down(Older *self, gconstpointer migration)
{
    g_free(self->path);
}

static void
assert_whole(PcStore *store, const char *serials)
{
    g_assert_nonnull(store);
    g_autoptr(PcCheck) check = pc_store_check(store, NULL, NULL);

    g_assert_cmpuint(check->flaws->len, ==, 0);
    pc_assert_serials(store, NULL, serials);
}

/* The older program is still open, and its newest run is only in the log. */
static void
test_backs_up_first(Older *self, gconstpointer migration)
{
    g_autoptr(PcStore) older = pc_store_open(self->path, TRUE, NULL);
    g_autoptr(PcRecord) record = pc_sample_record("D");
    g_autofree char *path = g_strconcat(self->path, ".schema-1.backup-1", NULL);

    record->started_ms += 9000;
    pc_sample_add(older, record);
    g_autoptr(PcStore) store = pc_store_open_as(&self->next, self->path, TRUE, NULL);
    g_autoptr(PcStore) backup = pc_store_open_to_read(path, NULL);

    assert_whole(store, "A B C A D");
    assert_whole(backup, "A B C A D");
    pc_assert_sql(self->path, STATE, "2\n1\n");
    pc_assert_sql(path, STATE, "1\n0\n");
}

static void
test_failure_changes_nothing(Older *self, gconstpointer migration)
{
    g_autoptr(GBytes) before = pc_sample_bytes(self->path);

    for (int attempt = 0; attempt < 2; attempt++)
        g_assert_null(pc_store_open_as(&self->next, self->path, TRUE, NULL));
    pc_assert_unchanged(self->path, before);
    pc_assert_folder(self->path, "runs.db runs.db.schema-1.backup-1 runs.db.schema-1.backup-2");
}

static void
test_no_backup_no_migration(Older *self, gconstpointer migration)
{
    g_autoptr(GBytes) before = pc_sample_bytes(self->path);
    g_autoptr(GError) error = NULL;
    struct rlimit usual;

    g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &usual), ==, 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){50000, usual.rlim_max});
    g_autoptr(PcStore) store = pc_store_open_as(&self->next, self->path, TRUE, &error);

    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_error(error, PC_ERROR, PC_ERROR_STORE);
    pc_assert_contains(error->message, "must be backed up");
    /* Nor is a file of the other kind upgraded on the way to being refused. */
    g_assert_null(pc_store_open_as(&self->next, self->path, FALSE, NULL));
    pc_assert_unchanged(self->path, before);
    pc_assert_folder(self->path, "runs.db");
}

static void
test_reading_changes_nothing(Older *self, gconstpointer migration)
{
    g_autoptr(GBytes) before = pc_sample_bytes(self->path);
    g_autoptr(PcStore) store = pc_store_open_to_read_as(&self->next, self->path, NULL);

    assert_whole(store, "A B C A");
    g_assert_cmpint(pc_sql_run(store->sql, "SELECT count(*) FROM run WHERE shift IS NULL", NULL), ==, 4);
    pc_assert_unchanged(self->path, before);
    pc_assert_folder(self->path, "runs.db");
}

void
pc_add_migration_tests(void)
{
    g_test_add("/migration/backs-up-first", Older, ADD_COLUMN, set_up, test_backs_up_first, tear_down);
    g_test_add("/migration/failure", Older, ADD_COLUMN "nonsense", set_up, test_failure_changes_nothing,
               tear_down);
    g_test_add("/migration/no-backup", Older, ADD_COLUMN, set_up, test_no_backup_no_migration, tear_down);
    g_test_add("/migration/reading", Older, ADD_COLUMN, set_up, test_reading_changes_nothing, tear_down);
}
