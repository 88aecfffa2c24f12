#include "yield-card.h"

#include "chart-area.h"
#include "choice.h"
#include "views-private.h"

#define MOST_ROWS 100

struct _PcYieldCard {
    GtkBox parent_instance;
    GtkDropDown *grouping;
    GtkWidget *rows;
    GtkWidget *pareto_area;
    GPtrArray *yields[PC_N_GROUPINGS]; /* PcTally, the lowest yield first */
    GArray *bars;                      /* PcParetoBar, which owns its name */
};

G_DEFINE_FINAL_TYPE(PcYieldCard, pc_yield_card, GTK_TYPE_BOX)

static double
yield_of(const PcTally *tally)
{
    return (double)(tally->panels - tally->failed) / MAX(tally->panels, 1);
}

static int
compare_yields(gconstpointer a, gconstpointer b)
{
    const double difference = yield_of(*(PcTally *const *)a) - yield_of(*(PcTally *const *)b);

    return (difference > 0) - (difference < 0);
}

static void
add_row(PcYieldCard *self, const PcTally *tally)
{
    GtkWidget *row = pc_views_add_box(self->rows, GTK_ORIENTATION_HORIZONTAL, "apart");
    g_autofree char *count = g_strdup_printf("%u / %u", tally->panels - tally->failed, tally->panels);
    /* Rounded down, so that 100 % means no failure. */
    g_autofree char *share = g_strdup_printf("%.1f %%", floor(1000 * yield_of(tally) + 1e-9) / 10);

    gtk_widget_set_hexpand(pc_views_add_label(row, tally->name != NULL ? tally->name : _("Not given"), NULL),
                           TRUE);
    g_object_set(pc_views_add_label(row, count, "dim-label"), "wrap", FALSE, NULL);
    g_object_set(pc_views_add_label(row, share, "strong"), "wrap", FALSE, "width-chars", 8, "xalign", 1.0,
                 NULL);
}

static void
show_yields(PcYieldCard *self)
{
    const GPtrArray *groups = self->yields[gtk_drop_down_get_selected(self->grouping)];

    pc_views_empty_box(self->rows);
    for (guint i = 0; groups != NULL && i < MIN(groups->len, MOST_ROWS); i++)
        add_row(self, groups->pdata[i]);
    if (groups != NULL && groups->len > MOST_ROWS)
        pc_views_add_label(self->rows, _("Narrow the filters to see the rest."), "dim-label");
}

static void
draw_pareto(cairo_t *cr, int width, int height, const PcPlotInput *look, gpointer data)
{
    const GArray *bars = PC_YIELD_CARD(data)->bars;

    pc_chart_draw_pareto(cr, width, height, look, &g_array_index(bars, PcParetoBar, 0), bars->len);
}

static void
clear_bar(gpointer bar)
{
    g_free((gpointer)((PcParetoBar *)bar)->name);
}

static void
pc_yield_card_finalize(GObject *object)
{
    PcYieldCard *self = PC_YIELD_CARD(object);

    for (int i = 0; i < PC_N_GROUPINGS; i++)
        g_clear_pointer(&self->yields[i], g_ptr_array_unref);
    g_array_unref(self->bars);
    G_OBJECT_CLASS(pc_yield_card_parent_class)->finalize(object);
}

static void
pc_yield_card_class_init(PcYieldCardClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = pc_yield_card_finalize;
}

static void
pc_yield_card_init(PcYieldCard *self)
{
    const char *const groupings[PC_N_GROUPINGS + 1] = {
        [PC_GROUP_BY_MODEL] = _("By model"),
        [PC_GROUP_BY_LOT] = _("By lot"),
        [PC_GROUP_BY_SUPPLIER] = _("By supplier"),
        [PC_GROUP_BY_STATION] = _("By station"),
    };
    GtkWidget *box = GTK_WIDGET(self);
    GtkWidget *head = pc_views_add_box(box, GTK_ORIENTATION_HORIZONTAL, "close");

    self->bars = g_array_sized_new(FALSE, FALSE, sizeof(PcParetoBar), 1);
    g_array_set_clear_func(self->bars, clear_bar);
    gtk_widget_set_hexpand(pc_views_add_label(head, _("First-pass yield"), "strong"), TRUE);
    self->grouping = pc_choice_new("trends-grouping", _("First-pass yield"));
    pc_choice_offer(self->grouping, NULL, groupings);
    gtk_drop_down_set_selected(self->grouping, PC_GROUP_BY_LOT);
    g_signal_connect_object(self->grouping, "notify::selected", G_CALLBACK(show_yields), self,
                            G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(head), GTK_WIDGET(self->grouping));
    self->rows = pc_views_add_box(NULL, GTK_ORIENTATION_VERTICAL, "yields");
    gtk_box_append(GTK_BOX(box),
                   g_object_new(GTK_TYPE_SCROLLED_WINDOW, "name", "trends-yields", "hscrollbar-policy",
                                GTK_POLICY_NEVER, "overlay-scrolling", FALSE, "child", self->rows, NULL));
    pc_views_add_label(box, _("What failed"), "strong");
    self->pareto_area = pc_chart_area_add(box, "trends-pareto", _("What failed"), draw_pareto, self);
}

GtkWidget *
pc_yield_card_new(void)
{
    return g_object_new(PC_TYPE_YIELD_CARD, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", FALSE,
                        "css-classes", (const char *const[]){"card", "yield-card", NULL}, NULL);
}

void
pc_yield_card_set(PcYieldCard *self, const PcTrends *trends)
{
    for (int i = 0; i < PC_N_GROUPINGS; i++) {
        g_clear_pointer(&self->yields[i], g_ptr_array_unref);
        self->yields[i] = g_ptr_array_ref(trends->yields[i]);
        g_ptr_array_sort(self->yields[i], compare_yields);
    }
    show_yields(self);
    g_array_set_size(self->bars, 0);
    for (guint i = 0; i < trends->pareto->len; i++) {
        const PcTally *tally = trends->pareto->pdata[i];
        const PcParetoBar bar = {pc_words_quantity(tally->name), tally->failed};

        g_array_append_val(self->bars, bar);
    }
    gtk_widget_queue_draw(self->pareto_area);
}
