/* The CIE 1931 diagram with the tolerance boxes and the measured gamut, beside a close-up of each box. */
#include "spectral-locus.h"
#include "words.h"

#define X_SPAN 0.8
#define Y_SPAN 0.9
/* Half the width of a close-up that has no box to fit. */
#define LEAST_REACH 0.01

enum {
    RED,
    GREEN,
    BLUE,
    WHITE,
    N_COLOURS
};

static const struct {
    const char *title;
    const char *x_id;
    const char *y_id;
} colours[N_COLOURS] = {
    [RED] = {N_("Red"), "red.x", "red.y"},
    [GREEN] = {N_("Green"), "green.x", "green.y"},
    [BLUE] = {N_("Blue"), "blue.x", "blue.y"},
    [WHITE] = {N_("White"), "white.x", "white.y"},
};

typedef struct {
    const char *title;
    const PcMeasurement *x; /* both or neither */
    const PcMeasurement *y;
    PcLimit x_limit;
    PcLimit y_limit;
    PcOutcome outcome;
} Target;

static Target
target_of(const PcPlotInput *input, int colour)
{
    const PcMeasurement *x = pc_plot_measurement(input, colours[colour].x_id);
    const PcMeasurement *y = pc_plot_measurement(input, colours[colour].y_id);
    Target target = {
        .title = _(colours[colour].title),
        .x_limit = pc_plot_limit(input, colours[colour].x_id),
        .y_limit = pc_plot_limit(input, colours[colour].y_id),
    };

    if (x != NULL && y != NULL) {
        target.x = x;
        target.y = y;
        target.outcome = MAX(x->outcome, y->outcome);
    }
    return target;
}

static gboolean
has_data(const PcPlotInput *input)
{
    for (int i = 0; i < N_COLOURS; i++) {
        if (target_of(input, i).x != NULL)
            return TRUE;
    }
    return FALSE;
}

/* A side with no bound lies at the end of the scale. */
static void
draw_tolerance(PcCanvas *canvas, const PcAxes *axes, const Target *target)
{
    const double left = pc_axes_x(axes, fmax(target->x_limit.min, axes->x.low));
    const double right = pc_axes_x(axes, fmin(target->x_limit.max, axes->x.high));
    const double top = pc_axes_y(axes, fmin(target->y_limit.max, axes->y.high));
    const double bottom = pc_axes_y(axes, fmax(target->y_limit.min, axes->y.low));

    if (!pc_limit_judges(target->x_limit) && !pc_limit_judges(target->y_limit))
        return;
    cairo_rectangle(canvas->cr, left, top, right - left, bottom - top);
    pc_canvas_ink(canvas, canvas->inks->grid);
    cairo_fill_preserve(canvas->cr);
    pc_canvas_stroke(canvas, canvas->inks->text, 1, FALSE);
}

static void
draw_reading(PcCanvas *canvas, const PcAxes *axes, const Target *target)
{
    if (target->x == NULL)
        return;
    const double x = pc_axes_x(axes, target->x->value);
    const double y = pc_axes_y(axes, target->y->value);
    const double radius = 0.2 * canvas->em;

    if (target->outcome == PC_OUTCOME_FAIL) {
        pc_canvas_sign(canvas, x, y, 2 * radius, PC_OUTCOME_FAIL);
        return;
    }
    cairo_arc(canvas->cr, x, y, radius + canvas->line, 0, 2 * G_PI);
    pc_canvas_fill(canvas, canvas->inks->paper);
    cairo_arc(canvas->cr, x, y, radius, 0, 2 * G_PI);
    pc_canvas_fill(canvas, canvas->inks->text);
}

static void
add_gamut(PcCanvas *canvas, const PcAxes *axes, PcGamut gamut)
{
    cairo_move_to(canvas->cr, pc_axes_x(axes, gamut.red.x), pc_axes_y(axes, gamut.red.y));
    cairo_line_to(canvas->cr, pc_axes_x(axes, gamut.green.x), pc_axes_y(axes, gamut.green.y));
    cairo_line_to(canvas->cr, pc_axes_x(axes, gamut.blue.x), pc_axes_y(axes, gamut.blue.y));
    cairo_close_path(canvas->cr);
}

static PcChroma
chroma_of(const Target *target)
{
    return (PcChroma){target->x->value, target->y->value};
}

/* In the corner that the horseshoe leaves free. */
static void
draw_key(PcCanvas *canvas, PcBox box)
{
    const PcTextStyle style = {.ink = canvas->inks->faint, .size = 0.85, .align = 1};
    const double right = box.x + box.width - 0.4 * canvas->em;
    const double y = box.y + 0.9 * canvas->em;
    const double left = right - pc_canvas_text(canvas, right, y, "NTSC", style) - 0.3 * canvas->em;

    pc_canvas_add_line(canvas, left - 1.2 * canvas->em, y, left, y);
    pc_canvas_stroke(canvas, canvas->inks->faint, 1, TRUE);
    pc_canvas_text(canvas, right, box.y + box.height - 0.7 * canvas->em, "x", style);
    pc_canvas_text(canvas, box.x + 0.8 * canvas->em, box.y + 0.6 * canvas->em, "y", style);
}

