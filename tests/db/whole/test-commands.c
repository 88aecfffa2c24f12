/* The built program: `db`, readers beside a batch, and a batch that goes on for a long time. */
#include "cli.h"
#include "samples.h"
#include "suites.h"

#include <signal.h>
#include <stdlib.h>

#define DB " --db station/runs.db"
#define BATCH "batch - --sim --plan quick --model G156HAN01.0" DB

static void
expect(const char *arguments, int code, const char *words)
{
    g_autoptr(PcCli) cli = pc_cli_run(arguments, code);
    g_autofree char *both = g_strconcat(cli->out, cli->err, NULL);

    pc_assert_contains(both, words);
}

static char *
store_four(void)
{
    g_autoptr(PcStore) store = pc_sample_store("station/runs.db");

    pc_sample_add_four(store);
    return g_strdup(pc_store_path(store));
}

static void
test_check(void)
{
    g_autofree char *path = store_four();
    g_autoptr(GPtrArray) whole = pc_cli_json("db check --json" DB, 0);
    g_autofree char *noted =
        g_strdup_printf("db check --head %.16s" DB, json_object_get_string_member(whole->pdata[0], "head"));

    g_assert_true(json_object_get_boolean_member(whole->pdata[0], "whole"));
    expect(noted, 0, "4 runs, 4 of them up to the noted head");
    expect("db check --head 0123456789abcdef" DB, 1, "noted head is not in the chain");
    expect("db check --head 0123" DB, 2, "16 digits");
    expect("db check --db missing.db", 2, "no database");
    pc_assert_sql(path, "UPDATE run SET verdict = 'pass' WHERE id = 'id-0'", "");
    expect("db check" DB, 1, "The first is id-0 of A");
    g_autoptr(GPtrArray) flawed = pc_cli_json("db backup --output copy.db --json" DB, 1);

    g_assert_false(json_object_get_boolean_member(flawed->pdata[0], "whole"));
    pc_assert_member(flawed->pdata[0], "first_bad_run", "id-0");
    g_assert_true(pc_cli_exists("copy.db"));
}

static void
test_backup(void)
{
    g_autofree char *path = store_four();
    g_autofree char *copy = pc_test_path("backups/copy.db");

    expect("db backup --output backups/copy.db" DB, 0, "4 runs");
    g_autoptr(GBytes) before = pc_sample_bytes(copy);

    expect("db backup --output backups/copy.db" DB, 2, "exists already");
    expect("export --format csv --output backups/copy.db" DB, 2, "a station's database");
    expect("db backup --output backups" DB, 2, "not the name of a file");
    expect("db backup --output -" DB, 2, "not the name of a file");
    expect("db backup" DB, 2, "--output");
    pc_assert_unchanged(copy, before);
    pc_assert_folder(copy, "copy.db");
    pc_assert_folder(path, "runs.db");
    pc_cli_expect(PC_CLI_RUN " --sim --plan quick --db backups/copy.db", 0);
    expect("db check --db backups/copy.db", 0, "5 runs");
}

static void
test_refused_untouched(gconstpointer script)
{
    static const char *const commands[] = {PC_CLI_RUN " --sim" DB, "lookup A" DB, "export --format csv" DB,
                                           "db check" DB, "db backup --output station/copy.db" DB};
    g_autofree char *path = store_four();

    pc_assert_sql(path, script, "");
    g_autoptr(GBytes) before = pc_sample_bytes(path);

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        expect(commands[i], 2, "station/runs.db");
    pc_assert_unchanged(path, before);
    pc_assert_folder(path, "runs.db");
}

/* A scan that is refused gets an answer, which shows that all before it are done. */
static void
await_idle(PcCli *batch, guint *n_scans)
{
    g_autofree char *answer = g_strdup_printf("scan %u: ", ++*n_scans);

    pc_cli_type(batch, "?\n", -1);
    pc_cli_await(batch, answer);
}

static void
scan_panels(PcCli *batch, guint count, guint *n_scans)
{
    for (guint i = 0; i < count; i++) {
        g_autofree char *scan = g_strdup_printf("PANEL%05u\n", ++*n_scans);

        pc_cli_type(batch, scan, -1);
    }
}

static void
test_quit_before_any_scan(gconstpointer signal_number)
{
    g_autofree char *path = store_four();
    g_autoptr(GBytes) before = pc_sample_bytes(path);
    g_autoptr(PcCli) batch = pc_cli_start(BATCH, PC_CLI_PIPED);

    await_idle(batch, &(guint){0});
    if (signal_number != NULL)
        g_subprocess_send_signal(batch->process, GPOINTER_TO_INT(signal_number));
    pc_cli_finish(batch, 2);
    pc_assert_unchanged(path, before);
    pc_assert_folder(path, "runs.db");
}

