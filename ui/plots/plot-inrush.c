/* The current at switch-on against its limit, with the ramp of VDD that drew it. */
#include "axes.h"
#include "words.h"

#define HEADROOM 1.15
/* Around zero, for a trace's noise. */
#define FOOTROOM 0.04
/* The close-up reaches this far past the trigger. */
#define CLOSE_UP_MS 4
#define CLOSE_UP_SHARE 0.62

typedef struct {
    const PcTrace *current; /* nullable */
    const PcTrace *vdd;     /* nullable */
    const PcMeasurement *peak;
    double limit_ma;
    PcRange time_ms;
    PcRange current_ma;
    PcRange vdd_v;
    double peak_at_ms;
} Capture;

static gboolean
has_data(const PcPlotInput *input)
{
    return pc_plot_trace(input, "inrush.current") != NULL;
}

static double
time_at_ms(const PcTrace *trace, guint index)
{
    return trace->start_ms + index * trace->interval_ms;
}

/* NAN if @trace is NULL, or has no value. */
static double
highest(const PcTrace *trace, double *at_ms)
{
    double found = NAN;

    for (guint i = 0; trace != NULL && i < trace->values->len; i++) {
        const double value = g_array_index(trace->values, float, i);

        if (isfinite(value) && (isnan(found) || value > found)) {
            found = value;
            if (at_ms != NULL)
                *at_ms = time_at_ms(trace, i);
        }
    }
    return found;
}

static PcRange
range_up_to(double top)
{
    return (PcRange){-FOOTROOM * top, top};
}

static Capture
read_capture(const PcPlotInput *input)
{
    Capture capture = {
        .current = pc_plot_trace(input, "inrush.current"),
        .vdd = pc_plot_trace(input, "inrush.vdd"),
        .peak = pc_plot_measurement(input, "power.inrush"),
        .limit_ma = pc_plot_limit(input, "power.inrush").max,
        .time_ms = {-1, CLOSE_UP_MS},
        .peak_at_ms = NAN,
    };
    const double top_ma = fmax(highest(capture.current, &capture.peak_at_ms), capture.limit_ma);

    capture.current_ma = range_up_to(HEADROOM * (top_ma > 0 ? top_ma : 1000));
    /* Lower than the limit's line, which it would otherwise lie along. */
    capture.vdd_v = range_up_to(1.5 * fmax(highest(capture.vdd, NULL), 1));
    if (capture.current != NULL)
        capture.time_ms = (PcRange){capture.current->start_ms,
                                    time_at_ms(capture.current, capture.current->values->len - 1)};
    return capture;
}

static void
add_sample(PcCanvas *canvas, const PcAxes *axes, double time_ms, double value)
{
    if (isfinite(value))
        cairo_line_to(canvas->cr, pc_axes_x(axes, time_ms), pc_axes_y(axes, value));
    else
        cairo_new_sub_path(canvas->cr);
}

static void
add_trace(PcCanvas *canvas, const PcAxes *axes, const PcTrace *trace)
{
    for (guint i = 0; trace != NULL && i < trace->values->len; i++)
        add_sample(canvas, axes, time_at_ms(trace, i), g_array_index(trace->values, float, i));
}

/* A stored trace has each stretch's lowest and highest value in turn, which keeps peaks but puts a shelf into
 * a straight ramp. The middle of each pair does not. */
static void
add_ramp(PcCanvas *canvas, const PcAxes *axes, const PcTrace *trace)
{
    for (guint i = 0; trace != NULL && i + 1 < trace->values->len; i += 2) {
        const float *pair = &g_array_index(trace->values, float, i);

        add_sample(canvas, axes, time_at_ms(trace, i) + trace->interval_ms / 2, (pair[0] + pair[1]) / 2);
    }
}

/* A line under hatching: the side that fails. */
static void
draw_limit(PcCanvas *canvas, const PcAxes *axes, double limit_ma)
{
    const PcBox box = axes->box;
    const double y = pc_axes_y(axes, limit_ma);
    const double depth = 0.5 * canvas->em;

    for (int i = 0; i * depth < box.width; i++)
        pc_canvas_add_line(canvas, box.x + i * depth, y, box.x + (i + 1) * depth, y - depth);
    pc_canvas_stroke(canvas, pc_ink_faded(canvas->inks->faint, 0.6), 1, FALSE);
    pc_canvas_add_line(canvas, box.x, y, box.x + box.width, y);
    pc_canvas_stroke(canvas, canvas->inks->text, 1, FALSE);
}

static void
draw_peak(PcCanvas *canvas, const PcAxes *axes, const Capture *capture)
{
    const double x = pc_axes_x(axes, capture->peak_at_ms);
    const double y = pc_axes_y(axes, capture->peak->value);

    if (capture->peak->outcome == PC_OUTCOME_FAIL) {
        pc_canvas_sign(canvas, x, y, 0.55 * canvas->em, PC_OUTCOME_FAIL);
        return;
    }
    cairo_arc(canvas->cr, x, y, 0.25 * canvas->em, 0, 2 * G_PI);
    pc_canvas_fill(canvas, canvas->inks->accent);
}

