/* Runs are traced, then replayed once their bench is gone. */
#include "cli.h"

#include <signal.h>

#define TRACED " --plan quick --db runs.db --json --trace run.trace"
#define SERVED PC_CLI_RUN " --station station.ini" TRACED

static char *
comparable(JsonObject *run)
{
    g_autoptr(JsonNode) node = json_node_init_object(json_node_alloc(), run);

    json_object_remove_member(run, "id");
    json_object_remove_member(run, "started");
    /* These point into the bench's database. */
    json_object_remove_member(json_object_get_object_member(run, "facts"), "batch");
    json_object_remove_member(json_object_get_object_member(run, "facts"), "enrolment");
    json_object_remove_member(json_object_get_object_member(run, "facts"), "daily_check");
    json_object_remove_member(json_object_get_object_member(run, "facts"), "replay_of");
    return json_to_string(node, FALSE);
}

/* The whole record must agree, to each step's duration and message. */
static void
assert_replays(const PcCli *live, const char *verdict)
{
    g_autoptr(GPtrArray) recorded = pc_json_lines(live->out);
    g_autoptr(GPtrArray) replayed = pc_cli_json("replay --json run.trace", 0);

    pc_assert_member(recorded->pdata[0], "verdict", verdict);
    g_assert_cmpuint(replayed->len, ==, recorded->len);
    for (guint i = 0; i < recorded->len; i++) {
        g_autofree char *expected = comparable(recorded->pdata[i]);
        g_autofree char *found = comparable(replayed->pdata[i]);

        g_assert_cmpstr(found, ==, expected);
    }
}

static void
press_stop(PcCli *cli, PcCli *server)
{
    g_subprocess_send_signal(cli->process, SIGINT);
}

static void
kill_bench(PcCli *cli, PcCli *server)
{
    g_subprocess_force_exit(server->process);
}

static void
open_lid(PcCli *cli, PcCli *server)
{
    static const char request[] = "gpio set LID_SHUT 0\n";
    g_autofree char *station = pc_cli_read("station.ini");
    g_autoptr(GSocketClient) client = g_socket_client_new();
    const char *address = strstr(strstr(station, "[fixture]"), "tcp://");
    g_autofree char *uri = g_strndup(address, strcspn(address, "\n"));
    char reply[sizeof "ok"];

    g_socket_client_set_enable_proxy(client, FALSE);

    g_autoptr(GSocketConnection) link = g_socket_client_connect_to_uri(client, uri, 0, NULL, NULL);
    GSocket *socket = g_socket_connection_get_socket(link);

    g_assert_cmpint(g_socket_send(socket, request, strlen(request), NULL, NULL), >, 0);
    g_assert_cmpint(g_socket_receive(socket, reply, sizeof reply, NULL, NULL), >, 0);
}

typedef struct {
    const char *path;
    const char *server_options;
    void (*disturb)(PcCli *cli, PcCli *server); /* once the backlight is on */
    int code;
    const char *verdict;
    const char *evidence;
} Served;

static const Served served[] = {
    {"/replay/served/pass", "", NULL, 0, "pass", "uniformity"},
    {"/replay/served/fail", "--model B140XTN02.E", NULL, 1, "fail", "the panel is a B140XTN02.E"},
    {"/replay/served/stop", "", press_stop, 3, "aborted", "\"cancelled\""},
    {"/replay/served/lid", "", open_lid, 3, "aborted", "\"lid-open\""},
    {"/replay/served/lost", "", kill_bench, 3, "error", "\"disconnected\""},
};

static void
check_served(gconstpointer data)
{
    const Served *row = data;
    g_autoptr(PcCli) server = pc_served_start(row->server_options);
    g_autoptr(PcCli) cli = pc_cli_start(SERVED, PC_CLI_PIPED);

    if (row->disturb != NULL) {
        pc_served_await("backlight");
        row->disturb(cli, server);
    }
    pc_cli_finish(cli, row->code);
    if (row->disturb != kill_bench)
        g_assert_cmpuint(pc_served_stop(server), ==, 1);
    pc_assert_contains(cli->out, row->evidence);
    assert_replays(cli, row->verdict);
}

static void
test_batch_and_store(void)
{
    pc_cli_write("list.csv", "serial\n" PC_CLI_SERIAL "\n" PC_CLI_OTHER_SERIAL "\n");

    g_autoptr(PcCli) cli =
        pc_cli_run("batch list.csv --sim --points 13 --lot 'Lot | 批 \\n' --model " PC_CLI_MODEL TRACED, 0);

    assert_replays(cli, "pass");
    g_assert_false(pc_cli_exists("data"));
    pc_cli_expect("replay run.trace --db desk.db", 0);

    g_autoptr(GPtrArray) stored = pc_cli_json("lookup --json --db desk.db " PC_CLI_OTHER_SERIAL, 0);

    g_assert_true(json_object_get_boolean_member(stored->pdata[0], "simulated"));
    g_assert_true(
        json_object_has_member(json_object_get_object_member(stored->pdata[0], "facts"), "replay_of"));
}

