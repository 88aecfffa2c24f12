#include "station-page.h"

#include "instrument-list.h"
#include "limit-list.h"
#include "text-row.h"
#include "words.h"

static const char style[] = "stationpage .pc-head { margin: 1.1em 1.2em 0.5em; min-height: 3.6em; }"
                            "stationpage .pc-body { margin: 0.2em 1.2em 1.2em; }"
                            "stationpage .pc-title { font-size: 1.5em; font-weight: 800; }"
                            "stationpage .pc-section { font-weight: bold; margin-top: 1em; }"
                            "stationpage .pc-section:first-child { margin-top: 0; }"
                            "stationpage .pc-name { font-weight: 600; }"
                            "stationpage .pc-detail { font-size: 0.9em; opacity: 0.7; }"
                            "stationpage .pc-advice { margin: 0.3em 0; }"
                            "stationpage row { padding: 0.6em 0.9em; }"
                            "stationpage image { -gtk-icon-size: 1.1em; }"
                            "stationpage button { min-height: 3em; padding: 0.15em 1.4em; }";

struct _PcStationPage {
    AdwBin parent;
    GtkWidget *summary;
    GtkWidget *check;
    GtkWidget *instruments;
    GtkWidget *model_name;
    GtkWidget *model_source;
    GtkWidget *limits; /* an AdwBin */
    char *summary_text;
    gboolean busy;
};

G_DEFINE_FINAL_TYPE(PcStationPage, pc_station_page, ADW_TYPE_BIN)

static void
finalize(GObject *object)
{
    g_free(PC_STATION_PAGE(object)->summary_text);
    G_OBJECT_CLASS(pc_station_page_parent_class)->finalize(object);
}

static void
pc_station_page_class_init(PcStationPageClass *klass)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();

    G_OBJECT_CLASS(klass)->finalize = finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "stationpage");
    g_signal_new("check-requested", PC_TYPE_STATION_PAGE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
    gtk_css_provider_load_from_data(provider, style, -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void
request_check(PcStationPage *self)
{
    g_signal_emit_by_name(self, "check-requested");
}

static void
pc_station_page_init(PcStationPage *self)
{
    self->summary = pc_text_label_new("", "dim-label");
    gtk_widget_set_name(self->summary, "station-summary");
    self->check = g_object_new(GTK_TYPE_BUTTON, "name", "station-check", "label", _("Check Connections"),
                               "valign", GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL);
    gtk_widget_add_css_class(self->check, "suggested-action");
    g_signal_connect_swapped(self->check, "clicked", G_CALLBACK(request_check), self);
    self->instruments = pc_text_list_new("station-instruments", _("Instruments"));
    self->model_name = pc_text_label_new("", "pc-title");
    self->model_source = pc_text_label_new("", "dim-label");
    self->limits = adw_bin_new();
}

/* A head that stays, over a body that scrolls. @button is nullable. */
static GtkWidget *
column_new(GtkWidget *title, GtkWidget *subtitle, GtkWidget *button, GtkWidget *body)
{
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *head = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *titles = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);

    gtk_widget_set_hexpand(titles, TRUE);
    gtk_box_append(GTK_BOX(titles), title);
    gtk_box_append(GTK_BOX(titles), subtitle);
    gtk_box_append(GTK_BOX(head), titles);
    if (button != NULL)
        gtk_box_append(GTK_BOX(head), button);
    gtk_widget_add_css_class(head, "pc-head");
    gtk_widget_add_css_class(body, "pc-body");
    gtk_box_append(GTK_BOX(column), head);
    gtk_box_append(GTK_BOX(column), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", body, "vexpand", TRUE,
                                                 "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
    return column;
}

GtkWidget *
pc_station_page_new(const char *station_name, const char *db_path)
{
    PcStationPage *self = g_object_new(PC_TYPE_STATION_PAGE, NULL);
    GtkWidget *columns = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
    GtkWidget *bench = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    g_autofree char *database = g_filename_display_name(db_path);

    pc_text_append(bench, _("Instruments"), "pc-section");
    gtk_box_append(GTK_BOX(bench), self->instruments);
    pc_text_append(bench, _("Database"), "pc-section");
    pc_text_append(bench, database, "pc-detail");
    gtk_box_append(GTK_BOX(columns), column_new(pc_text_label_new(station_name, "pc-title"), self->summary,
                                                self->check, bench));
    gtk_box_append(GTK_BOX(columns), column_new(self->model_name, self->model_source, NULL, self->limits));
    adw_bin_set_child(ADW_BIN(self), columns);
    pc_station_page_set_model(self, NULL);
    return GTK_WIDGET(self);
}

static void
show_summary(PcStationPage *self)
{
    gtk_label_set_text(GTK_LABEL(self->summary),
                       self->busy ? _("The instruments are in use.") : self->summary_text);
}

void
pc_station_page_set_instruments(PcStationPage *self, const GPtrArray *states)
{
    pc_instrument_list_fill(self->instruments, states);
    g_free(self->summary_text);
    self->summary_text = pc_instrument_list_summary(states);
    show_summary(self);
}

/* Returns (transfer full). */
static char *
describe_source(const PcModel *model)
{
    if (model == NULL)
        return g_strdup(_("Choose a model on the Inspect page to see its limits."));
    if (model->specification == NULL)
        return g_strdup(model->maker);
    /* Translators: %s is the version of the maker's specification. */
    return g_strdup_printf(_("Specification: %s"), model->specification);
}

void
pc_station_page_set_model(PcStationPage *self, const PcModel *model)
{
    g_autofree char *source = describe_source(model);

    gtk_label_set_text(GTK_LABEL(self->model_name),
                       model != NULL ? model->source.name : _("No model chosen"));
    gtk_label_set_text(GTK_LABEL(self->model_source), source);
    adw_bin_set_child(ADW_BIN(self->limits), model != NULL ? pc_limit_list_new(model) : NULL);
}

void
pc_station_page_set_busy(PcStationPage *self, gboolean busy)
{
    self->busy = busy;
    gtk_widget_set_sensitive(self->check, !busy);
    show_summary(self);
}
