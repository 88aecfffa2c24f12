#include "desktop.h"

#ifdef PC_HAVE_X11
#include <gdk/x11/gdkx.h>
#endif

void
pc_desktop_decline_focus(GdkSurface *surface)
{
#ifdef PC_HAVE_X11
    if (GDK_IS_X11_SURFACE(surface)) {
        /* A _NET_WM_USER_TIME of 0 is that request. */
        gdk_x11_surface_set_user_time(surface, 0);
        gdk_x11_surface_set_skip_taskbar_hint(surface, TRUE);
    }
#endif
}

void
pc_desktop_keep_above(GdkSurface *surface)
{
#ifdef PC_HAVE_X11
    if (!GDK_IS_X11_SURFACE(surface))
        return;

    const long add = 1; /* _NET_WM_STATE_ADD */
    Display *display = gdk_x11_display_get_xdisplay(gdk_surface_get_display(surface));
    XEvent event = {.xclient = {
                        .type = ClientMessage,
                        .window = gdk_x11_surface_get_xid(surface),
                        .message_type = XInternAtom(display, "_NET_WM_STATE", False),
                        .format = 32,
                        .data.l = {add, (long)XInternAtom(display, "_NET_WM_STATE_ABOVE", False)},
                    }};

    XSendEvent(display, DefaultRootWindow(display), False, SubstructureRedirectMask | SubstructureNotifyMask,
               &event);
#endif
}

void
pc_desktop_stay_awake(GdkDisplay *display)
{
#ifdef PC_HAVE_X11
    if (GDK_IS_X11_DISPLAY(display))
        XResetScreenSaver(gdk_x11_display_get_xdisplay(display));
#endif
}
