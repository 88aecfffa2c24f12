#include "send-rows.h"

#include "record-pack.h"
#include "seal.h"
#include "send-binary.h"
#include "send.h"

#include <string.h>

static int
compare_texts(gconstpointer a, gconstpointer b, gpointer data)
{
    return strcmp(a, b);
}

PcSendRows
pc_send_rows_begin(PcStore *store)
{
    return (PcSendRows){store, g_string_new(NULL),
                        g_tree_new_full(compare_texts, NULL, g_free, (GDestroyNotify)g_bytes_unref)};
}

void
pc_send_rows_clear(PcSendRows *self)
{
    g_string_free(self->data, TRUE);
    g_tree_unref(self->sources);
}

static void
put_source(PcSendRows *rows, const char *text)
{
    if (text == NULL) {
        pc_copy_null(rows->data);
        return;
    }
    GBytes *hash = g_tree_lookup(rows->sources, text);

    if (hash == NULL) {
        g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
        PcHash digest;
        gsize length = sizeof digest.bytes;

        g_checksum_update(checksum, (const guchar *)text, -1);
        g_checksum_get_digest(checksum, digest.bytes, &length);
        hash = g_bytes_new(digest.bytes, length);
        g_tree_insert(rows->sources, g_strdup(text), hash);
    }
    pc_copy_bytes(rows->data, g_bytes_get_data(hash, NULL), g_bytes_get_size(hash));
}

/* An array of the text or number at @offset in each of @items. */
static void
put_members(GString *out, PcCopyType type, const GPtrArray *items, gsize offset)
{
    const gsize start = pc_copy_open_array(out, type, items->len);

    for (guint i = 0; i < items->len; i++) {
        if (type == PC_COPY_REAL)
            pc_copy_real(out, G_STRUCT_MEMBER(double, items->pdata[i], offset));
        else
            pc_copy_text(out, G_STRUCT_MEMBER(char *, items->pdata[i], offset));
    }
    pc_copy_close(out, start);
}

static void
put_measurements(GString *out, const GPtrArray *items)
{
    put_members(out, PC_COPY_TEXT, items, offsetof(PcMeasurement, id));
    put_members(out, PC_COPY_TEXT, items, offsetof(PcMeasurement, step));
    put_members(out, PC_COPY_REAL, items, offsetof(PcMeasurement, value));
    put_members(out, PC_COPY_TEXT, items, offsetof(PcMeasurement, text));
    put_members(out, PC_COPY_TEXT, items, offsetof(PcMeasurement, unit));
    put_members(out, PC_COPY_REAL, items, offsetof(PcMeasurement, limit.min));
    put_members(out, PC_COPY_REAL, items, offsetof(PcMeasurement, limit.max));
    gsize start = pc_copy_open_array(out, PC_COPY_TEXT, items->len);

    for (guint i = 0; i < items->len; i++)
        pc_copy_text(out, pc_outcome_name(((const PcMeasurement *)items->pdata[i])->outcome));
    pc_copy_close(out, start);
    start = pc_copy_open_array(out, PC_COPY_BOOLEAN, items->len);
    for (guint i = 0; i < items->len; i++)
        pc_copy_boolean(out, pc_measurement_is_marginal(items->pdata[i]));
    pc_copy_close(out, start);
}

static void
put_packed(GString *out, const PcRecord *record, const PcRecord *earlier)
{
    const gsize start = pc_copy_open(out);

    pc_record_pack(record, earlier, out);
    pc_copy_close(out, start);
}

/* Traces and photos go apart, so that they can be given up after some years. */
static void
put_record(GString *out, const PcRecord *record, const PcRecord *blank)
{
    PcRecord whole = *record;

    whole.model.text = whole.plan.text = NULL;
    PcRecord core = whole;

    core.traces = blank->traces;
    core.photos = blank->photos;
    pc_copy_integer(out, PC_RECORD_PACK_VERSION);
    put_packed(out, &core, blank);
    if (record->traces->len + record->photos->len > 0)
        put_packed(out, &whole, &core);
    else
        pc_copy_null(out);
}

#define RUN_COLUMNS                                                                                          \
    "id, serial, model, lot, operator, station, verdict, purpose, plan, hw, fw, date_code, specification,"   \
    " software, started_ms, simulated, marginal, duration_s, deviations, facts, m_id, m_step, m_value,"      \
    " m_text, m_unit, m_min, m_max, m_outcome, m_marginal, model_source, plan_source, pack_version, record," \
    " evidence, digest"
