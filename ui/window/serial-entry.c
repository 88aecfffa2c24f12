/* For a label that will not scan, and for a scanner that is set to type as slowly as a person. */
#include "pieces.h"

#include <string.h>

static void
submit(GtkEditable *entry, PcFlow *flow)
{
    const char *text = gtk_editable_get_text(entry);
    g_autoptr(GBytes) scan = g_bytes_new(text, strlen(text));

    if (*text == '\0')
        return;
    gtk_editable_set_text(entry, "");
    pc_flow_scan(flow, scan);
}

static gboolean
submit_on_tab(GtkEventController *controller, guint keyval, guint keycode, GdkModifierType state,
              PcFlow *flow)
{
    GtkEditable *entry = GTK_EDITABLE(gtk_event_controller_get_widget(controller));

    if (keyval != GDK_KEY_Tab || *gtk_editable_get_text(entry) == '\0')
        return GDK_EVENT_PROPAGATE;
    submit(entry, flow);
    return GDK_EVENT_STOP;
}

typedef struct {
    GtkWidget *entry;
    PcFlowState state;
} SerialEntry;

/* Stray keys must not become the start of the next serial. */
static void
refresh(gpointer view, PcFlow *flow)
{
    SerialEntry *self = view;
    const PcFlowState state = pc_flow_scene(flow)->state;

    if (state == PC_FLOW_PREPARING && self->state != state)
        gtk_editable_set_text(GTK_EDITABLE(self->entry), "");
    self->state = state;
}

GtkWidget *
pc_serial_entry_new(PcFlow *flow)
{
    SerialEntry *self = g_new0(SerialEntry, 1);
    GtkEventController *keys = gtk_event_controller_key_new();

    self->entry = g_object_new(GTK_TYPE_ENTRY, "name", "serial", "placeholder-text",
                               _("Type a serial, then Enter"), "max-length", PC_SCAN_MAX_BYTES + 1, NULL);
    pc_part_set_accessible_name(self->entry, _("Serial"));
    g_signal_connect(self->entry, "activate", G_CALLBACK(submit), flow);
    g_signal_connect(keys, "key-pressed", G_CALLBACK(submit_on_tab), flow);
    gtk_widget_add_controller(self->entry, keys);
    return pc_part_follow(self->entry, flow, refresh, self);
}
