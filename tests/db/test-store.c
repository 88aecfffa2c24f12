/* What goes into a store comes out again, and what is not a store is left alone. */
#include "envelope.h"
#include "samples.h"
#include "store-private.h"

static void
assert_round_trip(const PcRecord *record)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = pc_test_path("new");
    g_autofree char *path = g_build_filename(folder, "deep", "100% a?b#c 夜.db", NULL);
    g_autoptr(PcStore) store = pc_store_open(path, record->simulated, &error);

    g_assert_no_error(error);
    pc_sample_add(store, record);
    pc_store_free(store);
    store = pc_store_open_to_read(path, &error);
    g_assert_no_error(error);
    g_autoptr(GPtrArray) found = pc_sample_read(store, NULL);

    g_assert_cmpuint(found->len, ==, 1);
    pc_assert_same_record(found->pdata[0], record);
    g_clear_pointer(&store, pc_store_free);
    pc_assert_folder(path, "100% a?b#c 夜.db");
}

static void
test_whole_record(void)
{
    g_autoptr(PcRecord) record = pc_sample_standard_record("00123");
    PcMeasurement *unbounded = pc_record_add_measurement(record, "contrast", "contrast", "");
    const float level = 3.3F;

    unbounded->value = INFINITY;
    unbounded->outcome = PC_OUTCOME_ERROR;
    pc_record_add_measurement(record, "unread", "contrast", "")->outcome = PC_OUTCOME_ERROR;
    pc_record_add_trace(record, "empty", "V");
    g_array_append_val(pc_record_add_trace(record, "flat", "V")->values, level);
    pc_record_set_fact(record, "note", "'; DROP TABLE run; --\n=1+1 <b>");
    assert_round_trip(record);
}

static void
test_bare_record(void)
{
    g_autoptr(PcRecord) record = pc_record_new();

    record->id = g_strdup("bare");
    record->serial = g_strdup("1E5");
    assert_round_trip(record);
}

static void
test_added_twice(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(PcRecord) record = pc_sample_record("A");

    pc_sample_add(store, record);
    record->verdict = PC_OUTCOME_PASS;
    pc_sample_add(store, record);
    pc_assert_sql(pc_store_path(store), "SELECT verdict, count(*) FROM measurements", "fail|3\n");
}

static const struct FilterCase {
    const char *path;
    PcFilter filter;
    const char *serials;
} filter_cases[] = {
    {"/store/filter/none", {0}, "A B C A"},
    {"/store/filter/run", {.run_id = "id-2"}, "C"},
    {"/store/filter/serial", {.serial = "A"}, "A A"},
    {"/store/filter/model-in-any-case", {.model = "m1"}, "A B A"},
    {"/store/filter/lot", {.lot = "L1"}, "A C"},
    {"/store/filter/verdict", {.verdict = PC_OUTCOME_PASS}, "B A"},
    {"/store/filter/since-is-included", {.since_ms = PC_SAMPLE_START_MS + 1000}, "B C A"},
    {"/store/filter/before-is-not", {.before_ms = PC_SAMPLE_START_MS + 1000}, "A"},
    {"/store/filter/all",
     {"id-1", "B", "M1", "L2", PC_OUTCOME_PASS, PC_SAMPLE_START_MS, PC_SAMPLE_START_MS + 1001},
     "B"},
    {"/store/filter/each-must-hold", {.serial = "B", .lot = "L1"}, ""},
    {"/store/filter/no-wildcards", {.serial = "%"}, ""},
    {"/store/filter/part-in-any-case", {.serial_part = "b"}, "B"},
    {"/store/filter/part-has-no-wildcards", {.serial_part = "_"}, ""},
    {"/store/filter/part-with-others", {.serial_part = "A", .lot = "L2"}, "A"},
    {"/store/filter/text-stays-text", {.lot = "' OR ''='"}, ""},
};

/* Takes @records. */
static void
assert_reversed(GPtrArray *records, const char *serials)
{
    g_autoptr(GString) found = g_string_new(NULL);

    for (guint i = records->len; i-- > 0;)
        g_string_append_printf(found, "%s%s", ((PcRecord *)records->pdata[i])->serial, i > 0 ? " " : "");
    g_assert_cmpstr(found->str, ==, serials);
    g_ptr_array_unref(records);
}

static void
test_filter(gconstpointer data)
{
    const struct FilterCase *row = data;
    g_autoptr(PcStore) store = pc_sample_store("runs.db");

    pc_sample_add_four(store);
    pc_assert_serials(store, &row->filter, row->serials);
    assert_reversed(pc_store_newest(store, &row->filter, PC_PARTS_NONE, 9, NULL), row->serials);

    PcRunCounts counts = {0};
    g_autoptr(GArray) keys = pc_store_keys(store, &row->filter, &counts, NULL);

    g_assert_cmpuint(counts.total, ==, (strlen(row->serials) + 1) / 2);
    assert_reversed(pc_store_read_keys(store, (const gint64 *)keys->data, keys->len, PC_PARTS_NONE, NULL),
                    row->serials);
}

