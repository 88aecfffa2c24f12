/* `panelcheck sync` against a real PostgreSQL. */
#include "cli.h"
#include "record-pack.h"
#include "samples.h"
#include "schema-central.h"
#include "server.h"
#include "store-access.h"
#include "store-sync.h"

#include <glib/gstdio.h>
#include <signal.h>

#define STATIONS 20
#define PASSWORD "s3cret-word"
#define COUNT_RUNS "SELECT count(*) FROM run"

typedef struct {
    TestServer *server;
    char *name;  /* of the test's own database */
    char *owner; /* the superuser's URI of it */
} Plant;

#define assert_answer(plant, sql, expected)                                                                  \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        g_autofree char *answer_ = test_server_ask((plant)->owner, sql);                                     \
        g_assert_cmpstr(answer_, ==, expected);                                                              \
    }                                                                                                        \
    G_STMT_END

static void
await_answer(const Plant *plant, const char *sql, const char *expected)
{
    for (guint tries = 0;; tries++) {
        g_autofree char *answer = test_server_ask(plant->owner, sql);

        if (g_str_equal(answer, expected))
            return;
        g_assert_cmpuint(tries, <, 2000);
        g_usleep(50000);
    }
}

static PcCli *
start_sync(const char *uri, const char *options)
{
    g_autofree char *arguments = g_strdup_printf("sync --to '%s' %s", uri, options);

    return pc_cli_start(arguments, PC_CLI_PIPED);
}

static void
expect_sync(const char *uri, const char *options, int code, const char *message)
{
    g_autoptr(PcCli) cli = start_sync(uri, options);

    pc_cli_finish(cli, code);
    pc_assert_contains(cli->err, message);
    g_assert_null(strstr(cli->err, "s3cret"));
}

/* Failed runs of lot L1. */
static void
add_runs(const char *file, guint first, guint count)
{
    g_autoptr(PcStore) store = pc_sample_store(file);

    for (guint i = first; i < first + count; i++) {
        g_autofree char *serial = g_strdup_printf("%s-%u", file, i);
        g_autoptr(PcRecord) record = pc_sample_record(serial);

        g_free(record->lot);
        record->lot = g_strdup("L1");
        pc_sample_add(store, record);
    }
}

static void
add_lot(const char *file)
{
    g_autofree char *open =
        g_strdup_printf("lot open L1 --db %s --model " PC_CLI_MODEL " --list list.csv", file);

    pc_cli_write("list.csv", "serial\n" PC_CLI_SERIAL "\n" PC_CLI_OTHER_SERIAL "\n");
    pc_cli_expect(open, 0);
}

static void
assert_waiting(const char *file, guint expected, gboolean ever_sent)
{
    g_autoptr(PcStore) store = pc_sample_store(file);
    guint waiting;
    gint64 last_sent_ms;

    g_assert_true(pc_store_unsent(store, &waiting, &last_sent_ms, NULL));
    g_assert_cmpuint(waiting, ==, expected);
    g_assert_cmpint(last_sent_ms > 0, ==, ever_sent);
}

static void
copy_file(const char *from, const char *to)
{
    g_autofree char *path = pc_test_path(from);
    g_autoptr(GBytes) bytes = pc_sample_bytes(path);

    g_free(pc_test_write(to, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes)));
}

static PcCentral *
connect_to(const char *uri)
{
    g_autoptr(GError) error = NULL;
    PcCentral *central = pc_central_connect(uri, 120, NULL, &error);

    g_assert_no_error(error);
    return central;
}

static void
assert_arrived_whole(const Plant *plant, const PcRecord *expected)
{
    g_autoptr(PcCentral) central = connect_to(plant->owner);
    g_autoptr(PGresult) row = pc_central_query_binary(
        central,
        "SELECT record, evidence, (SELECT content FROM source WHERE hash = model_source),"
        " (SELECT content FROM source WHERE hash = plan_source) FROM run WHERE id = $1",
        PC_CENTRAL_VALUES(expected->id), NULL);
    g_autoptr(PcRecord) found = pc_record_new();
    g_autoptr(GString) found_bytes = g_string_new(NULL);

    g_assert_cmpint(PQntuples(row), ==, 1);
    g_assert_true(pc_record_unpack(found, PQgetvalue(row, 0, 0), PQgetlength(row, 0, 0)));
    g_assert_cmpuint(found->traces->len + found->photos->len, ==, 0);
    g_assert_true(pc_record_unpack(found, PQgetvalue(row, 0, 1), PQgetlength(row, 0, 1)));
    found->model.text = g_ref_string_new(PQgetvalue(row, 0, 2));
    found->plan.text = g_ref_string_new(PQgetvalue(row, 0, 3));
    pc_record_pack(found, expected, found_bytes);
    g_assert_cmpuint(found_bytes->len, ==, 0);
}

