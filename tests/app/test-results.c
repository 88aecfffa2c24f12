/* lookup and export. */
#include "cli.h"

#define QUICK " --sim --plan quick"

/* One panel that fails and then passes, and another of a second model. */
static void
store_runs(void)
{
    pc_cli_write("panel.ini", "[panel]\ncontrast=120\n");
    pc_cli_expect(PC_CLI_RUN QUICK " --lot A --sim-panel panel.ini", 1);
    pc_cli_expect("run --model G156HAN01.0 --serial SECOND01 --lot B" QUICK, 0);
    pc_cli_expect(PC_CLI_RUN QUICK " --lot A", 0);
}

static void
test_lookup_oldest_first(void)
{
    g_autoptr(GPtrArray) runs = NULL;
    g_autoptr(PcCli) real = NULL;

    store_runs();
    runs = pc_cli_json("lookup ']C0*ay12z3w4m567-q8b9c0' --sim --json", 0);
    g_assert_cmpuint(runs->len, ==, 2);
    pc_assert_member(runs->pdata[0], "verdict", "fail");
    pc_assert_member(runs->pdata[1], "verdict", "pass");
    pc_cli_expect("lookup --sim " PC_CLI_OTHER_SERIAL, 1);
    real = pc_cli_run("lookup " PC_CLI_SERIAL, 1);
    pc_assert_contains(real->err, "add --sim");
}

static void
test_stored_equals_shown(void)
{
    g_autoptr(PcCli) run = pc_cli_run(PC_CLI_RUN " --sim --json --db runs.db", 0);
    g_autoptr(PcCli) lookup = pc_cli_run("lookup --json --db runs.db " PC_CLI_SERIAL, 0);
    g_autoptr(PcCli) export = pc_cli_run("export --format json --db runs.db", 0);

    g_assert_cmpstr(lookup->out, ==, run->out);
    g_assert_cmpstr(export->out, ==, run->out);
}

static void
assert_selects(const char *filters, guint count)
{
    g_autofree char *arguments = g_strconcat("export --sim --format json ", filters, NULL);
    g_autoptr(GPtrArray) runs = pc_cli_json(arguments, 0);

    if (runs->len != count)
        g_error("%s selects %u runs, not %u", filters, runs->len, count);
}

static void
test_filters(void)
{
    g_autoptr(GDateTime) before = g_date_time_new_now_local();
    g_autoptr(GDateTime) after = NULL;
    g_autofree char *since = g_date_time_format(before, "--since %F");
    g_autofree char *until = NULL;

    store_runs();
    after = g_date_time_new_now_local();
    until = g_date_time_format(after, "--until %F");
    assert_selects("", 3);
    assert_selects("--serial '*" PC_CLI_SERIAL "'", 2);
    assert_selects("--model g156han01.0", 1);
    assert_selects("--model B140HAN01.2", 0);
    assert_selects("--lot A --verdict PASS", 1);
    assert_selects(since, 3);
    assert_selects(until, 3);
    assert_selects("--until 2001-01-01", 0);
    assert_selects("--since 2199-01-01", 0);
    pc_cli_expect("export --sim --format json --model G156HAN010", 2);
}

static void
test_formats(void)
{
    g_autoptr(PcCli) csv = NULL;
    g_autoptr(GPtrArray) copied = NULL;
    g_autofree char *wide = NULL;
    g_auto(GStrv) rows = NULL;

    store_runs();
    csv = pc_cli_run("export --sim --format csv", 0);
    pc_assert_contains(csv->out, "run_id,started,serial,model,lot,operator,station,simulated,verdict,plan,"
                                 "deviations,measurement,value,unit,min,max,outcome");
    pc_cli_expect("export --sim --format wide-csv --output wide.csv", 0);
    wide = pc_cli_read("wide.csv");
    rows = g_strsplit(g_strchomp(wide), "\n", -1);
    g_assert_cmpuint(g_strv_length(rows), ==, 1 + 3);
    pc_cli_expect("export --sim --format sqlite --output copy.db --lot B", 0);
    copied = pc_cli_json("export --db copy.db --json", 0);
    g_assert_cmpuint(copied->len, ==, 1);
    pc_assert_member(copied->pdata[0], "serial", "SECOND01");
}

static void
test_export_faults(void)
{
    g_autoptr(PcCli) full = NULL;

    pc_cli_expect(PC_CLI_RUN QUICK " --db runs.db", 0);
    pc_cli_expect("export --db runs.db --format cvs", 2);
    pc_cli_expect("export --db runs.db --format csv --output ./runs.db", 2);
    full = pc_cli_start("export --db runs.db --format csv", PC_CLI_DISK_FULL);
    pc_cli_finish(full, 3);
    pc_cli_expect("lookup --db runs.db " PC_CLI_SERIAL, 0);
}

static void
test_compare(void)
{
    pc_cli_write("old.ini", "[panel]\nnoise=0\nidd=200\n");
    pc_cli_write("aged.ini", "[panel]\nnoise=0\nidd=260\n");
    pc_cli_expect(PC_CLI_RUN " --sim --plan quick --sim-panel old.ini", 0);
    pc_cli_expect("compare --sim " PC_CLI_SERIAL, 1);
    pc_cli_expect(PC_CLI_RUN " --sim --plan quick --sim-panel aged.ini", 1);
    pc_cli_expect("compare --sim --before nonsense " PC_CLI_SERIAL, 2);

    g_autoptr(GPtrArray) lines = pc_cli_json("compare --sim --json " PC_CLI_SERIAL, 0);
    JsonObject *current = pc_json_item(lines->pdata[0], "measurements", "power.idd");
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(current, "change_percent"), 30, 0.5);
    pc_assert_member(current, "outcome_after", "fail");

    g_autoptr(PcCli) cli = pc_cli_run("compare --sim " PC_CLI_SERIAL, 0);
    pc_assert_contains(cli->out, "pass → fail");
    pc_assert_contains(cli->out, "EDID: unchanged");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/results/lookup-oldest-first", test_lookup_oldest_first);
    g_test_add_func("/results/stored-equals-shown", test_stored_equals_shown);
    g_test_add_func("/results/filters", test_filters);
    g_test_add_func("/results/formats", test_formats);
    g_test_add_func("/results/export-faults", test_export_faults);
    g_test_add_func("/results/compare", test_compare);
    return g_test_run();
}
