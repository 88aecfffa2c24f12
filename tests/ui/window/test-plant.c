/* Two stations and a server: the window of one sees the other's work, and goes on when the server is away. */
#include "gui.h"
#include "server.h"
#include "suites.h"

#include <string.h>

#define RUN "run --sim --plan quick --lot L7 --model " PC_CLI_MODEL
#define THIRD_SERIAL "AY12Z3W4M569-Q8B9C0"

static void
send_runs(const char *db, const char *uri)
{
    g_autofree char *line = g_strdup_printf("sync --db %s --to '%s'", db, uri);

    pc_cli_expect(line, 0);
}

/* The other station has opened the lot and sent a dim panel; this one has a good panel, not sent. */
static void
work_at_both(const char *uri)
{
    pc_cli_write("panel.ini", "[panel]\nluminance=120\n");
    pc_cli_expect("lot open L7 --sim --db other.db --size 40 --allow warmup,points --model " PC_CLI_MODEL, 0);
    pc_cli_expect(RUN " --db other.db --sim-panel panel.ini --serial " PC_CLI_SERIAL, 1);
    send_runs("other.db", uri);
    pc_cli_expect(RUN " --db runs.db --serial " PC_CLI_OTHER_SERIAL, 0);
}

static void
see_the_other_station(PcGui *gui)
{
    pc_gui_await(gui, "plant-status", "Runs waiting to be sent: 1\nNothing sent yet");
    pc_gui_await(gui, "lot-strip", "2 of 20\nLot rejected\nAll stations");
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "elsewhere", "Fail");
    pc_gui_await_ready(gui, "start");
    pc_gui_check(gui, "elsewhere");
    pc_gui_click(gui, "elsewhere-reason", NULL);
    pc_gui_await(gui, "retest-view", "Fail");

    pc_gui_click(gui, "page-lots", NULL);
    pc_gui_await(gui, "lot-row", "2 of 20\nAll stations");
    pc_gui_check(gui, "lots");

    pc_gui_click(gui, "page-trends", NULL);
    pc_gui_click(gui, "scope-all", NULL);
    pc_gui_await(gui, "scope-note", "Runs of all stations");
    pc_gui_check(gui, "trends");

    pc_gui_click(gui, "page-lookup", NULL);
    pc_gui_await(gui, "lookup-total", "2 runs");
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "lookup-detail", "FAIL");
    pc_gui_check(gui, "lookup");
}

static void
test_plant(void)
{
    g_autoptr(TestServer) server = test_server_new();

    if (server == NULL) {
        g_test_skip("PostgreSQL 15 is not installed");
        return;
    }
    g_autofree char *uri = test_server_add_database(server, "plant");
    g_autofree char *options = g_strdup_printf(
        "--sim --db runs.db --plan quick --lot L7 --model " PC_CLI_MODEL " --central '%s'", uri);

    work_at_both(uri);
    g_autoptr(PcGui) gui = pc_gui_start(options, NULL);
    see_the_other_station(gui);
    send_runs("runs.db", uri);
    pc_gui_await(gui, "plant-status", "Runs waiting to be sent: 0\nLast sent");

    test_server_stop(server);
    pc_gui_scan(gui, PC_CLI_OTHER_SERIAL);
    pc_gui_await(gui, "scope-note", "Only this station's runs");
    pc_gui_await(gui, "plant-status", "Server away");
    pc_gui_await(gui, "lookup-detail", "PASS");
    pc_gui_check(gui, "away");
}

/* It takes the connection and never answers, and libpq is told to wait for ever. */
static void
test_silent(void)
{
    g_autoptr(GSocket) silent =
        g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);
    g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    g_assert_true(g_socket_bind(silent, any_port, FALSE, NULL) && g_socket_listen(silent, NULL));
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(silent, NULL);
    g_autofree char *options = g_strdup_printf("--sim --db runs.db --plan quick --auto-start --central "
                                               "postgresql://127.0.0.1:%u/plant?connect_timeout=0",
                                               g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
    g_autoptr(PcGui) gui = pc_gui_start(options, NULL);

    pc_gui_scan(gui, THIRD_SERIAL);
    pc_gui_await(gui, "verdict-word", "PASS");
    pc_gui_await(gui, "plant-status", "Runs waiting to be sent: 1");
    pc_gui_check(gui, "verdict");
    pc_gui_click(gui, "page-lookup", NULL);
    pc_gui_await(gui, "lookup-list", THIRD_SERIAL);
}

static void
test_password(void)
{
    g_autoptr(PcCli) cli = pc_cli_run("gui --sim --central postgresql://iqc:sesame@127.0.0.1:1/plant", 2);

    pc_assert_contains(cli->err, ".pgpass");
    g_assert_null(strstr(cli->err, "sesame"));
}

void
pc_add_plant_tests(void)
{
    g_test_add_func("/window/plant/shared", test_plant);
    g_test_add_func("/window/plant/silent", test_silent);
    g_test_add_func("/window/plant/password", test_password);
}
