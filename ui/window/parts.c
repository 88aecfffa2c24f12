#include "parts.h"

#define LINE_CHARS 60
#define GUARD_MS 400

void
pc_part_set_style(GtkWidget *widget, const char *style, gboolean on)
{
    g_auto(GStrv) classes = g_strsplit(style != NULL ? style : "", " ", -1);

    for (char **name = classes; *name != NULL; name++)
        (on ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, *name);
}

void
pc_part_set_accessible_name(GtkWidget *widget, const char *name)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void
pc_part_set_text(GtkWidget *label, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);

    if (!g_str_equal(valid, gtk_label_get_text(GTK_LABEL(label))))
        gtk_label_set_text(GTK_LABEL(label), valid);
    gtk_widget_set_visible(label, *valid != '\0');
}

void
pc_part_empty(GtkWidget *box)
{
    while (gtk_widget_get_first_child(box) != NULL)
        gtk_box_remove(GTK_BOX(box), gtk_widget_get_first_child(box));
}

GtkWidget *
pc_part_add(GtkWidget *parent, GtkWidget *child, const char *style)
{
    pc_part_set_style(child, style, TRUE);
    if (parent != NULL)
        gtk_box_append(GTK_BOX(parent), child);
    return child;
}

GtkWidget *
pc_part_row(GtkWidget *parent, const char *style)
{
    return pc_part_add(parent, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0), style);
}

GtkWidget *
pc_part_column(GtkWidget *parent, const char *style)
{
    return pc_part_add(parent, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0), style);
}

GtkWidget *
pc_part_text(GtkWidget *parent, const char *text, const char *style)
{
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "xalign", 0.0, NULL);

    pc_part_set_text(label, text);
    return pc_part_add(parent, label, style);
}

GtkWidget *
pc_part_centred_text(GtkWidget *parent, const char *text, const char *style)
{
    GtkWidget *label = pc_part_text(parent, text, style);

    g_object_set(label, "xalign", 0.5, "justify", GTK_JUSTIFY_CENTER, "max-width-chars", LINE_CHARS, NULL);
    return label;
}

GtkWidget *
pc_part_button(GtkWidget *parent, const char *name, const char *text, const char *style, GCallback action,
               gpointer data)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "name", name, "label", text, "focusable", FALSE,
                                     "can-focus", FALSE, "valign", GTK_ALIGN_CENTER, NULL);

    gtk_widget_add_css_class(button, "pc-touch");
    pc_part_set_accessible_name(button, text);
    g_signal_connect_swapped(button, "clicked", action, data);
    return pc_part_add(parent, button, style);
}

static gboolean
lift_guard(gpointer widget)
{
    gtk_widget_set_sensitive(widget, TRUE);
    return G_SOURCE_REMOVE;
}

static void
drop_source(gpointer source)
{
    g_source_destroy(source);
    g_source_unref(source);
}

void
pc_part_guard(GtkWidget *widget)
{
    GSource *timer = g_timeout_source_new(GUARD_MS);

    gtk_widget_set_sensitive(widget, FALSE);
    g_source_set_callback(timer, lift_guard, widget, NULL);
    g_source_attach(timer, NULL);
    g_object_set_data_full(G_OBJECT(widget), "pc-guard", timer, drop_source);
}

GtkWidget *
pc_part_follow(GtkWidget *widget, PcFlow *flow, PcRefresh refresh, gpointer view)
{
    GClosure *closure = g_cclosure_new_swap(G_CALLBACK(refresh), view, NULL);

    g_object_set_data_full(G_OBJECT(widget), "pc-view", view, g_free);
    g_object_watch_closure(G_OBJECT(widget), closure);
    g_signal_connect_closure(flow, "changed", closure, FALSE);
    refresh(view, flow);
    return widget;
}

void
pc_part_show(GtkWidget *stack, const char *name, PcBuild build, PcFlow *flow)
{
    if (gtk_stack_get_child_by_name(GTK_STACK(stack), name) == NULL)
        gtk_stack_add_named(GTK_STACK(stack), build(flow), name);
    gtk_stack_set_visible_child_name(GTK_STACK(stack), name);
}
