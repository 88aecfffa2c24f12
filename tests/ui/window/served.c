#include "served.h"

#include "support.h"

struct PcCable {
    char *instrument; /* its address */
    GSocketListener *listener;
    GCancellable *cut;
    GThread *thread;
};

static GKeyFile *
load_station(void)
{
    g_autofree char *path = pc_test_path("station.ini");
    GKeyFile *file = g_key_file_new();

    g_assert_true(g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL));
    return file;
}

void
pc_served_edit(const char *group, const char *key, const char *value)
{
    g_autofree char *path = pc_test_path("station.ini");
    g_autoptr(GKeyFile) file = load_station();

    if (key == NULL)
        g_assert_true(g_key_file_remove_group(file, group, NULL));
    else if (value == NULL)
        g_assert_true(g_key_file_remove_key(file, group, key, NULL));
    else
        g_key_file_set_string(file, group, key, value);
    g_assert_true(g_key_file_save_to_file(file, path, NULL));
}

void
pc_served_leave_to_hand(void)
{
    pc_served_edit("stage", NULL, NULL);
    pc_served_edit("station", "simulated_operator", NULL);
    pc_served_edit("fixture", "adapter", "edp-30");
}

GSocketListener *
pc_served_listen_as(const char *role)
{
    GSocketListener *listener = g_socket_listener_new();
    g_autoptr(GSocketAddress) wanted = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_autoptr(GSocketAddress) given = NULL;
    g_autofree char *port = NULL;

    g_assert_true(g_socket_listener_add_address(listener, wanted, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP,
                                                NULL, &given, NULL));
    port =
        g_strdup_printf("tcp://127.0.0.1:%u", g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(given)));
    pc_served_edit(role, "port", port);
    return listener;
}

static void
note_end(GObject *source, GAsyncResult *result, gpointer ended)
{
    *(gboolean *)ended = TRUE;
}

static gpointer
carry(gpointer data)
{
    const PcCable *self = data;
    g_autoptr(GMainContext) context = g_main_context_new();
    g_autoptr(GSocketClient) client = g_object_new(G_TYPE_SOCKET_CLIENT, "enable-proxy", FALSE, NULL);
    GSocketConnection *near;

    g_main_context_push_thread_default(context);
    while ((near = g_socket_listener_accept(self->listener, NULL, self->cut, NULL)) != NULL) {
        g_autoptr(GSocketConnection) far =
            g_socket_client_connect_to_uri(client, self->instrument, 0, NULL, NULL);
        gboolean ended = FALSE;

        g_assert_nonnull(far);
        g_io_stream_splice_async(G_IO_STREAM(near), G_IO_STREAM(far),
                                 G_IO_STREAM_SPLICE_CLOSE_STREAM1 | G_IO_STREAM_SPLICE_CLOSE_STREAM2,
                                 G_PRIORITY_DEFAULT, self->cut, note_end, &ended);
        while (!ended)
            g_main_context_iteration(context, TRUE);
        g_object_unref(near);
    }
    g_socket_listener_close(self->listener);
    g_main_context_pop_thread_default(context);
    return NULL;
}

PcCable *
pc_cable_insert(const char *role)
{
    g_autoptr(GKeyFile) file = load_station();
    PcCable *self = g_new0(PcCable, 1);

    self->instrument = g_key_file_get_string(file, role, "port", NULL);
    self->listener = pc_served_listen_as(role);
    self->cut = g_cancellable_new();
    self->thread = g_thread_new("cable", carry, self);
    return self;
}

void
pc_cable_cut(PcCable *self)
{
    g_cancellable_cancel(self->cut);
    g_thread_join(self->thread);
    g_object_unref(self->cut);
    g_object_unref(self->listener);
    g_free(self->instrument);
    g_free(self);
}
