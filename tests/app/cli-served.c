#include "cli.h"

#include <signal.h>

PcCli *
pc_served_start(const char *options)
{
    g_autofree char *arguments =
        g_strconcat("sim serve --station-out station.ini --log bench.log ", options, NULL);
    PcCli *server = pc_cli_start(arguments, PC_CLI_PIPED);

    pc_cli_await(server, "serving");
    g_assert_true(pc_cli_exists("station.ini"));
    return server;
}

/* Returns how often @event went on, and sets @is_on to its last state. */
static guint
follow_event(const char *event, gboolean *is_on)
{
    g_autofree char *log = pc_cli_read("bench.log");
    char *last_end = strrchr(log, '\n');
    g_autoptr(GPtrArray) lines = NULL;
    guint count = 0;

    *(last_end != NULL ? last_end + 1 : log) = '\0';
    lines = pc_json_lines(log);
    *is_on = FALSE;
    for (guint i = 0; i < lines->len; i++) {
        const char *name = json_object_get_string_member(lines->pdata[i], "event");

        if (g_str_equal(name, "violation"))
            g_error("the panel was mistreated:\n%s", log);
        g_assert_true(json_object_has_member(lines->pdata[i], "t_ms"));
        if (g_str_equal(name, event)) {
            *is_on = json_object_get_boolean_member(lines->pdata[i], "on");
            count += *is_on;
        }
    }
    return count;
}

void
pc_served_await(const char *event)
{
    gboolean is_on = FALSE;

    for (guint tries = 0; follow_event(event, &is_on) == 0; tries++) {
        g_assert_cmpuint(tries, <, 12000);
        g_usleep(10000);
    }
}

guint
pc_served_stop(PcCli *server)
{
    static const char *const events[] = {"video", "backlight", "vled", "vdd"};
    gboolean is_on = FALSE;
    guint count = 0;

    g_subprocess_send_signal(server->process, SIGTERM);
    pc_cli_finish(server, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(events); i++) {
        count = follow_event(events[i], &is_on);
        if (is_on)
            g_error("%s was left on", events[i]);
    }
    return count;
}
