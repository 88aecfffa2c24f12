#include "photo.h"

#ifdef PC_HAVE_PIXBUF

#include <gdk-pixbuf/gdk-pixbuf.h>

/* Enough for print, and small enough that a lot's report can be mailed. */
#define LONGEST_SIDE_PX 1400
#define WHITE 0xffffff

static GdkPixbuf *
decode(GBytes *data)
{
    g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(data);
    g_autoptr(GdkPixbuf) scaled =
        gdk_pixbuf_new_from_stream_at_scale(stream, LONGEST_SIDE_PX, LONGEST_SIDE_PX, TRUE, NULL, NULL);
    g_autoptr(GdkPixbuf) upright = scaled != NULL ? gdk_pixbuf_apply_embedded_orientation(scaled) : NULL;

    if (upright == NULL || !gdk_pixbuf_get_has_alpha(upright))
        return g_steal_pointer(&upright);
    return gdk_pixbuf_composite_color_simple(upright, gdk_pixbuf_get_width(upright),
                                             gdk_pixbuf_get_height(upright), GDK_INTERP_NEAREST, 255, 8,
                                             WHITE, WHITE);
}

gboolean
pc_photo_draw(cairo_t *cr, PcBox box, GBytes *data)
{
    g_autoptr(GdkPixbuf) pixbuf = decode(data);
    char *jpeg = NULL;
    gsize length = 0;

    if (pixbuf == NULL ||
        !gdk_pixbuf_save_to_buffer(pixbuf, &jpeg, &length, "jpeg", NULL, "quality", "90", NULL))
        return FALSE;

    const int width = gdk_pixbuf_get_width(pixbuf);
    const int height = gdk_pixbuf_get_height(pixbuf);
    const PcBox place = pc_box_fit(box, (double)width / height);
    /* A PDF takes the JPEG in place of the surface's own pixels. */
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);

    cairo_surface_set_mime_data(image, CAIRO_MIME_TYPE_JPEG, (unsigned char *)jpeg, length, g_free, jpeg);
    cairo_save(cr);
    cairo_translate(cr, box.x, place.y);
    cairo_scale(cr, place.width / width, place.height / height);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
    return TRUE;
}

#else

gboolean
pc_photo_draw(cairo_t *cr, PcBox box, GBytes *data)
{
    return FALSE;
}

#endif
