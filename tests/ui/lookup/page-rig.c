#include "page-rig.h"

#include "run-list.h"
#include "sequencer.h"
#include "support.h"
#include "views.h"

PcDisplay *
pc_page_rig_start_gtk(void)
{
    static const char *const variables[] = {
        "DISPLAY",           "LC_ALL",       "DBUS_SESSION_BUS_ADDRESS",
        "GDK_BACKEND",       "GDK_DEBUG",    "GIO_USE_VFS",
        "GSETTINGS_BACKEND", "GSK_RENDERER", "GTK_A11Y",
    };
    PcDisplay *display = pc_display_start("1366x768");
    g_autoptr(GSubprocessLauncher) launcher = pc_display_launcher(display, G_SUBPROCESS_FLAGS_NONE);

    for (gsize i = 0; i < G_N_ELEMENTS(variables); i++)
        g_setenv(variables[i], g_subprocess_launcher_getenv(launcher, variables[i]), TRUE);
    /* The file chooser warns of what a bare machine lacks; criticals stay fatal. */
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL);
    adw_init();
    pc_views_init();
    return display;
}

PcPageRig
pc_page_rig_open(void)
{
    g_autofree char *path = pc_test_path("runs.db");
    g_auto(GStrv) steps = pc_sequencer_step_ids();
    PcPageRig rig = {pc_catalog_load((const char *const[]){NULL}, (const char *const *)steps, NULL, NULL),
                     gtk_window_new()};

    rig.page = PC_LOOKUP_PAGE(pc_lookup_page_new(path, rig.catalog));
    gtk_window_set_default_size(GTK_WINDOW(rig.window), 1340, 700);
    gtk_window_set_child(GTK_WINDOW(rig.window), GTK_WIDGET(rig.page));
    gtk_window_present(GTK_WINDOW(rig.window));
    return rig;
}

void
pc_page_rig_clear(PcPageRig *self)
{
    gtk_window_destroy(GTK_WINDOW(self->window));
    pc_catalog_free(self->catalog);
}

void
pc_page_rig_turn(gint64 deadline_us, const char *awaited)
{
    if (g_get_monotonic_time() > deadline_us)
        g_error("waited in vain for \"%s\"", awaited);
    if (!g_main_context_iteration(NULL, FALSE))
        g_usleep(1000);
}

static GtkWidget *
find_widget(GtkWidget *top, gboolean (*matches)(GtkWidget *widget, const char *text), const char *text)
{
    g_autoptr(GPtrArray) widgets = g_ptr_array_new();

    g_ptr_array_add(widgets, top);
    for (guint i = 0; i < widgets->len; i++) {
        if (matches(widgets->pdata[i], text))
            return widgets->pdata[i];
        for (GtkWidget *child = gtk_widget_get_first_child(widgets->pdata[i]); child != NULL;
             child = gtk_widget_get_next_sibling(child))
            g_ptr_array_add(widgets, child);
    }
    return NULL;
}

static gboolean
has_name(GtkWidget *widget, const char *name)
{
    return g_str_equal(gtk_widget_get_name(widget), name);
}

static gboolean
shows(GtkWidget *widget, const char *text)
{
    if (!gtk_widget_get_mapped(widget))
        return FALSE;
    if (GTK_IS_INSCRIPTION(widget))
        return g_strcmp0(gtk_inscription_get_text(GTK_INSCRIPTION(widget)), text) == 0;
    return GTK_IS_LABEL(widget) && g_str_equal(gtk_label_get_text(GTK_LABEL(widget)), text);
}

gpointer
pc_page_rig_find(const PcPageRig *self, const char *name)
{
    GtkWidget *found = find_widget(self->window, has_name, name);

    g_assert_nonnull(found);
    return found;
}

void
pc_page_rig_await_text(const PcPageRig *self, const char *name, const char *text)
{
    GtkWidget *widget = pc_page_rig_find(self, name);

    PC_AWAIT(find_widget(widget, shows, text) != NULL, text);
}

GListModel *
pc_page_rig_runs(const PcPageRig *self)
{
    return G_LIST_MODEL(gtk_list_view_get_model(pc_page_rig_find(self, "lookup-list")));
}

static gboolean
lists(GListModel *runs, const char *serials)
{
    g_autoptr(GString) found = g_string_new(NULL);

    for (guint i = 0; i < g_list_model_get_n_items(runs); i++) {
        g_autoptr(PcRunItem) item = g_list_model_get_item(runs, i);
        const PcRecord *record = pc_run_item_record(item);

        g_string_append_printf(found, "%s%s", i > 0 ? " " : "", record != NULL ? record->serial : "?");
    }
    return g_str_equal(found->str, serials);
}

void
pc_page_rig_await_list(const PcPageRig *self, const char *serials)
{
    GListModel *runs = pc_page_rig_runs(self);

    PC_AWAIT(lists(runs, serials), serials);
}

/* With no desktop portal, GTK shows a dialog of its own. */
static GtkFileChooser *
find_chooser(void)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();

    for (const GList *link = windows; link != NULL; link = link->next) {
        if (GTK_IS_FILE_CHOOSER(link->data) && gtk_widget_get_mapped(link->data))
            return link->data;
    }
    return NULL;
}

void
pc_page_rig_export(const PcPageRig *self, const char *name, const char *file_name)
{
    GtkWidget *button = pc_page_rig_find(self, name);
    g_autofree char *path = pc_test_path(file_name);

    PC_AWAIT(gtk_widget_is_sensitive(button), name);
    g_signal_emit_by_name(button, "clicked");
    PC_AWAIT(find_chooser() != NULL, "the file chooser");
    gtk_file_chooser_set_current_name(find_chooser(), path);
    gtk_dialog_response(GTK_DIALOG(find_chooser()), GTK_RESPONSE_ACCEPT);
}
