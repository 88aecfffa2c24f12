/* From rows to how a lot stands. Runs count in the order in which they ended, so that a slow run on another
 * station cannot slip in ahead of a decision that has been announced. */
#include "lot-count.h"
#include "store-lots.h"
#include "store-private.h"

#define DAMAGED "it holds a lot that panelcheck never writes; restore a backup"

struct PcLotWatch {
    PcStore *store;
    char *id;
    PcLotCount *count; /* NULL until the lot is found */
    gint64 lot_key;
    gint64 last_run_key; /* of the whole file, at the last look */
    gint64 first_disposition_ms;
    char *station;   /* of the last run counted; NULL before the first */
    gboolean shared; /* the runs counted are of several stations */
};

PcLotWatch *
pc_lot_watch_new(PcStore *store, const char *id)
{
    const PcLotWatch watch = {.store = store, .id = g_strdup(id)};

    return g_memdup2(&watch, sizeof watch);
}

void
pc_lot_watch_free(PcLotWatch *self)
{
    pc_lot_count_free(self->count);
    g_free(self->id);
    g_free(self->station);
    g_free(self);
}

/* Returns (transfer full): the first column of each row; NULL if there is none. */
static GStrv
read_texts(PcSql *sql, const char *select, const PcSqlValue *values)
{
    sqlite3_stmt *row = pc_sql_query(sql, select, values);
    g_autoptr(GStrvBuilder) texts = NULL;

    while (pc_sql_next(sql, row)) {
        if (texts == NULL)
            texts = g_strv_builder_new();
        g_strv_builder_add(texts, pc_sql_text(row, 0));
    }
    return texts != NULL ? g_strv_builder_end(texts) : NULL;
}

static PcLot *
lot_from_row(PcSql *sql, sqlite3_stmt *row)
{
    const PcSqlValue *key = PC_SQL_VALUES(PC_SQL_INTEGER(sqlite3_column_int64(row, 0)));
    const char *allowed = pc_sql_text(row, 13);
    PcLot *lot = pc_lot_new();

    lot->id = g_strdup(pc_sql_text(row, 1));
    lot->opened_ms = sqlite3_column_int64(row, 2);
    lot->opened_by = g_strdup(pc_sql_text(row, 3));
    lot->model = g_strdup(pc_sql_text(row, 4));
    lot->supplier = g_strdup(pc_sql_text(row, 5));
    lot->order = g_strdup(pc_sql_text(row, 6));
    lot->size = (guint)sqlite3_column_int64(row, 7);
    if (!pc_scheme_parse(pc_sql_text(row, 8), &lot->sampling.scheme, NULL) ||
        !pc_sampling_level_parse(pc_sql_text(row, 9), &lot->sampling.level, NULL) ||
        !pc_stringency_parse(pc_sql_text(row, 10), &lot->sampling.stringency, NULL))
        pc_sql_refuse(sql, DAMAGED);
    lot->aql_major_percent = pc_sql_real(row, 11);
    lot->aql_minor_percent = pc_sql_real(row, 12);
    lot->allowed_deviations = allowed != NULL ? g_strsplit(allowed, ";", -1) : NULL;
    lot->serials = read_texts(sql, "SELECT serial FROM lot_serial WHERE lot = ? ORDER BY position", key);
    lot->sample =
        read_texts(sql, "SELECT serial FROM lot_serial WHERE lot = ? AND drawn ORDER BY drawn", key);
    return lot;
}

static void
read_lot(PcLotWatch *self)
{
    PcSql *sql = self->store->sql;
    sqlite3_stmt *row = pc_sql_query(
        sql,
        "SELECT key, id, opened_ms, opened_by, model, supplier, purchase_order, size, scheme, level,"
        " inspection, aql_major, aql_minor, allowed_deviations FROM lot WHERE id = ?",
        PC_SQL_VALUES(PC_SQL_TEXT(self->id)));

    while (pc_sql_next(sql, row)) {
        self->lot_key = sqlite3_column_int64(row, 0);
        self->last_run_key = 0;
        self->shared = FALSE;
        g_clear_pointer(&self->station, g_free);
        self->count = pc_lot_count_new(lot_from_row(sql, row), NULL);
        if (self->count == NULL)
            pc_sql_refuse(sql, DAMAGED);
    }
}

