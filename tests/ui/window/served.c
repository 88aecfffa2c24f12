#include "served.h"

#include "support.h"

struct PcCable {
    guint port; /* the instrument's own */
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

/* Until either end hangs up, or the cable is cut. */
static void
relay(GSocket *near, GSocket *far, GCancellable *cut)
{
    GSocket *const ends[] = {near, far};
    GPollFD fds[] = {{g_socket_get_fd(near), G_IO_IN}, {g_socket_get_fd(far), G_IO_IN}, {0}};
    gboolean open = TRUE;

    g_assert_true(g_cancellable_make_pollfd(cut, &fds[2]));
    while (open && g_poll(fds, G_N_ELEMENTS(fds), -1) > 0 && fds[2].revents == 0) {
        const guint from = fds[0].revents != 0 ? 0 : 1;
        char bytes[512];
        const gssize length = g_socket_receive(ends[from], bytes, sizeof bytes, NULL, NULL);

        open = length > 0 && g_socket_send(ends[1 - from], bytes, (gsize)length, NULL, NULL) == length;
    }
    g_cancellable_release_fd(cut);
}

static gpointer
carry(gpointer data)
{
    const PcCable *self = data;
    g_autoptr(GSocketAddress) address = g_inet_socket_address_new_from_string("127.0.0.1", self->port);
    GSocket *near;

    while ((near = g_socket_listener_accept_socket(self->listener, NULL, self->cut, NULL)) != NULL) {
        g_autoptr(GSocket) far =
            g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);

        g_assert_true(g_socket_connect(far, address, NULL, NULL));
        relay(near, far, self->cut);
        g_object_unref(near);
    }
    g_socket_listener_close(self->listener);
    return NULL;
}

PcCable *
pc_cable_insert(const char *role)
{
    g_autoptr(GKeyFile) file = load_station();
    g_autofree char *address = g_key_file_get_string(file, role, "port", NULL);
    PcCable *self = g_new0(PcCable, 1);

    self->port = (guint)g_ascii_strtoull(strrchr(address, ':') + 1, NULL, 10);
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
    g_free(self);
}
