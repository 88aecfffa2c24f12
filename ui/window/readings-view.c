#include "pieces.h"
#include "views.h"

typedef struct {
    PcFlow *flow;
    GtkWidget *view;
    GtkWidget *values;
    GtkWidget *plots;
    guint revision;
} ReadingsView;

static void
refresh(gpointer view, PcFlow *flow)
{
    ReadingsView *self = view;
    const PcScene *scene = pc_flow_scene(flow);

    if (scene->revision == self->revision || !gtk_widget_get_mapped(self->view))
        return;
    self->revision = scene->revision;
    pc_value_table_set(PC_VALUE_TABLE(self->values), scene->run.record);
    pc_plot_grid_set(PC_PLOT_GRID(self->plots), scene->run.record);
}

static void
catch_up(ReadingsView *self)
{
    refresh(self, self->flow);
}

GtkWidget *
pc_readings_view_new(PcFlow *flow)
{
    ReadingsView *self = g_new0(ReadingsView, 1);

    self->flow = flow;
    self->view = pc_part_row(NULL, "pc-spaced");
    self->values = pc_part_add(self->view, pc_value_table_new(), "pc-values");
    self->plots = pc_part_add(self->view, pc_plot_grid_new(), NULL);
    gtk_widget_set_hexpand(self->values, FALSE);
    gtk_widget_set_hexpand(self->plots, TRUE);
    g_object_set(self->view, "vexpand", TRUE, "can-focus", FALSE, NULL);
    g_signal_connect_swapped(self->view, "map", G_CALLBACK(catch_up), self);
    return pc_part_follow(self->view, flow, refresh, self);
}
