#include "screen.h"

#include "clock.h"
#include "desktop.h"
#include "monitors.h"

#define PRESENT_TIMEOUT_MS 5000
#define WATCH_MS 100

struct PcScreen {
    GtkApplication *application;
    GdkMonitor *monitor;
    char *monitor_name;
    int width_px;
    int height_px;
    GtkWidget *window;
    GtkWidget *area;
    guint inhibit_cookie;
    guint watch;

    gboolean placed; /* the window has filled the monitor; until then it stays black */
    PcPicture picture;
    cairo_surface_t *image; /* of the picture; NULL before the first */
    gint64 drawn_frame;     /* the first that holds the image; -1 until then */
    gboolean presented;
    GError *lapse;
};

static gboolean
is_in_place(const PcScreen *self)
{
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(self->window));
    const GdkToplevelState state = gdk_toplevel_get_state(GDK_TOPLEVEL(surface));

    return (state & GDK_TOPLEVEL_STATE_FULLSCREEN) != 0 && (state & GDK_TOPLEVEL_STATE_MINIMIZED) == 0 &&
           gdk_surface_get_scale_factor(surface) == 1 && gtk_widget_get_width(self->area) == self->width_px &&
           gtk_widget_get_height(self->area) == self->height_px &&
           gdk_display_get_monitor_at_surface(gdk_surface_get_display(surface), surface) == self->monitor;
}

static void
look_for_lapse(PcScreen *self)
{
    if (self->lapse != NULL)
        return;

    const GdkMonitor *found = pc_monitor_find(gdk_display_get_default(), self->monitor_name, self->width_px,
                                              self->height_px, &self->lapse);
    if (found != NULL && found != self->monitor)
        pc_fail(&self->lapse, PC_ERROR_DISCONNECTED, "monitor %s went away for a moment; check its cable",
                self->monitor_name);
    else if (found != NULL && self->placed && !is_in_place(self))
        pc_fail(&self->lapse, PC_ERROR_DISCONNECTED,
                "the picture's window no longer fills monitor %s; leave it alone during a run",
                self->monitor_name);
    /* The desktop may have moved it to the operator's monitor. */
    if (self->lapse != NULL)
        gtk_widget_hide(self->window);
}

static gboolean
watch(gpointer data)
{
    pc_desktop_stay_awake(gdk_display_get_default());
    look_for_lapse(data);
    return G_SOURCE_CONTINUE;
}

static void
draw(GtkDrawingArea *area, cairo_t *cr, int width_px, int height_px, gpointer data)
{
    PcScreen *self = data;

    cairo_set_source_rgb(cr, 0, 0, 0);
    if (self->image != NULL && self->placed && is_in_place(self)) {
        cairo_set_source_surface(cr, self->image, 0, 0);
        if (self->drawn_frame < 0)
            self->drawn_frame = gdk_frame_clock_get_frame_counter(gtk_widget_get_frame_clock(self->window));
    }
    cairo_paint(cr);
}

/* A frame's timings are complete once the desktop has said that it showed the frame. */
static gboolean
follow_frames(GtkWidget *area, GdkFrameClock *clock, gpointer data)
{
    PcScreen *self = data;

    if (!self->placed && is_in_place(self)) {
        self->placed = TRUE;
        pc_desktop_keep_above(gtk_native_get_surface(GTK_NATIVE(self->window)));
    }
    if (self->drawn_frame < 0) {
        gtk_widget_queue_draw(area);
    } else {
        GdkFrameTimings *timings = gdk_frame_clock_get_timings(clock, self->drawn_frame);

        self->presented = timings == NULL || gdk_frame_timings_get_complete(timings);
    }
    return G_SOURCE_CONTINUE;
}

static gboolean
refuse_to_close(GtkWindow *window, gpointer data)
{
    return GDK_EVENT_STOP;
}

