#include "scpi.h"

#include "number.h"
#include "text-file.h"

#include <math.h>
#include <string.h>

#define REPLY_TIMEOUT_MS 2000
#define BUSY_POLL_MS 20
#define SERIAL_QUIET_MS 100
#define SLOWEST_BLOCK_BYTES_PER_MS 20
#define SERIAL_MS_PER_BYTE 2 /* 9600 baud takes 1.04 */
#define MAX_QUEUED_ERRORS 64
#define MAX_NUMBERS 16
#define NO_RESULT 1e30

static gboolean
fail_garbled(const char *query, const char *reply, GError **error)
{
    g_autofree char *excerpt = pc_text_excerpt(reply, strlen(reply));

    return pc_fail(error, PC_ERROR_GARBLED, "%s: cannot understand the reply \"%s\"", query, excerpt);
}

gboolean
pc_scpi_send(const PcScpi *self, const char *command, GError **error)
{
    if (pc_stream_write_line(self->stream, command, self->ending, self->cancellable, error))
        return TRUE;
    g_prefix_error(error, "%s: ", command);
    return FALSE;
}

char *
pc_scpi_query(const PcScpi *self, const char *query, GError **error)
{
    if (!pc_scpi_send(self, query, error))
        return NULL;

    const gint64 deadline_us = pc_stream_deadline(self->stream, REPLY_TIMEOUT_MS);
    char *reply = pc_stream_read_line(self->stream, '\n', deadline_us, self->cancellable, error);

    if (reply == NULL) {
        g_prefix_error(error, "%s: ", query);
        return NULL;
    }
    return g_strstrip(reply);
}

/* IEEE 488.2 has *OPC? wait, but some instruments answer 0 while they are busy. */
gboolean
pc_scpi_run(const PcScpi *self, const char *command, GError **error)
{
    const gint64 deadline_us = pc_stream_deadline(self->stream, REPLY_TIMEOUT_MS);
    gboolean done = FALSE;

    if (!pc_scpi_send(self, command, error))
        return FALSE;
    while (pc_scpi_query_boolean(self, "*OPC?", &done, error)) {
        if (done)
            return TRUE;
        if (pc_clock_now_us(self->stream->clock) >= deadline_us)
            return pc_fail(error, PC_ERROR_TIMEOUT, "%s: still busy after %d ms", command, REPLY_TIMEOUT_MS);
        if (!pc_clock_sleep_us(self->stream->clock, PC_MS(BUSY_POLL_MS), self->cancellable, error))
            break;
    }
    return FALSE;
}

static gboolean
parse_numbers(const char *text, double *values, guint count)
{
    g_autofree char *copy = g_strdup(text);
    char *rest = copy;

    for (guint i = 0; i < count; i++) {
        if (rest == NULL || !pc_number_parse(strsep(&rest, ","), &values[i]))
            return FALSE;
    }
    return rest == NULL;
}

gboolean
pc_scpi_query_numbers(const PcScpi *self, const char *query, double *values, guint count, GError **error)
{
    g_return_val_if_fail(count <= MAX_NUMBERS, FALSE);

    g_autofree char *reply = pc_scpi_query(self, query, error);
    double parsed[MAX_NUMBERS];

    if (reply == NULL)
        return FALSE;
    if (!parse_numbers(reply, parsed, count))
        return fail_garbled(query, reply, error);
    for (guint i = 0; i < count; i++) {
        if (fabs(parsed[i]) > NO_RESULT)
            return pc_fail(error, PC_ERROR_RANGE, "%s: the instrument has no valid result", query);
    }
    memcpy(values, parsed, count * sizeof *values);
    return TRUE;
}

gboolean
pc_scpi_query_choice(const PcScpi *self, const char *query, const char *const *choices, int *index,
                     GError **error)
{
    g_autofree char *reply = pc_scpi_query(self, query, error);

    if (reply == NULL)
        return FALSE;
    for (int i = 0; choices[i] != NULL; i++) {
        if (strcmp(reply, choices[i]) == 0) {
            *index = i;
            return TRUE;
        }
    }
    return fail_garbled(query, reply, error);
}

gboolean
pc_scpi_query_boolean(const PcScpi *self, const char *query, gboolean *value, GError **error)
{
    static const char *const words[] = {"0", "1", "OFF", "ON", NULL};
    int index = 0;

    if (!pc_scpi_query_choice(self, query, words, &index, error))
        return FALSE;
    *value = index % 2;
    return TRUE;
}

static gboolean
read_block_length(const PcScpi *self, gint64 deadline_us, guint64 *length, GError **error)
{
    char mark[2];
    char digits[10] = "";

    if (!pc_stream_read_exactly(self->stream, mark, sizeof mark, deadline_us, self->cancellable, error))
        return FALSE;
    if (mark[0] != '#' || mark[1] < '1' || mark[1] > '9')
        return pc_fail(error, PC_ERROR_GARBLED, "the reply is not a definite-length block");

    const gsize count = (gsize)(mark[1] - '0');

    if (!pc_stream_read_exactly(self->stream, digits, count, deadline_us, self->cancellable, error))
        return FALSE;
    if (strspn(digits, "0123456789") != count)
        return pc_fail(error, PC_ERROR_GARBLED, "the block's length is not a number");
    *length = g_ascii_strtoull(digits, NULL, 10);
    return TRUE;
}

