#include "fetch.h"

#include "record-pack.h"
#include "schema-central.h"

/* The reader itself gives up sooner on a server that does not answer at first. */
#define SILENCE_S 50
/* Small, since a run can hold photos. */
#define FETCH "FETCH 32 FROM answer"
#define MAX_SOURCES 64

typedef struct {
    const PcCentralRequest *request;
    FILE *out;
    PcCentral *central;
    GHashTable *sources; /* text by hash */
    GHashTable *lots;    /* the ids of those to send */
    GPtrArray *values;   /* the parameters of the statement in the making */
    GString *sql;
} Fetch;

static void
put_frame(FILE *out, PcFrameKind kind, gconstpointer data, gsize size)
{
    const guint32 length = (guint32)size;

    fputc((int)kind, out);
    fwrite(&length, sizeof length, 1, out);
    if (size > 0)
        fwrite(data, 1, size, out);
}

static void
put_texts(FILE *out, PcFrameKind kind, const char *const *texts, gsize count)
{
    GVariantBuilder builder;

    g_variant_builder_init(&builder, G_VARIANT_TYPE("ams"));
    for (gsize i = 0; i < count; i++)
        g_variant_builder_add(&builder, "ms", texts[i]);
    g_autoptr(GVariant) row = g_variant_ref_sink(g_variant_builder_end(&builder));

    put_frame(out, kind, g_variant_get_data(row), g_variant_get_size(row));
}

/* Appends @text, with a parameter for @value in place of its question mark; nothing if @value is NULL. */
static void
add_term(Fetch *self, const char *text, const char *value)
{
    if (value == NULL)
        return;
    g_ptr_array_add(self->values, g_strdup(value));
    g_autofree char *number = g_strdup_printf("$%u", self->values->len);

    g_string_append(self->sql, text);
    g_string_replace(self->sql, "?", number, 1);
}

/* Nothing if @value is 0. */
static void
add_number(Fetch *self, const char *text, gint64 value)
{
    g_autofree char *digits = value != 0 ? g_strdup_printf("%" G_GINT64_FORMAT, value) : NULL;

    add_term(self, text, digits);
}

static void
add_list(Fetch *self, const char *text, const char *const *items)
{
    g_autoptr(GString) array = g_string_new("{");

    for (guint i = 0; items[i] != NULL; i++) {
        g_string_append(array, i > 0 ? ",\"" : "\"");
        for (const char *c = items[i]; *c != '\0'; c++) {
            if (*c == '"' || *c == '\\')
                g_string_append_c(array, '\\');
            g_string_append_c(array, *c);
        }
        g_string_append_c(array, '"');
    }
    add_term(self, text, g_string_append_c(array, '}')->str);
}

static void
add_lots(Fetch *self, const char *text)
{
    g_autofree gpointer *ids = g_hash_table_get_keys_as_array(self->lots, NULL);

    add_list(self, text, (const char *const *)ids);
}

/* As pc_store_select(). The reader filters again, so letting more through would do no harm. */
static void
add_matching(Fetch *self, const char *columns)
{
    const PcFilter *filter = &self->request->query.runs;
    const gboolean production = filter->purpose == PC_PURPOSE_PRODUCTION;

    g_string_append_printf(self->sql, "(SELECT %s FROM run WHERE %s", columns,
                           production && filter->run_id == NULL ? "purpose IS NULL" : "true");
    add_term(self, " AND id = ?", filter->run_id);
    add_term(self, " AND purpose = ?", production ? NULL : pc_purpose_name(filter->purpose));
    add_term(self, " AND serial = ?", filter->serial);
    add_term(self, " AND lot = ?", filter->lot);
    add_term(self, " AND lower(model) = lower(?)", filter->model);
    add_term(self, " AND verdict = ?",
             filter->verdict != PC_OUTCOME_NOT_RUN ? pc_outcome_name(filter->verdict) : NULL);
    add_term(self, " AND station = ?", filter->station);
    add_term(self, " AND ? = ANY (facts)", filter->fact);
    add_term(self, " AND strpos(upper(serial), upper(? COLLATE \"C\")) > 0", filter->serial_part);
    add_number(self, " AND started_ms >= ?", filter->since_ms);
    add_number(self, " AND started_ms < ?", filter->before_ms);
    add_number(self, " ORDER BY started_ms DESC, key DESC LIMIT ?", self->request->query.newest);
    g_string_append_c(self->sql, ')');
}

