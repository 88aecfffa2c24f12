/* A day, typed or picked from a calendar. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    GtkEditable *entry;
    GtkCalendar *calendar;
} PcDateField;

/* Returns its widget, which @field must outlive. */
GtkWidget *pc_date_field_init(PcDateField *field, const char *name, const char *label,
                              const char *button_label);
/* An empty field leaves both times as they are. One that cannot be read is marked. */
gboolean pc_date_field_read(const PcDateField *field, gint64 *start_ms, gint64 *end_ms);
