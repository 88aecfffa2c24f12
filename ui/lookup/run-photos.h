#pragma once

#include "record.h"

#include <gtk/gtk.h>

/* The photos of @record, each with a button that saves it. */
GtkWidget *pc_run_photos_new(const PcRecord *record);