static void
read_dispositions(PcLotWatch *self)
{
    PcSql *sql = self->store->sql;
    PcLotStatus *status = pc_lot_count_status(self->count);
    sqlite3_stmt *row =
        pc_sql_query(sql, "SELECT time_ms, action, reason, who FROM disposition WHERE lot = ? ORDER BY key",
                     PC_SQL_VALUES(PC_SQL_INTEGER(self->lot_key)));

    while (pc_sql_next(sql, row)) {
        status->disposition_ms = sqlite3_column_int64(row, 0);
        if (self->first_disposition_ms == 0)
            self->first_disposition_ms = status->disposition_ms;
        if (!pc_disposition_parse(pc_sql_text(row, 1), &status->disposition, NULL))
            pc_sql_refuse(sql, DAMAGED);
        g_free(status->disposition_reason);
        g_free(status->disposition_by);
        status->disposition_reason = g_strdup(pc_sql_text(row, 2));
        status->disposition_by = g_strdup(pc_sql_text(row, 3));
    }
}

/* Only a failed run needs its steps and measurements read. */
static gboolean
grade_failure(PcStore *store, gint64 key, PcLotRun *run, GError **error)
{
    g_autoptr(GPtrArray) records =
        pc_store_read_keys(store, &key, 1, PC_PARTS_STEPS | PC_PARTS_MEASUREMENTS, error);

    if (records == NULL)
        return FALSE;
    run->severity = pc_record_severity(records->pdata[0]);
    run->cut_short = pc_record_was_cut_short(records->pdata[0]);
    return TRUE;
}

/* A station's runs keep its order of storing, so that a clock that was put back cannot set a retest ahead of
 * the failure. A simulated run's duration is on the bench's clock, which is not the calendar's. */
#define ENDED_MS                                                                                             \
    "max(started_ms + iif(simulated, 0, 1000 * ifnull(duration_s, 0))) OVER (PARTITION BY station ORDER BY " \
    "key)"
#define SELECT_RUNS                                                                                          \
    "SELECT key, id, serial, model, started_ms, verdict,"                                                    \
    " (SELECT value FROM fact WHERE fact.run = run.key AND name = 'retest_reason'), ifnull(station, '') "    \
    "FROM run "
#define OF_LOT " WHERE lot = ? AND purpose IS NULL AND key > ?"

static gboolean
count_run(PcLotWatch *self, sqlite3_stmt *row, GError **error)
{
    PcSql *sql = self->store->sql;
    const gint64 key = sqlite3_column_int64(row, 0);
    g_auto(GStrv) deviations =
        read_texts(sql, "SELECT name FROM deviation WHERE run = ?", PC_SQL_VALUES(PC_SQL_INTEGER(key)));
    PcLotRun run = {
        .id = pc_sql_text(row, 1),
        .serial = pc_sql_text(row, 2),
        .model = pc_sql_text(row, 3),
        .started_ms = sqlite3_column_int64(row, 4),
        .verdict = pc_store_outcome(sql, row, 5),
        .deviations = (const char *const *)deviations,
        .retest_reason = pc_sql_text(row, 6),
    };

    run.after_disposition = self->first_disposition_ms != 0 && run.started_ms >= self->first_disposition_ms;
    if (run.verdict == PC_OUTCOME_FAIL && !grade_failure(self->store, key, &run, error))
        return FALSE;
    pc_lot_count_add(self->count, &run);
    if (g_strcmp0(self->station, pc_sql_text(row, 7)) != 0) {
        self->shared = self->station != NULL;
        g_free(self->station);
        self->station = g_strdup(pc_sql_text(row, 7));
    }
    return TRUE;
}

