#include "sheet.h"

#include "output.h"
#include "words.h"

#include <cairo-pdf.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#define A4_WIDTH_PT 595.276
#define A4_HEIGHT_PT 841.89
#define MARGIN_PT 36.0
#define BAND_PX 30.0
/* So that no single text is taller than a page. */
#define TALLEST_TEXT_PX 1000

/* Points to a pixel: text is 7.5 pt at the first, and 5.5 pt at the last. */
static const double scales[] = {0.60, 0.56, 0.52, 0.48, 0.44};

static void
set_ink(PcSheet *self, PcInk ink)
{
    cairo_set_source_rgba(self->cr, ink.red, ink.green, ink.blue, ink.alpha);
}

void
pc_sheet_fill(PcSheet *self, PcBox box, PcInk ink)
{
    set_ink(self, ink);
    cairo_rectangle(self->cr, box.x, box.y, box.width, box.height);
    cairo_fill(self->cr);
}

double
pc_sheet_text_height(PcSheet *self, const char *text, PcTextStyle style)
{
    PangoFontDescription *font = pango_font_description_new();
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);
    const double size_px = PC_SHEET_TEXT_PX * (style.size > 0 ? style.size : 1);

    pango_font_description_set_family_static(font, "sans-serif");
    pango_font_description_set_weight(font, style.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, size_px * PANGO_SCALE);
    pango_layout_set_font_description(self->layout, font);
    pango_font_description_free(font);
    pango_layout_set_width(self->layout, (int)(style.max_width * PANGO_SCALE));
    pango_layout_set_text(self->layout, valid, -1);
    return fmin(TALLEST_TEXT_PX, 1.3 * size_px * pango_layout_get_line_count(self->layout));
}

/* Line by line at one pitch, since a fallback font's taller lines would make the rows uneven. */
double
pc_sheet_text(PcSheet *self, double x, double top, const char *text, PcTextStyle style)
{
    const double height = pc_sheet_text_height(self, text, style);
    const int n_lines = pango_layout_get_line_count(self->layout);

    set_ink(self, style.ink);
    for (int i = 0; i < n_lines && !self->rehearsal; i++) {
        PangoLayoutLine *line = pango_layout_get_line_readonly(self->layout, i);
        PangoRectangle extents;

        pango_layout_line_get_extents(line, NULL, &extents);
        cairo_move_to(self->cr, x + style.align * (style.max_width - pango_units_to_double(extents.width)),
                      top + (i + 0.77) * height / n_lines);
        pango_cairo_show_layout_line(self->cr, line);
    }
    cairo_new_path(self->cr);
    return height;
}

static void
draw_footer(PcSheet *self)
{
    g_autofree char *name = g_strdup_printf("%s · %s", self->document->title, self->document->subject);
    g_autofree char *number = g_strdup_printf(_("Page %u of %u"), self->page, self->n_pages);
    const PcTextStyle left = {.ink = self->inks->faint, .size = 0.9, .max_width = 0.8 * self->room.width};
    const PcTextStyle right = {.ink = left.ink, .size = left.size, .align = 1, .max_width = self->room.width};
    const PcBox box = pc_box_take_bottom(&self->room, pc_sheet_text_height(self, name, left) + 12);

    pc_sheet_fill(self, (PcBox){box.x, box.y + 8, box.width, 1}, self->inks->grid);
    pc_sheet_text(self, box.x, box.y + 12, name, left);
    pc_sheet_text(self, box.x, box.y + 12, number, right);
}

static void
draw_simulated_mark(PcSheet *self)
{
    PcBox box = pc_box_take_top(&self->room, BAND_PX + 10);
    const PcTextStyle style = {
        .ink = self->inks->text, .size = 1.2, .align = 0.5, .max_width = box.width, .bold = TRUE};

    box.height = BAND_PX;
    pc_sheet_fill(self, box, (PcInk){1, 0.85, 0.35, 1});
    pc_sheet_text(self, box.x, box.y + 5, _("SIMULATED: no real panel was measured"), style);
}

void
pc_sheet_turn(PcSheet *self)
{
    const double margin = MARGIN_PT / self->scale;

    if (self->page++ > 0)
        cairo_show_page(self->cr);
    self->room = (PcBox){margin, margin, A4_WIDTH_PT / self->scale - 2 * margin,
                         A4_HEIGHT_PT / self->scale - 1.7 * margin};
    if (self->document->simulated)
        draw_simulated_mark(self);
    draw_footer(self);
}

void
pc_sheet_need(PcSheet *self, double height)
{
    if (height > self->room.height)
        pc_sheet_turn(self);
}

PcBox
pc_sheet_take(PcSheet *self, double height)
{
    pc_sheet_need(self, height);
    return pc_box_take_top(&self->room, height);
}

void
pc_sheet_heading(PcSheet *self, const char *text, double kept_height)
{
    const PcTextStyle style = {
        .ink = self->inks->text, .size = 1.25, .max_width = self->room.width, .bold = TRUE};
    const double height = pc_sheet_text_height(self, text, style) + 20;

    pc_sheet_need(self, height + kept_height);

    const PcBox box = pc_sheet_take(self, height);
    pc_sheet_text(self, box.x, box.y + 13, text, style);
    pc_sheet_fill(self, (PcBox){box.x, box.y + height - 5, box.width, 1}, self->inks->faint);
}

