/* What GTK leaves undone on an X11 desktop. On any other, these do nothing. */
#pragma once

#include <gtk/gtk.h>

/* Asks that @surface, not yet shown, should not get the keyboard focus. Wayland has no such request. */
void pc_desktop_decline_focus(GdkSurface *surface);
/* Puts @surface, now shown, over every other window: without the focus, it may have opened under one. */
void pc_desktop_keep_above(GdkSurface *surface);
/* Starts the wait for the X server's own screen saver afresh: no session manager may be there to inhibit it.
 */
void pc_desktop_stay_awake(GdkDisplay *display);
