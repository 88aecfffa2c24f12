/* Today's program opens the files of version 0.1.0. See README.md before changing an expected value. */
#include "cli.h"
#include "schema-central.h"
#include "station.h"
#include "store-access.h"

#ifdef PC_WITH_WINDOW
#include "preferences.h"
#endif

#define FAILED "AY12Z3W4M567-Q8B9C0"
#define PASSED "AY12Z3W4M568-Q8B9C0"
#define HEAD "9294c5e3af3b3a2329bf8ff204e94c89f9b7b91f7cc5f1141c741d5cfb90a4e1"
#define JOURNAL "results.db-run-4d6ec54e-e43a-42e2-97f1-5603e1011621"
#define DB " --db results.db"

static char *
read_kept(const char *name, gsize *length)
{
    char *content = NULL;

    g_assert_true(g_file_get_contents(g_test_get_filename(G_TEST_DIST, "kept", "0.1.0", name, NULL), &content,
                                      length, NULL));
    return content;
}

/* Returns (transfer full) the path of the copy, which is @name in the scratch folder's @folder. */
static char *
copy_to(const char *folder, const char *name)
{
    gsize length = 0;
    g_autofree char *content = read_kept(name, &length);
    g_autofree char *copy = g_build_filename(folder, name, NULL);

    return pc_test_write(copy, content, (gssize)length);
}

static char *
copy(const char *name)
{
    return copy_to("", name);
}

/* Returns (transfer full): the one object that the command prints. */
static JsonObject *
ask(const char *arguments)
{
    g_autoptr(GPtrArray) lines = pc_cli_json(arguments, 0);

    g_assert_cmpuint(lines->len, ==, 1);
    return json_object_ref(lines->pdata[0]);
}

static void
assert_chain(gint64 n_runs)
{
    g_autoptr(JsonObject) check = ask("db check --json --head " HEAD DB);

    g_assert_true(json_object_get_boolean_member(check, "whole"));
    g_assert_cmpint(json_object_get_int_member(check, "runs"), ==, n_runs);
}

static void
test_database(void)
{
    g_autofree char *path = copy("results.db");

    g_free(copy_to("config/panelcheck", "models/KEPT140.ini"));
    g_autoptr(JsonObject) lot = ask("lot show L-1 --json" DB);
    g_autoptr(JsonObject) racked = ask("rack list --json" DB);
    g_autoptr(GPtrArray) audit = pc_cli_json("audit --json" DB, 0);

    assert_chain(3);
    pc_assert_member(lot, "state", "rejected");
    pc_assert_member(lot, "supplier", "Acme");
    pc_assert_member(lot, "disposition", "return");
    pc_assert_member(lot, "disposition_by", "QE");
    pc_assert_member(racked, "serial", "AY12Z3W4M569-Q8B9C0");
    g_assert_cmpuint(audit->len, ==, 3);
    pc_assert_member(audit->pdata[2], "detail", "return: supply current over the limit");

    g_autoptr(PcStore) store = pc_store_open(path, TRUE, NULL);
    g_assert_true(pc_store_authorise(store, "QE", "246810", NULL));
    g_assert_false(pc_store_authorise(store, "NOBODY", "246810", NULL));
}

/* A station that is upgraded goes on: the waiting run and a new one extend the old chain. */
static void
test_goes_on(void)
{
    g_free(copy("results.db"));
    g_free(copy(JOURNAL));
    g_free(copy("panel.ini"));
    g_free(copy_to("config/panelcheck", "models/KEPT140.ini"));
    g_free(copy_to("config/panelcheck", "plans/kept.ini"));

    g_autoptr(GPtrArray) runs = pc_cli_json(
        "run --json --sim --sim-panel panel.ini --model KEPT140 --plan kept --serial " FAILED DB, 1);
    g_autoptr(JsonObject) waiting = ask("lookup AY12Z3W4M570-Q8B9C0 --json" DB);
    JsonObject *idd = pc_json_item(runs->pdata[0], "measurements", "power.idd");

    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(idd, "value"), 263, 1);
    g_assert_cmpfloat(json_object_get_double_member(idd, "max"), ==, 250);
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(runs->pdata[0], "defects")), ==, 2);
    pc_assert_member(waiting, "verdict", "pass");
    g_assert_false(pc_cli_exists(JOURNAL));
    assert_chain(5);
}

/* Objects may have gained keys; all else is equal. */
static void
assert_holds(JsonNode *now, JsonNode *kept) /* NOLINT(misc-no-recursion): as deep as a run's JSON */
{
    g_assert_nonnull(now);
    g_assert_cmpint(JSON_NODE_TYPE(now), ==, JSON_NODE_TYPE(kept));
    if (JSON_NODE_HOLDS_OBJECT(kept)) {
        g_autoptr(GList) keys = json_object_get_members(json_node_get_object(kept));

        for (const GList *key = keys; key != NULL; key = key->next)
            assert_holds(json_object_get_member(json_node_get_object(now), key->data),
                         json_object_get_member(json_node_get_object(kept), key->data));
    } else if (JSON_NODE_HOLDS_ARRAY(kept)) {
        JsonArray *items = json_node_get_array(kept);

        g_assert_cmpuint(json_array_get_length(json_node_get_array(now)), ==, json_array_get_length(items));
        for (guint i = 0; i < json_array_get_length(items); i++)
            assert_holds(json_array_get_element(json_node_get_array(now), i),
                         json_array_get_element(items, i));
    } else {
        g_assert_true(json_node_equal(now, kept));
    }
}

static void
assert_same_run(const char *now, const char *kept)
{
    g_autoptr(JsonNode) now_run = json_from_string(now, NULL);
    g_autoptr(JsonNode) kept_run = json_from_string(kept, NULL);

    assert_holds(now_run, kept_run);
}

