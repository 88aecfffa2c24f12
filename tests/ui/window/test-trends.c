/* Panels that the command line stored, summed up by the window. */
#include "gui.h"
#include "suites.h"

#define BENCH "--sim --db runs.db --plan quick --warmup none --sim-panel panel.ini --model " PC_CLI_MODEL

static void
store_lot(const char *lot, int count, const char *panel, int code)
{
    g_autoptr(GString) list = g_string_new("serial\n");
    g_autofree char *command = g_strdup_printf("batch list.csv " BENCH " --lot %s", lot);

    for (int i = 0; i < count; i++)
        g_string_append_printf(list, "%s%011d-Q8B9C0\n", lot, i);
    pc_cli_write("list.csv", list->str);
    pc_cli_write("panel.ini", panel);
    pc_cli_expect(command, code);
}

static void
choose(PcGui *gui, const char *choice, const char *option)
{
    pc_gui_click(gui, choice, NULL);
    pc_gui_click(gui, "GtkLabel", option);
}

static void
test_trends(gconstpointer look)
{
    store_lot("X", 2, "[panel]\nluminance=240\npled=9\n", 1);
    store_lot("Y", 20, "[panel]\nluminance=240\n", 0);
    /* Retests count in the gauge study alone. */
    store_lot("Y", 5, "[panel]\nluminance=241\n", 0);
    store_lot("Z", 9, "[panel]\nluminance=200\n", 0);
    g_autoptr(PcGui) gui = pc_gui_start(BENCH " --auto-start --lot Z", look);

    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "verdict-word", "PASS");
    pc_gui_await(gui, "drift-note", PC_CLI_MODEL " is drifting");
    pc_gui_check(gui, "note");

    pc_gui_click(gui, "page-trends", NULL);
    pc_gui_await(gui, "trends-yields", "X\n0 / 2\n0.0 %\nY\n20 / 20\n100.0 %");
    pc_gui_await(gui, "trends-drifts", "has drifted from 2");
    pc_gui_await(gui, "trends-Cpk", ".");
    pc_gui_await(gui, "trends-gauge", "panels: 5, operators: 1, trials: 2");
    pc_gui_check(gui, "all");
    choose(gui, "trends-grouping", "By model");
    pc_gui_await(gui, "trends-yields", PC_CLI_MODEL "\n30 / 32\n93.7 %");

    choose(gui, "trends-lot", "X");
    pc_gui_await(gui, "trends-remarks", "Too little data");
    pc_gui_await(gui, "trends-drifts", "Too little data");
    pc_gui_await(gui, "trends-Cpk", "–");
    pc_gui_await(gui, "trends-gauge", "Too little data");
    pc_gui_check(gui, "few");
}

void
pc_add_trends_tests(void)
{
    static const PcGuiLook light = {"1366x768", "light", "en"};

    g_test_add_data_func("/window/trends/dark", NULL, test_trends);
    if (g_test_thorough())
        g_test_add_data_func("/window/trends/light", &light, test_trends);
}
