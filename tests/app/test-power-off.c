/* Every way that a run can end, against the log of `sim serve`. That bench keeps real time, so the limits on
 * time are held only if PANELCHECK_HOLD_TIMES is set. */
#include "cli.h"
#include "hung-power-off.h"

#include <signal.h>
#include <unistd.h>

#define RUN PC_CLI_RUN " --station station.ini --db runs.db --json --plan basic"
#define SAFE "safe --station station.ini --db runs.db"

typedef struct {
    PcCli *server;
    PcCli *cli;
} Scene;

static void
set_up(Scene *self, gconstpointer data)
{
    self->server = pc_served_start("");
}

static void
tear_down(Scene *self, gconstpointer data)
{
    g_clear_pointer(&self->cli, pc_cli_free);
    pc_cli_free(self->server);
}

static void
light_panel(Scene *self)
{
    self->cli = pc_cli_start(RUN, PC_CLI_PIPED);
    pc_served_await("backlight");
}

static pid_t
pid_of(const PcCli *cli)
{
    return (pid_t)g_ascii_strtoll(g_subprocess_get_identifier(cli->process), NULL, 10);
}

/* Returns (transfer full): what went off, in order. Sets @span_ms to the time from light to the last. */
static char *
read_descent(double *span_ms)
{
    g_autofree char *log = pc_cli_read("bench.log");
    char *last_end = strrchr(log, '\n');
    GString *order = g_string_new(NULL);
    double lit_ms = 0;

    *(last_end != NULL ? last_end + 1 : log) = '\0';

    g_autoptr(GPtrArray) lines = pc_json_lines(log);
    for (guint i = 0; i < lines->len; i++) {
        JsonObject *line = lines->pdata[i];
        const double at_ms = json_object_get_double_member(line, "t_ms");

        if (json_object_get_boolean_member_with_default(line, "on", FALSE)) {
            g_string_truncate(order, 0);
            lit_ms = at_ms;
        } else {
            g_string_append_printf(order, "%s ", json_object_get_string_member(line, "event"));
            *span_ms = at_ms - lit_ms;
        }
    }
    return g_string_free(order, FALSE);
}

/* Each test strikes once it sees the light, so the time since then is an upper bound. */
static void
expect_descent(Scene *self, double limit_ms)
{
    g_autofree char *order = NULL;
    double span_ms = 0;

    for (guint tries = 0; order == NULL || !g_str_has_suffix(order, "vdd "); tries++) {
        g_assert_cmpuint(tries, <, 3000);
        g_usleep(10000);
        g_free(order);
        order = read_descent(&span_ms);
    }
    g_assert_cmpstr(order, ==, "backlight vled video vdd ");
    g_test_message("off after %.0f ms", span_ms);
    if (g_getenv("PANELCHECK_HOLD_TIMES") != NULL)
        g_assert_cmpfloat(span_ms, <, limit_ms);
}

static void
expect_stored(Scene *self, const char *verdict)
{
    g_autoptr(GPtrArray) runs = pc_cli_json("lookup --db runs.db --json " PC_CLI_SERIAL, 0);

    g_assert_cmpuint(runs->len, ==, 1);
    pc_assert_member(runs->pdata[0], "verdict", verdict);
    g_assert_cmpuint(pc_served_stop(self->server), ==, 1);
}

static void
test_hail_of_signals(Scene *self, gconstpointer data)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

    light_panel(self);
    for (guint i = 0; i < 3 * G_N_ELEMENTS(numbers); i++) {
        g_subprocess_send_signal(self->cli->process, numbers[i % G_N_ELEMENTS(numbers)]);
        g_usleep(15000);
    }
    pc_cli_finish(self->cli, 3);
    expect_descent(self, 1000);
    expect_stored(self, "aborted");
}

static void
test_closed_pipe(Scene *self, gconstpointer data)
{
    self->cli = pc_cli_start(RUN, PC_CLI_READER);
    pc_served_await("backlight");
    g_assert_true(g_input_stream_close(g_subprocess_get_stdout_pipe(self->cli->process), NULL, NULL));
    expect_descent(self, 1000);
    pc_cli_finish(self->cli, 3);
    expect_stored(self, "aborted");
}

static void
test_lid(Scene *self, gconstpointer data)
{
    static const char request[] = "gpio set LID_SHUT 0\n";
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autofree char *station = pc_cli_read("station.ini");
    g_autoptr(GSocketClient) client = g_socket_client_new();

    g_assert_true(g_key_file_load_from_data(file, station, strlen(station), G_KEY_FILE_NONE, NULL));
    g_socket_client_set_enable_proxy(client, FALSE);

    g_autofree char *chip = g_key_file_get_string(file, "fixture", "chip", NULL);
    g_autoptr(GSocketConnection) link = g_socket_client_connect_to_uri(client, chip, 0, NULL, NULL);
    g_assert_nonnull(link);
    light_panel(self);
    g_assert_cmpint(g_socket_send(g_socket_connection_get_socket(link), request, strlen(request), NULL, NULL),
                    ==, strlen(request));
    pc_cli_finish(self->cli, 3);
    expect_descent(self, 1000);
    expect_stored(self, "aborted");
}

