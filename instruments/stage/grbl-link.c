#include "grbl-link.h"

#include "number.h"

#include <string.h>

#define SOFT_RESET "\x18"
#define GREETING_TIMEOUT_MS 3000
#define AFTER_GREETING_MS 50
/* Input that has arrived is read even past a deadline, so chatter needs a bound of its own. */
#define MAX_LINES 1000

typedef struct {
    int code;
    const char *meaning;
} Code;

static const Code alarms[] = {
    {1, "a limit switch was hit; clear the stage's path"},
    {2, "the target is beyond the soft limits; check origin"},
    {3, "reset while moving"},
    {6, "homing was cut short by a reset"},
    {7, "homing was cut short by the door"},
    {8, "a homing switch stays pressed; check it and the pull-off, $27"},
    {9, "a homing switch was not found; check it, and that the firmware homes only X and Y"},
    {0, "see the controller's manual"},
};

static const Code errors[] = {
    {5, "homing is not enabled; set $22=1"},
    {7, "its settings were lost; restore them"},
    {8, "it is not idle"},
    {9, "it is locked by an alarm or a jog"},
    {13, "its door is open"},
    {0, "see the controller's manual"},
};

static const char *
meaning_of(const Code *codes, const char *line)
{
    const gint64 code = g_ascii_strtoll(strchr(line, ':') + 1, NULL, 10);

    while (codes->code != 0 && codes->code != code)
        codes++;
    return codes->meaning;
}

static gboolean
is_greeting(const char *line)
{
    return g_str_has_prefix(line, "Grbl");
}

/* Noise is passed over: a board that is starting may send anything. */
static gboolean
await_greeting(const PcGrblLink *link, GError **error)
{
    const gint64 deadline_us = pc_stream_deadline(link->stream, GREETING_TIMEOUT_MS);

    for (guint i = 0; i < MAX_LINES; i++) {
        g_autoptr(GError) fault = NULL;
        g_autofree char *line =
            pc_stream_read_line(link->stream, '\n', deadline_us, link->cancellable, &fault);

        if (line != NULL && is_greeting(line))
            return pc_stream_drain(link->stream, AFTER_GREETING_MS, link->cancellable, error);
        if (pc_error_is(fault, PC_ERROR_TIMEOUT))
            return pc_fail(error, PC_ERROR_TIMEOUT, "no greeting from GRBL; check the cable, port and baud");
        if (line == NULL && !pc_error_is(fault, PC_ERROR_GARBLED)) {
            g_propagate_error(error, g_steal_pointer(&fault));
            return FALSE;
        }
    }
    return pc_fail(error, PC_ERROR_GARBLED, "much talk, but no greeting from GRBL; check port and baud");
}

gboolean
pc_grbl_reset(const PcGrblLink *link, GError **error)
{
    return pc_stream_drain(link->stream, 0, link->cancellable, error) &&
           pc_stream_write(link->stream, SOFT_RESET, 1, link->cancellable, error) &&
           await_greeting(link, error);
}

gboolean
pc_grbl_wake(const PcGrblLink *link, GError **error)
{
    return (link->stream->is_serial && await_greeting(link, NULL)) || pc_grbl_reset(link, error);
}

void
pc_grbl_abort(PcStream *stream)
{
    pc_stream_write(stream, SOFT_RESET, 1, NULL, NULL);
}

static gboolean
check_no_bad_news(const char *line, GError **error)
{
    if (g_str_has_prefix(line, "ALARM:"))
        return pc_fail(error, PC_ERROR_CONDITION, "%.20s, %s", line, meaning_of(alarms, line));
    if (g_str_has_prefix(line, "error:"))
        return pc_fail(error, PC_ERROR_REFUSED, "%.20s, %s", line, meaning_of(errors, line));
    if (is_greeting(line))
        return pc_fail(error, PC_ERROR_CONDITION, "the controller restarted; check its power and cable");
    return TRUE;
}

/* Returns (transfer full): the next status report if @wants_report, or else the next "ok". */
static char *
await_answer(const PcGrblLink *link, gboolean wants_report, guint timeout_ms, PcGrblListener listener,
             gpointer data, GError **error)
{
    const gint64 deadline_us = pc_stream_deadline(link->stream, timeout_ms);

    for (guint i = 0; i < MAX_LINES; i++) {
        g_autofree char *line =
            pc_stream_read_line(link->stream, '\n', deadline_us, link->cancellable, error);

        if (line == NULL || !check_no_bad_news(line, error))
            return NULL;
        if (wants_report ? *line == '<' : strcmp(line, "ok") == 0)
            return g_steal_pointer(&line);
        if (*line != '\0' && strchr("<[$>", *line) == NULL) {
            pc_fail(error, PC_ERROR_GARBLED, "unexpected reply \"%.60s\"", line);
            return NULL;
        }
        if (listener != NULL)
            listener(data, line);
    }
    pc_fail(error, PC_ERROR_GARBLED, "it never stops sending");
    return NULL;
}

static gboolean
converse(const PcGrblLink *link, const char *command, guint timeout_ms, PcGrblListener listener,
         gpointer data, GError **error)
{
    g_autofree char *answer = pc_stream_write_line(link->stream, command, "\n", link->cancellable, error)
                                  ? await_answer(link, FALSE, timeout_ms, listener, data, error)
                                  : NULL;

    if (answer == NULL && !g_cancellable_is_cancelled(link->cancellable))
        g_prefix_error(error, "%s: ", command);
    return answer != NULL;
}

gboolean
pc_grbl_run(const PcGrblLink *link, const char *command, guint timeout_ms, GError **error)
{
    return converse(link, command, timeout_ms, NULL, NULL, error);
}

gboolean
pc_grbl_query(const PcGrblLink *link, const char *command, PcGrblListener listener, gpointer data,
              GError **error)
{
    return converse(link, command, PC_GRBL_REPLY_TIMEOUT_MS, listener, data, error);
}

/* "<Idle|MPos:-1.000,-1.000,0.000|...>": the state and the position always come first. */
static gboolean
parse_report(const char *line, PcGrblStatus *status)
{
    g_autofree char *words = g_strndup(line + 1, strlen(line) - 1);
    char *rest = words;
    const char *state = strsep(&rest, "|");

    if (!g_str_has_suffix(line, ">") || rest == NULL || !g_str_has_prefix(rest, "MPos:"))
        return FALSE;
    g_strlcpy(status->state, state, sizeof status->state);
    rest += strlen("MPos:");
    return pc_number_parse(strsep(&rest, ","), &status->position.x_mm) && rest != NULL &&
           pc_number_parse(strsep(&rest, ",|>"), &status->position.y_mm);
}

gboolean
pc_grbl_status(const PcGrblLink *link, PcGrblStatus *status, GError **error)
{
    if (!pc_stream_write(link->stream, "?", 1, link->cancellable, error))
        return FALSE;

    g_autofree char *line = await_answer(link, TRUE, PC_GRBL_REPLY_TIMEOUT_MS, NULL, NULL, error);
    return line != NULL && (parse_report(line, status) ||
                            pc_fail(error, PC_ERROR_GARBLED, "unreadable status \"%.60s\"", line));
}
