/* Who may do what. A served bench is under the same rule as a real one, and shows what was powered. */
#include "cli.h"

#include <sqlite3.h>
#include <string.h>

#define PIN "73914682"
#define SIM " --sim"
#define AS_MEI " --engineer Mei --pin-file pin"
#define SERVED " --station station.ini --model " PC_CLI_MODEL
#define DB "data/panelcheck/simulated.db"
#define SITE_MODEL "config/panelcheck/models/" PC_CLI_MODEL ".ini"
#define QUICK_RUN PC_CLI_RUN " --plan quick" SIM

static void
enrol(void)
{
    pc_cli_write("pin", PIN "\r\n");
    pc_cli_write("wrong", "0000");
    pc_cli_expect("engineer add Mei --new-pin-file pin" SIM, 0);
}

static void
assert_refused(const char *arguments, const char *words)
{
    g_autoptr(PcCli) cli = pc_cli_run(arguments, 2);

    if (strstr(cli->err, words) == NULL)
        g_error("\"%s\" is not in: %s", words, cli->err);
}

/* @expected has a line for each entry: the values of @key. */
static void
assert_trail(const char *filters, const char *key, const char *expected)
{
    g_autofree char *arguments = g_strconcat("audit --json" SIM " ", filters, NULL);
    g_autoptr(GPtrArray) entries = pc_cli_json(arguments, *expected != '\0' ? 0 : 1);
    g_autoptr(GString) found = g_string_new(NULL);

    for (guint i = 0; i < entries->len; i++)
        g_string_append_printf(found, "%s\n", json_object_get_string_member(entries->pdata[i], key));
    g_assert_cmpstr(found->str, ==, expected);
}

static gboolean
file_holds(const char *name, const char *text)
{
    g_autofree char *path = pc_test_path(name);
    g_autofree char *data = NULL;
    gsize size = 0;

    g_assert_true(g_file_get_contents(path, &data, &size, NULL));
    return memmem(data, size, text, strlen(text)) != NULL;
}

static int
run_sql(const char *sql)
{
    g_autofree char *path = pc_test_path(DB);
    sqlite3 *db = NULL;

    g_assert_cmpint(sqlite3_open(path, &db), ==, SQLITE_OK);
    const int code = sqlite3_exec(db, sql, NULL, NULL, NULL);

    sqlite3_close(db);
    return code;
}

static void
test_enrolment(void)
{
    pc_cli_write("short", "123");
    assert_refused("engineer add Mei --new-pin-file short" SIM, "4 to 32 digits");
    enrol();
    assert_refused("engineer add Bo --new-pin-file wrong" SIM, "needs an engineer");
    assert_refused("engineer remove --all" SIM, "needs an engineer");
    assert_refused("engineer remove Mei" SIM AS_MEI, "--all");

    g_autoptr(PcCli) cli = pc_cli_start("engineer add Bo" SIM, PC_CLI_TERMINAL);
    static const char *const dialogue[][2] = {
        {"Engineer who", "mei\n"}, {"PIN: ", PIN "\n"}, {"New PIN", "556677\n"}, {"Once more", "556677\n"}};

    for (gsize i = 0; i < G_N_ELEMENTS(dialogue); i++) {
        pc_cli_await(cli, dialogue[i][0]);
        pc_cli_type(cli, dialogue[i][1], -1);
    }
    pc_cli_finish(cli, 0);
    g_assert_nonnull(strstr(cli->err, "mei"));
    g_assert_null(strstr(cli->err, PIN));
    g_assert_null(strstr(cli->err, "556677"));

    pc_cli_write("bo", "556677");
    pc_cli_expect("engineer remove Mei --engineer Bo --pin-file bo" SIM, 0);
    assert_refused("engineer remove --all" SIM AS_MEI, "no engineer has that name");
    pc_cli_expect("engineer remove --all --engineer Bo --pin-file bo" SIM, 0);
    assert_trail("", "act", "access-on\nengineer-added\nengineer-added\nengineer-removed\naccess-off\n");
    assert_trail("--who bo", "act", "engineer-removed\naccess-off\n");
    assert_trail("--until 2020-01-01", "act", "");
    g_assert_cmpint(run_sql("DELETE FROM audit"), ==, SQLITE_CONSTRAINT);
    g_assert_cmpint(run_sql("UPDATE audit SET who = 'Bo'"), ==, SQLITE_CONSTRAINT);
    g_assert_cmpint(run_sql("REPLACE INTO audit SELECT * FROM audit"), ==, SQLITE_CONSTRAINT);
}

static void
test_wrong_pins(void)
{
    enrol();
    for (int i = 0; i < 3; i++)
        assert_refused("engineer remove --all --engineer Mei --pin-file wrong" SIM, "not the PIN");
    assert_trail("--act wrong-pin --subject Mei", "detail", "1 in a row\n2 in a row\n3 in a row\n");

    /* The longest wait, which no slow machine outlasts. */
    g_assert_cmpint(run_sql("UPDATE engineer SET tries = 1000"), ==, SQLITE_OK);
    assert_refused("engineer remove --all" SIM AS_MEI, "too many wrong PINs");
    g_assert_cmpint(run_sql("UPDATE engineer SET tried_ms = tried_ms - 900000"), ==, SQLITE_OK);
    pc_cli_expect("engineer remove --all" SIM AS_MEI, 0);
}

