#include "trend-filters.h"

#include "choice.h"
#include "controls.h"
#include "date-field.h"
#include "words.h"

static const struct {
    const char *name;
    const char *label;
    const char *any;
} kinds[PC_N_GROUPINGS] = {
    [PC_GROUP_BY_MODEL] = {"trends-model", N_("Model"), N_("All models")},
    [PC_GROUP_BY_LOT] = {"trends-lot", N_("Lot"), N_("All lots")},
    [PC_GROUP_BY_SUPPLIER] = {"trends-supplier", N_("Supplier"), N_("All suppliers")},
    [PC_GROUP_BY_STATION] = {"trends-station", N_("Station"), N_("All stations")},
};

struct _PcTrendFilters {
    GtkBox parent_instance;
    GtkDropDown *choices[PC_N_GROUPINGS];
    PcDateField since;
    PcDateField until;
    gboolean offering;
};

G_DEFINE_FINAL_TYPE(PcTrendFilters, pc_trend_filters, GTK_TYPE_BOX)

static void
tell_changed(PcTrendFilters *self)
{
    if (!self->offering)
        g_signal_emit_by_name(self, "changed");
}

static void
clear(PcTrendFilters *self)
{
    for (int i = 0; i < PC_N_GROUPINGS; i++)
        gtk_drop_down_set_selected(self->choices[i], 0);
    gtk_editable_set_text(self->since.entry, "");
    gtk_editable_set_text(self->until.entry, "");
}

static void
add_date(PcTrendFilters *self, PcDateField *field, const char *name, const char *label, const char *button)
{
    gtk_box_append(GTK_BOX(self), pc_date_field_init(field, name, label, button));
    g_signal_connect_object(field->entry, "changed", G_CALLBACK(tell_changed), self, G_CONNECT_SWAPPED);
}

static void
pc_trend_filters_class_init(PcTrendFiltersClass *klass)
{
    g_signal_new("changed", PC_TYPE_TREND_FILTERS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
pc_trend_filters_init(PcTrendFilters *self)
{
    GtkWidget *button = gtk_button_new_with_label(_("Clear"));

    gtk_widget_add_css_class(GTK_WIDGET(self), "close");
    for (int i = 0; i < PC_N_GROUPINGS; i++) {
        GtkDropDown *choice = pc_choice_new(kinds[i].name, _(kinds[i].label));

        self->choices[i] = choice;
        pc_choice_offer(choice, _(kinds[i].any), (const char *const[]){NULL});
        g_signal_connect_object(choice, "notify::selected", G_CALLBACK(tell_changed), self,
                                G_CONNECT_SWAPPED);
        gtk_widget_set_hexpand(GTK_WIDGET(choice), TRUE);
        gtk_box_append(GTK_BOX(self), GTK_WIDGET(choice));
    }
    add_date(self, &self->since, "trends-since", _("First day"), _("Choose the first day"));
    add_date(self, &self->until, "trends-until", _("Last day"), _("Choose the last day"));
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(clear), self);
    gtk_box_append(GTK_BOX(self), pc_lookup_name_control(button, "trends-clear", _("Clear the filters")));
}

GtkWidget *
pc_trend_filters_new(void)
{
    return g_object_new(PC_TYPE_TREND_FILTERS, NULL);
}

void
pc_trend_filters_offer(PcTrendFilters *self, const GStrv *names)
{
    self->offering = TRUE;
    for (int i = 0; i < PC_N_GROUPINGS; i++)
        pc_choice_offer(self->choices[i], _(kinds[i].any), (const char *const *)names[i]);
    self->offering = FALSE;
}

gboolean
pc_trend_filters_read(PcTrendFilters *self, PcTrendFilter *filter)
{
    gint64 other_end_ms = 0;

    *filter = (PcTrendFilter){
        .runs.model = pc_choice_narrowed(self->choices[PC_GROUP_BY_MODEL]),
        .runs.lot = pc_choice_narrowed(self->choices[PC_GROUP_BY_LOT]),
        .runs.station = pc_choice_narrowed(self->choices[PC_GROUP_BY_STATION]),
        .supplier = pc_choice_narrowed(self->choices[PC_GROUP_BY_SUPPLIER]),
    };

    const gboolean since_valid = pc_date_field_read(&self->since, &filter->runs.since_ms, &other_end_ms);
    const gboolean until_valid = pc_date_field_read(&self->until, &other_end_ms, &filter->runs.before_ms);
    return since_valid && until_valid;
}
