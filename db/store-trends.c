#include "store-trends.h"

#include "store-private.h"

/* How far back a model's runs are searched for those that compare with the newest. */
#define DRIFT_MAX_RUNS 2000

#define SUPPLIER "(SELECT supplier FROM lot WHERE lot.id = run.lot)"
#define DEVIATED "EXISTS (SELECT 1 FROM deviation WHERE deviation.run = run.key)"
#define EARLIER                                                                                              \
    "SELECT 1 FROM run AS earlier INDEXED BY run_by_serial WHERE earlier.serial = run.serial"                \
    " AND earlier.purpose IS NULL AND earlier.model IS run.model AND earlier.verdict IN ('pass', 'fail')"    \
    " AND (earlier.started_ms, earlier.key) < (run.started_ms, run.key)"
#define OLDEST_FIRST "ORDER BY started_ms, key"
#define OF_RUN "FROM measurement AS m JOIN criterion AS c ON c.key = m.criterion WHERE m.run = ?"

typedef enum {
    FIRST_RUNS,
    FIRST_RUNS_IN_LOT, /* a panel that was delivered twice counts in both lots */
    ALL_RUNS,
} Scope;

typedef enum {
    RUN_KEY,
    RUN_SERIAL,
    RUN_FAILED,
    RUN_DEVIATED,
    RUN_SIMULATED,
    RUN_EXTRA,
} RunColumn;

static const char *const group_columns[] = {
    [PC_GROUP_BY_MODEL] = "model",
    [PC_GROUP_BY_LOT] = "lot",
    [PC_GROUP_BY_SUPPLIER] = SUPPLIER,
    [PC_GROUP_BY_STATION] = "station",
};

/* Returns (transfer full): a statement with the RunColumns, and then the SQL @extra. The earlier run is
 * sought outside the filter too, or last week's failure would be this week's first pass. */
static sqlite3_stmt *
select_runs(PcStore *self, const PcTrendFilter *filter, Scope scope, const char *extra, const char *order)
{
    g_autofree char *columns =
        g_strconcat("key, serial, verdict = 'fail', " DEVIATED ", simulated, ", extra, NULL);
    g_autoptr(GString) ending = g_string_new("AND +verdict IN ('pass', 'fail') ");
    const gboolean in_lot = scope == FIRST_RUNS_IN_LOT || filter->runs.lot != NULL;

    if (scope != ALL_RUNS)
        g_string_append_printf(ending, "AND NOT EXISTS (" EARLIER "%s) ",
                               in_lot ? " AND (run.lot IS NULL OR earlier.lot = run.lot)" : "");
    if (filter->without_deviations)
        g_string_append(ending, "AND NOT " DEVIATED " ");
    if (filter->supplier != NULL) {
        char *condition = sqlite3_mprintf("AND " SUPPLIER " = %Q COLLATE NOCASE ", filter->supplier);

        g_string_append(ending, condition);
        sqlite3_free(condition);
    }
    g_string_append(ending, order);
    return pc_store_select(self, columns, &filter->runs, ending->str);
}

static sqlite3_stmt *
select_groups(PcStore *self, const PcTrendFilter *filter, PcGrouping grouping)
{
    return select_runs(self, filter, grouping == PC_GROUP_BY_LOT ? FIRST_RUNS_IN_LOT : FIRST_RUNS,
                       group_columns[grouping], OLDEST_FIRST);
}

typedef enum {
    VALUE_NUMBER,
    VALUE_MIN,
    VALUE_TYP,
    VALUE_MAX,
    VALUE_UNIT,
    VALUE_ID,
} ValueColumn;

#define VALUES_OF_RUN "SELECT value, min, typ, max, unit, c.id " OF_RUN " AND value NOT NULL"

/* A run has each id once, so the rest of its rows need not be read. */
static sqlite3_stmt *
query_value(PcSql *sql, sqlite3_stmt *run, const char *measurement)
{
    return pc_sql_query(
        sql, VALUES_OF_RUN " AND c.id = ? AND outcome != 'error' LIMIT 1",
        PC_SQL_VALUES(PC_SQL_INTEGER(sqlite3_column_int64(run, RUN_KEY)), PC_SQL_TEXT(measurement)));
}

