#include "cli.h"

static void
test_faults_are_found(void)
{
    static const char *const faults[] = {"uniformity.13", "power.inrush", "edid.product", "white.x"};
    g_autoptr(GPtrArray) runs = pc_cli_json("demo --json", 0);
    g_autoptr(GHashTable) passed_models = g_hash_table_new(g_str_hash, g_str_equal);
    guint n_failed = 0;

    for (guint i = 0; i < runs->len; i++) {
        JsonObject *run = runs->pdata[i];

        if (g_str_equal(json_object_get_string_member(run, "verdict"), "pass")) {
            g_hash_table_add(passed_models, (gpointer)json_object_get_string_member(run, "model"));
            continue;
        }
        g_assert_cmpuint(n_failed, <, G_N_ELEMENTS(faults));
        pc_assert_member(pc_json_item(run, "measurements", faults[n_failed]), "outcome", "fail");
        n_failed++;
    }
    g_assert_cmpuint(n_failed, ==, G_N_ELEMENTS(faults));
    g_assert_cmpuint(g_hash_table_size(passed_models), ==, 5);
}

static void
test_reports_hold_one_demo(void)
{
    g_autoptr(PcCli) cli = NULL;
    g_autoptr(GPtrArray) reported = NULL;
    g_autoptr(GPtrArray) stored = NULL;

    pc_cli_expect("demo --output reports", 0);
    cli = pc_cli_run("demo --output reports", 0);
    pc_assert_contains(cli->out, "reports/demo-report.csv");
    pc_assert_contains(cli->out, "Lot DEMO-2 is rejected");
    g_assert_true(pc_cli_exists("reports/demo-report.csv"));
    reported = pc_cli_json("export --json --db reports/demo-report.sqlite", 0);
    stored = pc_cli_json("export --json --sim", 0);
    g_assert_cmpuint(reported->len, ==, 17);
    g_assert_cmpuint(stored->len, ==, 34);
}

static void
test_advice_works(void)
{
    g_autoptr(PcCli) cli = pc_cli_run("demo --db 'my runs.db'", 0);
    g_auto(GStrv) lines = NULL;
    guint count = 0;

    pc_assert_contains(cli->out, "Try next");
    lines = g_strsplit(strstr(cli->out, "Try next"), "\n", -1);
    for (guint i = 0; lines[i] != NULL; i++) {
        const char *command = g_strrstr(lines[i], "panelcheck ");

        if (command != NULL) {
            pc_cli_expect(command + strlen("panelcheck "), 0);
            count++;
        }
    }
    g_assert_cmpuint(count, >, 0);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/demo/faults-are-found", test_faults_are_found);
    g_test_add_func("/demo/reports-hold-one-demo", test_reports_hold_one_demo);
    g_test_add_func("/demo/advice-works", test_advice_works);
    return g_test_run();
}