static void
test_summaries(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(GError) error = NULL;
    PcRunCounts counts = {0};

    pc_sample_add_four(store);
    assert_reversed(pc_store_newest(store, NULL, PC_PARTS_NONE, 2, NULL), "C A");
    g_assert_true(pc_store_count(store, &(PcFilter){.model = "M1"}, &counts, NULL));
    g_assert_cmpuint(counts.of[PC_OUTCOME_PASS], ==, 2);
    g_assert_cmpuint(counts.of[PC_OUTCOME_FAIL], ==, 1);
    g_assert_cmpuint(counts.of[PC_OUTCOME_ERROR], ==, 0);

    g_auto(GStrv) models = pc_store_models(store, NULL);
    g_autofree char *joined = g_strjoinv(" ", models);

    g_assert_cmpstr(joined, ==, "M1 M2");
    g_assert_null(pc_store_read_keys(store, (const gint64[]){1, 99}, 2, PC_PARTS_NONE, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_STORE);
}

static gboolean
cancel_at_first_run(const PcRecord *record, gpointer cancellable, GError **error)
{
    g_assert_false(g_cancellable_is_cancelled(cancellable));
    g_cancellable_cancel(cancellable);
    return TRUE;
}

static void
test_cancelled_read(void)
{
    g_autoptr(PcStore) writer = pc_sample_store("runs.db");
    g_autoptr(PcStore) reader = pc_store_open_to_read(pc_store_path(writer), NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;

    pc_sample_add_four(writer);
    pc_store_set_cancellable(reader, cancellable);
    g_assert_false(pc_store_foreach(reader, NULL, cancel_at_first_run, cancellable, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_CANCELLED);
    pc_store_set_cancellable(reader, NULL);
    pc_assert_serials(reader, NULL, "A B C A");
}

static const struct QueryCase {
    const char *path;
    const char *query;
    const char *rows;
} query_cases[] = {
    {"/store/sql/header", "PRAGMA journal_mode; PRAGMA user_version; PRAGMA application_id",
     "wal\n1\n1349403499\n"},
    {"/store/sql/sound", "PRAGMA integrity_check; PRAGMA foreign_key_check", "ok\n"},
    {"/store/sql/files-kept-once", "SELECT count(*) FROM source", "3\n"},
    {"/store/sql/runs", "SELECT * FROM runs WHERE run_id = 'id-0'",
     "id-0|2026-12-21T08:15:02.120Z|A|M1|L1|夜班|IQC-1|1|fail|standard|warmup;points|1843.2|0A|1|0926|"
     "rev 1.0|9.8.7|1797840902120|2|0\n"},
    {"/store/sql/latest-runs", "SELECT serial, verdict FROM latest_runs ORDER BY serial",
     "A|pass\nB|pass\nC|error\n"},
    {"/store/sql/steps",
     "SELECT step, outcome, cause, instrument FROM steps WHERE serial = 'C' ORDER BY position",
     "power|fail||\ncolour|error|timeout|colorimeter\ncontrast|not-run||\n"},
    {"/store/sql/each-run-keeps-its-limits",
     "SELECT value, max FROM measurements WHERE serial = 'A' AND measurement = 'power.idd' ORDER BY started",
     "263.5|250.0\n180.0|240.0\n"},
    {"/store/sql/failures", "SELECT serial, measurement, value, unit, min, typ, max FROM failures",
     "A|power.idd|263.5|mA||200.0|250.0\n"},
};

static void
test_query(gconstpointer data)
{
    const struct QueryCase *row = data;
    g_autoptr(PcStore) store = pc_sample_store("runs.db");

    pc_sample_add_four(store);
    pc_assert_sql(pc_store_path(store), row->query, row->rows);
}

/* Every table and view is in the manual, and each of its example queries runs. */
static void
test_manual(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autofree char *manual = NULL;

    g_assert_true(g_file_get_contents(g_test_get_filename(G_TEST_DIST, "..", "docs", "database.md", NULL),
                                      &manual, NULL, NULL));
    g_auto(GStrv) quotes = g_strsplit(manual, "'", -1);
    g_autofree char *quoted = g_strjoinv("''", quotes);
    g_autofree char *undocumented = g_strdup_printf("SELECT name FROM sqlite_schema WHERE type IN ('table', "
                                                    "'view') AND NOT instr('%s', '| `' || name || '` |')",
                                                    quoted);
    g_auto(GStrv) examples = g_strsplit(manual, "```sql\n", -1);

    pc_assert_sql(pc_store_path(store), undocumented, "");
    g_assert_nonnull(examples[1]);
    for (guint i = 1; examples[i] != NULL; i++) {
        g_autofree char *query = g_strndup(examples[i], strcspn(examples[i], "`"));

        pc_assert_sql(pc_store_path(store), query, "");
    }
}

static const struct RefusalCase {
    const char *path;
    const char *text; /* the whole file, or else: */
    gboolean ours;
    const char *script;
    const char *message;
} refusal_cases[] = {
    {"/store/refuse/text", "serial,model\nA,M1\n", .message = "not a panelcheck database"},
    {"/store/refuse/one-byte", "\n", .message = "not a panelcheck database"},
    {"/store/refuse/foreign", .script = "CREATE TABLE run (x); PRAGMA user_version = 1",
     .message = "not a panelcheck database"},
    {"/store/refuse/newer", .ours = TRUE, .script = "PRAGMA user_version = 999",
     .message = "newer panelcheck"},
};

static void
test_refusal(gconstpointer data)
{
    const struct RefusalCase *row = data;
    g_autofree char *path = pc_test_write("file.db", row->text != NULL ? row->text : "", -1);

    if (row->ours)
        pc_store_free(pc_sample_store("file.db"));
    if (row->script != NULL)
        pc_assert_sql(path, row->script, "");
    g_autoptr(GBytes) before = pc_sample_bytes(path);

    for (int reading = 0; reading < 2; reading++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(reading ? pc_store_open_to_read(path, &error) : pc_store_open(path, TRUE, &error));
        g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
        pc_assert_contains(error->message, row->message);
        pc_assert_contains(error->message, path);
        pc_assert_unchanged(path, before);
        pc_assert_folder(path, "file.db");
    }
}

/* The new version is still in the log, so the file's own header does not show it. */
static void
test_upgraded_meanwhile(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(PcRecord) record = pc_sample_record("A");

    pc_sample_add_four(store);
    pc_assert_sql(pc_store_path(store), "PRAGMA user_version = 999", "");
    g_assert_false(pc_store_add(store, record, &error));
    pc_assert_contains(error->message, "newer panelcheck");
    g_clear_error(&error);
    g_assert_null(pc_store_open(pc_store_path(store), TRUE, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_sql(pc_store_path(store), "SELECT count(*) FROM run", "4\n");
}

static void
test_kinds_never_mix(gconstpointer data)
{
    const gboolean simulated = GPOINTER_TO_INT(data);
    g_autoptr(GError) error = NULL;
    g_autofree char *path = pc_test_path("runs.db");
    g_autoptr(PcRecord) record = pc_sample_record("A");
    PcStore *store = pc_store_open(path, simulated, NULL);

    record->simulated = !simulated;
    g_assert_false(pc_store_add(store, record, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    g_clear_error(&error);
    pc_assert_serials(store, NULL, "");
    pc_store_free(store);
    g_autoptr(GBytes) before = pc_sample_bytes(path);

    g_assert_null(pc_store_open(path, !simulated, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, simulated ? "is for simulated runs" : "is for real runs");
    pc_assert_unchanged(path, before);
}

static void
test_nothing_to_read(void)
{
    g_autofree char *empty = pc_test_write("empty.db", "", 0);
    g_autofree char *missing = pc_test_path("missing.db");
    const char *const paths[] = {empty, missing};

    for (gsize i = 0; i < G_N_ELEMENTS(paths); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(pc_store_open_to_read(paths[i], &error));
        g_assert_error(error, PC_ERROR, PC_ERROR_NOT_FOUND);
    }
    pc_assert_folder(empty, "empty.db");
}

static gboolean
count_run(const PcRecord *record, gpointer count, GError **error)
{
    ++*(guint *)count;
    return TRUE;
}

/* A run that cannot be read whole is an error, and never a run with a part missing. */
static void
test_damaged(gconstpointer script)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    guint count = 0;

    pc_sample_add_four(store);
    pc_assert_sql(pc_store_path(store), script, "");
    g_assert_false(pc_store_foreach(store, NULL, count_run, &count, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_STORE);
    g_assert_cmpuint(count, ==, 0);
}

static gboolean
add_a_later_run(const PcRecord *record, gpointer writer, GError **error)
{
    g_autoptr(PcRecord) later = pc_sample_record("Z");

    g_assert_cmpstr(record->serial, !=, "Z");
    later->started_ms += 9000;
    return pc_store_add(writer, later, error);
}

static void
test_reader_beside_writer(void)
{
    g_autoptr(PcStore) writer = pc_sample_store("runs.db");
    g_autoptr(PcStore) reader = pc_store_open_to_read(pc_store_path(writer), NULL);

    pc_sample_add_four(writer);
    g_assert_true(pc_store_foreach(reader, NULL, add_a_later_run, writer, NULL));
    pc_assert_serials(reader, NULL, "A B C A Z Z Z Z");
}

static int
count_step(void *steps)
{
    ++*(guint *)steps;
    return 0;
}

static void
add_numbered(PcStore *store, guint number, const char *fact)
{
    g_autofree char *serial = g_strdup_printf("N%u", number);
    g_autoptr(PcRecord) record = pc_sample_record(serial);

    g_free(record->id);
    record->id = g_strdup(serial);
    record->started_ms += number;
    if (fact != NULL)
        pc_record_set_fact(record, fact, "1800");
    pc_sample_add(store, record);
}

/* Counts the steps of SQLite's virtual machine for what each run asks of the store, and for storing it. */
static guint
steps_of_a_run(PcStore *store, guint number)
{
    g_autoptr(PcRecord) like = pc_sample_record("like");
    const struct {
        PcFilter filter;
        guint limit;
        guint found;
    } reads[] = {
        {{.serial = "N1"}, 100, 1},
        {{.run_id = "N1"}, 100, 1},
        {{.serial = "N1", .purpose = PC_PURPOSE_ENROLMENT}, 1, 0},
        {{.station = like->station, .purpose = PC_PURPOSE_CHECK}, 100, 0},
        {{.station = like->station}, 1, 1},
        {{.model = like->model.name, .fact = PC_CURVE_FACT}, 100, 2},
        {{.model = "other", .fact = PC_CURVE_FACT}, 100, 0},
    };
    guint steps = 0;

    sqlite3_progress_handler(pc_sql_handle(store->sql), 1, count_step, &steps);
    for (gsize i = 0; i < G_N_ELEMENTS(reads); i++) {
        g_autoptr(GPtrArray) runs =
            pc_store_newest(store, &reads[i].filter, PC_PARTS_ALL, reads[i].limit, NULL);

        g_assert_cmpuint(runs->len, ==, reads[i].found);
    }
    add_numbered(store, number, NULL);
    sqlite3_progress_handler(pc_sql_handle(store->sql), 0, NULL, NULL);
    return steps;
}

/* A walk over the 100 further runs would take several steps for each. */
static void
test_work_stays_level(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");

    pc_sql_script(store->sql, "PRAGMA synchronous = OFF");
    for (guint i = 0; i < 10; i++)
        add_numbered(store, i, i < 2 ? PC_CURVE_FACT : NULL);
    const guint before = steps_of_a_run(store, 10);

    for (guint i = 11; i < 111; i++)
        add_numbered(store, i, NULL);
    g_assert_cmpuint(steps_of_a_run(store, 111), <, before + 100);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/store/round-trip/whole", test_whole_record);
    g_test_add_func("/store/round-trip/bare", test_bare_record);
    g_test_add_func("/store/summaries", test_summaries);
    g_test_add_func("/store/cancelled-read", test_cancelled_read);
    g_test_add_func("/store/added-twice", test_added_twice);
    for (gsize i = 0; i < G_N_ELEMENTS(filter_cases); i++)
        g_test_add_data_func(filter_cases[i].path, &filter_cases[i], test_filter);
    for (gsize i = 0; i < G_N_ELEMENTS(query_cases); i++)
        g_test_add_data_func(query_cases[i].path, &query_cases[i], test_query);
    g_test_add_func("/store/sql/manual", test_manual);
    for (gsize i = 0; i < G_N_ELEMENTS(refusal_cases); i++)
        g_test_add_data_func(refusal_cases[i].path, &refusal_cases[i], test_refusal);
    g_test_add_func("/store/refuse/upgraded-meanwhile", test_upgraded_meanwhile);
    g_test_add_data_func("/store/refuse/real-among-simulated", GINT_TO_POINTER(TRUE), test_kinds_never_mix);
    g_test_add_data_func("/store/refuse/simulated-among-real", GINT_TO_POINTER(FALSE), test_kinds_never_mix);
    g_test_add_func("/store/nothing-to-read", test_nothing_to_read);
    g_test_add_data_func("/store/damaged/limits", "DELETE FROM criterion", test_damaged);
    g_test_add_data_func("/store/damaged/verdict", "UPDATE run SET verdict = 'good'", test_damaged);
    g_test_add_func("/store/reader-beside-writer", test_reader_beside_writer);
    g_test_add_func("/store/work-stays-level", test_work_stays_level);
    return g_test_run();
}