/* The first look goes by the lot's index, and later ones by the few newer keys. */
static gboolean
count_new_runs(PcLotWatch *self, GError **error)
{
    PcSql *sql = self->store->sql;
    sqlite3_stmt *row =
        pc_sql_query(sql,
                     self->last_run_key == 0 ? SELECT_RUNS "INDEXED BY run_by_lot" OF_LOT
                                                           " ORDER BY " ENDED_MS ", station, key"
                                             : SELECT_RUNS "NOT INDEXED" OF_LOT " ORDER BY key",
                     PC_SQL_VALUES(PC_SQL_TEXT(self->id), PC_SQL_INTEGER(self->last_run_key)));

    while (pc_sql_next(sql, row)) {
        if (!count_run(self, row, error)) {
            sqlite3_reset(row);
            return FALSE;
        }
    }
    self->last_run_key = pc_sql_run(sql, "SELECT max(key) FROM run", NULL);
    return TRUE;
}

/* Only where one station has the lot to itself do new runs surely come after those counted. */
static gboolean
must_count_again(const PcLotWatch *self)
{
    return pc_sql_run(self->store->sql,
                      "SELECT 1 FROM run NOT INDEXED" OF_LOT
                      " AND (? OR ifnull(station, '') IS NOT ?) LIMIT 1",
                      PC_SQL_VALUES(PC_SQL_TEXT(self->id), PC_SQL_INTEGER(self->last_run_key),
                                    PC_SQL_INTEGER(self->shared), PC_SQL_TEXT(self->station))) != 0;
}

const PcLotStatus *
pc_lot_watch_look(PcLotWatch *self, GError **error)
{
    gboolean counted = TRUE;

    pc_store_begin_snapshot(self->store);
    if (self->count != NULL && must_count_again(self))
        g_clear_pointer(&self->count, pc_lot_count_free);
    if (self->count == NULL)
        read_lot(self);
    if (self->count != NULL) {
        read_dispositions(self);
        counted = count_new_runs(self, error);
    }
    if (!pc_store_end_snapshot(self->store, counted ? error : NULL) || !counted) {
        /* Half a count is worth nothing: the next look starts again. */
        g_clear_pointer(&self->count, pc_lot_count_free);
        return NULL;
    }
    if (self->count != NULL)
        return pc_lot_count_status(self->count);
    pc_fail(error, PC_ERROR_NOT_FOUND,
            "no lot %s was opened in %s; `panelcheck lot list` shows those that were", self->id,
            self->store->path);
    return NULL;
}

const PcLotPanel *
pc_lot_watch_panel(const PcLotWatch *self, const char *serial)
{
    return self->count != NULL ? pc_lot_count_panel(self->count, serial) : NULL;
}

static PcLotStatus *
count_lot(PcStore *self, const char *id, GError **error)
{
    g_autoptr(PcLotWatch) watch = pc_lot_watch_new(self, id);

    return pc_lot_watch_look(watch, error) != NULL ? pc_lot_count_finish(g_steal_pointer(&watch->count))
                                                   : NULL;
}

static char *
other_lot(PcSql *sql, const char *id, const char *serial)
{
    g_auto(GStrv) found = read_texts(sql,
                                     "SELECT lot FROM run INDEXED BY run_by_serial WHERE serial = ?1 AND "
                                     "purpose IS NULL AND lot != ?2 UNION ALL"
                                     " SELECT id FROM lot_serial JOIN lot ON lot.key = lot_serial.lot WHERE "
                                     "serial = ?1 AND id != ?2 LIMIT 1",
                                     PC_SQL_VALUES(PC_SQL_TEXT(serial), PC_SQL_TEXT(id)));

    return found != NULL ? g_strdup(found[0]) : NULL;
}

gboolean
pc_store_other_lot(PcStore *self, const char *id, const char *serial, char **other, GError **error)
{
    *other = other_lot(self->sql, id, serial);
    return pc_sql_finish(self->sql, "read", error);
}

