#pragma once

#include "record.h"

#include <gtk/gtk.h>

/* A table of who made @record, when, with what and by which specification. */
GtkWidget *pc_run_facts_new(const PcRecord *record);