static void
test_whole(const Plant *plant)
{
    g_autoptr(PcStore) store = pc_sample_store("a.db");
    g_autoptr(PcRecord) odd = pc_sample_record("'\"\\\t{,}\n\xff");
    g_autoptr(PcRecord) reference = pc_sample_record("GOLDEN");

    pc_cli_expect(PC_CLI_RUN " --sim --warmup none --db a.db", 0);
    reference->purpose = PC_PURPOSE_CHECK;
    pc_sample_add(store, odd);
    pc_sample_add(store, reference);
    g_assert_true(pc_store_add_engineer(store, NULL, "Mei", "4711", NULL));
    assert_waiting("a.db", 3, FALSE);
    expect_sync(plant->owner, "--db a.db", 0, "sent 3 runs, 2 audit entries to ");
    assert_waiting("a.db", 0, TRUE);
    expect_sync(plant->owner, "--db a.db", 0, "nothing new");
    expect_sync(plant->owner, "--db a.db --recheck", 0, "nothing new");

    g_autoptr(GPtrArray) records = pc_sample_read(store, NULL);
    for (guint i = 0; i < records->len; i++)
        assert_arrived_whole(plant, records->pdata[i]);
    assert_answer(plant, "SELECT serial, purpose FROM run WHERE id NOT IN (SELECT run_id FROM runs)",
                  "GOLDEN|check");
    assert_answer(plant, "SELECT count(*) FROM audit WHERE subject = 'Mei'", "1");
    assert_answer(plant, "SELECT strpos(schema_to_xml('panelcheck', true, false, '')::text, 'argon')", "0");

    /* The views agree with SQLite's. */
    g_autofree char *path = pc_test_path("a.db");
    g_autofree char *central = test_server_ask(
        plant->owner,
        "SELECT measurement, step, unit, outcome, text, round(value * 1e6)::bigint, round(min * 1e6),"
        " round(max * 1e6) FROM measurements WHERE verdict = 'pass' ORDER BY 1");
    g_autofree char *expected = g_strconcat(central, "\n", NULL);
    pc_assert_contains(central, "luminance");
    pc_assert_sql(
        path,
        "SELECT measurement, step, unit, outcome, ifnull(text, ''),"
        " ifnull(CAST(round(value * 1e6) AS INT), ''), ifnull(CAST(round(min * 1e6) AS INT), ''),"
        " ifnull(CAST(round(max * 1e6) AS INT), '') FROM measurements WHERE verdict = 'pass' ORDER BY 1",
        expected);
    assert_answer(plant, "SELECT started FROM failures", "2026-12-21 08:15:02.12+00");
    assert_answer(plant, "SELECT sum(runs), sum(passed), sum(failed), max(yield_percent)::int FROM yield",
                  "2|1|1|100");
}

/* They also race to create the schema. The first file is sent twice at once. */
static void
test_twenty_stations(const Plant *plant)
{
    PcCli *syncs[STATIONS + 1];
    g_autoptr(PcCentral) gate = connect_to(plant->owner);

    for (guint i = 0; i < STATIONS; i++) {
        g_autofree char *file = g_strdup_printf("%u.db", i);

        add_runs(file, 0, 10);
        if (i < 2)
            add_lot(file);
    }
    pc_cli_expect("lot dispose L1 --db 1.db return --reason dim", 0);
    g_assert_true(pc_central_script(gate, "SELECT pg_advisory_lock(x'506e436b'::bigint)", NULL));
    for (guint i = 0; i <= STATIONS; i++) {
        g_autofree char *options = g_strdup_printf("--db %u.db --timeout 300", i % STATIONS);

        syncs[i] = start_sync(plant->owner, options);
    }
    await_answer(plant, "SELECT count(*) FROM pg_locks WHERE NOT granted", "21");
    g_clear_pointer(&gate, pc_central_free);
    for (guint i = 0; i <= STATIONS; i++) {
        pc_cli_finish(syncs[i], 0);
        pc_cli_free(syncs[i]);
    }
    assert_answer(plant, "SELECT count(*), count(DISTINCT serial) FROM run", "200|200");
    assert_answer(plant, "SELECT lot, size, panels, failed, disposition FROM lots",
                  "L1|2|200|200|return\nL1|2|200|200|return");
    assert_answer(plant, "SELECT DISTINCT serials FROM lot", "{" PC_CLI_SERIAL "," PC_CLI_OTHER_SERIAL "}");
}

