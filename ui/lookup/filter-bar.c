#include "filter-bar.h"

#include "controls.h"
#include "date-field.h"
#include "words.h"

struct _PcFilterBar {
    GtkBox parent_instance;
    GtkEditable *serial;
    GtkDropDown *model;
    GtkEditable *lot;
    GtkDropDown *verdict;
    PcDateField since;
    PcDateField until;
};

G_DEFINE_FINAL_TYPE(PcFilterBar, pc_filter_bar, GTK_TYPE_BOX)

/* As the drop-down lists them; the first stands for any. */
static const PcOutcome verdicts[] = {
    PC_OUTCOME_NOT_RUN, PC_OUTCOME_PASS, PC_OUTCOME_FAIL, PC_OUTCOME_ERROR, PC_OUTCOME_ABORTED,
};

static void
tell_changed(PcFilterBar *self)
{
    g_signal_emit_by_name(self, "changed");
}

/* Returns (transfer full): the trimmed text; NULL if there is none. */
static char *
typed_text(GtkEditable *entry)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));

    return *text != '\0' ? g_steal_pointer(&text) : NULL;
}

static GtkEditable *
new_entry(PcFilterBar *self, const char *name, const char *label, int n_chars)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", label, "width-chars", n_chars,
                                    "max-width-chars", n_chars, NULL);

    g_signal_connect_object(entry, "changed", G_CALLBACK(tell_changed), self, G_CONNECT_SWAPPED);
    return GTK_EDITABLE(pc_lookup_name_control(entry, name, label));
}

static void
add_date(PcFilterBar *self, PcDateField *field, const char *name, const char *label, const char *button_label)
{
    gtk_box_append(GTK_BOX(self), pc_date_field_init(field, name, label, button_label));
    g_signal_connect_object(field->entry, "changed", G_CALLBACK(tell_changed), self, G_CONNECT_SWAPPED);
}

static GtkDropDown *
add_choice(PcFilterBar *self, const char *name, const char *label, const char *any)
{
    GtkWidget *choice = gtk_drop_down_new_from_strings((const char *const[]){any, NULL});

    g_signal_connect_object(choice, "notify::selected", G_CALLBACK(tell_changed), self, G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(self), pc_lookup_name_control(choice, name, label));
    return GTK_DROP_DOWN(choice);
}

static GtkStringList *
options_of(GtkDropDown *choice)
{
    return GTK_STRING_LIST(gtk_drop_down_get_model(choice));
}

static void
on_clear(PcFilterBar *self)
{
    pc_filter_bar_reset(self, "");
}

static void
pc_filter_bar_class_init(PcFilterBarClass *klass)
{
    g_signal_new("changed", PC_TYPE_FILTER_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
pc_filter_bar_init(PcFilterBar *self)
{
    /* Translators: a button that empties every filter. */
    GtkWidget *clear = gtk_button_new_with_label(_("Clear"));

    gtk_widget_add_css_class(GTK_WIDGET(self), "filter-bar");
    self->serial = new_entry(self, "lookup-serial", _("Any part of a serial"), 12);
    gtk_entry_set_icon_from_icon_name(GTK_ENTRY(self->serial), GTK_ENTRY_ICON_PRIMARY,
                                      "system-search-symbolic");
    gtk_widget_set_hexpand(GTK_WIDGET(self->serial), TRUE);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->serial));
    self->model = add_choice(self, "lookup-model", _("Model"), _("All models"));
    self->lot = new_entry(self, "lookup-lot", _("Lot"), 10);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->lot));
    self->verdict = add_choice(self, "lookup-verdict", _("Verdict"), _("All verdicts"));
    for (gsize i = 1; i < G_N_ELEMENTS(verdicts); i++)
        gtk_string_list_append(options_of(self->verdict), pc_words_outcome(verdicts[i]));
    add_date(self, &self->since, "lookup-since", _("First day"), _("Choose the first day"));
    add_date(self, &self->until, "lookup-until", _("Last day"), _("Choose the last day"));
    g_signal_connect_swapped(clear, "clicked", G_CALLBACK(on_clear), self);
    gtk_box_append(GTK_BOX(self), pc_lookup_name_control(clear, "lookup-clear", _("Clear the filters")));
}

GtkWidget *
pc_filter_bar_new(void)
{
    return g_object_new(PC_TYPE_FILTER_BAR, NULL);
}

void
pc_filter_bar_add_model(PcFilterBar *self, const char *name)
{
    GtkStringList *names = options_of(self->model);

    for (guint i = 1; gtk_string_list_get_string(names, i) != NULL; i++) {
        if (g_ascii_strcasecmp(gtk_string_list_get_string(names, i), name) == 0)
            return;
    }
    gtk_string_list_append(names, name);
}

void
pc_filter_bar_reset(PcFilterBar *self, const char *serial)
{
    gtk_editable_set_text(self->serial, serial);
    gtk_drop_down_set_selected(self->model, 0);
    gtk_editable_set_text(self->lot, "");
    gtk_drop_down_set_selected(self->verdict, 0);
    gtk_editable_set_text(self->since.entry, "");
    gtk_editable_set_text(self->until.entry, "");
}

PcFilter *
pc_filter_bar_read(PcFilterBar *self)
{
    const guint model = gtk_drop_down_get_selected(self->model);
    const guint verdict = gtk_drop_down_get_selected(self->verdict);
    g_autofree char *typed = typed_text(self->serial);
    /* An input method types full-width letters and digits. */
    g_autofree char *serial = typed != NULL ? g_utf8_normalize(typed, -1, G_NORMALIZE_NFKC) : NULL;
    g_autofree char *lot = typed_text(self->lot);
    PcFilter filter = {
        .serial_part = serial,
        .model = model > 0 ? gtk_string_list_get_string(options_of(self->model), model) : NULL,
        .lot = lot,
        .verdict = verdicts[verdict < G_N_ELEMENTS(verdicts) ? verdict : 0],
    };
    gint64 other_end_ms = 0;
    const gboolean since_valid = pc_date_field_read(&self->since, &filter.since_ms, &other_end_ms);
    const gboolean until_valid = pc_date_field_read(&self->until, &other_end_ms, &filter.before_ms);

    return since_valid && until_valid ? pc_filter_copy(&filter) : NULL;
}
