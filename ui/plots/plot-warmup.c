/* The light as it settled: luminance above, and the shift of x and y below. */
#include "axes.h"
#include "envelope.h"
#include "number.h"
#include "words.h"

#define MS_PER_MIN 60000.0
#define UPPER_SHARE 0.58
/* So that noise alone does not fill a pane. */
#define LEAST_SPAN_SHARE 0.02
#define LEAST_SPAN_THOUSANDTHS 2.0

typedef struct {
    const PcTrace *trace; /* nullable */
    double zero;
    double scale;
} Line;

static const PcTrace *
trace_of(const PcPlotInput *input, PcChannel channel)
{
    return pc_plot_trace(input, pc_curve_trace_id(channel));
}

static gboolean
has_data(const PcPlotInput *input)
{
    return trace_of(input, PC_CHANNEL_LUMINANCE) != NULL;
}

static double
value_at(const Line *line, guint index)
{
    return (g_array_index(line->trace->values, float, index) - line->zero) * line->scale;
}

static double
time_at_min(const Line *line, guint index)
{
    return (line->trace->start_ms + index * line->trace->interval_ms) / MS_PER_MIN;
}

static Line
shift_of(const PcPlotInput *input, PcChannel channel)
{
    const PcTrace *trace = trace_of(input, channel);

    return (Line){trace, trace != NULL ? g_array_index(trace->values, float, 0) : 0, 1000};
}

static double
fact_of(const PcPlotInput *input, const char *key)
{
    const char *text = input->record != NULL ? pc_record_fact(input->record, key) : NULL;
    double value = NAN;

    return text != NULL && pc_number_parse(text, &value) ? value : NAN;
}

static PcRange
widened(PcRange range, const Line *line)
{
    for (guint i = 0; line->trace != NULL && i < line->trace->values->len; i++) {
        if (isfinite(value_at(line, i)))
            range = (PcRange){fmin(range.low, value_at(line, i)), fmax(range.high, value_at(line, i))};
    }
    return range;
}

static PcRange
padded(PcRange range, double least_span)
{
    const double middle = (range.low + range.high) / 2;
    const double half = 0.6 * fmax(range.high - range.low, least_span);

    return isfinite(middle) && half > 0 ? (PcRange){middle - half, middle + half} : (PcRange){0, 1};
}

/* A missed reading leaves no gap. */
static void
draw_line(PcCanvas *canvas, const PcAxes *axes, const Line *line, PcInk ink)
{
    for (guint i = 0; line->trace != NULL && i < line->trace->values->len; i++) {
        if (isfinite(value_at(line, i)))
            cairo_line_to(canvas->cr, pc_axes_x(axes, time_at_min(line, i)),
                          pc_axes_y(axes, value_at(line, i)));
    }
    pc_canvas_stroke(canvas, ink, 1.5, FALSE);
}

static void
draw_frame(PcCanvas *canvas, const PcAxes *axes)
{
    pc_axes_draw_scale(axes, canvas, PC_SIDE_LEFT, canvas->inks->faint);
    pc_axes_draw_frame(axes, canvas);
}

/* Cuts a pane's title row off @room. */
static PcBox
draw_title(PcCanvas *canvas, PcBox *room, const char *title, PcInk ink)
{
    PcBox row = pc_box_take_top(room, pc_canvas_row_height(canvas));

    pc_box_take_left(&row, pc_canvas_text(canvas, row.x, row.y + row.height / 2, title,
                                          (PcTextStyle){.ink = ink, .size = 0.9, .max_width = row.width}));
    return row;
}

