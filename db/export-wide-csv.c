/* One row a run, and one column for each measurement that any of the runs has, in the order first seen. */
#include "csv-row.h"
#include "export-format.h"

typedef struct {
    GHashTable *numbers; /* a measurement's id to its column, from 0 */
    GString *header;
} Columns;

static gboolean
collect_columns(const PcRecord *record, gpointer data, GError **error)
{
    const Columns *columns = data;

    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *item = record->measurements->pdata[i];

        if (g_hash_table_contains(columns->numbers, item->id))
            continue;
        g_hash_table_insert(columns->numbers, g_strdup(item->id),
                            GUINT_TO_POINTER(g_hash_table_size(columns->numbers)));
        pc_csv_text(columns->header, item->id);
    }
    return TRUE;
}

static void
append_run(const PcRecord *record, GString *text, gpointer data)
{
    const Columns *columns = data;
    const guint n_columns = g_hash_table_size(columns->numbers);
    g_autofree const PcMeasurement **cells = g_new0(const PcMeasurement *, n_columns + 1);
    g_autoptr(GPtrArray) failed = g_ptr_array_new();

    for (guint i = 0; i < record->measurements->len; i++) {
        const PcMeasurement *item = record->measurements->pdata[i];

        cells[GPOINTER_TO_UINT(g_hash_table_lookup(columns->numbers, item->id))] = item;
        if (item->outcome == PC_OUTCOME_FAIL)
            g_ptr_array_add(failed, item->id);
    }
    pc_csv_run(text, record);
    pc_csv_details(text, record);
    pc_csv_list(text, failed);
    for (guint i = 0; i < n_columns; i++) {
        if (cells[i] != NULL)
            pc_csv_value(text, cells[i]);
        else
            pc_csv_text(text, NULL);
    }
    pc_csv_text(text, record->marginal ? "true" : "false");
    pc_csv_end_row(text);
}

gboolean
pc_export_wide_csv(PcExport *self, GError **error)
{
    g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Columns columns = {numbers, pc_output_buffer(self->output)};

    g_string_append(columns.header, PC_CSV_RUN_COLUMNS PC_CSV_DETAIL_COLUMNS "failed,");
    if (!pc_store_foreach_parts(self->store, self->filter, PC_PARTS_MEASUREMENTS, collect_columns, &columns,
                                error))
        return FALSE;
    pc_csv_text(columns.header, "marginal");
    pc_csv_end_row(columns.header);
    return pc_export_each_run(self, PC_PARTS_MEASUREMENTS, append_run, &columns, error);
}
