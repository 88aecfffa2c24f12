/* From a record to rows. */
#include "seal.h"
#include "store-private.h"
#include "trace-codes.h"

static gint64
insert_row(PcSql *sql, const char *insert, const PcSqlValue *values)
{
    pc_sql_run(sql, insert, values);
    return sqlite3_last_insert_rowid(pc_sql_handle(sql));
}

/* The key of a row that many runs share. Both statements take the same @values. */
static PcSqlValue
shared_row(PcSql *sql, const char *find, const char *insert, const PcSqlValue *values)
{
    const gint64 key = pc_sql_run(sql, find, values);

    return PC_SQL_INTEGER(key != 0 ? key : insert_row(sql, insert, values));
}

static PcSqlValue
source_key(PcSql *sql, const PcSource *source)
{
    if (source->sha256 == NULL && source->text == NULL)
        return PC_SQL_NULL;
    return shared_row(sql, "SELECT key FROM source WHERE sha256 IS ? AND text IS ?",
                      "INSERT INTO source (sha256, text) VALUES (?, ?)",
                      PC_SQL_VALUES(PC_SQL_TEXT(source->sha256), PC_SQL_TEXT(source->text)));
}

static PcSqlValue
criterion_key(PcSql *sql, const PcMeasurement *item)
{
    return shared_row(
        sql,
        "SELECT key FROM criterion"
        " WHERE id = ? AND step IS ? AND unit IS ? AND min IS ? AND typ IS ? AND max IS ? AND expected IS ?",
        "INSERT INTO criterion (id, step, unit, min, typ, max, expected) VALUES (?, ?, ?, ?, ?, ?, ?)",
        PC_SQL_VALUES(PC_SQL_TEXT(item->id), PC_SQL_TEXT(item->step), PC_SQL_TEXT(item->unit),
                      PC_SQL_REAL(item->limit.min), PC_SQL_REAL(item->limit.typ),
                      PC_SQL_REAL(item->limit.max), PC_SQL_TEXT(item->expected)));
}

static PcSqlValue
outcome_value(PcOutcome outcome)
{
    return PC_SQL_TEXT(pc_outcome_name(outcome));
}

static PcSqlValue
insert_run(PcSql *sql, const PcRecord *record)
{
    const PcSqlValue model = source_key(sql, &record->model);
    const PcSqlValue plan = source_key(sql, &record->plan);

    return PC_SQL_INTEGER(insert_row(
        sql,
        "INSERT INTO run (id, started_ms, serial, model, lot, operator, station, simulated, verdict, plan,"
        " duration_s, hw, fw, date_code, specification, software, model_source, plan_source, edid,"
        " marginal, purpose) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        PC_SQL_VALUES(PC_SQL_TEXT(record->id), PC_SQL_INTEGER(record->started_ms),
                      PC_SQL_TEXT(record->serial), PC_SQL_TEXT(record->model.name), PC_SQL_TEXT(record->lot),
                      PC_SQL_TEXT(record->operator_name), PC_SQL_TEXT(record->station),
                      PC_SQL_INTEGER(record->simulated != FALSE), outcome_value(record->verdict),
                      PC_SQL_TEXT(record->plan.name), PC_SQL_REAL(record->duration_s),
                      PC_SQL_TEXT(record->hw), PC_SQL_TEXT(record->fw), PC_SQL_TEXT(record->date_code),
                      PC_SQL_TEXT(record->specification), PC_SQL_TEXT(record->software), model, plan,
                      PC_SQL_BYTES(record->edid), PC_SQL_INTEGER(record->marginal != FALSE),
                      record->purpose != PC_PURPOSE_PRODUCTION ? PC_SQL_TEXT(pc_purpose_name(record->purpose))
                                                               : PC_SQL_NULL)));
}

typedef void (*InsertFunc)(PcSql *sql, PcSqlValue run, PcSqlValue position, gconstpointer item);

static void
insert_deviation(PcSql *sql, PcSqlValue run, PcSqlValue position, gconstpointer item)
{
    pc_sql_run(sql, "INSERT INTO deviation (run, position, name) VALUES (?, ?, ?)",
               PC_SQL_VALUES(run, position, PC_SQL_TEXT(item)));
}

static void
insert_step(PcSql *sql, PcSqlValue run, PcSqlValue position, gconstpointer item)
{
    const PcStepResult *step = item;

    pc_sql_run(sql,
               "INSERT INTO step (run, position, id, outcome, message, cause, instrument, duration_s)"
               " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
               PC_SQL_VALUES(run, position, PC_SQL_TEXT(step->id), outcome_value(step->outcome),
                             PC_SQL_TEXT(step->message), PC_SQL_TEXT(step->cause),
                             PC_SQL_TEXT(step->instrument), PC_SQL_REAL(step->duration_s)));
}

