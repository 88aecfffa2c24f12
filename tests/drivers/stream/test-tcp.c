/* TCP streams, against a loopback port that the test holds throughout. */
#include "host.h"
#include "support.h"

#include <sys/socket.h>

#define PATIENCE_MS 20000
#define FLOOD_BYTES (64 * 1024 * 1024)

typedef struct {
    PcHost host;
    GSocket *listener;
    char *address;
    GSocket *far_end;
    PcStream *stream;
} Rig;

static void
bind_port(Rig *rig, gconstpointer data)
{
    g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    rig->host.clock = pc_clock_new_real();
    rig->listener = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);
    g_assert_true(g_socket_bind(rig->listener, any_port, FALSE, NULL));

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(rig->listener, NULL);

    rig->address =
        g_strdup_printf("tcp://127.0.0.1:%u", g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
}

static void
connect_both(Rig *rig, gconstpointer data)
{
    g_autoptr(GError) error = NULL;

    bind_port(rig, data);
    g_assert_true(g_socket_listen(rig->listener, NULL));
    rig->stream = pc_host_open_stream(&rig->host, rig->address, NULL, NULL, &error);
    g_assert_no_error(error);
    rig->far_end = g_socket_accept(rig->listener, NULL, NULL);
    g_socket_set_timeout(rig->far_end, PATIENCE_MS / 1000);
}

static void
tear_down(Rig *rig, gconstpointer data)
{
    pc_stream_free(rig->stream);
    g_clear_object(&rig->far_end);
    g_object_unref(rig->listener);
    g_free(rig->address);
    pc_clock_free(rig->host.clock);
}

static void
answer(Rig *rig, const char *text)
{
    g_assert_cmpint(g_socket_send(rig->far_end, text, strlen(text), NULL, NULL), ==, strlen(text));
}

static void
assert_line(Rig *rig, const char *expected)
{
    g_autofree char *line =
        pc_stream_read_line(rig->stream, '\n', pc_stream_deadline(rig->stream, PATIENCE_MS), NULL, NULL);

    g_assert_cmpstr(line, ==, expected);
}

static void
assert_read_fails(Rig *rig, guint timeout_ms, GCancellable *cancellable, PcError code)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(pc_stream_read_line(rig->stream, '\n', pc_stream_deadline(rig->stream, timeout_ms),
                                      cancellable, &error));
    g_assert_error(error, PC_ERROR, (int)code);
}

static void
test_exchange(Rig *rig, gconstpointer data)
{
    char heard[16] = "";

    g_assert_false(rig->stream->is_serial);
    g_assert_true(pc_stream_write_line(rig->stream, "*IDN?", "\n", NULL, NULL));
    g_assert_cmpint(g_socket_receive(rig->far_end, heard, sizeof heard - 1, NULL, NULL), ==, 6);
    g_assert_cmpstr(heard, ==, "*IDN?\n");
    answer(rig, "one\r\ntwo\nthr");
    assert_line(rig, "one");
    assert_line(rig, "two");
    answer(rig, "ee\n");
    assert_line(rig, "three");
}

static void
test_silence(Rig *rig, gconstpointer data)
{
    const gint64 deadline_us = pc_stream_deadline(rig->stream, 30);

    assert_read_fails(rig, 30, NULL, PC_ERROR_TIMEOUT);
    g_assert_cmpint(pc_clock_now_us(rig->host.clock), >=, deadline_us);
}

static void
trickle(gpointer data)
{
    answer(data, "9");
}

static void
test_trickle(Rig *rig, gconstpointer data)
{
    pc_clock_set_watch(rig->host.clock, trickle, rig);
    assert_read_fails(rig, 350, NULL, PC_ERROR_TIMEOUT);
}

static void
cancel(gpointer data)
{
    g_cancellable_cancel(data);
}

