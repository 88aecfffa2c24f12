#include "csv-row.h"

#include "dates.h"
#include "number.h"

#include <csv.h>
#include <string.h>

/* After OWASP's "CSV Injection". Spreadsheets skip leading spaces, and East Asian ones also take the
 * full-width signs. A plain negative number is harmless. */
static gboolean
looks_like_formula(const char *text)
{
    static const char *const signs[] = {"=", "+", "-", "@", "\t", "\r", "\n", "＝", "＋", "－", "＠"};
    double number;

    if (g_ascii_isalnum(*text) || *text == '\0' || (*text == '-' && pc_number_parse(text, &number)))
        return FALSE;
    text += strspn(text, " ");
    for (gsize i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (g_str_has_prefix(text, signs[i]))
            return TRUE;
    }
    return FALSE;
}

static void
append_field(GString *row, const char *text)
{
    const gsize length = strlen(text);

    /* Semicolons and tabs separate fields in some locales, and many readers trim bare spaces. */
    if (length > 0 && (strpbrk(text, ",\"\r\n;\t") != NULL || text[0] == ' ' || text[length - 1] == ' ')) {
        const gsize start = row->len;
        const gsize size = csv_write(NULL, 0, text, length);

        g_string_set_size(row, start + size);
        csv_write(row->str + start, size, text, length);
    } else {
        g_string_append_len(row, text, (gssize)length);
    }
    g_string_append_c(row, ',');
}

void
pc_csv_text(GString *row, const char *text)
{
    if (text == NULL) {
        g_string_append_c(row, ',');
    } else if (looks_like_formula(text)) {
        g_autofree char *guarded = g_strconcat("'", text, NULL);

        append_field(row, guarded);
    } else {
        append_field(row, text);
    }
}

void
pc_csv_number(GString *row, double value)
{
    if (isfinite(value))
        g_string_append(row, pc_number_text(value).text);
    g_string_append_c(row, ',');
}

void
pc_csv_value(GString *row, const PcMeasurement *measurement)
{
    if (measurement->text != NULL)
        pc_csv_text(row, measurement->text);
    else
        pc_csv_number(row, measurement->value);
}

void
pc_csv_list(GString *row, const GPtrArray *names)
{
    g_autoptr(GString) joined = g_string_new(NULL);

    for (guint i = 0; i < names->len; i++) {
        if (i > 0)
            g_string_append_c(joined, ';');
        g_string_append(joined, names->pdata[i]);
    }
    pc_csv_text(row, joined->str);
}

void
pc_csv_run(GString *row, const PcRecord *record)
{
    pc_csv_text(row, record->id);
    pc_csv_text(row, pc_timestamp_text(record->started_ms).text);
    pc_csv_text(row, record->serial);
    pc_csv_text(row, record->model.name);
    pc_csv_text(row, record->lot);
    pc_csv_text(row, record->operator_name);
    pc_csv_text(row, record->station);
    pc_csv_text(row, record->simulated ? "true" : "false");
    pc_csv_text(row, pc_outcome_name(record->verdict));
    pc_csv_text(row, record->plan.name);
    pc_csv_list(row, record->deviations);
}

void
pc_csv_details(GString *row, const PcRecord *record)
{
    pc_csv_text(row, record->hw);
    pc_csv_text(row, record->fw);
    pc_csv_text(row, record->date_code);
    pc_csv_number(row, record->duration_s);
}

void
pc_csv_end_row(GString *row)
{
    g_string_truncate(row, row->len - 1);
    g_string_append_len(row, "\r\n", 2);
}
