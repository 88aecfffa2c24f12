#include "run-parts.h"

#include "words.h"

#define MOST_REASONS 6
#define MOST_DEFECTS 30
#define MOST_OTHER_RUNS 8

char *
pc_report_time(gint64 time_ms)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(time_ms / 1000);

    return time != NULL ? g_date_time_format(time, "%Y-%m-%d %H:%M:%S UTC%:z") : NULL;
}

char *
pc_run_deviations(const PcRecord *record)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < record->deviations->len; i++)
        g_string_append_printf(text, "%s%s", i > 0 ? "; " : "",
                               pc_words_deviation(record->deviations->pdata[i]));
    return g_string_free(text, FALSE);
}

const char *
pc_run_decision_rule(const PcRecord *record)
{
    const char *rule = pc_record_fact(record, "decision_rule");

    return rule != NULL ? rule : _("Simple acceptance, with no guard band");
}

static char *
describe_instrument(const PcInstrumentUse *use)
{
    const char *name = use->identity != NULL ? use->identity : use->driver != NULL ? use->driver : "";

    return use->calibration_due != NULL
               ? g_strdup_printf(_("%s; calibration due %s"), name, use->calibration_due)
               : g_strdup_printf(_("%s; no calibration date"), name);
}

void
pc_run_draw_instruments(PcSheet *sheet, const PcRecord *record)
{
    g_autoptr(PcSheetTable) table =
        pc_sheet_table_new(1, (PcSheetColumn[PC_SHEET_TABLE_MAX_COLUMNS]){{NULL, 0.161}, {NULL, 0.839}});

    for (guint i = 0; i < record->instruments->len; i++) {
        const PcInstrumentUse *use = record->instruments->pdata[i];

        pc_sheet_table_take_fact(table, pc_words_role(use->role), describe_instrument(use));
    }
    pc_sheet_table_draw(table, sheet, _("Instruments"));
}

static void
say_more(PcSheet *sheet, guint count, guint most)
{
    g_autofree char *text = count > most ? g_strdup_printf(_("Not listed: %u more"), count - most) : NULL;

    if (text != NULL)
        pc_sheet_paragraph(sheet, text, sheet->inks->faint);
}

void
pc_run_draw_reasons(PcSheet *sheet, const PcRecord *record)
{
    g_auto(GStrv) reasons = pc_words_reasons(record);
    g_autofree char *deviations = pc_run_deviations(record);
    g_autofree char *line = g_strdup_printf(_("Deviations: %s"), deviations);

    for (guint i = 0; reasons[i] != NULL && i < MOST_REASONS; i++)
        pc_sheet_paragraph(sheet, reasons[i], pc_sheet_outcome_ink(sheet, record->verdict));
    say_more(sheet, g_strv_length(reasons), MOST_REASONS);
    if (*deviations != '\0')
        pc_sheet_paragraph(sheet, line, sheet->inks->second);
}

/* The unjudged points of a map or a curve are left to its picture. */
static gboolean
is_plotted(const PcMeasurement *measurement)
{
    const char *earlier = pc_attempt_split(measurement->id, NULL);
    const char *id = earlier != NULL ? earlier : measurement->id;

    return measurement->outcome == PC_OUTCOME_INFO &&
           (g_str_has_prefix(id, "point.") || g_str_has_prefix(id, "dimming.") ||
            g_str_has_prefix(id, "grey."));
}

static const char *
note_of(const PcModel *model, const char *id)
{
    for (guint i = 0; model != NULL && i < model->limits->len; i++) {
        const PcModelLimit *limit = model->limits->pdata[i];

        if (g_str_equal(limit->id, id))
            return limit->note;
    }
    return NULL;
}

static void
add_notes(GPtrArray *notes, const PcMeasurement *measurement, const char *name, const PcModel *model)
{
    const char *note = note_of(model, measurement->id);
    g_autofree char *band = pc_words_value(&(PcMeasurement){
        .value = measurement->guard_band, .unit = measurement->unit, .limit = PC_LIMIT_NONE});

    if (pc_measurement_is_marginal(measurement))
        g_ptr_array_add(notes, g_strdup_printf(_("%s: marginal, within %s of the limit"), name, band));
    if (note != NULL)
        g_ptr_array_add(notes, g_strdup_printf("%s: %s", name, note));
}

static const char *
result_of(const PcMeasurement *measurement)
{
    if (pc_measurement_is_marginal(measurement))
        return measurement->outcome == PC_OUTCOME_FAIL ? _("Marginal fail") : _("Marginal pass");
    return measurement->outcome != PC_OUTCOME_INFO ? pc_words_outcome(measurement->outcome) : NULL;
}

