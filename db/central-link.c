#include "central-link.h"

#include "errors.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define PROGRAM "panelcheck-central"
/* libpq's own limit does not cover the search for a name, nor a server that lets us in and then hangs. */
#define FIRST_ANSWER_S 5
#define SILENCE_S 60

struct PcCentralLink {
    GPid pid;
    int fd;
    int patience_s;
    GCancellable *cancellable;
};

/* Only this program's own build or installation will do, never one on the PATH. In a build, the window's
 * program is one folder further down. */
static char *
find_program(GError **error)
{
    const char *named = g_getenv("PANELCHECK_CENTRAL_PROGRAM");
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(self != NULL ? self : "/");
    g_autofree char *beside = named != NULL ? g_strdup(named) : g_build_filename(folder, PROGRAM, NULL);
    g_autofree char *above = g_build_filename(folder, "..", PROGRAM, NULL);

    if (g_file_test(beside, G_FILE_TEST_IS_EXECUTABLE))
        return g_steal_pointer(&beside);
    if (g_str_has_suffix(folder, "/app/gui") && g_file_test(above, G_FILE_TEST_IS_EXECUTABLE))
        return g_steal_pointer(&above);
    pc_fail(error, PC_ERROR_INVALID,
            "the central server cannot be read without %s; install libpq-dev and build again", beside);
    return NULL;
}

/* A failure shows as the program's end. */
static void
send_request(int fd, const PcCentralRequest *request)
{
    g_autoptr(GBytes) bytes = pc_central_request_pack(request);
    gsize left = 0;
    const char *next = g_bytes_get_data(bytes, &left);

    while (left > 0) {
        const gssize written = write(fd, next, left);

        if (written < 0 && errno != EINTR)
            break;
        next += MAX(written, 0);
        left -= (gsize)MAX(written, 0);
    }
    close(fd);
}

static gboolean
has_own_timeout(const char *address)
{
    return strstr(address, "connect_timeout") != NULL || g_getenv("PGCONNECT_TIMEOUT") != NULL;
}

PcCentralLink *
pc_central_link_open(const PcCentralRequest *request, GCancellable *cancellable, GError **error)
{
    g_autofree char *program = find_program(error);
    g_autoptr(GError) fault = NULL;
    char verb[] = "fetch";
    PcCentralLink link = {.cancellable = cancellable,
                          .patience_s = has_own_timeout(request->address) ? SILENCE_S : FIRST_ANSWER_S};
    int request_fd = -1;

    if (program == NULL)
        return NULL;
    if (!g_spawn_async_with_pipes(NULL, (char *[]){program, verb, NULL}, NULL,
                                  G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_CLOEXEC_PIPES, NULL, NULL, &link.pid,
                                  &request_fd, &link.fd, NULL, &fault)) {
        pc_fail(error, PC_ERROR_STORE, "%s", fault->message);
        return NULL;
    }
    send_request(request_fd, request);
    return g_memdup2(&link, sizeof link);
}

void
pc_central_link_free(PcCentralLink *self)
{
    kill(self->pid, SIGKILL);
    while (waitpid(self->pid, NULL, 0) < 0 && errno == EINTR)
        continue;
    close(self->fd);
    g_free(self);
}

static gboolean
await_data(const PcCentralLink *self, GError **error)
{
    GPollFD fds[2] = {{.fd = self->fd, .events = G_IO_IN}};
    const gboolean watched = g_cancellable_make_pollfd(self->cancellable, &fds[1]);
    int ready;

    do
        ready = g_poll(fds, watched ? 2 : 1, self->patience_s * 1000);
    while (ready < 0 && errno == EINTR);
    if (watched)
        g_cancellable_release_fd(self->cancellable);
    return pc_check_cancelled(self->cancellable, error) &&
           (ready > 0 || pc_fail(error, PC_ERROR_SERVER_AWAY, "the central server gave no answer in %d s",
                                 self->patience_s));
}

static gboolean
read_exactly(const PcCentralLink *self, guint8 *into, gsize length, GError **error)
{
    for (gsize have = 0; have < length;) {
        if (!await_data(self, error))
            return FALSE;
        const gssize got = read(self->fd, into + have, length - have);

        if (got == 0 || (got < 0 && errno != EINTR))
            return pc_fail(error, PC_ERROR_STORE, PROGRAM " ended before its answer was whole; try again");
        have += (gsize)MAX(got, 0);
    }
    return TRUE;
}

GPtrArray *
pc_frame_texts(GBytes *data)
{
    g_autoptr(GVariant) row =
        g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE("ams"), data, FALSE));
    GPtrArray *texts = g_ptr_array_new_with_free_func(g_free);

    for (gsize i = 0; i < g_variant_n_children(row); i++) {
        char *text = NULL;

        g_variant_get_child(row, i, "ms", &text);
        g_ptr_array_add(texts, text);
    }
    return texts;
}

static void
report_fault(GBytes *data, GError **error)
{
    g_autoptr(GPtrArray) texts = pc_frame_texts(data);
    PcError code = PC_ERROR_STORE;

    if (texts->len == 2 && pc_error_from_name(texts->pdata[0], &code))
        pc_fail(error, code, "%s", (const char *)texts->pdata[1]);
    else
        pc_fail(error, code, PROGRAM " is of another version; install panelcheck again");
}

GBytes *
pc_central_link_read(PcCentralLink *self, PcFrameKind *kind, GError **error)
{
    guint8 head[PC_FRAME_HEAD_BYTES] = {0};
    guint32 length = 0;

    if (!read_exactly(self, head, sizeof head, error))
        return NULL;
    memcpy(&length, head + 1, sizeof length);
    *kind = MIN(head[0], PC_FRAME_END + 1);
    self->patience_s = SILENCE_S;

    guint8 *bytes = g_malloc(*kind <= PC_FRAME_END ? length : 0);
    g_autoptr(GBytes) data = g_bytes_new_take(bytes, *kind <= PC_FRAME_END ? length : 0);

    if (!read_exactly(self, bytes, g_bytes_get_size(data), error))
        return NULL;
    if (*kind != PC_FRAME_FAULT && *kind <= PC_FRAME_END)
        return g_steal_pointer(&data);
    report_fault(data, error);
    return NULL;
}
