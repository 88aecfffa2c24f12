#include "compare-view.h"

#include "comparison.h"
#include "controls.h"
#include "queries.h"
#include "words.h"

struct _PcCompareView {
    GtkBox parent_instance;
    PcRunSource *source;
    PcRecord *record;
    GPtrArray *others; /* PcRecord, newest first; NULL until read */
    GCancellable *reading;
    GtkWidget *choice;
    GtkWidget *scroller;
};

G_DEFINE_FINAL_TYPE(PcCompareView, pc_compare_view, GTK_TYPE_BOX)

static GtkWidget *
new_label(const char *text, double xalign, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", xalign, "wrap", TRUE,
                                    "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

    if (style != NULL)
        gtk_widget_add_css_class(label, style);
    return label;
}

static void
add_line(GtkGrid *grid, int *row, const char *text, const char *style)
{
    gtk_grid_attach(grid, new_label(text, 0, style), 0, (*row)++, 5, 1);
}

static void
add_cells(GtkGrid *grid, int *row, const char *const *texts, const char *style)
{
    for (int column = 0; column < 5; column++) {
        GtkWidget *label = new_label(texts[column], column > 0, style);

        gtk_widget_set_hexpand(label, column == 0);
        gtk_grid_attach(grid, label, column, *row, 1, 1);
    }
    (*row)++;
}

static char *
value_text(const PcMeasurement *measurement, gboolean with_outcome)
{
    g_autofree char *value = measurement != NULL ? pc_words_value(measurement) : g_strdup("–");

    if (measurement == NULL || !with_outcome)
        return g_steal_pointer(&value);
    return g_strconcat(value, "\n", pc_words_outcome(measurement->outcome), NULL);
}

static void
add_change(GtkGrid *grid, int *row, const PcChange *change)
{
    g_autofree char *name = pc_words_quantity(change->id);
    g_autofree char *before = value_text(change->before, change->outcome_changed);
    g_autofree char *after = value_text(change->after, change->outcome_changed);
    g_autofree char *by = pc_change_text(change->change);
    g_autofree char *percent = pc_change_text(change->change_percent);

    add_cells(grid, row, (const char *[]){name, before, after, by, percent},
              change->outcome_changed || change->text_changed ? "heading" : NULL);
}

static char *
title_of_difference(const char *what)
{
    static const char *const titles[][2] = {
        {"model", N_("Model")},
        {"model-file", N_("Model file")},
        {"plan", N_("Plan")},
        {"plan-file", N_("Plan file")},
        {"station", N_("Station")},
        {"deviations", N_("Deviations")},
        {"correction", N_("Colour correction")},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++) {
        if (g_str_equal(what, titles[i][0]))
            return g_strdup(_(titles[i][1]));
    }
    return g_str_has_prefix(what, "condition.") ? pc_words_quantity(what) : g_strdup(pc_words_role(what));
}

static void
add_notices(GtkGrid *grid, int *row, const PcComparison *comparison)
{
    if (comparison->differences->len > 0)
        add_line(grid, row, _("The conditions differ, so a change may not be the panel's."), "warning");
    for (guint i = 0; i < comparison->differences->len; i++) {
        const PcDifference *difference = &g_array_index(comparison->differences, PcDifference, i);
        g_autofree char *title = title_of_difference(difference->what);
        g_autofree char *line =
            g_strdup_printf("%s: %s → %s", title, difference->before != NULL ? difference->before : "–",
                            difference->after != NULL ? difference->after : "–");

        add_line(grid, row, line, NULL);
    }
    if (comparison->edid != NULL && comparison->edid->len > 0) {
        g_autofree char *bytes = pc_comparison_edid_text(comparison);
        g_autofree char *line = g_strdup_printf(_("The EDID has changed: %s"), bytes);

        add_line(grid, row, line, "error");
    } else if (comparison->edid != NULL) {
        add_line(grid, row, _("The EDID is unchanged."), NULL);
    }
}

static GtkWidget *
new_table(const PcRecord *before, const PcRecord *after)
{
    g_autoptr(PcComparison) comparison = pc_comparison_new(before, after);
    GtkGrid *grid = GTK_GRID(gtk_grid_new());
    int row = 0;

    gtk_widget_add_css_class(GTK_WIDGET(grid), "run-facts");
    add_notices(grid, &row, comparison);
    add_cells(grid, &row, (const char *[]){_("Measurement"), _("Before"), _("After"), _("Change"), "%"},
              "dim-label");
    for (guint i = 0; i < comparison->changes->len; i++)
        add_change(grid, &row, &g_array_index(comparison->changes, PcChange, i));
    return GTK_WIDGET(grid);
}

