/* Which runs a filter lets through, and how many. */
#include "envelope.h"
#include "store-private.h"

/* Each index but the id's ends in the time and the key, so nothing is sorted. The narrowest is named,
 * because SQLite has no statistics to tell a serial from a verdict. Runs with a warm-up curve are the
 * exception: they are so few that sorting them beats walking all the runs of their model. */
sqlite3_stmt *
pc_store_select(PcStore *self, const char *columns, const PcFilter *filter, const char *ending)
{
    static const PcFilter everything = {0};

    if (filter == NULL)
        filter = &everything;
    const struct {
        gboolean set;
        const char *condition;
        const char *index;
        PcSqlValue value;
    } terms[] = {
        {filter->run_id != NULL, "id = ?", "", PC_SQL_TEXT(filter->run_id)},
        {filter->purpose != PC_PURPOSE_PRODUCTION, "purpose = ?", "INDEXED BY run_by_purpose",
         PC_SQL_TEXT(pc_purpose_name(filter->purpose))},
        {filter->serial != NULL, "serial = ?", "INDEXED BY run_by_serial", PC_SQL_TEXT(filter->serial)},
        {filter->lot != NULL, "lot = ?", "INDEXED BY run_by_lot", PC_SQL_TEXT(filter->lot)},
        {g_strcmp0(filter->fact, PC_CURVE_FACT) == 0, "key IN (SELECT run FROM fact WHERE name = ?)",
         "NOT INDEXED", PC_SQL_TEXT(filter->fact)},
        {filter->model != NULL, "model = ?", "INDEXED BY run_by_model", PC_SQL_TEXT(filter->model)},
        {filter->verdict != PC_OUTCOME_NOT_RUN, "verdict = ?", "INDEXED BY run_by_verdict",
         PC_SQL_TEXT(pc_outcome_name(filter->verdict))},
        {filter->station != NULL, "station = ?", "", PC_SQL_TEXT(filter->station)},
        {filter->fact != NULL, "EXISTS (SELECT 1 FROM fact WHERE fact.run = run.key AND name = ?)", "",
         PC_SQL_TEXT(filter->fact)},
        {filter->since_ms != 0, "started_ms >= ?", "", PC_SQL_INTEGER(filter->since_ms)},
        {filter->before_ms != 0, "started_ms < ?", "", PC_SQL_INTEGER(filter->before_ms)},
        {filter->serial_part != NULL, "instr(upper(serial), upper(?))", "", PC_SQL_TEXT(filter->serial_part)},
    };
    g_autoptr(GString) text = g_string_new(NULL);
    PcSqlValue values[G_N_ELEMENTS(terms) + 1] = {0};
    gsize n_values = 0;

    g_string_printf(text, "SELECT %s FROM run", columns);
    for (gsize i = 0; i < G_N_ELEMENTS(terms); i++) {
        if (!terms[i].set)
            continue;
        if (n_values == 0)
            g_string_append_printf(text, " %s WHERE %s", terms[i].index, terms[i].condition);
        else
            g_string_append_printf(text, " AND %s", terms[i].condition);
        values[n_values++] = terms[i].value;
    }
    /* Spelt as in the indexes, which hold production runs alone. */
    if (filter->run_id == NULL && filter->purpose == PC_PURPOSE_PRODUCTION)
        g_string_append_printf(text, " %s purpose IS NULL", n_values == 0 ? "WHERE" : "AND");
    g_string_append_printf(text, " %s", ending);
    return pc_sql_prepare(self->sql, text->str, values);
}

static void
count_runs(PcStore *self, const PcFilter *filter, PcRunCounts *counts)
{
    /* Not GROUP BY, which would sort the rows, or walk the verdict's index in place of a narrower one. */
    sqlite3_stmt *row = pc_store_select(self, "verdict", filter, "");

    *counts = (PcRunCounts){0};
    while (pc_sql_next(self->sql, row)) {
        counts->of[pc_store_outcome(self->sql, row, 0)]++;
        counts->total++;
    }
    sqlite3_finalize(row);
}

gboolean
pc_store_count(PcStore *self, const PcFilter *filter, PcRunCounts *counts, GError **error)
{
    pc_store_begin_snapshot(self);
    count_runs(self, filter, counts);
    return pc_store_end_snapshot(self, error);
}

GArray *
pc_store_keys(PcStore *self, const PcFilter *filter, PcRunCounts *counts, GError **error)
{
    g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(gint64));

    pc_store_begin_snapshot(self);
    sqlite3_stmt *row = pc_store_select(self, "key", filter, PC_STORE_NEWEST_FIRST);

    while (pc_sql_next(self->sql, row)) {
        const gint64 key = sqlite3_column_int64(row, 0);

        g_array_append_val(keys, key);
    }
    sqlite3_finalize(row);
    if (counts != NULL)
        count_runs(self, filter, counts);
    return pc_store_end_snapshot(self, error) ? g_steal_pointer(&keys) : NULL;
}

GStrv
pc_store_models(PcStore *self, GError **error)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    pc_store_begin_snapshot(self);
    sqlite3_stmt *row = pc_sql_query(
        self->sql, "SELECT DISTINCT model FROM run WHERE model NOT NULL AND purpose IS NULL ORDER BY model",
        NULL);

    while (pc_sql_next(self->sql, row))
        g_strv_builder_add(names, pc_sql_text(row, 0));
    return pc_store_end_snapshot(self, error) ? g_strv_builder_end(names) : NULL;
}