/* The serials of the matching runs, here or at the reader, and those that the filter's lot lists. */
static void
add_panels(Fetch *self)
{
    g_string_append_c(self->sql, '(');
    add_matching(self, "serial");
    add_list(self, " UNION SELECT unnest(?::text[])", self->request->serials);
    add_term(self, " UNION SELECT unnest(serials) FROM lot WHERE id = ?", self->request->query.runs.lot);
    g_string_append_c(self->sql, ')');
}

typedef gboolean (*RowFunc)(Fetch *self, const PGresult *rows, int row, gconstpointer data, GError **error);

static void
begin_select(Fetch *self, const char *start)
{
    g_ptr_array_set_size(self->values, 0);
    g_string_printf(self->sql, "DECLARE answer NO SCROLL CURSOR FOR SELECT %s", start);
}

/* Rows come in binary form, in which text and bytea are their own bytes. So select no other type. */
static gboolean
walk(Fetch *self, RowFunc func, gconstpointer data, GError **error)
{
    g_ptr_array_add(self->values, NULL);
    g_autoptr(PGresult) declared =
        pc_central_query(self->central, self->sql->str, (const char *const *)self->values->pdata, error);

    while (declared != NULL) {
        g_autoptr(PGresult) rows = pc_central_query_binary(self->central, FETCH, NULL, error);

        if (rows == NULL || PQntuples(rows) == 0)
            return rows != NULL && pc_central_script(self->central, "CLOSE answer", error);
        for (int i = 0; i < PQntuples(rows); i++) {
            if (!func(self, rows, i, data, error))
                return FALSE;
        }
        if (fflush(self->out) != 0)
            return pc_fail(error, PC_ERROR_CANCELLED, "the reader has gone");
    }
    return FALSE;
}

static const char *
text_at(const PGresult *rows, int row, int column)
{
    return PQgetisnull(rows, row, column) ? NULL : PQgetvalue(rows, row, column);
}

static gboolean
put_row(Fetch *self, const PGresult *rows, int row, gconstpointer kind, GError **error)
{
    g_autofree const char **texts = g_new(const char *, (gsize)PQnfields(rows));

    for (int i = 0; i < PQnfields(rows); i++)
        texts[i] = text_at(rows, row, i);
    put_texts(self->out, *(const PcFrameKind *)kind, texts, (gsize)PQnfields(rows));
    return TRUE;
}

static gboolean
note_lot(Fetch *self, const PGresult *rows, int row, gconstpointer data, GError **error)
{
    if (text_at(rows, row, 0) != NULL)
        g_hash_table_add(self->lots, g_strdup(text_at(rows, row, 0)));
    return TRUE;
}

static gboolean
restore_source(Fetch *self, const char *hash, PcSource *source, GError **error)
{
    if (hash == NULL)
        return TRUE;
    if (!g_hash_table_contains(self->sources, hash)) {
        g_autoptr(PGresult) found = pc_central_query_binary(
            self->central, "SELECT content FROM source WHERE hash = decode($1, 'hex')",
            PC_CENTRAL_VALUES(hash), error);

        if (found == NULL)
            return FALSE;
        if (PQntuples(found) == 0)
            return pc_fail(error, PC_ERROR_STORE, "%s lacks a run's model or plan file; restore a backup",
                           pc_central_name(self->central));
        if (g_hash_table_size(self->sources) >= MAX_SOURCES)
            g_hash_table_remove_all(self->sources);
        g_hash_table_insert(self->sources, g_strdup(hash), g_strdup(PQgetvalue(found, 0, 0)));
    }
    pc_source_set(source, source->name, source->sha256, g_hash_table_lookup(self->sources, hash));
    return TRUE;
}

