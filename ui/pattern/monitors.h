/* Finds the panel among the desktop's monitors. */
#pragma once

#include <gtk/gtk.h>

/* Returns (transfer none): its connector, else its model. */
const char *pc_monitor_name(GdkMonitor *monitor);

/* Returns (transfer none): the monitor called @name, if test pictures may go there and would be exact. With a
 * @width_px of 0, any resolution will do. An error gives the cure, and lists the monitors. */
GdkMonitor *pc_monitor_find(GdkDisplay *display, const char *name, int width_px, int height_px,
                            GError **error);