/* A row may have gained cells at its end. */
static void
assert_same_row(const char *now, const char *kept)
{
    const gsize length = strcspn(kept, "\r");
    g_autofree char *now_cells = g_strndup(now, length);
    g_autofree char *kept_cells = g_strndup(kept, length);

    g_assert_cmpstr(now_cells, ==, kept_cells);
    g_assert_true(now[length] == '\r' || now[length] == ',');
}

static const struct ExportCase {
    const char *path;
    const char *file;
    const char *arguments;
    void (*assert_line)(const char *now, const char *kept);
} exports[] = {
    {"/kept/export/json", "export.json", "export --format json --output out" DB, assert_same_run},
    {"/kept/export/csv", "export.csv", "export --format csv --output out" DB, assert_same_row},
    {"/kept/export/wide-csv", "export-wide.csv", "export --format wide-csv --output out" DB, assert_same_row},
};

static void
test_export(gconstpointer data)
{
    const struct ExportCase *row = data;

    g_free(copy("results.db"));
    pc_cli_expect(row->arguments, 0);

    g_autofree char *now_text = pc_cli_read("out");
    g_autofree char *kept_text = read_kept(row->file, NULL);
    g_auto(GStrv) now = g_strsplit(now_text, "\n", -1);
    g_auto(GStrv) kept = g_strsplit(kept_text, "\n", -1);

    g_assert_cmpuint(g_strv_length(now), ==, g_strv_length(kept));
    for (guint i = 0; kept[i + 1] != NULL; i++)
        row->assert_line(now[i], kept[i]);
}

/* Reading a station opens none of its devices. */
static void
test_station(void)
{
    g_autofree char *path = copy("station.ini");
    g_autofree char *folder = g_path_get_dirname(path);
    g_auto(GStrv) steps = pc_sequencer_step_ids();
    g_autoptr(GError) error = NULL;

    g_free(copy("KEPT140.ccmx"));
    g_free(copy("models/KEPT140.ini"));
    g_autoptr(PcCatalog) catalog =
        pc_catalog_load((const char *[]){folder, NULL}, (const char *const *)steps, NULL, &error);
    g_assert_no_error(error);
    g_autoptr(PcStation) station = pc_station_open(path, NULL, &error);
    g_assert_no_error(error);

    g_assert_true(pc_station_check_models(station, catalog, NULL));
    g_assert_cmpstr(pc_station_name(station), ==, "IQC-1");
    g_assert_nonnull(pc_station_bench(station)->stage);
    g_assert_nonnull(pc_calibration_correction(pc_station_calibration(station),
                                               pc_catalog_model(catalog, "KEPT140", NULL)));

    g_autoptr(PcCli) shown = pc_cli_run("correction show KEPT140.ccmx", 0);
    pc_assert_contains(shown->out, "-0.02160787 1.03923396 0.00162469");
}

static void
test_lists(void)
{
    g_free(copy("list.csv"));
    g_free(copy("packing-list.csv"));
    g_free(copy_to("config/panelcheck", "models/KEPT140.ini"));

    g_autoptr(JsonObject) lot = ask("lot open L-1 --list packing-list.csv --sim --json");
    g_autoptr(JsonObject) run = ask("batch list.csv --sim --plan quick --json");

    pc_assert_member(lot, "order", "4500012345");
    g_assert_cmpint(json_object_get_int_member(lot, "size"), ==, 2);
    pc_assert_member(run, "serial", PASSED);
    pc_assert_member(run, "model", "KEPT140");
    pc_assert_member(run, "lot", "L-1");
}

/* Servers that ran this script never run it again, so an edit would reach only new ones. */
static void
test_central_schema(void)
{
    g_autofree char *kept = read_kept("central-schema-1.sql", NULL);

    g_assert_cmpstr(pc_central_migration(1), ==, kept);
}

#ifdef PC_WITH_WINDOW
static void
test_window(void)
{
    g_autofree char *path = copy("window.ini");
    g_auto(GStrv) steps = pc_sequencer_step_ids();
    g_autoptr(PcCatalog) catalog =
        pc_catalog_load((const char *[]){NULL}, (const char *const *)steps, NULL, NULL);
    g_autoptr(PcPreferences) preferences = pc_preferences_load(path);
    g_autofree char *language = pc_preferences_look(preferences, "language");
    PcChoices choices = {0};

    pc_preferences_recall(preferences, &(PcPort){.catalog = catalog, .simulated = TRUE}, &choices);
    g_assert_cmpstr(language, ==, "zh_TW");
    g_assert_true(choices.model == pc_catalog_model(catalog, "B140XTN02.4", NULL));
    g_assert_true(choices.plan == pc_catalog_plan(catalog, "quick", NULL));
    g_assert_cmpstr(choices.operator_name, ==, "操作员");
    g_assert_cmpstr(choices.lot, ==, "L-1");
    g_assert_cmpint(choices.shift_begun_ms, ==, 1797840902120);
    g_free(choices.operator_name);
    g_free(choices.lot);
}
#endif

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/kept/database", test_database);
    g_test_add_func("/kept/goes-on", test_goes_on);
    for (gsize i = 0; i < G_N_ELEMENTS(exports); i++)
        g_test_add_data_func(exports[i].path, &exports[i], test_export);
    g_test_add_func("/kept/station", test_station);
    g_test_add_func("/kept/lists", test_lists);
    g_test_add_func("/kept/central-schema", test_central_schema);
#ifdef PC_WITH_WINDOW
    g_test_add_func("/kept/window", test_window);
#endif
    return g_test_run();
}
