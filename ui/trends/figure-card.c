#include "figure-card.h"

#include "chart-area.h"
#include "choice.h"
#include "views-private.h"

static const char *const index_names[] = {"Cp", "Cpk", "Pp", "Ppk"};

struct _PcFigureCard {
    GtkBox parent_instance;
    GtkDropDown *choice;
    GtkWidget *head;
    GtkWidget *indices[G_N_ELEMENTS(index_names)];
    GtkWidget *histogram;
    GtkWidget *control;
    GtkWidget *remarks;
    GtkWidget *gauge;
    gboolean offering;
    GStrv ids;
    char *wanted;
    PcSeries *series; /* nullable, as is the chart */
    PcChart *chart;
};

G_DEFINE_FINAL_TYPE(PcFigureCard, pc_figure_card, GTK_TYPE_BOX)

static void
draw_histogram(cairo_t *cr, int width, int height, const PcPlotInput *look, gpointer data)
{
    const PcSeries *series = PC_FIGURE_CARD(data)->series;

    if (series != NULL)
        pc_chart_draw_histogram(cr, width, height, look, (const double *)(gconstpointer)series->values->data,
                                series->values->len, series->limit, series->unit);
}

static void
draw_control(cairo_t *cr, int width, int height, const PcPlotInput *look, gpointer data)
{
    const PcFigureCard *self = data;

    if (self->chart != NULL)
        pc_chart_draw_control(cr, width, height, look, self->chart, self->series->unit);
}

static gboolean
is_out_of_control(const PcChart *chart)
{
    for (guint i = 0; i < chart->points->len; i++)
        if (g_array_index(chart->points, PcChartPoint, i).broken & PC_RULE_BEYOND_LIMITS)
            return TRUE;
    return FALSE;
}

/* Returns (transfer full): what must be known before the figures are trusted. */
static char *
remarks_on(const PcSeries *series, const PcChart *chart)
{
    GString *text = g_string_new(NULL);

    if (chart == NULL)
        g_string_printf(text, _("Too little data: a control chart and capability need %d panels."),
                        PC_CHART_MIN_VALUES);
    else if (!(chart->sigma > 0))
        g_string_assign(text, _("The values do not vary, so they give no capability."));
    else if (chart->count < PC_CHART_FIRM_POINTS)
        g_string_printf(text, _("With fewer than %d panels, these figures are rough."), PC_CHART_FIRM_POINTS);
    else if (is_out_of_control(chart))
        g_string_assign(text, _("Not in control: Cp and Cpk may promise too much."));
    if (series->limit_changed)
        g_string_append_printf(text, " %s", _("The limits have changed; the newest are used."));
    if (series->with_deviations > 0) {
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("Panels tested with deviations: %u."), series->with_deviations);
    }
    return g_strchug(g_string_free(text, FALSE));
}

static void
show_figure(PcFigureCard *self, const char *remarks)
{
    const PcChart *chart = self->chart != NULL ? self->chart : &(PcChart){.cp = NAN, NAN, NAN, NAN};
    const double indices[] = {chart->cp, chart->cpk, chart->pp, chart->ppk};

    for (gsize i = 0; i < G_N_ELEMENTS(indices); i++) {
        g_autofree char *text = isfinite(indices[i]) ? g_strdup_printf("%.2f", indices[i]) : g_strdup("–");

        gtk_label_set_text(GTK_LABEL(self->indices[i]), text);
    }
    pc_views_set_text(self->remarks, remarks);
    pc_views_set_text(self->gauge, NULL);
    gtk_widget_queue_draw(self->histogram);
    gtk_widget_queue_draw(self->control);
}

static void
show_gauge(PcFigureCard *self, const PcGauge *gauge)
{
    const double share = gauge->parts > 0 ? 100 * gauge->grr / gauge->tv : NAN;
    g_autofree char *text = g_strdup_printf(
        _("Gauge R&R: %.1f %% of the total variation (panels: %u, operators: %u, trials: %u)"), share,
        gauge->parts, gauge->operators, gauge->trials);

    if (gauge->parts > 0 && !(gauge->grr > 0))
        pc_views_set_text(self->gauge, _("The repeats do not vary, so they give no gauge R&R."));
    else
        pc_views_set_text(self->gauge, isfinite(share) ? text : _("Too little data for gauge R&R."));
}

static void
drop_figure(PcFigureCard *self)
{
    g_clear_pointer(&self->series, pc_series_free);
    g_clear_pointer(&self->chart, pc_chart_free);
}