static void
show_child(PcCompareView *self, GtkWidget *child)
{
    gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(self->scroller), child);
}

static void
on_chosen(PcCompareView *self)
{
    const guint chosen = gtk_drop_down_get_selected(GTK_DROP_DOWN(self->choice));

    if (self->others == NULL || chosen >= self->others->len)
        return;

    const PcRecord *other = self->others->pdata[chosen];
    show_child(self, other->started_ms <= self->record->started_ms ? new_table(other, self->record)
                                                                   : new_table(self->record, other));
}

/* As the command does, it prefers the oldest run that gave a verdict on the panel; from that one, the newest.
 */
static guint
first_choice(const PcCompareView *self)
{
    guint choice = 0;
    gboolean found = FALSE;

    for (guint i = 0; i < self->others->len; i++) {
        const PcRecord *other = self->others->pdata[i];

        if ((other->verdict == PC_OUTCOME_PASS || other->verdict == PC_OUTCOME_FAIL) &&
            (!found || other->started_ms <= self->record->started_ms)) {
            choice = i;
            found = TRUE;
        }
    }
    return choice;
}

static void
offer_others(PcCompareView *self)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);

    for (guint i = 0; i < self->others->len; i++) {
        const PcRecord *other = self->others->pdata[i];
        g_autofree char *time = pc_words_time(other->started_ms);

        gtk_string_list_take(names,
                             g_strdup_printf(_("Against the run of %s (%s)"), time, pc_words_verdict(other)));
    }
    g_signal_handlers_block_matched(self->choice, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, self);
    gtk_drop_down_set_model(GTK_DROP_DOWN(self->choice), G_LIST_MODEL(names));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->choice), first_choice(self));
    g_signal_handlers_unblock_matched(self->choice, G_SIGNAL_MATCH_DATA, 0, 0, NULL, NULL, self);
    gtk_widget_set_visible(self->choice, TRUE);
    on_chosen(self);
}

static void
on_read(const GArray *keys, GPtrArray *records, const GError *error, gpointer data)
{
    PcCompareView *self = data;

    if (error != NULL) {
        show_child(self, new_label(error->message, 0.5, "error"));
        return;
    }
    self->others = g_ptr_array_ref(records);
    for (guint i = records->len; i > 0; i--) {
        if (g_str_equal(((const PcRecord *)records->pdata[i - 1])->id, self->record->id))
            g_ptr_array_remove_index(records, i - 1);
    }
    if (records->len > 0)
        offer_others(self);
    else
        show_child(self, new_label(_("This panel has no other run."), 0.5, "dim-label"));
}

static void
read_if_shown(PcCompareView *self)
{
    if (self->record != NULL && self->others == NULL && gtk_widget_get_mapped(GTK_WIDGET(self)))
        pc_query_panel(self->source, self->record->serial, pc_query_renew(&self->reading), on_read, self);
}

static void
forget(PcCompareView *self)
{
    pc_query_cancel(&self->reading);
    g_clear_pointer(&self->others, g_ptr_array_unref);
    g_clear_pointer(&self->record, pc_record_free);
}

static void
dispose(GObject *object)
{
    forget(PC_COMPARE_VIEW(object));
    g_clear_pointer(&PC_COMPARE_VIEW(object)->source, pc_run_source_unref);
    G_OBJECT_CLASS(pc_compare_view_parent_class)->dispose(object);
}

static void
pc_compare_view_class_init(PcCompareViewClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = dispose;
}

static void
pc_compare_view_init(PcCompareView *self)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    self->choice = pc_lookup_name_control(gtk_drop_down_new(NULL, NULL), "lookup-compare-with", _("Compare"));
    self->scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand", TRUE, NULL);
    gtk_widget_set_size_request(self->choice, -1, 48);
    gtk_box_append(GTK_BOX(self), self->choice);
    gtk_box_append(GTK_BOX(self), self->scroller);
    g_signal_connect_swapped(self->choice, "notify::selected", G_CALLBACK(on_chosen), self);
    g_signal_connect_after(self, "map", G_CALLBACK(read_if_shown), NULL);
}

GtkWidget *
pc_compare_view_new(PcRunSource *source)
{
    PcCompareView *self = g_object_new(PC_TYPE_COMPARE_VIEW, "name", "lookup-compare", NULL);

    self->source = pc_run_source_ref(source);
    return GTK_WIDGET(self);
}

void
pc_compare_view_set(PcCompareView *self, const PcRecord *record)
{
    forget(self);
    self->record = record != NULL ? pc_record_copy(record) : NULL;
    gtk_widget_set_visible(self->choice, FALSE);
    show_child(self, NULL);
    read_if_shown(self);
}