static PcLimit
read_limit(sqlite3_stmt *value)
{
    return (PcLimit){pc_sql_real(value, VALUE_MIN), pc_sql_real(value, VALUE_TYP),
                     pc_sql_real(value, VALUE_MAX)};
}

static PcSeries *
series_new(const char *group)
{
    PcSeries *self = g_new(PcSeries, 1);

    *self = (PcSeries){
        .unit = g_strdup(""),
        .limit = PC_LIMIT_NONE,
        .values = g_array_new(FALSE, FALSE, sizeof(double)),
        .serials = g_ptr_array_new_with_free_func(g_free),
        .group = g_strdup(group),
    };
    return self;
}

void
pc_series_free(PcSeries *self)
{
    if (self == NULL)
        return;
    g_free(self->unit);
    g_array_unref(self->values);
    g_ptr_array_unref(self->serials);
    g_free(self->group);
    g_free(self);
}

static void
free_series(gpointer series)
{
    pc_series_free(series);
}

static gboolean
same_bound(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static void
series_add(PcSeries *self, const char *serial, sqlite3_stmt *value)
{
    const double number = pc_sql_real(value, VALUE_NUMBER);
    const PcLimit limit = read_limit(value);
    const char *unit = pc_sql_text(value, VALUE_UNIT);

    if (self->values->len > 0 &&
        !(same_bound(limit.min, self->limit.min) && same_bound(limit.max, self->limit.max)))
        self->limit_changed = TRUE;
    self->limit = limit;
    g_free(self->unit);
    self->unit = g_strdup(unit != NULL ? unit : "");
    g_array_append_val(self->values, number);
    g_ptr_array_add(self->serials, g_strdup(serial));
}

static void
series_add_run(PcSeries *self, sqlite3_stmt *run, sqlite3_stmt *value)
{
    series_add(self, pc_sql_text(run, RUN_SERIAL), value);
    self->with_deviations += sqlite3_column_int(run, RUN_DEVIATED) != 0;
    self->simulated |= sqlite3_column_int(run, RUN_SIMULATED) != 0;
}

PcSeries *
pc_store_series(PcStore *self, const PcTrendFilter *filter, const char *measurement, GError **error)
{
    g_autoptr(PcSeries) series = series_new(NULL);

    pc_store_begin_snapshot(self);
    sqlite3_stmt *run = select_runs(self, filter, FIRST_RUNS, "NULL", OLDEST_FIRST);

    while (pc_sql_next(self->sql, run))
        for (sqlite3_stmt *value = query_value(self->sql, run, measurement); pc_sql_next(self->sql, value);)
            series_add_run(series, run, value);
    sqlite3_finalize(run);
    return pc_store_end_snapshot(self, error) ? g_steal_pointer(&series) : NULL;
}

/* Returns (transfer full): what a group is found by. Lots and stations are told apart by case, as their
 * filters do; models and suppliers are not. */
static char *
group_key(PcGrouping grouping, const char *name)
{
    if (name == NULL)
        return g_strdup("");
    return grouping == PC_GROUP_BY_MODEL || grouping == PC_GROUP_BY_SUPPLIER ? g_ascii_strdown(name, -1)
                                                                             : g_strdup(name);
}

static GHashTable *
index_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static int
compare_series(gconstpointer a, gconstpointer b)
{
    return g_strcmp0((*(PcSeries *const *)a)->group, (*(PcSeries *const *)b)->group);
}

GPtrArray *
pc_store_series_by(PcStore *self, const PcTrendFilter *filter, const char *measurement, PcGrouping grouping,
                   GError **error)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func(free_series);
    g_autoptr(GHashTable) index = index_new();

    pc_store_begin_snapshot(self);
    sqlite3_stmt *run = select_groups(self, filter, grouping);

    while (pc_sql_next(self->sql, run)) {
        for (sqlite3_stmt *value = query_value(self->sql, run, measurement); pc_sql_next(self->sql, value);) {
            g_autofree char *key = group_key(grouping, pc_sql_text(run, RUN_EXTRA));
            PcSeries *series = g_hash_table_lookup(index, key);

            if (series == NULL) {
                series = series_new(pc_sql_text(run, RUN_EXTRA));
                g_ptr_array_add(all, series);
                g_hash_table_insert(index, g_steal_pointer(&key), series);
            }
            series_add_run(series, run, value);
        }
    }
    sqlite3_finalize(run);
    g_ptr_array_sort(all, compare_series);
    return pc_store_end_snapshot(self, error) ? g_steal_pointer(&all) : NULL;
}

