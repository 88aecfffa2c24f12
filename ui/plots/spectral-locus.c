#include "spectral-locus.h"

#define WASH_PIXELS 48

/* The chromaticity coordinates of the CIE 1931 2-degree standard observer, as the Commission Internationale
 * de l'Eclairage tabulates them. Where the locus is straight, wavelengths are left out. */
static const PcChroma locus[] = {
    {0.1741, 0.0050},                                                       /* 380 nm */
    {0.1714, 0.0051},                                                       /* 420 nm, then every 10 */
    {0.1689, 0.0069}, {0.1644, 0.0109}, {0.1566, 0.0177}, {0.1440, 0.0297}, /* 460 nm, then every 5 */
    {0.1355, 0.0399}, {0.1241, 0.0578}, {0.1096, 0.0868}, {0.0913, 0.1327}, {0.0687, 0.2007},
    {0.0454, 0.2950}, {0.0235, 0.4127}, {0.0082, 0.5384}, {0.0039, 0.6548}, {0.0139, 0.7502},
    {0.0389, 0.8120}, {0.0743, 0.8338}, {0.1142, 0.8262}, {0.1547, 0.8059}, {0.1929, 0.7816},
    {0.2296, 0.7543}, /* 540 nm, then every 20 */
    {0.3731, 0.6245}, {0.5125, 0.4866}, {0.6270, 0.3725}, {0.6915, 0.3083}, {0.7347, 0.2653}, /* 700 nm */
};

/* A curve through every point. Each handle lies along the neighbours' chord, and is a third of its own
 * segment long, so that uneven spacing makes no loops. */
static void
add_locus(PcCanvas *canvas, const PcAxes *axes)
{
    const gsize last = G_N_ELEMENTS(locus) - 1;

    cairo_move_to(canvas->cr, pc_axes_x(axes, locus[0].x), pc_axes_y(axes, locus[0].y));
    for (gsize i = 0; i < last; i++) {
        const PcChroma before = locus[i > 0 ? i - 1 : 0];
        const PcChroma from = locus[i];
        const PcChroma to = locus[i + 1];
        const PcChroma after = locus[MIN(i + 2, last)];
        const double reach = hypot(to.x - from.x, to.y - from.y) / 3;
        const double out = atan2(to.y - before.y, to.x - before.x);
        const double in = atan2(after.y - from.y, after.x - from.x);

        cairo_curve_to(canvas->cr, pc_axes_x(axes, from.x + reach * cos(out)),
                       pc_axes_y(axes, from.y + reach * sin(out)), pc_axes_x(axes, to.x - reach * cos(in)),
                       pc_axes_y(axes, to.y - reach * sin(in)), pc_axes_x(axes, to.x), pc_axes_y(axes, to.y));
    }
    cairo_close_path(canvas->cr);
}

/* At full brightness, by the matrix of IEC 61966-2-1. */
static guint32
pixel_of(double x, double y)
{
    const double z = 1 - x - y;
    const double linear[] = {
        3.2406 * x - 1.5372 * y - 0.4986 * z,
        -0.9689 * x + 1.8758 * y + 0.0415 * z,
        0.0557 * x - 0.2040 * y + 1.0570 * z,
    };
    const double largest = fmax(fmax(linear[0], linear[1]), fmax(linear[2], 1e-6));
    guint32 pixel = 0xff;

    for (gsize i = 0; i < G_N_ELEMENTS(linear); i++)
        pixel = pixel << 8 | (guint32)lround(255 * pow(fmax(linear[i], 0) / largest, 1 / 2.2));
    return pixel;
}

/* Returns (transfer full): the colours from 0 to 1 in x and y. */
static cairo_surface_t *
new_wash(void)
{
    cairo_surface_t *wash = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WASH_PIXELS, WASH_PIXELS);
    guint32 *pixels = (guint32 *)cairo_image_surface_get_data(wash);
    const int stride = cairo_image_surface_get_stride(wash) / (int)sizeof *pixels;

    for (int row = 0; row < WASH_PIXELS; row++) {
        for (int column = 0; column < WASH_PIXELS; column++)
            pixels[row * stride + column] = pixel_of((column + 0.5) / WASH_PIXELS, (row + 0.5) / WASH_PIXELS);
    }
    cairo_surface_mark_dirty(wash);
    return wash;
}

void
pc_spectral_locus_draw(PcCanvas *canvas, const PcAxes *axes)
{
    cairo_t *cr = canvas->cr;
    cairo_surface_t *wash = new_wash();

    cairo_save(cr);
    add_locus(canvas, axes);
    cairo_clip(cr);
    cairo_translate(cr, pc_axes_x(axes, 0), pc_axes_y(axes, 0));
    cairo_scale(cr, (pc_axes_x(axes, 1) - pc_axes_x(axes, 0)) / WASH_PIXELS,
                (pc_axes_y(axes, 1) - pc_axes_y(axes, 0)) / WASH_PIXELS);
    cairo_set_source_surface(cr, wash, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    /* Pale, so that what is drawn on it stands out. */
    cairo_paint_with_alpha(cr, canvas->input->dark ? 0.42 : 0.45);
    cairo_restore(cr);
    cairo_surface_destroy(wash);

    add_locus(canvas, axes);
    pc_canvas_stroke(canvas, canvas->inks->faint, 1, FALSE);
}