static void
open_window(PcScreen *self)
{
    self->area = gtk_drawing_area_new();
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->area), draw, self, NULL);
    self->window = g_object_new(GTK_TYPE_WINDOW, "application", self->application, "title",
                                "panelcheck test picture", "decorated", FALSE, "default-width",
                                self->width_px, "default-height", self->height_px, "child", self->area, NULL);
    gtk_widget_set_cursor_from_name(self->window, "none");
    g_signal_connect(self->window, "close-request", G_CALLBACK(refuse_to_close), NULL);
    gtk_window_fullscreen_on_monitor(GTK_WINDOW(self->window), self->monitor);
    gtk_widget_realize(self->window);
    pc_desktop_decline_focus(gtk_native_get_surface(GTK_NATIVE(self->window)));
    gtk_widget_show(self->window);
    self->inhibit_cookie = gtk_application_inhibit(
        self->application, GTK_WINDOW(self->window),
        GTK_APPLICATION_INHIBIT_IDLE | GTK_APPLICATION_INHIBIT_SUSPEND, "A panel is being measured");
}

PcScreen *
pc_screen_open(GtkApplication *application, const char *monitor_name, int width_px, int height_px,
               GError **error)
{
    GdkMonitor *monitor =
        pc_monitor_find(gdk_display_get_default(), monitor_name, width_px, height_px, error);

    if (monitor == NULL)
        return NULL;

    PcScreen *self = g_new0(PcScreen, 1);
    self->application = application;
    self->monitor = g_object_ref(monitor);
    self->monitor_name = g_strdup(monitor_name);
    self->width_px = width_px;
    self->height_px = height_px;
    open_window(self);
    g_signal_connect_swapped(gdk_display_get_monitors(gdk_display_get_default()), "items-changed",
                             G_CALLBACK(look_for_lapse), self);
    self->watch = g_timeout_add(WATCH_MS, watch, self);
    return self;
}

void
pc_screen_free(PcScreen *self)
{
    g_source_remove(self->watch);
    g_signal_handlers_disconnect_by_data(gdk_display_get_monitors(gdk_display_get_default()), self);
    if (self->inhibit_cookie != 0)
        gtk_application_uninhibit(self->application, self->inhibit_cookie);
    gtk_window_destroy(GTK_WINDOW(self->window));
    gdk_display_sync(gdk_display_get_default());
    g_clear_pointer(&self->image, cairo_surface_destroy);
    g_clear_error(&self->lapse);
    g_object_unref(self->monitor);
    g_free(self->monitor_name);
    g_free(self);
}

static void
render(PcScreen *self, const PcPicture *picture)
{
    if (self->image != NULL && pc_picture_equal(picture, &self->picture))
        return;
    g_clear_pointer(&self->image, cairo_surface_destroy);
    self->picture = *picture;
    self->image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, self->width_px, self->height_px);
    pc_picture_render(picture, cairo_image_surface_get_data(self->image), self->width_px, self->height_px,
                      (gsize)cairo_image_surface_get_stride(self->image));
    cairo_surface_mark_dirty(self->image);
}

gboolean
pc_screen_show(PcScreen *self, const PcPicture *picture, GError **error)
{
    render(self, picture);
    self->drawn_frame = -1;
    self->presented = FALSE;

    const gint64 deadline_us = g_get_monotonic_time() + PC_MS(PRESENT_TIMEOUT_MS);
    const guint tick = gtk_widget_add_tick_callback(self->area, follow_frames, self, NULL);
    /* The watch wakes the loop even if no frame comes. */
    while (!self->presented && self->lapse == NULL && g_get_monotonic_time() < deadline_us)
        g_main_context_iteration(NULL, TRUE);
    gtk_widget_remove_tick_callback(self->area, tick);
    gdk_display_sync(gdk_display_get_default());
    look_for_lapse(self);

    if (self->lapse != NULL) {
        g_propagate_error(error, g_error_copy(self->lapse));
        return FALSE;
    }
    return self->presented ||
           pc_fail(
               error, PC_ERROR_TIMEOUT,
               "the desktop does not show the picture in full on monitor %s; unlock the screen, and close "
               "other windows there",
               self->monitor_name);
}
