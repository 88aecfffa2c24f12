#include "barcode.h"
#include "pictures.h"
#include "report.h"
#include "run-parts.h"
#include "words.h"

#define MOST_PAGES 2

typedef struct {
    PcPlotInput input;
    const GPtrArray *history;
} Panel;

static void
draw_head(PcSheet *sheet, const PcRecord *record)
{
    PcBox box = sheet->room;
    const PcBox stamp = pc_box_take_right(&box, 200);
    const PcBox code = pc_box_take_right(&box, 0.52 * box.width);
    PcTextStyle style = {.ink = sheet->inks->faint, .size = 1.4, .max_width = box.width - PC_SHEET_GAP_PX};
    double height = pc_sheet_text(sheet, box.x, box.y, _("Panel inspection report"), style) + 6;

    style = (PcTextStyle){.ink = sheet->inks->text, .size = 1.7, .max_width = style.max_width, .bold = TRUE};
    height += pc_sheet_text(sheet, box.x, box.y + height, record->serial, style);
    pc_barcode_draw(sheet, (PcBox){code.x, code.y, code.width - 1.5 * PC_SHEET_GAP_PX, 70}, record->serial);
    pc_sheet_stamp(sheet, (PcBox){stamp.x, stamp.y, stamp.width, 70}, pc_words_verdict(record),
                   pc_sheet_outcome_ink(sheet, record->verdict));
    pc_sheet_take(sheet, fmax(70, height) + 10);
}

static void
draw_identity(PcSheet *sheet, const PcRecord *record, const PcModel *model)
{
    g_autoptr(PcSheetTable) table = pc_sheet_table_new_facts();

    pc_sheet_table_add_fact(table, _("Model"), record->model.name);
    pc_sheet_table_add_fact(table, _("Manufacturer"), model != NULL ? model->maker : NULL);
    pc_sheet_table_add_fact(table, _("Specification"), record->specification);
    pc_sheet_table_add_fact(table, _("Hardware revision"), record->hw);
    pc_sheet_table_add_fact(table, _("Firmware revision"), record->fw);
    pc_sheet_table_add_fact(table, _("Date code"), record->date_code);
    pc_sheet_table_add_fact(table, _("Lot"), record->lot);
    pc_sheet_table_take_fact(table, _("Started"), pc_report_time(record->started_ms));
    pc_sheet_table_add_fact(table, _("Plan"), record->plan.name);
    pc_sheet_table_add_fact(table, _("Station"), record->station);
    pc_sheet_table_add_fact(table, _("Operator"), record->operator_name);
    pc_sheet_table_draw(table, sheet, NULL);
}

/* So that a report does not look complete where a run was not. */
static char *
steps_not_run(const PcRecord *record)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < record->steps->len; i++) {
        const PcStepResult *step = record->steps->pdata[i];

        if (step->outcome == PC_OUTCOME_NOT_RUN)
            g_string_append_printf(text, "%s%s", text->len > 0 ? "; " : "", pc_words_step(step->id));
    }
    return g_string_free(text, FALSE);
}

static void
draw_conditions(PcSheet *sheet, const PcRecord *record)
{
    g_autoptr(PcSheetTable) table = pc_sheet_table_new_facts();

    pc_sheet_table_take_fact(table, _("Deviations"),
                             record->deviations->len > 0 ? pc_run_deviations(record) : g_strdup(_("None")));
    pc_sheet_table_take_fact(table, _("Not run"), steps_not_run(record));
    if (pc_record_fact(record, "decision_rule") == NULL)
        pc_sheet_table_add_fact(table, _("Decision rule"), pc_run_decision_rule(record));
    for (guint i = 0; i < record->facts->len; i++) {
        const PcFact *fact = record->facts->pdata[i];
        g_autofree char *title = pc_words_fact(fact->key);

        pc_sheet_table_add_fact(table, title, fact->value);
    }
    if (isfinite(record->duration_s))
        pc_sheet_table_take_fact(table, _("Duration"), pc_words_duration(record->duration_s));
    if (record->model.sha256 != NULL)
        pc_sheet_table_take_fact(table, _("Model file"),
                                 g_strdup_printf("SHA-256 %.16s…", record->model.sha256));
    pc_sheet_table_add_fact(table, _("Software"), record->software);
    pc_sheet_table_add_fact(table, _("Run ID"), record->id);
    pc_sheet_table_draw(table, sheet, _("Conditions of the test"));
}

static void
draw_pictures(PcSheet *sheet, const PcPlotInput *input)
{
    guint count = input->record->photos->len;

    for (const PcPlot *const *plot = pc_plots(); *plot != NULL; plot++)
        count += (*plot)->has_data(input);

    PcGallery gallery = {.sheet = sheet, .across = count > 12 ? 4 : 3, .heading = _("Pictures")};
    pc_gallery_add_plots(&gallery, input, FALSE);
    pc_gallery_add_photos(&gallery, input->record);
}

static gboolean
fill(PcSheet *sheet, gpointer data, GError **error)
{
    const Panel *self = data;
    const PcRecord *record = self->input.record;

    draw_head(sheet, record);
    draw_identity(sheet, record, self->input.model);
    pc_run_draw_reasons(sheet, record);
    pc_run_draw_values(sheet, &self->input, FALSE);
    pc_run_draw_defects(sheet, record);
    draw_conditions(sheet, record);
    pc_run_draw_instruments(sheet, record);
    draw_pictures(sheet, &self->input);
    pc_run_draw_history(sheet, record, self->history);
    return TRUE;
}

gboolean
pc_report_panel(PcStore *store, const PcFilter *filter, const char *path, GError **error)
{
    g_autoptr(GPtrArray) found = pc_store_newest(store, filter, PC_PARTS_ALL, 1, error);

    if (found == NULL)
        return FALSE;
    if (found->len == 0)
        return pc_fail(error, PC_ERROR_NOT_FOUND, "no run of %s is in %s; check the serial and the database",
                       filter->serial != NULL ? filter->serial : "that panel", pc_store_path(store));

    const PcRecord *record = found->pdata[0];
    g_autoptr(PcModel) model = pc_plot_model_of(record);
    g_autoptr(GPtrArray) history = pc_run_history(store, record->serial, error);
    Panel panel = {{.record = record, .model = model, .text_px = PC_SHEET_TEXT_PX}, history};
    const PcDocument document = {
        .title = _("Panel inspection report"),
        .subject = record->serial,
        .simulated = record->simulated,
        .most_pages = MOST_PAGES,
        .fill = fill,
        .data = &panel,
    };

    return history != NULL && pc_document_write(&document, store, path, error);
}
