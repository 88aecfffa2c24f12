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

/* A scanner ends with Enter. An open popover takes the keys before its ancestors can, so each one under @top
 * gets a guard too. */
void pc_lookup_guard_against_enter(GtkWidget *top);
