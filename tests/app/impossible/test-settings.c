/* Files that must be refused, and surroundings that must change nothing. */
#include "cli.h"
#include "rig.h"
#include "suites.h"

#include <stdio.h>

typedef gboolean (*Reader)(const char *text, GError **error);

static gboolean
read_model(const char *text, GError **error)
{
    g_autoptr(PcIni) ini = pc_ini_parse("file.ini", text, error);
    g_autoptr(PcModel) model = ini != NULL ? pc_model_read(ini, error) : NULL;

    return model != NULL;
}

static gboolean
read_plan(const char *text, GError **error)
{
    g_auto(GStrv) steps = pc_sequencer_step_ids();
    g_autoptr(PcIni) ini = pc_ini_parse("file.ini", text, error);
    g_autoptr(PcPlan) plan = ini != NULL ? pc_plan_read(ini, (const char *const *)steps, error) : NULL;

    return plan != NULL;
}

static gboolean
read_station(const char *text, GError **error)
{
    g_autofree char *path = pc_test_write("file.ini", text, -1);
    g_autoptr(PcStation) station = pc_station_open(path, NULL, error);

    return station != NULL;
}

/* Doubles the second letter of each key and group in turn. The keys of @free_group (nullable) are the
 * author's own. */
static void
misspell_each_line(const char *text, Reader read, const char *free_group)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    gboolean is_free = FALSE;

    g_autoptr(GError) fault = NULL;
    read(text, &fault);
    g_assert_no_error(fault);
    for (gsize i = 0; lines[i] != NULL; i++) {
        char *line = lines[i];
        const gboolean is_group = line[0] == '[';

        is_free = is_group ? g_strcmp0(line, free_group) == 0 : is_free;
        if (!is_group && (is_free || !g_ascii_isalnum(line[0])))
            continue;

        g_autofree char *misspelt = g_strdup_printf("%.2s%s", line, line + 1);
        lines[i] = misspelt;
        g_autofree char *changed = g_strjoinv("\n", lines);
        g_autoptr(GError) error = NULL;
        lines[i] = line;
        if (read(changed, &error))
            g_test_fail_printf("\"%s\" is taken", misspelt);
        else
            pc_assert_contains(error->message, "file.ini");
    }
}

static void
test_misspelt(void)
{
    g_autoptr(Rig) rig = rig_new("B140XTN02.4", NULL);
    g_autofree char *station = pc_sim_bench_station_text(rig->sim);
    g_autoptr(GString) text = g_string_new(station);

    /* Reading a station file opens nothing. */
    g_string_replace(text, "sim://", "tcp://127.0.0.1:1\n# ", 0);
    g_string_append(text, "\n[decision]\nrule=ilac-g8\nchromaticity=0.002\nfigure.weight=1\n");
    misspell_each_line(rig->job.model->source.text, read_model, "[edid]");
    misspell_each_line(rig->job.plan->source.text, read_plan, NULL);
    misspell_each_line(text->str, read_station, NULL);
}

static void
test_nothing_to_judge(void)
{
    static const char *const steps[] = {"", "stray-light", "warmup", "ripple",
                                        "stray-light; warmup; grey-scale; flicker"};

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_autofree char *plan = g_strdup_printf("[plan]\nname=own\nsteps=%s\n", steps[i]);

        pc_cli_write("config/panelcheck/plans/own.ini", plan);
        g_autoptr(PcCli) cli = pc_cli_run(PC_CLI_RUN " --sim --plan own --db runs.db", 2);
        pc_assert_contains(cli->err, i == 0 ? "own.ini" : "nothing");
    }
}

/* Returns (transfer full): all that a run sends, prints and exports, without its id and its times of day. */
static char *
inspect_in(const char *locale)
{
    static const char *const commands[] = {
        "run --model b140xtn02.4 --serial " PC_CLI_SERIAL
        " --sim --sim-panel panel.ini --plan full --warmup none --lot Iiİı --json --trace run.trace",
        "export --format csv", "export --format wide-csv", "export --format json", "lookup " PC_CLI_SERIAL};
    g_autoptr(GRegex) varying =
        g_regex_new("[0-9a-f]{8}-[0-9a-f-]{27}|\\d{4}-\\d\\d-\\d\\d[T ][0-9:.]+", 0, 0, NULL);
    g_autoptr(GString) all = g_string_new(NULL);
    g_autofree char *trace_path = pc_test_path("run.trace");

    g_setenv("LC_ALL", locale, TRUE);
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *arguments = g_strdup_printf("%s --db %s.db", commands[i], locale);
        g_autoptr(PcCli) cli = pc_cli_run(arguments, i == 0 ? 1 : 0);

        g_string_append(all, cli->out);
    }
    pc_cli_expect("replay run.trace", 0);
    g_unsetenv("LC_ALL");

    g_autofree char *trace = pc_cli_read("run.trace");
    g_assert_cmpint(remove(trace_path), ==, 0);
    return g_regex_replace_literal(varying, g_string_append(all, trace)->str, -1, 0, "", 0, NULL);
}

static void
test_locales(void)
{
    static const char *const locales[][2] = {{"de_DE", "ISO-8859-1"}, {"tr_TR", "ISO-8859-9"}};

    for (gsize i = 0; i < G_N_ELEMENTS(locales); i++) {
        if (!pc_cli_make_locale(locales[i][0], locales[i][1]))
            return;
    }
    pc_cli_write("panel.ini", "[panel]\nidd=263.5\nwhite=0.313;0.329\n");

    g_autofree char *plain = inspect_in("C");
    for (gsize i = 0; i < G_N_ELEMENTS(locales); i++) {
        g_autofree char *foreign = inspect_in(locales[i][0]);
        gsize same = 0;

        while (plain[same] != '\0' && plain[same] == foreign[same])
            same++;
        if (plain[same] != foreign[same])
            g_error("%s gives \"%.80s\" for \"%.80s\"", locales[i][0], foreign + same, plain + same);
    }
}

void
add_setting_tests(void)
{
    g_test_add_func("/settings/misspelt", test_misspelt);
    g_test_add_func("/settings/nothing-to-judge", test_nothing_to_judge);
    g_test_add_func("/settings/locales", test_locales);
}