static void
add_value(PcSheetTable *table, GPtrArray *notes, const PcMeasurement *measurement, const PcModel *model)
{
    g_autofree char *name = pc_words_quantity(measurement->id);
    g_autofree char *value = pc_words_value(measurement);
    g_autofree char *limit = pc_words_requirement(measurement);
    g_autoptr(GString) marked = g_string_new(name);
    const guint first_note = notes->len;
    const gboolean is_doubtful =
        measurement->outcome == PC_OUTCOME_PASS && pc_measurement_is_marginal(measurement);

    add_notes(notes, measurement, name, model);
    for (guint i = first_note; i < notes->len; i++)
        g_string_append_printf(marked, " [%u]", i + 1);
    pc_sheet_table_add(
        table, is_doubtful ? PC_OUTCOME_ERROR : measurement->outcome,
        (const char *[PC_SHEET_TABLE_MAX_COLUMNS]){marked->str, value, limit, result_of(measurement)});
}

void
pc_run_draw_values(PcSheet *sheet, const PcPlotInput *input, gboolean only_faults)
{
    const GPtrArray *measurements = input->record->measurements;
    const PcSheetColumn columns[PC_SHEET_TABLE_MAX_COLUMNS] = {
        {_("Measurement"), 0.4}, {_("Value"), 0.2}, {_("Limit"), 0.27}, {_("Verdict"), 0.13}};
    g_autoptr(PcSheetTable) table = pc_sheet_table_new(only_faults ? 1 : 2, columns);
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);

    for (guint i = 0; i < measurements->len; i++) {
        const PcMeasurement *measurement = measurements->pdata[i];

        if (only_faults ? measurement->outcome == PC_OUTCOME_FAIL : !is_plotted(measurement))
            add_value(table, notes, measurement, input->model);
    }
    pc_sheet_table_draw(table, sheet, only_faults ? NULL : _("Measured values"));
    for (guint i = 0; i < notes->len; i++) {
        g_autofree char *line = g_strdup_printf("[%u] %s", i + 1, (char *)notes->pdata[i]);

        pc_sheet_paragraph(sheet, line, sheet->inks->faint);
    }
}

void
pc_run_draw_defects(PcSheet *sheet, const PcRecord *record)
{
    g_autoptr(GString) line = g_string_new(NULL);

    for (guint i = 0; i < MIN(record->defects->len, MOST_DEFECTS); i++) {
        const PcDefect *defect = &g_array_index(record->defects, PcDefect, i);
        g_autofree char *kind = pc_words_defect(defect);

        g_string_append_printf(line, "%s%u. %s (x %.0f mm, y %.0f mm)", i > 0 ? "; " : "", i + 1, kind,
                               defect->x_mm, defect->y_mm);
    }
    if (line->len > 0)
        pc_sheet_paragraph(sheet, line->str, sheet->inks->text);
    say_more(sheet, record->defects->len, MOST_DEFECTS);
}

GPtrArray *
pc_run_history(PcStore *store, const char *serial, GError **error)
{
    return pc_store_newest(store, &(PcFilter){.serial = serial}, PC_PARTS_NONE, G_MAXINT, error);
}

/* Of those in @history from @first and before @end. */
static void
draw_runs(PcSheet *sheet, const char *heading, const GPtrArray *history, guint first, guint end)
{
    const PcSheetColumn columns[PC_SHEET_TABLE_MAX_COLUMNS] = {{_("Started"), 0.17}, {_("Lot"), 0.14},
                                                               {_("Plan"), 0.1},     {_("Deviations"), 0.14},
                                                               {_("Run ID"), 0.33},  {_("Verdict"), 0.12}};
    g_autoptr(PcSheetTable) table = pc_sheet_table_new(1, columns);

    for (guint i = first; i < MIN(end, first + MOST_OTHER_RUNS); i++) {
        const PcRecord *run = history->pdata[i];
        g_autofree char *started = pc_words_time(run->started_ms);
        g_autofree char *deviations = pc_run_deviations(run);

        pc_sheet_table_add(
            table, run->verdict,
            (const char *[]){started, run->lot, run->plan.name, deviations, run->id, pc_words_verdict(run)});
    }
    pc_sheet_table_draw(table, sheet, heading);
    say_more(sheet, end - first, MOST_OTHER_RUNS);
}

void
pc_run_draw_history(PcSheet *sheet, const PcRecord *record, const GPtrArray *history)
{
    for (guint i = 0; i < history->len; i++) {
        if (g_str_equal(((const PcRecord *)history->pdata[i])->id, record->id)) {
            draw_runs(sheet, _("Later tests"), history, 0, i);
            draw_runs(sheet, _("Earlier tests"), history, i + 1, history->len);
        }
    }
}
