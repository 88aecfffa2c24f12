#include "lookup-page.h"

#include "controls.h"
#include "export-bar.h"
#include "filter-bar.h"
#include "run-detail.h"
#include "run-list.h"
#include "run-row.h"
#include "scope-bar.h"
#include "views.h"
#include "words.h"

/* Long enough to wait for the next key, too short to be felt. */
#define TYPING_PAUSE_MS 150
/* Each comes whole over the network. */
#define MOST_RUNS_FETCHED 300

static const char style[] =
    ".lookup { padding: 0.75em; border-spacing: 0.75em; }"
    ".lookup .columns { border-spacing: 0.75em; }"
    ".lookup .filter-bar, .lookup .export-offer, .lookup .run-detail { border-spacing: 0.5em; }"
    ".lookup .export-bar { border-spacing: 1em; }"
    ".lookup .filter-bar entry { min-height: 48px; }"
    ".lookup .filter-bar button, .lookup .export-bar button, .lookup .run-detail > .linked > button"
    " { min-height: 48px; min-width: 24px; padding: 0 0.9em; }"
    ".lookup .filter-bar popover row { min-height: 48px; padding-top: 0; padding-bottom: 0; }"
    /* With no compositor, a shadow is a black frame. */
    ".lookup popover > contents { box-shadow: none; }"
    ".lookup calendar .day-number { min-width: 48px; min-height: 48px; padding: 0; }"
    ".lookup .runs { min-width: 28em; }"
    ".lookup .runs listview { background: none; }"
    ".lookup .counts { padding: 0.6em 0.9em; border-spacing: 0.4em; min-height: 1.6em; }"
    ".lookup .run-row { min-height: 3.4em; padding: 0 0.8em; border-spacing: 0.7em; }"
    ".lookup .run-serial { font-weight: bold; }"
    ".lookup .run-verdict { font-size: 0.85em; }"
    ".lookup .run-details { font-size: 0.85em; color: alpha(currentColor, 0.7); }"
    ".lookup .run-facts { padding: 0.5em; border-spacing: 1.5em 0.5em; }";

static const PcOutcome counted[] = {PC_OUTCOME_PASS, PC_OUTCOME_FAIL, PC_OUTCOME_ERROR, PC_OUTCOME_ABORTED};

struct _PcLookupPage {
    AdwBin parent_instance;
    PcRunSource *source;  /* of the list in view */
    PcRunSource *fetched; /* about to take its place */
    PcScopeBar *scope;
    PcFilterBar *filters;
    PcExportBar *exports;
    PcRunDetail *detail;
    GtkStack *results;
    GtkWidget *columns;
    AdwStatusPage *notice;
    GtkWidget *list_view;
    GtkLabel *total;
    GtkLabel *counts[G_N_ELEMENTS(counted)];
    PcRunList *runs;
    GtkSingleSelection *selection;

    gboolean stale;        /* the list must be read again, once it is in view */
    gboolean same_filter;  /* as that of the list in view */
    gboolean whole_serial; /* a scan's: the runs of that very serial are tried first */
    gboolean scanned;
    gboolean owes_server; /* it is asked once the station's own runs are shown */
    char *wanted_run_id;
    char *picked_run_id; /* the open run, unless it is just the newest */
    PcFilter *filter;    /* of the last search */
    guint pause_id;
    GCancellable *searching;
    GCancellable *opening;
};

G_DEFINE_FINAL_TYPE(PcLookupPage, pc_lookup_page, ADW_TYPE_BIN)

static void search(PcLookupPage *self);

static void
show_notice(PcLookupPage *self, const char *icon, const char *title, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);

    g_object_set(self->notice, "icon-name", icon, "title", title, "description", markup, NULL);
    gtk_stack_set_visible_child(self->results, GTK_WIDGET(self->notice));
    pc_run_list_set_keys(self->runs, NULL, FALSE);
    pc_export_bar_offer(self->exports, PC_EXPORT_LIST, NULL, NULL);
}

