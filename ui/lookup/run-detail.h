/* One stored run: its verdict, over pages for its values, pictures, steps, facts and changes. */
#pragma once

#include "run-source.h"

#include <gtk/gtk.h>

#define PC_TYPE_RUN_DETAIL (pc_run_detail_get_type())
G_DECLARE_FINAL_TYPE(PcRunDetail, pc_run_detail, PC, RUN_DETAIL, GtkBox)

GtkWidget *pc_run_detail_new(PcRunSource *source);
/* NULL hides all that it has. */
void pc_run_detail_set(PcRunDetail *self, const PcRecord *record);
