#include "controls.h"

static gboolean
swallow_enter(GtkEventControllerKey *controller, guint key, guint code, GdkModifierType state, gpointer data)
{
    return key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_ISO_Enter;
}

void
pc_lookup_guard_against_enter(GtkWidget *top)
{
    g_autoptr(GPtrArray) widgets = g_ptr_array_new();

    g_ptr_array_add(widgets, top);
    for (guint i = 0; i < widgets->len; i++) {
        GtkWidget *widget = widgets->pdata[i];

        for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
             child = gtk_widget_get_next_sibling(child))
            g_ptr_array_add(widgets, child);
        if (widget != top && !GTK_IS_POPOVER(widget))
            continue;
        GtkEventController *keys = gtk_event_controller_key_new();

        gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
        g_signal_connect(keys, "key-pressed", G_CALLBACK(swallow_enter), NULL);
        gtk_widget_add_controller(widget, keys);
    }
}