#define RUN_COLUMNS                                                                                          \
    "lot, id, pack_version::text, record, evidence, encode(model_source, 'hex'), encode(plan_source, 'hex')"

typedef enum {
    RUN_LOT,
    RUN_ID,
    RUN_PACK_VERSION,
    RUN_RECORD,
    RUN_EVIDENCE,
    RUN_MODEL_SOURCE,
    RUN_PLAN_SOURCE,
} RunColumn;

static gboolean
unpack(PcRecord *record, const PGresult *rows, int row, RunColumn column)
{
    return PQgetisnull(rows, row, column) ||
           pc_record_unpack(record, PQgetvalue(rows, row, column), (gsize)PQgetlength(rows, row, column));
}

static gboolean
put_run(Fetch *self, const PGresult *rows, int row, gconstpointer data, GError **error)
{
    g_autoptr(PcRecord) record = pc_record_new();
    g_autoptr(PcRecord) blank = pc_record_new();
    g_autoptr(GString) packed = g_string_new(NULL);

    if (!g_str_equal(PQgetvalue(rows, row, RUN_PACK_VERSION), G_STRINGIFY(PC_RECORD_PACK_VERSION)))
        return pc_fail(error, PC_ERROR_INVALID,
                       "run %s in %s was sent by a newer panelcheck; upgrade panelcheck",
                       PQgetvalue(rows, row, RUN_ID), pc_central_name(self->central));
    if (!unpack(record, rows, row, RUN_RECORD) || !unpack(record, rows, row, RUN_EVIDENCE) ||
        g_strcmp0(record->id, PQgetvalue(rows, row, RUN_ID)) != 0)
        return pc_fail(error, PC_ERROR_STORE, "run %s in %s is damaged; restore a backup",
                       PQgetvalue(rows, row, RUN_ID), pc_central_name(self->central));
    if (!restore_source(self, text_at(rows, row, RUN_MODEL_SOURCE), &record->model, error) ||
        !restore_source(self, text_at(rows, row, RUN_PLAN_SOURCE), &record->plan, error))
        return FALSE;
    pc_record_pack(record, blank, packed);
    put_frame(self->out, PC_FRAME_RUN, packed->str, packed->len);
    return note_lot(self, rows, row, NULL, error);
}

static gboolean
put_runs(Fetch *self, GError **error)
{
    const PcCentralQuery *query = &self->request->query;

    begin_select(self, RUN_COLUMNS " FROM ");
    if (query->scope == PC_CENTRAL_LOTS) {
        add_lots(self, "run WHERE purpose IS NULL AND lot = ANY (?)");
    } else if (query->scope == PC_CENTRAL_PANELS && query->runs.purpose == PC_PURPOSE_PRODUCTION &&
               query->runs.run_id == NULL) {
        g_string_append(self->sql, "run WHERE purpose IS NULL AND serial IN ");
        add_panels(self);
    } else {
        add_matching(self, "*");
        g_string_append(self->sql, " AS matching");
    }
    g_string_append(self->sql, " ORDER BY key");
    return walk(self, put_run, NULL, error);
}

static gboolean
choose_lots(Fetch *self, GError **error)
{
    const PcCentralQuery *query = &self->request->query;

    for (const char **id = self->request->lots; *id != NULL; id++)
        g_hash_table_add(self->lots, g_strdup(*id));
    if (query->runs.lot != NULL)
        g_hash_table_add(self->lots, g_strdup(query->runs.lot));
    if (query->scope == PC_CENTRAL_LOTS) {
        begin_select(self, "id FROM lot GROUP BY id ORDER BY min(opened_ms) DESC");
        add_number(self, " LIMIT ?", query->newest);
    } else if (query->scope == PC_CENTRAL_PANELS && query->runs.lot != NULL) {
        begin_select(self, "DISTINCT id FROM lot, unnest(serials) AS listed WHERE listed IN ");
        add_panels(self);
    } else {
        return TRUE;
    }
    return walk(self, note_lot, NULL, error);
}