/* Returns once the sync has copied its runs and waits to add their receipt, which @gate prevents. */
static PcCli *
start_held_sync(const Plant *plant, PcCentral **gate, const char *options)
{
    *gate = connect_to(plant->owner);
    g_assert_true(pc_central_script(*gate, "BEGIN; LOCK receipt IN EXCLUSIVE MODE", NULL));
    PcCli *cli = start_sync(plant->owner, options);

    await_answer(plant, "SELECT count(*) FROM pg_locks WHERE NOT granted", "1");
    return cli;
}

static void
test_killed(const Plant *plant)
{
    PcCentral *gate;

    add_runs("a.db", 0, 30);
    expect_sync(plant->owner, "--setup", 0, "has schema 1");
    g_autoptr(PcCli) cli = start_held_sync(plant, &gate, "--db a.db");

    /* The station works on meanwhile. */
    add_runs("a.db", 30, 1);
    g_subprocess_force_exit(cli->process);
    g_assert_true(g_subprocess_wait(cli->process, NULL, NULL));
    pc_central_free(gate);
    assert_answer(plant, COUNT_RUNS, "0");
    assert_waiting("a.db", 31, TRUE);
    expect_sync(plant->owner, "--db a.db", 0, "sent 31 runs");
    assert_answer(plant, COUNT_RUNS, "31");
}

/* Both have found the first of three batches missing before either commits it. */
static void
test_two_at_once(const Plant *plant)
{
    g_autofree char *path = pc_test_path("a.db");
    PcCentral *gate;

    add_runs("a.db", 0, 0);
    pc_assert_sql(path,
                  "WITH RECURSIVE n (i) AS (VALUES (1) UNION SELECT i + 1 FROM n WHERE i < 1001)"
                  " INSERT INTO audit (id, at_ms, act) SELECT hex(randomblob(16)), i, 'test' FROM n",
                  "");
    expect_sync(plant->owner, "--setup", 0, "has schema 1");
    g_autoptr(PcCli) first = start_held_sync(plant, &gate, "--db a.db");
    g_autoptr(PcCli) second = start_sync(plant->owner, "--db a.db");

    await_answer(plant, "SELECT count(*) FROM pg_locks WHERE NOT granted", "2");
    pc_central_free(gate);
    pc_cli_finish(first, 0);
    pc_cli_finish(second, 0);
    assert_answer(plant, "SELECT count(*), sum(at_ms) FROM audit", "1001|501501");
}

static void
test_server_crash(const Plant *plant)
{
    PcCentral *gate;

    add_runs("a.db", 0, 30);
    expect_sync(plant->owner, "--setup", 0, "has schema 1");
    g_autoptr(PcCli) cli = start_held_sync(plant, &gate, "--db a.db --follow");

    test_server_stop(plant->server);
    pc_central_free(gate);
    pc_cli_await(cli, "the central server is away");
    expect_sync(plant->owner, "--db a.db", 3, "the central server is away");
    test_server_start(plant->server);
    pc_cli_await(cli, "sent 30 runs");
    add_runs("a.db", 30, 1);
    pc_cli_await(cli, "sent 1 run ");
    g_subprocess_send_signal(cli->process, SIGTERM);
    pc_cli_finish(cli, 0);
    assert_answer(plant, COUNT_RUNS, "31");
}

