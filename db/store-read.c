/* From rows to records. */
#include "store-private.h"
#include "trace-codes.h"

/* Shared rows are read once a walk. Past this many, the memo starts again, so that memory stays level. */
#define MEMO_MAX_ROWS 4096

typedef struct {
    PcSql *sql;
    PcParts parts;
    GHashTable *sources;  /* key to PcSource */
    GHashTable *criteria; /* key to Criterion */
} Walk;

typedef struct {
    char *id;
    char *step;
    char *unit;
    char *expected;
    PcLimit limit;
} Criterion;

static void
source_free(gpointer source)
{
    pc_source_clear(source);
    g_free(source);
}

static void
criterion_free(gpointer data)
{
    Criterion *criterion = data;

    g_free(criterion->id);
    g_free(criterion->step);
    g_free(criterion->unit);
    g_free(criterion->expected);
    g_free(criterion);
}

static char *
copy_text(sqlite3_stmt *row, int column)
{
    return g_strdup(pc_sql_text(row, column));
}

PcOutcome
pc_store_outcome(PcSql *sql, sqlite3_stmt *row, int column)
{
    const char *name = pc_sql_text(row, column);
    PcOutcome outcome = PC_OUTCOME_ERROR;

    if (name == NULL || !pc_outcome_from_name(name, &outcome))
        pc_sql_refuse(sql, "it holds an outcome that panelcheck never writes; restore a backup");
    return outcome;
}

static gpointer
source_from_row(sqlite3_stmt *row)
{
    PcSource *source = g_new0(PcSource, 1);

    pc_source_set(source, NULL, pc_sql_text(row, 0), pc_sql_text(row, 1));
    return source;
}

static gpointer
criterion_from_row(sqlite3_stmt *row)
{
    const Criterion criterion = {
        .id = copy_text(row, 0),
        .step = copy_text(row, 1),
        .unit = copy_text(row, 2),
        .expected = copy_text(row, 3),
        .limit = {pc_sql_real(row, 4), pc_sql_real(row, 5), pc_sql_real(row, 6)},
    };

    return g_memdup2(&criterion, sizeof criterion);
}

/* Returns (transfer none), until the next call; NULL after a fault. */
static gconstpointer
shared_row(Walk *walk, GHashTable *memo, const char *select, gint64 key, gpointer (*from_row)(sqlite3_stmt *))
{
    gpointer item = g_hash_table_lookup(memo, &key);

    if (item != NULL)
        return item;
    if (g_hash_table_size(memo) >= MEMO_MAX_ROWS)
        g_hash_table_remove_all(memo);
    sqlite3_stmt *row = pc_sql_query(walk->sql, select, PC_SQL_VALUES(PC_SQL_INTEGER(key)));

    while (pc_sql_next(walk->sql, row)) {
        item = from_row(row);
        g_hash_table_insert(memo, g_memdup2(&key, sizeof key), item);
    }
    if (item == NULL)
        pc_sql_refuse(walk->sql, "a run refers to a row that has been deleted; restore a backup");
    return item;
}

static void
read_source(Walk *walk, sqlite3_stmt *row, int name_column, int key_column, PcSource *source)
{
    if ((walk->parts & PC_PARTS_EVIDENCE) && sqlite3_column_type(row, key_column) != SQLITE_NULL) {
        const PcSource *file =
            shared_row(walk, walk->sources, "SELECT sha256, text FROM source WHERE key = ?",
                       sqlite3_column_int64(row, key_column), source_from_row);

        if (file != NULL)
            pc_source_copy(source, file);
    }
    source->name = copy_text(row, name_column);
}

static void
read_deviation(Walk *walk, sqlite3_stmt *row, PcRecord *record)
{
    pc_record_add_deviation(record, pc_sql_text(row, 0));
}

static void
read_step(Walk *walk, sqlite3_stmt *row, PcRecord *record)
{
    PcStepResult *step = pc_record_add_step(record, pc_sql_text(row, 0));

    step->outcome = pc_store_outcome(walk->sql, row, 1);
    step->message = copy_text(row, 2);
    step->cause = copy_text(row, 3);
    step->instrument = copy_text(row, 4);
    step->duration_s = pc_sql_real(row, 5);
}

