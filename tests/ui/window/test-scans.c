/* What a scan may do, and what it may not. */
#include "gui.h"
#include "query.h"
#include "served.h"
#include "suites.h"

#define OTHER_MODEL "B140XTN02.E"

static void
test_scans_at_a_prompt(void)
{
    /* The panel's own label, another's, a model's, and codes that look like answers. */
    static const char *const scans[] = {PC_CLI_SERIAL, PC_CLI_OTHER_SERIAL, OTHER_MODEL, "yes yes", "1234\t"};
    g_autoptr(PcCli) server = pc_served_start("");

    pc_served_leave_to_hand();
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan quick --auto-start", NULL);
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await_ready(gui, "prompt-done");
    pc_gui_check(gui, "prompt");

    g_autofree char *before = pc_gui_text(gui, "prompt");
    for (gsize i = 0; i < G_N_ELEMENTS(scans); i++)
        pc_gui_scan(gui, scans[i]);
    /* The notice proves that the scans have arrived; after its button, so has any answer of theirs. */
    pc_gui_click(gui, "notice-close", NULL);
    pc_gui_await_gone(gui, "notice", NULL);
    pc_gui_await_ready(gui, "prompt-done");
    g_autofree char *after = pc_gui_text(gui, "prompt");
    g_assert_cmpstr(after, ==, before);

    /* A touch does answer it. */
    pc_gui_click(gui, "prompt-done", NULL);
    pc_gui_await_gone(gui, "prompt", before);
    pc_gui_await_ready(gui, "prompt-done");
    pc_gui_click(gui, "stop", NULL);
    pc_gui_await(gui, "verdict-word", "STOPPED");
    pc_assert_rows("runs.db", "SELECT serial, model, verdict FROM runs",
                   PC_CLI_SERIAL "|" PC_CLI_MODEL "|aborted\n");
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

static void
send_scan(GSocketConnection *line, const char *bytes)
{
    g_assert_true(g_output_stream_write_all(g_io_stream_get_output_stream(G_IO_STREAM(line)), bytes,
                                            strlen(bytes), NULL, NULL, NULL));
}

/* The bench holds a panel of the other model, which passes only if its label was understood. */
static void
test_model_label_and_serial_scanner(void)
{
    g_autoptr(PcCli) server = pc_served_start("--model " OTHER_MODEL);
    g_autoptr(GSocketListener) port = pc_served_listen_as("scanner");

    pc_served_edit("scanner", "driver", "serial");
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan quick", NULL);
    g_autoptr(GSocketConnection) line = g_socket_listener_accept(port, NULL, NULL, NULL);

    pc_gui_scan(gui, OTHER_MODEL);
    pc_gui_await(gui, "model", OTHER_MODEL);
    send_scan(line, "\002]C0" PC_CLI_SERIAL "\r\n");
    pc_gui_await(gui, "scanned-serial", PC_CLI_SERIAL);
    pc_gui_click(gui, "start", NULL);
    pc_gui_await(gui, "verdict-word", "PASS");
    pc_assert_rows("runs.db", "SELECT serial, model, verdict FROM runs",
                   PC_CLI_SERIAL "|" OTHER_MODEL "|pass\n");

    /* A label that is refused must not be left under the last panel's pass. */
    send_scan(line, "not a serial!\r\n");
    pc_gui_await_gone(gui, "verdict-word", NULL);
    pc_gui_await(gui, "notice", NULL);
    pc_gui_check(gui, "refused-scan");
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

static void
test_cap_prompts(void)
{
    g_autoptr(PcCli) server = pc_served_start("--drivers ca310");

    pc_served_leave_to_hand();
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan quick --auto-start", NULL);
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "prompt", "Cover the probe");
    pc_gui_await_ready(gui, "prompt-done");
    pc_gui_check(gui, "prompt");
    pc_gui_click(gui, "prompt-done", NULL);
    pc_gui_await(gui, "prompt", "Uncover the probe");
    pc_gui_click(gui, "stop", NULL);
    pc_gui_await(gui, "verdict-word", "STOPPED");
    g_assert_cmpuint(pc_served_stop(server), ==, 0);
}

static void
tap(PcGui *gui, const char *keys)
{
    g_auto(GStrv) ids = g_strsplit(keys, " ", -1);

    for (gsize i = 0; ids[i] != NULL; i++) {
        g_autofree char *name = g_strconcat("key-", ids[i], NULL);
        pc_gui_click(gui, name, NULL);
    }
}

static void
test_typed_figures(void)
{
    g_autoptr(PcCli) server = pc_served_start("");

    pc_cli_write("config/panelcheck/plans/gauge.ini", "[plan]\nformat=1\nname=gauge\nsteps=outline\n");
    pc_served_leave_to_hand();
    g_autoptr(PcGui) gui = pc_gui_start(PC_SERVED_GUI "--plan gauge --auto-start", NULL);
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "figure-prompt", "length");
    pc_gui_scan(gui, "320.0mm");
    pc_gui_click(gui, "notice-close", NULL);
    tap(gui, "3 2 unit-1 done");
    pc_gui_await(gui, "figure-reason", "far from any panel");
    pc_gui_check(gui, "figure");
    tap(gui, "3 2 point 0 5 erase 4 unit-1 unit-2 done");
    pc_gui_await(gui, "figure-prompt", "width");

    /* As a scanner would that is set to a person's speed. */
    pc_gui_type(gui, "205,1mm\r");
    pc_gui_await(gui, "figure-reason", "Enter again");
    g_usleep(3 * G_USEC_PER_SEC / 2);
    pc_gui_press(gui, "Return");
    pc_gui_await(gui, "figure-prompt", "thickness");
    pc_gui_click(gui, "stop", NULL);
    pc_gui_await(gui, "verdict-word", "STOPPED");

    g_autoptr(GPtrArray) runs = pc_cli_json("lookup --db runs.db --json " PC_CLI_SERIAL, 0);
    JsonObject *length = pc_json_item(runs->pdata[0], "measurements", "size.length");
    JsonObject *width = pc_json_item(runs->pdata[0], "measurements", "size.width");
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(length, "value"), 320.4, 1e-9);
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(width, "value"), 205.1, 1e-9);
    g_assert_cmpuint(pc_served_stop(server), ==, 0);
}

