#include "charts.h"
#include "lot-evidence.h"
#include "pictures.h"
#include "report.h"
#include "run-parts.h"
#include "words.h"

typedef struct {
    PcStore *store;
    const char *id;
    const PcLotSurvey *survey;
} Lot;

static const char *
decision_of(const PcLotStatus *status)
{
    static const char *const words[] = {[PC_LOT_OPEN] = N_("Undecided"),
                                        [PC_LOT_ACCEPTED] = N_("Accepted"),
                                        [PC_LOT_REJECTED] = N_("Rejected")};

    return status != NULL ? _(words[status->state]) : _("No plan");
}

static void
draw_head(PcSheet *sheet, const Lot *self)
{
    static const PcOutcome looks[] = {[PC_LOT_OPEN] = PC_OUTCOME_INFO,
                                      [PC_LOT_ACCEPTED] = PC_OUTCOME_PASS,
                                      [PC_LOT_REJECTED] = PC_OUTCOME_FAIL};
    const PcLotStatus *status = self->survey->status;
    PcBox box = sheet->room;
    const PcBox stamp = pc_box_take_right(&box, 200);
    PcTextStyle style = {.ink = sheet->inks->faint, .size = 1.4, .max_width = box.width - PC_SHEET_GAP_PX};
    double height = pc_sheet_text(sheet, box.x, box.y, _("Lot inspection report"), style) + 6;

    style = (PcTextStyle){.ink = sheet->inks->text, .size = 1.7, .max_width = style.max_width, .bold = TRUE};
    height += pc_sheet_text(sheet, box.x, box.y + height, self->id, style);
    pc_sheet_stamp(sheet, (PcBox){stamp.x, stamp.y, stamp.width, 70}, decision_of(status),
                   pc_sheet_outcome_ink(sheet, looks[status != NULL ? status->state : PC_LOT_OPEN]));
    pc_sheet_take(sheet, fmax(70, height) + 10);
}

static char *
count_text(guint count)
{
    return g_strdup_printf("%u", count);
}

static void
add_distinct(GPtrArray *list, const char *text)
{
    if (text != NULL && !g_ptr_array_find_with_equal_func(list, text, g_str_equal, NULL))
        g_ptr_array_add(list, (gpointer)text);
}

static char *
joined(const GPtrArray *list)
{
    return list->len > 0 ? g_strjoinv("; ", (char **)list->pdata) : NULL;
}

static void
draw_identity(PcSheet *sheet, const PcLotSurvey *survey)
{
    const PcLot *lot = survey->status != NULL ? survey->status->lot : NULL;
    g_autoptr(PcSheetTable) table = pc_sheet_table_new_facts();
    g_autoptr(GPtrArray) models = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) specifications = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) stations = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    guint n_failed = 0;

    for (guint i = 0; i < survey->panels->len; i++) {
        const PcRecord *run = ((const PcSurveyedPanel *)survey->panels->pdata[i])->run;

        add_distinct(models, run->model.name);
        add_distinct(specifications, run->specification);
        add_distinct(stations, run->station);
        n_failed += run->verdict == PC_OUTCOME_FAIL;
    }
    pc_sheet_table_take_fact(table, _("Model"), lot != NULL ? g_strdup(lot->model) : joined(models));
    pc_sheet_table_take_fact(table, _("Specification"), joined(specifications));
    if (lot != NULL) {
        pc_sheet_table_add_fact(table, _("Supplier"), lot->supplier);
        pc_sheet_table_add_fact(table, _("Order"), lot->order);
        pc_sheet_table_take_fact(table, _("Lot size"), count_text(lot->size));
        pc_sheet_table_take_fact(table, _("Opened"), pc_report_time(lot->opened_ms));
        pc_sheet_table_add_fact(table, _("Opened by"), lot->opened_by);
    }
    pc_sheet_table_take_fact(table, _("Station"), joined(stations));
    pc_sheet_table_take_fact(table, _("Panels tested"), count_text(survey->panels->len));
    pc_sheet_table_take_fact(table, _("Panels that failed"), count_text(n_failed));
    pc_sheet_table_draw(table, sheet, NULL);
}

static char *
describe_sampling(PcSampling sampling)
{
    static const char *const stringencies[] = {[PC_STRINGENCY_NORMAL] = N_("normal inspection"),
                                               [PC_STRINGENCY_TIGHTENED] = N_("tightened inspection"),
                                               [PC_STRINGENCY_REDUCED] = N_("reduced inspection")};
    const char *level = pc_sampling_level_name(sampling.level);
    const char *stringency = _(stringencies[sampling.stringency]);

    if (sampling.scheme == PC_SCHEME_EVERY_PANEL)
        return g_strdup(_("Every panel is inspected."));
    if (sampling.scheme == PC_SCHEME_ZERO_ACCEPTANCE)
        return g_strdup_printf(_("Zero acceptance, level %s, %s."), level, stringency);
    return g_strdup_printf(_("MIL-STD-105E single sampling, level %s, %s."), level, stringency);
}

static void
add_plan(PcSheetTable *table, const char *name, double aql_percent, PcSamplePlan plan, guint defectives)
{
    g_autofree char *aql = g_strdup_printf("%g", aql_percent);
    g_autofree char *letter = g_strndup(&plan.code_letter, 1);
    g_autofree char *size = count_text(plan.sample_size);
    g_autofree char *numbers = g_strdup_printf("%u / %u", plan.ac, plan.re);
    g_autofree char *found = count_text(defectives);

    pc_sheet_table_add(table, defectives >= plan.re ? PC_OUTCOME_FAIL : PC_OUTCOME_INFO,
                       (const char *[]){name, aql, letter, size, numbers, found});
}