static void
on_chosen(PcFigureCard *self)
{
    const guint position = gtk_drop_down_get_selected(self->choice);

    if (self->offering || self->ids == NULL || position >= g_strv_length(self->ids))
        return;
    g_free(self->wanted);
    self->wanted = g_strdup(self->ids[position]);
    /* One measurement's figures must never stand under another's name. */
    drop_figure(self);
    show_figure(self, NULL);
    g_signal_emit_by_name(self, "changed");
}

static void
offer(PcFigureCard *self, const char *chosen)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint position = 0;

    for (guint i = 0; self->ids[i] != NULL; i++) {
        g_autofree char *name = pc_words_quantity(self->ids[i]);

        g_strv_builder_add(builder, name);
        position = g_strcmp0(self->ids[i], chosen) == 0 ? i : position;
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    self->offering = TRUE;
    pc_choice_offer(self->choice, NULL, (const char *const *)names);
    gtk_drop_down_set_selected(self->choice, position);
    self->offering = FALSE;
}

static void
pc_figure_card_finalize(GObject *object)
{
    PcFigureCard *self = PC_FIGURE_CARD(object);

    drop_figure(self);
    g_strfreev(self->ids);
    g_free(self->wanted);
    G_OBJECT_CLASS(pc_figure_card_parent_class)->finalize(object);
}

static void
pc_figure_card_class_init(PcFigureCardClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = pc_figure_card_finalize;
    g_signal_new("changed", PC_TYPE_FIGURE_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
pc_figure_card_init(PcFigureCard *self)
{
    GtkWidget *box = GTK_WIDGET(self);

    self->head = pc_views_add_box(box, GTK_ORIENTATION_HORIZONTAL, "apart");
    self->choice = pc_choice_new("trends-measurement", _("Measurement"));
    gtk_widget_set_hexpand(GTK_WIDGET(self->choice), TRUE);
    gtk_box_append(GTK_BOX(self->head), GTK_WIDGET(self->choice));
    g_signal_connect_object(self->choice, "notify::selected", G_CALLBACK(on_chosen), self, G_CONNECT_SWAPPED);
    for (gsize i = 0; i < G_N_ELEMENTS(index_names); i++) {
        GtkWidget *pair = pc_views_add_box(self->head, GTK_ORIENTATION_VERTICAL, "index");
        g_autofree char *name = g_strconcat("trends-", index_names[i], NULL);

        pc_views_add_label(pair, index_names[i], "dim-label");
        self->indices[i] = pc_views_add_label(pair, NULL, "value");
        g_object_set(self->indices[i], "name", name, "wrap", FALSE, NULL);
    }
    self->remarks = pc_views_add_label(box, NULL, NULL);
    gtk_widget_set_name(self->remarks, "trends-remarks");

    GtkWidget *charts = pc_views_add_box(box, GTK_ORIENTATION_HORIZONTAL, "close");
    self->histogram = pc_chart_area_add(charts, "trends-histogram", _("Histogram"), draw_histogram, self);
    self->control = pc_chart_area_add(charts, "trends-control", _("Control chart"), draw_control, self);
    self->gauge = pc_views_add_label(box, NULL, "dim-label");
    gtk_widget_set_name(self->gauge, "trends-gauge");
}

GtkWidget *
pc_figure_card_new(void)
{
    return g_object_new(PC_TYPE_FIGURE_CARD, "orientation", GTK_ORIENTATION_VERTICAL, "css-classes",
                        (const char *const[]){"card", NULL}, NULL);
}

void
pc_figure_card_set(PcFigureCard *self, PcTrends *trends)
{
    if (trends->ids != NULL) {
        g_strfreev(self->ids);
        self->ids = g_steal_pointer(&trends->ids);
        offer(self, trends->measurement);
    }
    drop_figure(self);
    self->series = g_steal_pointer(&trends->series);
    self->chart = g_steal_pointer(&trends->chart);
    gtk_widget_set_visible(self->head, self->series != NULL);
    if (self->series != NULL) {
        g_autofree char *remarks = remarks_on(self->series, self->chart);

        show_figure(self, remarks);
        show_gauge(self, &trends->gauge);
    } else if (trends->yields[PC_GROUP_BY_MODEL] != NULL && trends->yields[PC_GROUP_BY_MODEL]->len > 1) {
        show_figure(self, _("Choose one model to see its measurements."));
    } else {
        show_figure(self, _("No values"));
    }
}

const char *
pc_figure_card_measurement(PcFigureCard *self)
{
    return self->wanted;
}
