#include "picture.h"

#include <stdlib.h>

#define BORDER_PX 8

PcPixel
pc_picture_pixel(cairo_surface_t *picture, int x, int y)
{
    const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(picture);
    const guint32 pixel = pixels[y * cairo_image_surface_get_stride(picture) / 4 + x];

    return (PcPixel){pixel >> 16 & 255, pixel >> 8 & 255, pixel & 255, (int)(pixel >> 24)};
}

static void
add_to_patch(PcPatch *patch, int x, int y)
{
    if (patch->count++ == 0)
        *patch = (PcPatch){1, x, x, y, y};
    patch->left = MIN(patch->left, x);
    patch->right = MAX(patch->right, x);
    patch->bottom = y;
}

PcPatch
pc_picture_find(cairo_surface_t *picture, gboolean (*is_wanted)(PcPixel pixel))
{
    const int width = cairo_image_surface_get_width(picture);
    const int height = cairo_image_surface_get_height(picture);
    PcPatch patch = {0};

    for (int i = 0; i < width * height; i++) {
        if (is_wanted(pc_picture_pixel(picture, i % width, i / width)))
            add_to_patch(&patch, i % width, i / width);
    }
    return patch;
}

static gboolean
alike(PcPixel a, PcPixel b)
{
    return a.alpha == b.alpha && abs(a.red - b.red) + abs(a.green - b.green) + abs(a.blue - b.blue) < 40;
}

static gboolean
is_cross(cairo_surface_t *picture, int x, int y, int across)
{
    const PcPixel cut = pc_picture_pixel(picture, x, y);
    const int out = across / 3;
    const int along = across / 7;
    const PcPixel square = pc_picture_pixel(picture, x + out, y);

    if (cut.alpha < 255 || square.alpha < 255 || abs(cut.red + cut.green - square.red - square.green) < 150)
        return FALSE;
    for (int sign = -1; sign <= 1; sign += 2) {
        if (!alike(square, pc_picture_pixel(picture, x + sign * out, y)) ||
            !alike(square, pc_picture_pixel(picture, x, y + sign * out)) ||
            !alike(cut, pc_picture_pixel(picture, x + sign * along, y + along)) ||
            !alike(cut, pc_picture_pixel(picture, x + sign * along, y - along)) ||
            !alike(cut, pc_picture_pixel(picture, x + sign * (along + 2), y + along + 2)))
            return FALSE;
    }
    return TRUE;
}

PcPatch
pc_picture_find_crosses(cairo_surface_t *picture, int across)
{
    const int margin = across / 2;
    const int width = cairo_image_surface_get_width(picture);
    const int height = cairo_image_surface_get_height(picture);
    PcPatch patch = {0};

    for (int y = margin; y < height - margin; y++) {
        for (int x = margin; x < width - margin; x++) {
            if (is_cross(picture, x, y, across))
                add_to_patch(&patch, x, y);
        }
    }
    return patch;
}

cairo_surface_t *
pc_picture_draw(const PcPlot *plot, int width, int height, const PcPlotInput *input)
{
    cairo_surface_t *picture =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width + BORDER_PX, height + BORDER_PX);
    cairo_t *cr = cairo_create(picture);

    cairo_set_line_width(cr, 77);
    plot->draw(cr, width, height, input);
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    g_assert_cmpfloat(cairo_get_line_width(cr), ==, 77);
    g_assert_false(cairo_has_current_point(cr));
    cairo_destroy(cr);
    cairo_surface_flush(picture);
    for (int x = 0; x < width; x++)
        g_assert_cmpint(pc_picture_pixel(picture, x, height).alpha, ==, 0);
    for (int y = 0; y < height; y++)
        g_assert_cmpint(pc_picture_pixel(picture, width, y).alpha, ==, 0);
    return picture;
}
