/* The survey, the scanner, and the station file's keys that name a model. */
#include "cli.h"
#include "station.h"
#include "suites.h"
#include "survey.h"

static PcStation *
open_text(const char *text, GError **error)
{
    g_autofree char *path = pc_test_write("own.ini", text, -1);

    return pc_station_open(path, NULL, error);
}

static void
assert_health(GPtrArray *taken, PcInstrumentHealth health)
{
    g_autoptr(GPtrArray) states = taken;

    g_assert_cmpuint(states->len, ==, PC_N_ROLES);
    for (guint i = 0; i < states->len; i++) {
        const PcInstrumentState *state = states->pdata[i];

        g_assert_cmpint(state->health, ==, health);
        g_assert_true((state->fault != NULL) == (health == PC_INSTRUMENT_FAULTY));
        g_assert_true((state->identity == NULL) == (health == PC_INSTRUMENT_UNCHECKED));
    }
}

static void
test_survey(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autofree char *path = pc_test_path("station.ini");
    g_autoptr(PcStation) station = pc_station_open(path, NULL, NULL);
    PcBench *bench = pc_station_bench(station);

    assert_health(pc_survey_recall(bench), PC_INSTRUMENT_UNCHECKED);
    assert_health(pc_survey_bench(bench, NULL), PC_INSTRUMENT_READY);
    g_assert_cmpuint(pc_served_stop(server), ==, 0);
    assert_health(pc_survey_recall(bench), PC_INSTRUMENT_READY);
    assert_health(pc_survey_bench(bench, NULL), PC_INSTRUMENT_FAULTY);
    assert_health(pc_survey_recall(bench), PC_INSTRUMENT_FAULTY);
}

static void
test_absent(void)
{
    g_autoptr(PcStation) station = open_text("[pattern]\ndriver=window\nmonitor=DP-1\n", NULL);
    g_autoptr(GPtrArray) states = pc_survey_recall(pc_station_bench(station));
    const PcInstrumentState *stage = states->pdata[PC_ROLE_STAGE];

    g_assert_cmpstr(stage->role, ==, "stage");
    g_assert_cmpint(stage->health, ==, PC_INSTRUMENT_ABSENT);
    g_assert_null(pc_station_scanner(station));
}

static void
test_scanner(void)
{
    static const char scan[] = "A\0\x1D\xFF\r\n";
    g_autoptr(GSocketListener) listener = g_socket_listener_new();
    g_autoptr(GSocketAddress) loopback = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_autoptr(GSocketAddress) bound = NULL;

    g_assert_true(g_socket_listener_add_address(listener, loopback, G_SOCKET_TYPE_STREAM,
                                                G_SOCKET_PROTOCOL_TCP, NULL, &bound, NULL));

    g_autofree char *text =
        g_strdup_printf("[pattern]\ndriver=window\nmonitor=DP-1\n"
                        "[scanner]\ndriver=serial\nport=tcp://127.0.0.1:%u\nbaud=115200\n",
                        g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
    g_autoptr(PcStation) station = open_text(text, NULL);
    PcScanner *scanner = pc_station_scanner(station);

    /* The second time round, it has been unplugged. */
    for (int round = 0; round < 2; round++) {
        g_autoptr(GBytes) quiet = pc_scanner_read(scanner, 10, NULL, NULL);
        g_autoptr(GSocket) far_end = g_socket_listener_accept_socket(listener, NULL, NULL, NULL);
        g_autoptr(GError) error = NULL;

        g_assert_cmpuint(g_bytes_get_size(quiet), ==, 0);
        g_assert_cmpint(g_socket_send(far_end, scan, sizeof scan, NULL, NULL), ==, sizeof scan);

        g_autoptr(GBytes) heard = pc_scanner_read(scanner, 30000, NULL, NULL);
        g_autoptr(GBytes) sent = g_bytes_new_static(scan, sizeof scan);
        g_assert_true(g_bytes_equal(heard, sent));
        g_socket_close(far_end, NULL);
        g_assert_null(pc_scanner_read(scanner, 30000, NULL, &error));
        g_assert_error(error, PC_ERROR, PC_ERROR_DISCONNECTED);
    }
}

static void
test_faulty_groups(void)
{
    static const char *const cases[][2] = {
        {"[scanner]\ndriver=usb\n", "serial"},
        {"[scanner]\ndriver=serial\n", "port"},
        {"[scanner]\ndriver=serial\nport=sim://none\nbaud=1\n", "own.ini:4:"},
        {"[pattern]\ndriver=window\n", "monitor"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(open_text(cases[i][0], &error));
        pc_assert_contains(error->message, cases[i][1]);
    }
}

static void
test_misspelt_origin(void)
{
    pc_cli_write("own.ini", "[stage]\ndriver=grbl\nport=sim://none\norigin=0;0\n"
                            "origin.b140xtn02.e=1;1\nOrigin.B140XTN024=2;2\n");

    g_autoptr(PcCli) cli = pc_cli_run(PC_CLI_RUN " --station own.ini", 2);
    pc_assert_contains(cli->err, "own.ini:6: Origin.B140XTN024");
    pc_assert_contains(cli->err, "B140XTN02.4");
}

void
pc_add_instrument_tests(void)
{
    g_test_add_func("/station/survey", test_survey);
    g_test_add_func("/station/absent", test_absent);
    g_test_add_func("/station/scanner", test_scanner);
    g_test_add_func("/station/faulty-groups", test_faulty_groups);
    g_test_add_func("/station/misspelt-origin", test_misspelt_origin);
}
