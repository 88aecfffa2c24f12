#include "cli.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <unistd.h>

#define PATIENCE_US (120 * G_USEC_PER_SEC)
#define POLL_US 10000

static void
prepare_child(gpointer on_terminal)
{
    /* A failed assertion must leave no server behind. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setsid();
    if (on_terminal != NULL)
        ioctl(STDIN_FILENO, TIOCSCTTY, 0);
}

static char *
new_capture_file(void)
{
    char *path = pc_test_path("captured/XXXXXX");

    g_assert_cmpint(close(g_mkstemp(path)), ==, 0);
    return path;
}

static void
attach_terminal(PcCli *self, GSubprocessLauncher *launcher)
{
    int fd;

    self->terminal_fd = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
    g_assert_cmpint(self->terminal_fd, >=, 0);
    g_assert_cmpint(unlockpt(self->terminal_fd), ==, 0);
    fd = open(ptsname(self->terminal_fd), O_RDWR | O_NOCTTY | O_CLOEXEC);
    g_assert_cmpint(fd, >=, 0);
    g_subprocess_launcher_take_stdin_fd(launcher, fd);
    g_subprocess_launcher_take_stdout_fd(launcher, fcntl(fd, F_DUPFD_CLOEXEC, 0));
    g_subprocess_launcher_take_stderr_fd(launcher, fcntl(fd, F_DUPFD_CLOEXEC, 0));
}

static void
attach_files(PcCli *self, GSubprocessLauncher *launcher, PcCliMode mode)
{
    int ends[2];

    g_assert_true(g_unix_open_pipe(ends, FD_CLOEXEC, NULL));
    self->input_fd = ends[1];
    g_subprocess_launcher_take_stdin_fd(launcher, ends[0]);
    if (mode == PC_CLI_READER)
        g_subprocess_launcher_set_flags(launcher, G_SUBPROCESS_FLAGS_STDOUT_PIPE);
    else
        g_subprocess_launcher_set_stdout_file_path(launcher,
                                                   mode == PC_CLI_DISK_FULL ? "/dev/full" : self->out_path);
    g_subprocess_launcher_set_stderr_file_path(launcher, self->err_path);
}

static void
set_environment(GSubprocessLauncher *launcher)
{
    g_autofree char *scratch = pc_test_path(".");
    g_autofree char *config = pc_test_path("config");
    g_autofree char *data = pc_test_path("data");
    const char *const variables[][2] = {
        {"HOME", scratch},   {"XDG_CONFIG_HOME", config}, {"XDG_DATA_HOME", data},
        {"TMPDIR", scratch}, {"TERM", "xterm"},           {"G_DEBUG", "fatal-warnings"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(variables); i++)
        g_subprocess_launcher_setenv(launcher, variables[i][0], variables[i][1], TRUE);
    g_subprocess_launcher_unsetenv(launcher, "NO_COLOR");
    g_subprocess_launcher_set_cwd(launcher, scratch);
}

PcCli *
pc_cli_start(const char *arguments, PcCliMode mode)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    g_autofree char *program = g_shell_quote(PC_PROGRAM);
    g_autofree char *line = g_strconcat(program, " ", arguments, NULL);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) argv = NULL;
    PcCli *self = g_new0(PcCli, 1);

    *self = (PcCli){.arguments = g_strdup(arguments),
                    .out_path = new_capture_file(),
                    .err_path = new_capture_file(),
                    .input_fd = -1,
                    .terminal_fd = -1};
    g_assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));
    set_environment(launcher);
    if (mode == PC_CLI_TERMINAL)
        attach_terminal(self, launcher);
    else
        attach_files(self, launcher, mode);
    g_subprocess_launcher_set_child_setup(launcher, prepare_child, GINT_TO_POINTER(mode == PC_CLI_TERMINAL),
                                          NULL);
    self->process = g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, &error);
    g_assert_no_error(error);
    return self;
}

void
pc_cli_free(PcCli *self)
{
    g_subprocess_force_exit(self->process);
    g_subprocess_wait(self->process, NULL, NULL);
    g_object_unref(self->process);
    if (self->input_fd >= 0)
        close(self->input_fd);
    if (self->terminal_fd >= 0)
        close(self->terminal_fd);
    g_free(self->arguments);
    g_free(self->out_path);
    g_free(self->err_path);
    g_free(self->out);
    g_free(self->err);
    g_free(self);
}

void
pc_cli_type(PcCli *self, const char *data, gssize length)
{
    const gsize size = length < 0 ? strlen(data) : (gsize)length;

    g_assert_cmpint(write(self->terminal_fd >= 0 ? self->terminal_fd : self->input_fd, data, size), ==, size);
}

static char *
read_text(const char *path)
{
    g_autoptr(GError) error = NULL;
    char *text = NULL;

    g_file_get_contents(path, &text, NULL, &error);
    g_assert_no_error(error);
    return text;
}

static void
copy_screen(const PcCli *self)
{
    const int file = open(self->err_path, O_WRONLY | O_APPEND | O_CLOEXEC);
    char data[4096];
    ssize_t length;

    while ((length = read(self->terminal_fd, data, sizeof data)) > 0)
        g_assert_cmpint(write(file, data, (gsize)length), ==, length);
    close(file);
}

/* Returns whether the program was still running before its output was read. */
static gboolean
catch_up(PcCli *self)
{
    const gboolean running = g_subprocess_get_identifier(self->process) != NULL;

    if (self->terminal_fd >= 0)
        copy_screen(self);
    g_free(self->err);
    self->err = read_text(self->err_path);
    return running;
}

void
pc_cli_await(PcCli *self, const char *text)
{
    const gint64 deadline_us = g_get_monotonic_time() + PATIENCE_US;

    while (catch_up(self) && strstr(self->err, text) == NULL && g_get_monotonic_time() < deadline_us)
        g_usleep(POLL_US);
    pc_assert_contains(self->err, text);
}

void
pc_cli_finish(PcCli *self, int code)
{
    const gint64 deadline_us = g_get_monotonic_time() + PATIENCE_US;

    if (self->input_fd >= 0)
        close(self->input_fd);
    self->input_fd = -1;
    while (catch_up(self)) {
        if (g_get_monotonic_time() > deadline_us)
            g_error("`panelcheck %s` does not end:\n%s", self->arguments, self->err);
        g_usleep(POLL_US);
    }
    self->out = read_text(self->out_path);
    self->code = g_subprocess_get_if_exited(self->process) ? g_subprocess_get_exit_status(self->process) : -1;
    /* A sanitizer exits with 1, as a failed panel does. */
    if (self->code != code || strstr(self->err, "Sanitizer") != NULL ||
        strstr(self->err, "runtime error") != NULL)
        g_error("`panelcheck %s` exited with %d; expected %d:\n%s%s", self->arguments, self->code, code,
                self->out, self->err);
}

PcCli *
pc_cli_run(const char *arguments, int code)
{
    PcCli *self = pc_cli_start(arguments, PC_CLI_PIPED);

    pc_cli_finish(self, code);
    return self;
}

void
pc_cli_expect(const char *arguments, int code)
{
    pc_cli_free(pc_cli_run(arguments, code));
}

GPtrArray *
pc_cli_json(const char *arguments, int code)
{
    g_autoptr(PcCli) self = pc_cli_run(arguments, code);

    return pc_json_lines(self->out);
}

GPtrArray *
pc_json_lines(const char *text)
{
    GPtrArray *objects = g_ptr_array_new_with_free_func((GDestroyNotify)json_object_unref);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    g_assert_true(*text == '\0' || g_str_has_suffix(text, "\n"));
    for (guint i = 0; lines[i] != NULL && lines[i + 1] != NULL; i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(JsonNode) node = json_from_string(lines[i], &error);

        g_assert_no_error(error);
        g_assert_true(node != NULL && JSON_NODE_HOLDS_OBJECT(node));
        g_ptr_array_add(objects, json_node_dup_object(node));
    }
    return objects;
}

JsonObject *
pc_json_item(JsonObject *run, const char *list, const char *id)
{
    JsonArray *items = json_object_get_array_member(run, list);

    for (guint i = 0; i < json_array_get_length(items); i++) {
        JsonObject *item = json_array_get_object_element(items, i);

        if (g_str_equal(json_object_get_string_member(item, "id"), id))
            return item;
    }
    return NULL;
}

void
pc_cli_write(const char *name, const char *text)
{
    g_free(pc_test_write(name, text, -1));
}

char *
pc_cli_read(const char *name)
{
    g_autofree char *path = pc_test_path(name);

    return read_text(path);
}

gboolean
pc_cli_exists(const char *name)
{
    g_autofree char *path = pc_test_path(name);

    return g_file_test(path, G_FILE_TEST_EXISTS);
}
