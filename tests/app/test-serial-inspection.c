/* A whole inspection with the colorimeter behind the real libserialport, on a pty that the test makes. */
#include "cli.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

/* Plays the cable between the pty and the served CA-410. */
typedef struct {
    int pty;
    int socket;
    int stop[2];
    gsize carried;
} Cable;

static gpointer
carry(gpointer data)
{
    Cable *cable = data;
    struct pollfd ends[] = {{cable->pty, POLLIN}, {cable->socket, POLLIN}, {cable->stop[0], POLLIN}};

    while (poll(ends, G_N_ELEMENTS(ends), -1) > 0 && ends[2].revents == 0) {
        const int from = ends[0].revents != 0 ? 0 : 1;
        char bytes[256];
        const ssize_t count = read(ends[from].fd, bytes, sizeof bytes);

        g_assert_cmpint(count, >, 0);
        g_assert_cmpint(write(ends[1 - from].fd, bytes, (size_t)count), ==, count);
        cable->carried += (gsize)count;
    }
    return NULL;
}

static void
test_inspection(void)
{
    pc_cli_write("panel.ini", "[panel]\nnoise=0\nluminance=231\n");

    g_autoptr(PcCli) server = pc_served_start("--sim-panel panel.ini");
    g_autofree char *served = pc_cli_read("station.ini");
    g_autoptr(GKeyFile) station = g_key_file_new();
    g_assert_true(g_key_file_load_from_data(station, served, (gsize)-1, G_KEY_FILE_NONE, NULL));

    g_autofree char *port = g_key_file_get_string(station, "colorimeter", "port", NULL);
    g_autoptr(GSocketClient) client = g_socket_client_new();
    g_socket_client_set_enable_proxy(client, FALSE);
    g_autoptr(GSocketConnection) link = g_socket_client_connect_to_uri(client, port, 0, NULL, NULL);
    g_assert_nonnull(link);

    Cable cable = {posix_openpt(O_RDWR | O_NOCTTY), g_socket_get_fd(g_socket_connection_get_socket(link))};
    char device[64];
    g_assert_no_errno(unlockpt(cable.pty));
    g_assert_cmpint(ptsname_r(cable.pty, device, sizeof device), ==, 0);
    g_assert_no_errno(pipe(cable.stop));
    /* Keeps the pty from hanging up while the program does not have it open. */
    const int holder = open(device, O_RDWR | O_NOCTTY);
    GThread *thread = g_thread_new("cable", carry, &cable);

    g_key_file_set_string(station, "colorimeter", "port", device);
    g_autofree char *serial = g_key_file_to_data(station, NULL, NULL);
    pc_cli_write("serial.ini", serial);

    g_autoptr(GPtrArray) runs = pc_cli_json(PC_CLI_RUN " --station serial.ini --warmup none --json", 0);
    JsonObject *luminance = pc_json_item(runs->pdata[0], "measurements", "point.13.13.luminance");
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(luminance, "value"), 231, 0.01);

    g_assert_cmpint(write(cable.stop[1], "", 1), ==, 1);
    g_thread_join(thread);
    /* Eighteen readings, of some dozens of bytes each. */
    g_assert_cmpuint(cable.carried, >, 500);
    g_assert_cmpuint(pc_served_stop(server), ==, 1);
    close(holder);
    close(cable.pty);
    close(cable.stop[0]);
    close(cable.stop[1]);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/serial/inspection", test_inspection);
    return g_test_run();
}
