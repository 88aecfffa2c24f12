#include "after-verdict.h"
#include "cli.h"
#include "samples.h"
#include "suites.h"

#define RUN PC_CLI_RUN " --station hooked.ini --db runs.db --plan quick --json"

static void
write_station(const char *keys)
{
    g_autofree char *served = pc_cli_read("station.ini");
    g_autofree char *group = g_strdup_printf("[station]\n%s\n", keys);
    g_autoptr(GString) text = g_string_new(served);

    g_assert_cmpuint(g_string_replace(text, "[station]\n", group, 1), ==, 1);
    pc_cli_write("hooked.ini", text->str);
}

/* It is slow, so the program would be gone before it if it did not wait. */
static void
test_run(void)
{
    g_autoptr(PcCli) server = pc_served_start("");

    pc_cli_write("hook", "sleep 0.2; cat >got; echo \"$1|$2\" >arguments; echo noise; find /proc/$$/fd "
                         "-lname 'socket:*' -o -lname '*runs.db*' | cat >kept\n");
    write_station("after_verdict=sh hook \"a b\" $HOME");
    g_autoptr(PcCli) cli = pc_cli_run(RUN, 0);
    g_autofree char *got = pc_cli_read("got");
    g_autofree char *arguments = pc_cli_read("arguments");
    g_autofree char *kept = pc_cli_read("kept");

    pc_assert_contains(got, "\"verdict\": \"pass\"");
    g_assert_cmpstr(got, ==, cli->out);
    g_assert_cmpstr(arguments, ==, "a b|$HOME\n");
    g_assert_cmpstr(kept, ==, "");
    g_assert_null(strstr(cli->err, "after_verdict"));
    pc_served_stop(server);
}

/* A panel of another model fails early, which keeps each run short. */
static void
test_failures(void)
{
    static const char *const cases[][2] = {
        {"after_verdict=./absent", "./absent"},
        {"after_verdict=sh -c 'echo no paper >&2; exit 7'", "exit code 7: no paper\n"},
        {"after_verdict=sleep 600\nafter_verdict_timeout_s=0.1", "ended after 0.1 s"},
        {"after_verdict=sh -c 'yes & yes >&2'\nafter_verdict_timeout_s=0.1", "ended after 0.1 s"},
        /* No shell here, since one would reset the mask itself. */
        {"after_verdict=sed -n -e '/^SigBlk/w /dev/stderr' -e '$q1' /proc/self/status",
         "SigBlk: 0000000000000000"},
        {"after_verdict=sh -c 'kill -PIPE $$'", "signal 13"},
    };
    g_autoptr(PcCli) server = pc_served_start("--model B140XTN02.E");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        write_station(cases[i][0]);
        g_autoptr(PcCli) cli = pc_cli_run(RUN, 1);
        g_autoptr(GPtrArray) runs = pc_json_lines(cli->out);

        g_assert_cmpuint(runs->len, ==, 1);
        pc_assert_contains(cli->err, "after_verdict command failed for " PC_CLI_SERIAL);
        pc_assert_contains(cli->err, cases[i][1]);
    }
    write_station("after_verdict=print 'label");
    g_autoptr(PcCli) refused = pc_cli_run(RUN, 2);
    pc_assert_contains(refused->err, "close every quote");
    pc_served_stop(server);
}

/* Makes the file "go" only once the runs A to H have all been handed over. No device is opened. */
static void
hand_over_eight(const char *keys)
{
    g_autoptr(PcCli) server = pc_served_start("");
    g_autofree char *path = pc_test_path("hooked.ini");

    write_station(keys);
    pc_served_stop(server);
    g_autoptr(PcStation) station = pc_station_open(path, NULL, NULL);
    g_assert_nonnull(station);

    PcAfterVerdict *command = pc_after_verdict_new(station);
    for (char serial[] = "A"; *serial <= 'H'; serial[0]++) {
        g_autoptr(PcRecord) record = pc_sample_record(serial);

        pc_after_verdict_hand_over(command, record);
    }
    pc_cli_write("go", "");
    pc_after_verdict_free(command);
}

static void
test_hung_command_is_given_up(void)
{
    if (g_test_subprocess()) {
        hand_over_eight("after_verdict=sleep 600\nafter_verdict_timeout_s=0.5");
        return;
    }
    g_test_trap_subprocess(NULL, 0, 0);
    g_test_trap_assert_passed();
    g_test_trap_assert_stderr("*failed for A*was not given*stored run*");
}

static void
test_order(void)
{
    hand_over_eight("after_verdict=sh -c 'until test -e go; do sleep 0.01; done; cat >>got'");

    g_autofree char *got = pc_cli_read("got");
    g_autoptr(GPtrArray) runs = pc_json_lines(got);
    g_assert_cmpuint(runs->len, ==, 8);
    for (guint i = 0; i < runs->len; i++)
        g_assert_cmpint(*json_object_get_string_member(runs->pdata[i], "serial"), ==, 'A' + (int)i);
}

void
pc_add_after_verdict_tests(void)
{
    g_test_add_func("/after-verdict/run", test_run);
    g_test_add_func("/after-verdict/failures", test_failures);
    g_test_add_func("/after-verdict/order", test_order);
    g_test_add_func("/after-verdict/given-up", test_hung_command_is_given_up);
}
