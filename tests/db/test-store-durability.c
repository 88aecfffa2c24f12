/* What storing a run costs, and what is left when the disk or the program fails. */
#include "samples.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define NOBODY 65534

/* These two stand in front of the C library's, so SQLite's own calls come here. */
static guint n_syncs;
static gboolean syncs_fail;

int
fsync(int fd)
{
    n_syncs++;
    errno = EIO;
    return syncs_fail ? -1 : (int)syscall(SYS_fsync, fd);
}

int
fdatasync(int fildes)
{
    return fsync(fildes);
}

/* Enough runs for SQLite to move its log into the file more than once. */
static void
test_cost(void)
{
    const guint n_runs = 200;
    g_autofree char *path = pc_test_path("runs.db");
    GStatBuf status;

    n_syncs = 0;
    PcStore *store = pc_sample_store("runs.db");

    for (guint i = 0; i < n_runs; i++) {
        g_autofree char *serial = g_strdup_printf("AY12Z3W4M567-%06d", g_test_rand_int_range(0, 999999));
        g_autoptr(PcRecord) record = pc_sample_standard_record(serial);
        const guint before = n_syncs;

        pc_sample_add(store, record);
        g_assert_cmpuint(n_syncs, >, before);
    }
    pc_store_free(store);
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    g_test_message("%.0f bytes and %.2f syncs a run", (double)status.st_size / n_runs,
                   (double)n_syncs / n_runs);
    g_assert_cmpint(status.st_size, <, 12000 * n_runs);
    g_assert_cmpuint(n_syncs, <=, 3 * n_runs);
}

static void
assert_recovers(PcStore *store, const PcRecord *record, const GError *error)
{
    g_assert_error(error, PC_ERROR, PC_ERROR_STORE);
    pc_assert_contains(error->message, pc_store_path(store));
    pc_assert_serials(store, NULL, "A B C A");
    pc_sample_add(store, record);
    g_autoptr(GPtrArray) found = pc_sample_read(store, &(PcFilter){.run_id = record->id});

    g_assert_cmpuint(found->len, ==, 1);
    pc_assert_same_record(found->pdata[0], record);
    pc_assert_sql(pc_store_path(store), "PRAGMA integrity_check; PRAGMA foreign_key_check", "ok\n");
}

static void
test_failed_sync(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(PcRecord) record = pc_sample_standard_record("D");

    pc_sample_add_four(store);
    syncs_fail = TRUE;
    g_assert_false(pc_store_add(store, record, &error));
    syncs_fail = FALSE;
    assert_recovers(store, record, error);
}

/* There is room for the first pages of the run only. */
static void
test_no_room(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(PcRecord) record = pc_sample_standard_record("D");
    g_autofree char *log = pc_test_path("runs.db-wal");
    struct rlimit usual;
    GStatBuf status;

    pc_sample_add_four(store);
    g_assert_cmpint(g_stat(log, &status), ==, 0);
    g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &usual), ==, 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){status.st_size + 10000, usual.rlim_max});
    const gboolean added = pc_store_add(store, record, &error);

    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_false(added);
    assert_recovers(store, record, error);
}

/* Its last row is refused, after all the others have gone in. */
static void
test_all_or_nothing(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(PcRecord) record = pc_sample_record("D");

    pc_sample_add_four(store);
    pc_assert_sql(pc_store_path(store),
                  "CREATE TRIGGER no BEFORE INSERT ON trace BEGIN SELECT raise(ABORT, 'no'); END", "");
    g_assert_false(pc_store_add(store, record, &error));
    pc_assert_sql(pc_store_path(store), "DROP TRIGGER no", "");
    assert_recovers(store, record, error);
}

static void
store_four_and_die(const char *path)
{
    int status = 0;
    const pid_t child = fork();

    if (child == 0) {
        pc_sample_add_four(pc_store_open(path, TRUE, NULL));
        raise(SIGKILL);
    }
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

static void
test_killed(void)
{
    g_autofree char *path = pc_test_path("runs.db");

    store_four_and_die(path);
    g_autoptr(PcStore) store = pc_store_open_to_read(path, NULL);

    pc_assert_serials(store, NULL, "A B C A");
}

static void
assert_only_readable(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = pc_store_open_to_read(path, &error);

    g_assert_no_error(error);
    pc_assert_serials(store, NULL, "A B C A");
    g_assert_null(pc_store_open(path, TRUE, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_STORE);
    pc_assert_contains(error->message, "read-only");
}

/* As on a backup disk. The folder is outside the scratch folder, which another user could not enter. */
static void
test_read_only(gconstpointer with_log)
{
    const gboolean root = geteuid() == 0;
    g_autofree char *folder = g_mkdtemp(g_strdup("/tmp/panelcheck-test-XXXXXX"));
    g_autofree char *path = g_build_filename(folder, "runs.db", NULL);
    g_autofree char *log = g_strconcat(path, "-wal", NULL);
    g_autofree char *shared_memory = g_strconcat(path, "-shm", NULL);

    store_four_and_die(path);
    g_assert_cmpint(g_unlink(shared_memory), ==, 0);
    if (with_log == NULL)
        pc_store_free(pc_store_open(path, TRUE, NULL));
    g_chmod(path, 0444);
    g_chmod(log, 0444);
    g_chmod(folder, 0555);
    if (root && seteuid(NOBODY) != 0)
        g_test_skip("root cannot become another user here");
    else
        assert_only_readable(path);
    g_assert_true(!root || seteuid(0) == 0);
    pc_assert_folder(path, with_log != NULL ? "runs.db runs.db-wal" : "runs.db");
    g_chmod(folder, 0700);
    g_unlink(log);
    g_unlink(path);
    g_rmdir(folder);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/durability/cost", test_cost);
    g_test_add_func("/durability/failed-sync", test_failed_sync);
    g_test_add_func("/durability/no-room", test_no_room);
    g_test_add_func("/durability/all-or-nothing", test_all_or_nothing);
    g_test_add_func("/durability/killed", test_killed);
    g_test_add_data_func("/durability/read-only/closed", NULL, test_read_only);
    g_test_add_data_func("/durability/read-only/with-log", GINT_TO_POINTER(TRUE), test_read_only);
    return g_test_run();
}
