/* A lot from its carton's label to its disposition. */
#include "gui.h"
#include "query.h"
#include "suites.h"

static void
open_from_label(PcGui *gui)
{
    pc_gui_click(gui, "page-lots", NULL);
    pc_gui_await(gui, "lots-notice", "No lots yet");
    pc_gui_scan(gui, "(10)L7(240)" PC_CLI_MODEL "(37)40");
    pc_gui_await(gui, "lot-id", "L7");
    pc_gui_click(gui, "lot-supplier", NULL);
    pc_gui_type(gui, "A&B");
    pc_gui_await(gui, "lot-supplier", "A&B");
    pc_gui_await(gui, "lot-switch", "Normal inspection");
    /* MIL-STD-105E: 40 panels at level II are letter D, whose arrow at AQL 0.65 leads to 20 panels, 0 and 1.
     */
    pc_gui_await(gui, "lot-plan", "Major\n0.65\n20\n0\n1\n");
    pc_gui_click(gui, "lot-allow", "Warm-up skipped");
    pc_gui_click(gui, "lot-allow", "Fewer points");
    pc_gui_check(gui, "lot-form");
    pc_gui_click(gui, "lot-open", NULL);
    pc_gui_await(gui, "lot-progress", "0 of 20");
}

static void
reject_by_one_panel(PcGui *gui)
{
    pc_gui_click(gui, "lot-inspect", NULL);
    pc_gui_await(gui, "lot", "L7");
    pc_gui_await(gui, "lot-strip", "0 of 20");
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "lot-notice", "also in lot L6");
    pc_gui_click(gui, "start", NULL);
    pc_gui_await(gui, "lot-strip", "Lot rejected");
    pc_gui_check(gui, "lot-rejected");
}

static void
send_back(PcGui *gui)
{
    pc_gui_click(gui, "page-lots", NULL);
    pc_gui_await(gui, "lot-detail", "Lot rejected");
    pc_gui_click(gui, "lot-dispose", NULL);
    pc_gui_type(gui, "Dim");
    pc_gui_await(gui, "lot-reason", "Dim");
    pc_gui_check(gui, "lot-disposing");
    pc_gui_click(gui, "lot-record", NULL);
    pc_gui_await(gui, "lot-disposition", "Return to supplier · Dim");
    pc_gui_check(gui, "lot-disposed");
}

static void
test_lot(void)
{
    pc_cli_write("panel.ini", "[panel]\nluminance=120\n");
    pc_cli_write("list.csv", "serial\n" PC_CLI_SERIAL "\n" PC_CLI_OTHER_SERIAL "\n");
    g_autoptr(PcGui) gui = pc_gui_start("--sim --sim-panel panel.ini --db runs.db --plan quick", NULL);

    open_from_label(gui);
    pc_cli_expect("lot open L6 --sim --db runs.db --list list.csv --model " PC_CLI_MODEL, 0);
    reject_by_one_panel(gui);
    send_back(gui);
    pc_assert_rows("runs.db", "SELECT lot, model, verdict FROM runs", "L7|" PC_CLI_MODEL "|fail\n");
    pc_assert_rows("runs.db", "SELECT subject FROM audit WHERE act = 'disposition'", "L7\n");

    pc_gui_click(gui, "lot-row", "L6");
    pc_gui_await(gui, "lot-wanted", PC_CLI_OTHER_SERIAL);
    pc_gui_check(gui, "lot-listed");
    pc_gui_click(gui, "lot-row", "L7");
    pc_gui_click(gui, "GtkLabel", "Also in lot L6");
    pc_gui_await(gui, "lookup-detail", "FAIL");

    /* A panel's label is refused here, and the window closes with the form open. */
    pc_gui_click(gui, "page-lots", NULL);
    pc_gui_await(gui, "lot-detail", "L7");
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "lot-form", "scan the carton's label");
}

void
pc_add_lot_tests(void)
{
    g_test_add_func("/window/lots", test_lot);
}
