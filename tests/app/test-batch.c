#include "cli.h"

#include <signal.h>
#include <sqlite3.h>

#define OPTIONS " --sim --plan quick --model " PC_CLI_MODEL

static void
assert_serials(const char *out, const char *expected)
{
    g_autoptr(GPtrArray) runs = pc_json_lines(out);
    g_autoptr(GString) serials = g_string_new(NULL);

    for (guint i = 0; i < runs->len; i++)
        g_string_append_printf(serials, "%s%s", i > 0 ? " " : "",
                               json_object_get_string_member(runs->pdata[i], "serial"));
    g_assert_cmpstr(serials->str, ==, expected);
}

static void
test_options_fill_gaps(void)
{
    g_autoptr(GPtrArray) runs = NULL;

    pc_cli_write("list.csv", "serial,model,lot\n" PC_CLI_SERIAL ",,A\nSECOND01,G156HAN01.0,\n");
    runs = pc_cli_json("batch list.csv --json --lot B" OPTIONS, 0);
    g_assert_cmpuint(runs->len, ==, 2);
    pc_assert_member(runs->pdata[0], "model", PC_CLI_MODEL);
    pc_assert_member(runs->pdata[0], "lot", "A");
    pc_assert_member(runs->pdata[1], "model", "G156HAN01.0");
    pc_assert_member(runs->pdata[1], "lot", "B");
}

static void
test_highest_code_wins(void)
{
    g_autoptr(PcCli) cli = NULL;

    /* The first model allows 1500 mA, and the second 2000. */
    pc_cli_write("panel.ini", "[panel]\ninrush=1750\n");
    pc_cli_write("list.csv", "serial,model\nFIRST001,G156HAN01.0\n" PC_CLI_SERIAL ",\n");
    cli = pc_cli_run("batch list.csv --sim-panel panel.ini" OPTIONS, 1);
    pc_assert_contains(cli->out, "FAIL  FIRST001");
    pc_assert_contains(cli->out, "2 panels: 1 passed, 1 failed  SIMULATED  2 with deviations");
}

static void
test_every_faulty_line_is_named(void)
{
    g_autoptr(PcCli) cli = NULL;

    pc_cli_write("list.csv", "serial\nSHORT\n" PC_CLI_SERIAL "\nBRIEF\n");
    cli = pc_cli_run("batch list.csv" OPTIONS, 2);
    pc_assert_contains(cli->err, "list.csv:2");
    pc_assert_contains(cli->err, "list.csv:4");
}

static PcCli *
run_scans(const char *input, gssize length, int code)
{
    PcCli *cli = pc_cli_start("batch - --json" OPTIONS, PC_CLI_PIPED);

    pc_cli_type(cli, input, length);
    pc_cli_finish(cli, code);
    return cli;
}

static void
test_bad_scan_is_passed_over(void)
{
    g_autoptr(PcCli) cli = run_scans("*" PC_CLI_SERIAL "\r\nSMUDGE\n\n" PC_CLI_OTHER_SERIAL, -1, 2);

    assert_serials(cli->out, PC_CLI_SERIAL " " PC_CLI_OTHER_SERIAL);
    pc_assert_contains(cli->err, "scan 2: ");
}

static void
test_double_scan_counts_once(void)
{
    g_autoptr(PcCli) cli = run_scans(PC_CLI_SERIAL "\r" PC_CLI_SERIAL "\r", -1, 0);

    assert_serials(cli->out, PC_CLI_SERIAL);
}

static void
test_no_scan_is_no_pass(void)
{
    g_autoptr(PcCli) cli = run_scans("\n", -1, 2);

    pc_assert_contains(cli->err, "no panel was tested");
}

static void
test_saved_scans(void)
{
    static const char text[] = "\xef\xbb\xbf" PC_CLI_SERIAL "\r\n";
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};

    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++) {
        gsize length = 0;
        g_autofree char *saved = g_convert(text, -1, encodings[i], "UTF-8", NULL, &length, NULL);
        g_autoptr(PcCli) cli = run_scans(saved, (gssize)length, 0);

        assert_serials(cli->out, PC_CLI_SERIAL);
    }
}

static void
test_pause_does_not_end_a_scan(void)
{
    g_autoptr(PcCli) cli =
        pc_cli_start("batch - --json --sim --plan quick --model G156HAN01.0", PC_CLI_PIPED);

    pc_cli_type(cli, "?\nFIRSTHALF", -1);
    pc_cli_await(cli, "scan 1: ");
    g_usleep(G_USEC_PER_SEC / 2);
    pc_cli_type(cli, "SECONDHALF\n", -1);
    pc_cli_finish(cli, 2);
    assert_serials(cli->out, "FIRSTHALFSECONDHALF");
}

static void
test_signal_ends_the_wait(void)
{
    g_autoptr(PcCli) cli = pc_cli_start("batch -" OPTIONS, PC_CLI_TERMINAL);

    pc_cli_type(cli, PC_CLI_SERIAL "\r", -1);
    pc_cli_await(cli, "PASS");
    g_subprocess_send_signal(cli->process, SIGTERM);
    pc_cli_finish(cli, 0);
    pc_assert_contains(cli->err, "1 passed");
}

static void
refuse_new_runs(const char *name)
{
    g_autofree char *path = pc_test_path(name);
    sqlite3 *db = NULL;

    g_assert_cmpint(sqlite3_open(path, &db), ==, SQLITE_OK);
    g_assert_cmpint(sqlite3_exec(db,
                                 "CREATE TRIGGER broken BEFORE INSERT ON run "
                                 "BEGIN SELECT RAISE(ABORT, 'out of order'); END",
                                 NULL, NULL, NULL),
                    ==, SQLITE_OK);
    sqlite3_close(db);
}

static void
test_unstored_run_has_no_verdict(void)
{
    g_autoptr(PcCli) cli = pc_cli_start("batch - --db runs.db" OPTIONS, PC_CLI_PIPED);

    pc_cli_type(cli, "?\n", -1);
    pc_cli_await(cli, "scan 1: ");
    refuse_new_runs("runs.db");
    pc_cli_type(cli, PC_CLI_SERIAL "\n" PC_CLI_OTHER_SERIAL "\n", -1);
    pc_cli_finish(cli, 3);
    g_assert_cmpstr(cli->out, ==, "");
    g_assert_null(strstr(cli->err, PC_CLI_OTHER_SERIAL));
    pc_assert_contains(cli->err, "It is kept in ");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/batch/options-fill-gaps", test_options_fill_gaps);
    g_test_add_func("/batch/highest-code-wins", test_highest_code_wins);
    g_test_add_func("/batch/every-faulty-line-is-named", test_every_faulty_line_is_named);
    g_test_add_func("/batch/bad-scan-is-passed-over", test_bad_scan_is_passed_over);
    g_test_add_func("/batch/double-scan-counts-once", test_double_scan_counts_once);
    g_test_add_func("/batch/no-scan-is-no-pass", test_no_scan_is_no_pass);
    g_test_add_func("/batch/saved-scans", test_saved_scans);
    g_test_add_func("/batch/pause-does-not-end-a-scan", test_pause_does_not_end_a_scan);
    g_test_add_func("/batch/signal-ends-the-wait", test_signal_ends_the_wait);
    g_test_add_func("/batch/unstored-run-has-no-verdict", test_unstored_run_has_no_verdict);
    return g_test_run();
}
