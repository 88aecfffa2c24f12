/* A window that fills one monitor with a test picture. */
#pragma once

#include "picture.h"

#include <gtk/gtk.h>

typedef struct PcScreen PcScreen;

/* The window is black until pc_screen_show(). */
PcScreen *pc_screen_open(GtkApplication *application, const char *monitor_name, int width_px, int height_px,
                         GError **error);
void pc_screen_free(PcScreen *self);

/* Runs the main loop until the desktop has presented @picture. Once the window has left its monitor, or the
 * monitor has changed or gone, however briefly, every call fails. */
gboolean pc_screen_show(PcScreen *self, const PcPicture *picture, GError **error);
