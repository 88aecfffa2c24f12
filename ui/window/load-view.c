#include "pieces.h"

typedef struct {
    GtkWidget *serial;
    GtkWidget *model;
    GtkWidget *request;
    GtkWidget *buttons;
    GtkWidget *start;
    gboolean after_reason;
} LoadView;

static void
refresh(gpointer view, PcFlow *flow)
{
    LoadView *self = view;
    const PcScene *scene = pc_flow_scene(flow);
    const char *request = pc_flow_port(flow)->has_start_button
                              ? _("Load the panel, then press Start here or on the fixture.")
                              : _("Load the panel, then press Start.");

    pc_part_set_text(self->serial, scene->order.serial);
    if (scene->is_daily_check)
        pc_part_set_text(self->model, _("Reference panel: daily check of the station"));
    else
        pc_part_set_text(self->model, scene->order.model != NULL ? scene->order.model->source.name : NULL);
    pc_part_set_text(self->request, scene->state == PC_FLOW_SCANNED ? request : _("Checking…"));
    gtk_widget_set_sensitive(self->start, scene->state == PC_FLOW_SCANNED);

    /* A reason's button was where Start now is. */
    const gboolean after_reason = scene->order.retest_reason != NULL;
    if (after_reason && !self->after_reason)
        pc_part_guard(self->buttons);
    self->after_reason = after_reason;
}

GtkWidget *
pc_load_view_new(PcFlow *flow)
{
    LoadView *self = g_new0(LoadView, 1);
    GtkWidget *view = pc_part_column(NULL, "pc-spaced");

    g_object_set(view, "name", "load-view", "valign", GTK_ALIGN_CENTER, NULL);
    self->model = pc_part_centred_text(view, NULL, "pc-lead dim-label");
    self->serial = pc_part_centred_text(view, NULL, "pc-call numeric");
    gtk_widget_set_name(self->serial, "scanned-serial");
    self->request = pc_part_centred_text(view, NULL, "pc-lead");
    self->buttons = pc_part_row(view, "pc-answers");
    gtk_widget_set_halign(self->buttons, GTK_ALIGN_CENTER);
    pc_part_button(self->buttons, "cancel", _("Cancel"), NULL, G_CALLBACK(pc_flow_dismiss), flow);
    self->start = pc_part_button(self->buttons, "start", _("Start"), "pc-main suggested-action",
                                 G_CALLBACK(pc_flow_start), flow);
    return pc_part_follow(view, flow, refresh, self);
}