static void
draw_plan(PcSheet *sheet, const PcLotStatus *status)
{
    const PcSheetColumn columns[] = {{_("Class"), 0.18},
                                     {"AQL", 0.1},
                                     {_("Code letter"), 0.14},
                                     {_("Sample size"), 0.16},
                                     {_("Accept / reject at"), 0.22},
                                     {_("Defective panels"), 0.2}};
    g_autoptr(PcSheetTable) table = pc_sheet_table_new(1, columns);
    g_autofree char *sampling = describe_sampling(status->lot->sampling);

    add_plan(table, _("Major"), status->lot->aql_major_percent, status->major, status->major_defectives);
    add_plan(table, _("Minor"), status->lot->aql_minor_percent, status->minor, status->minor_defectives);
    pc_sheet_heading(sheet, _("Sampling plan"), 0);
    pc_sheet_paragraph(sheet, sampling, sheet->inks->text);
    if (status->lot->sample != NULL && status->sample_size < status->lot->size)
        pc_sheet_paragraph(sheet, _("The sample was drawn at random from the packing list."),
                           sheet->inks->text);
    pc_sheet_take(sheet, 6);
    pc_sheet_table_draw(table, sheet, NULL);
}

static char *
allowed_deviations(const PcLot *lot)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);

    for (char **name = lot->allowed_deviations; name != NULL && *name != NULL; name++)
        add_distinct(names, pc_words_deviation(*name));
    return joined(names);
}

static void
draw_decision(PcSheet *sheet, const PcLotStatus *status)
{
    static const char *const dispositions[] = {[PC_DISPOSITION_NONE] = N_("None"),
                                               [PC_DISPOSITION_RETURN] = N_("Return to the supplier"),
                                               [PC_DISPOSITION_SORT] = N_("Sort"),
                                               [PC_DISPOSITION_USE_AS_IS] = N_("Use as is")};
    g_autoptr(PcSheetTable) table = pc_sheet_table_new_facts();

    pc_sheet_table_add_fact(table, _("Decision"), decision_of(status));
    if (status->decided_ms != 0)
        pc_sheet_table_take_fact(table, _("Decided"), pc_report_time(status->decided_ms));
    pc_sheet_table_take_fact(table, _("Panels that count"),
                             g_strdup_printf("%u / %u", status->inspected, status->sample_size));
    pc_sheet_table_take_fact(table, _("Allowed deviations"), allowed_deviations(status->lot));
    pc_sheet_table_add_fact(table, _("Disposition"), _(dispositions[status->disposition]));
    pc_sheet_table_add_fact(table, _("Reason"), status->disposition_reason);
    pc_sheet_table_add_fact(table, _("Recorded by"), status->disposition_by);
    if (status->disposition != PC_DISPOSITION_NONE)
        pc_sheet_table_take_fact(table, _("Recorded"), pc_report_time(status->disposition_ms));
    pc_sheet_table_draw(table, sheet, _("Decision"));
    if (status->revised)
        pc_sheet_paragraph(sheet, _("A retest with a recorded reason overturned an earlier decision."),
                           sheet->inks->second);
    if (status->in_gap)
        pc_sheet_paragraph(
            sheet, _("Accepted below the rejection number, but the acceptance number may be exceeded."),
            sheet->inks->second);
}

static void
draw_spreads(PcSheet *sheet, const GPtrArray *spreads)
{
    const PcPlotInput look = {.text_px = PC_SHEET_TEXT_PX};
    PcGallery gallery = {.sheet = sheet, .across = 3, .heading = _("Distributions of the panels that count")};
    gboolean is_mixed = FALSE;

    for (guint i = 1; i < spreads->len; i++)
        is_mixed |=
            !g_str_equal(((PcSpread *)spreads->pdata[i])->model, ((PcSpread *)spreads->pdata[0])->model);
    for (guint i = 0; i < spreads->len; i++) {
        const PcSpread *spread = spreads->pdata[i];

        if (!spread->telling || spread->values->len < 2)
            continue;

        g_autofree char *name = pc_words_quantity(spread->id);
        g_autofree char *caption = is_mixed ? g_strdup_printf("%s: %s", spread->model, name) : g_strdup(name);
        const PcBox box = pc_gallery_next(&gallery, caption);

        cairo_save(sheet->cr);
        cairo_translate(sheet->cr, box.x, box.y);
        if (!sheet->rehearsal)
            pc_chart_draw_histogram(sheet->cr, box.width, box.height, &look,
                                    &g_array_index(spread->values, double, 0), spread->values->len,
                                    spread->limit, spread->unit);
        cairo_restore(sheet->cr);
    }
}

static gboolean
fill(PcSheet *sheet, gpointer data, GError **error)
{
    const Lot *self = data;
    const PcLotStatus *status = self->survey->status;

    draw_head(sheet, self);
    draw_identity(sheet, self->survey);
    if (status != NULL) {
        draw_plan(sheet, status);
        draw_decision(sheet, status);
    } else {
        pc_sheet_paragraph(sheet, _("Nobody opened this lot, so it has no sampling plan and no decision."),
                           sheet->inks->text);
    }
    pc_lot_draw_panels(sheet, self->survey);
    draw_spreads(sheet, self->survey->spreads);
    return pc_lot_draw_rejects(sheet, self->survey, self->store, error);
}

gboolean
pc_report_lot(PcStore *store, const char *lot_id, const char *path, GError **error)
{
    g_autoptr(PcLotSurvey) survey = pc_lot_survey_read(store, lot_id, error);
    Lot lot = {store, lot_id, survey};
    const PcDocument document = {
        .title = _("Lot inspection report"),
        .subject = lot_id,
        .simulated = pc_store_is_simulated(store),
        .fill = fill,
        .data = &lot,
    };

    return survey != NULL && pc_document_write(&document, store, path, error);
}