/* Shaded: where the light may still go, after a warm-up that ended early. */
static void
draw_luminance(PcCanvas *canvas, PcBox room, PcRange time_min)
{
    const Line line = {trace_of(canvas->input, PC_CHANNEL_LUMINANCE), 0, 1};
    const guint last = line.trace != NULL ? line.trace->values->len - 1 : 0;
    const double last_cd_m2 = line.trace != NULL ? value_at(&line, last) : NAN;
    const double reach_cd_m2 = last_cd_m2 * fact_of(canvas->input, "drift_luminance_percent") / 100;
    const PcRange bound = {last_cd_m2 - reach_cd_m2, last_cd_m2 + reach_cd_m2};

    draw_title(canvas, &room, _("Luminance (cd/m²)"), canvas->inks->accent);

    const PcAxes axes = {room, time_min, padded(widened(bound, &line), LEAST_SPAN_SHARE * last_cd_m2)};
    if (line.trace == NULL) {
        pc_axes_draw_frame(&axes, canvas);
        pc_canvas_note(canvas, room, _("No trace was taken"));
        return;
    }
    draw_frame(canvas, &axes);
    pc_axes_clip(&axes, canvas);
    if (isfinite(reach_cd_m2)) {
        const double left = pc_axes_x(&axes, time_at_min(&line, last));
        const double top = pc_axes_y(&axes, bound.high);
        const PcBox box = {left, top, room.x + room.width - left, pc_axes_y(&axes, bound.low) - top};

        pc_canvas_add_box(canvas, box, 0);
        pc_canvas_fill(canvas, pc_ink_faded(canvas->inks->accent, 0.15));
        pc_canvas_text(
            canvas, box.x + box.width / 2, box.y + box.height / 2, _("Drift still possible"),
            (PcTextStyle){.ink = canvas->inks->text, .size = 0.85, .align = 0.5, .max_width = box.width});
    }
    draw_line(canvas, &axes, &line, canvas->inks->accent);
    cairo_restore(canvas->cr);
}

static void
draw_colour(PcCanvas *canvas, PcBox room, PcRange time_min)
{
    const Line x = shift_of(canvas->input, PC_CHANNEL_X);
    const Line y = shift_of(canvas->input, PC_CHANNEL_Y);
    PcBox rest = draw_title(canvas, &room, "1000 Δx", canvas->inks->second);
    const PcAxes axes = {room, time_min,
                         padded(widened(widened((PcRange){0, 0}, &x), &y), LEAST_SPAN_THOUSANDTHS)};

    pc_box_take_left(&rest, canvas->em);
    draw_title(canvas, &rest, "1000 Δy", canvas->inks->text);
    pc_axes_draw_scale(&axes, canvas, PC_SIDE_BOTTOM, canvas->inks->faint);
    draw_frame(canvas, &axes);
    pc_axes_clip(&axes, canvas);
    draw_line(canvas, &axes, &x, canvas->inks->second);
    draw_line(canvas, &axes, &y, canvas->inks->text);
    cairo_restore(canvas->cr);
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    g_auto(PcCanvas) canvas = {0};
    const PcTrace *trace = trace_of(input, PC_CHANNEL_LUMINANCE);
    const double full_s = trace != NULL          ? trace->interval_ms * PC_CURVE_SLOTS / 1000
                          : input->model != NULL ? input->model->warmup_s
                                                 : 0;
    const PcRange time_min = {0, fmax(full_s, 1) / 60};

    pc_canvas_init(&canvas, cr, width, height, input);

    PcBox room = canvas.box;
    pc_box_take_bottom(&room, 1.6 * canvas.em);
    pc_box_take_left(&room, 2.8 * canvas.em);
    pc_box_take_right(&room, 2.8 * canvas.em);
    draw_luminance(&canvas, pc_box_take_top(&room, UPPER_SHARE * room.height), time_min);
    draw_colour(&canvas, room, time_min);
    pc_canvas_text(&canvas, canvas.box.x + canvas.box.width, room.y + room.height + 0.8 * canvas.em, "min",
                   (PcTextStyle){.ink = canvas.inks->faint, .size = 0.85, .align = 1});
}

const PcPlot pc_plot_warmup = {
    .id = "warmup",
    .title = N_("Warm-up"),
    .step = PC_CURVE_FACT, /* in no plan: most warm-ups leave no curve, so no place is kept for one */
    .has_data = has_data,
    .draw = draw,
};