PcLotStatus *
pc_store_lot_status(PcStore *self, const char *id, GError **error)
{
    g_autoptr(PcLotStatus) status = count_lot(self, id, error);

    if (status == NULL)
        return NULL;
    pc_store_begin_snapshot(self);
    for (guint i = 0; i < status->panels->len; i++) {
        PcLotPanel *panel = status->panels->pdata[i];

        panel->other_lot = other_lot(self->sql, id, panel->serial);
    }
    return pc_store_end_snapshot(self, error) ? g_steal_pointer(&status) : NULL;
}

GPtrArray *
pc_store_lots(PcStore *self, guint limit, GError **error)
{
    g_autoptr(GPtrArray) lots = g_ptr_array_new_with_free_func((GDestroyNotify)pc_lot_status_free);
    g_auto(GStrv) ids = read_texts(self->sql, "SELECT id FROM lot ORDER BY key DESC LIMIT ?",
                                   PC_SQL_VALUES(PC_SQL_INTEGER(limit)));

    if (!pc_sql_finish(self->sql, "read", error))
        return NULL;
    for (char **id = ids; id != NULL && *id != NULL; id++) {
        PcLotStatus *status = pc_store_lot_status(self, *id, error);

        if (status == NULL)
            return NULL;
        g_ptr_array_add(lots, status);
    }
    return g_steal_pointer(&lots);
}

gboolean
pc_store_check_lot_model(PcStore *self, const char *id, const char *model, GError **error)
{
    if (id == NULL)
        return TRUE;
    g_auto(GStrv) other = read_texts(self->sql, "SELECT model FROM lot WHERE id = ? AND model != ?",
                                     PC_SQL_VALUES(PC_SQL_TEXT(id), PC_SQL_TEXT(model)));

    return pc_sql_finish(self->sql, "read", error) &&
           (other == NULL ||
            pc_fail(error, PC_ERROR_INVALID, "lot %s is of %s, not of %s; correct the model or the lot", id,
                    other[0], model));
}

static void
add_past_lot(GArray *history, const PcLotStatus *status, const PcSamplePlan *plan, guint defectives)
{
    const PcPastLot past = {
        .stringency = status->lot->sampling.stringency,
        .accepted = status->state == PC_LOT_ACCEPTED,
        .in_gap = status->in_gap,
        .inspected = MIN(status->inspected, plan->sample_size),
        .defectives = defectives,
    };

    g_array_append_val(history, past);
}

/* Both classes switch together, since a lot is accepted or rejected whole; each must earn reduced inspection.
 */
gboolean
pc_store_lot_switch(PcStore *self, const char *supplier, const char *model, PcSwitch *next, GError **error)
{
    g_autoptr(GArray) major = g_array_new(FALSE, FALSE, sizeof(PcPastLot));
    g_autoptr(GArray) minor = g_array_new(FALSE, FALSE, sizeof(PcPastLot));
    g_autoptr(PcLot) last = pc_lot_new();
    g_auto(GStrv) ids = read_texts(
        self->sql, "SELECT id FROM lot WHERE supplier IS ? AND model = ? AND scheme != ? ORDER BY key",
        PC_SQL_VALUES(PC_SQL_TEXT(supplier), PC_SQL_TEXT(model),
                      PC_SQL_TEXT(pc_scheme_name(PC_SCHEME_EVERY_PANEL))));

    if (!pc_sql_finish(self->sql, "read", error))
        return FALSE;
    for (char **id = ids; id != NULL && *id != NULL; id++) {
        g_autoptr(PcLotStatus) status = count_lot(self, *id, error);

        if (status == NULL)
            return FALSE;
        if (status->state == PC_LOT_OPEN)
            continue;
        add_past_lot(major, status, &status->major, status->major_defectives);
        add_past_lot(minor, status, &status->minor, status->minor_defectives);
        last->aql_major_percent = status->lot->aql_major_percent;
        last->aql_minor_percent = status->lot->aql_minor_percent;
    }

    const PcSwitch by_major = pc_sampling_switch((gpointer)major->data, major->len, last->aql_major_percent);
    const PcSwitch by_minor = pc_sampling_switch((gpointer)minor->data, minor->len, last->aql_minor_percent);
    *next = by_major.may_reduce ? by_minor : by_major;
    return TRUE;
}