static void
read_measurement(Walk *walk, sqlite3_stmt *row, PcRecord *record)
{
    const Criterion *criterion = shared_row(
        walk, walk->criteria, "SELECT id, step, unit, expected, min, typ, max FROM criterion WHERE key = ?",
        sqlite3_column_int64(row, 0), criterion_from_row);

    if (criterion == NULL)
        return;
    PcMeasurement *item = pc_record_add_measurement(record, criterion->id, criterion->step, criterion->unit);

    item->expected = g_strdup(criterion->expected);
    item->limit = criterion->limit;
    item->value = pc_sql_real(row, 1);
    item->text = copy_text(row, 2);
    item->outcome = pc_store_outcome(walk->sql, row, 3);
    item->guard_band = sqlite3_column_double(row, 4);
}

static void
read_instrument(Walk *walk, sqlite3_stmt *row, PcRecord *record)
{
    pc_record_add_instrument(record, pc_sql_text(row, 0), pc_sql_text(row, 1), pc_sql_text(row, 2))
        ->calibration_due = copy_text(row, 3);
}

static void
read_fact(Walk *walk, sqlite3_stmt *row, PcRecord *record)
{
    pc_record_set_fact(record, pc_sql_text(row, 0), pc_sql_text(row, 1));
}

static void
read_trace(Walk *walk, sqlite3_stmt *row, PcRecord *record)
{
    PcTrace *trace = pc_record_add_trace(record, pc_sql_text(row, 0), pc_sql_text(row, 1));
    g_autoptr(GBytes) codes = pc_sql_bytes(row, 6);

    trace->start_ms = pc_sql_real(row, 2);
    trace->interval_ms = pc_sql_real(row, 3);
    if (codes != NULL)
        pc_trace_decode(codes, (PcTraceRange){pc_sql_real(row, 4), pc_sql_real(row, 5)}, trace->values);
}

static void
read_defect(Walk *walk, sqlite3_stmt *row, PcRecord *record)
{
    PcDefect defect = {.x_mm = pc_sql_real(row, 1),
                       .y_mm = pc_sql_real(row, 2),
                       .size_mm = pc_sql_real(row, 3),
                       .length_mm = pc_sql_real(row, 4)};

    if (!pc_defect_kind_from_name(pc_sql_text(row, 0), &defect.kind))
        pc_sql_refuse(walk->sql, "it holds a defect that panelcheck never writes; restore a backup");
    g_strlcpy(defect.picture, pc_sql_text(row, 5), sizeof defect.picture);
    g_array_append_val(record->defects, defect);
}

static void
read_photo(Walk *walk, sqlite3_stmt *row, PcRecord *record)
{
    g_autoptr(GBytes) data = pc_sql_bytes(row, 2);

    if (data != NULL)
        pc_photos_add(record->photos, pc_sql_text(row, 0), pc_sql_text(row, 1), data);
}

#define OF_RUN " WHERE run = ? ORDER BY position"

static const struct {
    PcParts part;
    const char *select;
    void (*read)(Walk *walk, sqlite3_stmt *row, PcRecord *record);
} lists[] = {
    {PC_PARTS_NONE, "SELECT name FROM deviation" OF_RUN, read_deviation},
    {PC_PARTS_STEPS, "SELECT id, outcome, message, cause, instrument, duration_s FROM step" OF_RUN,
     read_step},
    {PC_PARTS_MEASUREMENTS, "SELECT criterion, value, text, outcome, guard_band FROM measurement" OF_RUN,
     read_measurement},
    {PC_PARTS_EVIDENCE, "SELECT role, driver, identity, calibration_due FROM instrument" OF_RUN,
     read_instrument},
    {PC_PARTS_EVIDENCE, "SELECT name, value FROM fact" OF_RUN, read_fact},
    {PC_PARTS_EVIDENCE, "SELECT id, unit, start_ms, interval_ms, low, high, codes FROM trace" OF_RUN,
     read_trace},
    {PC_PARTS_EVIDENCE, "SELECT kind, x_mm, y_mm, size_mm, length_mm, picture FROM defect" OF_RUN,
     read_defect},
    {PC_PARTS_EVIDENCE, "SELECT name, picture, data FROM photo" OF_RUN, read_photo},
};

static void
read_lists(Walk *walk, gint64 run, PcRecord *record)
{
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++) {
        if ((walk->parts & lists[i].part) != lists[i].part)
            continue;
        sqlite3_stmt *row = pc_sql_query(walk->sql, lists[i].select, PC_SQL_VALUES(PC_SQL_INTEGER(run)));

        while (pc_sql_next(walk->sql, row))
            lists[i].read(walk, row, record);
    }
}

