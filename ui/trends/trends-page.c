#include "trends-page.h"

#include "controls.h"
#include "figure-card.h"
#include "scope-bar.h"
#include "trend-filters.h"
#include "views-private.h"
#include "yield-card.h"

#define SELECTION (PC_TREND_TALLIES | PC_TREND_DRIFTS | PC_TREND_FIGURE)
/* Each comes whole over the network. */
#define MOST_RUNS_FETCHED 2000

static const char style[] = ".trends { padding: 0.75em; border-spacing: 0.75em; }"
                            ".trends .close { border-spacing: 0.5em; }"
                            ".trends .apart { border-spacing: 0.75em; }"
                            ".trends .card { padding: 0.6em 0.8em; border-spacing: 0.4em; }"
                            ".trends .yield-card { min-width: 22em; }"
                            ".trends .yield-card > scrolledwindow { min-height: 8em; }"
                            ".trends .yields { border-spacing: 0.3em; }"
                            ".trends .strong { font-weight: bold; }"
                            ".trends .index { min-width: 4.2em; }"
                            ".trends .index .value { font-size: 1.4em; font-weight: bold; }"
                            ".trends .drifting { background: alpha(@accent_bg_color, 0.3); }"
                            ".trends entry { min-height: 48px; }"
                            ".trends button { min-height: 48px; min-width: 24px; padding: 0 0.9em; }"
                            ".trends popover row { min-height: 48px; padding-top: 0; padding-bottom: 0; }"
                            ".trends calendar .day-number { min-width: 48px; min-height: 48px; padding: 0; }";

struct _PcTrendsPage {
    AdwBin parent_instance;
    PcRunSource *source;
    PcScopeBar *scope;
    PcTrendFilters *filters;
    GtkStack *results;
    AdwStatusPage *notice;
    GtkWidget *columns;
    PcYieldCard *yields;
    PcFigureCard *figure;
    GtkWidget *drifts;
    PcTrendParts owed; /* asked for, and not answered yet */
    GCancellable *reading;
};

G_DEFINE_FINAL_TYPE(PcTrendsPage, pc_trends_page, ADW_TYPE_BIN)

static void
show_notice(PcTrendsPage *self, const char *title, const char *detail)
{
    g_autofree char *markup = detail != NULL ? g_markup_escape_text(detail, -1) : NULL;

    adw_status_page_set_title(self->notice, title);
    adw_status_page_set_description(self->notice, markup);
    gtk_stack_set_visible_child(self->results, GTK_WIDGET(self->notice));
}

static void
add_drift(PcTrendsPage *self, const PcDriftNotice *drift)
{
    PcMeasurement mean = {.id = drift->measurement, .unit = drift->unit, .limit = drift->limit};
    g_autofree char *name = pc_words_quantity(drift->measurement);
    g_autofree char *where = g_strjoin(" · ", drift->model, drift->station, NULL);

    mean.value = drift->shift.before;
    g_autofree char *before = pc_words_value(&mean);
    mean.value = drift->shift.recent;
    g_autofree char *recent = pc_words_value(&mean);
    /* Translators: a model and station, a measurement, its earlier mean, and its newest. */
    g_autofree char *text =
        g_strdup_printf(_("%s: %s has drifted from %s to %s."), where, name, before, recent);

    pc_views_add_label(self->drifts, text, NULL);
}

static void
show_drifts(PcTrendsPage *self, const PcTrends *trends)
{
    const GPtrArray *drifts = trends->drifts;

    pc_views_empty_box(self->drifts);
    pc_views_set_style(self->drifts, "drifting", drifts->len > 0);
    for (guint i = 0; i < drifts->len; i++)
        add_drift(self, drifts->pdata[i]);
    if (drifts->len == 0)
        pc_views_add_label(self->drifts,
                           trends->drifts_judged > 0 ? _("No figure is drifting.")
                                                     : _("Too little data to tell whether a figure drifts."),
                           NULL);
}

static void
on_found(PcTrends *trends, const GError *error, gpointer data)
{
    PcTrendsPage *self = data;

    if (pc_error_is(error, PC_ERROR_NOT_FOUND)) {
        show_notice(self, _("No panels to count"), NULL);
        return;
    }
    if (error != NULL) {
        show_notice(self, _("The records cannot be read"), error->message);
        return;
    }
    self->owed = 0;
    if (pc_run_source_is_copy(self->source))
        pc_scope_bar_show_copy(self->scope, trends->n_copied);
    if (trends->parts & PC_TREND_NAMES)
        pc_trend_filters_offer(self->filters, trends->names);
    if (trends->parts & PC_TREND_TALLIES && trends->yields[PC_GROUP_BY_MODEL]->len == 0) {
        show_notice(self, _("No panels to count"), NULL);
        return;
    }
    if (trends->parts & PC_TREND_TALLIES)
        pc_yield_card_set(self->yields, trends);
    if (trends->parts & PC_TREND_DRIFTS)
        show_drifts(self, trends);
    pc_figure_card_set(self->figure, trends);
    gtk_widget_set_sensitive(self->columns, TRUE);
    gtk_stack_set_visible_child(self->results, self->columns);
}

static gboolean
is_narrowed(const PcFilter *runs)
{
    return runs->model != NULL || runs->lot != NULL || runs->station != NULL || runs->since_ms != 0 ||
           runs->before_ms != 0;
}

