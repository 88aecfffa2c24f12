/* The panel seen from the front, with what the operator saw on it. */
#include "plot-defects.h"

#include "number.h"
#include "words.h"

#define GRID_MM 50
#define MOST_ROWS 4

PcBox
pc_defect_map_draw_panel(PcCanvas *canvas, PcBox room)
{
    const PcModel *model = canvas->input->model;
    const PcTextStyle style = {.ink = canvas->inks->faint, .size = 0.75, .align = 0.5};

    pc_box_take_top(&room, 1.2 * canvas->em);
    pc_box_take_left(&room, 2 * canvas->em);
    pc_box_take_right(&room, 0.6 * canvas->em);
    pc_box_take_bottom(&room, 0.6 * canvas->em);

    const PcBox area = pc_box_fit(room, model->width_mm / model->height_mm);
    const double scale = area.width / model->width_mm;

    for (int mm = GRID_MM; mm < model->width_mm; mm += GRID_MM) {
        pc_canvas_add_line(canvas, area.x + mm * scale, area.y, area.x + mm * scale, area.y + area.height);
        pc_canvas_stroke(canvas, canvas->inks->grid, 1, FALSE);
        pc_canvas_text(canvas, area.x + mm * scale, area.y - 0.6 * canvas->em, pc_number_text(mm).text,
                       style);
    }
    for (int mm = GRID_MM; mm < model->height_mm; mm += GRID_MM) {
        pc_canvas_add_line(canvas, area.x, area.y + mm * scale, area.x + area.width, area.y + mm * scale);
        pc_canvas_stroke(canvas, canvas->inks->grid, 1, FALSE);
        pc_canvas_text(canvas, area.x - canvas->em, area.y + mm * scale, pc_number_text(mm).text, style);
    }
    pc_canvas_text(canvas, area.x - 0.6 * canvas->em, area.y - 0.6 * canvas->em, "mm", style);
    pc_canvas_add_box(canvas, area, canvas->line);
    pc_canvas_stroke(canvas, canvas->inks->faint, 1.5, FALSE);
    return area;
}

static void
draw_mark(PcCanvas *canvas, double x, double y, PcDefectKind kind, PcInk ink)
{
    const double r = 0.35 * canvas->em;

    cairo_new_path(canvas->cr);
    if (kind == PC_DEFECT_LINE) {
        pc_canvas_add_line(canvas, x, y - 1.6 * r, x, y + 1.6 * r);
    } else if (kind == PC_DEFECT_SCRATCH) {
        pc_canvas_add_line(canvas, x - r, y + r, x + r, y - r);
    } else if (kind == PC_DEFECT_DENT) {
        pc_canvas_add_box(canvas, (PcBox){x - r, y - r, 2 * r, 2 * r}, canvas->line);
    } else {
        cairo_arc(canvas->cr, x, y, pc_defect_is_dot(kind) ? r : 1.6 * r, 0, 2 * G_PI);
    }
    if (kind == PC_DEFECT_DARK || kind == PC_DEFECT_DARK_PAIR || kind == PC_DEFECT_DARK_PIXEL)
        pc_canvas_fill(canvas, ink);
    else
        pc_canvas_stroke(canvas, ink, 2, kind == PC_DEFECT_MURA || kind == PC_DEFECT_LEAK);
}

void
pc_defect_map_draw_marks(PcCanvas *canvas, PcBox area, const GArray *defects, guint first, PcInk ink)
{
    const double scale = area.width / canvas->input->model->width_mm;

    for (guint i = 0; i < defects->len; i++) {
        const PcDefect *defect = &g_array_index(defects, PcDefect, i);
        const double x = area.x + defect->x_mm * scale;
        const double y = area.y + defect->y_mm * scale;
        const gboolean to_left = x > area.x + area.width - 2 * canvas->em;

        draw_mark(canvas, x, y, defect->kind, ink);
        pc_canvas_text(canvas, x + (to_left ? -0.75 : 0.75) * canvas->em, y, pc_number_text(first + i).text,
                       (PcTextStyle){.ink = ink, .size = 0.85, .align = to_left, .bold = TRUE});
    }
}

static void
draw_key(PcCanvas *canvas, PcBox box, const GArray *defects, guint n_rows)
{
    const guint room = 2 * n_rows;
    const double row_height = pc_canvas_row_height(canvas);
    const PcTextStyle style = {
        .ink = canvas->inks->text, .size = 0.85, .max_width = box.width / 2 - canvas->em / 2};

    for (guint i = 0; i < MIN(defects->len, room); i++) {
        const guint column = i / n_rows;
        g_autofree char *name = pc_words_defect(&g_array_index(defects, PcDefect, i));
        g_autofree char *text = i + 1 == room && defects->len > room
                                    ? g_strdup_printf("%u–%u  …", i + 1, defects->len)
                                    : g_strdup_printf("%u  %s", i + 1, name);

        pc_canvas_text(canvas, box.x + column * box.width / 2, box.y + (i % n_rows + 0.5) * row_height, text,
                       style);
    }
}

static gboolean
has_data(const PcPlotInput *input)
{
    return input->model != NULL && input->record != NULL &&
           (input->record->defects->len > 0 || pc_plot_measurement(input, "visual.major") != NULL);
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    g_auto(PcCanvas) canvas = {0};

    pc_canvas_init(&canvas, cr, width, height, input);
    if (!has_data(input)) {
        pc_canvas_note(&canvas, canvas.box, _("Not inspected by eye"));
        return;
    }

    const GArray *defects = input->record->defects;
    const guint n_rows = MIN((defects->len + 1) / 2, canvas.box.height < 22 * canvas.em ? 2 : MOST_ROWS);
    PcBox room = canvas.box;
    const PcBox footer = pc_box_take_bottom(&room, n_rows * pc_canvas_row_height(&canvas));
    const PcBox area = pc_defect_map_draw_panel(&canvas, room);

    if (n_rows == 0) {
        pc_canvas_note(&canvas, area, _("No defects"));
        return;
    }
    pc_defect_map_draw_marks(&canvas, area, defects, 1, canvas.inks->accent);
    draw_key(&canvas, footer, defects, n_rows);
}

const PcPlot pc_plot_defects = {
    .id = "defects",
    .title = N_("Defect map"),
    .step = "visual",
    .has_data = has_data,
    .draw = draw,
};
