/* The operator's window. Closing it stops a run in order; it then emits "finished", with TRUE if the program
 * should start anew in another language, and waits to be destroyed. */
#pragma once

#include "preferences.h"

#include <adwaita.h>

#define PC_TYPE_WINDOW (pc_window_get_type())
G_DECLARE_FINAL_TYPE(PcWindow, pc_window, PC, WINDOW, AdwWindow)

/* Both must outlive the window. */
GtkWidget *pc_window_new(PcFlow *flow, PcPreferences *preferences);

/* As closing it, but it does not stay open to show that the panel may be powered, or the run not stored. */
void pc_window_quit(PcWindow *self);