gboolean
pc_store_repeats(PcStore *self, const PcTrendFilter *filter, const char *measurement, PcRepeatFunc func,
                 gpointer data, GError **error)
{
    pc_store_begin_snapshot(self);
    sqlite3_stmt *run = select_runs(self, filter, ALL_RUNS, "operator", OLDEST_FIRST);

    while (pc_sql_next(self->sql, run))
        for (sqlite3_stmt *value = query_value(self->sql, run, measurement); pc_sql_next(self->sql, value);)
            func(&(PcRepeat){pc_sql_text(run, RUN_SERIAL), pc_sql_text(run, RUN_EXTRA),
                             pc_sql_real(value, VALUE_NUMBER), read_limit(value),
                             sqlite3_column_int(run, RUN_DEVIATED), sqlite3_column_int(run, RUN_SIMULATED)},
                 data);
    sqlite3_finalize(run);
    return pc_store_end_snapshot(self, error);
}

static void
free_tally(gpointer tally)
{
    g_free(((PcTally *)tally)->name);
    g_free(tally);
}

static PcTally *
find_tally(GPtrArray *tallies, GHashTable *index, const char *key, const char *name)
{
    PcTally *tally = g_hash_table_lookup(index, key);

    if (tally == NULL) {
        tally = g_new0(PcTally, 1);
        tally->name = g_strdup(name);
        g_ptr_array_add(tallies, tally);
        g_hash_table_insert(index, g_strdup(key), tally);
    }
    return tally;
}

static int
compare_names(gconstpointer a, gconstpointer b)
{
    return g_strcmp0((*(PcTally *const *)a)->name, (*(PcTally *const *)b)->name);
}

static int
compare_failures(gconstpointer a, gconstpointer b)
{
    const guint first = (*(PcTally *const *)a)->failed;
    const guint second = (*(PcTally *const *)b)->failed;

    return first != second ? (first < second) - (first > second) : compare_names(a, b);
}

GPtrArray *
pc_store_yields(PcStore *self, const PcTrendFilter *filter, PcGrouping grouping, GError **error)
{
    g_autoptr(GPtrArray) tallies = g_ptr_array_new_with_free_func(free_tally);
    g_autoptr(GHashTable) index = index_new();

    pc_store_begin_snapshot(self);
    sqlite3_stmt *run = select_groups(self, filter, grouping);

    while (pc_sql_next(self->sql, run)) {
        g_autofree char *key = group_key(grouping, pc_sql_text(run, RUN_EXTRA));
        PcTally *tally = find_tally(tallies, index, key, pc_sql_text(run, RUN_EXTRA));

        tally->panels++;
        tally->failed += sqlite3_column_int(run, RUN_FAILED) != 0;
        tally->with_deviations += sqlite3_column_int(run, RUN_DEVIATED) != 0;
    }
    sqlite3_finalize(run);
    g_ptr_array_sort(tallies, compare_names);
    return pc_store_end_snapshot(self, error) ? g_steal_pointer(&tallies) : NULL;
}

/* A step that failed a panel without a broken limit stands under its own id. */
static sqlite3_stmt *
query_failures(PcSql *sql, gint64 key)
{
    return pc_sql_query(sql,
                        "SELECT c.id " OF_RUN " AND outcome = 'fail' UNION "
                        "SELECT id FROM step WHERE run = ? AND outcome = 'fail' AND NOT EXISTS ("
                        "SELECT 1 " OF_RUN " AND m.outcome = 'fail' AND c.step = step.id)",
                        PC_SQL_VALUES(PC_SQL_INTEGER(key), PC_SQL_INTEGER(key), PC_SQL_INTEGER(key)));
}

