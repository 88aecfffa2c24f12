/* Buttons that export the listed runs or the open one, and a line that says how it went. */
#pragma once

#include "queries.h"

#include <gtk/gtk.h>

#define PC_TYPE_EXPORT_BAR (pc_export_bar_get_type())
G_DECLARE_FINAL_TYPE(PcExportBar, pc_export_bar, PC, EXPORT_BAR, GtkBox)

typedef enum {
    PC_EXPORT_LIST,
    PC_EXPORT_RUN,
    PC_N_EXPORT_SCOPES,
} PcExportScope;

GtkWidget *pc_export_bar_new(PcRunSource *source);
/* What the buttons of @scope export; NULL disables them. @stem (nullable) goes into the name offered. */
void pc_export_bar_offer(PcExportBar *self, PcExportScope scope, const PcFilter *filter, const char *stem);