static void
test_skipping_the_warmup(void)
{
    g_autoptr(PcCli) server = pc_served_start("");

    enrol();
    pc_cli_expect(QUICK_RUN, 0);
    assert_refused("run --serial " PC_CLI_SERIAL " --plan quick" SERVED, "needs an engineer");
    assert_refused("run --serial " PC_CLI_SERIAL " --warmup none" SERVED, "needs an engineer");
    pc_cli_write("list.csv", "serial\n" PC_CLI_SERIAL "\n" PC_CLI_OTHER_SERIAL "\n");
    assert_refused("batch list.csv --plan quick --engineer Mei --pin-file wrong" SERVED, "not the PIN");
    pc_cli_expect("batch list.csv --plan quick --trace trace" SERVED AS_MEI, 0);
    g_assert_cmpuint(pc_served_stop(server), ==, 2);
    assert_trail("--act skip-warmup", "who", "Mei\n");

    pc_cli_expect("export --format sqlite --output export.db" SIM, 0);
    g_assert_true(file_holds("export.db", "skip_allowed_byMei"));
    g_assert_true(file_holds(DB, "$argon2id$"));
    g_assert_false(file_holds("export.db", "$argon2id$"));
    g_assert_false(file_holds(DB, PIN));
    g_assert_false(file_holds("trace", PIN));
}

static void
test_approval(void)
{
    g_autoptr(GPtrArray) runs = NULL;

    enrol();
    pc_cli_write("edid.txt", PC_CLI_OTHER_EDID);
    pc_cli_write("panel.ini", "[panel]\nedid=edid.txt\n");
    runs = pc_cli_json(QUICK_RUN " --sim-panel panel.ini --json", 1);
    g_autofree char *approve = g_strconcat("edid approve" SIM AS_MEI " --run ",
                                           json_object_get_string_member(runs->pdata[0], "id"), NULL);

    assert_refused("edid approve edid.txt --model " PC_CLI_MODEL SIM, "needs an engineer");
    g_assert_false(pc_cli_exists(SITE_MODEL));
    pc_cli_expect(approve, 0);
    assert_refused(approve, "already");
    pc_cli_expect(QUICK_RUN " --sim-panel panel.ini", 0);
    pc_cli_expect(QUICK_RUN, 0);
    assert_trail("--subject " PC_CLI_MODEL, "act", "edid-approved\nedid-changed\n");
}

static void
test_approval_refusals(void)
{
    g_autoptr(GString) damaged = g_string_new(PC_CLI_OTHER_EDID);

    g_string_replace(damaged, "00e5", "00e6", 1);
    pc_cli_write("damaged.txt", damaged->str);
    pc_cli_write("edid.txt", PC_CLI_OTHER_EDID);
    pc_cli_write("pin", PIN);
    assert_refused("edid approve damaged.txt --model " PC_CLI_MODEL, "damaged");
    assert_refused("edid approve --run none", "no run");
    pc_cli_expect("engineer add Mei --new-pin-file pin", 0);
    assert_refused("edid approve edid.txt --model " PC_CLI_MODEL SIM, "engineers are enrolled in");
    g_assert_false(pc_cli_exists(SITE_MODEL));
}

static void
test_disposition(void)
{
    enrol();
    pc_cli_expect("lot open L1 --size 50 --model " PC_CLI_MODEL SIM, 0);
    assert_refused("lot dispose L1 return --reason dented --operator Bo" SIM, "needs an engineer");
    pc_cli_expect("lot dispose L1 return --reason dented --operator Bo" SIM AS_MEI, 0);
    assert_trail("--act disposition --subject L1", "who", "Mei\n");
    assert_refused("lot open L2 --size 50 --allow warmup --model " PC_CLI_MODEL SIM, "needs an engineer");
    pc_cli_expect("lot open L2 --size 50 --allow warmup --model " PC_CLI_MODEL SIM AS_MEI, 0);
    assert_trail("--act allowed-deviations --subject L2", "who", "Mei\n");
}

static void
test_changed_limits(void)
{
    g_autoptr(PcCli) shown = pc_cli_run("models show " PC_CLI_MODEL " --source", 0);
    g_autoptr(GString) text = g_string_new(shown->out);

    pc_cli_expect(QUICK_RUN, 0);
    g_string_append(text, "# A comment changes nothing.\n");
    pc_cli_write(SITE_MODEL, text->str);
    pc_cli_expect(QUICK_RUN, 0);
    assert_trail("", "act", "");

    g_string_replace(text, "min 187; typ 220", "min 170; typ 220", 1);
    g_string_replace(text, "weight=max 285 g\n", "", 1);
    pc_cli_write(SITE_MODEL, text->str);
    pc_cli_expect(QUICK_RUN, 0);
    pc_cli_expect(QUICK_RUN, 0);
    assert_trail("--act limit-changed", "detail",
                 "[limits] white.luminance: min 187; typ 220 cd/m2 -> min 170; typ 220 cd/m2\n"
                 "[limits] weight: max 285 g -> (none)\n");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/access/enrolment", test_enrolment);
    g_test_add_func("/access/wrong-pins", test_wrong_pins);
    g_test_add_func("/access/skipping-the-warmup", test_skipping_the_warmup);
    g_test_add_func("/access/approval", test_approval);
    g_test_add_func("/access/approval-refusals", test_approval_refusals);
    g_test_add_func("/access/disposition", test_disposition);
    g_test_add_func("/access/changed-limits", test_changed_limits);
    return g_test_run();
}
