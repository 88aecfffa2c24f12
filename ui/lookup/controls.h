#pragma once

#include <gtk/gtk.h>

/* Gives @control its name for tests, and its @label for screen readers. Returns it. */
static inline GtkWidget *
pc_lookup_name_control(GtkWidget *control, const char *name, const char *label)
{
    gtk_widget_set_name(control, name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(control), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    return control;
}
