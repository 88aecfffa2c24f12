/* A stored run against another of the same panel. */
#pragma once

#include "run-source.h"

#include <gtk/gtk.h>

#define PC_TYPE_COMPARE_VIEW (pc_compare_view_get_type())
G_DECLARE_FINAL_TYPE(PcCompareView, pc_compare_view, PC, COMPARE_VIEW, GtkBox)

GtkWidget *pc_compare_view_new(PcRunSource *source);
/* The panel's other runs are read once the view is on show. @record is nullable. */
void pc_compare_view_set(PcCompareView *self, const PcRecord *record);