static void
show_fault(PcLookupPage *self, const GError *error)
{
    show_notice(self, "dialog-warning-symbolic", _("The records cannot be read"), error->message);
    self->stale = TRUE;
}

static void
on_opened(const GArray *keys, GPtrArray *records, const GError *error, gpointer data)
{
    PcLookupPage *self = data;

    if (error != NULL) {
        show_fault(self, error);
        return;
    }
    const PcRecord *record = records->pdata[0];

    if (gtk_single_selection_get_selected(self->selection) > 0)
        self->picked_run_id = g_strdup(record->id);
    pc_run_detail_set(self->detail, record);
    pc_export_bar_offer(self->exports, PC_EXPORT_RUN, &(PcFilter){.run_id = record->id}, record->serial);
}

static void
on_selected(PcLookupPage *self)
{
    PcRunItem *item = gtk_single_selection_get_selected_item(self->selection);

    pc_export_bar_offer(self->exports, PC_EXPORT_RUN, NULL, NULL);
    pc_query_cancel(&self->opening);
    g_clear_pointer(&self->picked_run_id, g_free);
    if (item == NULL) {
        pc_run_detail_set(self->detail, NULL);
        return;
    }
    g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(gint64));
    const gint64 key = pc_run_item_key(item);

    g_array_append_val(keys, key);
    pc_query_records(self->source, keys, PC_PARTS_ALL, pc_query_renew(&self->opening), on_opened, self);
}

static void
show_counts(PcLookupPage *self, const PcRunCounts *counts)
{
    g_autofree char *total = g_strdup_printf(ngettext("%u run", "%u runs", counts->total), counts->total);

    gtk_label_set_text(self->total, total);
    for (gsize i = 0; i < G_N_ELEMENTS(counted); i++) {
        g_autofree char *count = g_strdup_printf("%u", counts->of[counted[i]]);

        gtk_label_set_text(self->counts[i], count);
        gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(self->counts[i])),
                               counts->of[counted[i]] > 0);
    }
}

static void
show_runs(PcLookupPage *self, const PcFound *found)
{
    GtkAdjustment *scrolled = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->list_view));
    const gboolean at_top = gtk_adjustment_get_value(scrolled) < 1;

    show_counts(self, &found->counts);
    gtk_stack_set_visible_child(self->results, self->columns);
    pc_run_list_set_keys(self->runs, found->keys, self->same_filter);
    pc_export_bar_offer(self->exports, PC_EXPORT_LIST, self->filter, self->filter->lot);
    /* After a refresh, the open run stays open, and the list stays where it was scrolled to. */
    if (gtk_single_selection_get_selected_item(self->selection) == NULL) {
        gtk_single_selection_set_selected(self->selection, found->run_position);
        gtk_widget_activate_action(self->list_view, "list.scroll-to-item", "u", found->run_position);
    } else if (at_top) {
        gtk_widget_activate_action(self->list_view, "list.scroll-to-item", "u", 0U);
    }
}

/* Keys mean nothing in another store, so the list begins afresh. */
static void
use_source(PcLookupPage *self, const PcRunSource *copy)
{
    if (copy == NULL && !pc_run_source_is_copy(self->source))
        return;
    pc_run_list_set_keys(self->runs, NULL, FALSE);
    pc_export_bar_offer(self->exports, PC_EXPORT_LIST, NULL, NULL);
    pc_run_source_follow(self->source, copy);
}

static void
on_found_in_copy(const PcFound *found, const GError *error, gpointer data)
{
    PcLookupPage *self = data;
    g_autoptr(PcRunSource) copy = g_steal_pointer(&self->fetched);

    if (error != NULL) {
        show_fault(self, error);
        return;
    }
    pc_scope_bar_show_copy(self->scope, found->keys->len);
    if (found->keys->len == 0)
        return;
    for (guint i = 0; found->models[i] != NULL; i++)
        pc_filter_bar_add_model(self->filters, found->models[i]);
    use_source(self, copy);
    show_runs(self, found);
}

