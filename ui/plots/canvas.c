#include "canvas.h"

#include "words.h"

/* Text shrinks in a picture of fewer ems than the first pair, and grows in one of more than the second. */
#define LEAST_WIDTH_EM 27
#define LEAST_HEIGHT_EM 18
#define MOST_WIDTH_EM 54
#define MOST_HEIGHT_EM 34

static const PcPalette dark_palette = {
    .text = {0.96, 0.96, 0.96, 1},
    .faint = {0.70, 0.71, 0.73, 1},
    .grid = {1, 1, 1, 0.11},
    .paper = {0.13, 0.13, 0.14, 1},
    .accent = {0.47, 0.68, 0.93, 1},
    .second = {0.95, 0.80, 0.40, 1},
    .pass = {0.45, 0.88, 0.58, 1},
    .fail = {1, 0.42, 0.38, 1},
};

static const PcPalette light_palette = {
    .text = {0.11, 0.11, 0.12, 1},
    .faint = {0.37, 0.38, 0.41, 1},
    .grid = {0, 0, 0, 0.11},
    .paper = {1, 1, 1, 1},
    .accent = {0.11, 0.40, 0.80, 1},
    .second = {0.60, 0.43, 0, 1},
    .pass = {0.10, 0.50, 0.30, 1},
    .fail = {0.78, 0.09, 0.14, 1},
};

