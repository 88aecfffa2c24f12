#pragma once

#include <gtk/gtk.h>

/* Returns (transfer full): makes a list's rows from PcRunItem. */
GtkListItemFactory *pc_run_row_factory_new(void);
