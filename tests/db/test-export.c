#include "export.h"
#include "samples.h"

#include <csv.h>
#include <fcntl.h>
#include <json-glib/json-glib.h>
#include <unistd.h>

#define RUN_HEADER "run_id,started,serial,model,lot,operator,station,simulated,verdict,plan,deviations,"
#define RUN_0 "id-0,2026-12-21T08:15:02.120Z,A,M1,L1,夜班,IQC-1,true,fail,standard,\"warmup;points\","
#define RUN_1 "id-1,2026-12-21T08:15:03.120Z,B,M1,L2,夜班,IQC-1,true,pass,standard,\"warmup;points\","
#define RUN_2 "id-2,2026-12-21T08:15:04.120Z,C,M2,L1,夜班,IQC-1,true,error,standard,\"warmup;points\","
#define DETAILS "0A,1,0926,1843.2"

static PcStore *
store_of_four(void)
{
    PcStore *store = pc_sample_store("station/runs.db");

    pc_sample_add_four(store);
    return store;
}

/* Returns (transfer full): the path. */
static char *
export_file(PcStore *store, const PcFilter *filter, const char *format, guint expected_runs)
{
    g_autoptr(GError) error = NULL;
    char *path = pc_test_write("out/export", "an earlier export", -1);
    guint n_runs = G_MAXUINT;

    pc_export(store, filter, format, path, &n_runs, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(n_runs, ==, expected_runs);
    pc_assert_folder(path, "export");
    return path;
}

static char *
export_text(PcStore *store, const PcFilter *filter, const char *format, guint expected_runs)
{
    g_autofree char *path = export_file(store, filter, format, expected_runs);
    char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static const struct TextCase {
    const char *path;
    const char *format;
    PcFilter filter;
    guint n_runs;
    const char *lines[6];
} text_cases[] = {
    {"/export/csv/rows",
     "csv",
     {.lot = "L1"},
     2,
     {RUN_HEADER "measurement,value,unit,min,max,outcome,typ,expected,step,hw,fw,date_code,duration_s,guard_"
                 "band,verdict_marginal,marginal",
      RUN_0 "power.idd,263.5,mA,,250,fail,200,,power," DETAILS ",,false,false",
      RUN_0 "edid.vendor,AUO,,,,pass,,AUO,edid," DETAILS ",,false,false",
      RUN_0 "offset,-0.125,V,,,info,,,power," DETAILS ",,false,false",
      RUN_2 ",,,,,,,,," DETAILS ",,false,false"}},
    {"/export/wide-csv/rows",
     "wide-csv",
     {.before_ms = PC_SAMPLE_START_MS + 3000},
     3,
     {RUN_HEADER "hw,fw,date_code,duration_s,failed,power.idd,edid.vendor,offset,contrast,marginal",
      RUN_0 DETAILS ",power.idd,263.5,AUO,-0.125,,false", RUN_1 DETAILS ",,180,,,450,false",
      RUN_2 DETAILS ",,,,,,false"}},
    {"/export/wide-csv/no-runs",
     "WIDE-CSV",
     {.lot = "L9"},
     0,
     {RUN_HEADER "hw,fw,date_code,duration_s,failed,marginal"}},
    {"/export/json/no-runs", "json", {.lot = "L9"}, 0, {NULL}},
};

static void
test_text(gconstpointer data)
{
    const struct TextCase *row = data;
    g_autoptr(PcStore) store = store_of_four();
    g_autofree char *text = export_text(store, &row->filter, row->format, row->n_runs);
    g_autoptr(GString) expected = g_string_new(NULL);

    for (gsize i = 0; row->lines[i] != NULL; i++)
        g_string_append_printf(expected, "%s\r\n", row->lines[i]);
    g_assert_cmpstr(text, ==, expected->str);
}

static JsonNode *
parse_json(const char *text)
{
    g_autoptr(GError) error = NULL;
    JsonNode *node = json_from_string(text, &error);

    g_assert_no_error(error);
    return node;
}

static void
test_json(void)
{
    g_autoptr(PcStore) store = store_of_four();
    g_autofree char *text = export_text(store, &(PcFilter){.serial = "A"}, "json", 2);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    g_assert_cmpuint(g_strv_length(lines), ==, 3);
    g_autoptr(JsonNode) first = parse_json(lines[0]);
    g_autoptr(JsonNode) second = parse_json(lines[1]);
    JsonObject *run = json_node_get_object(first);
    JsonObject *idd = json_array_get_object_element(json_object_get_array_member(run, "measurements"), 0);

    g_assert_cmpstr(json_object_get_string_member(run, "started"), ==, "2026-12-21T08:15:02.120Z");
    g_assert_cmpstr(json_object_get_string_member(run, "model_sha256"), ==, "M1");
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(run, "steps")), ==, 3);
    g_assert_cmpfloat(json_object_get_double_member(idd, "value"), ==, 263.5);
    g_assert_true(json_object_get_null_member(idd, "min"));
    g_assert_cmpstr(json_object_get_string_member(json_node_get_object(second), "id"), ==, "id-3");
}

