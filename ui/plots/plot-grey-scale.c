/* The light of each grey level, over the power law that was fitted to it. */
#include "axes.h"
#include "words.h"

#define TOP_CODE 255

static gboolean
has_data(const PcPlotInput *input)
{
    return pc_plot_measurement(input, "gamma") != NULL;
}

/* NAN for a level that was not read. */
static double
luminance_cd_m2(const PcPlotInput *input, int code)
{
    g_autofree char *id = g_strdup_printf("grey.%d.luminance", code);
    const PcMeasurement *level = pc_plot_measurement(input, id);

    return level != NULL ? level->value : NAN;
}

static void
draw_curve(PcCanvas *canvas, const PcAxes *axes, double gamma)
{
    const double black = luminance_cd_m2(canvas->input, 0);
    const double swing = luminance_cd_m2(canvas->input, TOP_CODE) - black;

    for (int code = 0; code <= TOP_CODE && isfinite(swing); code++)
        cairo_line_to(canvas->cr, pc_axes_x(axes, code),
                      pc_axes_y(axes, black + swing * pow((double)code / TOP_CODE, gamma)));
    pc_canvas_stroke(canvas, canvas->inks->second, 1.4, TRUE);
    for (int code = 0; code <= TOP_CODE; code++) {
        const double level = luminance_cd_m2(canvas->input, code);

        if (isnan(level))
            continue;
        cairo_arc(canvas->cr, pc_axes_x(axes, code), pc_axes_y(axes, level), 0.25 * canvas->em, 0, 2 * G_PI);
        pc_canvas_fill(canvas, canvas->inks->accent);
    }
}

static void
draw(cairo_t *cr, double width, double height, const PcPlotInput *input)
{
    g_auto(PcCanvas) canvas = {0};
    const PcMeasurement *gamma = pc_plot_measurement(input, "gamma");
    const double top_cd_m2 = 1.08 * fmax(luminance_cd_m2(input, TOP_CODE), 100);

    pc_canvas_init(&canvas, cr, width, height, input);

    PcAxes axes = {canvas.box, {-6, TOP_CODE + 6}, {-0.04 * top_cd_m2, top_cd_m2}};
    const PcBox footer = pc_box_take_bottom(&axes.box, pc_canvas_row_height(&canvas));
    const PcBox key = pc_box_take_top(&axes.box, pc_canvas_row_height(&canvas));

    pc_box_take_bottom(&axes.box, 1.6 * canvas.em);
    pc_box_take_left(&axes.box, 2.8 * canvas.em);
    pc_box_take_right(&axes.box, canvas.em);
    pc_canvas_text(&canvas, key.x, key.y + key.height / 2, _("Luminance (cd/m²) by grey level"),
                   (PcTextStyle){.ink = canvas.inks->accent, .size = 0.9, .max_width = key.width});
    pc_axes_draw_scale(&axes, &canvas, PC_SIDE_LEFT, canvas.inks->faint);
    pc_axes_draw_scale(&axes, &canvas, PC_SIDE_BOTTOM, canvas.inks->faint);
    pc_axes_draw_frame(&axes, &canvas);
    if (gamma == NULL)
        return;
    pc_axes_clip(&axes, &canvas);
    draw_curve(&canvas, &axes, gamma->value);
    cairo_restore(cr);
    pc_canvas_figure(&canvas, footer, gamma);
}

const PcPlot pc_plot_grey_scale = {
    .id = "grey-scale",
    .title = N_("Grey scale"),
    .step = "grey-scale",
    .has_data = has_data,
    .draw = draw,
};