GPtrArray *
pc_store_pareto(PcStore *self, const PcTrendFilter *filter, GError **error)
{
    g_autoptr(GPtrArray) tallies = g_ptr_array_new_with_free_func(free_tally);
    g_autoptr(GHashTable) index = index_new();
    guint panels = 0;

    pc_store_begin_snapshot(self);
    sqlite3_stmt *run = select_runs(self, filter, FIRST_RUNS, "NULL", "");

    for (; pc_sql_next(self->sql, run); panels++) {
        if (sqlite3_column_int(run, RUN_FAILED) == 0)
            continue;
        for (sqlite3_stmt *row = query_failures(self->sql, sqlite3_column_int64(run, RUN_KEY));
             pc_sql_next(self->sql, row);)
            find_tally(tallies, index, pc_sql_text(row, 0), pc_sql_text(row, 0))->failed++;
    }
    sqlite3_finalize(run);
    for (guint i = 0; i < tallies->len; i++)
        ((PcTally *)tallies->pdata[i])->panels = panels;
    g_ptr_array_sort(tallies, compare_failures);
    return pc_store_end_snapshot(self, error) ? g_steal_pointer(&tallies) : NULL;
}

static sqlite3_stmt *
query_judged(PcSql *sql, gint64 key)
{
    return pc_sql_query(sql, VALUES_OF_RUN " AND outcome IN ('pass', 'fail') ORDER BY position",
                        PC_SQL_VALUES(PC_SQL_INTEGER(key)));
}

/* Runs that passed under the same model file, plan and points judge the same ids, so one of them is read. */
GStrv
pc_store_judged_ids(PcStore *self, const PcTrendFilter *filter, GError **error)
{
    g_autoptr(GStrvBuilder) ids = g_strv_builder_new();
    g_autoptr(GHashTable) seen = index_new();
    g_autoptr(GHashTable) kinds = index_new();

    pc_store_begin_snapshot(self);
    sqlite3_stmt *run = select_runs(self, filter, FIRST_RUNS,
                                    "model_source || ' ' || plan_source || ' ' || "
                                    "(SELECT max(position) FROM measurement WHERE measurement.run = run.key)",
                                    PC_STORE_NEWEST_FIRST);

    while (pc_sql_next(self->sql, run)) {
        const char *kind = sqlite3_column_int(run, RUN_FAILED) == 0 ? pc_sql_text(run, RUN_EXTRA) : NULL;

        if (kind != NULL && !g_hash_table_add(kinds, g_strdup(kind)))
            continue;
        for (sqlite3_stmt *row = query_judged(self->sql, sqlite3_column_int64(run, RUN_KEY));
             pc_sql_next(self->sql, row);)
            if (g_hash_table_add(seen, g_strdup(pc_sql_text(row, VALUE_ID))))
                g_strv_builder_add(ids, pc_sql_text(row, VALUE_ID));
    }
    sqlite3_finalize(run);
    return pc_store_end_snapshot(self, error) ? g_strv_builder_end(ids) : NULL;
}

/* One model's newest runs at one station that can be compared. */
typedef struct {
    char *station;
    char *conditions;
    GArray *keys; /* gint64, newest first */
} Stream;

static void
free_stream(gpointer data)
{
    Stream *stream = data;

    g_free(stream->station);
    g_free(stream->conditions);
    g_array_unref(stream->keys);
    g_free(stream);
}

static Stream *
find_stream(GPtrArray *streams, const char *station, const char *conditions)
{
    for (guint i = 0; i < streams->len; i++)
        if (g_strcmp0(((Stream *)streams->pdata[i])->station, station) == 0)
            return streams->pdata[i];

    Stream *stream = g_new(Stream, 1);
    *stream = (Stream){g_strdup(station), g_strdup(conditions), g_array_new(FALSE, FALSE, sizeof(gint64))};
    g_ptr_array_add(streams, stream);
    return stream;
}

