#include "desk.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <signal.h>
#include <sys/prctl.h>

#define SOCKET "wayland-test"
#define MAX_MONITORS 2

struct PcDesk {
    GSubprocess *xvfb;
    GSubprocess *weston;
    Display *display;
    Window monitors[MAX_MONITORS];
};

static void
end_with_parent(gpointer data)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static GSubprocess *
spawn(const char *line, GSubprocessFlags flags)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(flags | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_auto(GStrv) argv = g_strsplit(line, " ", -1);

    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);

    GSubprocess *process = g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, NULL);
    g_assert_nonnull(process);
    return process;
}

static void
start_xvfb(PcDesk *self)
{
    self->xvfb = spawn("Xvfb -displayfd 1 -screen 0 2732x768x24 -nolisten tcp -noreset",
                       G_SUBPROCESS_FLAGS_STDOUT_PIPE);

    g_autoptr(GDataInputStream) output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(self->xvfb));
    g_autofree char *number = g_data_input_stream_read_line(output, NULL, NULL, NULL);
    g_assert_nonnull(number);

    g_autofree char *name = g_strconcat(":", number, NULL);
    g_setenv("DISPLAY", name, TRUE);
    self->display = XOpenDisplay(name);
    g_assert_nonnull(self->display);
    XSelectInput(self->display, DefaultRootWindow(self->display), SubstructureNotifyMask);
    XSync(self->display, False);
}

/* Returns the window of the next event of @type. */
static Window
await_event(PcDesk *self, int type)
{
    XEvent event;

    for (guint tries = 0; !XCheckTypedEvent(self->display, type, &event); tries++) {
        g_assert_cmpuint(tries, <, 6000);
        g_usleep(10000);
    }
    return type == MapNotify ? event.xmap.window : event.xdestroywindow.window;
}

static void
start_weston(PcDesk *self, int monitors, int scale)
{
    g_autofree char *config = pc_test_write("desk/weston.ini", "[shell]\nstartup-animation=none\n", -1);
    /* A socket's path must be short, which the test's own folder is not. */
    g_autofree char *socket = g_build_filename(g_get_home_dir(), SOCKET, NULL);
    g_autofree char *line =
        g_strdup_printf("weston --backend=x11-backend.so --use-pixman --idle-time=0 --socket=" SOCKET
                        " --config=%s --width=%d --height=%d --scale=%d --output-count=%d",
                        config, PC_DESK_WIDTH_PX / scale, PC_DESK_HEIGHT_PX / scale, scale, monitors);

    g_setenv("XDG_RUNTIME_DIR", g_get_home_dir(), TRUE);
    g_unsetenv("WAYLAND_DISPLAY");
    self->weston = spawn(line, G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    for (int i = 0; i < monitors; i++) {
        self->monitors[i] = await_event(self, MapNotify);
        XMoveWindow(self->display, self->monitors[i], i * PC_DESK_WIDTH_PX, 0);
    }
    XSync(self->display, False);
    for (guint tries = 0; !g_file_test(socket, G_FILE_TEST_EXISTS); tries++) {
        g_assert_cmpuint(tries, <, 6000);
        g_usleep(10000);
    }
    g_setenv("WAYLAND_DISPLAY", SOCKET, TRUE);
}

PcDesk *
pc_desk_start(int monitors, int scale)
{
    g_autofree char *weston = g_find_program_in_path("weston");
    g_autofree char *xvfb = g_find_program_in_path("Xvfb");

    if (weston == NULL || xvfb == NULL) {
        g_test_skip("a second monitor needs weston and Xvfb");
        return NULL;
    }

    PcDesk *self = g_new0(PcDesk, 1);
    g_setenv("GDK_BACKEND", "wayland", TRUE);
    g_setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", TRUE);
    g_unsetenv("PANELCHECK_OPERATOR_MONITOR");
    start_xvfb(self);
    start_weston(self, monitors, scale);
    return self;
}

static void
end(GSubprocess *process)
{
    g_subprocess_send_signal(process, SIGTERM);
    g_subprocess_wait(process, NULL, NULL);
    g_object_unref(process);
}

void
pc_desk_free(PcDesk *self)
{
    end(self->weston);
    XCloseDisplay(self->display);
    end(self->xvfb);
    g_free(self);
}

guint32 *
pc_desk_photograph(PcDesk *self, int monitor)
{
    XImage *image = XGetImage(self->display, self->monitors[monitor], 0, 0, PC_DESK_WIDTH_PX,
                              PC_DESK_HEIGHT_PX, AllPlanes, ZPixmap);
    guint32 *pixels = g_new(guint32, (gsize)PC_DESK_WIDTH_PX * PC_DESK_HEIGHT_PX);

    for (int y = 0; y < PC_DESK_HEIGHT_PX; y++) {
        for (int x = 0; x < PC_DESK_WIDTH_PX; x++)
            pixels[y * PC_DESK_WIDTH_PX + x] = XGetPixel(image, x, y) & 0xFFFFFF;
    }
    XDestroyImage(image);
    return pixels;
}

void
pc_desk_point_at(PcDesk *self, int monitor)
{
    XWarpPointer(self->display, None, self->monitors[monitor], 0, 0, 0, 0, 600, 400);
    XSync(self->display, False);
}

void
pc_desk_unplug(PcDesk *self, int monitor)
{
    XEvent event = {.xclient = {.type = ClientMessage,
                                .window = self->monitors[monitor],
                                .message_type = XInternAtom(self->display, "WM_PROTOCOLS", False),
                                .format = 32,
                                .data.l = {(long)XInternAtom(self->display, "WM_DELETE_WINDOW", False)}}};

    XSendEvent(self->display, self->monitors[monitor], False, NoEventMask, &event);
    while (await_event(self, DestroyNotify) != self->monitors[monitor])
        continue;
}
