/* Reading from a real server, through the built program. What it shows is compared with the same command on
 * one SQLite file that holds every station's runs. */
#include "cli.h"
#include "samples.h"
#include "server.h"
#include "store-central.h"
#include "store-lots.h"

#define PASSWORD "s3cret-word"
#define ODD_LOT "L \"2\" {a,b}\\ 批?"
#define DAY_MS G_GINT64_CONSTANT(86400000)

G_GNUC_PRINTF(2, 3)
static PcCli *
run(int code, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *arguments = g_strdup_vprintf(format, values);
    va_end(values);
    return pc_cli_run(arguments, code);
}

#define EXPECT(code, ...) pc_cli_free(run(code, __VA_ARGS__))
#define EXPECT_SAID(code, said, ...)                                                                         \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        g_autoptr(PcCli) cli_ = run(code, __VA_ARGS__);                                                      \
        pc_assert_contains(cli_->err, said);                                                                 \
        g_assert_null(strstr(cli_->err, PASSWORD));                                                          \
    }                                                                                                        \
    G_STMT_END

/* NULL, having marked the test skipped, without PostgreSQL. */
static char *
add_database(gconstpointer server, const char *name)
{
    if (server != NULL)
        return test_server_add_database((TestServer *)server, name);
    g_test_skip("PostgreSQL 15 is not installed");
    return NULL;
}

typedef struct {
    const char *station; /* its file is STATION.db */
    const char *serial;
    const char *lot;
    gboolean failed;
    gint64 start_ms; /* after PC_SAMPLE_START_MS */
    double duration_s;
} Run;

static void
store_in(const char *name, const PcRecord *record)
{
    g_autofree char *file = g_strconcat(name, ".db", NULL);
    g_autofree char *path = pc_test_path(file);
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = pc_store_open(path, FALSE, &error);

    g_assert_no_error(error);
    pc_sample_add(store, record);
}

static PcRecord *
new_record(Run given)
{
    PcRecord *record = pc_sample_record(given.serial);
    PcMeasurement *current = record->measurements->pdata[0];

    pc_source_set(&record->model, PC_CLI_MODEL, record->model.sha256, record->model.text);
    g_free(record->station);
    g_free(record->lot);
    record->station = g_strdup(given.station);
    record->lot = g_strdup(given.lot);
    record->simulated = FALSE;
    record->started_ms += given.start_ms;
    record->duration_s = given.duration_s;
    record->verdict = current->outcome = given.failed ? PC_OUTCOME_FAIL : PC_OUTCOME_PASS;
    current->value = (given.failed ? 260 : 180) + (double)(given.start_ms % 17);
    g_ptr_array_set_size(record->deviations, 0);
    return record;
}

/* In its station's file, and in all.db. */
static void
add_run(Run given)
{
    g_autoptr(PcRecord) record = new_record(given);

    store_in(given.station, record);
    store_in("all", record);
}

static void
assert_as_one_file(const char *uri, const char *command)
{
    g_autoptr(PcCli) expected = run(0, "%s --db all.db", command);
    g_autoptr(PcCli) found = run(0, "%s --db %s --local b.db", command, uri);

    g_assert_cmpstr(expected->out, !=, "");
    g_assert_cmpstr(found->out, ==, expected->out);
}

static void
assert_fetched(const char *uri, const PcFilter *filter, guint newest, const char *serials)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = pc_store_query_central(
        uri, NULL, NULL, &(PcCentralQuery){.runs = *filter, .newest = newest}, NULL, &error);

    g_assert_no_error(error);
    pc_assert_serials(store, NULL, serials);
}

