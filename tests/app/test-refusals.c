/* Each refusal exits with 2, says the cure, and leaves no result and no database. */
#include "cli.h"

#define RUN PC_CLI_RUN " --db runs.db"
#define BATCH "batch file --sim --db runs.db"
#define GOOD_ROW PC_CLI_SERIAL "," PC_CLI_MODEL "\n"

static const struct Refusal {
    const char *name;
    const char *arguments;
    const char *message;
    const char *file; /* nullable: the text of "file" */
} refusals[] = {
    {"no-command", "", "Usage"},
    {"unknown-command", "lokup", "did you mean lookup"},
    {"option-first", "--sim run", "the command comes first"},
    {"unknown-option", RUN " --sim --warmpu none", "did you mean --warmup"},
    {"option-twice", RUN " --sim --serial " PC_CLI_OTHER_SERIAL, "--serial is given twice"},
    {"option-as-value", RUN " --lot --sim", "--lot has no value"},
    {"extra-word", RUN " --sim --operator A B", "one argument too many"},
    {"no-model", "run --sim --db runs.db --serial " PC_CLI_SERIAL, "--model is missing"},
    {"no-serial", "run --sim --db runs.db --model " PC_CLI_MODEL, "--serial is missing"},
    {"unknown-model", "run --sim --db runs.db --model B140XTN024 --serial " PC_CLI_SERIAL, PC_CLI_MODEL},
    {"bad-scan", "run --sim --db runs.db --model " PC_CLI_MODEL " --serial AY12Z3", "AY12Z3"},
    {"unknown-plan", RUN " --sim --plan quik", "quick"},
    {"points-in-words", RUN " --sim --points five", "5, 9 or 13"},
    {"points-unknown", RUN " --sim --points 7", "7"},
    {"unknown-warmup", RUN " --sim --warmup warm", "none"},
    {"unknown-encoding", RUN " --sim --encoding GKB", "iconv --list"},
    {"name-not-utf8", RUN " --sim --operator \xe9", "UTF-8"},
    {"two-benches", RUN " --sim --station file", "keep one", ""},
    {"panel-without-sim", RUN " --station file --sim-panel file", "needs --sim", ""},
    {"missing-station", RUN " --station absent.ini", "absent.ini"},
    {"bad-station", RUN " --station file", "file:4", "[station]\nname=A\n[colorimeter]\ndriver=ca411\n"},
    {"missing-instrument", RUN " --station file", "[fixture]",
     "[colorimeter]\ndriver=ca410\nport=sim://meter\n"},
    {"bad-panel", RUN " --sim --sim-panel file", "file:2", "[panel]\nidd=much\n"},
    {"foreign-database", PC_CLI_RUN " --sim --db file", "file", "This is a letter, not a database.\n"},
    {"server-for-writing", PC_CLI_RUN " --sim --db postgresql:///runs", "PostgreSQL"},
    {"no-list", "batch --sim --db runs.db", "name a CSV list"},
    {"list-bad-last-scan", BATCH, "file:3", "serial,model\n" GOOD_ROW "AY12," PC_CLI_MODEL "\n"},
    {"list-bad-last-model", BATCH, "file:3", "serial,model\n" GOOD_ROW PC_CLI_OTHER_SERIAL ",X1\n"},
    {"list-no-model", BATCH, "give --model", "serial\n" PC_CLI_SERIAL "\n"},
    {"list-repeats", BATCH, "on line 2 too", "serial,model\n" GOOD_ROW "*" GOOD_ROW},
    {"list-unfit-panel", BATCH " --sim-panel two-points.ini", "luminance", "serial,model\n" GOOD_ROW},
    {"scans-no-model", "batch - --sim --db runs.db", "--model is missing"},
    {"lookup-no-scan", "lookup", "serial"},
    {"lookup-missing-database", "lookup --db runs.db " PC_CLI_SERIAL, "runs.db"},
    {"export-no-format", "export --db runs.db", "--format is missing"},
    {"export-verdict", "export --format csv --verdict passed", "did you mean pass"},
    {"export-date", "export --format csv --since 01/02/2026", "--since"},
    {"export-period", "export --format csv --since 2026-02-02 --until 2026-02-01", "swap"},
    {"models-action", "models shwo X", "did you mean show"},
    {"models-show-nothing", "models show", "models show MODEL"},
    {"models-bad-file", "models check file", "file:", "[model]\nname=X1\n"},
    {"edid-not-one", "edid file", "file", "Dear supplier,\n"},
    {"serve-nowhere", "sim serve", "--station-out is missing"},
    {"serve-over-real", "sim serve --station-out file", "real station", "[colorimeter]\ndriver=ca410\n"},
};

static void
check_refusal(gconstpointer data)
{
    const struct Refusal *row = data;
    g_autoptr(PcCli) cli = NULL;

    pc_cli_write("two-points.ini", "[panel]\nluminance=200;210\n");
    if (row->file != NULL)
        pc_cli_write("file", row->file);
    cli = pc_cli_run(row->arguments, 2);
    pc_assert_contains(cli->err, row->message);
    g_assert_cmpstr(cli->out, ==, "");
    g_assert_false(pc_cli_exists("runs.db"));
    if (row->file != NULL) {
        g_autofree char *after = pc_cli_read("file");

        g_assert_cmpstr(after, ==, row->file);
    }
}

static void
test_help_is_not_refused(void)
{
    static const char *const commands[] = {"demo",   "run",    "batch", "lookup",
                                           "export", "models", "edid",  "sim"};
    g_autoptr(PcCli) overview = pc_cli_run("--help", 0);
    g_autoptr(PcCli) version = pc_cli_run("--version", 0);

    g_assert_cmpstr(version->out, ==, "panelcheck " PC_VERSION "\n");
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *arguments = g_strconcat(commands[i], " --help", NULL);
        g_autofree char *usage = g_strconcat("panelcheck ", commands[i], NULL);
        g_autoptr(PcCli) cli = pc_cli_run(arguments, 0);

        pc_assert_contains(overview->out, commands[i]);
        pc_assert_contains(cli->out, usage);
    }
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(refusals); i++) {
        g_autofree char *path = g_strconcat("/refusals/", refusals[i].name, NULL);

        g_test_add_data_func(path, &refusals[i], check_refusal);
    }
    g_test_add_func("/refusals/help-is-not-refused", test_help_is_not_refused);
    return g_test_run();
}