static void
read_source(PcTrendsPage *self)
{
    PcTrendFilter filter;

    if (!pc_trend_filters_read(self->filters, &filter))
        return;
    /* A narrowed copy knows only the names that were chosen. */
    if (pc_run_source_is_copy(self->source) && is_narrowed(&filter.runs))
        self->owed &= ~PC_TREND_NAMES;
    pc_query_trends(self->source, &filter, pc_figure_card_measurement(self->figure), self->owed,
                    pc_query_renew(&self->reading), on_found, self);
}

static void
on_fetched(PcRunSource *copy, gpointer data)
{
    PcTrendsPage *self = data;

    pc_run_source_follow(self->source, copy);
    read_source(self);
}

/* Another figure of the same selection needs no new copy. */
static void
choose_source(PcTrendsPage *self, const PcFilter *runs)
{
    const gboolean is_new = (self->owed & PC_TREND_TALLIES) != 0;

    if (is_new)
        pc_scope_bar_fetch(self->scope, runs, MOST_RUNS_FETCHED, on_fetched, self);
    if (!is_new)
        read_source(self);
    else if (!pc_scope_bar_wants_all(self->scope))
        on_fetched(NULL, self);
}

static void
ask(PcTrendsPage *self, PcTrendParts parts)
{
    PcTrendFilter filter;

    self->owed |= parts;
    pc_query_cancel(&self->reading);
    if (!pc_trend_filters_read(self->filters, &filter))
        show_notice(self, _("The date cannot be read"),
                    _("Write the year, the month and the day, as in 2026-03-31."));
    else if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        choose_source(self, &filter.runs);
}

/* Dimmed until the answer, since the figures are those of the last selection. */
static void
on_filters_changed(PcTrendsPage *self)
{
    gtk_widget_set_sensitive(self->columns, FALSE);
    ask(self, SELECTION);
}

static void
on_scope_changed(PcTrendsPage *self)
{
    self->owed |= PC_TREND_NAMES;
    on_filters_changed(self);
}

static void
on_measurement_changed(PcTrendsPage *self)
{
    ask(self, PC_TREND_FIGURE);
}

void
pc_trends_page_set_plant(PcTrendsPage *self, PcPlant *plant)
{
    pc_scope_bar_set_plant(self->scope, plant, FALSE);
}

void
pc_trends_page_refresh(PcTrendsPage *self)
{
    ask(self, PC_TREND_NAMES | SELECTION);
}

static void
pc_trends_page_dispose(GObject *object)
{
    PcTrendsPage *self = PC_TRENDS_PAGE(object);

    pc_query_cancel(&self->reading);
    if (self->source != NULL)
        pc_scope_bar_cancel(self->scope);
    g_clear_pointer(&self->source, pc_run_source_unref);
    G_OBJECT_CLASS(pc_trends_page_parent_class)->dispose(object);
}

static void
pc_trends_page_class_init(PcTrendsPageClass *klass)
{
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();

    G_OBJECT_CLASS(klass)->dispose = pc_trends_page_dispose;
    gtk_css_provider_load_from_data(provider, style, -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void
build_columns(PcTrendsPage *self)
{
    self->columns = pc_views_add_box(NULL, GTK_ORIENTATION_HORIZONTAL, "apart");
    self->yields = PC_YIELD_CARD(pc_yield_card_new());
    gtk_box_append(GTK_BOX(self->columns), GTK_WIDGET(self->yields));

    GtkWidget *right = pc_views_add_box(self->columns, GTK_ORIENTATION_VERTICAL, "apart");
    self->figure = PC_FIGURE_CARD(pc_figure_card_new());
    gtk_box_append(GTK_BOX(right), GTK_WIDGET(self->figure));
    self->drifts = pc_views_add_box(NULL, GTK_ORIENTATION_VERTICAL, "card");
    gtk_box_append(GTK_BOX(right),
                   g_object_new(GTK_TYPE_SCROLLED_WINDOW, "name", "trends-drifts", "hscrollbar-policy",
                                GTK_POLICY_NEVER, "overlay-scrolling", FALSE, "propagate-natural-height",
                                TRUE, "max-content-height", 110, "child", self->drifts, NULL));
}

static void
pc_trends_page_init(PcTrendsPage *self)
{
    GtkWidget *page = pc_views_add_box(NULL, GTK_ORIENTATION_VERTICAL, "trends");

    self->filters = PC_TREND_FILTERS(pc_trend_filters_new());
    self->results = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
    self->notice = g_object_new(ADW_TYPE_STATUS_PAGE, "name", "trends-notice", NULL);
    self->scope = PC_SCOPE_BAR(pc_scope_bar_new());
    build_columns(self);
    gtk_stack_add_child(self->results, GTK_WIDGET(self->notice));
    gtk_stack_add_child(self->results, self->columns);
    gtk_box_append(GTK_BOX(page), GTK_WIDGET(self->filters));
    gtk_box_append(GTK_BOX(page), GTK_WIDGET(self->scope));
    gtk_box_append(GTK_BOX(page), GTK_WIDGET(self->results));
    adw_bin_set_child(ADW_BIN(self), page);
    g_signal_connect_object(self->filters, "changed", G_CALLBACK(on_filters_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->figure, "changed", G_CALLBACK(on_measurement_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->scope, "changed", G_CALLBACK(on_scope_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(pc_trends_page_refresh), NULL);
    pc_lookup_guard_against_enter(GTK_WIDGET(self));
}

GtkWidget *
pc_trends_page_new(const char *db_path)
{
    PcTrendsPage *self = g_object_new(PC_TYPE_TRENDS_PAGE, NULL);

    self->source = pc_run_source_new(db_path);
    return GTK_WIDGET(self);
}
