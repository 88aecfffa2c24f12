/* The look and the language. */
#pragma once

#include "preferences.h"

#include <adwaita.h>

/* Applies the remembered look, and adds "theme" and "language" to @actions, which are the window's. A change
 * of language is only remembered: watch that action's state, and start anew. */
GtkWidget *pc_menu_new(PcPreferences *preferences, GActionMap *actions);