static void
test_check_of_reference_panel(void)
{
    pc_cli_expect("reference enrol --sim --db runs.db --warmup none --model " PC_CLI_MODEL
                  " --serial " PC_CLI_SERIAL,
                  0);
    pc_cli_write("dim.ini", "[panel]\nluminance=100\n");

    g_autoptr(PcCli) cli = pc_cli_run(PC_CLI_RUN " --sim --sim-panel dim.ini" TRACED, 3);

    assert_replays(cli, "error");
}

static void
test_edited(void)
{
    static const struct {
        const char *pattern;
        const char *replacement;
        int code;
        const char *message;
    } rows[] = {
        {"\n", "\r\n", 0, "replayed as recorded: 1 run"},
        {"^", "\xef\xbb\xbf", 0, "replayed as recorded: 1 run"},
        {"(?s)(screen on ).*", "\\1", 2, "cut short"},
        {"(?s)(screen on ).*", "\\1", 2, "had reached step"},
        {"(?s)(\\[model\\]\n).*", "\\1", 2, "cut short"},
        {".*closed\n", "", 2, "cut short"},
        {"> gpio find VLED", "? gpio find VLED", 2, "damaged: this line cannot be read"},
        {"(get LID_SHUT . \\S+ < ok) 1", "\\1 7", 2, "damaged: the answer does not fit"},
        {"(> i2c 0 . \\S+ < ok )..", "\\1", 2, "damaged: the answer does not fit"},
        {".* = serial .*\n", "", 2, "the run has no serial"},
        {"^(panelcheck-trace) 1", "\\1 2", 2, "format 1 only"},
        {"(?s).*", "", 2, "not a trace"},
        {"gpio set VDD 1", "gpio set VDD 9", 1, "this program has: > gpio set VDD 1"},
        {"! verdict pass", "! verdict fail", 1, "the trace has:    ! verdict fail"},
        /* The device is named in the station alone, so the replay wants it and must not open it. */
        {"(: port=)sim://grbl", "\\1/no/such/port", 1, "this program has: > /no/such/port open 115200 8N1"},
    };

    pc_cli_expect(PC_CLI_RUN " --sim" TRACED, 0);

    g_autofree char *trace = pc_cli_read("run.trace");

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GRegex) regex = g_regex_new(rows[i].pattern, G_REGEX_RAW, 0, NULL);
        g_autofree char *edited = g_regex_replace(regex, trace, -1, 0, rows[i].replacement, 0, NULL);

        g_assert_cmpstr(edited, !=, trace);
        pc_cli_write("edited.trace", edited);

        g_autoptr(PcCli) cli = pc_cli_run("replay edited.trace", rows[i].code);
        pc_assert_contains(cli->err, rows[i].message);
    }
}

static void
test_other_files_are_kept(void)
{
    pc_cli_write("run.trace", "notes\n");
    pc_cli_expect(PC_CLI_RUN " --sim" TRACED, 2);
    pc_cli_expect(PC_CLI_RUN " --sim --trace .", 2);
    pc_cli_expect("replay .", 2);

    g_autofree char *kept = pc_cli_read("run.trace");
    g_assert_cmpstr(kept, ==, "notes\n");
}

/* Each file holds the findings that its replay must come to. */
static void
test_kept_traces(void)
{
    g_autoptr(GDir) folder = g_dir_open(PC_TRACES, 0, NULL);
    guint count = 0;

    for (const char *name; (name = g_dir_read_name(folder)) != NULL; count++) {
        g_autofree char *path = g_build_filename(PC_TRACES, name, NULL);
        g_autofree char *quoted = g_shell_quote(path);
        g_autofree char *arguments = g_strconcat("replay ", quoted, NULL);

        pc_cli_expect(arguments, 0);
    }
    g_assert_cmpuint(count, >, 0);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/replay/batch-and-store", test_batch_and_store);
    g_test_add_func("/replay/check-of-reference-panel", test_check_of_reference_panel);
    g_test_add_func("/replay/edited", test_edited);
    g_test_add_func("/replay/other-files-are-kept", test_other_files_are_kept);
    g_test_add_func("/replay/kept-traces", test_kept_traces);
    for (gsize i = 0; i < G_N_ELEMENTS(served); i++)
        g_test_add_data_func(served[i].path, &served[i], check_served);
    return g_test_run();
}