static void
insert_measurement(PcSql *sql, PcSqlValue run, PcSqlValue position, gconstpointer item)
{
    const PcMeasurement *measurement = item;

    pc_sql_run(
        sql,
        "INSERT INTO measurement (run, position, criterion, value, text, outcome, guard_band, marginal)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        PC_SQL_VALUES(run, position, criterion_key(sql, measurement), PC_SQL_REAL(measurement->value),
                      PC_SQL_TEXT(measurement->text), outcome_value(measurement->outcome),
                      measurement->guard_band > 0 ? PC_SQL_REAL(measurement->guard_band) : PC_SQL_NULL,
                      PC_SQL_INTEGER(pc_measurement_is_marginal(measurement))));
}

static void
insert_instrument(PcSql *sql, PcSqlValue run, PcSqlValue position, gconstpointer item)
{
    const PcInstrumentUse *use = item;

    pc_sql_run(sql,
               "INSERT INTO instrument (run, position, role, driver, identity, calibration_due)"
               " VALUES (?, ?, ?, ?, ?, ?)",
               PC_SQL_VALUES(run, position, PC_SQL_TEXT(use->role), PC_SQL_TEXT(use->driver),
                             PC_SQL_TEXT(use->identity), PC_SQL_TEXT(use->calibration_due)));
}

static void
insert_fact(PcSql *sql, PcSqlValue run, PcSqlValue position, gconstpointer item)
{
    const PcFact *fact = item;

    pc_sql_run(sql, "INSERT INTO fact (run, position, name, value) VALUES (?, ?, ?, ?)",
               PC_SQL_VALUES(run, position, PC_SQL_TEXT(fact->key), PC_SQL_TEXT(fact->value)));
}

static void
insert_trace(PcSql *sql, PcSqlValue run, PcSqlValue position, gconstpointer item)
{
    const PcTrace *trace = item;
    PcTraceRange range;
    g_autoptr(GBytes) codes = pc_trace_encode(trace->values, &range);

    pc_sql_run(sql,
               "INSERT INTO trace (run, position, id, unit, start_ms, interval_ms, low, high, codes)"
               " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
               PC_SQL_VALUES(run, position, PC_SQL_TEXT(trace->id), PC_SQL_TEXT(trace->unit),
                             PC_SQL_REAL(trace->start_ms), PC_SQL_REAL(trace->interval_ms),
                             PC_SQL_REAL(range.low), PC_SQL_REAL(range.high), PC_SQL_BYTES(codes)));
}

static void
insert_photo(PcSql *sql, PcSqlValue run, PcSqlValue position, gconstpointer item)
{
    const PcPhoto *photo = item;

    pc_sql_run(sql, "INSERT INTO photo (run, position, name, picture, data) VALUES (?, ?, ?, ?, ?)",
               PC_SQL_VALUES(run, position, PC_SQL_TEXT(photo->name), PC_SQL_TEXT(photo->picture),
                             PC_SQL_BYTES(photo->data)));
}

static void
insert_defects(PcSql *sql, PcSqlValue run, const GArray *defects)
{
    for (guint i = 0; i < defects->len; i++) {
        const PcDefect *defect = &g_array_index(defects, PcDefect, i);

        pc_sql_run(sql,
                   "INSERT INTO defect (run, position, kind, x_mm, y_mm, size_mm, length_mm, picture)"
                   " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                   PC_SQL_VALUES(run, PC_SQL_INTEGER(i + 1), PC_SQL_TEXT(pc_defect_kind_name(defect->kind)),
                                 PC_SQL_REAL(defect->x_mm), PC_SQL_REAL(defect->y_mm),
                                 PC_SQL_REAL(defect->size_mm), PC_SQL_REAL(defect->length_mm),
                                 PC_SQL_TEXT(defect->picture)));
    }
}

static void
insert_each(PcSql *sql, PcSqlValue run, const GPtrArray *items, InsertFunc insert)
{
    for (guint i = 0; i < items->len; i++)
        insert(sql, run, PC_SQL_INTEGER(i + 1), items->pdata[i]);
}

gint64
pc_store_insert_unsealed(PcSql *sql, const PcRecord *record)
{
    const PcSqlValue run = insert_run(sql, record);

    insert_each(sql, run, record->deviations, insert_deviation);
    insert_each(sql, run, record->steps, insert_step);
    insert_each(sql, run, record->measurements, insert_measurement);
    insert_each(sql, run, record->instruments, insert_instrument);
    insert_each(sql, run, record->facts, insert_fact);
    insert_each(sql, run, record->traces, insert_trace);
    insert_each(sql, run, record->photos, insert_photo);
    insert_defects(sql, run, record->defects);
    return run.integer;
}

void
pc_store_insert(PcSql *sql, const PcRecord *record)
{
    if (pc_sql_run(sql, "SELECT 1 FROM run WHERE id = ?", PC_SQL_VALUES(PC_SQL_TEXT(record->id))) != 0)
        return;
    const gint64 run = pc_store_insert_unsealed(sql, record);
    const PcHash digest = pc_seal_digest(sql, run);

    pc_seal_append(sql, run, &digest);
}