static void
draw_diagram(PcCanvas *canvas, PcBox box, const Target *targets)
{
    const PcAxes axes = {box, {0, X_SPAN}, {0, Y_SPAN}};

    pc_axes_draw_scale(&axes, canvas, PC_SIDE_BOTTOM, canvas->inks->faint);
    pc_axes_draw_scale(&axes, canvas, PC_SIDE_LEFT, canvas->inks->faint);
    pc_axes_draw_frame(&axes, canvas);
    pc_axes_clip(&axes, canvas);
    pc_spectral_locus_draw(canvas, &axes);
    add_gamut(canvas, &axes, pc_gamut_ntsc);
    pc_canvas_stroke(canvas, canvas->inks->faint, 1, TRUE);
    draw_key(canvas, box);
    if (targets[RED].x != NULL && targets[GREEN].x != NULL && targets[BLUE].x != NULL) {
        add_gamut(canvas, &axes,
                  (PcGamut){chroma_of(&targets[RED]), chroma_of(&targets[GREEN]), chroma_of(&targets[BLUE])});
        pc_canvas_stroke(canvas, canvas->inks->text, 1.5, FALSE);
    }
    for (int i = 0; i < N_COLOURS; i++)
        draw_tolerance(canvas, &axes, &targets[i]);
    for (int i = 0; i < N_COLOURS; i++)
        draw_reading(canvas, &axes, &targets[i]);
    cairo_restore(canvas->cr);
}

/* What holds the bounds and the reading; NAN if there is neither. */
static PcRange
extent(PcLimit limit, const PcMeasurement *reading)
{
    const double value = reading != NULL ? reading->value : NAN;

    return (PcRange){fmin(fmin(limit.min, limit.max), value), fmax(fmax(limit.min, limit.max), value)};
}

static void
draw_close_up(PcCanvas *canvas, PcBox box, const Target *target)
{
    const PcRange x = extent(target->x_limit, target->x);
    const PcRange y = extent(target->y_limit, target->y);
    const double reach = fmax(0.68 * fmax(x.high - x.low, y.high - y.low), LEAST_REACH);
    const PcChroma middle = {(x.low + x.high) / 2, (y.low + y.high) / 2};
    const PcAxes axes = {box, {middle.x - reach, middle.x + reach}, {middle.y - reach, middle.y + reach}};

    if (isnan(middle.x) || isnan(middle.y))
        return;
    draw_tolerance(canvas, &axes, target);
    draw_reading(canvas, &axes, target);
}

static void
draw_coordinate(PcCanvas *canvas, double x, double y, const char *name, const PcMeasurement *reading)
{
    const gboolean failed = reading != NULL && reading->outcome == PC_OUTCOME_FAIL;
    g_autofree char *value = reading != NULL ? pc_words_value(reading) : g_strdup("–");

    pc_canvas_text(canvas, x, y, name, (PcTextStyle){.ink = canvas->inks->faint, .size = 0.9});
    pc_canvas_text(
        canvas, x + 0.9 * canvas->em, y, value,
        (PcTextStyle){.ink = failed ? canvas->inks->fail : canvas->inks->text, .size = 0.9, .bold = failed});
}

static void
draw_target(PcCanvas *canvas, PcBox row, const Target *target)
{
    const double em = canvas->em;
    const double y = row.y + row.height / 2;

    draw_close_up(canvas, pc_box_fit(pc_box_take_left(&row, fmin(row.height, row.width - 5.5 * em)), 1),
                  target);
    pc_box_take_left(&row, 0.3 * em);

    const PcTextStyle style = {.ink = canvas->inks->text, .max_width = row.width - 1.3 * em, .bold = TRUE};
    const double width = pc_canvas_text(canvas, row.x, y - 1.1 * em, target->title, style);

    pc_canvas_sign(canvas, row.x + width + 0.75 * em, y - 1.1 * em, 0.45 * em, target->outcome);
    draw_coordinate(canvas, row.x, y + 0.05 * em, "x", target->x);
    draw_coordinate(canvas, row.x, y + 1.1 * em, "y", target->y);
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    g_auto(PcCanvas) canvas = {0};
    const PcMeasurement *gamut = pc_plot_measurement(input, "gamut.ntsc");
    Target targets[N_COLOURS];

    pc_canvas_init(&canvas, cr, width, height, input);
    for (int i = 0; i < N_COLOURS; i++)
        targets[i] = target_of(input, i);

    const double em = canvas.em;
    const double scale_width = 2 * em;
    const double gap = 1.1 * em;
    PcBox room = canvas.box;
    PcBox footer = pc_box_take_bottom(&room, pc_canvas_row_height(&canvas));
    const double side_width =
        CLAMP(room.height / N_COLOURS + 5.5 * em, 9 * em, fmax(9 * em, 0.34 * room.width));

    pc_box_take_top(&room, 0.4 * em);
    pc_box_take_bottom(&room, 1.5 * em);
    pc_box_take_left(&room, scale_width);
    pc_box_take_right(&room, side_width + gap);

    const PcBox diagram = pc_box_fit(room, X_SPAN / Y_SPAN);
    const double row_height = fmax((diagram.height + 1.9 * em) / N_COLOURS, 3.6 * em);
    PcBox side = {diagram.x + diagram.width + gap, diagram.y - 0.4 * em, side_width, N_COLOURS * row_height};

    draw_diagram(&canvas, diagram, targets);
    for (int i = 0; i < N_COLOURS; i++)
        draw_target(&canvas, pc_box_take_top(&side, row_height), &targets[i]);
    pc_box_take_left(&footer, diagram.x - scale_width - footer.x);
    footer.y = side.y;
    if (gamut != NULL)
        pc_canvas_figure(&canvas, footer, gamut);
}

const PcPlot pc_plot_chromaticity = {
    .id = "chromaticity",
    .title = N_("Colour (CIE 1931)"),
    .has_data = has_data,
    .draw = draw,
};