static void
test_cancelled(Rig *rig, gconstpointer data)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    pc_clock_set_watch(rig->host.clock, cancel, cancellable);
    assert_read_fails(rig, PATIENCE_MS, cancellable, PC_ERROR_CANCELLED);
}

static void
test_closed(Rig *rig, gconstpointer data)
{
    answer(rig, "whole\n3.2");
    g_clear_object(&rig->far_end);
    assert_line(rig, "whole");
    assert_read_fails(rig, PATIENCE_MS, NULL, PC_ERROR_DISCONNECTED);
}

/* SIGPIPE would end the program with the panel still powered. */
static void
test_reset(Rig *rig, gconstpointer data)
{
    const struct linger at_once = {.l_onoff = 1};
    g_autoptr(GError) error = NULL;

    signal(SIGPIPE, SIG_DFL);
    g_assert_no_errno(
        setsockopt(g_socket_get_fd(rig->far_end), SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once));
    g_clear_object(&rig->far_end);
    assert_read_fails(rig, PATIENCE_MS, NULL, PC_ERROR_DISCONNECTED);
    g_assert_false(pc_stream_write_line(rig->stream, "*IDN?", "\n", NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_DISCONNECTED);
}

static void
test_deaf(Rig *rig, gconstpointer data)
{
    g_autofree guint8 *flood = g_malloc0(FLOOD_BYTES);
    g_autoptr(GError) error = NULL;

    g_assert_false(pc_stream_write(rig->stream, flood, FLOOD_BYTES, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_TIMEOUT);
}

static void
test_not_listening(Rig *rig, gconstpointer data)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(pc_host_open_stream(&rig->host, rig->address, NULL, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_NOT_FOUND);
    pc_assert_contains(error->message, rig->address + strlen("tcp://"));
    pc_assert_contains(error->message, "switch the instrument on");
}

/* These are only parsed. */
static void
test_addresses(void)
{
    static const char *const good[] = {"/dev/ttyACM0", "sim://supply", "tcp://127.0.0.1:5555",
                                       "tcp://[::1]:1", "tcp://localhost:65535"};
    static const char *const bad[] = {"",
                                      "COM3",
                                      "ttyUSB0",
                                      "sim://",
                                      "tcp://",
                                      "127.0.0.1:5555",
                                      "tcp://:5555",
                                      "tcp://localhost",
                                      "tcp://localhost:0",
                                      "tcp://localhost:65536",
                                      "tcp://localhost:55x",
                                      "tcp://localhost:1/a",
                                      "tcp://me@localhost:1",
                                      "http://localhost:80"};

    for (gsize i = 0; i < G_N_ELEMENTS(good); i++)
        g_assert_cmpstr(pc_address_fault(good[i]), ==, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        if (pc_address_fault(bad[i]) == NULL)
            g_test_fail_printf("\"%s\" was accepted", bad[i]);
    }
}

static void
test_no_bench(void)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(pc_host_open_stream(&(PcHost){0}, "sim://supply", NULL, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_NOT_FOUND);
    pc_assert_contains(error->message, "--sim");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add("/tcp/exchange", Rig, NULL, connect_both, test_exchange, tear_down);
    g_test_add("/tcp/silence", Rig, NULL, connect_both, test_silence, tear_down);
    g_test_add("/tcp/trickle", Rig, NULL, connect_both, test_trickle, tear_down);
    g_test_add("/tcp/cancelled", Rig, NULL, connect_both, test_cancelled, tear_down);
    g_test_add("/tcp/closed", Rig, NULL, connect_both, test_closed, tear_down);
    g_test_add("/tcp/reset", Rig, NULL, connect_both, test_reset, tear_down);
    g_test_add("/tcp/deaf", Rig, NULL, connect_both, test_deaf, tear_down);
    g_test_add("/tcp/not-listening", Rig, NULL, bind_port, test_not_listening, tear_down);
    g_test_add_func("/host/addresses", test_addresses);
    g_test_add_func("/host/no-bench", test_no_bench);
    return g_test_run();
}
