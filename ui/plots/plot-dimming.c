/* Light against duty, one curve for each PWM frequency. */
#include "axes.h"
#include "dimming.h"
#include "number.h"
#include "words.h"

#define MAX_CURVES 3
#define TOP_PERCENT 110
/* So that a mark at no light is whole. */
#define FOOTROOM_PERCENT 4

typedef struct {
    guint count;
    double frequency_hz[MAX_CURVES];
} Curves;

static gboolean
point_at(const PcPlotInput *input, guint index, PcDimmingPoint *point, double *light_percent)
{
    const PcMeasurement *measurement = g_ptr_array_index(input->record->measurements, index);

    *light_percent = measurement->value;
    return isfinite(measurement->value) && pc_dimming_parse_id(measurement->id, point);
}

/* A record has each frequency's points together, by rising duty. */
static Curves
curves_of(const PcPlotInput *input)
{
    Curves curves = {0};
    PcDimmingPoint point;
    double light_percent = 0;

    for (guint i = 0; input->record != NULL && i < input->record->measurements->len; i++) {
        if (curves.count < MAX_CURVES && point_at(input, i, &point, &light_percent) &&
            (curves.count == 0 || point.frequency_hz != curves.frequency_hz[curves.count - 1]))
            curves.frequency_hz[curves.count++] = point.frequency_hz;
    }
    return curves;
}

static gboolean
has_data(const PcPlotInput *input)
{
    return curves_of(input).count > 0;
}

static PcInk
ink_of(const PcCanvas *canvas, guint curve)
{
    const PcInk inks[MAX_CURVES] = {canvas->inks->accent, canvas->inks->second, canvas->inks->text};

    return inks[curve];
}

/* The curves of a good panel coincide, so each has rings of its own size. */
static void
draw_ring(PcCanvas *canvas, guint curve, double x, double y)
{
    cairo_new_sub_path(canvas->cr);
    cairo_arc(canvas->cr, x, y, (0.46 - 0.17 * curve) * canvas->em, 0, 2 * G_PI);
    pc_canvas_stroke(canvas, ink_of(canvas, curve), 1.4, FALSE);
}

static void
draw_curve(PcCanvas *canvas, const PcAxes *axes, guint curve, double frequency_hz)
{
    double last_x = NAN;
    double last_y = NAN;
    PcDimmingPoint point;
    double light_percent = 0;

    for (guint i = 0; i < canvas->input->record->measurements->len; i++) {
        if (!point_at(canvas->input, i, &point, &light_percent) || point.frequency_hz != frequency_hz)
            continue;

        const double x = pc_axes_x(axes, CLAMP(point.duty_percent, 0, 100));
        const double y = pc_axes_y(axes, CLAMP(light_percent, 0, TOP_PERCENT));

        if (!isnan(last_x)) {
            pc_canvas_add_line(canvas, last_x, last_y, x, y);
            pc_canvas_stroke(canvas, ink_of(canvas, curve), 1.4, FALSE);
        }
        draw_ring(canvas, curve, x, y);
        last_x = x;
        last_y = y;
    }
}

static void
draw_key(PcCanvas *canvas, PcBox row, const Curves *curves)
{
    const double y = row.y + row.height / 2;
    double x = row.x + row.width;

    for (guint i = curves->count; i-- > 0;) {
        g_autofree char *name = g_strconcat(pc_number_text(curves->frequency_hz[i]).text, " Hz", NULL);

        x -= pc_canvas_text(canvas, x, y, name,
                            (PcTextStyle){.ink = ink_of(canvas, i), .size = 0.85, .align = 1});
        draw_ring(canvas, i, x - 0.65 * canvas->em, y);
        x -= 1.6 * canvas->em;
    }
    if (x > row.x)
        pc_canvas_text(canvas, row.x, y, _("Light (%)"),
                       (PcTextStyle){.ink = canvas->inks->faint, .size = 0.85, .max_width = x - row.x});
}

/* Every figure that failed; with none, the slope. */
static void
draw_figures(PcCanvas *canvas, PcBox *room)
{
    static const char *const ids[] = {"backlight.off", "backlight.least", "backlight.slope"};
    gboolean drawn = FALSE;

    for (gsize i = 0; i < G_N_ELEMENTS(ids); i++) {
        const PcMeasurement *figure = pc_plot_measurement(canvas->input, ids[i]);

        if (figure != NULL &&
            (figure->outcome == PC_OUTCOME_FAIL || (!drawn && i + 1 == G_N_ELEMENTS(ids)))) {
            pc_canvas_figure(canvas, pc_box_take_bottom(room, pc_canvas_row_height(canvas)), figure);
            drawn = TRUE;
        }
    }
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    g_auto(PcCanvas) canvas = {0};
    const Curves curves = curves_of(input);

    pc_canvas_init(&canvas, cr, width, height, input);

    const double em = canvas.em;
    PcAxes axes = {canvas.box, {0, 100 + FOOTROOM_PERCENT}, {-FOOTROOM_PERCENT, TOP_PERCENT}};

    draw_figures(&canvas, &axes.box);
    draw_key(&canvas, pc_box_take_top(&axes.box, pc_canvas_row_height(&canvas)), &curves);
    pc_box_take_bottom(&axes.box, 2.6 * em);
    pc_box_take_left(&axes.box, 2.4 * em);
    pc_box_take_right(&axes.box, 0.6 * em);
    pc_axes_draw_scale(&axes, &canvas, PC_SIDE_LEFT, canvas.inks->faint);
    pc_axes_draw_scale(&axes, &canvas, PC_SIDE_BOTTOM, canvas.inks->faint);
    pc_axes_draw_frame(&axes, &canvas);
    pc_canvas_text(&canvas, axes.box.x + axes.box.width / 2, axes.box.y + axes.box.height + 1.9 * em,
                   _("Duty (%)"), (PcTextStyle){.ink = canvas.inks->faint, .size = 0.85, .align = 0.5});
    pc_canvas_add_line(&canvas, pc_axes_x(&axes, 0), pc_axes_y(&axes, 0), pc_axes_x(&axes, 100),
                       pc_axes_y(&axes, 100));
    pc_canvas_stroke(&canvas, canvas.inks->faint, 1, TRUE);
    for (guint i = 0; i < curves.count; i++)
        draw_curve(&canvas, &axes, i, curves.frequency_hz[i]);
}

const PcPlot pc_plot_dimming = {
    .id = "dimming",
    .title = N_("Dimming"),
    .step = "backlight",
    .has_data = has_data,
    .draw = draw,
};
