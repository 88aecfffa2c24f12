/* Every state of the window, checked for clipped words. The other tests see English on the small screen; this
 * one sees Chinese, and with `-m thorough` every look. It reads no words, so it suits any language. */
#include "gui.h"
#include "query.h"
#include "served.h"
#include "suites.h"

#define CHOICES "--model " PC_CLI_MODEL " --operator Shift-A --lot L-2651 "

static const PcGuiLook looks[] = {
    {"1366x768", "dark", "zh_CN"},  {"1366x768", "dark", "en"},  {"1366x768", "light", "en"},
    {"1366x768", "light", "zh_TW"}, {"1920x1080", "dark", "en"}, {"1920x1080", "light", "en"},
    {"1920x1080", "dark", "zh_CN"},
};

static void
check_verdict(PcGui *gui, const char *verdict)
{
    g_autofree char *counter = g_strconcat("count-", verdict, NULL);

    pc_gui_await(gui, "verdict-word", NULL);
    pc_gui_await(gui, counter, "1");
    pc_gui_check(gui, verdict);
}

static void
visit_runs(PcGui *gui)
{
    pc_gui_await(gui, "idle-view", NULL);
    pc_gui_check(gui, "idle");
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await_ready(gui, "start");
    pc_gui_check(gui, "scanned");
    pc_gui_click(gui, "start", NULL);
    pc_gui_await(gui, "power.idd", NULL);
    pc_gui_check(gui, "running");
    check_verdict(gui, "pass");

    pc_gui_click(gui, "sample-dim-corner", NULL);
    pc_gui_click(gui, "start", NULL);
    check_verdict(gui, "fail");
    pc_gui_click(gui, "sample-again", NULL);
    pc_gui_await_ready(gui, "reason-confirm");
    pc_gui_check(gui, "retest");
}

static void
visit_pages(PcGui *gui)
{
    static const char *const tabs[] = {"pictures", "steps", "facts"};

    pc_gui_click(gui, "page-lookup", NULL);
    pc_gui_await(gui, "lookup-list", PC_CLI_SERIAL);
    pc_gui_check(gui, "lookup-list");
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "lookup-detail", PC_CLI_SERIAL);
    pc_gui_check(gui, "lookup-run");
    for (gsize i = 0; i < G_N_ELEMENTS(tabs); i++) {
        g_autofree char *tab = g_strconcat("lookup-tab-", tabs[i], NULL);

        pc_gui_click(gui, tab, NULL);
        pc_gui_check(gui, tab);
    }
    pc_gui_click(gui, "page-station", NULL);
    pc_gui_await(gui, "instrument-colorimeter", "CA-410");
    pc_gui_check(gui, "station");
}

static void
tour_simulated_bench(gconstpointer look)
{
    g_autoptr(PcGui) gui = pc_gui_start(CHOICES "--sim --db runs.db", look);
    g_autofree char *title = pc_gui_text(gui, "page-inspect");

    g_assert_cmpint(g_str_is_ascii(title), ==, g_str_equal(((const PcGuiLook *)look)->language, "en"));
    visit_runs(gui);
    visit_pages(gui);
    pc_assert_rows("runs.db", "SELECT verdict FROM runs ORDER BY started_ms", "pass\nfail\n");
}

static void
tour_hand_probing(gconstpointer look)
{
    g_autoptr(PcCli) server = pc_served_start("");
    PcCable *cable = pc_cable_insert("colorimeter");

    pc_served_leave_to_hand();
    g_autoptr(PcGui) gui = pc_gui_start(CHOICES "--station station.ini --db runs.db --auto-start", look);
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await_ready(gui, "prompt-done");
    pc_gui_check(gui, "prompt");
    pc_gui_click(gui, "stop", NULL);
    check_verdict(gui, "aborted");

    pc_gui_scan(gui, PC_CLI_OTHER_SERIAL);
    pc_gui_await_ready(gui, "prompt-done");
    pc_cable_cut(cable);
    pc_gui_click(gui, "prompt-done", NULL);
    check_verdict(gui, "error");
    pc_assert_rows("runs.db", "SELECT verdict FROM runs ORDER BY started_ms", "aborted\nerror\n");
    g_assert_cmpuint(pc_served_stop(server), ==, 2);
}

void
pc_add_tour(void)
{
    for (gsize i = 0; i < (g_test_thorough() ? G_N_ELEMENTS(looks) : 1); i++) {
        g_autofree char *name = g_strjoin("-", looks[i].size, looks[i].theme, looks[i].language, NULL);
        g_autofree char *simulated = g_strconcat("/window/tour/simulated/", name, NULL);
        g_autofree char *by_hand = g_strconcat("/window/tour/by-hand/", name, NULL);

        g_test_add_data_func(simulated, &looks[i], tour_simulated_bench);
        g_test_add_data_func(by_hand, &looks[i], tour_hand_probing);
    }
}