static const struct OddTextCase {
    const char *path;
    const char *text;
    const char *cell;
} odd_text_cases[] = {
    {"/export/text/formula", "=1+1", "'=1+1"},
    {"/export/text/plus", "+1+1", "'+1+1"},
    {"/export/text/minus", "-1+1", "'-1+1"},
    {"/export/text/at", "@SUM(A1,A2)", "'@SUM(A1,A2)"},
    {"/export/text/padded-formula", " =1+1", "' =1+1"},
    {"/export/text/full-width-formula", "＝1+1", "'＝1+1"},
    {"/export/text/sql", "'; DROP TABLE run; --", "'; DROP TABLE run; --"},
    {"/export/text/separators", "a,\"b\"\r\n=c;\t\\", "a,\"b\"\r\n=c;\t\\"},
    {"/export/text/markup", "<b>", "<b>"},
    {"/export/text/leading-zeros", "007", "007"},
    {"/export/text/negative-number", "-5", "-5"},
};

static void
keep_cell(void *text, size_t length, void *cells)
{
    g_ptr_array_add(cells, g_strndup(length > 0 ? text : "", length));
}

static void
assert_lot_cell(PcStore *store, const char *format, guint n_columns, const char *expected)
{
    g_autofree char *text = export_text(store, NULL, format, 1);
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    struct csv_parser parser;

    csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI);
    g_assert_cmpuint(csv_parse(&parser, text, strlen(text), keep_cell, NULL, cells), ==, strlen(text));
    g_assert_cmpint(csv_fini(&parser, keep_cell, NULL, cells), ==, 0);
    csv_free(&parser);
    g_assert_cmpuint(cells->len % n_columns, ==, 0);
    g_assert_cmpstr(cells->pdata[4], ==, "lot");
    g_assert_cmpstr(cells->pdata[n_columns + 4], ==, expected);
}

static void
test_odd_text(gconstpointer data)
{
    const struct OddTextCase *row = data;
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(PcRecord) record = pc_sample_record("A");

    g_free(record->lot);
    record->lot = g_strdup(row->text);
    pc_sample_add(store, record);
    assert_lot_cell(store, "csv", 27, row->cell);
    assert_lot_cell(store, "wide-csv", 20, row->cell);
    g_autofree char *json = export_text(store, NULL, "json", 1);
    g_autoptr(JsonNode) run = parse_json(json);
    g_autofree char *copy = export_file(store, &(PcFilter){.lot = row->text}, "sqlite", 1);
    g_autofree char *line = g_strconcat(row->text, "\n", NULL);

    g_assert_cmpstr(json_object_get_string_member(json_node_get_object(run), "lot"), ==, row->text);
    pc_assert_sql(copy, "SELECT lot FROM runs", line);
}

/* The runs are still in the station's log, where a plain copy of the file would miss them. */
static void
test_sqlite(void)
{
    g_autoptr(PcStore) store = store_of_four();
    g_autoptr(PcRecord) wanted = pc_sample_standard_record("WANTED");
    g_autoptr(PcRecord) other = pc_sample_record("CONFIDENTIAL");

    pc_source_set(&other->model, "CONFIDENTIAL", "hash", "CONFIDENTIAL");
    pc_record_add_measurement(other, "CONFIDENTIAL", "power", "");
    pc_sample_add(store, other);
    pc_sample_add(store, wanted);
    g_autofree char *path = export_file(store, &(PcFilter){.serial = "WANTED"}, "sqlite", 1);
    g_autoptr(GBytes) bytes = pc_sample_bytes(path);
    g_autoptr(PcStore) copy = pc_store_open_to_read(path, NULL);
    g_autoptr(GPtrArray) found = pc_sample_read(copy, NULL);

    g_assert_cmpuint(found->len, ==, 1);
    pc_assert_same_record(found->pdata[0], wanted);
    g_assert_null(memmem(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), "CONFIDENTIAL", 12));
    pc_assert_sql(path, "PRAGMA journal_mode; PRAGMA integrity_check; SELECT serial FROM failures",
                  "delete\nok\nWANTED\n");
    g_assert_null(pc_store_open(path, FALSE, NULL));
    pc_assert_folder(path, "export");
}