#define N_RUN_COLUMNS 35

static void
put_fields(GString *out, const PcRecord *run)
{
    const char *purpose = run->purpose != PC_PURPOSE_PRODUCTION ? pc_purpose_name(run->purpose) : NULL;
    const char *const texts[] = {
        run->id,
        run->serial,
        run->model.name,
        run->lot,
        run->operator_name,
        run->station,
        pc_outcome_name(run->verdict),
        purpose,
        run->plan.name,
        run->hw,
        run->fw,
        run->date_code,
        run->specification,
        run->software,
    };

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        pc_copy_text(out, texts[i]);
    pc_copy_bigint(out, run->started_ms);
    pc_copy_boolean(out, run->simulated);
    pc_copy_boolean(out, run->marginal);
    pc_copy_real(out, run->duration_s);
    const gsize start = pc_copy_open_array(out, PC_COPY_TEXT, run->deviations->len);

    for (guint i = 0; i < run->deviations->len; i++)
        pc_copy_text(out, run->deviations->pdata[i]);
    pc_copy_close(out, start);
    put_members(out, PC_COPY_TEXT, run->facts, offsetof(PcFact, key));
}

static void
put_digest(GString *out, PcSql *sql, gint64 key)
{
    sqlite3_stmt *row = pc_sql_query(sql, "SELECT (SELECT digest FROM seal WHERE run = ?)",
                                     PC_SQL_VALUES(PC_SQL_INTEGER(key)));

    while (pc_sql_next(sql, row)) {
        PcHash digest;

        pc_copy_bytes(out, pc_hash_from_column(row, 0, &digest) ? digest.bytes : NULL, sizeof digest.bytes);
    }
}

static gboolean
append_runs(const PcSendTable *table, PcSendRows *rows, const gint64 *keys, guint count, GError **error)
{
    g_autoptr(GPtrArray) records = pc_store_read_keys(rows->store, keys, count, PC_PARTS_ALL, error);
    g_autoptr(PcRecord) blank = pc_record_new();

    if (records == NULL)
        return FALSE;
    pc_store_begin_snapshot(rows->store);
    for (guint i = 0; i < count; i++) {
        const PcRecord *record = records->pdata[i];

        pc_copy_row(rows->data, N_RUN_COLUMNS);
        put_fields(rows->data, record);
        put_measurements(rows->data, record->measurements);
        put_source(rows, record->model.text);
        put_source(rows, record->plan.text);
        put_record(rows->data, record, blank);
        put_digest(rows->data, rows->store->sql, keys[i]);
    }
    return pc_store_end_snapshot(rows->store, error);
}

static void
put_column(GString *out, sqlite3_stmt *row, int column, char type)
{
    if (sqlite3_column_type(row, column) == SQLITE_NULL)
        pc_copy_null(out);
    else if (type == 'b')
        pc_copy_bigint(out, sqlite3_column_int64(row, column));
    else if (type == 'r')
        pc_copy_real(out, pc_sql_real(row, column));
    else
        pc_copy_text(out, pc_sql_text(row, column));
}

/* @more columns are left to the caller. */
static void
put_plain(const PcSendTable *table, PcSendRows *rows, gint64 key, int more)
{
    sqlite3_stmt *row = pc_sql_query(rows->store->sql, table->row, PC_SQL_VALUES(PC_SQL_INTEGER(key)));
    const int columns = (int)strlen(table->types);

    pc_copy_row(rows->data, columns + more);
    while (pc_sql_next(rows->store->sql, row))
        for (int i = 0; i < columns; i++)
            put_column(rows->data, row, i, table->types[i]);
}

static gboolean
append_plain(const PcSendTable *table, PcSendRows *rows, const gint64 *keys, guint count, GError **error)
{
    for (guint i = 0; i < count; i++)
        put_plain(table, rows, keys[i], 0);
    return pc_sql_finish(rows->store->sql, "read", error);
}

