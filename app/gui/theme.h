/* Loads libadwaita's style sheet once. Left alone, a dark window parses GTK's own theme, which it never uses,
 * and then libadwaita's twice: nearly half of the work of starting. */
#pragma once

#include <glib.h>

/* Before any thread is started. FALSE, having done nothing, if the user has chosen a theme, or libadwaita is
 * not a version whose sheets are known. */
gboolean pc_theme_prepare(void);
/* After adw_init(), if the above was TRUE. It follows the style manager from then on. */
void pc_theme_load(void);
