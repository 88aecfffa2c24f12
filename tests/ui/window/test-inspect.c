/* Each way that a run can end, against `sim serve`, whose log tells how the panel was treated. */
#include "gui.h"
#include "query.h"
#include "served.h"
#include "suites.h"

#define RUNS "SELECT serial, verdict FROM runs ORDER BY started_ms"
#define SAFE "safe to unplug"

static void
start_panel(PcGui *gui)
{
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_click(gui, "start", NULL);
}

static void
test_pass(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    pc_served_edit("station", "after_verdict", "sh -c 'cat >record; echo no paper >&2; exit 1'");
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan quick --operator Shift-A", NULL);

    pc_gui_check(gui, "idle");
    /* The scan must reach the serial, and not the entry that has the focus. */
    pc_gui_click(gui, "lot", NULL);
    pc_gui_type(gui, "L7");
    pc_gui_await(gui, "lot", "L7");
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "scanned-serial", PC_CLI_SERIAL);
    pc_gui_check(gui, "scanned");
    pc_gui_click(gui, "start", NULL);
    pc_gui_await(gui, "verdict-word", "PASS");
    pc_assert_rows("runs.db", "SELECT serial, verdict, model, plan, lot, operator FROM runs",
                   PC_CLI_SERIAL "|pass|" PC_CLI_MODEL "|quick|L7|Shift-A\n");
    pc_gui_await(gui, "power", SAFE);
    pc_gui_await(gui, "count-pass", "1");
    pc_gui_await(gui, "notice", "command after the verdict failed");
    g_autofree char *record = pc_cli_read("record");
    pc_assert_contains(record, "\"lot\": \"L7\"");
    pc_gui_check(gui, "pass");
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

/* Returns (transfer full): the export and the trace, without ids and dates. */
static char *
evidence_of(const char *name)
{
    g_autofree char *arguments = g_strdup_printf("export --format csv --db %s.db", name);
    g_autofree char *file = g_strconcat(name, ".trace", NULL);
    g_autofree char *trace = pc_cli_read(file);
    g_autoptr(PcCli) cli = pc_cli_run(arguments, 0);
    g_autoptr(GRegex) varying =
        g_regex_new("[0-9a-f]{8}-[0-9a-f-]{27}|\\d{4}-\\d\\d-\\d\\dT[0-9:.]+", 0, 0, NULL);
    g_autofree char *both = g_strconcat(cli->out, trace, NULL);

    return g_regex_replace_literal(varying, both, -1, 0, "", 0, NULL);
}

static char *
inspect_in(const char *locale)
{
    const PcGuiLook look = {"1366x768", "dark", "en", .locale = locale};
    g_autofree char *arguments = g_strdup_printf("--sim --sim-panel panel.ini --model " PC_CLI_MODEL
                                                 " --plan quick --auto-start --db %s.db --trace %s.trace",
                                                 locale, locale);
    PcGui *gui = pc_gui_start(arguments, &look);

    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "verdict-word", "FAIL");
    pc_gui_free(gui);
    return evidence_of(locale);
}

/* Turkish has a decimal comma, and its own capital of i. */
static void
test_turkish(void)
{
    if (!pc_cli_make_locale("tr_TR", "ISO-8859-9"))
        return;
    pc_cli_write("panel.ini", "[panel]\nidd=263.5\n");

    g_autofree char *turkish = inspect_in("tr_TR");
    g_unsetenv("LOCPATH");
    g_autofree char *plain = inspect_in("C.UTF-8");
    g_assert_cmpstr(turkish, ==, plain);
}

static void
test_failure_and_retest(void)
{
    pc_cli_write("panel.ini", "[panel]\nluminance=120\n");
    g_autoptr(PcCli) server = pc_served_start("--sim-panel panel.ini");
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan quick --auto-start", NULL);

    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "verdict-word", "FAIL");
    pc_gui_await(gui, "verdict-reasons", "Too dim");
    pc_assert_rows("runs.db", "SELECT verdict, measurement FROM failures", "fail|white.luminance\n");
    pc_gui_check(gui, "fail");

    /* Not even --auto-start may skip the reason. */
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "retest-view", "Fail");
    pc_gui_check(gui, "retest");
    pc_gui_click(gui, "reason-reseated", NULL);
    pc_gui_await(gui, "verdict-word", "FAIL");
    pc_assert_rows("runs.db",
                   "SELECT verdict, value FROM runs LEFT JOIN fact ON fact.run = runs.run"
                   " AND name = 'retest_reason' ORDER BY started_ms",
                   "fail|\nfail|Cable or panel reseated\n");
    g_assert_cmpuint(pc_served_stop(server), ==, 2);
}

static void
test_daily_check(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) soon = g_date_time_add_days(now, 10);
    g_autofree char *due = g_date_time_format(soon, "%F");

    pc_served_edit("station", "daily_check", "required");
    pc_served_edit("colorimeter", "calibration_due", due);
    pc_cli_expect("reference enrol " PC_SERVED_GUI "--warmup none --serial " PC_CLI_OTHER_SERIAL, 0);

    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan quick", NULL);
    pc_gui_await(gui, "calibration-warning", due);
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "verdict-advice", "Scan the reference panel");
    pc_gui_check(gui, "check-due");
    pc_gui_scan(gui, PC_CLI_OTHER_SERIAL);
    pc_gui_await(gui, "load-view", "daily check");
    pc_gui_click(gui, "start", NULL);
    pc_gui_await(gui, "verdict-word", "PASS");
    pc_gui_await(gui, "verdict-marks", "Daily check");
    pc_gui_check(gui, "checked");
    pc_assert_rows("runs.db", RUNS, "");
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "load-view", "Load the panel");
    g_assert_cmpuint(pc_served_stop(server), ==, 2);
}

