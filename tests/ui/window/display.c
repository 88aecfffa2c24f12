#include "display.h"

#include "support.h"

#include <signal.h>
#include <sys/prctl.h>

struct PcDisplay {
    char *name;
    GSubprocess *server;
    GSubprocess *manager;
};

static void
die_with_test(gpointer signal_number)
{
    prctl(PR_SET_PDEATHSIG, GPOINTER_TO_INT(signal_number));
}

GSubprocessLauncher *
pc_display_launcher(const PcDisplay *self, GSubprocessFlags flags)
{
    GSubprocessLauncher *launcher = g_subprocess_launcher_new(flags);
    g_autofree char *scratch = pc_test_path(".");
    g_autofree char *config = pc_test_path("config");
    g_autofree char *data = pc_test_path("data");
    const char *const variables[][2] = {
        {"DISPLAY", self->name != NULL ? self->name : ""},
        {"HOME", scratch},
        {"XDG_CONFIG_HOME", config},
        {"XDG_DATA_HOME", data},
        {"LC_ALL", "C.UTF-8"},
        {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
        {"GDK_BACKEND", "x11"},
        {"GDK_DEBUG", "gl-disable"},
        {"GDK_SCALE", "1"},
        {"GIO_USE_VFS", "local"},
        {"GSETTINGS_BACKEND", "memory"},
        {"GSK_RENDERER", "cairo"},
        {"GTK_A11Y", "test"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(variables); i++)
        g_subprocess_launcher_setenv(launcher, variables[i][0], variables[i][1], TRUE);
    g_subprocess_launcher_unsetenv(launcher, "GTK_THEME");
    g_subprocess_launcher_unsetenv(launcher, "WAYLAND_DISPLAY");
    g_subprocess_launcher_set_cwd(launcher, scratch);
    /* Not SIGKILL, which would leave the server's socket behind. */
    g_subprocess_launcher_set_child_setup(launcher, die_with_test, GINT_TO_POINTER(SIGTERM), NULL);
    return launcher;
}

/* Returns (transfer full): the line that the program prints when it is ready. */
static char *
start_service(const PcDisplay *self, const char *const *argv, GSubprocess **process)
{
    g_autoptr(GSubprocessLauncher) launcher =
        pc_display_launcher(self, G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_autoptr(GDataInputStream) output = NULL;
    g_autoptr(GError) error = NULL;
    char *line;

    *process = g_subprocess_launcher_spawnv(launcher, argv, &error);
    g_assert_no_error(error);
    output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(*process));
    g_filter_input_stream_set_close_base_stream(G_FILTER_INPUT_STREAM(output), FALSE);
    line = g_data_input_stream_read_line(output, NULL, NULL, NULL);
    if (line == NULL)
        g_error("%s did not start", argv[0]);
    return line;
}

PcDisplay *
pc_display_start(const char *size)
{
    PcDisplay *self = g_new0(PcDisplay, 1);
    g_autofree char *screen = g_strconcat(size, "x24", NULL);
    const char *const server[] = {"Xvfb",      "-displayfd", "1",        "-screen",    "0",   screen,
                                  "-nolisten", "tcp",        "-noreset", "-extension", "GLX", NULL};
    const char *const manager[] = {"openbox", "--sm-disable", "--startup", "echo ready", NULL};
    g_autofree char *number = start_service(self, server, &self->server);

    self->name = g_strconcat(":", number, NULL);
    g_free(start_service(self, manager, &self->manager));
    return self;
}

static void
stop_service(GSubprocess *process, int signal_number)
{
    g_subprocess_send_signal(process, signal_number);
    g_subprocess_wait(process, NULL, NULL);
    g_object_unref(process);
}

void
pc_display_free(PcDisplay *self)
{
    stop_service(self->manager, SIGKILL);
    stop_service(self->server, SIGTERM);
    g_free(self->name);
    g_free(self);
}

void
pc_display_run(const PcDisplay *self, const char *const *argv)
{
    g_autoptr(GSubprocessLauncher) launcher = pc_display_launcher(self, G_SUBPROCESS_FLAGS_NONE);
    g_autoptr(GError) error = NULL;
    g_autoptr(GSubprocess) process = g_subprocess_launcher_spawnv(launcher, argv, &error);

    if (process == NULL || !g_subprocess_wait_check(process, NULL, &error))
        g_error("%s: %s", argv[0], error->message);
}
