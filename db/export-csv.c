/* One row a measurement. */
#include "csv-row.h"
#include "export-format.h"

#define MEASUREMENT_COLUMNS "measurement,value,unit,min,max,outcome,typ,expected,step,"

static void
append_measurement(GString *row, const PcMeasurement *item)
{
    pc_csv_text(row, item->id);
    pc_csv_value(row, item);
    pc_csv_text(row, item->unit);
    pc_csv_number(row, item->limit.min);
    pc_csv_number(row, item->limit.max);
    pc_csv_text(row, item->id != NULL ? pc_outcome_name(item->outcome) : NULL);
    pc_csv_number(row, item->limit.typ);
    pc_csv_text(row, item->expected);
    pc_csv_text(row, item->step);
}

static void
append_run(const PcRecord *record, GString *text, gpointer data)
{
    /* A run that measured nothing still gets a row. */
    const PcMeasurement blank = {.value = NAN, .limit = PC_LIMIT_NONE};
    const GPtrArray *items = record->measurements;
    g_autoptr(GString) before = g_string_new(NULL);
    g_autoptr(GString) after = g_string_new(NULL);

    pc_csv_run(before, record);
    pc_csv_details(after, record);
    for (guint i = 0; i < MAX(items->len, 1); i++) {
        const PcMeasurement *item = i < items->len ? items->pdata[i] : &blank;

        g_string_append_len(text, before->str, (gssize)before->len);
        append_measurement(text, item);
        g_string_append_len(text, after->str, (gssize)after->len);
        pc_csv_number(text, item->guard_band > 0 ? item->guard_band : NAN);
        pc_csv_text(text, record->marginal ? "true" : "false");
        pc_csv_text(text, pc_measurement_is_marginal(item) ? "true" : "false");
        pc_csv_end_row(text);
    }
}

gboolean
pc_export_csv(PcExport *self, GError **error)
{
    GString *text = pc_output_buffer(self->output);

    g_string_append(text, PC_CSV_RUN_COLUMNS MEASUREMENT_COLUMNS PC_CSV_DETAIL_COLUMNS
                    "guard_band,verdict_marginal,marginal,");
    pc_csv_end_row(text);
    return pc_export_each_run(self, PC_PARTS_MEASUREMENTS, append_run, NULL, error);
}