static void
draw_pane(PcCanvas *canvas, const PcAxes *axes, const Capture *capture)
{
    const PcAxes vdd_axes = {axes->box, axes->x, capture->vdd_v};

    pc_axes_draw_scale(axes, canvas, PC_SIDE_BOTTOM, canvas->inks->faint);
    pc_axes_draw_frame(axes, canvas);
    pc_axes_clip(axes, canvas);
    if (!isnan(capture->limit_ma))
        draw_limit(canvas, axes, capture->limit_ma);
    add_ramp(canvas, &vdd_axes, capture->vdd);
    pc_canvas_stroke(canvas, canvas->inks->second, 1.4, TRUE);
    add_trace(canvas, axes, capture->current);
    pc_canvas_stroke(canvas, canvas->inks->accent, 1.8, FALSE);
    if (capture->peak != NULL && capture->peak_at_ms >= axes->x.low && capture->peak_at_ms <= axes->x.high)
        draw_peak(canvas, axes, capture);
    cairo_restore(canvas->cr);
}

static void
draw_key(PcCanvas *canvas, PcBox row, const Capture *capture)
{
    const double y = row.y + row.height / 2;
    const double gap = 0.4 * canvas->em;
    const double sample = 1.3 * canvas->em;
    PcTextStyle style = {.ink = canvas->inks->accent, .size = 0.9};
    double x = row.x + pc_canvas_text(canvas, row.x, y, _("Current (mA)"), style) + gap;

    pc_canvas_add_line(canvas, x, y, x + sample, y);
    pc_canvas_stroke(canvas, canvas->inks->accent, 1.8, FALSE);
    if (capture->vdd == NULL)
        return;
    style = (PcTextStyle){.ink = canvas->inks->second, .size = 0.9, .align = 1};
    x = row.x + row.width - pc_canvas_text(canvas, row.x + row.width, y, "VDD (V)", style) - gap;
    pc_canvas_add_line(canvas, x - sample, y, x, y);
    pc_canvas_stroke(canvas, canvas->inks->second, 1.4, TRUE);
}

/* The inrush is over in a hundredth of the capture, so the first milliseconds get a wider scale than the
 * rest. */
static void
draw_panes(PcCanvas *canvas, PcBox box, const Capture *capture)
{
    const double split_ms = fmax(CLOSE_UP_MS, capture->time_ms.low + CLOSE_UP_MS);
    PcAxes axes = {box, capture->time_ms, capture->current_ma};

    pc_axes_draw_scale(&axes, canvas, PC_SIDE_LEFT, canvas->inks->faint);
    if (capture->vdd != NULL)
        pc_axes_draw_scale(&(PcAxes){box, axes.x, capture->vdd_v}, canvas, PC_SIDE_RIGHT,
                           canvas->inks->second);
    if (capture->time_ms.high > 4 * split_ms) {
        const PcAxes close_up = {
            pc_box_take_left(&axes.box, CLOSE_UP_SHARE * box.width), {axes.x.low, split_ms}, axes.y};

        draw_pane(canvas, &close_up, capture);
        pc_box_take_left(&axes.box, 0.5 * canvas->em);
        axes.x.low = split_ms;
    }
    draw_pane(canvas, &axes, capture);
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    g_auto(PcCanvas) canvas = {0};
    const Capture capture = read_capture(input);

    pc_canvas_init(&canvas, cr, width, height, input);

    const double em = canvas.em;
    PcBox room = canvas.box;
    const PcBox footer = pc_box_take_bottom(&room, pc_canvas_row_height(&canvas));

    draw_key(&canvas, pc_box_take_top(&room, pc_canvas_row_height(&canvas)), &capture);
    pc_box_take_top(&room, 0.3 * em);
    pc_box_take_bottom(&room, 1.6 * em);
    pc_box_take_left(&room, (capture.current_ma.high < 10000 ? 2.8 : 3.4) * em);
    pc_box_take_right(&room, 2.4 * em);
    draw_panes(&canvas, room, &capture);
    pc_canvas_text(&canvas, canvas.box.x + canvas.box.width, room.y + room.height + 0.8 * em, "ms",
                   (PcTextStyle){.ink = canvas.inks->faint, .size = 0.85, .align = 1});
    if (capture.current == NULL)
        pc_canvas_note(&canvas, room, _("No trace was taken"));
    if (capture.peak != NULL)
        pc_canvas_figure(&canvas, footer, capture.peak);
}

const PcPlot pc_plot_inrush = {
    .id = "inrush",
    .title = N_("Inrush current"),
    .has_data = has_data,
    .draw = draw,
};
