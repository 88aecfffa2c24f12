/* Due dates, corrections and the daily check, as a user meets them. */
#include "cli.h"

#include <sqlite3.h>

#define SERVED " --station station.ini --db runs.db --json"
#define SIM " --sim --db runs.db --json"
#define RUN PC_CLI_RUN " --plan basic --warmup none --points 5"
#define ENROL "reference enrol --warmup none --model " PC_CLI_MODEL " --serial " PC_CLI_OTHER_SERIAL
#define CHECK "reference check --serial " PC_CLI_OTHER_SERIAL

/* Rewrites the station file as @original with @lines in @group. */
static void
set_lines(const char *original, const char *group, const char *lines)
{
    g_autoptr(GString) text = g_string_new(original);
    g_autofree char *longer = g_strconcat(group, "\n", lines, NULL);

    g_assert_cmpuint(g_string_replace(text, group, longer, 1), ==, 1);
    pc_cli_write("station.ini", text->str);
}

static char *
due_in(int days)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) then = g_date_time_add_days(now, days);

    return g_date_time_format(then, "calibration_due=%F");
}

static void
expect(const char *arguments, int code, const char *words)
{
    g_autoptr(PcCli) cli = pc_cli_run(arguments, code);

    pc_assert_contains(cli->err, words);
}

/* Gives the first column of the first row. */
static int
run_sql(const char *text)
{
    g_autofree char *path = pc_test_path("runs.db");
    sqlite3 *db = NULL;
    sqlite3_stmt *row = NULL;

    g_assert_cmpint(sqlite3_open(path, &db), ==, SQLITE_OK);
    sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    g_assert_cmpint(sqlite3_prepare_v2(db, text, -1, &row, NULL), ==, SQLITE_OK);
    const int value = sqlite3_step(row) == SQLITE_ROW ? sqlite3_column_int(row, 0) : -1;
    sqlite3_finalize(row);
    sqlite3_close(db);
    return value;
}

static double
value_of(const GPtrArray *runs, const char *id)
{
    return json_object_get_double_member(pc_json_item(runs->pdata[0], "measurements", id), "value");
}

static void
test_certificates(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autofree char *original = pc_cli_read("station.ini");
    g_autofree char *yesterday = due_in(-1);
    g_autofree char *soon = due_in(29);
    const char *const refusals[][2] = {
        {yesterday, "have it calibrated, then write the new date"},
        {"calibration_due=01/02/2099", "write the year first"},
        {"calibration_due=2099-02-30", "is not a date"},
        {"calibration_serial=1", "calibration_due"},
        {"calibration_due=2099/1/2\ncalibration_serial=41", "the calibration is that of serial 41"},
        {"correction." PC_CLI_MODEL "=none.ccmx", "none.ccmx"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(refusals); i++) {
        set_lines(original, "[colorimeter]", refusals[i][0]);
        expect(RUN SERVED, 2, refusals[i][1]);
    }

    g_autofree char *lines = g_strconcat(soon, "\ncalibration_serial=ca-410", NULL);
    set_lines(original, "[colorimeter]", lines);
    expect(RUN SERVED, 0, "warning: colorimeter: calibration is due on");

    g_autoptr(PcCli) stored = pc_cli_run("lookup --json --db runs.db " PC_CLI_SERIAL, 0);
    pc_assert_contains(stored->out, strchr(soon, '=') + 1);
    g_assert_cmpint(run_sql("SELECT count(calibration_due) FROM instrument"), ==, 1);
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
}

/* What the corrected meter reads must be what the reference read. */
static void
test_correction(void)
{
    pc_cli_write("panel.ini", "[panel]\nnoise=0\n");
    g_autoptr(PcCli) server = pc_served_start("--sim-panel panel.ini");
    g_autofree char *original = pc_cli_read("station.ini");
    g_autoptr(GPtrArray) plain = pc_cli_json(RUN SERVED, 0);
    const char *make = "correction make --db runs.db --reference "
                       "'0,58 0,34; 0.33 0.57; 0.16 0.13; 0.3127 0.329; 222' m.ccmx --run ";
    g_autofree char *first = g_strconcat(make, json_object_get_string_member(plain->pdata[0], "id"), NULL);

    expect(first, 0, "correction." PC_CLI_MODEL "=");
    expect(first, 2, "exists already");
    set_lines(original, "[colorimeter]", "correction.B140XTN02.5=m.ccmx");
    expect(RUN SERVED, 2, "correction.B140XTN02.5");
    set_lines(original, "[colorimeter]", "correction.b140xtn02.4=m.ccmx");

    g_autoptr(GPtrArray) runs = pc_cli_json(ENROL SERVED, 0);
    JsonObject *facts = json_object_get_object_member(runs->pdata[0], "facts");
    g_autofree char *file = pc_cli_read("m.ccmx");
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, file, -1);
    g_autofree char *again = g_strconcat(make, json_object_get_string_member(runs->pdata[0], "id"), NULL);

    g_assert_cmpfloat_with_epsilon(value_of(runs, "white.luminance"), 222, 0.2);
    g_assert_cmpfloat_with_epsilon(value_of(runs, "white.x"), 0.3127, 2e-4);
    g_assert_cmpfloat_with_epsilon(value_of(runs, "red.x"), 0.58, 2e-4);
    g_assert_cmpfloat_with_epsilon(value_of(runs, "blue.y"), 0.13, 2e-4);
    pc_assert_member(facts, "correction", "m.ccmx");
    pc_assert_member(facts, "correction_sha256", hash);
    g_assert_true(json_object_has_member(facts, "correction_matrix"));
    expect(again, 2, "corrected by m.ccmx already");
    g_assert_cmpuint(pc_served_stop(server), ==, 2);
}