static gboolean
read_block(const PcScpi *self, guint8 *data, gsize length, GError **error)
{
    const gsize transfer_ms =
        self->stream->is_serial ? length * SERIAL_MS_PER_BYTE : length / SLOWEST_BLOCK_BYTES_PER_MS;
    const gint64 deadline_us = pc_stream_deadline(self->stream, REPLY_TIMEOUT_MS + (guint)transfer_ms);
    guint64 announced = 0;

    if (!read_block_length(self, deadline_us, &announced, error))
        return FALSE;
    if (announced != length)
        return pc_fail(error, PC_ERROR_GARBLED, "the block has %" G_GUINT64_FORMAT " bytes, not %zu",
                       announced, length);
    if (!pc_stream_read_exactly(self->stream, data, length, deadline_us, self->cancellable, error))
        return FALSE;

    g_autofree char *rest = pc_stream_read_line(self->stream, '\n', deadline_us, self->cancellable, error);

    return rest != NULL && (*rest == '\0' || pc_fail(error, PC_ERROR_GARBLED, "the block runs past its end"));
}

gboolean
pc_scpi_query_block(const PcScpi *self, const char *query, guint8 *data, gsize length, GError **error)
{
    if (!pc_scpi_send(self, query, error))
        return FALSE;
    if (read_block(self, data, length, error))
        return TRUE;
    g_prefix_error(error, "%s: ", query);
    return FALSE;
}

gboolean
pc_scpi_set_number(const PcScpi *self, const char *command, const char *query, double expected,
                   double tolerance, GError **error)
{
    double actual = NAN;

    if (!pc_scpi_send(self, command, error) || !pc_scpi_query_numbers(self, query, &actual, 1, error))
        return FALSE;
    return fabs(actual - expected) <= tolerance ||
           pc_fail(error, PC_ERROR_REFUSED, "%s did not take: the setting is %s", command,
                   pc_number_text(actual).text);
}

gboolean
pc_scpi_set_word(const PcScpi *self, const char *command, const char *query, const char *expected,
                 GError **error)
{
    g_autofree char *reply = pc_scpi_send(self, command, error) ? pc_scpi_query(self, query, error) : NULL;

    if (reply == NULL)
        return FALSE;
    if (strcmp(reply, expected) == 0)
        return TRUE;

    /* Any text could be a word, so only *OPC? can tell a refusal from a conversation out of step. */
    g_autofree char *done = pc_scpi_query(self, "*OPC?", NULL);
    g_autofree char *excerpt = pc_text_excerpt(reply, strlen(reply));

    return pc_fail(error, g_strcmp0(done, "1") == 0 ? PC_ERROR_REFUSED : PC_ERROR_GARBLED,
                   "%s did not take: the setting is \"%s\"", command, excerpt);
}

/* Sets @text (transfer full) to the oldest error, or to NULL if there is none. Makers word the empty queue
 * differently, so only the number counts. */
static gboolean
take_error(const PcScpi *self, char **text, GError **error)
{
    static const char query[] = ":SYST:ERR?";
    g_autofree char *reply = pc_scpi_query(self, query, error);
    char *end = NULL;

    if (reply == NULL)
        return FALSE;

    const gint64 code = g_ascii_strtoll(reply, &end, 10);

    if (end == reply || (*end != ',' && *end != ' '))
        return fail_garbled(query, reply, error);
    *text = code != 0 ? pc_text_excerpt(reply, strlen(reply)) : NULL;
    return TRUE;
}

/* *CLS is not documented to empty every maker's queue. */
gboolean
pc_scpi_forget_errors(const PcScpi *self, GError **error)
{
    g_autofree char *text = NULL;

    if (!pc_scpi_send(self, "*CLS", error))
        return FALSE;
    for (int i = 0; i < MAX_QUEUED_ERRORS; i++) {
        g_clear_pointer(&text, g_free);
        if (!take_error(self, &text, error))
            return FALSE;
        if (text == NULL)
            return TRUE;
    }
    return pc_fail(error, PC_ERROR_REFUSED, "the instrument keeps reporting error %s", text);
}

gboolean
pc_scpi_check_errors(const PcScpi *self, GError **error)
{
    g_autofree char *text = NULL;

    return take_error(self, &text, error) &&
           (text == NULL || pc_fail(error, PC_ERROR_REFUSED, "the instrument reports error %s", text));
}

char *
pc_scpi_identify(const PcScpi *self, const char *pattern, const char *expected, GError **error)
{
    if (self->stream->is_serial && !pc_stream_drain(self->stream, SERIAL_QUIET_MS, self->cancellable, error))
        return NULL;

    g_autofree char *reply = pc_scpi_query(self, "*IDN?", error);

    if (reply == NULL)
        return NULL;

    g_auto(GStrv) fields = g_strsplit(reply, ",", 4);

    if (g_strv_length(fields) < 4) {
        g_autofree char *excerpt = pc_text_excerpt(reply, strlen(reply));

        pc_fail(error, PC_ERROR_GARBLED,
                "*IDN?: \"%s\" is not an identity; check the port, and that remote control is enabled",
                excerpt);
        return NULL;
    }

    g_autofree char *make = g_strjoin(",", g_strstrip(fields[0]), g_strstrip(fields[1]), NULL);

    if (!g_pattern_match_simple(pattern, make)) {
        g_autofree char *excerpt = pc_text_excerpt(make, strlen(make));

        pc_fail(error, PC_ERROR_WRONG_INSTRUMENT, "\"%s\" answers, not a %s; check the port and the driver",
                excerpt, expected);
        return NULL;
    }
    return g_steal_pointer(&reply);
}
