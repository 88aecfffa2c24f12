/* Whatever is done to a stored run is refused, or else shows. */
#include "export.h"
#include "samples.h"
#include "store-check.h"
#include "store-private.h"
#include "suites.h"

#include <signal.h>
#include <sys/resource.h>

/* Of all tables that hold runs, so that a new table or column is tested unasked. */
#define COLUMNS                                                                                              \
    "SELECT t.name, c.name FROM sqlite_schema AS t, pragma_table_info(t.name) AS c"                          \
    " WHERE t.type = 'table' AND t.name NOT IN ('property', 'rack', 'engineer', 'model_in_use', 'audit', "   \
    "'lot', 'lot_serial', 'disposition')"

static PcCheck *
check_store(PcStore *store, const char *head)
{
    g_autoptr(GError) error = NULL;
    PcCheck *check = pc_store_check(store, head, &error);

    g_assert_no_error(error);
    return check;
}

static void
assert_flaws(const PcCheck *check, const char *kinds, const char *first_bad_id)
{
    g_autoptr(GString) found = g_string_new(NULL);

    for (guint i = 0; i < check->flaws->len; i++)
        g_string_append_printf(found, "%s%s", i > 0 ? " " : "",
                               pc_flaw_kind_name(((PcFlaw *)check->flaws->pdata[i])->kind));
    g_assert_cmpstr(found->str, ==, kinds);
    g_assert_cmpstr(check->first_bad_id, ==, first_bad_id);
}

/* One run, with a row in every table. */
static PcStore *
store_of_everything(void)
{
    PcStore *store = pc_sample_store("runs.db");
    g_autoptr(PcRecord) record = pc_sample_record("A");
    g_autoptr(GBytes) photo = g_bytes_new_static("photo", 5);
    const PcDefect defect = {.x_mm = 1, .y_mm = 2, .picture = "white"};
    const float level = 3.3F;

    g_array_append_val(pc_record_add_trace(record, "flat", "V")->values, level);
    g_array_append_val(record->defects, defect);
    pc_photos_add(record->photos, "a.png", "white", photo);
    pc_sample_add(store, record);
    return store;
}

static void
test_append_only(void)
{
    static const char *const attempts[] = {"UPDATE %s SET %s = 1", "DELETE FROM %s -- %s",
                                           "REPLACE INTO %s SELECT * FROM %s"};
    g_autoptr(PcStore) store = store_of_everything();
    sqlite3_stmt *row = pc_sql_query(store->sql, COLUMNS " AND c.cid = 0", NULL);
    g_autoptr(PcSql) other = pc_sql_open(store->path, "other", SQLITE_OPEN_READWRITE, NULL);
    guint n_tables = 0;

    for (; pc_sql_next(store->sql, row); n_tables++) {
        for (gsize i = 0; i < G_N_ELEMENTS(attempts); i++) {
            char *script = sqlite3_mprintf(attempts[i], pc_sql_text(row, 0), pc_sql_text(row, i == 0));
            g_autoptr(GError) error = NULL;

            pc_sql_script(other, script);
            if (pc_sql_finish(other, "edit", &error))
                g_error("not refused: %s", script);
            pc_assert_contains(error->message, "append-only");
            sqlite3_free(script);
        }
    }
    g_assert_cmpuint(n_tables, >=, 12);
}

