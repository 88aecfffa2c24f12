#include "gui.h"

#include "display.h"
#include "probe.h"

#include <sys/socket.h>

#define PATIENCE_S 60
#define LAYOUT_PATIENCE_S 5
#define POLL_US 60000

struct PcGui {
    PcDisplay *display;
    GSubprocess *process; /* NULL once it has ended */
    GSocketConnection *probe;
    GDataInputStream *answers;
    JsonObject *view; /* the probe's last answer */
};

static void
save_picture(const PcGui *self, const char *state)
{
    const char *folder = g_getenv("PANELCHECK_SCREENSHOTS");
    g_autofree char *test = g_path_get_basename(g_test_get_path());
    g_autofree char *path = NULL;

    if (folder == NULL)
        return;
    path = g_strdup_printf("%s/%s-%s.png", folder, test, state);
    pc_display_run(self->display, (const char *const[]){"import", "-silent", "-window", "root", "-quality",
                                                        "10", path, NULL});
}

static JsonArray *
view_list(const PcGui *self, const char *list)
{
    return json_object_get_array_member(self->view, list);
}

G_GNUC_NORETURN static void
give_up(const PcGui *self, const char *what, const char *name, const char *text)
{
    g_autofree char *log = pc_cli_read("window.log");

    for (guint i = 0; self->view != NULL && i < json_array_get_length(view_list(self, "widgets")); i++) {
        JsonObject *widget = json_array_get_object_element(view_list(self, "widgets"), i);
        g_autofree char *words = g_strdup(json_object_get_string_member(widget, "text"));

        g_printerr("%s: %.120s\n", json_object_get_string_member(widget, "name"),
                   g_strdelimit(words, "\n", '|'));
    }
    save_picture(self, "failure");
    g_error("%s: #%s \"%s\"\n%s", what, name != NULL ? name : "*", text != NULL ? text : "", log);
}

static void
look(PcGui *self)
{
    g_autofree char *line = NULL;
    g_autoptr(JsonNode) node = NULL;

    if (g_socket_send(g_socket_connection_get_socket(self->probe), "?", 1, NULL, NULL) == 1)
        line = g_data_input_stream_read_line(self->answers, NULL, NULL, NULL);
    if (line == NULL)
        give_up(self, "the program has ended or hangs", NULL, NULL);
    node = json_from_string(line, NULL);
    g_assert_nonnull(node);
    g_clear_pointer(&self->view, json_object_unref);
    self->view = json_node_dup_object(node);
}

/* Returns (transfer none): the first match on screen now, whose @flag (nullable) is set; or NULL. */
static JsonObject *
find(PcGui *self, const char *name, const char *text, const char *flag)
{
    JsonArray *widgets;

    look(self);
    widgets = view_list(self, "widgets");
    for (guint i = 0; i < json_array_get_length(widgets); i++) {
        JsonObject *widget = json_array_get_object_element(widgets, i);

        if ((name == NULL || g_str_equal(json_object_get_string_member(widget, "name"), name)) &&
            (text == NULL || strstr(json_object_get_string_member(widget, "text"), text) != NULL) &&
            (flag == NULL || json_object_get_boolean_member(widget, flag)))
            return widget;
    }
    return NULL;
}

/* Pauses, and returns whether there is time for another try. */
static gboolean
may_retry(gint64 start_us, int patience_s)
{
    g_usleep(POLL_US);
    return g_get_monotonic_time() - start_us < (gint64)patience_s * G_USEC_PER_SEC;
}

static JsonObject *
await(PcGui *self, const char *name, const char *text, const char *flag)
{
    const gint64 start_us = g_get_monotonic_time();
    JsonObject *widget;

    while ((widget = find(self, name, text, flag)) == NULL)
        if (!may_retry(start_us, PATIENCE_S))
            give_up(self, flag != NULL ? "never ready" : "never shown", name, text);
    return widget;
}

void
pc_gui_await(PcGui *self, const char *name, const char *text)
{
    await(self, name, text, NULL);
}

void
pc_gui_await_focus(PcGui *self, const char *name)
{
    await(self, name, NULL, "focused");
}

void
pc_gui_await_ready(PcGui *self, const char *name)
{
    await(self, name, NULL, "reachable");
}

gboolean
pc_gui_shows(PcGui *self, const char *name, const char *text)
{
    return find(self, name, text, NULL) != NULL;
}

void
pc_gui_await_gone(PcGui *self, const char *name, const char *text)
{
    const gint64 start_us = g_get_monotonic_time();

    while (pc_gui_shows(self, name, text))
        if (!may_retry(start_us, PATIENCE_S))
            give_up(self, "waited in vain for this to go", name, text);
}

char *
pc_gui_text(PcGui *self, const char *name)
{
    return g_strdup(json_object_get_string_member(await(self, name, NULL, NULL), "text"));
}

/* Between a change and its next frame a widget has no size yet, so only a fault that stays counts. */
void
pc_gui_check(PcGui *self, const char *state)
{
    const gint64 start_us = g_get_monotonic_time();
    JsonArray *faults;

    /* The first answer may come before the frame that shows the last change. */
    look(self);
    g_usleep(POLL_US);
    do {
        look(self);
        faults = view_list(self, "faults");
    } while (json_array_get_length(faults) > 0 && may_retry(start_us, LAYOUT_PATIENCE_S));
    for (guint i = 0; i < json_array_get_length(faults); i++) {
        g_test_message("%s: %s", state, json_array_get_string_element(faults, i));
        g_test_fail();
    }
    save_picture(self, state);
}

