#include "sim-server.h"

#include <netinet/in.h>
#include <netinet/tcp.h>

/* More are closed at once, so that a client that leaks them cannot use up the file descriptors. */
#define MAX_CONNECTIONS 32
/* Few enough commands that their replies fit the wire's queue. */
#define READ_BYTES 1024

struct PcSimServer {
    PcSimDevice *device;
    GMainContext *context;
    GSocket *listener;
    GSource *source;
    char *address;
    GPtrArray *connections;
};

typedef struct {
    PcSimServer *server;
    GSocket *socket;
    GSource *source;
    GIOCondition awaited;
    PcSimWire *wire;
    GBytes *sending;
    gsize sent;
} Connection;

static GSource *
watch_socket(PcSimServer *self, GSocket *socket, GIOCondition condition, GSocketSourceFunc ready,
             gpointer data)
{
    GSource *source = g_socket_create_source(socket, condition, NULL);

    g_source_set_callback(source, G_SOURCE_FUNC(ready), data, NULL);
    g_source_attach(source, self->context);
    return source;
}

static void
end_watch(GSource *source)
{
    g_source_destroy(source);
    g_source_unref(source);
}

static void
connection_free(gpointer data)
{
    Connection *self = data;

    g_clear_pointer(&self->source, end_watch);
    g_socket_close(self->socket, NULL);
    g_object_unref(self->socket);
    g_clear_pointer(&self->sending, g_bytes_unref);
    pc_sim_wire_free(self->wire);
    g_free(self);
}

static gboolean
would_block(const GError *error)
{
    return g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK);
}

/* This and the next return FALSE once the client has gone. */
static gboolean
take_commands(Connection *self)
{
    g_autoptr(GError) error = NULL;
    char data[READ_BYTES];
    const gssize count = g_socket_receive(self->socket, data, sizeof data, NULL, &error);

    if (count > 0)
        pc_sim_wire_feed(self->wire, (const guint8 *)data, (gsize)count);
    return count > 0 || would_block(error);
}

static gboolean
send_replies(Connection *self)
{
    while (self->sending != NULL || pc_sim_wire_next_due_us(self->wire) >= 0) {
        if (self->sending == NULL) {
            self->sending = pc_sim_wire_take_reply(self->wire);
            self->sent = 0;
        }
        g_autoptr(GError) error = NULL;
        gsize length = 0;
        const char *bytes = g_bytes_get_data(self->sending, &length);
        const gssize count =
            g_socket_send(self->socket, bytes + self->sent, length - self->sent, NULL, &error);

        if (count < 0)
            return would_block(error);
        self->sent += (gsize)count;
        if (self->sent == length)
            g_clear_pointer(&self->sending, g_bytes_unref);
    }
    return TRUE;
}

static gboolean connection_ready(GSocket *socket, GIOCondition condition, gpointer data);

/* A client that does not read its replies holds up only itself: it is not heard until it does. */
static void
await_client(Connection *self)
{
    const GIOCondition wanted = self->sending != NULL ? G_IO_OUT : G_IO_IN;

    if (wanted == self->awaited)
        return;
    g_clear_pointer(&self->source, end_watch);
    self->awaited = wanted;
    self->source = watch_socket(self->server, self->socket, wanted, connection_ready, self);
}

static gboolean
connection_ready(GSocket *socket, GIOCondition condition, gpointer data)
{
    Connection *self = data;

    if ((self->sending != NULL || take_commands(self)) && send_replies(self))
        await_client(self);
    else
        g_ptr_array_remove_fast(self->server->connections, self);
    return G_SOURCE_CONTINUE; /* end_watch() removes it */
}

static gboolean
listener_ready(GSocket *listener, GIOCondition condition, gpointer data)
{
    PcSimServer *self = data;
    g_autoptr(GSocket) socket = g_socket_accept(listener, NULL, NULL);

    if (socket == NULL || self->connections->len >= MAX_CONNECTIONS)
        return G_SOURCE_CONTINUE;
    g_socket_set_blocking(socket, FALSE);
    g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);

    Connection *connection = g_new0(Connection, 1);
    connection->server = self;
    connection->socket = g_steal_pointer(&socket);
    connection->wire = pc_sim_wire_new(self->device);
    g_ptr_array_add(self->connections, connection);
    /* Sends the greeting, if the device has one. */
    return connection_ready(connection->socket, 0, connection);
}

/* Returns (transfer full): a listening socket, and its @port. */
static GSocket *
listen_on_loopback(guint16 *port, GError **error)
{
    g_autoptr(GInetAddress) loopback = g_inet_address_new_loopback(G_SOCKET_FAMILY_IPV4);
    g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new(loopback, 0);
    g_autoptr(GSocket) socket =
        g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, error);

    if (socket == NULL)
        return NULL;
    g_socket_set_blocking(socket, FALSE);
    g_socket_set_listen_backlog(socket, MAX_CONNECTIONS);
    if (!g_socket_bind(socket, any_port, FALSE, error) || !g_socket_listen(socket, error))
        return NULL;

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, error);
    if (bound == NULL)
        return NULL;
    *port = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    return g_steal_pointer(&socket);
}

PcSimServer *
pc_sim_server_new(PcSimDevice *device, GError **error)
{
    g_autoptr(GError) fault = NULL;
    guint16 port = 0;
    GSocket *listener = listen_on_loopback(&port, &fault);

    if (listener == NULL) {
        pc_fail(error, PC_ERROR_BUSY, "cannot open a port on 127.0.0.1: %s", fault->message);
        return NULL;
    }
    PcSimServer *self = g_new0(PcSimServer, 1);
    self->device = device;
    self->context = g_main_context_ref_thread_default();
    self->listener = listener;
    self->address = g_strdup_printf("tcp://127.0.0.1:%u", port);
    self->connections = g_ptr_array_new_with_free_func(connection_free);
    self->source = watch_socket(self, listener, G_IO_IN, listener_ready, self);
    return self;
}

void
pc_sim_server_free(PcSimServer *self)
{
    if (self == NULL)
        return;
    g_ptr_array_unref(self->connections);
    end_watch(self->source);
    g_socket_close(self->listener, NULL);
    g_object_unref(self->listener);
    g_main_context_unref(self->context);
    g_free(self->address);
    g_free(self);
}

const char *
pc_sim_server_address(const PcSimServer *self)
{
    return self->address;
}
