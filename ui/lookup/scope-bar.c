#include "scope-bar.h"

#include "controls.h"
#include "queries.h"
#include "words.h"

struct _PcScopeBar {
    GtkBox parent;
    PcPlant *plant; /* nullable */
    GtkWidget *note;
    GtkWidget *all;
    GCancellable *fetching;
    guint newest;
    gboolean failed;
    PcFetchedFunc done;
    gpointer data;
};

G_DEFINE_FINAL_TYPE(PcScopeBar, pc_scope_bar, GTK_TYPE_BOX)

static void
say(PcScopeBar *self, const char *text, gboolean failed)
{
    self->failed = failed;
    gtk_label_set_text(GTK_LABEL(self->note), text);
    gtk_widget_set_css_classes(self->note, (const char *[]){failed ? "warning" : NULL, NULL});
}

gboolean
pc_scope_bar_wants_all(const PcScopeBar *self)
{
    return self->plant != NULL && gtk_check_button_get_active(GTK_CHECK_BUTTON(self->all));
}

static void
on_fetched(PcRunSource *copy, gpointer data)
{
    PcScopeBar *self = data;

    if (copy == NULL)
        say(self, _("The server cannot be read. Only this station's runs are shown."), TRUE);
    self->done(copy, self->data);
}

void
pc_scope_bar_cancel(PcScopeBar *self)
{
    pc_query_cancel(&self->fetching);
}

void
pc_scope_bar_fetch(PcScopeBar *self, const PcFilter *filter, guint newest, PcFetchedFunc done, gpointer data)
{
    pc_scope_bar_cancel(self);
    if (!pc_scope_bar_wants_all(self)) {
        say(self, _("This station only"), FALSE);
        return;
    }
    self->newest = newest;
    self->done = done;
    self->data = data;
    say(self, _("Asking the server…"), FALSE);
    pc_plant_fetch(self->plant, filter, newest, pc_query_renew(&self->fetching), on_fetched, self);
}

void
pc_scope_bar_show_copy(PcScopeBar *self, guint n_runs)
{
    g_autofree char *cut = g_strdup_printf(
        _("The newest %u runs of all stations. Narrow the filters to see older ones."), n_runs);

    say(self, self->newest > 0 && n_runs >= self->newest ? cut : _("Runs of all stations"), FALSE);
}

static void
tell_changed(PcScopeBar *self)
{
    g_signal_emit_by_name(self, "changed");
}

static void
retry(PcScopeBar *self)
{
    if (self->failed)
        tell_changed(self);
}

void
pc_scope_bar_set_plant(PcScopeBar *self, PcPlant *plant, gboolean all_stations)
{
    self->plant = g_object_ref(plant);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->all), all_stations);
    gtk_widget_show(GTK_WIDGET(self));
    g_signal_connect_swapped(self->all, "toggled", G_CALLBACK(tell_changed), self);
    g_signal_connect_object(plant, "back", G_CALLBACK(retry), self, G_CONNECT_SWAPPED);
}

GtkWidget *
pc_scope_bar_new(void)
{
    return g_object_new(PC_TYPE_SCOPE_BAR, "visible", FALSE, "spacing", 18, NULL);
}

static void
pc_scope_bar_dispose(GObject *object)
{
    pc_scope_bar_cancel(PC_SCOPE_BAR(object));
    g_clear_object(&PC_SCOPE_BAR(object)->plant);
    G_OBJECT_CLASS(pc_scope_bar_parent_class)->dispose(object);
}

static void
pc_scope_bar_class_init(PcScopeBarClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = pc_scope_bar_dispose;
    g_signal_new("changed", PC_TYPE_SCOPE_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
pc_scope_bar_init(PcScopeBar *self)
{
    self->all =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _("All stations"), "focus-on-click", FALSE, NULL);
    gtk_widget_set_size_request(self->all, -1, 40);
    self->note = g_object_new(GTK_TYPE_LABEL, "name", "scope-note", "hexpand", TRUE, "wrap", TRUE, "xalign",
                              0.0, NULL);
    gtk_box_append(GTK_BOX(self), pc_lookup_name_control(self->all, "scope-all", _("All stations")));
    gtk_box_append(GTK_BOX(self), self->note);
}