static void
test_reference_panel(void)
{
    static const char *const drifts[] = {"luminance=240\nwhite=0.313;0.329",
                                         "luminance=250\nwhite=0.318;0.329",
                                         "luminance=250\nwhite=0.313;0.329\nblue=0.15;0.07", "idd=5000"};

    pc_cli_write("good.ini", "[panel]\nnoise=0\nluminance=250\nwhite=0.313;0.329\n");
    expect(CHECK SIM, 2, "is not a reference panel");
    pc_cli_expect(ENROL SIM " --sim-panel good.ini", 0);
    expect(ENROL SIM, 2, "--replace");
    for (gsize i = 0; i < G_N_ELEMENTS(drifts); i++) {
        g_autofree char *text = g_strconcat("[panel]\nnoise=0\n", drifts[i], "\n", NULL);

        pc_cli_write("drifted.ini", text);
        pc_cli_expect(CHECK SIM " --sim-panel drifted.ini", 3);
    }

    g_autoptr(PcCli) doubtful = pc_cli_run(RUN SIM, 0);
    pc_assert_contains(doubtful->out, "check-failed");

    /* Whichever model is chosen, the panel is checked as the one that it was enrolled as. */
    g_autoptr(GPtrArray) runs =
        pc_cli_json("run --model G156HAN01.0 --sim-panel good.ini --serial " PC_CLI_OTHER_SERIAL SIM, 0);
    pc_assert_member(runs->pdata[0], "purpose", "check");
    pc_assert_member(runs->pdata[0], "model", PC_CLI_MODEL);

    g_autoptr(GPtrArray) history = pc_cli_json("reference list --db runs.db --json", 0);
    g_assert_cmpuint(history->len, ==, 6);
    g_assert_cmpint(run_sql("SELECT count(*) FROM runs"), ==, 1);
    g_assert_cmpint(run_sql("SELECT count(*) FROM measurement WHERE outcome = 'fail'"), ==, 0);
    g_assert_cmpint(run_sql("SELECT count(*) FROM reference_measurements WHERE measurement = 'red.x'"), ==,
                    5);
    pc_cli_expect("lookup --db runs.db " PC_CLI_OTHER_SERIAL, 1);
    pc_cli_expect("reference retire --serial " PC_CLI_OTHER_SERIAL SIM, 0);
    expect(CHECK SIM, 2, "is not a reference panel");
}

static void
test_required_check(void)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autofree char *original = pc_cli_read("station.ini");

    set_lines(original, "[station]", "daily_check=required");
    expect(RUN SERVED, 2, "has no reference panel");
    pc_cli_expect(ENROL SERVED, 0);
    expect(RUN SERVED, 2, "scan a reference panel (" PC_CLI_OTHER_SERIAL ")");
    pc_cli_expect(CHECK SERVED, 0);
    pc_cli_expect(RUN SERVED, 0);

    run_sql("UPDATE run SET started_ms = started_ms - 90000000 WHERE purpose = 'check'");
    expect(RUN SERVED, 2, "has not passed today's check");
    run_sql("UPDATE run SET started_ms = started_ms + 90000000, station = 'other' WHERE purpose = 'check'");
    expect(RUN SERVED, 2, "has not passed today's check");
    run_sql("UPDATE run SET station = (SELECT station FROM runs)");

    /* 5 % too dim: a failure after a pass closes the station again. */
    run_sql("UPDATE measurement SET value = value * 1.05"
            " WHERE criterion IN (SELECT key FROM criterion WHERE id = 'white.luminance')");
    pc_cli_expect(CHECK SERVED, 3);
    expect(RUN SERVED, 2, "failed today's check");
    set_lines(original, "[station]", "check_luminance_percent=8");
    pc_cli_expect(CHECK SERVED, 0);
    g_assert_cmpuint(pc_served_stop(server), ==, 5);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/calibration/certificates", test_certificates);
    g_test_add_func("/calibration/correction", test_correction);
    g_test_add_func("/calibration/reference-panel", test_reference_panel);
    g_test_add_func("/calibration/required-check", test_required_check);
    return g_test_run();
}
