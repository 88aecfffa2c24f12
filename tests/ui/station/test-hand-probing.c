/* A person at the terminal of a served bench that has no stage. */
#include "cli.h"
#include "remote.h"
#include "suites.h"

#define PERSONS_PAUSE_US (G_USEC_PER_SEC / 2)

/* Returns (transfer full): the fixture's address. */
static char *
write_station_without_stage(void)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autofree char *path = pc_test_path("station.ini");

    g_assert_true(g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL));
    g_assert_true(g_key_file_remove_key(file, "station", "simulated_operator", NULL));
    g_assert_true(g_key_file_remove_group(file, "stage", NULL));
    g_key_file_set_value(file, "fixture", "adapter", "edp-30");
    g_assert_true(g_key_file_save_to_file(file, path, NULL));
    return g_key_file_get_value(file, "fixture", "chip", NULL);
}

static void
set_button(const char *fixture, gboolean down)
{
    g_autoptr(PcClock) clock = pc_clock_new_real();
    PcHost host = {.clock = clock};
    g_autoptr(PcStream) stream = pc_host_open_stream(&host, fixture, NULL, NULL, NULL);

    g_assert_nonnull(stream);
    g_assert_true(pc_remote_tell(stream, down ? "gpio set START 1" : "gpio set START 0", NULL, NULL));
}

/* The button stays down until @next is asked for, and for a while after: held, it must not answer that too.
 */
static void
press_button(PcCli *cli, const char *fixture, const char *next)
{
    set_button(fixture, FALSE);
    g_usleep(PERSONS_PAUSE_US);
    set_button(fixture, TRUE);
    pc_cli_await(cli, next);
    g_usleep(PERSONS_PAUSE_US / 2);
}

static void
test_start_button(void)
{
    static const char *const requests[] = {
        "no target shows", "target: 155 mm from the left, 87 mm from the top",
        "(1 of 4)",        "(2 of 4)",
        "(3 of 4)",        "(4 of 4)",
    };
    g_autoptr(PcCli) server = pc_served_start("");
    g_autofree char *fixture = write_station_without_stage();

    pc_cli_write("list.csv", "serial\n" PC_CLI_SERIAL "\n" PC_CLI_OTHER_SERIAL "\n");
    g_autoptr(PcCli) cli =
        pc_cli_start("batch list.csv --station station.ini --db runs.db --plan quick --model " PC_CLI_MODEL,
                     PC_CLI_TERMINAL);
    pc_cli_await(cli, "Load panel " PC_CLI_SERIAL);
    for (gsize i = 0; i < G_N_ELEMENTS(requests); i++)
        press_button(cli, fixture, requests[i]);
    /* Still held from the point before, the button has not confirmed the last. */
    g_usleep(2 * PERSONS_PAUSE_US);
    pc_cli_expect("lookup --db runs.db " PC_CLI_SERIAL, 1);
    press_button(cli, fixture, "Load panel " PC_CLI_OTHER_SERIAL);
    /* The progress line ends with the serial of the panel under test. */
    press_button(cli, fixture, "POWERED  " PC_CLI_OTHER_SERIAL);
    pc_cli_type(cli, "\003", -1);
    pc_cli_finish(cli, 3);

    g_autoptr(GPtrArray) first = pc_cli_json("lookup --db runs.db --json " PC_CLI_SERIAL, 0);
    g_autoptr(GPtrArray) second = pc_cli_json("lookup --db runs.db --json " PC_CLI_OTHER_SERIAL, 0);
    pc_assert_member(first->pdata[0], "verdict", "pass");
    pc_assert_member(second->pdata[0], "verdict", "aborted");
    g_assert_cmpuint(pc_served_stop(server), ==, 2);
}

static void
type_after_pause(PcCli *cli, const char *text, const char *next)
{
    g_usleep(PERSONS_PAUSE_US);
    pc_cli_type(cli, text, -1);
    pc_cli_await(cli, next);
}

static void
test_typed_figure(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autofree char *fixture = write_station_without_stage();

    pc_cli_write("config/panelcheck/plans/gauge.ini", "[plan]\nformat=1\nname=gauge\nsteps=outline\n");
    g_autoptr(PcCli) cli =
        pc_cli_start(PC_CLI_RUN " --station station.ini --db runs.db --plan gauge", PC_CLI_TERMINAL);
    pc_cli_await(cli, "length (its long side)");
    /* A label that reads like a figure, from a scanner that ends with two line ends. */
    type_after_pause(cli, "320MM\n\n", "too fast");
    type_after_pause(cli, "32,04 cm\n", "if that is right");
    type_after_pause(cli, "\n", "width (its short side)");
    pc_cli_type(cli, "\003", -1);
    pc_cli_finish(cli, 3);

    g_autoptr(GPtrArray) runs = pc_cli_json("lookup --db runs.db --json " PC_CLI_SERIAL, 0);
    JsonObject *length = pc_json_item(runs->pdata[0], "measurements", "size.length");
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(length, "value"), 320.4, 1e-9);
    g_assert_cmpuint(pc_served_stop(server), ==, 0);
}

void
pc_add_hand_probing_tests(void)
{
    g_test_add_func("/hand-probing/start-button", test_start_button);
    g_test_add_func("/hand-probing/typed-figure", test_typed_figure);
}
