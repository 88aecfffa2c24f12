/* The served bench, in a thread of its own, as clients on loopback see it. */
#include "rig.h"

#include <math.h>

typedef struct {
    PcSimBench *bench;
    GMainContext *context;
    GThread *thread;
    gint stopping;
    PcHost client;
    char *log_path;
} Served;

static gpointer
serve(gpointer data)
{
    Served *self = data;

    while (!g_atomic_int_get(&self->stopping))
        g_main_context_iteration(self->context, TRUE);
    return NULL;
}

static void
set_up(Served *self, gconstpointer unused)
{
    g_autoptr(GError) error = NULL;
    PcSimPanel panel = rig_panel();

    panel.design.intervals[PC_SIM_OFF_TIME] = (PcSimInterval){"T12", 3600e3, NAN};
    self->bench = pc_sim_bench_new_served();
    pc_sim_world_load(pc_sim_bench_world(self->bench), &panel);
    self->log_path = pc_test_path("events.jsonl");
    g_assert_true(pc_sim_bench_log_to(self->bench, self->log_path, NULL));

    self->context = g_main_context_new();
    g_main_context_push_thread_default(self->context);
    pc_sim_bench_listen(self->bench, &error);
    g_assert_no_error(error);
    g_main_context_pop_thread_default(self->context);
    self->client.clock = pc_clock_new_real();
    self->thread = g_thread_new("bench", serve, self);
}

static void
tear_down(Served *self, gconstpointer unused)
{
    g_atomic_int_set(&self->stopping, TRUE);
    g_main_context_wakeup(self->context);
    g_thread_join(self->thread);
    pc_sim_bench_free(self->bench);
    g_main_context_unref(self->context);
    pc_clock_free(self->client.clock);
    g_free(self->log_path);
}

/* Each call is a connection of its own. */
static void
call_fixture(Served *self, const char *request, const char *expected)
{
    g_autoptr(PcStream) stream = rig_connect(self->bench, &self->client, "fixture", "chip");

    rig_assert_reply(stream, request, expected);
}

static void
switch_supply_on(Served *self)
{
    g_autoptr(PcStream) stream = rig_connect(self->bench, &self->client, "supply", "port");

    rig_assert_reply(stream, ":APPL CH3,3.3,1\n:OUTP CH3,ON\n:OUTP? CH3", "ON");
}

static void
test_keeps_state(Served *self, gconstpointer unused)
{
    switch_supply_on(self);
    for (int i = 0; i < 50; i++) {
        call_fixture(self, i % 2 ? "gpio set LAMP_PASS 1" : "gpio set LAMP_PASS 0", "ok");
        call_fixture(self, "gpio get LAMP_PASS", i % 2 ? "ok 1" : "ok 0");
    }
    g_autoptr(PcStream) supply = rig_connect(self->bench, &self->client, "supply", "port");
    rig_assert_reply(supply, ":OUTP? CH3", "ON");
}

static void
test_log(Served *self, gconstpointer unused)
{
    g_autofree char *log = NULL;

    switch_supply_on(self);
    call_fixture(self, "gpio set VDD 1", "ok");
    call_fixture(self, "gpio set VDD 0", "ok");
    call_fixture(self, "gpio set VDD 1", "ok");
    g_assert_true(g_file_get_contents(self->log_path, &log, NULL, NULL));

    g_autoptr(GRegex) varying = g_regex_new(" |[0-9.]+(?=,)", 0, 0, NULL);
    g_autofree char *events = g_regex_replace_literal(varying, log, -1, 0, "", 0, NULL);
    g_assert_cmpstr(events, ==,
                    "{\"t_ms\":,\"event\":\"vdd\",\"on\":true}\n"
                    "{\"t_ms\":,\"event\":\"vdd\",\"on\":false}\n"
                    "{\"t_ms\":,\"event\":\"vdd\",\"on\":true}\n"
                    "{\"t_ms\":,\"event\":\"violation\",\"rule\":\"T12\"}\n");
}

static void
test_unwritable_log(void)
{
    g_autoptr(PcSimBench) bench = pc_sim_bench_new_served();
    g_autoptr(GError) error = NULL;
    g_autofree char *file = pc_test_write("file", "", -1);
    g_autofree char *path = g_build_filename(file, "events.jsonl", NULL);

    g_assert_false(pc_sim_bench_log_to(bench, path, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, path);
}

static void
test_half_a_command_dies_with_its_connection(Served *self, gconstpointer unused)
{
    PcStream *stream = rig_connect(self->bench, &self->client, "fixture", "chip");

    g_assert_true(pc_stream_write_line(stream, "gpio set START 1", "", NULL, NULL));
    pc_stream_free(stream);
    call_fixture(self, "gpio get START", "ok 0");
}

/* Ten megabytes of replies are more than the sockets hold. */
static void
test_slow_reader(Served *self, gconstpointer unused)
{
    enum {
        N_REQUESTS = 20000,
        REPLY_BYTES = sizeof "ok " + 512
    };
    g_autoptr(PcStream) slow = rig_connect(self->bench, &self->client, "edid", "device");
    g_autoptr(GString) requests = g_string_new(NULL);

    switch_supply_on(self);
    call_fixture(self, "gpio set VDD 1", "ok");
    g_assert_true(pc_clock_sleep_us(self->client.clock, PC_MS(100), NULL, NULL));
    for (int i = 0; i < N_REQUESTS; i++)
        g_string_append(requests, "aux 0 256\n");
    g_assert_true(pc_stream_write(slow, requests->str, requests->len, NULL, NULL));
    g_assert_true(pc_clock_sleep_us(self->client.clock, PC_MS(200), NULL, NULL));
    call_fixture(self, "gpio get HPD", "ok 1");

    for (int i = 0; i < N_REQUESTS; i++) {
        char reply[REPLY_BYTES];
        g_assert_true(
            pc_stream_read_exactly(slow, reply, sizeof reply, pc_stream_deadline(slow, 30000), NULL, NULL));
        g_assert_cmpmem(reply, 9, "ok 110a02", 9);
    }
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add("/server/keeps-state", Served, NULL, set_up, test_keeps_state, tear_down);
    g_test_add("/server/log", Served, NULL, set_up, test_log, tear_down);
    g_test_add("/server/half-a-command", Served, NULL, set_up, test_half_a_command_dies_with_its_connection,
               tear_down);
    g_test_add("/server/slow-reader", Served, NULL, set_up, test_slow_reader, tear_down);
    g_test_add_func("/server/unwritable-log", test_unwritable_log);
    return g_test_run();
}