/* Each reader starts just as the batch has been given more panels. */
static void
test_beside_a_batch(void)
{
    static const char *const readers[] = {"lookup PANEL00001" DB, "export --format wide-csv" DB,
                                          "export --format sqlite --output export.db" DB, "db check" DB,
                                          "db backup --output copy.db" DB};
    g_autoptr(PcCli) batch = pc_cli_start(BATCH, PC_CLI_PIPED);
    guint n_scans = 0;

    scan_panels(batch, 1, &n_scans);
    await_idle(batch, &n_scans);
    for (gsize i = 0; i < G_N_ELEMENTS(readers); i++) {
        scan_panels(batch, 10, &n_scans);
        pc_cli_expect(readers[i], 0);
    }
    pc_cli_finish(batch, 2);
    pc_assert_contains(batch->out, "51 passed");
    pc_cli_expect("db check --db export.db", 0);
    g_autoptr(GPtrArray) copy = pc_cli_json("db check --json --db copy.db", 0);
    g_autofree char *against_copy =
        g_strdup_printf("db check --head %s" DB, json_object_get_string_member(copy->pdata[0], "head"));

    expect(against_copy, 0, "51 runs");
}

typedef struct {
    gint64 memory_kb;
    guint descriptors;
} Usage;

static Usage
usage_of(const PcCli *cli)
{
    const char *pid = g_subprocess_get_identifier(cli->process);
    g_autofree char *status_path = g_strdup_printf("/proc/%s/status", pid);
    g_autofree char *fd_path = g_strdup_printf("/proc/%s/fd", pid);
    g_autoptr(GDir) descriptors = g_dir_open(fd_path, 0, NULL);
    g_autofree char *status = NULL;

    g_assert_true(g_file_get_contents(status_path, &status, NULL, NULL));
    pc_assert_contains(status, "RssAnon:");
    Usage usage = {.memory_kb = g_ascii_strtoll(strstr(status, "RssAnon:") + strlen("RssAnon:"), NULL, 10)};

    while (g_dir_read_name(descriptors) != NULL)
        usage.descriptors++;
    return usage;
}

/* SQLite's page cache grows with the file, up to 2,000 KiB. With this one, a few panels fill it. */
static void
make_with_small_cache(const char *path)
{
    pc_store_free(pc_store_open(path, TRUE, NULL));
    pc_assert_sql(path, "PRAGMA default_cache_size = 20", "");
}

static void
test_stays_level(void)
{
    const char *size = g_getenv("PANELCHECK_SOAK_PANELS");
    const guint n_fifth = size != NULL ? (guint)g_ascii_strtoull(size, NULL, 10) / 5 : 40;
    g_autofree char *path = pc_test_path("station/runs.db");
    g_autofree char *count = g_strdup_printf("%u\n", 5 * n_fifth);

    if (n_fifth < 1000)
        make_with_small_cache(path);
    g_autoptr(PcCli) batch = pc_cli_start(BATCH, PC_CLI_PIPED);
    Usage usages[5];
    guint n_scans = 0;

    for (guint i = 0; i < G_N_ELEMENTS(usages); i++) {
        scan_panels(batch, n_fifth, &n_scans);
        await_idle(batch, &n_scans);
        usages[i] = usage_of(batch);
        g_test_message("after %u panels: %" G_GINT64_FORMAT " KiB, %u descriptors", (i + 1) * n_fifth,
                       usages[i].memory_kb, usages[i].descriptors);
        g_assert_cmpuint(usages[i].descriptors, ==, usages[0].descriptors);
    }
    pc_cli_finish(batch, 2);
    pc_assert_sql(path, "SELECT count(*) FROM runs WHERE verdict = 'pass'", count);
    /* The sanitizer holds freed memory back, and looks for leaks itself. */
#ifndef __SANITIZE_ADDRESS__
    g_assert_cmpint(usages[4].memory_kb - usages[0].memory_kb, <, 256);
#endif
}

void
pc_add_command_tests(void)
{
    g_test_add_func("/commands/check", test_check);
    g_test_add_func("/commands/backup", test_backup);
    g_test_add_data_func("/commands/refused/newer", "PRAGMA user_version = 99", test_refused_untouched);
    g_test_add_data_func("/commands/refused/foreign", "PRAGMA application_id = 7", test_refused_untouched);
    g_test_add_data_func("/commands/quit/end-of-input", NULL, test_quit_before_any_scan);
    g_test_add_data_func("/commands/quit/signal", GINT_TO_POINTER(SIGINT), test_quit_before_any_scan);
    g_test_add_func("/commands/beside-a-batch", test_beside_a_batch);
    g_test_add_func("/commands/stays-level", test_stays_level);
}