static void
test_every_column(void)
{
    g_autoptr(PcStore) store = store_of_everything();
    g_autoptr(PcSql) other = pc_sql_open(store->path, "other", SQLITE_OPEN_READONLY, NULL);
    sqlite3_stmt *row = pc_sql_query(other, COLUMNS, NULL);
    g_autoptr(PcCheck) before = check_store(store, NULL);
    guint n_columns = 0;

    assert_flaws(before, "", NULL);
    sqlite3_db_config(pc_sql_handle(store->sql), SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    for (; pc_sql_next(other, row); n_columns++) {
        const char *column = pc_sql_text(row, 1);
        g_autofree char *edit = g_strdup_printf("BEGIN; UPDATE %s SET %s = coalesce(%s + 1000, 1)",
                                                pc_sql_text(row, 0), column, column);

        pc_sql_script(store->sql, edit);
        g_autoptr(PcCheck) check = check_store(store, NULL);

        if (check->n_bad_runs != 1)
            g_error("not noticed: %s", edit);
        pc_sql_script(store->sql, "ROLLBACK");
    }
    g_test_message("%u columns", n_columns);
    g_assert_cmpuint(n_columns, >, 80);
}

#define OF_EACH_PART(before, after)                                                                          \
    before " deviation " after before " step " after before " measurement " after before                     \
           " instrument " after before " fact " after before " trace " after before " seal " after
#define DELETE_RUN(key) OF_EACH_PART("DELETE FROM", "WHERE run = " key ";") "DELETE FROM run WHERE key = " key
#define MOVE_RUN(from, to)                                                                                   \
    OF_EACH_PART("UPDATE", "SET run = " to " WHERE run = " from ";")                                         \
    "UPDATE run SET key = " to " WHERE key = " from

static const char *
id_at(PcStore *store, gint64 key)
{
    g_autoptr(GPtrArray) runs = pc_store_read_keys(store, &key, 1, PC_PARTS_NONE, NULL);

    return g_intern_string(((PcRecord *)runs->pdata[0])->id);
}

static const struct EditCase {
    const char *path;
    const char *script;
    const char *kinds;
    gint64 first_bad_key;
} edit_cases[] = {
    {"/chain/verdict", "UPDATE run SET verdict = 'pass' WHERE key = 2", "edited", 2},
    {"/chain/last-bit", "UPDATE measurement SET value = value + 5e-14 WHERE value = 263.5", "edited", 2},
    {"/chain/shared-limit", "UPDATE criterion SET max = 300 WHERE max = 250", "edited", 2},
    {"/chain/row-deleted", "DELETE FROM measurement WHERE run = 2 AND outcome = 'fail'", "edited", 2},
    {"/chain/row-added", "INSERT INTO fact VALUES (3, 99, 'note', 'fine')", "edited", 3},
    {"/chain/run-deleted", DELETE_RUN("2"), "order", 3},
    {"/chain/first-run-deleted", DELETE_RUN("1"), "order", 2},
    {"/chain/run-moved", MOVE_RUN("2", "9"), "order order", 3},
    {"/chain/run-added",
     "INSERT INTO run (id, started_ms, serial, simulated, verdict) VALUES ('x', 1, 'X', 1, 'pass')",
     "unsealed", 5},
    {"/chain/orphan", "INSERT INTO fact VALUES (99, 1, 'note', 'lost')", "orphan", 0},
    {"/chain/trigger-dropped", "DROP TRIGGER run_no_update", "schema", 0},
    {"/chain/view-changed", "DROP VIEW failures; CREATE VIEW failures AS SELECT 1 WHERE 0", "schema", 0},
    {"/chain/table-dropped", "DROP TABLE seal", "schema schema schema schema file", 0},
    {"/chain/keys-mean-nothing",
     "UPDATE criterion SET key = key + 99; UPDATE measurement SET criterion = criterion + 99;" MOVE_RUN("4",
                                                                                                        "9"),
     "", 0},
    {"/chain/own-additions", "CREATE VIEW mine AS SELECT 1; ANALYZE; VACUUM", "", 0},
};

static void
test_edit(gconstpointer data)
{
    const struct EditCase *row = data;
    g_autoptr(PcStore) store = pc_sample_store("runs.db");

    pc_sample_add_four(store);
    pc_assert_sql(store->path, row->script, "");
    g_autoptr(PcCheck) check = check_store(store, NULL);

    assert_flaws(check, row->kinds, row->first_bad_key != 0 ? id_at(store, row->first_bad_key) : NULL);
}

static void
test_cut_off_tail(void)
{
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(PcRecord) record = pc_sample_record("D");

    pc_sample_add_four(store);
    g_autoptr(PcCheck) noted = check_store(store, NULL);

    pc_sample_add(store, record);
    g_autoptr(PcCheck) grown = check_store(store, noted->head);

    assert_flaws(grown, "", NULL);
    g_assert_cmpuint(grown->noted_runs, ==, 4);
    pc_assert_sql(store->path, DELETE_RUN("5"), "");
    g_autoptr(PcCheck) unaided = check_store(store, NULL);
    g_autoptr(PcCheck) cut = check_store(store, grown->head);

    assert_flaws(unaided, "", NULL);
    assert_flaws(cut, "head", NULL);
}

/* The bytes are spelt out from docs/database.md. */
static void
test_known_answer(void)
{
    static const char bytes[] = "\x01"
                                "\x01\x03\x01i"
                                "\x02\x01\xac\x02"
                                "\x03\x03\x01S"
                                "\x08\x01\x01"
                                "\x09\x03\x05"
                                "error"
                                "\x0b\x02\x3f\xf8\0\0\0\0\0\0"
                                "\x12\x01\0"
                                "\0"
                                "\x04\x01\x01\x01\x02\x03\x01w\0";
    g_autoptr(PcStore) store = pc_sample_store("runs.db");
    g_autoptr(PcRecord) record = pc_record_new();
    g_autoptr(GChecksum) digest = g_checksum_new(G_CHECKSUM_SHA256);
    guint8 link[64] = {0};

    record->id = g_strdup("i");
    record->serial = g_strdup("S");
    record->started_ms = 300;
    record->simulated = TRUE;
    record->duration_s = 1.5;
    pc_record_add_deviation(record, "w");
    pc_sample_add(store, record);
    g_checksum_update(digest, (const guchar *)bytes, sizeof bytes - 1);
    g_checksum_get_digest(digest, link + 32, &(gsize){32});
    g_autofree char *head = g_compute_checksum_for_data(G_CHECKSUM_SHA256, link, sizeof link);
    g_autoptr(PcCheck) check = check_store(store, NULL);

    g_assert_cmpstr(check->head, ==, head);
}

static PcCheck *
check_export(PcStore *store, const PcFilter *filter)
{
    g_autofree char *path = pc_test_path("export.sqlite");

    g_assert_true(pc_export(store, filter, "sqlite", path, NULL, NULL));
    g_autoptr(PcStore) copy = pc_store_open_to_read(path, NULL);

    return check_store(copy, NULL);
}

static void
test_export(void)
{
    g_autoptr(PcStore) store = store_of_everything();
    g_autoptr(PcRecord) standard = pc_sample_standard_record("A");

    pc_sample_add(store, standard);
    pc_sample_add_four(store);
    g_autoptr(PcCheck) sound = check_export(store, &(PcFilter){.serial = "A"});

    assert_flaws(sound, "", NULL);
    g_assert_cmpuint(sound->n_runs, ==, 4);
    pc_assert_sql(store->path, "UPDATE run SET verdict = 'pass' WHERE id = 'id-0'", "");
    g_autoptr(PcCheck) edited = check_export(store, NULL);

    assert_flaws(edited, "edited", "id-0");
}

static void
test_damaged_page(void)
{
    PcStore *writer = store_of_everything();
    g_autofree char *path = g_strdup(writer->path);
    const gint64 offset =
        pc_sql_run(writer->sql, "SELECT (rootpage - 1) * 4096 FROM sqlite_schema WHERE name = 'step'", NULL);
    g_autofree char *bytes = NULL;
    gsize size = 0;

    pc_store_free(writer);
    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    memset(bytes + offset, 0, 4096);
    g_assert_true(g_file_set_contents(path, bytes, (gssize)size, NULL));
    g_autoptr(PcStore) store = pc_store_open_to_read(path, NULL);
    g_autoptr(PcCheck) check = check_store(store, NULL);

    g_assert_cmpuint(check->flaws->len, >, 0);
    g_assert_cmpint(((PcFlaw *)check->flaws->pdata[0])->kind, ==, PC_FLAW_FILE);
}

static void
test_backup_leaves_no_half(void)
{
    g_autoptr(PcStore) store = store_of_everything();
    g_autofree char *path = pc_test_path("backups/copy.db");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    struct rlimit usual;

    g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &usual), ==, 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){20000, usual.rlim_max});
    g_autoptr(PcCheck) check = pc_store_backup(store, path, &error);

    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_null(check);
    g_assert_error(error, PC_ERROR, PC_ERROR_STORE);
    pc_assert_contains(error->message, path);
    pc_assert_folder(path, "");
    g_clear_error(&error);
    g_cancellable_cancel(cancellable);
    pc_store_set_cancellable(store, cancellable);
    g_assert_null(pc_store_backup(store, path, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_CANCELLED);
    pc_assert_folder(path, "");
}

void
pc_add_chain_tests(void)
{
    g_test_add_func("/chain/append-only", test_append_only);
    g_test_add_func("/chain/every-column", test_every_column);
    for (gsize i = 0; i < G_N_ELEMENTS(edit_cases); i++)
        g_test_add_data_func(edit_cases[i].path, &edit_cases[i], test_edit);
    g_test_add_func("/chain/cut-off-tail", test_cut_off_tail);
    g_test_add_func("/chain/known-answer", test_known_answer);
    g_test_add_func("/chain/export", test_export);
    g_test_add_func("/chain/damaged-page", test_damaged_page);
    g_test_add_func("/backup/leaves-no-half", test_backup_leaves_no_half);
}
