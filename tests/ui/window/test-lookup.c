/* Runs that the command line stored, found and exported through the window. */
#include "gui.h"
#include "query.h"
#include "suites.h"

#define RUN "run --sim --db runs.db --plan quick --model " PC_CLI_MODEL

static void
export_to(PcGui *gui, const char *button, const char *name)
{
    pc_gui_click(gui, button, NULL);
    pc_gui_await_focus(gui, "GtkFileChooserEntry");
    pc_gui_press(gui, "ctrl+a");
    pc_gui_type(gui, "~/");
    pc_gui_type(gui, name);
    pc_gui_await(gui, "GtkFileChooserEntry", name);
    pc_gui_click(gui, "GtkButton", "Save");
    pc_gui_await(gui, "lookup-export-status", name);
}

static void
store_two_runs(void)
{
    pc_cli_write("panel.ini", "[panel]\nluminance=120\n");
    pc_cli_expect(RUN " --serial " PC_CLI_SERIAL " --sim-panel panel.ini", 1);
    pc_cli_expect(RUN " --serial " PC_CLI_OTHER_SERIAL, 0);
}

static void
test_find(void)
{
    store_two_runs();
    g_autoptr(PcGui) gui = pc_gui_start("--sim --db runs.db --auto-start", NULL);

    pc_gui_click(gui, "page-lookup", NULL);
    pc_gui_await(gui, "lookup-list", PC_CLI_SERIAL);
    pc_gui_await(gui, "lookup-list", PC_CLI_OTHER_SERIAL);
    pc_gui_check(gui, "list");

    pc_gui_click(gui, "lookup-serial", NULL);
    pc_gui_type(gui, "568");
    pc_gui_await_gone(gui, "lookup-list", PC_CLI_SERIAL);
    pc_gui_await(gui, "lookup-list", PC_CLI_OTHER_SERIAL);

    /* On this page a scan looks up, and starts nothing. */
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "lookup-list", PC_CLI_SERIAL);
    pc_gui_await_gone(gui, "lookup-list", PC_CLI_OTHER_SERIAL);
    pc_gui_await(gui, "verdict-word", "FAIL");
    pc_gui_check(gui, "run");
    pc_assert_rows("runs.db", "SELECT count(*) FROM runs", "2\n");
}

static void
test_export(void)
{
    static const PcGuiLook look = {"1366x768", "dark", "en", .allow_leaks = TRUE};

    store_two_runs();
    g_autoptr(PcGui) gui = pc_gui_start("--sim --db runs.db", &look);
    pc_gui_click(gui, "page-lookup", NULL);
    pc_gui_await(gui, "lookup-list", PC_CLI_OTHER_SERIAL);
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "verdict-word", "FAIL");

    export_to(gui, "lookup-export-list-sqlite", "a");
    pc_assert_rows("a", "SELECT serial, verdict FROM runs", PC_CLI_SERIAL "|fail\n");
    export_to(gui, "lookup-export-list-csv", "b");
    g_autofree char *csv = pc_cli_read("b");
    g_autoptr(PcCli) cli = pc_cli_run("export --db runs.db --format csv --serial " PC_CLI_SERIAL, 0);
    pc_assert_contains(csv, ",white.luminance,");
    g_assert_cmpstr(csv, ==, cli->out);
    export_to(gui, "lookup-export-list-xlsx", "c.xlsx");
    g_autofree char *workbook = pc_cli_read("c.xlsx");
    g_assert_true(g_str_has_prefix(workbook, "PK"));
}

void
pc_add_lookup_tests(void)
{
    g_test_add_func("/window/lookup/find", test_find);
    g_test_add_func("/window/lookup/export", test_export);
}
