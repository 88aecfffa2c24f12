#include "views-private.h"
#include "views-resources.h"

void
pc_views_init(void)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();

    /* Naming the resource is what links it in from a static library. */
    (void)pc_views_get_resource();
    gtk_css_provider_load_from_resource(provider, "/panelcheck/views/views.css");
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

GtkWidget *
pc_views_add_label(GtkWidget *box, const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                    PANGO_WRAP_WORD_CHAR, "natural-wrap-mode", GTK_NATURAL_WRAP_NONE, NULL);

    if (style != NULL)
        gtk_widget_add_css_class(label, style);
    gtk_box_append(GTK_BOX(box), label);
    return label;
}

GtkWidget *
pc_views_add_box(GtkWidget *parent, GtkOrientation orientation, const char *style)
{
    GtkWidget *box = gtk_box_new(orientation, 0);

    if (style != NULL)
        gtk_widget_add_css_class(box, style);
    if (parent != NULL)
        gtk_box_append(GTK_BOX(parent), box);
    return box;
}

void
pc_views_empty_box(GtkWidget *box)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(box)) != NULL;)
        gtk_box_remove(GTK_BOX(box), child);
}

void
pc_views_set_text(GtkWidget *label, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text != NULL ? text : "", -1);

    if (!g_str_equal(valid, gtk_label_get_text(GTK_LABEL(label))))
        gtk_label_set_text(GTK_LABEL(label), valid);
    gtk_widget_set_visible(label, *valid != '\0');
}

void
pc_views_set_style(GtkWidget *widget, const char *style, gboolean on)
{
    if (on)
        gtk_widget_add_css_class(widget, style);
    else
        gtk_widget_remove_css_class(widget, style);
}

void
pc_views_set_outcome_style(GtkWidget *widget, PcOutcome outcome)
{
    for (PcOutcome each = PC_OUTCOME_NOT_RUN; each <= PC_OUTCOME_FAIL; each++) {
        g_autofree char *style = g_strconcat("pc-", pc_outcome_name(each), NULL);

        pc_views_set_style(widget, style, each == outcome);
    }
}

void
pc_views_set_accessible_name(GtkWidget *widget, const char *name)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static gboolean
reveal_on_tick(GtkWidget *row, GdkFrameClock *clock, gpointer data)
{
    GtkWidget *viewport = gtk_widget_get_ancestor(row, GTK_TYPE_VIEWPORT);
    graphene_rect_t bounds;

    if (viewport == NULL || !gtk_widget_get_mapped(row))
        return G_SOURCE_REMOVE;
    if (gtk_widget_get_height(row) == 0)
        return G_SOURCE_CONTINUE;
    if (gtk_widget_compute_bounds(row, gtk_viewport_get_child(GTK_VIEWPORT(viewport)), &bounds))
        gtk_adjustment_clamp_page(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport)), bounds.origin.y,
                                  bounds.origin.y + bounds.size.height);
    return G_SOURCE_REMOVE;
}

void
pc_views_reveal(GtkWidget *row)
{
    gtk_widget_add_tick_callback(row, reveal_on_tick, NULL, NULL);
}

double
pc_views_font_px(GtkWidget *widget)
{
    const PangoFontDescription *font =
        pango_context_get_font_description(gtk_widget_get_pango_context(widget));
    const double size = pango_units_to_double(pango_font_description_get_size(font));

    return pango_font_description_get_size_is_absolute(font) ? size : size * 96 / 72;
}
