/* The panel's EDID field by field, with each difference from the nearest approved image first. */
#include "canvas.h"
#include "edid-check.h"
#include "words.h"

#define COLUMN_EM 25
#define TITLE_SHARE 0.42

/* In the order to show them: what tells one panel from another comes first. */
static const struct {
    const char *id;
    const char *title;
} titles[] = {
    {"manufacturer", N_("Manufacturer")},
    {"product_code", N_("Product code")},
    {"resolution", N_("Resolution")},
    {"pixel_clock", N_("Pixel clock")},
    {"image_size", N_("Image size")},
    {"date", N_("Date of manufacture")},
    {"version", N_("EDID version")},
    {"video_input", N_("Video input")},
    {"descriptor_1", N_("Descriptor 1")},
    {"descriptor_2", N_("Descriptor 2")},
    {"descriptor_3", N_("Descriptor 3")},
    {"descriptor_4", N_("Descriptor 4")},
    {"horizontal_timing", N_("Horizontal timing")},
    {"vertical_timing", N_("Vertical timing")},
    {"red", N_("Red x, y")},
    {"green", N_("Green x, y")},
    {"blue", N_("Blue x, y")},
    {"white", N_("White x, y")},
    {"gamma", N_("Gamma")},
    {"screen_size", N_("Screen size")},
    {"serial_number", N_("Serial number")},
    {"features", N_("Features")},
    {"established_timings", N_("Established timings")},
    {"standard_timings", N_("Standard timings")},
    {"extension_count", N_("Extension count")},
    {"extensions", N_("Extension blocks")},
    {"header", N_("Header")},
    {"checksum", N_("Checksum")},
};

static gsize
place_of(const PcEdidField *field)
{
    gsize place = 0;

    while (place < G_N_ELEMENTS(titles) && !g_str_equal(titles[place].id, field->id))
        place++;
    return place;
}

static gint
compare_fields(gconstpointer a, gconstpointer b)
{
    const PcEdidField *first = *(const PcEdidField *const *)a;
    const PcEdidField *second = *(const PcEdidField *const *)b;

    if (first->differs != second->differs)
        return first->differs ? -1 : 1;
    return (int)place_of(first) - (int)place_of(second);
}

static gboolean
has_data(const PcPlotInput *input)
{
    return input->record != NULL && input->record->edid != NULL;
}

/* A difference takes a second row, for what was expected. */
static void
draw_field(PcCanvas *canvas, PcBox box, double row_height, const PcEdidField *field, PcInk ink)
{
    const PcPalette *inks = canvas->inks;
    const double em = canvas->em;
    const double y = box.y + row_height / 2;
    const gsize place = place_of(field);

    if (field->differs) {
        pc_canvas_add_box(
            canvas, (PcBox){box.x, box.y + canvas->line, box.width, box.height - 2 * canvas->line}, 0.3 * em);
        pc_canvas_fill(canvas, pc_ink_faded(inks->fail, 0.14));
        pc_canvas_sign(canvas, box.x + 0.7 * em, y, 0.45 * em, PC_OUTCOME_FAIL);
    } else {
        pc_canvas_add_line(canvas, box.x, box.y + box.height, box.x + box.width, box.y + box.height);
        pc_canvas_stroke(canvas, pc_ink_faded(inks->grid, 0.6), 1, FALSE);
    }
    pc_box_take_left(&box, 1.4 * em);

    const PcBox left = pc_box_take_left(&box, fmin(TITLE_SHARE * box.width, 11 * em));
    const PcTextStyle faint = {.ink = inks->faint, .size = 0.9, .max_width = left.width - 0.3 * em};
    const PcTextStyle plain = {.ink = ink, .size = 0.9, .max_width = box.width};
    PcTextStyle title = faint;
    PcTextStyle found = plain;

    if (field->differs) {
        title.ink = inks->text;
        found.ink = inks->fail;
        found.bold = TRUE;
        /* Translators: heads the value that an EDID field should have had. */
        pc_canvas_text(canvas, left.x, y + row_height, _("Expected"), faint);
        pc_canvas_text(canvas, box.x, y + row_height, field->expected, plain);
    }
    pc_canvas_text(canvas, left.x, y, place < G_N_ELEMENTS(titles) ? _(titles[place].title) : field->title,
                   title);
    pc_canvas_text(canvas, box.x, y, field->found, found);
}