void
pc_sheet_paragraph(PcSheet *self, const char *text, PcInk ink)
{
    const PcTextStyle style = {.ink = ink, .max_width = self->room.width};
    const PcBox box = pc_sheet_take(self, pc_sheet_text_height(self, text, style) + 3);

    pc_sheet_text(self, box.x, box.y + 3, text, style);
}

void
pc_sheet_stamp(PcSheet *self, PcBox box, const char *text, PcInk ink)
{
    const PcTextStyle style = {.ink = ink, .size = 2, .align = 0.5, .max_width = box.width, .bold = TRUE};

    pc_sheet_fill(self, box, pc_ink_faded(ink, 0.08));
    set_ink(self, ink);
    cairo_rectangle(self->cr, box.x + 1, box.y + 1, box.width - 2, box.height - 2);
    cairo_stroke(self->cr);
    pc_sheet_text(self, box.x, box.y + (box.height - pc_sheet_text_height(self, text, style)) / 2, text,
                  style);
}

PcInk
pc_sheet_outcome_ink(const PcSheet *self, PcOutcome outcome)
{
    if (outcome == PC_OUTCOME_PASS)
        return self->inks->pass;
    if (outcome == PC_OUTCOME_FAIL)
        return self->inks->fail;
    return outcome > PC_OUTCOME_PASS ? self->inks->second : self->inks->faint;
}

static cairo_status_t
append_bytes(void *buffer, const unsigned char *data, unsigned int length)
{
    if (buffer != NULL)
        g_string_append_len(buffer, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

static void
start_drawing(PcSheet *self, cairo_surface_t *surface)
{
    const PcPlotInput on_paper = {0};
    g_auto(PcCanvas) canvas = {0};
    g_autofree char *title = g_strdup_printf("%s %s", self->document->title, self->document->subject);
    g_autofree char *valid_title = g_utf8_make_valid(title, -1);

    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, valid_title);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "panelcheck " PC_VERSION);
    self->cr = cairo_create(surface);
    cairo_scale(self->cr, self->scale, self->scale);
    self->layout = pango_cairo_create_layout(self->cr);
    pango_context_set_round_glyph_positions(pango_layout_get_context(self->layout), FALSE);
    pango_layout_set_wrap(self->layout, PANGO_WRAP_WORD_CHAR);

    /* A hyphen at a break would read as part of a serial, and a ligature hides a word from a search. */
    PangoAttrList *attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
    pango_attr_list_insert(attributes, pango_attr_font_features_new("liga=0"));
    pango_layout_set_attributes(self->layout, attributes);
    pango_attr_list_unref(attributes);

    pc_canvas_init(&canvas, self->cr, 1, 1, &on_paper);
    self->inks = canvas.inks;
}

/* Cairo 1.16 loses a small array of its own here, in a report with Chinese text. */
static void
finish_surface(cairo_surface_t *surface)
{
#ifdef __SANITIZE_ADDRESS__
    __lsan_disable();
#endif
    cairo_surface_finish(surface);
#ifdef __SANITIZE_ADDRESS__
    __lsan_enable();
#endif
}

/* With no @buffer it is a rehearsal. Either way it counts the pages. */
static gboolean
render(PcSheet *self, GString *buffer, GError **error)
{
    cairo_surface_t *surface =
        cairo_pdf_surface_create_for_stream(append_bytes, buffer, A4_WIDTH_PT, A4_HEIGHT_PT);

    self->rehearsal = buffer == NULL;
    self->page = 0;
    start_drawing(self, surface);
    pc_sheet_turn(self);

    const gboolean filled = self->document->fill(self, self->document->data, error);
    cairo_status_t status = cairo_status(self->cr);

    self->n_pages = self->page;
    g_clear_object(&self->layout);
    g_clear_pointer(&self->cr, cairo_destroy);
    finish_surface(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (filled && status != CAIRO_STATUS_SUCCESS)
        return pc_fail(error, PC_ERROR_RANGE, "cannot draw the report: %s", cairo_status_to_string(status));
    return filled;
}

gboolean
pc_document_write(const PcDocument *self, const PcStore *store, const char *path, GError **error)
{
    g_autoptr(PcOutput) output = pc_output_open(path, pc_store_file(store), error);
    PcSheet sheet = {.document = self};

    if (output == NULL)
        return FALSE;
    if (pc_output_is_terminal(output))
        return pc_fail(error, PC_ERROR_INVALID, "a PDF is not for a terminal; give --output FILE.pdf");
    for (gsize i = 0; i < G_N_ELEMENTS(scales); i++) {
        sheet.scale = scales[i];
        if (!render(&sheet, NULL, error))
            return FALSE;
        if (self->most_pages == 0 || sheet.n_pages <= self->most_pages)
            break;
    }
    return render(&sheet, pc_output_buffer(output), error) && pc_output_commit(output, error);
}