static void
test_commands(gconstpointer server)
{
    static const char *const commands[] = {
        "lookup P1",
        "lookup P2 --json",
        "compare P1 --json",
        "export --format json",
        "export --format csv --verdict fail --model b140xtn02.4",
        ("export --format wide-csv --lot '" ODD_LOT "'"),
        "trends --by station --json",
        /* P1 failed at the other station before that day, so its unsent pass is no first pass. */
        "trends --since 2026-12-23 --json",
        ("spc --json --measurement power.idd --model " PC_CLI_MODEL),
    };
    g_autofree char *uri = add_database(server, "commands");

    if (uri == NULL)
        return;
    add_run((Run){"a", "P1", "L1", TRUE, 1});
    add_run((Run){"b", "P2", "L1", FALSE, 20});
    add_run((Run){"a", "P3", ODD_LOT, FALSE, 300});
    for (gint64 i = 0; i < 40; i++) {
        g_autofree char *serial = g_strdup_printf("Q%d", (int)i);

        add_run((Run){"a", serial, NULL, FALSE, DAY_MS + 7 * i});
    }
    add_run((Run){"a", "P4", NULL, TRUE, 4 * DAY_MS});
    EXPECT(0, "sync --db b.db --to %s", uri);
    EXPECT(0, "sync --db a.db --to %s", uri);
    add_run((Run){"b", "P1", "L1", FALSE, 5 * DAY_MS});
    add_run((Run){"b", "P5", ODD_LOT, FALSE, 6 * DAY_MS});
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        assert_as_one_file(uri, commands[i]);
    EXPECT_SAID(1, "no run of P5 is in commands on 127.0.0.1", "lookup P5 --db %s", uri);

    assert_fetched(uri, &(PcFilter){.serial = "P3"}, 0, "P3");
    assert_fetched(uri, &(PcFilter){.serial_part = "p", .station = "a", .fact = "scan"}, 2, "P3 P4");
    assert_fetched(uri, &(PcFilter){.before_ms = PC_SAMPLE_START_MS + 300}, 0, "P1 P2");

    g_autofree char *local = pc_test_path("b.db");
    g_autoptr(GBytes) before = pc_sample_bytes(local);

    EXPECT(2, "export --format csv --db %s --local b.db --output b.db", uri);
    pc_assert_unchanged(local, before);
    if (g_getenv("WITH_REPORTS") != NULL) {
        EXPECT(0, "report --lot L1 --db %s --output lot.pdf", uri);
        EXPECT(0, "report --serial P3 --db %s --output panel.pdf", uri);
        g_assert_true(pc_cli_exists("lot.pdf") && pc_cli_exists("panel.pdf"));
    }
}

static void
test_whole_record(gconstpointer server)
{
    g_autofree char *uri = add_database(server, "whole");
    g_autoptr(PcRecord) record = pc_sample_standard_record("P1");
    g_autoptr(GError) error = NULL;

    if (uri == NULL)
        return;
    g_autoptr(PcStore) home = pc_sample_store("a.db");
    g_autoptr(GBytes) photo = g_bytes_new_static("\x89PNG\0\1\2", 7);

    pc_photos_add(record->photos, "corner.png", "white", photo);
    pc_sample_add(home, record);
    EXPECT(0, "sync --db a.db --to %s", uri);
    g_autoptr(PcStore) copy = pc_store_open_central(uri, NULL, NULL, 0, NULL, &error);

    g_assert_no_error(error);
    g_autoptr(GPtrArray) records = pc_sample_read(copy, NULL);

    g_assert_cmpuint(records->len, ==, 1);
    pc_assert_same_record(records->pdata[0], record);
    g_assert_cmpuint(((PcRecord *)records->pdata[0])->photos->len, ==, 1);

    add_run((Run){"real", "P1"});
    EXPECT_SAID(2, "never mix", "lookup P1 --db %s --local real.db", uri);
}

/* @expected: the state, the panels inspected, and the major defectives. */
static void
assert_lot(const char *options, const char *expected)
{
    g_autoptr(PcCli) cli = run(0, "lot show L1 --json %s", options);
    g_autoptr(GPtrArray) lines = pc_json_lines(cli->out);
    JsonObject *lot = lines->pdata[0];
    g_autofree char *found = g_strdup_printf(
        "%s %d %d", json_object_get_string_member(lot, "state"),
        (int)json_object_get_int_member(lot, "inspected"),
        (int)json_object_get_int_member(json_object_get_object_member(lot, "major"), "defectives"));

    g_assert_cmpstr(found, ==, expected);
}

