/* A quiet line that names the figures that drift while in limits. It is hidden while there are none. */
#pragma once

#include <gtk/gtk.h>

GtkWidget *pc_drift_note_new(void);
/* Looks again, off the main thread, at the newest panels of @model at @station (nullable). */
void pc_drift_note_check(GtkWidget *self, const char *db_path, const char *model, const char *station);