static void
test_rack(void)
{
    pc_cli_expect("rack add " PC_CLI_SERIAL " --sim --model " PC_CLI_MODEL, 0);
    pc_cli_expect("rack skip 25 --sim", 0);
    g_autoptr(PcGui) gui = pc_gui_start("--sim --warmup rack --auto-start --model " PC_CLI_MODEL, NULL);

    pc_gui_click(gui, "page-rack", NULL);
    pc_gui_await(gui, "rack-list", PC_CLI_SERIAL);
    pc_gui_scan(gui, PC_CLI_OTHER_SERIAL);
    pc_gui_await(gui, "rack-list", PC_CLI_OTHER_SERIAL);
    pc_gui_click(gui, "rack-skip", NULL);
    pc_gui_await(gui, "rack-summary", "Ready: 1");
    pc_gui_check(gui, "rack");

    pc_gui_click(gui, "page-inspect", NULL);
    pc_gui_scan(gui, PC_CLI_SERIAL);
    pc_gui_await(gui, "verdict-word", "PASS");
    pc_assert_rows("data/panelcheck/simulated.db", "SELECT value FROM fact WHERE name = 'rack'",
                   "credited\n");
    pc_assert_rows("data/panelcheck/simulated.db", "SELECT serial FROM rack", PC_CLI_OTHER_SERIAL "\n");
}

void
pc_add_scan_tests(void)
{
    g_test_add_func("/window/scans/rack", test_rack);
    g_test_add_func("/window/scans/at-a-prompt", test_scans_at_a_prompt);
    g_test_add_func("/window/scans/typed-figures", test_typed_figures);
    g_test_add_func("/window/scans/cap-prompts", test_cap_prompts);
    g_test_add_func("/window/scans/model-label-and-serial-scanner", test_model_label_and_serial_scanner);
}
