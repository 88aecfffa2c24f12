/* HPD after switch-on, with the window of delay and level that its edge must reach. */
#include "axes.h"
#include "words.h"

#define HEADROOM 1.15
#define FOOTROOM 0.04
/* Of the later of the edge and its limit. */
#define SPAN_FACTOR 1.5
#define USUAL_SPAN_MS 300

static gboolean
has_data(const PcPlotInput *input)
{
    return pc_plot_trace(input, "link.hpd") != NULL;
}

static double
highest_v(const PcTrace *trace)
{
    double found = 0;

    for (guint i = 0; trace != NULL && i < trace->values->len; i++) {
        const double value = g_array_index(trace->values, float, i);

        found = isfinite(value) ? fmax(found, value) : found;
    }
    return found;
}

/* With no edge, all of the capture is the evidence. */
static PcAxes
axes_for(const PcPlotInput *input, PcBox box)
{
    const PcTrace *hpd = pc_plot_trace(input, "link.hpd");
    const PcMeasurement *delay = pc_plot_measurement(input, "link.hpd_delay");
    const double limit_ms = pc_plot_limit(input, "link.hpd_delay").max;
    const double top_v = HEADROOM * fmax(fmax(highest_v(hpd), highest_v(pc_plot_trace(input, "link.vdd"))),
                                         fmax(pc_plot_limit(input, "link.hpd_voltage").max, 3));
    double end_ms = SPAN_FACTOR * fmax(limit_ms, delay != NULL ? delay->value : NAN);

    if (hpd != NULL)
        end_ms = fmin(delay != NULL ? end_ms : NAN, hpd->start_ms + hpd->values->len * hpd->interval_ms);
    if (!(end_ms > 0))
        end_ms = USUAL_SPAN_MS;
    return (PcAxes){box, {-0.05 * end_ms, end_ms}, {-FOOTROOM * top_v, top_v}};
}

/* A stored trace has each stretch's lowest and highest value in turn, so noise shows as a band. */
static void
add_trace(PcCanvas *canvas, const PcAxes *axes, const PcTrace *trace)
{
    for (guint i = 0; trace != NULL && i < trace->values->len; i++) {
        const double value = g_array_index(trace->values, float, i);

        if (isfinite(value))
            cairo_line_to(canvas->cr, pc_axes_x(axes, trace->start_ms + (i + 0.5) * trace->interval_ms),
                          pc_axes_y(axes, value));
        else
            cairo_new_sub_path(canvas->cr);
    }
}

static void
draw_window(PcCanvas *canvas, const PcAxes *axes)
{
    const PcLimit delay = pc_plot_limit(canvas->input, "link.hpd_delay");
    const PcLimit level = pc_plot_limit(canvas->input, "link.hpd_voltage");
    const double left = pc_axes_x(axes, fmax(delay.min, 0));
    const double top = pc_axes_y(axes, fmin(level.max, axes->y.high));
    const PcBox window = {left, top, pc_axes_x(axes, fmin(delay.max, axes->x.high)) - left,
                          pc_axes_y(axes, fmax(level.min, 0)) - top};

    if (!pc_limit_judges(delay) && !pc_limit_judges(level))
        return;
    pc_canvas_add_box(canvas, window, 0);
    pc_canvas_fill(canvas, pc_ink_faded(canvas->inks->pass, 0.15));
    pc_canvas_add_box(canvas, window, 0);
    pc_canvas_stroke(canvas, canvas->inks->pass, 1, FALSE);
}

static void
draw_edge(PcCanvas *canvas, const PcAxes *axes, const PcMeasurement *delay, const PcMeasurement *level)
{
    const double x = pc_axes_x(axes, delay->value);
    const double y = pc_axes_y(axes, level->value);

    if (delay->outcome == PC_OUTCOME_FAIL || level->outcome == PC_OUTCOME_FAIL) {
        pc_canvas_sign(canvas, x, y, 0.55 * canvas->em, PC_OUTCOME_FAIL);
        return;
    }
    cairo_arc(canvas->cr, x, y, 0.25 * canvas->em, 0, 2 * G_PI);
    pc_canvas_fill(canvas, canvas->inks->accent);
}

/* Returns where the next entry may begin. */
static double
draw_key(PcCanvas *canvas, double x, double y, const char *name, PcInk ink, gboolean dashed)
{
    x += pc_canvas_text(canvas, x, y, name, (PcTextStyle){.ink = ink, .size = 0.9}) + 0.4 * canvas->em;
    pc_canvas_add_line(canvas, x, y, x + 1.3 * canvas->em, y);
    pc_canvas_stroke(canvas, ink, 1.6, dashed);
    return x + 2.5 * canvas->em;
}

static void
draw_pane(PcCanvas *canvas, const PcAxes *axes, const PcMeasurement *delay, const PcMeasurement *level)
{
    pc_axes_draw_scale(axes, canvas, PC_SIDE_LEFT, canvas->inks->faint);
    pc_axes_draw_scale(axes, canvas, PC_SIDE_BOTTOM, canvas->inks->faint);
    pc_axes_draw_frame(axes, canvas);
    pc_axes_clip(axes, canvas);
    draw_window(canvas, axes);
    add_trace(canvas, axes, pc_plot_trace(canvas->input, "link.vdd"));
    pc_canvas_stroke(canvas, canvas->inks->second, 1.4, TRUE);
    add_trace(canvas, axes, pc_plot_trace(canvas->input, "link.hpd"));
    pc_canvas_stroke(canvas, canvas->inks->accent, 1.8, FALSE);
    if (delay != NULL && level != NULL)
        draw_edge(canvas, axes, delay, level);
    cairo_restore(canvas->cr);
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    g_auto(PcCanvas) canvas = {0};
    const PcMeasurement *delay = pc_plot_measurement(input, "link.hpd_delay");
    const PcMeasurement *level = pc_plot_measurement(input, "link.hpd_voltage");

    pc_canvas_init(&canvas, cr, width, height, input);

    const double em = canvas.em;
    const double row = pc_canvas_row_height(&canvas);
    PcBox room = canvas.box;
    const double key_y = pc_box_take_top(&room, row + 0.3 * em).y + row / 2;

    draw_key(&canvas, draw_key(&canvas, room.x, key_y, "HPD (V)", canvas.inks->accent, FALSE), key_y,
             "VDD (V)", canvas.inks->second, TRUE);
    if (level != NULL)
        pc_canvas_figure(&canvas, pc_box_take_bottom(&room, row), level);
    if (delay != NULL)
        pc_canvas_figure(&canvas, pc_box_take_bottom(&room, row), delay);
    pc_box_take_bottom(&room, 1.6 * em);
    pc_box_take_left(&room, 2.2 * em);
    pc_box_take_right(&room, 2.8 * em);

    const PcAxes axes = axes_for(input, room);
    draw_pane(&canvas, &axes, delay, level);
    pc_canvas_text(&canvas, canvas.box.x + canvas.box.width, room.y + room.height + 0.8 * em, "ms",
                   (PcTextStyle){.ink = canvas.inks->faint, .size = 0.85, .align = 1});
    if (!has_data(input))
        pc_canvas_note(&canvas, room, _("No trace was taken"));
}

const PcPlot pc_plot_link = {
    .id = "link",
    .title = N_("Hot-plug signal"),
    .step = "link",
    .has_data = has_data,
    .draw = draw,
};