static void
put_packing_list(GString *out, PcSql *sql, gint64 lot, int column, PcCopyType type)
{
    const PcSqlValue *values = PC_SQL_VALUES(PC_SQL_INTEGER(lot));
    const gint64 count = pc_sql_run(sql, "SELECT count(*) FROM lot_serial WHERE lot = ?", values);
    const gsize start = pc_copy_open_array(out, type, (guint)count);
    sqlite3_stmt *row =
        pc_sql_query(sql, "SELECT serial, drawn FROM lot_serial WHERE lot = ? ORDER BY position", values);

    while (pc_sql_next(sql, row))
        put_column(out, row, column, type == PC_COPY_TEXT ? 't' : 'b');
    pc_copy_close(out, start);
}

static gboolean
append_lots(const PcSendTable *table, PcSendRows *rows, const gint64 *keys, guint count, GError **error)
{
    for (guint i = 0; i < count; i++) {
        put_plain(table, rows, keys[i], 2);
        put_packing_list(rows->data, rows->store->sql, keys[i], 0, PC_COPY_TEXT);
        put_packing_list(rows->data, rows->store->sql, keys[i], 1, PC_COPY_BIGINT);
    }
    return pc_sql_finish(rows->store->sql, "read", error);
}

#define LOT_COLUMNS                                                                                          \
    "uuid, id, opened_ms, opened_by, model, supplier, purchase_order, size, scheme, level, inspection,"      \
    " aql_major, aql_minor, allowed_deviations"
#define AUDIT_COLUMNS "id, at_ms, who, act, subject, detail"
#define BETWEEN_MARKS " WHERE key > ? AND key <= ? ORDER BY key LIMIT ?"
#define FROM_CLIENT " FROM STDIN (FORMAT binary)"
/* An export holds a choice of lots under their old keys, so the last one alone proves nothing. */
#define ALL_UUIDS(table)                                                                                     \
    "SELECT group_concat(uuid) FROM (SELECT uuid FROM " table " WHERE key <= ? ORDER BY key)"

const PcSendTable pc_send_tables[PC_SEND_N_PARTS] = {
    [PC_SEND_LOTS] =
        {
            .last_key = "SELECT max(key) FROM lot",
            .list = "SELECT key, uuid, '' FROM lot" BETWEEN_MARKS,
            .witness = ALL_UUIDS("lot"),
            .row = "SELECT " LOT_COLUMNS " FROM lot WHERE key = ?",
            .types = "ttbttttbtttrrt",
            .find = "SELECT uuid, '' FROM lot WHERE uuid = ANY ($1)",
            .copy = "COPY lot (" LOT_COLUMNS ", serials, drawn)" FROM_CLIENT,
            .append = append_lots,
        },
    [PC_SEND_DISPOSITIONS] =
        {
            .last_key = "SELECT max(key) FROM disposition",
            .list = "SELECT key, uuid, '' FROM disposition" BETWEEN_MARKS,
            .witness = ALL_UUIDS("disposition"),
            .row = "SELECT uuid, (SELECT uuid FROM lot WHERE key = d.lot), time_ms, action, reason, who"
                   " FROM disposition AS d WHERE key = ?",
            .types = "ttbttt",
            .find = "SELECT uuid, '' FROM disposition WHERE uuid = ANY ($1)",
            .copy = "COPY disposition (uuid, lot, time_ms, action, reason, who)" FROM_CLIENT,
            .append = append_plain,
        },
    [PC_SEND_AUDIT] =
        {
            .last_key = "SELECT max(key) FROM audit",
            .list = "SELECT key, id, '' FROM audit" BETWEEN_MARKS,
            .witness = "SELECT id FROM audit WHERE key = ?",
            .row = "SELECT " AUDIT_COLUMNS " FROM audit WHERE key = ?",
            .types = "tbtttt",
            .find = "SELECT id, '' FROM audit WHERE id = ANY ($1)",
            .copy = "COPY audit (" AUDIT_COLUMNS ")" FROM_CLIENT,
            .append = append_plain,
        },
    [PC_SEND_RUNS] =
        {
            .last_key = "SELECT max(key) FROM run",
            .list =
                "SELECT key, id, lower(hex(digest)) FROM run LEFT JOIN seal ON seal.run = key" BETWEEN_MARKS,
            .witness = "SELECT id || hex(chain) FROM run LEFT JOIN seal ON seal.run = key WHERE key = ?",
            .find = "SELECT id, encode(digest, 'hex') FROM run WHERE id = ANY ($1)",
            .copy = "COPY run (" RUN_COLUMNS ")" FROM_CLIENT,
            .append = append_runs,
        },
};
