#include "child-stream.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

typedef struct {
    PcStream base;
    GSubprocess *process;
    char *program;
    int fd;
} Child;

static gboolean
fail_ended(const Child *self, GError **error)
{
    return pc_fail(error, PC_ERROR_DISCONNECTED, "%s has ended; check the desktop, and try again",
                   self->program);
}

/* One short request is under way at a time, so the socket always has room. */
static gboolean
child_write(PcStream *stream, const guint8 *data, gsize length, gint64 deadline_us, GCancellable *cancellable,
            GError **error)
{
    const Child *self = (Child *)stream;

    return send(self->fd, data, length, MSG_NOSIGNAL | MSG_DONTWAIT) == (gssize)length ||
           fail_ended(self, error);
}

static gssize
child_read(PcStream *stream, guint8 *data, gsize capacity, gint64 deadline_us, GCancellable *cancellable,
           GError **error)
{
    const Child *self = (Child *)stream;

    if (!pc_clock_wait_fd(stream->clock, self->fd, POLLIN, deadline_us, cancellable, error))
        return -1;

    const gssize count = recv(self->fd, data, capacity, MSG_DONTWAIT);
    return count > 0 || fail_ended(self, error) ? count : -1;
}

static void
child_close(PcStream *stream)
{
    Child *self = (Child *)stream;

    close(self->fd);
    /* It has nothing to save, and may be hung. */
    if (self->process != NULL) {
        g_subprocess_force_exit(self->process);
        g_object_unref(self->process);
    }
    g_free(self->program);
}

static const PcStreamKind child_kind = {.write = child_write, .read = child_read, .close = child_close};

static char *
find_program(const char *program, GError **error)
{
    g_autofree char *running = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *beside = g_path_get_dirname(running != NULL ? running : PC_LIBEXEC_DIR);
    g_autofree char *moved_libexec = g_build_filename(beside, "..", "libexec", "panelcheck", NULL);
    /* In a build tree, the window's program lies one folder below the others. */
    g_autofree char *above = g_str_has_suffix(beside, "/app/gui") ? g_path_get_dirname(beside) : NULL;
    const char *const folders[] = {g_getenv("PANELCHECK_LIBEXEC_DIR"), beside, above, moved_libexec,
                                   PC_LIBEXEC_DIR};

    for (gsize i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = folders[i] != NULL ? g_build_filename(folders[i], program, NULL) : NULL;

        if (path != NULL && g_file_test(path, G_FILE_TEST_IS_EXECUTABLE))
            return g_steal_pointer(&path);
    }
    pc_fail(error, PC_ERROR_NOT_FOUND, "%s is not in %s or %s; install a panelcheck that was built with GTK",
            program, beside, PC_LIBEXEC_DIR);
    return NULL;
}

PcStream *
pc_child_stream_open(PcClock *clock, const char *program, const char *argument, GError **error)
{
    g_autofree char *path = find_program(program, error);
    g_autoptr(GError) fault = NULL;
    int ends[2];

    if (path == NULL)
        return NULL;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        pc_fail_errno(error, errno, "cannot start %s", path);
        return NULL;
    }

    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    g_autoptr(PcStream) stream = pc_stream_alloc(&child_kind, sizeof(Child), clock);
    Child *self = (Child *)stream;

    self->program = g_strdup(program);
    self->fd = ends[0];
    g_subprocess_launcher_take_stdin_fd(launcher, ends[1]);
    self->process = g_subprocess_launcher_spawn(launcher, &fault, path, argument, NULL);
    if (self->process != NULL)
        return g_steal_pointer(&stream);
    pc_fail(error, PC_ERROR_NOT_FOUND, "cannot start %s: %s", path, fault->message);
    return NULL;
}
