#include "cli.h"

#define RUN PC_CLI_RUN " --sim"

static void
assert_keys(JsonObject *object, const char *names)
{
    g_auto(GStrv) keys = g_strsplit(names, " ", -1);

    for (guint i = 0; keys[i] != NULL; i++)
        if (!json_object_has_member(object, keys[i]))
            g_error("the key %s is missing", keys[i]);
}

static void
test_good_panel_as_json(void)
{
    g_autoptr(GPtrArray) runs = pc_cli_json(RUN " --json", 0);
    JsonObject *run;

    g_assert_cmpuint(runs->len, ==, 1);
    run = runs->pdata[0];
    assert_keys(run, "format id serial model plan lot operator station simulated started duration_s verdict "
                     "deviations steps measurements");
    assert_keys(pc_json_item(run, "steps", "power-off"), "id outcome message");
    assert_keys(pc_json_item(run, "measurements", "power.idd"), "id value unit min max outcome");
    g_assert_true(g_uuid_string_is_valid(json_object_get_string_member(run, "id")));
    pc_assert_member(run, "serial", PC_CLI_SERIAL);
    pc_assert_member(run, "plan", "standard");
    pc_assert_member(run, "verdict", "pass");
    pc_assert_member(run, "lot", NULL);
    g_assert_true(json_object_get_boolean_member(run, "simulated"));
    g_assert_cmpfloat(json_object_get_double_member(run, "duration_s"), >=, 30 * 60);
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(run, "deviations")), ==, 0);
    g_assert_true(pc_cli_exists("data/panelcheck/simulated.db"));
}

static void
test_options_reach_the_record(void)
{
    g_autoptr(GPtrArray) runs =
        pc_cli_json("run --json --points=5 --lot ' L-7 ' --operator \"李 O'Neil\" --warmup none --sim "
                    "--serial '*ay12z3w4m567-q8b9c0' --model b140xtn02.4",
                    0);
    JsonObject *run = runs->pdata[0];

    pc_assert_member(run, "serial", PC_CLI_SERIAL);
    pc_assert_member(run, "model", PC_CLI_MODEL);
    pc_assert_member(run, "lot", "L-7");
    pc_assert_member(run, "operator", "李 O'Neil");
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(run, "deviations")), ==, 2);
    g_assert_nonnull(pc_json_item(run, "measurements", "uniformity.5"));
    g_assert_null(pc_json_item(run, "measurements", "uniformity.13"));
}

static void
test_failures_come_first(void)
{
    g_autoptr(PcCli) cli = NULL;

    pc_cli_write("panel.ini", "[panel]\nnoise=0\ncontrast=120\n");
    cli = pc_cli_run(RUN " --sim-panel panel.ini --warmup none", 1);
    pc_assert_contains(cli->out,
                       "FAIL  " PC_CLI_SERIAL "  " PC_CLI_MODEL "  SIMULATED  deviations: warmup\n");
    pc_assert_contains(cli->out, "must be at least 400");
    g_assert_true(strstr(cli->out, "contrast") < strstr(cli->out, "power.idd"));
    g_assert_true(g_regex_match_simple("(?s)Points.* 1: .* 2: .* 3: .* 12: .* 13: ", cli->out, 0, 0));
    g_assert_null(strchr(cli->out, '\033'));
    g_assert_null(strchr(cli->err, '\033'));
}

static void
test_station_fault_is_no_verdict(void)
{
    g_autoptr(PcCli) cli = NULL;

    pc_cli_write("panel.ini", "[bench]\ncable_loose=true\n");
    cli = pc_cli_run(RUN " --sim-panel panel.ini", 3);
    pc_assert_contains(cli->out, "ERROR  " PC_CLI_SERIAL);
    pc_assert_contains(cli->out, "no verdict on the panel");
}

static void
test_terminal_has_colour_and_progress(void)
{
    g_autoptr(PcCli) cli = pc_cli_start(RUN, PC_CLI_TERMINAL);

    pc_cli_finish(cli, 0);
    pc_assert_contains(cli->err, " left");
    pc_assert_contains(cli->err, "\033[1;32mPASS");
}

static void
test_names_cannot_steer_the_terminal(void)
{
    g_autoptr(PcCli) cli = pc_cli_run(RUN " --plan quick --operator 'A\033[2J\nPASS'", 0);

    pc_assert_contains(cli->out, "A [2J PASS");
}

static void
test_lost_output_loses_no_run(void)
{
    g_autoptr(PcCli) cli = pc_cli_start(RUN " --plan quick", PC_CLI_DISK_FULL);

    pc_cli_finish(cli, 3);
    pc_assert_contains(cli->err, "cannot write to standard output");
    pc_cli_expect("lookup --sim " PC_CLI_SERIAL, 0);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/run/good-panel-as-json", test_good_panel_as_json);
    g_test_add_func("/run/options-reach-the-record", test_options_reach_the_record);
    g_test_add_func("/run/failures-come-first", test_failures_come_first);
    g_test_add_func("/run/station-fault-is-no-verdict", test_station_fault_is_no_verdict);
    g_test_add_func("/run/terminal-has-colour-and-progress", test_terminal_has_colour_and_progress);
    g_test_add_func("/run/names-cannot-steer-the-terminal", test_names_cannot_steer_the_terminal);
    g_test_add_func("/run/lost-output-loses-no-run", test_lost_output_loses_no_run);
    return g_test_run();
}
