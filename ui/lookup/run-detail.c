#include "run-detail.h"

#include "compare-view.h"
#include "controls.h"
#include "run-facts.h"
#include "run-photos.h"
#include "views.h"
#include "words.h"

struct _PcRunDetail {
    GtkBox parent_instance;
    GtkWidget *verdict;
    GtkWidget *tabs;
    GtkWidget *pages;
    GtkWidget *values;
    GtkWidget *pictures;
    GtkWidget *steps;
    GtkWidget *photos; /* a scrolled window */
    GtkWidget *photos_tab;
    GtkWidget *facts; /* a scrolled window */
    GtkWidget *compare;
};

G_DEFINE_FINAL_TYPE(PcRunDetail, pc_run_detail, GTK_TYPE_BOX)

static void
pc_run_detail_class_init(PcRunDetailClass *klass)
{
}

static GtkWidget *
new_scroller(GtkWidget *child)
{
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "child", child,
                        NULL);
}

static void
on_tab_toggled(GtkToggleButton *tab, GtkWidget *page)
{
    if (gtk_toggle_button_get_active(tab))
        gtk_stack_set_visible_child(GTK_STACK(gtk_widget_get_parent(page)), page);
}

static void
add_page(PcRunDetail *self, GtkWidget *page, const char *name, const char *title)
{
    GtkWidget *first = gtk_widget_get_first_child(self->tabs);
    GtkWidget *tab =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", title, "group", first, "active", first == NULL, NULL);

    gtk_stack_add_child(GTK_STACK(self->pages), page);
    g_signal_connect_object(tab, "toggled", G_CALLBACK(on_tab_toggled), page, G_CONNECT_DEFAULT);
    gtk_box_append(GTK_BOX(self->tabs), pc_lookup_name_control(tab, name, title));
}

static void
pc_run_detail_init(PcRunDetail *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "run-detail");
    self->verdict = pc_verdict_view_new(FALSE);
    self->tabs = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
    self->pages = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    self->values = pc_value_table_new();
    self->pictures = pc_plot_grid_new();
    self->steps = pc_step_list_new();
    self->facts = new_scroller(NULL);
    gtk_widget_add_css_class(self->tabs, "linked");
    add_page(self, self->values, "lookup-tab-values", _("Values"));
    add_page(self, self->pictures, "lookup-tab-pictures", _("Pictures"));
    add_page(self, new_scroller(self->steps), "lookup-tab-steps", _("Steps"));
    add_page(self, self->facts, "lookup-tab-facts", _("Details"));
    self->photos = new_scroller(NULL);
    add_page(self, self->photos, "lookup-tab-photos", _("Photos"));
    self->photos_tab = gtk_widget_get_last_child(self->tabs);
    gtk_box_append(GTK_BOX(self), self->verdict);
    gtk_box_append(GTK_BOX(self), self->tabs);
    gtk_box_append(GTK_BOX(self), self->pages);
}

GtkWidget *
pc_run_detail_new(PcRunSource *source)
{
    PcRunDetail *self = g_object_new(PC_TYPE_RUN_DETAIL, NULL);

    self->compare = pc_compare_view_new(source);
    add_page(self, self->compare, "lookup-tab-compare", _("Compare"));
    pc_run_detail_set(self, NULL);
    return GTK_WIDGET(self);
}

static void
set_photos(PcRunDetail *self, const PcRecord *record)
{
    const gboolean has_any = record != NULL && record->photos->len > 0;

    if (!has_any && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->photos_tab)))
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(gtk_widget_get_first_child(self->tabs)), TRUE);
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(self->photos),
                                  has_any ? pc_run_photos_new(record) : NULL);
    gtk_widget_set_visible(self->photos_tab, has_any);
}

void
pc_run_detail_set(PcRunDetail *self, const PcRecord *record)
{
    pc_verdict_view_set(PC_VERDICT_VIEW(self->verdict), record);
    pc_value_table_set(PC_VALUE_TABLE(self->values), record);
    pc_plot_grid_set(PC_PLOT_GRID(self->pictures), record);
    pc_step_list_set(PC_STEP_LIST(self->steps), record, NULL);
    pc_compare_view_set(PC_COMPARE_VIEW(self->compare), record);
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(self->facts),
                                  record != NULL ? pc_run_facts_new(record) : NULL);
    set_photos(self, record);
    gtk_widget_set_visible(self->verdict, record != NULL);
    gtk_widget_set_visible(self->tabs, record != NULL);
    gtk_widget_set_visible(self->pages, record != NULL);
}
