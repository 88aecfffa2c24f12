#include "export-bar.h"

#include "controls.h"
#include "words.h"

typedef struct {
    const char *name; /* as pc_export() knows it */
    const char *title;
    const char *extension;
} Format;

static const Format formats[] = {{"csv", "CSV", "csv"}, {"xlsx", "XLSX", "xlsx"}, {"sqlite", "SQLite", "db"}};

static const Format report = {PC_QUERY_REPORT, "PDF", "pdf"};

typedef struct {
    GtkWidget *buttons;
    PcFilter *filter;
    char *stem;
} Offer;

struct _PcExportBar {
    GtkBox parent_instance;
    PcRunSource *source;
    Offer offers[PC_N_EXPORT_SCOPES];
    GtkWidget *status;
    GtkWidget *stop_button;

    /* From the press of a button on, so that a scan meanwhile cannot change what is exported. */
    PcRunSource *chosen;
    PcFilter *filter;
    const Format *format;
    GtkFileChooserNative *chooser;
    GCancellable *writing;
    GCancellable *stop;
    GFile *last_folder;
};

G_DEFINE_FINAL_TYPE(PcExportBar, pc_export_bar, GTK_TYPE_BOX)

static void
update_buttons(PcExportBar *self)
{
    for (int i = 0; i < PC_N_EXPORT_SCOPES; i++)
        gtk_widget_set_sensitive(self->offers[i].buttons,
                                 self->offers[i].filter != NULL && self->writing == NULL);
    gtk_widget_set_visible(self->stop_button, self->writing != NULL);
}

static void
say(PcExportBar *self, const char *text, gboolean failed)
{
    gtk_label_set_text(GTK_LABEL(self->status), text);
    gtk_widget_set_tooltip_text(self->status, text);
    gtk_widget_set_css_classes(self->status, (const char *[]){failed ? "error" : NULL, NULL});
}

static void
on_exported(guint n_runs, const char *path, const GError *error, gpointer data)
{
    PcExportBar *self = data;
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *text = NULL;
    const gboolean stopped = pc_error_is(error, PC_ERROR_CANCELLED);

    if (stopped)
        text = g_strdup(_("The export was stopped. No file was written."));
    else if (error != NULL)
        text = g_strdup_printf(_("Nothing was exported: %s"), error->message);
    else
        text = g_strdup_printf(ngettext("Exported %u run to %s", "Exported %u runs to %s", n_runs), n_runs,
                               name);
    g_clear_object(&self->writing);
    say(self, text, error != NULL && !stopped);
    update_buttons(self);
}

static void
on_chosen(GtkNativeDialog *dialog, int response, PcExportBar *self)
{
    g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser)) : NULL;

    if (file == NULL)
        return;
    /* With no path, pc_export() would write to standard output. */
    if (g_file_peek_path(file) == NULL) {
        say(self, _("Nothing was exported. Choose a folder on a disk or a mounted share."), TRUE);
        return;
    }
    const PcExportOrder order = {self->format->name, g_file_peek_path(file), pc_query_renew(&self->stop)};

    g_clear_object(&self->last_folder);
    self->last_folder = g_file_get_parent(file);
    pc_query_export(self->chosen, self->filter, order, pc_query_renew(&self->writing), on_exported, self);
    say(self, _("Exporting…"), FALSE);
    update_buttons(self);
}

/* A serial or a lot may hold what a file's name on a USB stick may not. */
static char *
suggest_name(const char *stem, const Format *format)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *day = g_date_time_format(now, "%Y-%m-%d");
    char *name = g_strdup_printf("panelcheck-%s.%s", stem != NULL ? stem : day, format->extension);

    return g_strdelimit(name, "/\\:*?\"<>|", '_');
}

static void
on_pressed(GtkWidget *button, PcExportBar *self)
{
    const Offer *offer = g_object_get_data(G_OBJECT(button), "offer");

    if (self->chooser != NULL || self->writing != NULL || offer->filter == NULL)
        return;
    pc_run_source_unref(self->chosen);
    self->chosen = pc_run_source_freeze(self->source);
    pc_filter_free(self->filter);
    self->filter = pc_filter_copy(offer->filter);
    self->format = g_object_get_data(G_OBJECT(button), "format");
    self->chooser = gtk_file_chooser_native_new(_("Export"), GTK_WINDOW(gtk_widget_get_root(button)),
                                                GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
    g_autofree char *name = suggest_name(offer->stem, self->format);

    if (self->last_folder != NULL)
        gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(self->chooser), self->last_folder, NULL);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(self->chooser), name);
    /* Not modal: an inspection may be under way, and its Stop must stay in reach. */
    g_signal_connect(self->chooser, "response", G_CALLBACK(on_chosen), self);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void
