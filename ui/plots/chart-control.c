/* A control chart: values in the order of inspection, between the limits that their own scatter gives. */
#include "axes.h"
#include "charts.h"
#include "words.h"

#define MOST_POINTS 125

/* The weightiest first: a point that breaks several has the shape of the first. */
static const struct {
    const char *name;
    PcRunRule rule;
    int corners; /* 0 is a ring */
    double turn;
} marks[] = {
    {N_("Beyond 3σ"), PC_RULE_BEYOND_LIMITS, 4, G_PI_4},
    {N_("2 of 3 beyond 2σ"), PC_RULE_TWO_OF_THREE, 4, 0},
    {N_("4 of 5 beyond 1σ"), PC_RULE_FOUR_OF_FIVE, 3, G_PI_2},
    {N_("Run on one side"), PC_RULE_RUN, 0, 0},
    {N_("Steady rise or fall"), PC_RULE_TREND, 3, -G_PI_2},
};

/* Returns the index in marks, or -1. */
static int
mark_of(const PcChartPoint *point)
{
    for (int i = 0; i < (int)G_N_ELEMENTS(marks); i++)
        if (point->broken & marks[i].rule)
            return i;
    return -1;
}

static void
draw_mark(PcCanvas *canvas, double x, double y, int mark)
{
    const double radius = 0.4 * canvas->em;

    if (mark < 0) {
        cairo_arc(canvas->cr, x, y, 0.4 * radius, 0, 2 * G_PI);
        pc_canvas_fill(canvas, canvas->inks->accent);
    } else if (marks[mark].corners == 0) {
        cairo_arc(canvas->cr, x, y, 0.7 * radius, 0, 2 * G_PI);
        pc_canvas_stroke(canvas, canvas->inks->second, 1.8, FALSE);
    } else {
        for (int i = 0; i < marks[mark].corners; i++) {
            const double angle = marks[mark].turn + 2 * G_PI * i / marks[mark].corners;

            cairo_line_to(canvas->cr, x + radius * cos(angle), y + radius * sin(angle));
        }
        pc_canvas_fill(canvas, mark == 0 ? canvas->inks->fail : canvas->inks->second);
    }
}

/* Names the shapes that are in @shown, in rows cut off the top of @room. */
static void
draw_key(PcCanvas *canvas, PcBox *room, guint shown)
{
    const PcTextStyle style = {.ink = canvas->inks->text, .size = 0.85};
    const double em = canvas->em;
    PcBox row = pc_box_take_top(room, 1.3 * em);

    if (shown == 0)
        pc_canvas_text(canvas, row.x, row.y + row.height / 2, _("No run rule is broken"), style);
    for (int i = 0; i < (int)G_N_ELEMENTS(marks); i++) {
        if (!(shown & 1U << i))
            continue;

        const double width = 1.1 * em + pc_canvas_text_width(canvas, _(marks[i].name), style);
        if (width > row.width)
            row = pc_box_take_top(room, 1.3 * em);
        draw_mark(canvas, row.x + 0.4 * em, row.y + row.height / 2, i);
        pc_canvas_text(canvas, row.x + 1.1 * em, row.y + row.height / 2, _(marks[i].name), style);
        pc_box_take_left(&row, width + em);
    }
}

static void
draw_level(PcCanvas *canvas, const PcAxes *axes, double value, const char *name, gboolean dashed)
{
    const PcBox box = axes->box;
    const double y = pc_axes_y(axes, value);

    if (!isfinite(value))
        return;
    pc_canvas_add_line(canvas, box.x, y, box.x + box.width, y);
    pc_canvas_stroke(canvas, canvas->inks->faint, 1.2, dashed);
    if (name != NULL)
        pc_canvas_text(canvas, box.x + box.width + 0.3 * canvas->em, y, name,
                       (PcTextStyle){.ink = canvas->inks->faint, .size = 0.85});
}

static PcRange
range_of(const PcChart *chart, guint first)
{
    PcRange range = {fmin(chart->lcl, chart->centre), fmax(chart->ucl, chart->centre)};

    for (guint i = first; i < chart->points->len; i++) {
        const double value = g_array_index(chart->points, PcChartPoint, i).value;

        range = (PcRange){fmin(range.low, value), fmax(range.high, value)};
    }

    const double margin = fmax((range.high - range.low) / 12, fmax(fabs(range.high) * 1e-4, 1e-6));
    return (PcRange){range.low - margin, range.high + margin};
}

static void
draw_points(PcCanvas *canvas, const PcAxes *axes, const GArray *points, guint first)
{
    for (guint i = first; i < points->len; i++)
        cairo_line_to(canvas->cr, pc_axes_x(axes, i + 1),
                      pc_axes_y(axes, g_array_index(points, PcChartPoint, i).value));
    pc_canvas_stroke(canvas, pc_ink_faded(canvas->inks->accent, 0.7), 1.2, FALSE);
    for (guint i = first; i < points->len; i++) {
        const PcChartPoint *point = &g_array_index(points, PcChartPoint, i);

        draw_mark(canvas, pc_axes_x(axes, i + 1), pc_axes_y(axes, point->value), mark_of(point));
    }
}

void
pc_chart_draw_control(cairo_t *cr, double width, double height, const PcPlotInput *look, const PcChart *chart,
                      const char *unit)
{
    const guint count = chart->points->len;
    const guint first = count > MOST_POINTS ? count - MOST_POINTS : 0;
    g_auto(PcCanvas) canvas = {0};
    guint shown = 0;

    pc_canvas_init(&canvas, cr, width, height, look);
    for (guint i = first; i < count; i++) {
        const int mark = mark_of(&g_array_index(chart->points, PcChartPoint, i));

        shown |= mark >= 0 ? 1U << mark : 0;
    }

    PcBox room = canvas.box;
    const PcBox footer = pc_box_take_bottom(&room, 1.2 * canvas.em);
    PcTextStyle faint = {.ink = canvas.inks->faint, .size = 0.85};

    pc_canvas_text(&canvas, footer.x, footer.y + footer.height / 2, unit != NULL ? pc_words_unit(unit) : "",
                   faint);
    faint.align = 1;
    pc_canvas_text(&canvas, footer.x + footer.width, footer.y + footer.height / 2,
                   _("In the order of inspection"), faint);
    draw_key(&canvas, &room, shown);
    pc_box_take_top(&room, 0.4 * canvas.em);
    pc_box_take_bottom(&room, 1.5 * canvas.em);
    pc_box_take_left(&room, 3.8 * canvas.em);
    pc_box_take_right(&room, 2.4 * canvas.em);

    const PcAxes axes = {room, {first + 0.2, fmax(count, 12) + 0.8}, range_of(chart, first)};
    const gboolean apart = pc_axes_y(&axes, chart->lcl) - pc_axes_y(&axes, chart->ucl) > canvas.em;

    pc_axes_draw_scale(&axes, &canvas, PC_SIDE_LEFT, canvas.inks->faint);
    pc_axes_draw_scale(&axes, &canvas, PC_SIDE_BOTTOM, canvas.inks->faint);
    pc_axes_draw_frame(&axes, &canvas);
    draw_level(&canvas, &axes, chart->centre, NULL, FALSE);
    draw_level(&canvas, &axes, chart->ucl, apart ? "UCL" : NULL, TRUE);
    draw_level(&canvas, &axes, chart->lcl, apart ? "LCL" : NULL, TRUE);
    draw_points(&canvas, &axes, chart->points, first);
}