/* The standard plan warms up for half an hour, so the run is still there to be stopped. */
static void
test_second_serial_and_stop(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan standard", NULL);

    start_panel(gui);
    pc_served_await("backlight");
    pc_gui_await(gui, "power", "Powered");
    pc_gui_scan(gui, PC_CLI_OTHER_SERIAL);
    pc_gui_await(gui, "notice", "refused");
    pc_gui_await(gui, "run-view", PC_CLI_SERIAL);
    pc_gui_check(gui, "running");
    pc_gui_click(gui, "stop", NULL);
    pc_gui_await(gui, "verdict-word", "STOPPED");
    pc_gui_await(gui, "power", SAFE);
    pc_assert_rows("runs.db", RUNS, PC_CLI_SERIAL "|aborted\n");
    pc_gui_check(gui, "aborted");
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

static void
test_close_under_power(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan standard", NULL);

    start_panel(gui);
    pc_served_await("backlight");
    pc_gui_ask_to_close(gui);
    pc_gui_finish(gui, 0);
    pc_assert_rows("runs.db", RUNS, PC_CLI_SERIAL "|aborted\n");
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

static void
test_close_before_any_scan(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan quick --auto-start", NULL);

    pc_gui_await(gui, "power", SAFE);
    pc_gui_ask_to_close(gui);
    pc_gui_finish(gui, 0);
    if (pc_cli_exists("runs.db"))
        pc_assert_rows("runs.db", "SELECT count(*) FROM run", "0\n");
    g_assert_cmpuint(pc_served_stop(server), ==, 0);
}

static void
test_instrument_lost(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    PcCable *cable = pc_cable_insert("colorimeter");
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan standard --warmup none", NULL);

    start_panel(gui);
    pc_served_await("backlight");
    pc_cable_cut(cable);
    pc_gui_await(gui, "verdict-word", "ERROR");
    pc_gui_await(gui, "verdict-advice", "olorimeter");
    pc_gui_await(gui, "power", SAFE);
    pc_assert_rows("runs.db", "SELECT verdict, instrument FROM steps WHERE outcome = 'error'",
                   "error|colorimeter\n");
    pc_gui_await(gui, "count-error", "1");
    pc_gui_await(gui, "count-fail", "0");
    pc_gui_check(gui, "error");
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

static void
give_pin(PcGui *gui, const char *key)
{
    for (int i = 0; i < 4; i++)
        pc_gui_click(gui, key, NULL);
    pc_gui_click(gui, "engineer-allow", NULL);
}

static void
test_engineer(void)
{
    pc_cli_write("pin", "7777");
    pc_cli_write("edid.txt", PC_CLI_OTHER_EDID);
    pc_cli_write("panel.ini", "[panel]\nedid=edid.txt\n");
    pc_cli_expect("engineer add Mei --new-pin-file pin --sim --db runs.db", 0);
    g_autoptr(PcCli) server = pc_served_start("--sim-panel panel.ini");
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan quick", NULL);

    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_click(gui, "engineer-cancel", NULL);
    pc_gui_await(gui, NULL, "needs an engineer");
    pc_gui_scan(gui, PC_CLI_OTHER_SERIAL);
    give_pin(gui, "engineer-1");
    pc_gui_await(gui, "engineer-message", "Wrong PIN");
    pc_gui_check(gui, "engineer");
    /* The field takes keys at any speed: a label is no PIN, and a PIN is no label. */
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_scan(gui, "7777");
    pc_gui_click(gui, "start", NULL);
    pc_gui_await(gui, "verdict-word", "FAIL");
    pc_gui_check(gui, "unapproved-edid");
    pc_gui_click(gui, "approve-edid", NULL);
    pc_gui_click(gui, "GtkButton", "Approve");
    give_pin(gui, "engineer-7");
    pc_gui_await(gui, NULL, "The EDID is approved");
    pc_cli_expect("edid edid.txt --model " PC_CLI_MODEL, 0);
    /* The next panel needs no PIN. */
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await_ready(gui, "start");
    pc_assert_rows("runs.db", "SELECT act, who FROM audit WHERE who IS NOT NULL ORDER BY key",
                   "skip-warmup|Mei\nedid-approved|Mei\n");
    pc_assert_rows("runs.db", "SELECT count(*) FROM audit WHERE act = 'wrong-pin'", "1\n");
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

void
pc_add_inspect_tests(void)
{
    g_test_add_func("/window/engineer", test_engineer);
    g_test_add_func("/window/daily-check", test_daily_check);
    g_test_add_func("/window/inspect/pass", test_pass);
    g_test_add_func("/window/inspect/failure-and-retest", test_failure_and_retest);
    g_test_add_func("/window/inspect/second-serial-and-stop", test_second_serial_and_stop);
    g_test_add_func("/window/inspect/close-under-power", test_close_under_power);
    g_test_add_func("/window/inspect/close-before-any-scan", test_close_before_any_scan);
    g_test_add_func("/window/inspect/instrument-lost", test_instrument_lost);
    g_test_add_func("/window/inspect/turkish", test_turkish);
}
