/* How the values of one measurement lie between its limits. */
#include "axes.h"
#include "charts.h"
#include "words-private.h"

#define LEAST_BINS 5
#define MOST_BINS 40

/* A bin that a limit cuts holds both kinds, so they are counted apart. */
typedef struct {
    guint inside;
    guint outside;
} Bin;

typedef struct {
    PcRange view;
    double start;
    double bin_width;
    Bin bins[MOST_BINS + 3];
    guint tallest;
    guint count;
    guint outside;
} Histogram;

static void
widen(PcRange *range, double value)
{
    if (isfinite(value))
        *range = (PcRange){fmin(range->low, value), fmax(range->high, value)};
}

/* Bins by the square-root rule, with an edge on each limit, but wide enough to be seen beside a far limit. */
static void
lay_out(Histogram *self, PcRange data, PcLimit limit)
{
    const double anchor = isfinite(limit.min) ? limit.min : isfinite(limit.max) ? limit.max : 0;
    PcRange all = data;

    widen(&all, limit.min);
    widen(&all, limit.max);

    const double span = all.high > all.low ? all.high - all.low : fmax(fabs(all.low), 1);
    const double bins = fmin(fmax(ceil(sqrt(self->count)), LEAST_BINS), MOST_BINS);

    self->bin_width = fmax((data.high - data.low) / bins, span / 60);
    if (limit.max - limit.min >= self->bin_width)
        self->bin_width = (limit.max - limit.min) / floor((limit.max - limit.min) / self->bin_width);
    self->start = anchor + (floor((data.low - anchor) / self->bin_width) - 1) * self->bin_width;

    const double margin = self->bin_width + span / 20;
    self->view = (PcRange){all.low - margin, all.high + margin};
}

static gboolean
fill(Histogram *self, const double *values, gsize count, PcLimit limit)
{
    PcRange data = {INFINITY, -INFINITY};

    for (gsize i = 0; i < count; i++) {
        widen(&data, values[i]);
        self->count += isfinite(values[i]) != 0;
    }
    if (self->count == 0)
        return FALSE;
    lay_out(self, data, limit);
    for (gsize i = 0; i < count; i++) {
        /* A value on a limit passes, so it belongs on the inner side. */
        const double nudge = values[i] == limit.max ? -1e-6 : values[i] == limit.min ? 1e-6 : 0;
        const double place = (values[i] - self->start) / self->bin_width + nudge;
        Bin *bin = &self->bins[(int)fmin(fmax(place, 0), MOST_BINS + 2)];
        const PcOutcome outcome = pc_limit_judge(limit, values[i]);

        bin->outside += outcome == PC_OUTCOME_FAIL;
        self->outside += outcome == PC_OUTCOME_FAIL;
        bin->inside += outcome != PC_OUTCOME_FAIL && isfinite(values[i]);
        self->tallest = MAX(self->tallest, bin->inside + bin->outside);
    }
    return isfinite(self->view.high - self->view.low) && self->view.high > self->view.low;
}

static void
draw_bin(PcCanvas *canvas, const PcAxes *axes, PcRange edges, Bin bin)
{
    const double x = pc_axes_x(axes, edges.low) + canvas->line / 2;
    const double width = fmax(pc_axes_x(axes, edges.high) - x - canvas->line / 2, canvas->line);
    const double middle = pc_axes_y(axes, bin.inside);
    const double top = pc_axes_y(axes, bin.inside + bin.outside);

    cairo_rectangle(canvas->cr, x, middle, width, pc_axes_y(axes, 0) - middle);
    pc_canvas_fill(canvas, canvas->inks->accent);
    if (bin.outside == 0)
        return;
    cairo_rectangle(canvas->cr, x, top, width, middle - top);
    pc_canvas_fill(canvas, canvas->inks->fail);
    pc_canvas_sign(canvas, x + width / 2, top - 0.55 * canvas->em, 0.35 * canvas->em, PC_OUTCOME_FAIL);
}

/* Its label lies above the frame, on the side that has more room. */
static void
draw_bound(PcCanvas *canvas, const PcAxes *axes, double bound, const char *sign)
{
    if (!isfinite(bound))
        return;

    const PcBox box = axes->box;
    const double x = pc_axes_x(axes, bound);
    const PcTextStyle style = {
        .ink = canvas->inks->fail, .size = 0.85, .align = (x - box.x) / box.width, .bold = TRUE};
    g_autofree char *number = pc_words_bound(bound);
    g_autofree char *label = g_strconcat(sign, number, NULL);

    pc_canvas_add_line(canvas, x, box.y, x, box.y + box.height);
    pc_canvas_stroke(canvas, canvas->inks->fail, 1.6, TRUE);
    pc_canvas_text(canvas, x, box.y - 0.7 * canvas->em, label, style);
}

static void
draw_footer(PcCanvas *canvas, PcBox row, const Histogram *histogram, const char *unit)
{
    const double y = row.y + row.height / 2;
    PcTextStyle style = {.ink = canvas->inks->faint, .size = 0.85, .align = 1};
    g_autofree char *text =
        g_strdup_printf(_("Panels: %u, outside limits: %u"), histogram->count, histogram->outside);

    if (unit != NULL)
        pc_box_take_right(&row, pc_canvas_text(canvas, row.x + row.width, y, pc_words_unit(unit), style));
    style.align = 0;
    style.max_width = row.width;
    pc_canvas_text(canvas, row.x, y, text, style);
}

void
pc_chart_draw_histogram(cairo_t *cr, double width, double height, const PcPlotInput *look,
                        const double *values, gsize count, PcLimit limit, const char *unit)
{
    g_auto(PcCanvas) canvas = {0};
    Histogram histogram = {0};

    pc_canvas_init(&canvas, cr, width, height, look);
    if (!fill(&histogram, values, count, limit)) {
        pc_canvas_note(&canvas, canvas.box, _("No values"));
        return;
    }

    PcBox room = canvas.box;
    draw_footer(&canvas, pc_box_take_bottom(&room, 1.2 * canvas.em), &histogram, unit);
    pc_box_take_top(&room, 1.4 * canvas.em);
    pc_box_take_bottom(&room, 1.5 * canvas.em);
    pc_box_take_left(&room, 2.6 * canvas.em);
    pc_box_take_right(&room, canvas.em);

    /* At least 7 high, so that the scale counts whole panels. */
    const PcAxes axes = {room, histogram.view, {0, fmax(1.15 * histogram.tallest, 7)}};
    pc_axes_draw_scale(&axes, &canvas, PC_SIDE_LEFT, canvas.inks->faint);
    pc_axes_draw_wide_scale(&axes, &canvas, canvas.inks->faint);
    pc_axes_draw_frame(&axes, &canvas);
    for (guint i = 0; i < G_N_ELEMENTS(histogram.bins); i++) {
        const double low = histogram.start + i * histogram.bin_width;

        draw_bin(&canvas, &axes, (PcRange){low, low + histogram.bin_width}, histogram.bins[i]);
    }
    draw_bound(&canvas, &axes, limit.min, "≥ ");
    draw_bound(&canvas, &axes, limit.max, "≤ ");
}
