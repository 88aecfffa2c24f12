#include "text-row.h"

GtkWidget *
pc_text_label_new(const char *text, const char *style)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", valid, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, NULL);

    if (style != NULL)
        gtk_widget_add_css_class(label, style);
    return label;
}

void
pc_text_append(GtkWidget *box, const char *text, const char *style)
{
    if (text != NULL && *text != '\0')
        gtk_box_append(GTK_BOX(box), pc_text_label_new(text, style));
}

GtkWidget *
pc_text_list_new(const char *name, const char *accessible_name)
{
    GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "name", name, "selection-mode", GTK_SELECTION_NONE,
                                   "valign", GTK_ALIGN_START, NULL);

    gtk_widget_add_css_class(list, "boxed-list");
    gtk_accessible_update_property(GTK_ACCESSIBLE(list), GTK_ACCESSIBLE_PROPERTY_LABEL, accessible_name, -1);
    return list;
}

void
pc_text_list_clear(GtkWidget *list)
{
    GtkListBoxRow *row;

    while ((row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(list), 0)) != NULL)
        gtk_list_box_remove(GTK_LIST_BOX(list), GTK_WIDGET(row));
}

GtkWidget *
pc_text_list_add(GtkWidget *list, const char *title, GtkWidget *end)
{
    GtkWidget *lines =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, NULL);
    GtkWidget *top = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *name = pc_text_label_new(title, "pc-name");

    gtk_widget_set_hexpand(name, TRUE);
    gtk_box_append(GTK_BOX(top), name);
    if (end != NULL)
        gtk_box_append(GTK_BOX(top), end);
    gtk_box_append(GTK_BOX(lines), top);
    gtk_list_box_append(GTK_LIST_BOX(list),
                        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", lines, "activatable", FALSE, NULL));
    return lines;
}