static gboolean
put_lots(Fetch *self, GError **error)
{
    static const struct {
        PcFrameKind kind;
        const char *select;
    } parts[] = {
        {PC_FRAME_LOT,
         "uuid, id, opened_ms::text, opened_by, model, supplier, purchase_order, size::text, scheme,"
         " level, inspection, aql_major::text, aql_minor::text, allowed_deviations FROM lot"},
        {PC_FRAME_LISTED, "uuid, n::text, serial, place::text"
                          " FROM lot, unnest(serials, drawn) WITH ORDINALITY AS listed (serial, place, n)"},
        {PC_FRAME_DISPOSITION, "d.uuid, id, time_ms::text, action, reason, who"
                               " FROM disposition AS d JOIN lot ON lot.uuid = d.lot"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(parts) && g_hash_table_size(self->lots) > 0; i++) {
        begin_select(self, parts[i].select);
        add_lots(self, " WHERE id = ANY (?)");
        if (!walk(self, put_row, &parts[i].kind, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean
put_audit(Fetch *self, GError **error)
{
    const PcAuditFilter *filter = &self->request->query.audit;

    begin_select(self, "id, at_ms::text, who, act, subject, detail FROM audit WHERE true");
    add_term(self, " AND lower(who) = lower(?)", filter->who);
    add_term(self, " AND lower(act) = lower(?)", filter->act);
    add_term(self, " AND lower(subject) = lower(?)", filter->subject);
    add_number(self, " AND at_ms >= ?", filter->since_ms);
    add_number(self, " AND at_ms < ?", filter->before_ms);
    return walk(self, put_row, &(PcFrameKind){PC_FRAME_AUDIT}, error);
}

static gboolean
answer(Fetch *self, GError **error)
{
    static const char *const kinds[] = {[PC_CENTRAL_REAL] = "0", [PC_CENTRAL_SIMULATED] = "1"};
    const PcCentralScope scope = self->request->query.scope;
    PcCentralKind kind = PC_CENTRAL_UNDECIDED;

    /* Every cursor is read to its end, and should be planned for that. */
    if (!pc_central_script(
            self->central,
            "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL cursor_tuple_fraction = 1", error) ||
        !pc_central_check(self->central, &kind, error))
        return FALSE;
    put_texts(self->out, PC_FRAME_SERVER, (const char *[]){pc_central_name(self->central), kinds[kind]}, 2);
    fflush(self->out);
    if (scope == PC_CENTRAL_AUDIT)
        return put_audit(self, error);
    return choose_lots(self, error) && (scope == PC_CENTRAL_PLAN || put_runs(self, error)) &&
           put_lots(self, error);
}

static gboolean
connect_and_answer(const PcCentralRequest *request, FILE *out, GError **error)
{
    g_autoptr(PcCentral) central = pc_central_connect(request->address, SILENCE_S, NULL, error);
    g_autoptr(GHashTable) sources = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) lots = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) sql = g_string_new(NULL);

    return central != NULL && answer(&(Fetch){request, out, central, sources, lots, values, sql}, error);
}

gboolean
pc_central_fetch(GBytes *request, FILE *out)
{
    PcCentralRequest asked = {0};
    g_autoptr(GVariant) texts = pc_central_request_unpack(request, &asked);
    g_autoptr(GError) error = NULL;
    const gboolean done = texts != NULL
                              ? connect_and_answer(&asked, out, &error)
                              : pc_fail(&error, PC_ERROR_STORE,
                                        "panelcheck-central is of another version; install panelcheck again");

    g_free(asked.serials);
    g_free(asked.lots);
    if (done) {
        put_frame(out, PC_FRAME_END, NULL, 0);
    } else {
        g_autofree char *message = g_utf8_make_valid(error->message, -1);
        const PcError code = pc_central_is_away(error) ? PC_ERROR_SERVER_AWAY : (PcError)error->code;

        put_texts(out, PC_FRAME_FAULT, (const char *[]){pc_error_name(code), message}, 2);
    }
    return fflush(out) == 0 && done;
}
