/* What fails most. The bars lie on their sides, under their names. */
#include "canvas.h"
#include "charts.h"
#include "words.h"

typedef struct {
    double total;
    double longest;
    double so_far;
} Sums;

static double
sum_of(const PcParetoBar *bars, gsize from, gsize count)
{
    double sum = 0;

    for (gsize i = from; i < count; i++)
        sum += bars[i].count;
    return sum;
}

static void
draw_row(PcCanvas *canvas, PcBox row, PcParetoBar bar, Sums *sums)
{
    const double em = canvas->em;
    const double y = row.y + row.height / 2;
    const double room = row.width - 6 * em;

    sums->so_far += bar.count;

    g_autofree char *count = g_strdup_printf("%u", bar.count);
    g_autofree char *share = g_strdup_printf("%.0f %%", 100 * sums->so_far / sums->total);

    cairo_rectangle(canvas->cr, row.x, y - 0.72 * em, room * bar.count / sums->longest, 1.44 * em);
    pc_canvas_fill(canvas, pc_ink_faded(canvas->inks->accent, 0.35));
    pc_canvas_text(canvas, row.x + 0.3 * em, y, bar.name,
                   (PcTextStyle){.ink = canvas->inks->text, .max_width = room - 0.3 * em});
    pc_canvas_text(canvas, row.x + room + 2.6 * em, y, count,
                   (PcTextStyle){.ink = canvas->inks->text, .align = 1, .bold = TRUE});
    pc_canvas_text(canvas, row.x + row.width, y, share,
                   (PcTextStyle){.ink = canvas->inks->faint, .size = 0.85, .align = 1});
}

void
pc_chart_draw_pareto(cairo_t *cr, double width, double height, const PcPlotInput *look,
                     const PcParetoBar *bars, gsize count)
{
    g_auto(PcCanvas) canvas = {0};
    Sums sums = {.total = sum_of(bars, 0, count)};

    pc_canvas_init(&canvas, cr, width, height, look);
    if (sums.total == 0) {
        pc_canvas_note(&canvas, canvas.box, _("Nothing failed"));
        return;
    }

    PcBox room = canvas.box;
    const double row_height = 1.15 * pc_canvas_row_height(&canvas);
    const PcBox head = pc_box_take_top(&room, 1.2 * canvas.em);
    const gsize rows = (gsize)fmax(2, room.height / row_height);
    const gsize named = count <= rows ? count : rows - 1;
    const PcParetoBar rest = {_("All others"), (guint)sum_of(bars, named, count)};

    pc_canvas_text(&canvas, head.x + head.width, head.y + head.height / 2, _("Cumulative"),
                   (PcTextStyle){.ink = canvas.inks->faint, .size = 0.85, .align = 1});
    sums.longest = MAX(bars[0].count, rest.count);
    for (gsize i = 0; i < named; i++)
        draw_row(&canvas, pc_box_take_top(&room, row_height), bars[i], &sums);
    if (named < count)
        draw_row(&canvas, pc_box_take_top(&room, row_height), rest, &sums);
}
