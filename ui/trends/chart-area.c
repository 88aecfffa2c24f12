#include "chart-area.h"

#include "controls.h"
#include "views-private.h"

typedef struct {
    PcChartDraw draw;
    gpointer data;
} Painter;

static void
paint(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const Painter *painter = data;
    const PcPlotInput look = {
        .dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
        .text_px = pc_views_font_px(GTK_WIDGET(area)),
    };

    painter->draw(cr, width, height, &look, painter->data);
}

GtkWidget *
pc_chart_area_add(GtkWidget *box, const char *name, const char *label, PcChartDraw draw, gpointer data)
{
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "hexpand", TRUE, "vexpand", TRUE, NULL);
    const Painter painter = {draw, data};

    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), paint, g_memdup2(&painter, sizeof painter),
                                   g_free);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(gtk_widget_queue_draw), area, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(box), pc_lookup_name_control(area, name, label));
    return area;
}