/* As many as fit, in as many columns as are needed and fit. */
static void
draw_fields(PcCanvas *canvas, PcBox room, const GPtrArray *fields, guint n_differing, PcInk ink)
{
    const double gap = canvas->em;
    const guint n_rows = MAX(2, (guint)(room.height / (1.4 * canvas->em)));
    const double row_height = room.height / n_rows;
    const guint wanted = (fields->len + n_differing + n_rows - 1) / n_rows;
    const guint n_columns = MAX(1, MIN(wanted, (guint)(room.width / (COLUMN_EM * canvas->em))));
    const double column_width = (room.width + gap) / n_columns - gap;
    guint next = 0;

    for (guint column = 0; column < n_columns; column++) {
        PcBox box = pc_box_take_left(&room, column_width);

        pc_box_take_left(&room, gap);
        for (guint used = 0; next < fields->len; next++) {
            const PcEdidField *field = fields->pdata[next];
            const guint rows = field->differs ? 2 : 1;

            used += rows;
            if (used > n_rows)
                break;
            draw_field(canvas, pc_box_take_top(&box, rows * row_height), row_height, field, ink);
        }
    }
}

/* Returns (transfer full). A plan may read the EDID without judging it; this compares it all the same. */
static char *
summary_of(GBytes *edid, GBytes *approved, guint n_differing, PcOutcome *outcome)
{
    g_autofree char *damage = edid != NULL ? pc_edid_describe_damage(edid) : NULL;

    *outcome = damage != NULL || n_differing > 0 ? PC_OUTCOME_FAIL : PC_OUTCOME_INFO;
    if (edid == NULL)
        return g_strdup(_("Not read; this is the approved EDID"));
    /* Translators: %s says how, in English. */
    if (damage != NULL)
        return g_strdup_printf(_("Damaged: %s"), damage);
    if (n_differing > 0)
        return g_strdup_printf(_("Fields that differ: %u"), n_differing);
    if (approved == NULL)
        return g_strdup(_("No approved EDID to compare with"));
    *outcome = PC_OUTCOME_PASS;
    return g_strdup(_("Same as the approved EDID"));
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    g_auto(PcCanvas) canvas = {0};
    GBytes *edid = has_data(input) ? input->record->edid : NULL;
    GBytes *approved = NULL;

    pc_canvas_init(&canvas, cr, width, height, input);
    if (input->model != NULL && input->model->edids->len > 0)
        approved =
            edid != NULL ? pc_edid_nearest_approved(edid, input->model) : input->model->edids->pdata[0];
    if (edid == NULL && approved == NULL) {
        pc_canvas_note(&canvas, canvas.box, _("No EDID was read"));
        return;
    }
    g_autoptr(GPtrArray) fields = pc_edid_fields(edid != NULL ? edid : approved, approved);
    guint n_differing = 0;
    PcOutcome outcome = PC_OUTCOME_INFO;

    for (guint i = 0; i < fields->len; i++)
        n_differing += ((const PcEdidField *)fields->pdata[i])->differs != FALSE;
    g_ptr_array_sort(fields, compare_fields);

    g_autofree char *summary = summary_of(edid, approved, n_differing, &outcome);
    PcBox room = canvas.box;
    PcBox head = pc_box_take_top(&room, 1.2 * pc_canvas_row_height(&canvas));
    const double y = head.y + head.height / 2;

    pc_canvas_sign(&canvas, head.x + 0.7 * canvas.em, y, canvas.em / 2, outcome);
    pc_box_take_left(&head, 1.4 * canvas.em);
    pc_canvas_text(&canvas, head.x, y, summary,
                   (PcTextStyle){.ink = canvas.inks->text, .max_width = head.width, .bold = edid != NULL});
    draw_fields(&canvas, room, fields, n_differing, edid != NULL ? canvas.inks->text : canvas.inks->faint);
}

const PcPlot pc_plot_edid = {
    .id = "edid",
    .title = N_("EDID"),
    .has_data = has_data,
    .draw = draw,
};