on_stop(PcExportBar *self)
{
    g_cancellable_cancel(self->stop);
}

static void
add_offer(PcExportBar *self, PcExportScope scope, const char *name, const char *title)
{
    Offer *offer = &self->offers[scope];

    offer->buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(offer->buttons, "export-offer");
    gtk_box_append(GTK_BOX(offer->buttons), gtk_label_new(title));
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        GtkWidget *button = gtk_button_new_with_label(formats[i].title);
        g_autofree char *button_name = g_strdup_printf("lookup-export-%s-%s", name, formats[i].name);
        g_autofree char *label = g_strdup_printf("%s (%s)", title, formats[i].title);

        g_object_set_data(G_OBJECT(button), "offer", offer);
        g_object_set_data(G_OBJECT(button), "format", (gpointer)&formats[i]);
        g_signal_connect(button, "clicked", G_CALLBACK(on_pressed), self);
        gtk_box_append(GTK_BOX(offer->buttons), pc_lookup_name_control(button, button_name, label));
    }
    gtk_box_append(GTK_BOX(self), offer->buttons);
}

static void
add_report_button(PcExportBar *self)
{
    Offer *offer = &self->offers[PC_EXPORT_RUN];
    GtkWidget *button = gtk_button_new_with_label(_("Save report"));

    g_object_set_data(G_OBJECT(button), "offer", offer);
    g_object_set_data(G_OBJECT(button), "format", (gpointer)&report);
    g_signal_connect(button, "clicked", G_CALLBACK(on_pressed), self);
    gtk_box_append(GTK_BOX(offer->buttons),
                   pc_lookup_name_control(button, "lookup-export-run-pdf", _("Save report")));
}

static void
pc_export_bar_dispose(GObject *object)
{
    PcExportBar *self = PC_EXPORT_BAR(object);

    if (self->chooser != NULL)
        gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(self->chooser));
    g_clear_object(&self->chooser);
    pc_query_cancel(&self->writing);
    pc_query_cancel(&self->stop);
    g_clear_object(&self->last_folder);
    g_clear_pointer(&self->chosen, pc_run_source_unref);
    g_clear_pointer(&self->filter, pc_filter_free);
    g_clear_pointer(&self->source, pc_run_source_unref);
    for (int i = 0; i < PC_N_EXPORT_SCOPES; i++) {
        g_clear_pointer(&self->offers[i].filter, pc_filter_free);
        g_clear_pointer(&self->offers[i].stem, g_free);
    }
    G_OBJECT_CLASS(pc_export_bar_parent_class)->dispose(object);
}

static void
pc_export_bar_class_init(PcExportBarClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = pc_export_bar_dispose;
}

static void
pc_export_bar_init(PcExportBar *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "export-bar");
    self->status = g_object_new(GTK_TYPE_LABEL, "name", "lookup-export-status", "hexpand", TRUE, "wrap", TRUE,
                                "lines", 2, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    self->stop_button = gtk_button_new_with_label(_("Cancel"));
    g_signal_connect_swapped(self->stop_button, "clicked", G_CALLBACK(on_stop), self);
    add_offer(self, PC_EXPORT_LIST, "list", _("Export the list"));
    gtk_box_append(GTK_BOX(self), self->status);
    gtk_box_append(GTK_BOX(self),
                   pc_lookup_name_control(self->stop_button, "lookup-export-cancel", _("Cancel the export")));
    add_offer(self, PC_EXPORT_RUN, "run", _("Export this run"));
    add_report_button(self);
    update_buttons(self);
}

GtkWidget *
pc_export_bar_new(PcRunSource *source)
{
    PcExportBar *self = g_object_new(PC_TYPE_EXPORT_BAR, NULL);

    self->source = pc_run_source_ref(source);
    return GTK_WIDGET(self);
}

void
pc_export_bar_offer(PcExportBar *self, PcExportScope scope, const PcFilter *filter, const char *stem)
{
    Offer *offer = &self->offers[scope];

    pc_filter_free(offer->filter);
    g_free(offer->stem);
    offer->filter = filter != NULL ? pc_filter_copy(filter) : NULL;
    offer->stem = g_strdup(stem);
    update_buttons(self);
}