static void
test_shared_lot(gconstpointer server)
{
    g_autofree char *uri = add_database(server, "shared");

    if (uri == NULL)
        return;
    g_autofree char *from_a = g_strdup_printf("--db %s --local a.db", uri);
    g_autofree char *from_b = g_strdup_printf("--db %s --local b.db", uri);

    EXPECT(0, "lot open L1 --db a.db --size 3 --scheme every-panel --model " PC_CLI_MODEL);
    /* P1's failure starts later and is sent later than its pass, but ends first: so it is what counts. */
    add_run((Run){"a", "P1", "L1", FALSE, 0, 100});
    add_run((Run){"a", "P2", "L1", FALSE, 200000, 10});
    EXPECT(0, "sync --db a.db --to %s", uri);
    EXPECT(0, "lot take L1 --db b.db --from %s", uri);
    add_run((Run){"b", "P1", "L1", TRUE, 10000, 10});
    add_run((Run){"b", "P3", "L1", TRUE, 300000, 10});
    /* The station's clock has been put back. */
    add_run((Run){"b", "P3", "L1", FALSE, -900000, 10});
    assert_lot(from_a, "open 2 0");
    assert_lot(from_b, "rejected 3 2");
    EXPECT(0, "lot dispose L1 return --reason current --db b.db");
    g_autoptr(PcCli) unsent = run(0, "lot show L1 --json %s", from_b);

    EXPECT(0, "sync --db b.db --to %s", uri);
    g_autoptr(PcCli) at_a = run(0, "lot show L1 --json %s", from_a);
    g_autoptr(PcCli) at_b = run(0, "lot show L1 --json %s", from_b);
    g_autoptr(PcCli) list = run(0, "lot list --json %s", from_b);
    g_autofree char *audit_command = g_strconcat("audit --json --act Disposition ", from_b, NULL);
    g_autoptr(GPtrArray) audit = pc_cli_json(audit_command, 0);

    pc_assert_contains(at_a->out, "\"return\"");
    g_assert_cmpstr(at_a->out, ==, unsent->out);
    g_assert_cmpstr(at_b->out, ==, unsent->out);
    g_assert_cmpstr(at_b->err, ==, "");
    pc_assert_contains(list->out, "\"rejected\"");
    g_assert_cmpuint(audit->len, ==, 1);
    EXPECT(0, "audit --act disposition --db %s", uri);
    EXPECT(0, "export --format sqlite --lot L1 --output copy.db --db %s", uri);
    assert_lot("--db copy.db", "rejected 3 2");
    EXPECT(0, "db check --db copy.db");
}

static void
test_watch(void)
{
    EXPECT(0, "lot open L1 --db all.db --size 3 --scheme every-panel --model " PC_CLI_MODEL);
    add_run((Run){"a", "P1", "L1", FALSE, 0, 100});

    g_autofree char *path = pc_test_path("all.db");
    g_autoptr(PcStore) store = pc_store_open_to_read(path, NULL);
    g_autoptr(PcLotWatch) watch = pc_lot_watch_new(store, "L1");

    g_assert_cmpuint(pc_lot_watch_look(watch, NULL)->major_defectives, ==, 0);
    add_run((Run){"b", "P1", "L1", TRUE, 10000, 10});
    g_assert_cmpuint(pc_lot_watch_look(watch, NULL)->major_defectives, ==, 1);
}