#define RUN_COLUMNS                                                                                          \
    "key, id, started_ms, serial, lot, operator, station, simulated, verdict, duration_s, hw, fw,"           \
    " date_code, specification, software, edid, model, model_source, plan, plan_source, purpose, marginal"

static PcRecord *
read_run(Walk *walk, sqlite3_stmt *row)
{
    PcRecord *record = pc_record_new();

    record->id = copy_text(row, 1);
    record->started_ms = sqlite3_column_int64(row, 2);
    record->serial = copy_text(row, 3);
    record->lot = copy_text(row, 4);
    record->operator_name = copy_text(row, 5);
    record->station = copy_text(row, 6);
    record->simulated = sqlite3_column_int(row, 7) != 0;
    record->verdict = pc_store_outcome(walk->sql, row, 8);
    record->duration_s = pc_sql_real(row, 9);
    record->hw = copy_text(row, 10);
    record->fw = copy_text(row, 11);
    record->date_code = copy_text(row, 12);
    record->specification = copy_text(row, 13);
    record->software = copy_text(row, 14);
    record->marginal = sqlite3_column_int(row, 21) != 0;
    record->edid = pc_sql_bytes(row, 15);
    for (PcPurpose purpose = PC_PURPOSE_ENROLMENT; purpose < PC_N_PURPOSES; purpose++) {
        if (g_strcmp0(pc_sql_text(row, 20), pc_purpose_name(purpose)) == 0)
            record->purpose = purpose;
    }
    read_source(walk, row, 16, 17, &record->model);
    read_source(walk, row, 18, 19, &record->plan);
    read_lists(walk, sqlite3_column_int64(row, 0), record);
    return record;
}

static Walk
walk_begin(PcStore *store, PcParts parts)
{
    pc_store_begin_snapshot(store);
    return (Walk){
        .sql = store->sql,
        .parts = parts,
        .sources = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, source_free),
        .criteria = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, criterion_free),
    };
}

static gboolean
walk_end(Walk *walk, PcStore *store, GError **error)
{
    g_hash_table_unref(walk->sources);
    g_hash_table_unref(walk->criteria);
    return pc_store_end_snapshot(store, error);
}

gboolean
pc_store_foreach_parts(PcStore *self, const PcFilter *filter, PcParts parts, PcRecordFunc func, gpointer data,
                       GError **error)
{
    Walk walk = walk_begin(self, parts);
    sqlite3_stmt *row = pc_store_select(self, RUN_COLUMNS, filter, "ORDER BY started_ms, key");
    gboolean going = TRUE;

    while (going && pc_sql_next(self->sql, row)) {
        g_autoptr(PcRecord) record = read_run(&walk, row);

        if (pc_sql_ok(self->sql))
            going = func(record, data, error);
    }
    sqlite3_finalize(row);
    return walk_end(&walk, self, going ? error : NULL) && going;
}

gboolean
pc_store_foreach(PcStore *self, const PcFilter *filter, PcRecordFunc func, gpointer data, GError **error)
{
    return pc_store_foreach_parts(self, filter, PC_PARTS_ALL, func, data, error);
}

static void
record_free(gpointer record)
{
    pc_record_free(record);
}

GPtrArray *
pc_store_newest(PcStore *self, const PcFilter *filter, PcParts parts, guint limit, GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func(record_free);
    Walk walk = walk_begin(self, parts);
    sqlite3_stmt *row = pc_store_select(self, RUN_COLUMNS, filter, PC_STORE_NEWEST_FIRST);

    while (records->len < limit && pc_sql_next(self->sql, row))
        g_ptr_array_add(records, read_run(&walk, row));
    pc_sql_give_back(self->sql, row);
    return walk_end(&walk, self, error) ? g_steal_pointer(&records) : NULL;
}

GPtrArray *
pc_store_read_keys(PcStore *self, const gint64 *keys, guint n_keys, PcParts parts, GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new_full(n_keys, record_free);
    Walk walk = walk_begin(self, parts);

    for (guint i = 0; i < n_keys && pc_sql_ok(self->sql); i++) {
        sqlite3_stmt *row = pc_sql_query(self->sql, "SELECT " RUN_COLUMNS " FROM run WHERE key = ?",
                                         PC_SQL_VALUES(PC_SQL_INTEGER(keys[i])));

        while (pc_sql_next(self->sql, row))
            g_ptr_array_add(records, read_run(&walk, row));
        if (records->len == i)
            pc_sql_refuse(self->sql, "a run that was listed has been deleted; search again");
    }
    return walk_end(&walk, self, error) ? g_steal_pointer(&records) : NULL;
}