static void on_found(const PcFound *found, const GError *error, gpointer data);

static void
search_file(PcLookupPage *self)
{
    use_source(self, NULL);
    pc_query_search(self->source, self->filter, self->wanted_run_id, pc_query_renew(&self->searching),
                    on_found, self);
}

static void
on_fetched(PcRunSource *copy, gpointer data)
{
    PcLookupPage *self = data;

    if (copy == NULL) {
        if (pc_run_source_is_copy(self->source))
            search_file(self);
        return;
    }
    pc_run_source_unref(self->fetched);
    self->fetched = pc_run_source_ref(copy);
    pc_query_search(copy, self->filter,
                    self->picked_run_id != NULL ? self->picked_run_id : self->wanted_run_id,
                    pc_query_renew(&self->searching), on_found_in_copy, self);
}

/* A scan is taken for a whole serial, which the server finds by its index. */
static void
ask_server(PcLookupPage *self)
{
    PcFilter filter = *self->filter;

    if (self->scanned && filter.serial == NULL)
        filter.serial = g_steal_pointer(&filter.serial_part);
    pc_scope_bar_fetch(self->scope, &filter, MOST_RUNS_FETCHED, on_fetched, self);
}

static void
on_found(const PcFound *found, const GError *error, gpointer data)
{
    PcLookupPage *self = data;

    if (error != NULL) {
        show_fault(self, error);
        return;
    }
    if (found->keys->len == 0 && self->whole_serial) {
        self->whole_serial = FALSE;
        self->filter->serial_part = g_steal_pointer(&self->filter->serial);
        search_file(self);
        return;
    }
    for (guint i = 0; found->models[i] != NULL; i++)
        pc_filter_bar_add_model(self->filters, found->models[i]);
    if (found->keys->len > 0)
        show_runs(self, found);
    else if (found->models[0] != NULL)
        show_notice(self, "system-search-symbolic", _("No run matches"),
                    _("Check the serial, or clear the filters."));
    else
        show_notice(self, "system-search-symbolic", _("No runs yet"),
                    _("Each inspection will be listed here."));
    self->same_filter = TRUE;
    if (self->owes_server)
        ask_server(self);
    self->owes_server = FALSE;
}

static void
search(PcLookupPage *self)
{
    g_clear_handle_id(&self->pause_id, g_source_remove);
    pc_query_cancel(&self->searching);
    pc_scope_bar_cancel(self->scope);
    self->stale = !gtk_widget_get_mapped(GTK_WIDGET(self));
    if (self->stale)
        return;
    pc_filter_free(self->filter);
    self->filter = pc_filter_bar_read(self->filters);
    if (self->filter == NULL) {
        show_notice(self, "dialog-warning-symbolic", _("The date cannot be read"),
                    _("Write the year, the month and the day, as in 2026-03-31."));
        return;
    }
    if (self->whole_serial)
        self->filter->serial = g_steal_pointer(&self->filter->serial_part);
    /* At a refresh, the runs of all stations stay in view until newer ones come. */
    self->owes_server =
        !self->same_filter || !pc_run_source_is_copy(self->source) || !pc_scope_bar_wants_all(self->scope);
    if (self->owes_server)
        search_file(self);
    else
        ask_server(self);
}

static void
on_pause(gpointer data)
{
    PcLookupPage *self = data;

    self->pause_id = 0;
    search(self);
}

static void
on_filters_changed(PcLookupPage *self)
{
    self->same_filter = FALSE;
    self->whole_serial = FALSE;
    self->scanned = FALSE;
    g_clear_pointer(&self->wanted_run_id, g_free);
    pc_query_cancel(&self->searching);
    pc_scope_bar_cancel(self->scope);
    pc_export_bar_offer(self->exports, PC_EXPORT_LIST, NULL, NULL);
    g_clear_handle_id(&self->pause_id, g_source_remove);
    self->pause_id = g_timeout_add_once(TYPING_PAUSE_MS, on_pause, self);
}