void
pc_canvas_init(PcCanvas *self, cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    const double most = fmin(width / LEAST_WIDTH_EM, height / LEAST_HEIGHT_EM);
    const double least = fmin(width / MOST_WIDTH_EM, height / MOST_HEIGHT_EM);
    const double em = fmax(1, fmin(most, fmax(least, input->text_px)));

    cairo_save(cr);
    cairo_new_path(cr);
    cairo_rectangle(cr, 0, 0, width, height);
    cairo_clip(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    *self = (PcCanvas){
        .cr = cr,
        .input = input,
        .inks = input->dark ? &dark_palette : &light_palette,
        .layout = pango_cairo_create_layout(cr),
        /* Never empty, so that no scale is zero in a widget that has no size yet. */
        .box = {em / 3, em / 3, fmax(width, LEAST_WIDTH_EM) - em / 1.5,
                fmax(height, LEAST_HEIGHT_EM) - em / 1.5},
        .em = em,
        .line = fmax(1, em / 14),
    };
    pango_layout_set_ellipsize(self->layout, PANGO_ELLIPSIZE_END);
    pango_layout_set_single_paragraph_mode(self->layout, TRUE);
}

void
pc_canvas_clear(PcCanvas *self)
{
    if (self->cr == NULL)
        return;
    cairo_new_path(self->cr);
    cairo_restore(self->cr);
    g_object_unref(self->layout);
    *self = (PcCanvas){0};
}

PcBox
pc_box_take_top(PcBox *self, double height)
{
    self->y += height;
    self->height -= height;
    return (PcBox){self->x, self->y - height, self->width, height};
}

PcBox
pc_box_take_bottom(PcBox *self, double height)
{
    self->height -= height;
    return (PcBox){self->x, self->y + self->height, self->width, height};
}

PcBox
pc_box_take_left(PcBox *self, double width)
{
    self->x += width;
    self->width -= width;
    return (PcBox){self->x - width, self->y, width, self->height};
}

PcBox
pc_box_take_right(PcBox *self, double width)
{
    self->width -= width;
    return (PcBox){self->x + self->width, self->y, width, self->height};
}

PcBox
pc_box_fit(PcBox box, double aspect)
{
    const double width = fmin(box.width, box.height * aspect);
    const double height = width / aspect;

    return (PcBox){box.x + (box.width - width) / 2, box.y + (box.height - height) / 2, width, height};
}

PcInk
pc_ink_faded(PcInk ink, double alpha)
{
    ink.alpha *= alpha;
    return ink;
}

void
pc_canvas_ink(PcCanvas *self, PcInk ink)
{
    cairo_set_source_rgba(self->cr, ink.red, ink.green, ink.blue, ink.alpha);
}

void
pc_canvas_stroke(PcCanvas *self, PcInk ink, double weight, gboolean dashed)
{
    const double dashes[] = {0.45 * self->em, 0.3 * self->em};

    pc_canvas_ink(self, ink);
    cairo_set_line_width(self->cr, weight * self->line);
    cairo_set_dash(self->cr, dashes, dashed ? 2 : 0, 0);
    cairo_stroke(self->cr);
}

void
pc_canvas_fill(PcCanvas *self, PcInk ink)
{
    pc_canvas_ink(self, ink);
    cairo_fill(self->cr);
}

void
pc_canvas_add_line(PcCanvas *self, double x0, double y0, double x1, double y1)
{
    cairo_move_to(self->cr, x0, y0);
    cairo_line_to(self->cr, x1, y1);
}

void
pc_canvas_add_box(PcCanvas *self, PcBox box, double radius)
{
    const double left = box.x + radius;
    const double right = box.x + box.width - radius;
    const double top = box.y + radius;
    const double bottom = box.y + box.height - radius;

    cairo_new_sub_path(self->cr);
    cairo_arc(self->cr, right, top, radius, -G_PI_2, 0);
    cairo_arc(self->cr, right, bottom, radius, 0, G_PI_2);
    cairo_arc(self->cr, left, bottom, radius, G_PI_2, G_PI);
    cairo_arc(self->cr, left, top, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(self->cr);
}

static double
size_px(const PcCanvas *self, PcTextStyle style)
{
    return self->em * (style.size > 0 ? style.size : 1);
}

double
pc_canvas_text_width(PcCanvas *self, const char *text, PcTextStyle style)
{
    PangoFontDescription *font = pango_font_description_new();
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    int width = 0;

    pango_font_description_set_family_static(font, "sans-serif");
    pango_font_description_set_weight(font, style.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, size_px(self, style) * PANGO_SCALE);
    pango_layout_set_font_description(self->layout, font);
    pango_font_description_free(font);
    pango_layout_set_width(self->layout,
                           style.max_width != 0 ? (int)(fmax(1, style.max_width) * PANGO_SCALE) : -1);
    pango_layout_set_text(self->layout, valid, -1);
    pango_layout_get_size(self->layout, &width, NULL);
    return (double)width / PANGO_SCALE;
}

double
pc_canvas_text(PcCanvas *self, double x, double y, const char *text, PcTextStyle style)
{
    const double width = pc_canvas_text_width(self, text, style);
    /* By the baseline, so that a fallback font's taller line does not shift the text. */
    const double baseline = y + 0.36 * size_px(self, style);

    pc_canvas_ink(self, style.ink);
    cairo_move_to(self->cr, x - style.align * width,
                  baseline - (double)pango_layout_get_baseline(self->layout) / PANGO_SCALE);
    pango_cairo_show_layout(self->cr, self->layout);
    cairo_new_path(self->cr);
    return width;
}

void
pc_canvas_note(PcCanvas *self, PcBox box, const char *text)
{
    pc_canvas_text(self, box.x + box.width / 2, box.y + box.height / 2, text,
                   (PcTextStyle){.ink = self->inks->faint, .align = 0.5, .max_width = box.width});
}

void
pc_canvas_sign(PcCanvas *self, double x, double y, double radius, PcOutcome outcome)
{
    const double arm = 0.45 * radius;
    const double weight = 0.32 * radius / self->line;

    if (outcome == PC_OUTCOME_PASS) {
        pc_canvas_add_line(self, x - 0.75 * radius, y, x - 0.2 * radius, y + 0.55 * radius);
        cairo_line_to(self->cr, x + 0.8 * radius, y - 0.6 * radius);
        pc_canvas_stroke(self, self->inks->pass, weight, FALSE);
    } else if (outcome == PC_OUTCOME_FAIL) {
        pc_canvas_add_box(self, (PcBox){x - radius, y - radius, 2 * radius, 2 * radius}, radius / 4);
        pc_canvas_fill(self, self->inks->fail);
        pc_canvas_add_line(self, x - arm, y - arm, x + arm, y + arm);
        pc_canvas_add_line(self, x - arm, y + arm, x + arm, y - arm);
        pc_canvas_stroke(self, self->inks->paper, weight, FALSE);
    }
}

double
pc_canvas_row_height(const PcCanvas *self)
{
    return 1.5 * self->em;
}

void
pc_canvas_figure(PcCanvas *self, PcBox row, const PcMeasurement *measurement)
{
    const gboolean failed = measurement->outcome == PC_OUTCOME_FAIL;
    const double y = row.y + row.height / 2;
    const double gap = 0.6 * self->em;
    g_autofree char *name = pc_words_quantity(measurement->id);
    g_autofree char *value = pc_words_value(measurement);
    g_autofree char *limit = pc_words_limit(measurement->limit, measurement->unit);
    const PcTextStyle strong = {.ink = failed ? self->inks->fail : self->inks->text, .bold = TRUE};
    const PcTextStyle faint = {.ink = self->inks->faint};

    pc_canvas_sign(self, row.x + self->em / 2, y, self->em / 2, measurement->outcome);
    pc_box_take_left(&row, 1.4 * self->em);

    const double name_room = row.width - pc_canvas_text_width(self, value, strong) - gap;
    const PcTextStyle plain = {.ink = self->inks->text, .max_width = name_room};

    pc_box_take_left(&row, pc_canvas_text(self, row.x, y, name, plain) + gap);
    pc_box_take_left(&row, pc_canvas_text(self, row.x, y, value, strong) + gap);
    if (pc_canvas_text_width(self, limit, faint) <= row.width)
        pc_canvas_text(self, row.x, y, limit, faint);
}

const PcMeasurement *
pc_plot_measurement(const PcPlotInput *input, const char *id)
{
    const PcMeasurement *found = input->record != NULL ? pc_record_measurement(input->record, id) : NULL;

    return found != NULL && isfinite(found->value) ? found : NULL;
}

const PcTrace *
pc_plot_trace(const PcPlotInput *input, const char *id)
{
    const PcTrace *trace = input->record != NULL ? pc_record_trace(input->record, id) : NULL;

    if (trace == NULL || trace->values->len < 2 || !isfinite(trace->start_ms + trace->interval_ms))
        return NULL;
    return trace->interval_ms > 0 ? trace : NULL;
}

PcLimit
pc_plot_limit(const PcPlotInput *input, const char *id)
{
    const PcMeasurement *found = pc_plot_measurement(input, id);

    if (found != NULL)
        return found->limit;
    return input->model != NULL ? pc_model_limit(input->model, id) : PC_LIMIT_NONE;
}
