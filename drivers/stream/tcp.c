#include "tcp.h"

#include "fd-stream.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#define LOOK_UP_TIMEOUT_MS 3000
#define CONNECT_TIMEOUT_MS 3000

typedef struct {
    PcFdStream base;
    char *peer; /* "HOST:PORT" */
} Tcp;

static gboolean
tcp_check_link(PcFdStream *stream, gssize result, GError **error)
{
    const Tcp *self = (Tcp *)stream;
    const int cause = errno;

    if (result == 0)
        return pc_fail(error, PC_ERROR_DISCONNECTED, "%s closed the connection", self->peer);
    return cause == EAGAIN || cause == EINTR ||
           pc_fail(error, PC_ERROR_DISCONNECTED, "lost the connection to %s: %s", self->peer,
                   g_strerror(cause));
}

static gssize
tcp_put(PcFdStream *stream, const guint8 *data, gsize length)
{
    return send(stream->fd, data, length, MSG_NOSIGNAL);
}

static gssize
tcp_get(PcFdStream *stream, guint8 *data, gsize capacity)
{
    return recv(stream->fd, data, capacity, 0);
}

static void
tcp_close(PcFdStream *stream)
{
    if (stream->fd >= 0)
        close(stream->fd);
    g_free(((Tcp *)stream)->peer);
}

static const PcFdCalls tcp_calls = {
    .put = tcp_put, .get = tcp_get, .check_link = tcp_check_link, .close = tcp_close};

static void
keep_result(GObject *source, GAsyncResult *result, gpointer data)
{
    *(GAsyncResult **)data = g_object_ref(result);
}

/* Asks in the background, so that a dead name server stops neither the clock's watch nor a cancellation. */
static GList *
look_up_name(PcClock *clock, const char *host, GCancellable *cancellable)
{
    const gint64 deadline_us = g_get_monotonic_time() + PC_MS(LOOK_UP_TIMEOUT_MS);
    g_autoptr(GResolver) resolver = g_resolver_get_default();
    g_autoptr(GMainContext) context = g_main_context_new();
    g_autoptr(GCancellable) give_up = g_cancellable_new();
    g_autoptr(GAsyncResult) result = NULL;

    g_main_context_push_thread_default(context);
    g_resolver_lookup_by_name_async(resolver, host, give_up, keep_result, &result);
    while (result == NULL) {
        if (g_main_context_iteration(context, g_cancellable_is_cancelled(give_up)))
            continue;
        if (g_get_monotonic_time() > deadline_us || !pc_clock_idle(clock, cancellable, NULL))
            g_cancellable_cancel(give_up);
    }
    g_main_context_pop_thread_default(context);
    return g_resolver_lookup_by_name_finish(resolver, result, NULL);
}

/* Returns (transfer full): the GInetAddress list, which is empty on failure. */
static GList *
resolve(PcClock *clock, const char *host, GCancellable *cancellable, GError **error)
{
    GInetAddress *literal = g_inet_address_new_from_string(host);
    GList *addresses =
        literal != NULL ? g_list_append(NULL, literal) : look_up_name(clock, host, cancellable);

    if (addresses == NULL && pc_check_cancelled(cancellable, error))
        pc_fail(error, PC_ERROR_NOT_FOUND,
                "cannot find the host \"%s\"; check the name, or give its IP address in the station file",
                host);
    return addresses;
}

/* Returns 0 or an errno value. */
static int
connect_to(PcFdStream *self, GInetAddress *address, guint16 port, GCancellable *cancellable)
{
    g_autoptr(GSocketAddress) target = g_inet_socket_address_new(address, port);
    struct sockaddr_storage native = {0};
    const int on = 1;
    int cause = 0;
    socklen_t cause_size = sizeof cause;

    if (!g_socket_address_to_native(target, &native, sizeof native, NULL))
        return EAFNOSUPPORT;
    if (self->fd >= 0)
        close(self->fd);
    self->fd = socket(native.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (self->fd < 0 || setsockopt(self->fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) != 0)
        return errno;
    if (connect(self->fd, (struct sockaddr *)&native, (socklen_t)g_socket_address_get_native_size(target)) !=
            0 &&
        errno != EINPROGRESS)
        return errno;
    if (!pc_clock_wait_fd(self->base.clock, self->fd, POLLOUT,
                          pc_stream_deadline(&self->base, CONNECT_TIMEOUT_MS), cancellable, NULL))
        return ETIMEDOUT;
    return getsockopt(self->fd, SOL_SOCKET, SO_ERROR, &cause, &cause_size) == 0 ? cause : errno;
}

PcStream *
pc_tcp_open(PcClock *clock, const char *host, guint16 port, GCancellable *cancellable, GError **error)
{
    g_autolist(GInetAddress) addresses = resolve(clock, host, cancellable, error);
    g_autoptr(PcStream) stream = pc_fd_stream_new(&tcp_calls, sizeof(Tcp), clock);
    Tcp *self = (Tcp *)stream;
    int cause = 0;

    self->peer = g_strdup_printf("%s:%u", host, port);
    if (addresses == NULL)
        return NULL;
    for (const GList *item = addresses; item != NULL; item = item->next) {
        cause = connect_to(&self->base, item->data, port, cancellable);
        if (!pc_check_cancelled(cancellable, error))
            return NULL;
        if (cause == 0)
            return g_steal_pointer(&stream);
    }
    pc_fail(error, PC_ERROR_NOT_FOUND,
            "cannot connect to %s: %s; switch the instrument on, and check its cable and its address",
            self->peer, g_strerror(cause));
    return NULL;
}