static GtkWidget *
new_box(GtkOrientation orientation, const char *css_class)
{
    GtkWidget *box = gtk_box_new(orientation, 0);

    gtk_widget_add_css_class(box, css_class);
    return box;
}

static GtkWidget *
build_counts(PcLookupPage *self)
{
    GtkWidget *row = new_box(GTK_ORIENTATION_HORIZONTAL, "counts");

    self->total = g_object_new(GTK_TYPE_LABEL, "name", "lookup-total", "hexpand", TRUE, "xalign", 0.0, NULL);
    gtk_box_append(GTK_BOX(row), GTK_WIDGET(self->total));
    for (gsize i = 0; i < G_N_ELEMENTS(counted); i++) {
        GtkWidget *pair =
            g_object_new(GTK_TYPE_BOX, "spacing", 4, "tooltip-text", pc_words_outcome(counted[i]), NULL);
        GtkWidget *badge = pc_outcome_badge_new(FALSE);

        pc_outcome_badge_set(PC_OUTCOME_BADGE(badge), counted[i]);
        self->counts[i] = GTK_LABEL(gtk_label_new(NULL));
        gtk_box_append(GTK_BOX(pair), badge);
        gtk_box_append(GTK_BOX(pair), GTK_WIDGET(self->counts[i]));
        gtk_box_append(GTK_BOX(row), pair);
    }
    return row;
}

/* After one jump from afar to its very end, the list of GTK 4.8 stays blank until it moves again. */
static void
stop_short_of_end(GtkAdjustment *scrolled)
{
    const double end = gtk_adjustment_get_upper(scrolled) - gtk_adjustment_get_page_size(scrolled);

    if (end > 1 && gtk_adjustment_get_value(scrolled) > end - 1)
        gtk_adjustment_set_value(scrolled, end - 1);
}

static GtkWidget *
build_list(PcLookupPage *self)
{
    GtkWidget *card = new_box(GTK_ORIENTATION_VERTICAL, "runs");

    self->runs = pc_run_list_new(self->source);
    self->selection = g_object_new(GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, "model", self->runs, NULL);
    self->list_view =
        gtk_list_view_new(GTK_SELECTION_MODEL(g_object_ref(self->selection)), pc_run_row_factory_new());
    pc_lookup_name_control(self->list_view, "lookup-list", _("Runs, newest first"));
    g_signal_connect_swapped(self->runs, "failed", G_CALLBACK(show_fault), self);
    g_signal_connect_swapped(self->selection, "notify::selected-item", G_CALLBACK(on_selected), self);
    gtk_widget_add_css_class(card, "card");
    g_object_set(card, "overflow", GTK_OVERFLOW_HIDDEN, "hexpand", FALSE, NULL);
    gtk_box_append(GTK_BOX(card), build_counts(self));
    gtk_box_append(GTK_BOX(card), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(GTK_BOX(card),
                   g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand",
                                TRUE, "child", self->list_view, NULL));
    g_signal_connect_after(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->list_view)), "value-changed",
                           G_CALLBACK(stop_short_of_end), NULL);
    return card;
}

static void
build(PcLookupPage *self)
{
    GtkWidget *page = new_box(GTK_ORIENTATION_VERTICAL, "lookup");

    self->filters = PC_FILTER_BAR(pc_filter_bar_new());
    self->scope = PC_SCOPE_BAR(pc_scope_bar_new());
    self->exports = PC_EXPORT_BAR(pc_export_bar_new(self->source));
    self->detail = PC_RUN_DETAIL(pc_run_detail_new(self->source));
    self->notice = g_object_new(ADW_TYPE_STATUS_PAGE, "name", "lookup-notice", NULL);
    self->results = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    self->columns = new_box(GTK_ORIENTATION_HORIZONTAL, "columns");
    g_object_set(self->detail, "name", "lookup-detail", "hexpand", TRUE, NULL);
    gtk_box_append(GTK_BOX(self->columns), build_list(self));
    gtk_box_append(GTK_BOX(self->columns), GTK_WIDGET(self->detail));
    gtk_stack_add_child(self->results, GTK_WIDGET(self->notice));
    gtk_stack_add_child(self->results, self->columns);
    gtk_box_append(GTK_BOX(page), GTK_WIDGET(self->filters));
    gtk_box_append(GTK_BOX(page), GTK_WIDGET(self->scope));
    gtk_box_append(GTK_BOX(page), GTK_WIDGET(self->results));
    gtk_box_append(GTK_BOX(page), GTK_WIDGET(self->exports));
    adw_bin_set_child(ADW_BIN(self), page);
    g_signal_connect_swapped(self->filters, "changed", G_CALLBACK(on_filters_changed), self);
    g_signal_connect_swapped(self->scope, "changed", G_CALLBACK(search), self);
    pc_lookup_guard_against_enter(GTK_WIDGET(self));
}