static void
test_silence(const Plant *plant)
{
    PcCentral *gate;
    g_autoptr(GSocket) mute = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    g_assert_true(g_socket_bind(mute, any, FALSE, NULL) && g_socket_listen(mute, NULL));
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(mute, NULL);
    g_autofree char *address = g_strdup_printf("host=127.0.0.1 port=%u",
                                               g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
    g_autoptr(PcCli) stopped = start_sync(address, "--follow");
    g_autoptr(GSocket) accepted = g_socket_accept(mute, NULL, NULL);

    g_subprocess_send_signal(stopped->process, SIGTERM);
    pc_cli_finish(stopped, 0);
    g_autoptr(PcCli) connecting = start_sync(address, "--timeout 2");

    add_runs("a.db", 0, 1);
    expect_sync(plant->owner, "--setup", 0, "has schema 1");
    g_autoptr(PcCli) waiting = start_held_sync(plant, &gate, "--db a.db --follow");

    expect_sync(plant->owner, "--db a.db --timeout 1", 3, "the central server is away");
    g_subprocess_send_signal(waiting->process, SIGTERM);
    pc_cli_finish(waiting, 0);
    pc_central_free(gate);
    pc_cli_finish(connecting, 3);
    pc_assert_contains(connecting->err, "the central server is away");
}

static void
test_backups(const Plant *plant)
{
    g_autofree char *admin = test_server_uri(plant->server, "postgres", "postgres");
    g_autofree char *backup = g_strdup_printf("CREATE DATABASE restored TEMPLATE %s", plant->name);
    g_autofree char *restored = test_server_uri(plant->server, "postgres", "restored");

    add_runs("a.db", 0, 2);
    expect_sync(plant->owner, "--db a.db", 0, "sent 2 runs");
    test_server_run(admin, backup);
    add_runs("a.db", 2, 1);
    copy_file("a.db", "backup.db");
    add_runs("a.db", 3, 2);
    expect_sync(plant->owner, "--db a.db", 0, "sent 3 runs");
    /* The restored station uses the same keys again, for other runs. */
    copy_file("backup.db", "a.db");
    add_runs("a.db", 5, 2);
    expect_sync(plant->owner, "--db a.db", 0, "sent 2 runs");
    assert_answer(plant, COUNT_RUNS, "7");
    /* The station's own mark now says that all is sent. */
    expect_sync(restored, "--db a.db", 0, "sent 3 runs");

    test_server_run(plant->owner, "DELETE FROM run WHERE serial = 'a.db-0'");
    expect_sync(plant->owner, "--db a.db", 0, "nothing new");
    test_server_run(plant->owner, "UPDATE run SET digest = 'x' WHERE serial = 'a.db-1'");
    expect_sync(plant->owner, "--db a.db --recheck", 1, "with other content");
    assert_answer(plant, COUNT_RUNS, "7");
}

static void
test_kinds_and_versions(const Plant *plant)
{
    g_autofree char *real_path = pc_test_path("real.db");
    g_autoptr(PcCentral) central = connect_to(plant->owner);
    const char *steps[] = {pc_central_migration(1), "ALTER TABLE run ADD later text; SELECT 1 / 0"};

    add_lot("real.db");
    expect_sync(plant->owner, "--db real.db", 0, "nothing is sent until");
    add_runs("a.db", 0, 1);
    expect_sync(plant->owner, "--db a.db", 0, "sent 1 run ");
    pc_store_free(pc_store_open(real_path, FALSE, NULL));
    expect_sync(plant->owner, "--db real.db --follow", 2, "is for simulated runs and takes no real ones");
    assert_answer(plant, "SELECT count(*) FROM lot", "0");
    g_assert_false(pc_central_script(central, "UPDATE run SET simulated = false", NULL));
    g_assert_false(pc_central_script(central, "INSERT INTO kind VALUES (false)", NULL));

    g_assert_false(pc_central_migrate_as(central, steps, 2, NULL));
    pc_central_free(central);
    central = connect_to(plant->owner);
    steps[1] = "ALTER TABLE run ADD later text";
    g_assert_true(pc_central_migrate_as(central, steps, 2, NULL));
    assert_answer(plant, "SELECT version, serial, later FROM version, run", "2|a.db-0|");
    expect_sync(plant->owner, "--db a.db", 2, "newer panelcheck (schema 2; this one knows 1)");
}

static void
test_roles(const Plant *plant)
{
    static const char *const forbidden[] = {
        "UPDATE run SET verdict = 'pass'",
        "DELETE FROM run",
        "TRUNCATE audit",
        "DELETE FROM kind",
        "UPDATE version SET version = 9",
        "INSERT INTO version VALUES (9)",
        "UPDATE runs SET verdict = 'pass'",
        "DROP VIEW yield",
        "INSERT INTO audit (id, at_ms, act, sender) VALUES ('x', 0, 'x', 'postgres')",
        "INSERT INTO audit (id, at_ms, act, received) VALUES ('x', 0, 'x', '2001-01-01')",
        "SET ROLE board",
        "CALL allow_station('board')",
    };
    g_autofree char *station = test_server_uri(plant->server, "bay1:" PASSWORD, plant->name);
    g_autofree char *board = test_server_uri(plant->server, "board:" PASSWORD, plant->name);
    g_autofree char *wrong = test_server_uri(plant->server, "bay1:s3cret-typo", plant->name);
    g_autofree char *bare = test_server_uri(plant->server, "bay1", plant->name);
    g_autofree char *tls = g_strconcat(station, "?sslmode=require", NULL);

    add_runs("a.db", 0, 2);
    add_lot("a.db");
    pc_cli_expect("lot dispose L1 --db a.db return --reason dim", 0);
    test_server_run(plant->owner, "CREATE ROLE bay1 LOGIN PASSWORD '" PASSWORD "';"
                                  "CREATE ROLE board LOGIN PASSWORD '" PASSWORD "'");
    expect_sync(station, "--db a.db", 2, "owner must first run `panelcheck sync --setup`");
    expect_sync(plant->owner, "--setup", 0, "has schema 1");
    test_server_run(plant->owner,
                    "CALL panelcheck.allow_station('bay1'); CALL panelcheck.allow_reader('board')");
    expect_sync(board, "--db a.db", 2, "permission denied");
    expect_sync(wrong, "--db a.db", 2, "cannot log in");
    expect_sync(tls, "--db a.db", 3, "SSL");

    g_autofree char *passwords = pc_test_write("pgpass", "*:*:*:bay1:" PASSWORD "\n", -1);
    g_autofree char *from_file = g_strconcat(bare, "?passfile=pgpass", NULL);
    g_assert_cmpint(g_chmod(passwords, 0600), ==, 0);
    expect_sync(from_file, "--db a.db", 0, "sent 2 runs, 1 lot, 1 disposition, 1 audit entry");
    g_autofree char *senders =
        test_server_ask(board, "SELECT sender FROM runs UNION SELECT sender FROM lots");
    g_assert_cmpstr(senders, ==, "bay1");

    g_autoptr(PcCentral) central = connect_to(station);
    for (gsize i = 0; i < G_N_ELEMENTS(forbidden); i++) {
        g_autoptr(GError) error = NULL;

        g_test_message("%s", forbidden[i]);
        pc_central_script(central, forbidden[i], &error);
        g_assert_error(error, PC_ERROR, PC_ERROR_PERMISSION);
    }
}

/* Each is refused without being quoted. */
static void
test_slips(const Plant *plant)
{
    static const char *const logins[] = {"bay1:s3cret%zz", "bay1:a@s3cret", "bay1:s3cret/s3cret"};

    for (gsize i = 0; i < G_N_ELEMENTS(logins); i++) {
        g_autofree char *uri = test_server_uri(plant->server, logins[i], plant->name);

        expect_sync(uri, "", 2, "address is malformed");
    }
    expect_sync("password=a s3cret", "", 2, "address is malformed");
    expect_sync(plant->owner, "password=s3cret", 2, "in quotes");
    expect_sync(plant->owner, "--too=password=s3cret", 2, "--to");
    expect_sync(plant->owner, "--to password=s3cret", 2, "twice");
    expect_sync(plant->owner, "--db postgresql://a:s3cret@", 2, "--db is the station's file");
    expect_sync(plant->owner, "--timeout 0", 2, "whole seconds");
    expect_sync(plant->owner, "--db missing.db", 2, "no database at");
    g_assert_false(pc_cli_exists("missing.db"));
}

typedef struct {
    const char *name;
    void (*run)(const Plant *plant);
    TestServer *server;
} Case;

static void
run_case(gconstpointer data)
{
    const Case *test = data;

    if (test->server == NULL) {
        g_test_skip("PostgreSQL 15 is not installed");
        return;
    }
    g_autofree char *name = g_strdelimit(g_strdup(test->name), "-", '_');
    g_autofree char *owner = test_server_add_database(test->server, name);

    test->run(&(Plant){test->server, name, owner});
}

int
main(int argc, char **argv)
{
    Case cases[] = {
        {"whole", test_whole},
        {"twenty-stations", test_twenty_stations},
        {"killed", test_killed},
        {"two-at-once", test_two_at_once},
        {"server-crash", test_server_crash},
        {"backups", test_backups},
        {"kinds-and-versions", test_kinds_and_versions},
        {"roles", test_roles},
        {"slips", test_slips},
        {"silence", test_silence},
    };

    pc_test_init(&argc, &argv);
    g_autoptr(TestServer) server = test_server_new();

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/sync/", cases[i].name, NULL);

        cases[i].server = server;
        g_test_add_data_func(path, &cases[i], run_case);
    }
    return g_test_run();
}