/* A skipped warm-up moves a figure by itself; a step that was tried twice does not. */
static GPtrArray *
read_streams(PcStore *self, const PcTrendFilter *filter)
{
    GPtrArray *streams = g_ptr_array_new_with_free_func(free_stream);
    sqlite3_stmt *run = select_runs(self, filter, FIRST_RUNS,
                                    "station, (SELECT group_concat(name) FROM deviation WHERE deviation.run "
                                    "= run.key AND name != 'retry')",
                                    PC_STORE_NEWEST_FIRST " LIMIT " G_STRINGIFY(DRIFT_MAX_RUNS));

    while (pc_sql_next(self->sql, run)) {
        const gint64 key = sqlite3_column_int64(run, RUN_KEY);
        const char *conditions = pc_sql_text(run, RUN_EXTRA + 1);
        Stream *stream = find_stream(streams, pc_sql_text(run, RUN_EXTRA), conditions);

        if (stream->keys->len < PC_MEAN_SHIFT_MAX_VALUES && g_strcmp0(stream->conditions, conditions) == 0)
            g_array_append_val(stream->keys, key);
    }
    sqlite3_finalize(run);
    return streams;
}

/* Returns (transfer full): a PcSeries for each judged figure, with its id as the group. Values beyond a limit
 * have been reported as failures, and one wild one would hide a drift of the rest. */
static GPtrArray *
read_figures(PcSql *sql, const Stream *stream)
{
    GPtrArray *figures = g_ptr_array_new_with_free_func(free_series);
    g_autoptr(GHashTable) index = index_new();

    for (guint i = stream->keys->len; i-- > 0;) {
        for (sqlite3_stmt *row = query_judged(sql, g_array_index(stream->keys, gint64, i));
             pc_sql_next(sql, row);) {
            const char *id = pc_sql_text(row, VALUE_ID);
            PcSeries *series = g_hash_table_lookup(index, id);

            if (series == NULL) {
                series = series_new(id);
                g_ptr_array_add(figures, series);
                g_hash_table_insert(index, g_strdup(id), series);
            }
            if (pc_limit_judge(read_limit(row), pc_sql_real(row, VALUE_NUMBER)) == PC_OUTCOME_PASS)
                series_add(series, NULL, row);
        }
    }
    return figures;
}

static void
free_notice(gpointer data)
{
    PcDriftNotice *notice = data;

    g_free(notice->model);
    g_free(notice->station);
    g_free(notice->measurement);
    g_free(notice->unit);
    g_free(notice);
}

/* Gives the number of figures that had enough data. */
static guint
judge_stream(PcSql *sql, const char *model, const Stream *stream, GPtrArray *notices)
{
    g_autoptr(GPtrArray) figures = read_figures(sql, stream);
    guint judged = 0;

    for (guint i = 0; i < figures->len; i++) {
        const PcSeries *series = figures->pdata[i];
        PcMeanShift shift;

        judged += series->values->len >= PC_MEAN_SHIFT_MIN_VALUES;
        if (pc_mean_shift_find((const double *)(gconstpointer)series->values->data, series->values->len,
                               &shift)) {
            const PcDriftNotice notice = {g_strdup(model),         g_strdup(stream->station),
                                          g_strdup(series->group), g_strdup(series->unit),
                                          series->limit,           shift};

            g_ptr_array_add(notices, g_memdup2(&notice, sizeof notice));
        }
    }
    return judged;
}

static guint
judge_model(PcStore *self, PcTrendFilter filter, const char *model, GPtrArray *notices)
{
    guint judged = 0;

    filter.runs.model = model;
    g_autoptr(GPtrArray) streams = read_streams(self, &filter);

    for (guint i = 0; i < streams->len; i++)
        judged += judge_stream(self->sql, model, streams->pdata[i], notices);
    return judged;
}

GPtrArray *
pc_store_drifts(PcStore *self, const PcTrendFilter *filter, guint *judged, GError **error)
{
    g_autoptr(GPtrArray) notices = g_ptr_array_new_with_free_func(free_notice);
    g_auto(GStrv) models = filter->runs.model == NULL ? pc_store_models(self, error) : NULL;
    guint count = 0;

    if (filter->runs.model == NULL && models == NULL)
        return NULL;
    pc_store_begin_snapshot(self);
    if (models == NULL)
        count = judge_model(self, *filter, filter->runs.model, notices);
    for (guint i = 0; models != NULL && models[i] != NULL; i++)
        count += judge_model(self, *filter, models[i], notices);
    if (judged != NULL)
        *judged = count;
    return pc_store_end_snapshot(self, error) ? g_steal_pointer(&notices) : NULL;
}
