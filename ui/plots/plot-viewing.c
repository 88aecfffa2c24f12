/* Contrast against the angle of view, sideways and up and down, with the least angles that pass. */
#include "axes.h"
#include "viewing.h"
#include "words.h"

#define LEAST_DECADES 3

typedef struct {
    const char *id;
    int sign; /* its side of the normal */
} Arm;

static const Arm arms[] = {
    {"viewing.left", -1},
    {"viewing.right", 1},
    {"viewing.down", -1},
    {"viewing.up", 1},
};

static const PcTrace *
trace_of(const PcPlotInput *input, const Arm *arm)
{
    return input->record != NULL ? pc_record_trace(input->record, arm->id) : NULL;
}

static gboolean
has_data(const PcPlotInput *input)
{
    return trace_of(input, &arms[1]) != NULL;
}

/* NAN where nothing was read. */
static double
decades_at(const PcTrace *trace, guint deg)
{
    const double decades = log10((double)g_array_index(trace->values, float, deg));

    return isfinite(decades) ? fmax(decades, 0) : NAN;
}

static double
top_decade(const PcPlotInput *input)
{
    const PcTrace *trace = trace_of(input, &arms[1]);
    const double normal = trace != NULL && trace->values->len > 0 ? decades_at(trace, 0) : NAN;

    return fmax(normal, LEAST_DECADES) + 0.2;
}

static void
draw_decades(PcCanvas *canvas, const PcAxes *axes)
{
    const PcBox box = axes->box;
    const PcTextStyle style = {.ink = canvas->inks->faint, .size = 0.85, .align = 1};

    for (int decade = 0; decade < axes->y.high; decade++) {
        const double y = pc_axes_y(axes, decade);
        g_autofree char *label = g_strdup_printf("%.0f", pow(10, decade));
        const gboolean is_threshold = decade == (int)log10(PC_VIEWING_CONTRAST);

        pc_canvas_add_line(canvas, box.x, y, box.x + box.width, y);
        pc_canvas_stroke(canvas, is_threshold ? canvas->inks->text : canvas->inks->grid, 1, FALSE);
        pc_canvas_text(canvas, box.x - 0.3 * canvas->em, y, label, style);
    }
}

static void
draw_arm(PcCanvas *canvas, const PcAxes *axes, const Arm *arm, PcInk ink, gboolean dashed)
{
    const PcTrace *trace = trace_of(canvas->input, arm);
    const guint count = trace != NULL ? trace->values->len : 0;
    const double limit_x = pc_axes_x(axes, arm->sign * pc_plot_limit(canvas->input, arm->id).min);
    const double threshold_y = pc_axes_y(axes, log10(PC_VIEWING_CONTRAST));

    for (guint deg = 0; deg < count; deg++) {
        if (!isnan(decades_at(trace, deg)))
            cairo_line_to(canvas->cr, pc_axes_x(axes, arm->sign * (double)deg),
                          pc_axes_y(axes, decades_at(trace, deg)));
    }
    pc_canvas_stroke(canvas, ink, 1.6, dashed);
    for (guint deg = 0; deg < count; deg++) {
        if (isnan(decades_at(trace, deg)))
            continue;
        cairo_arc(canvas->cr, pc_axes_x(axes, arm->sign * (double)deg),
                  pc_axes_y(axes, decades_at(trace, deg)), 0.2 * canvas->em, 0, 2 * G_PI);
        pc_canvas_fill(canvas, ink);
    }
    if (isfinite(limit_x)) {
        pc_canvas_add_line(canvas, limit_x, threshold_y, limit_x, axes->box.y + axes->box.height);
        pc_canvas_stroke(canvas, pc_ink_faded(ink, 0.6), 2.5, FALSE);
    }
}

/* The direction and its angle, in a corner of @row: the name's colour is its curve's. */
static void
draw_result(PcCanvas *canvas, PcBox row, const Arm *arm, const char *name, PcInk ink)
{
    const PcMeasurement *angle = pc_plot_measurement(canvas->input, arm->id);
    const char *open_ids = angle != NULL ? pc_record_fact(canvas->input->record, "viewing.at_least") : NULL;
    const gboolean at_least = open_ids != NULL && strstr(open_ids, arm->id) != NULL;
    g_autofree char *value = angle != NULL ? pc_words_value(angle) : g_strdup("");
    g_autofree char *text = g_strconcat(name, at_least ? " ≥ " : " ", value, NULL);
    const double x = row.x + (arm->sign > 0 ? row.width / 2 : 0);
    const double y = row.y + row.height / 2;
    const double indent = 1.4 * canvas->em;

    if (angle != NULL)
        pc_canvas_sign(canvas, x + 0.55 * canvas->em, y, 0.5 * canvas->em, angle->outcome);
    pc_canvas_text(canvas, x + indent, y, text,
                   (PcTextStyle){.ink = ink, .max_width = row.width / 2 - indent});
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    const char *const names[] = {_("Left"), _("Right"), _("Below"), _("Above")};
    g_auto(PcCanvas) canvas = {0};

    pc_canvas_init(&canvas, cr, width, height, input);

    PcAxes axes = {canvas.box, {-90, 90}, {0, top_decade(input)}};
    const PcBox vertical_row = pc_box_take_bottom(&axes.box, pc_canvas_row_height(&canvas));
    const PcBox sideways_row = pc_box_take_bottom(&axes.box, pc_canvas_row_height(&canvas));

    pc_box_take_top(&axes.box, 0.3 * canvas.em);
    pc_box_take_bottom(&axes.box, 1.6 * canvas.em);
    pc_box_take_left(&axes.box, 2.8 * canvas.em);
    pc_box_take_right(&axes.box, 0.5 * canvas.em);
    pc_axes_draw_scale(&axes, &canvas, PC_SIDE_BOTTOM, canvas.inks->faint);
    draw_decades(&canvas, &axes);
    pc_axes_draw_frame(&axes, &canvas);
    for (gsize i = 0; i < G_N_ELEMENTS(arms); i++) {
        const gboolean vertical = i >= 2;
        const PcInk ink = vertical ? canvas.inks->second : canvas.inks->accent;

        pc_axes_clip(&axes, &canvas);
        draw_arm(&canvas, &axes, &arms[i], ink, vertical);
        cairo_restore(canvas.cr);
        draw_result(&canvas, vertical ? vertical_row : sideways_row, &arms[i], names[i], ink);
    }
}

const PcPlot pc_plot_viewing = {
    .id = "viewing",
    .title = N_("Contrast by viewing angle"),
    .step = "viewing",
    .has_data = has_data,
    .draw = draw,
};
