#include "pieces.h"

#include <string.h>

typedef struct {
    GtkWidget *title;
    GtkWidget *hint;
} IdleView;

/* A barcode in a viewfinder's corners. */
static void
draw_barcode(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    static const char bars[] = "110100111010110010011101011001011";
    const double unit = floor(width / (double)(strlen(bars) + 10));
    const double left = floor((width - unit * (double)strlen(bars)) / 2);
    GdkRGBA colour;

    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &colour);
    gdk_cairo_set_source_rgba(cr, &colour);
    for (int i = 0; bars[i] != '\0'; i++)
        if (bars[i] == '1')
            cairo_rectangle(cr, left + i * unit, 5 * unit, unit, height - 10 * unit);
    cairo_fill(cr);
    for (int corner = 0; corner < 4; corner++) {
        const double x = corner % 2 == 0 ? unit : width - unit;
        const double y = corner < 2 ? unit : height - unit;

        cairo_move_to(cr, x + copysign(5 * unit, width / 2.0 - x), y);
        cairo_line_to(cr, x, y);
        cairo_line_to(cr, x, y + copysign(5 * unit, height / 2.0 - y));
    }
    cairo_set_line_width(cr, unit);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
}

static void
refresh(gpointer view, PcFlow *flow)
{
    const IdleView *self = view;
    const gboolean has_model = pc_flow_scene(flow)->choices.model != NULL;

    pc_part_set_text(self->title, has_model ? _("Scan a panel") : _("Choose the model"));
    if (!has_model)
        pc_part_set_text(self->hint, _("Pick it from the list above, or scan the model's label."));
    else if (pc_flow_port(flow)->sample_faults != NULL)
        pc_part_set_text(self->hint, _("Or tap a sample panel in the banner above."));
    else
        pc_part_set_text(self->hint, _("Scan the barcode of its serial, or type the serial."));
}

GtkWidget *
pc_idle_view_new(PcFlow *flow)
{
    IdleView *self = g_new0(IdleView, 1);
    GtkWidget *view = pc_part_column(NULL, "pc-spaced");
    GtkWidget *picture = pc_part_add(view, gtk_drawing_area_new(), "pc-barcode");

    g_object_set(view, "name", "idle-view", "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_set_halign(picture, GTK_ALIGN_CENTER);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(picture), draw_barcode, NULL, NULL);
    self->title = pc_part_centred_text(view, NULL, "pc-call");
    self->hint = pc_part_centred_text(view, NULL, "pc-lead dim-label");
    return pc_part_follow(view, flow, refresh, self);
}
