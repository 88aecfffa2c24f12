#include "lot-evidence.h"

#include "barcode.h"
#include "pictures.h"
#include "run-parts.h"
#include "words.h"

static const char *
why_left_out(const char *word)
{
    static const char *const reasons[][2] = {
        {"error", N_("Station error")},
        {"aborted", N_("Stopped")},
        {"model", N_("another model")},
        {"deviation", N_("a deviation that is not allowed")},
        {"not-listed", N_("not on the packing list")},
        {"not-drawn", N_("not in the drawn sample")},
        {"beyond-sample", N_("beyond the sample")},
        {"cut-short", N_("cut short, though its minor defect counts")},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(reasons); i++)
        if (g_str_equal(word, reasons[i][0]))
            return _(reasons[i][1]);
    return word;
}

/* Returns (transfer full): whatever a reader needs besides the verdict; "" if nothing. */
static char *
remarks_on(const PcSurveyedPanel *panel)
{
    const PcLotPanel *state = panel->state != NULL ? panel->state : &(PcLotPanel){0};
    g_autoptr(GPtrArray) parts = g_ptr_array_new_null_terminated(1, g_free, TRUE);

    if (state->severity != PC_SEVERITY_NONE)
        g_ptr_array_add(parts, g_strdup(state->severity == PC_SEVERITY_MAJOR ? _("Major") : _("Minor")));
    if (state->left_out != NULL)
        g_ptr_array_add(parts, g_strdup_printf(_("Not counted: %s"), why_left_out(state->left_out)));
    if (panel->run->deviations->len > 0)
        g_ptr_array_add(parts, pc_run_deviations(panel->run));
    if (panel->n_runs > 1)
        g_ptr_array_add(parts, g_strdup_printf(_("Runs in this lot: %u"), panel->n_runs));
    if (state->retest_reason != NULL)
        g_ptr_array_add(parts, g_strdup_printf(_("Retested: %s"), state->retest_reason));
    if (state->failed_later)
        g_ptr_array_add(parts, g_strdup(_("Failed a later retest")));
    if (state->other_lot != NULL)
        g_ptr_array_add(parts, g_strdup_printf(_("Also in lot %s"), state->other_lot));
    return parts->len > 0 ? g_strjoinv("; ", (char **)parts->pdata) : g_strdup("");
}

void
pc_lot_draw_panels(PcSheet *sheet, const PcLotSurvey *survey)
{
    const PcSheetColumn columns[PC_SHEET_TABLE_MAX_COLUMNS] = {
        {_("Serial"), 0.42}, {_("Remarks"), 0.4}, {_("Verdict"), 0.18}};
    g_autoptr(PcSheetTable) table = pc_sheet_table_new(2, columns);

    for (guint i = 0; i < survey->panels->len; i++) {
        const PcSurveyedPanel *panel = survey->panels->pdata[i];
        g_autofree char *remarks = remarks_on(panel);

        pc_sheet_table_add(table, panel->run->verdict,
                           (const char *[PC_SHEET_TABLE_MAX_COLUMNS]){panel->run->serial, remarks,
                                                                      pc_words_verdict(panel->run)});
    }
    pc_sheet_table_draw(table, sheet, _("Panels tested"));
}

static void
draw_circumstances(PcSheet *sheet, const PcSurveyedPanel *panel, const PcRecord *record)
{
    static const char *const conditions[] = {"condition.temperature", "condition.humidity", "condition.vdd",
                                             "condition.vled"};
    g_autoptr(PcSheetTable) table = pc_sheet_table_new_facts();

    pc_sheet_table_add_fact(table, _("Model"), record->model.name);
    pc_sheet_table_add_fact(table, _("Specification"), record->specification);
    pc_sheet_table_take_fact(table, _("Started"), pc_report_time(record->started_ms));
    pc_sheet_table_add_fact(table, _("Operator"), record->operator_name);
    pc_sheet_table_add_fact(table, _("Run ID"), record->id);
    pc_sheet_table_take_fact(table, _("Remarks"), remarks_on(panel));
    pc_sheet_table_add_fact(table, _("Decision rule"), pc_run_decision_rule(record));
    if (record->defects->len > 0)
        pc_sheet_table_add_fact(table, _("Visual criteria"), pc_record_fact(record, "visual_criteria"));
    for (gsize i = 0; i < G_N_ELEMENTS(conditions); i++) {
        const PcMeasurement *condition = pc_record_measurement(record, conditions[i]);
        g_autofree char *name = pc_words_quantity(conditions[i]);

        pc_sheet_table_take_fact(table, name, condition != NULL ? pc_words_value(condition) : NULL);
    }
    pc_sheet_table_draw(table, sheet, _("Conditions of the test"));
    pc_run_draw_instruments(sheet, record);
}

static void
draw_reject(PcSheet *sheet, const PcSurveyedPanel *panel, const PcRecord *record)
{
    g_autoptr(PcModel) model = pc_plot_model_of(record);
    const PcPlotInput input = {.record = record, .model = model, .text_px = PC_SHEET_TEXT_PX};
    g_autofree char *heading = g_strdup_printf("%s: %s", pc_words_verdict(record), record->serial);
    PcGallery gallery = {.sheet = sheet, .across = 2};

    /* A page of its own, which can travel with the panel. */
    pc_sheet_turn(sheet);
    pc_sheet_heading(sheet, heading, 0);

    PcBox strip = pc_sheet_take(sheet, 50);
    pc_box_take_top(&strip, 4);
    pc_barcode_draw(sheet, strip, record->serial);
    pc_run_draw_reasons(sheet, record);
    pc_run_draw_values(sheet, &input, TRUE);
    pc_run_draw_defects(sheet, record);
    pc_gallery_add_plots(&gallery, &input, TRUE);
    pc_gallery_add_photos(&gallery, record);
    draw_circumstances(sheet, panel, record);
    pc_run_draw_history(sheet, record, panel->history);
}

gboolean
pc_lot_draw_rejects(PcSheet *sheet, const PcLotSurvey *survey, PcStore *store, GError **error)
{
    for (guint i = 0; i < survey->panels->len; i++) {
        const PcSurveyedPanel *panel = survey->panels->pdata[i];

        if (panel->run->verdict != PC_OUTCOME_FAIL)
            continue;

        g_autoptr(GPtrArray) whole =
            pc_store_newest(store, &(PcFilter){.run_id = panel->run->id}, PC_PARTS_ALL, 1, error);
        if (whole == NULL)
            return FALSE;
        if (whole->len == 0)
            return pc_fail(error, PC_ERROR_STORE, "run %s is missing; try `panelcheck db check`",
                           panel->run->id);
        draw_reject(sheet, panel, whole->pdata[0]);
    }
    return TRUE;
}