void
pc_gui_click(PcGui *self, const char *name, const char *text)
{
    const gint64 start_us = g_get_monotonic_time();
    char x[24] = "", y[24] = "";
    gint64 last_x = -1, last_y = -1;

    for (;;) {
        JsonObject *widget = await(self, name, text, "reachable");
        const gint64 now_x = json_object_get_int_member(widget, "x");
        const gint64 now_y = json_object_get_int_member(widget, "y");

        if (now_x == last_x && now_y == last_y)
            break;
        last_x = now_x;
        last_y = now_y;
        if (!may_retry(start_us, PATIENCE_S))
            give_up(self, "this never comes to rest", name, text);
    }
    g_snprintf(x, sizeof x, "%" G_GINT64_FORMAT, last_x);
    g_snprintf(y, sizeof y, "%" G_GINT64_FORMAT, last_y);
    pc_display_run(self->display,
                   (const char *const[]){"xdotool", "mousemove", x, y, "click", "--delay", "0", "1", NULL});
}

void
pc_gui_scan(PcGui *self, const char *text)
{
    pc_display_run(self->display, (const char *const[]){"xdotool", "type", "--delay", "0", "--args", "1",
                                                        text, "key", "--delay", "0", "Return", NULL});
}

void
pc_gui_type(PcGui *self, const char *text)
{
    pc_display_run(self->display, (const char *const[]){"xdotool", "type", "--delay", "250", text, NULL});
}

void
pc_gui_press(PcGui *self, const char *keys)
{
    pc_display_run(self->display, (const char *const[]){"xdotool", "key", keys, NULL});
}

static void
connect_probe(PcGui *self, GSubprocessLauncher *launcher)
{
    g_autoptr(GSocket) socket = NULL;
    int ends[2];

    g_assert_cmpint(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), ==, 0);
    g_subprocess_launcher_take_fd(launcher, ends[1], PC_PROBE_FD);
    g_subprocess_launcher_setenv(launcher, "LD_PRELOAD", PC_PROBE, TRUE);
    socket = g_socket_new_from_fd(ends[0], NULL);
    g_socket_set_timeout(socket, PATIENCE_S);
    self->probe = g_socket_connection_factory_create_connection(socket);
    self->answers = g_data_input_stream_new(g_io_stream_get_input_stream(G_IO_STREAM(self->probe)));
}

static void
spawn(PcGui *self, const char *arguments, gboolean allow_leaks, const char *locale)
{
    g_autoptr(GSubprocessLauncher) launcher =
        pc_display_launcher(self->display, G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_autofree char *program = g_shell_quote(PC_PROGRAM);
    g_autofree char *line = g_strconcat(program, " gui ", arguments, NULL);
    g_autofree char *log = pc_test_path("window.log");
    g_autofree char *asan = g_strconcat("verify_asan_link_order=0:", g_getenv("ASAN_OPTIONS"), NULL);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) argv = NULL;

    g_assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));
    connect_probe(self, launcher);
    if (locale != NULL)
        g_subprocess_launcher_setenv(launcher, "LC_ALL", locale, TRUE);
    g_subprocess_launcher_setenv(launcher, "ASAN_OPTIONS", asan, TRUE);
    g_subprocess_launcher_setenv(launcher, "LSAN_OPTIONS",
                                 allow_leaks ? "detect_leaks=0"
                                             : "print_suppressions=0:suppressions='" PC_LEAK_SUPPRESSIONS "'",
                                 TRUE);
    g_subprocess_launcher_setenv(launcher, "G_DEBUG", "fatal-criticals", TRUE);
    g_subprocess_launcher_set_stdout_file_path(launcher, log);
    self->process = g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, &error);
    g_assert_no_error(error);
}

PcGui *
pc_gui_start(const char *arguments, const PcGuiLook *look)
{
    static const PcGuiLook usual = {"1366x768", "dark", "en"};
    const PcGuiLook *chosen = look != NULL ? look : &usual;
    g_autofree char *preferences =
        g_strdup_printf("[look]\ntheme=%s\nlanguage=%s\n", chosen->theme, chosen->language);
    PcGui *self = g_new0(PcGui, 1);

    pc_cli_write("config/panelcheck/window.ini", preferences);
    pc_cli_write("config/gtk-4.0/settings.ini",
                 "[Settings]\ngtk-enable-animations=false\ngtk-cursor-blink=false\n");
    self->display = pc_display_start(chosen->size);
    spawn(self, arguments, chosen->allow_leaks, chosen->locale);
    pc_gui_await_focus(self, NULL);
    return self;
}

void
pc_gui_ask_to_close(PcGui *self)
{
    pc_gui_press(self, "alt+F4");
}

void
pc_gui_finish(PcGui *self, int code)
{
    const gint64 start_us = g_get_monotonic_time();
    g_autofree char *log = NULL;

    while (g_subprocess_get_identifier(self->process) != NULL)
        if (!may_retry(start_us, PATIENCE_S))
            give_up(self, "the program does not end", NULL, NULL);
    log = pc_cli_read("window.log");
    if (!g_subprocess_get_if_exited(self->process) || g_subprocess_get_exit_status(self->process) != code ||
        strstr(log, "WARNING") != NULL || strstr(log, "Sanitizer") != NULL ||
        strstr(log, "runtime error") != NULL)
        g_error("the program ended with wait status %#x; expected exit %d and no warning:\n%s",
                g_subprocess_get_status(self->process), code, log);
    g_clear_object(&self->process);
}

void
pc_gui_free(PcGui *self)
{
    if (self->process != NULL) {
        pc_gui_ask_to_close(self);
        pc_gui_finish(self, 0);
    }
    g_object_unref(self->answers);
    g_object_unref(self->probe);
    g_clear_pointer(&self->view, json_object_unref);
    pc_display_free(self->display);
    g_free(self);
}