static void
test_take(gconstpointer server)
{
    g_autofree char *uri = add_database(server, "take");
    g_autoptr(GString) list = g_string_new("serial\n");

    if (uri == NULL)
        return;
    for (guint i = 0; i < 200; i++)
        g_string_append_printf(list, "AY12Z3W4M%03u-Q8B9C0\n", i);
    pc_cli_write("list.csv", list->str);
    g_autoptr(PcCli) opened =
        run(0, "lot open L1 --json --sim --db a.db --list list.csv --model " PC_CLI_MODEL);

    EXPECT(0, "sync --db a.db --to %s", uri);
    EXPECT_SAID(2, "no lot L9", "lot take L9 --db b.db --from %s", uri);
    EXPECT_SAID(2, "add --sim", "lot take L1 --from %s", uri);
    g_assert_false(pc_cli_exists("b.db"));
    for (guint i = 0; i < 2; i++) {
        g_autoptr(PcCli) taken = run(0, "lot take L1 --json --db b.db --from %s", uri);

        g_assert_cmpstr(taken->out, ==, opened->out);
    }

    EXPECT(0, "lot open L1 --sim --db c.db --size 9 --model " PC_CLI_MODEL);
    EXPECT_SAID(2, "of its own", "lot take L1 --db c.db --from %s", uri);
    g_autoptr(PcCli) contested = run(0, "lot show L1 --json --db %s --local c.db", uri);

    g_assert_cmpstr(contested->out, ==, opened->out);
    pc_assert_contains(contested->err, "several stations opened lot L1");
}

static void
test_refusals(gconstpointer server)
{
    g_autofree char *uri = add_database(server, "refusals");

    if (uri == NULL)
        return;
    g_autofree char *wrong = test_server_uri(server, "nobody:" PASSWORD, "refusals");

    EXPECT_SAID(2, "is empty", "lookup P1 --db %s", uri);
    add_run((Run){"a", "P1"});
    EXPECT(0, "sync --db a.db --to %s", uri);
    EXPECT_SAID(2, "leave out --sim", "lookup P1 --sim --db %s", uri);
    EXPECT_SAID(2, "cannot log in", "lookup P1 --db %s", wrong);
    EXPECT_SAID(2, "check --local", "lookup P1 --db %s --local slip.db", uri);
    EXPECT_SAID(2, "give the server's URI", "lookup P1 --db a.db --local a.db");
    EXPECT_SAID(2, "panelcheck sync", PC_CLI_RUN " --sim --db %s", wrong);
    EXPECT_SAID(2, "panelcheck sync", "lot dispose L1 sort --reason why --db %s", wrong);
    EXPECT_SAID(2, "panelcheck sync", "lot take L1 --db %s --from %s", wrong, uri);
    test_server_run(uri, "UPDATE panelcheck.run SET record = substring(record FOR 20)");
    EXPECT_SAID(3, "is damaged", "export --format csv --db %s", uri);
}

static void
test_away(void)
{
    g_autoptr(GSocket) socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    g_assert_true(g_socket_bind(socket, any_port, FALSE, NULL));
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, NULL);
    g_autofree char *uri = g_strdup_printf("postgresql://iqc:" PASSWORD "@127.0.0.1:%u/plant",
                                           g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));

    add_run((Run){"a", "P1"});
    EXPECT_SAID(3, "nothing local", "lookup P1 --db %s", uri);
    EXPECT_SAID(3, "only this station's own", "lookup P2 --db %s --local a.db", uri);
    EXPECT_SAID(3, "is away", "lot take L1 --from %s", uri);
    if (g_getenv("WITH_REPORTS") != NULL)
        EXPECT_SAID(3, "wrote the report", "report --serial P1 --output p.pdf --db %s --local a.db", uri);

    /* Now it lets callers in, and never answers. */
    g_assert_true(g_socket_listen(socket, NULL));
    g_autoptr(PcCli) local = run(0, "lookup P1 --db a.db");
    g_autoptr(PcCli) silent = run(3, "lookup P1 --db %s --local a.db", uri);

    pc_assert_contains(silent->err, "no answer in 5 s");
    g_assert_cmpstr(silent->out, ==, local->out);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_autoptr(TestServer) server = test_server_new();

    g_test_add_data_func("/fetch/commands", server, test_commands);
    g_test_add_data_func("/fetch/whole-record", server, test_whole_record);
    g_test_add_data_func("/fetch/shared-lot", server, test_shared_lot);
    g_test_add_data_func("/fetch/take", server, test_take);
    g_test_add_data_func("/fetch/refusals", server, test_refusals);
    g_test_add_func("/fetch/watch", test_watch);
    g_test_add_func("/fetch/away", test_away);
    return g_test_run();
}
