#include "sign.h"
#include "views-private.h"

typedef enum {
    GROUP_FAILED,
    GROUP_IN_ERROR,
    GROUP_MARGINAL,
    GROUP_PASSED,
    GROUP_UNJUDGED,
    GROUP_EARLIER,
    N_GROUPS,
} Group;

struct _PcValueTable {
    AdwBin parent_instance;
    GtkWidget *scroller;
    GtkWidget *placeholder;
    GtkWidget *groups[N_GROUPS];
    /* A record only ever gains measurements, or retracts some, so these say what is still to add. */
    char *run_id;
    guint taken;
    guint retracted;
};

G_DEFINE_FINAL_TYPE(PcValueTable, pc_value_table, ADW_TYPE_BIN)

/* The style sheet gives the columns their width, so that no row moves when another arrives. */
static void
add_column(GtkWidget *row, const char *text, const char *style)
{
    GtkLabel *label = GTK_LABEL(pc_views_add_label(row, text, style));

    gtk_label_set_max_width_chars(label, 1);
    gtk_label_set_xalign(label, 1);
    gtk_label_set_justify(label, GTK_JUSTIFY_RIGHT);
}

static GtkWidget *
add_row(GtkWidget *parent, PcOutcome outcome, const char *name, const char *value, const char *limit)
{
    GtkWidget *row = pc_views_add_box(parent, GTK_ORIENTATION_HORIZONTAL, "pc-row");

    gtk_box_append(GTK_BOX(row), pc_sign_new(outcome));
    gtk_widget_set_hexpand(pc_views_add_label(row, name, "pc-name"), TRUE);
    add_column(row, value, "pc-value");
    add_column(row, limit, "pc-limit");
    return row;
}

static void
finalize(GObject *object)
{
    g_free(PC_VALUE_TABLE(object)->run_id);
    G_OBJECT_CLASS(pc_value_table_parent_class)->finalize(object);
}

static void
pc_value_table_class_init(PcValueTableClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "valuetable");
}

static void
pc_value_table_init(PcValueTable *self)
{
    GtkWidget *box = pc_views_add_box(NULL, GTK_ORIENTATION_VERTICAL, NULL);
    GtkWidget *heading = add_row(box, PC_OUTCOME_NOT_RUN, _("Measurement"), _("Value"), _("Limit"));
    GtkWidget *rows = pc_views_add_box(NULL, GTK_ORIENTATION_VERTICAL, NULL);

    gtk_widget_add_css_class(heading, "pc-heading");
    gtk_widget_set_child_visible(gtk_widget_get_first_child(heading), FALSE);
    for (Group group = 0; group < N_GROUPS; group++)
        self->groups[group] = pc_views_add_box(rows, GTK_ORIENTATION_VERTICAL, NULL);
    self->placeholder = pc_views_add_label(rows, _("Nothing measured"), "pc-placeholder");
    gtk_label_set_xalign(GTK_LABEL(self->placeholder), 0.5F);
    self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand",
                                  TRUE, "child", rows, NULL);
    pc_views_set_accessible_name(self->scroller, _("Measured values"));
    gtk_box_append(GTK_BOX(box), self->scroller);
    adw_bin_set_child(ADW_BIN(self), box);
}

GtkWidget *
pc_value_table_new(void)
{
    return g_object_new(PC_TYPE_VALUE_TABLE, "name", "value-table", NULL);
}

static Group
group_of(const PcMeasurement *measurement)
{
    const PcOutcome outcome = measurement->outcome;

    if (pc_attempt_split(measurement->id, NULL) != NULL)
        return GROUP_EARLIER;
    if (outcome == PC_OUTCOME_PASS && pc_measurement_is_marginal(measurement))
        return GROUP_MARGINAL;
    if (outcome > PC_OUTCOME_PASS)
        return outcome == PC_OUTCOME_FAIL ? GROUP_FAILED : GROUP_IN_ERROR;
    return outcome == PC_OUTCOME_PASS ? GROUP_PASSED : GROUP_UNJUDGED;
}

static void
scroll_to_top(PcValueTable *self)
{
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(self->scroller)), 0);
}

static char *
name_of(const PcMeasurement *measurement)
{
    g_autofree char *name = pc_words_quantity(measurement->id);

    if (!pc_measurement_is_marginal(measurement))
        return g_steal_pointer(&name);

    g_autofree char *band = pc_words_value(&(PcMeasurement){
        .value = measurement->guard_band, .unit = measurement->unit, .limit = PC_LIMIT_NONE});
    /* Translators: a measurement's name, and how near to its limit a value is in doubt. */
    return g_strdup_printf(_("%s: marginal, within %s of the limit"), name, band);
}

static void
add_measurement(PcValueTable *self, const PcMeasurement *measurement)
{
    const PcOutcome outcome = measurement->outcome;
    const char *earlier = pc_attempt_split(measurement->id, NULL);

    if (outcome == PC_OUTCOME_INFO && g_str_has_prefix(earlier != NULL ? earlier : measurement->id, "point."))
        return;

    g_autofree char *name = name_of(measurement);
    g_autofree char *value = pc_words_value(measurement);
    g_autofree char *limit = pc_words_requirement(measurement);
    GtkWidget *row = add_row(self->groups[group_of(measurement)], outcome, name, value, limit);

    pc_views_set_outcome_style(row, outcome);
    gtk_widget_set_name(row, measurement->id);
    gtk_widget_set_visible(self->placeholder, FALSE);
    if (outcome > PC_OUTCOME_PASS)
        scroll_to_top(self);
}

static void
start_run(PcValueTable *self, const char *run_id)
{
    for (Group group = 0; group < N_GROUPS; group++)
        pc_views_empty_box(self->groups[group]);
    g_free(self->run_id);
    self->run_id = g_strdup(run_id);
    self->taken = 0;
    gtk_widget_set_visible(self->placeholder, TRUE);
    scroll_to_top(self);
}

/* While a run is under way its newest value stays in view, unless a fault has the top. */
static void
follow_newest(PcValueTable *self)
{
    GtkWidget *newest = gtk_widget_get_last_child(self->groups[GROUP_PASSED]);

    if (newest != NULL && gtk_widget_get_first_child(self->groups[GROUP_FAILED]) == NULL &&
        gtk_widget_get_first_child(self->groups[GROUP_IN_ERROR]) == NULL)
        pc_views_reveal(newest);
}

void
pc_value_table_set(PcValueTable *self, const PcRecord *record)
{
    const char *run_id = record != NULL ? record->id : NULL;
    const guint count = record != NULL ? record->measurements->len : 0;
    guint retracted = 0;

    for (guint i = 0; i < count; i++)
        retracted += group_of(record->measurements->pdata[i]) == GROUP_EARLIER;
    if (run_id == NULL || g_strcmp0(run_id, self->run_id) != 0 || count < self->taken ||
        retracted != self->retracted)
        start_run(self, run_id);
    self->retracted = retracted;
    if (self->taken == count)
        return;
    for (; self->taken < count; self->taken++)
        add_measurement(self, record->measurements->pdata[self->taken]);
    if (record != NULL && record->duration_s <= 0)
        follow_newest(self);
}
