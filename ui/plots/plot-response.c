/* Both edges of the response on one time scale, each from its first crossing. */
#include "axes.h"
#include "words.h"

#define DEFAULT_EDGE_MS 10

typedef struct {
    const PcTrace *trace;      /* nullable */
    const PcMeasurement *time; /* nullable */
    gboolean falling;
    PcInk ink;
} Edge;

static gboolean
has_data(const PcPlotInput *input)
{
    return pc_plot_trace(input, "response.rise") != NULL || pc_plot_trace(input, "response.fall") != NULL;
}

/* The middle of each stored pair, since a pair is a stretch's lowest and highest value. */
static void
draw_edge(PcCanvas *canvas, const PcAxes *axes, const Edge *edge)
{
    const PcTrace *trace = edge->trace;

    for (guint i = 0; trace != NULL && i + 1 < trace->values->len; i += 2) {
        const float *pair = &g_array_index(trace->values, float, i);

        if (isfinite(pair[0] + pair[1]))
            cairo_line_to(canvas->cr, pc_axes_x(axes, trace->start_ms + (i + 0.5) * trace->interval_ms),
                          pc_axes_y(axes, (pair[0] + pair[1]) / 2));
    }
    pc_canvas_stroke(canvas, edge->ink, 1.8, FALSE);
    for (int end = 0; edge->time != NULL && end < 2; end++) {
        cairo_arc(canvas->cr, pc_axes_x(axes, end * edge->time->value),
                  pc_axes_y(axes, end == edge->falling ? 10 : 90), 0.25 * canvas->em, 0, 2 * G_PI);
        pc_canvas_fill(canvas, edge->ink);
    }
}

static void
draw_pane(PcCanvas *canvas, PcBox box, const Edge *edges)
{
    double longest_ms = 0;

    for (int i = 0; i < 2; i++)
        longest_ms = fmax(longest_ms, edges[i].time != NULL ? edges[i].time->value : DEFAULT_EDGE_MS);
    longest_ms = fmax(longest_ms, 0.1);

    const PcAxes axes = {box, {-0.5 * longest_ms, 2 * longest_ms}, {-8, 108}};
    pc_axes_draw_scale(&axes, canvas, PC_SIDE_LEFT, canvas->inks->faint);
    pc_axes_draw_scale(&axes, canvas, PC_SIDE_BOTTOM, canvas->inks->faint);
    pc_axes_draw_frame(&axes, canvas);
    pc_axes_clip(&axes, canvas);
    pc_canvas_add_line(canvas, box.x, pc_axes_y(&axes, 10), box.x + box.width, pc_axes_y(&axes, 10));
    pc_canvas_add_line(canvas, box.x, pc_axes_y(&axes, 90), box.x + box.width, pc_axes_y(&axes, 90));
    pc_canvas_stroke(canvas, canvas->inks->faint, 1, TRUE);
    for (int i = 0; i < 2; i++)
        draw_edge(canvas, &axes, &edges[i]);
    cairo_restore(canvas->cr);
}

static void
draw_key(PcCanvas *canvas, PcBox row, const Edge *edge, const char *name)
{
    const PcTextStyle style = {
        .ink = edge->ink, .size = 0.9, .align = edge->falling, .max_width = row.width / 2};
    g_autofree char *text =
        edge->time != NULL ? g_strdup_printf("%s %.1f ms", name, edge->time->value) : g_strdup(name);

    pc_canvas_text(canvas, row.x + style.align * row.width, row.y + row.height / 2, text, style);
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    g_auto(PcCanvas) canvas = {0};

    pc_canvas_init(&canvas, cr, width, height, input);

    const Edge edges[] = {
        {pc_plot_trace(input, "response.rise"), pc_plot_measurement(input, "response.rise"), FALSE,
         canvas.inks->accent},
        {pc_plot_trace(input, "response.fall"), pc_plot_measurement(input, "response.fall"), TRUE,
         canvas.inks->second},
    };
    const PcMeasurement *total = pc_plot_measurement(input, "response.total");
    const PcTextStyle unit = {.ink = canvas.inks->faint, .size = 0.85, .align = 1};
    const double em = canvas.em;
    PcBox room = canvas.box;
    const PcBox footer = pc_box_take_bottom(&room, pc_canvas_row_height(&canvas));
    const PcBox key = pc_box_take_top(&room, pc_canvas_row_height(&canvas));

    draw_key(&canvas, key, &edges[0], _("Rise time"));
    draw_key(&canvas, key, &edges[1], _("Fall time"));
    pc_box_take_top(&room, 0.3 * em);
    pc_box_take_bottom(&room, 1.6 * em);
    pc_box_take_left(&room, 2.4 * em);
    pc_box_take_right(&room, 2.4 * em);
    draw_pane(&canvas, room, edges);
    pc_canvas_text(&canvas, canvas.box.x + canvas.box.width, room.y + room.height + 0.8 * em, "ms", unit);
    pc_canvas_text(&canvas, room.x + room.width + 1.2 * em, room.y + 0.6 * em, "%", unit);
    if (!has_data(input))
        pc_canvas_note(&canvas, room, _("No trace was taken"));
    if (total != NULL)
        pc_canvas_figure(&canvas, footer, total);
}

const PcPlot pc_plot_response = {
    .id = "response",
    .title = N_("Response time"),
    .step = "response",
    .has_data = has_data,
    .draw = draw,
};
