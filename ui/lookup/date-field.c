#include "date-field.h"

#include "controls.h"
#include "dates.h"

#define DATE_CHARS 10

gboolean
pc_date_field_read(const PcDateField *field, gint64 *start_ms, gint64 *end_ms)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(field->entry)));
    const gboolean valid = *text == '\0' || pc_date_parse(text, start_ms, end_ms, NULL);

    if (valid)
        gtk_widget_remove_css_class(GTK_WIDGET(field->entry), "error");
    else
        gtk_widget_add_css_class(GTK_WIDGET(field->entry), "error");
    gtk_entry_set_icon_from_icon_name(GTK_ENTRY(field->entry), GTK_ENTRY_ICON_SECONDARY,
                                      valid ? NULL : "dialog-warning-symbolic");
    return valid;
}

static void
copy_day_to_entry(GtkCalendar *calendar, GtkEditable *entry)
{
    g_autoptr(GDateTime) day = gtk_calendar_get_date(calendar);
    g_autofree char *text = g_date_time_format(day, "%Y-%m-%d");

    gtk_editable_set_text(entry, text);
}

/* A calendar always shows one day as chosen, so an empty field takes it: today. */
static void
on_calendar_shown(GtkWidget *popover, PcDateField *field)
{
    gint64 start_ms = g_get_real_time() / 1000;
    gint64 end_ms = 0;

    pc_date_field_read(field, &start_ms, &end_ms);
    g_autoptr(GDateTime) day = g_date_time_new_from_unix_local(start_ms / 1000);

    gtk_calendar_select_day(field->calendar, day);
    copy_day_to_entry(field->calendar, field->entry);
}

GtkWidget *
pc_date_field_init(PcDateField *field, const char *name, const char *label, const char *button_label)
{
    GtkWidget *pair = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *popover = gtk_popover_new();
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "popover", popover, NULL);
    g_autofree char *button_name = g_strconcat(name, "-calendar", NULL);

    field->entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", label, "width-chars", DATE_CHARS,
                                "max-width-chars", DATE_CHARS, NULL);
    field->calendar = GTK_CALENDAR(gtk_calendar_new());
    gtk_popover_set_child(GTK_POPOVER(popover), GTK_WIDGET(field->calendar));
    g_signal_connect(popover, "show", G_CALLBACK(on_calendar_shown), field);
    g_signal_connect(field->calendar, "day-selected", G_CALLBACK(copy_day_to_entry), field->entry);
    gtk_widget_add_css_class(pair, "linked");
    gtk_box_append(GTK_BOX(pair), pc_lookup_name_control(GTK_WIDGET(field->entry), name, label));
    gtk_box_append(GTK_BOX(pair), pc_lookup_name_control(button, button_name, button_label));
    return pair;
}