static void
pc_lookup_page_map(GtkWidget *widget)
{
    PcLookupPage *self = PC_LOOKUP_PAGE(widget);

    GTK_WIDGET_CLASS(pc_lookup_page_parent_class)->map(widget);
    if (self->stale || pc_scope_bar_wants_all(self->scope))
        search(self);
}

static void
pc_lookup_page_dispose(GObject *object)
{
    PcLookupPage *self = PC_LOOKUP_PAGE(object);

    if (self->selection != NULL) {
        g_signal_handlers_disconnect_by_data(self->selection, self);
        g_signal_handlers_disconnect_by_data(self->runs, self);
        g_signal_handlers_disconnect_by_data(self->filters, self);
        g_signal_handlers_disconnect_by_data(self->scope, self);
        pc_scope_bar_cancel(self->scope);
    }
    g_clear_handle_id(&self->pause_id, g_source_remove);
    pc_query_cancel(&self->searching);
    pc_query_cancel(&self->opening);
    g_clear_pointer(&self->fetched, pc_run_source_unref);
    g_clear_pointer(&self->picked_run_id, g_free);
    g_clear_object(&self->selection);
    g_clear_object(&self->runs);
    g_clear_pointer(&self->filter, pc_filter_free);
    g_clear_pointer(&self->wanted_run_id, g_free);
    g_clear_pointer(&self->source, pc_run_source_unref);
    G_OBJECT_CLASS(pc_lookup_page_parent_class)->dispose(object);
}

static void
pc_lookup_page_class_init(PcLookupPageClass *klass)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();

    G_OBJECT_CLASS(klass)->dispose = pc_lookup_page_dispose;
    GTK_WIDGET_CLASS(klass)->map = pc_lookup_page_map;
    gtk_css_provider_load_from_data(provider, style, -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void
pc_lookup_page_init(PcLookupPage *self)
{
    self->stale = TRUE;
}

GtkWidget *
pc_lookup_page_new(const char *db_path, const PcCatalog *catalog)
{
    PcLookupPage *self = g_object_new(PC_TYPE_LOOKUP_PAGE, NULL);
    const GPtrArray *models = pc_catalog_models(catalog);

    self->source = pc_run_source_new(db_path);
    build(self);
    for (guint i = 0; i < models->len; i++)
        pc_filter_bar_add_model(self->filters, ((const PcModel *)models->pdata[i])->source.name);
    return GTK_WIDGET(self);
}

void
pc_lookup_page_set_plant(PcLookupPage *self, PcPlant *plant)
{
    pc_scope_bar_set_plant(self->scope, plant, TRUE);
}

void
pc_lookup_page_refresh(PcLookupPage *self)
{
    search(self);
}

void
pc_lookup_page_show_panel(PcLookupPage *self, const char *serial, const char *run_id)
{
    pc_filter_bar_reset(self->filters, serial);
    /* The last panel's verdict must never stand under this one's serial. */
    pc_run_list_set_keys(self->runs, NULL, FALSE);
    self->same_filter = FALSE;
    self->whole_serial = TRUE;
    self->scanned = TRUE;
    g_free(self->wanted_run_id);
    self->wanted_run_id = g_strdup(run_id);
    search(self);
}