static void
test_over_current(Scene *self, gconstpointer data)
{
    pc_cli_free(self->server);
    pc_cli_write("hungry.ini", "[panel]\npled=40\n");
    self->server = pc_served_start("--sim-panel hungry.ini");
    pc_cli_expect(RUN, 1);
    expect_descent(self, 1000);
    expect_stored(self, "fail");
}

static void
test_group_killed(Scene *self, gconstpointer data)
{
    light_panel(self);
    g_assert_cmpint(getpgid(pid_of(self->cli)), ==, pid_of(self->cli));
    g_assert_cmpint(kill(-pid_of(self->cli), SIGKILL), ==, 0);
    expect_descent(self, 2000);
    /* This waits for the guard's share in the claim. */
    pc_cli_expect(SAFE, 0);

    g_autofree char *said = NULL;
    g_assert_true(g_file_get_contents(self->cli->err_path, &said, NULL, NULL));
    pc_assert_contains(said, "its guard has switched the panel off");
    expect_stored(self, "aborted");
}

/* The program's only child is its guard. */
static pid_t
guard_of(const PcCli *cli)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/task/%d/children", pid_of(cli), pid_of(cli));
    g_autofree char *children = NULL;

    return g_file_get_contents(path, &children, NULL, NULL) ? (pid_t)g_ascii_strtoll(children, NULL, 10) : 0;
}

/* As after a power cut of the computer alone. Nobody is asked to load a panel into a live fixture. */
static void
test_start_makes_safe(Scene *self, gconstpointer data)
{
    light_panel(self);

    const pid_t guard = guard_of(self->cli);
    if (guard <= 0) {
        g_test_skip("this kernel does not list a process's children");
        return;
    }
    g_assert_cmpint(kill(guard, SIGKILL), ==, 0);
    g_clear_pointer(&self->cli, pc_cli_free);
    self->cli =
        pc_cli_start("batch - --station station.ini --db runs.db --model " PC_CLI_MODEL, PC_CLI_PIPED);
    expect_descent(self, 2000);
    pc_cli_free(g_steal_pointer(&self->cli));
    g_assert_cmpuint(pc_served_stop(self->server), ==, 1);
}

static void
test_safe_cannot_confirm(Scene *self, gconstpointer data)
{
    g_assert_cmpuint(pc_served_stop(self->server), ==, 0);
    self->cli = pc_cli_run(SAFE, 3);
    pc_assert_contains(self->cli->err, "DO NOT UNPLUG");
    g_assert_false(pc_cli_exists("runs.db"));
}

/* Leaves @group as the station's only instrument. */
static void
keep_only(const char *group)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autofree char *station = pc_cli_read("station.ini");

    g_assert_true(g_key_file_load_from_data(file, station, strlen(station), G_KEY_FILE_NONE, NULL));

    g_auto(GStrv) groups = g_key_file_get_groups(file, NULL);
    for (char **name = groups; *name != NULL; name++) {
        if (!g_str_equal(*name, group) && !g_str_equal(*name, "station"))
            g_key_file_remove_group(file, *name, NULL);
    }

    g_autofree char *text = g_key_file_to_data(file, NULL, NULL);
    pc_cli_write("only.ini", text);
}

/* The fixture's lines alone are enough to find the run. */
static void
test_safe_stops_a_frozen_run(Scene *self, gconstpointer data)
{
    keep_only("fixture");
    light_panel(self);
    g_subprocess_send_signal(self->cli->process, SIGSTOP);

    g_autoptr(PcCli) rival = pc_cli_run(RUN, 2);
    pc_assert_contains(rival->err, "another panelcheck");

    g_autoptr(PcCli) doctor = pc_cli_run("doctor --station only.ini", 1);
    pc_assert_contains(doctor->out, "another panelcheck is using line VDD");

    g_autoptr(PcCli) polite = pc_cli_run("safe --if-idle --station only.ini --db runs.db", 3);
    pc_assert_contains(polite->err, "nothing was switched");
    /* The run is still there to be in the way. */
    pc_cli_expect(RUN, 2);

    pc_cli_expect("safe --station only.ini --db runs.db", 0);
    expect_descent(self, 2000);
    g_assert_true(g_subprocess_wait(self->cli->process, NULL, NULL));
    g_autoptr(PcCli) idle = pc_cli_run("safe --if-idle --station only.ini --db runs.db --json", 0);
    g_assert_cmpstr(idle->out, ==, "{\"off\": \"panel\", \"fault\": null}\n");
    expect_stored(self, "aborted");
}

int
main(int argc, char **argv)
{
    static const struct {
        const char *path;
        void (*run)(Scene *self, gconstpointer data);
    } cases[] = {
        {"/power-off/hail-of-signals", test_hail_of_signals},
        {"/power-off/closed-pipe", test_closed_pipe},
        {"/power-off/lid", test_lid},
        {"/power-off/over-current", test_over_current},
        {"/power-off/safe-stops-a-frozen-run", test_safe_stops_a_frozen_run},
        {"/power-off/start-makes-safe", test_start_makes_safe},
        {"/power-off/safe-cannot-confirm", test_safe_cannot_confirm},
        {"/power-off/group-killed", test_group_killed},
    };

    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add(cases[i].path, Scene, NULL, set_up, cases[i].run, tear_down);
    add_hung_power_off_tests();
    return g_test_run();
}
