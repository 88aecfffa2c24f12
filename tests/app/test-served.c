/* The program against `sim serve`, in real time and over TCP. */
#include "cli.h"

#include <signal.h>

#define RUN PC_CLI_RUN " --station station.ini --db runs.db --json"
#define BATCH "batch list.csv --station real.ini --db runs.db --plan quick --model " PC_CLI_MODEL
#define LOOKUP "lookup --db runs.db "

static void
test_good_panel(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(PcCli) cli = pc_cli_run(RUN " --plan quick", 0);
    g_autoptr(GPtrArray) runs = pc_json_lines(cli->out);

    g_assert_true(json_object_get_boolean_member(runs->pdata[0], "simulated"));
    pc_assert_contains(cli->err, " left\n");
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

static void
test_other_model_is_not_lit(void)
{
    g_autoptr(PcCli) server = pc_served_start("--model B140XTN02.E");
    g_autoptr(GPtrArray) runs = pc_cli_json(RUN " --plan quick", 1);
    g_autofree char *log = pc_cli_read("bench.log");

    pc_assert_member(pc_json_item(runs->pdata[0], "measurements", "edid.product"), "outcome", "fail");
    g_assert_null(strstr(log, "vled"));
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

static void
test_server_gone(void)
{
    g_autoptr(PcCli) server = pc_served_start("");

    g_assert_cmpuint(pc_served_stop(server), ==, 0);
    pc_cli_expect(RUN, 2);
    pc_cli_expect(LOOKUP PC_CLI_SERIAL, 1);
}

static void
test_power_in_doubt_is_announced(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(PcCli) cli = pc_cli_start(RUN, PC_CLI_PIPED);

    pc_served_await("backlight");
    g_subprocess_force_exit(server->process);
    pc_cli_finish(cli, 3);
    pc_assert_contains(cli->err, "DO NOT UNPLUG");
    pc_cli_expect(LOOKUP PC_CLI_SERIAL, 0);
}

static void
check_signal(gconstpointer number)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(PcCli) cli = pc_cli_start(RUN, PC_CLI_PIPED);
    g_autoptr(GPtrArray) runs = NULL;

    pc_served_await("backlight");
    /* Neither a request to suspend nor a second signal may cut the power-off short. */
    g_subprocess_send_signal(cli->process, SIGTSTP);
    g_subprocess_send_signal(cli->process, GPOINTER_TO_INT(number));
    g_subprocess_send_signal(cli->process, SIGTERM);
    pc_cli_finish(cli, 3);
    runs = pc_cli_json(LOOKUP "--json " PC_CLI_SERIAL, 0);
    pc_assert_member(runs->pdata[0], "verdict", "aborted");
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

/* The served bench, in a station file that does not say that it is simulated. */
static void
write_real_station_and_list(void)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autofree char *served = pc_cli_read("station.ini");
    g_autofree char *real = NULL;

    g_assert_true(g_key_file_load_from_data(file, served, strlen(served), G_KEY_FILE_NONE, NULL));
    g_assert_true(g_key_file_remove_key(file, "station", "simulated", NULL));
    g_assert_true(g_key_file_remove_key(file, "station", "simulated_operator", NULL));
    real = g_key_file_to_data(file, NULL, NULL);
    pc_cli_write("real.ini", real);
    pc_cli_write("list.csv", "serial\n" PC_CLI_SERIAL "\n" PC_CLI_OTHER_SERIAL "\n");
}

/* With a person's pause: keys that come at once are taken for a scanner's. */
static void
answer(PcCli *cli, const char *prompt, const char *keys)
{
    pc_cli_await(cli, prompt);
    g_usleep(G_USEC_PER_SEC);
    pc_cli_type(cli, keys, -1);
}

static void
test_batch_waits_for_each_panel(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autoptr(PcCli) cli = NULL;

    write_real_station_and_list();
    cli = pc_cli_start(BATCH, PC_CLI_TERMINAL);
    answer(cli, PC_CLI_SERIAL, "\r");
    answer(cli, "adapter", "\r");
    /* Neither an Enter during the run nor a scan at the prompt says that the next panel is in. */
    pc_served_await("vdd");
    pc_cli_type(cli, "\r", -1);
    answer(cli, PC_CLI_OTHER_SERIAL, PC_CLI_OTHER_SERIAL "\r\n");
    answer(cli, "not an answer", "\003");
    pc_cli_finish(cli, 3);
    pc_assert_contains(cli->err, "1 of 2 panels left");
    pc_cli_expect(LOOKUP PC_CLI_SERIAL, 0);
    pc_cli_expect(LOOKUP PC_CLI_OTHER_SERIAL, 1);
    g_assert_cmpuint(pc_served_stop(server), ==, 1);

    /* That database now holds real runs. */
    pc_cli_expect(PC_CLI_RUN " --sim --db runs.db", 2);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_data_func("/served/sigint", GINT_TO_POINTER(SIGINT), check_signal);
    g_test_add_data_func("/served/sighup", GINT_TO_POINTER(SIGHUP), check_signal);
    g_test_add_data_func("/served/sigterm", GINT_TO_POINTER(SIGTERM), check_signal);
    g_test_add_func("/served/good-panel", test_good_panel);
    g_test_add_func("/served/other-model-is-not-lit", test_other_model_is_not_lit);
    g_test_add_func("/served/server-gone", test_server_gone);
    g_test_add_func("/served/power-in-doubt-is-announced", test_power_in_doubt_is_announced);
    g_test_add_func("/served/batch-waits-for-each-panel", test_batch_waits_for_each_panel);
    return g_test_run();
}