/* Takes @fd. */
static gboolean
export_to_standard_output(PcStore *store, const char *format, int fd, GError **error)
{
    fflush(stdout);
    const int saved = dup(STDOUT_FILENO);

    dup2(fd, STDOUT_FILENO);
    close(fd);
    const gboolean done = pc_export(store, NULL, format, NULL, NULL, error);

    dup2(saved, STDOUT_FILENO);
    close(saved);
    return done;
}

static void
test_standard_output(gconstpointer format)
{
    g_autoptr(PcStore) store = store_of_four();
    g_autofree char *file = export_file(store, NULL, format, 4);
    g_autoptr(GBytes) expected = pc_sample_bytes(file);
    g_autofree char *path = pc_test_write("redirected", "", 0);

    g_assert_true(export_to_standard_output(store, format, open(path, O_WRONLY), NULL));
    pc_assert_unchanged(path, expected);
}

static void
test_closed_pipe(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = store_of_four();
    int ends[2];

    g_assert_cmpint(pipe(ends), ==, 0);
    close(ends[0]);
    g_assert_false(export_to_standard_output(store, "csv", ends[1], &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_STORE);
}

static const struct RefusalCase {
    const char *path;
    const char *format;
    const char *output;
    const char *message;
} refusal_cases[] = {
    {"/export/refuse/format", "xml", "out", "csv, wide-csv, json, sqlite"},
    {"/export/refuse/database", "sqlite", "runs.db", "the database itself"},
    {"/export/refuse/its-log", "csv", "runs.db-wal", "the database itself"},
    {"/export/refuse/link-to-it", "csv", "link", "the database itself"},
    {"/export/refuse/another-database", "sqlite", "other.db", "a station's database"},
    {"/export/refuse/folder", "csv", ".", "not the name of a file"},
    {"/export/refuse/no-folder", "csv", "missing/out", "missing/out"},
};

static void
test_refusal(gconstpointer data)
{
    const struct RefusalCase *row = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = store_of_four();
    g_autofree char *folder = pc_test_path("station");
    g_autofree char *link = pc_test_path("station/link");
    g_autofree char *output = g_build_filename(folder, row->output, NULL);

    pc_store_free(pc_sample_store("station/other.db"));
    g_assert_cmpint(symlink("runs.db", link), ==, 0);
    g_assert_false(pc_export(store, NULL, row->format, output, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, row->message);
    pc_assert_folder(link, "link other.db runs.db runs.db-shm runs.db-wal");
    pc_assert_sql(pc_store_path(store), "SELECT count(*) FROM runs", "4\n");
}

static void
test_failure_keeps_earlier_file(gconstpointer format)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = store_of_four();
    g_autofree char *path = export_file(store, NULL, format, 4);
    g_autoptr(GBytes) before = pc_sample_bytes(path);

    pc_assert_sql(pc_store_path(store), "UPDATE run SET verdict = 'good' WHERE id = 'id-3'", "");
    g_assert_false(pc_export(store, NULL, format, path, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_STORE);
    pc_assert_unchanged(path, before);
    pc_assert_folder(path, "export");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(text_cases); i++)
        g_test_add_data_func(text_cases[i].path, &text_cases[i], test_text);
    g_test_add_func("/export/json/runs", test_json);
    g_test_add_func("/export/sqlite", test_sqlite);
    for (gsize i = 0; i < G_N_ELEMENTS(odd_text_cases); i++)
        g_test_add_data_func(odd_text_cases[i].path, &odd_text_cases[i], test_odd_text);
    g_test_add_data_func("/export/standard-output/csv", "csv", test_standard_output);
    g_test_add_data_func("/export/standard-output/sqlite", "sqlite", test_standard_output);
    g_test_add_func("/export/standard-output/closed", test_closed_pipe);
    for (gsize i = 0; i < G_N_ELEMENTS(refusal_cases); i++)
        g_test_add_data_func(refusal_cases[i].path, &refusal_cases[i], test_refusal);
    g_test_add_data_func("/export/failure/wide-csv", "wide-csv", test_failure_keeps_earlier_file);
    g_test_add_data_func("/export/failure/sqlite", "sqlite", test_failure_keeps_earlier_file);
    return g_test_run();
}
