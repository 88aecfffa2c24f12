#include "siglent-link.h"

#include "number.h"
#include "text-file.h"

#include <math.h>
#include <string.h>

#define PAUSE_MS 50
#define BLOCK_TIMEOUT_MS 2000
#define SLOWEST_BLOCK_BYTES_PER_MS 20

gboolean
pc_siglent_send(const PcScpi *scpi, const char *command, GError **error)
{
    return pc_scpi_send(scpi, command, error) &&
           pc_clock_sleep_us(scpi->stream->clock, PC_MS(PAUSE_MS), scpi->cancellable, error);
}

static gboolean
is_unit(const char *text)
{
    return g_strv_contains((const char *const[]){"", "V", "S", "s", "Sa/s", "pts", NULL}, text);
}

static gboolean
parse_value(const char *text, double *value)
{
    static const char prefixes[] = "numkKMG";
    static const double factors[] = {1e-9, 1e-6, 1e-3, 1e3, 1e3, 1e6, 1e9};
    const char *unit = text + strspn(text, "0123456789+-.Ee");
    g_autofree char *digits = g_strndup(text, (gsize)(unit - text));
    const char *prefix = *unit != '\0' ? strchr(prefixes, *unit) : NULL;
    double number = 0;

    if (!pc_number_parse(digits, &number) || !(is_unit(unit) || (prefix != NULL && is_unit(unit + 1))))
        return FALSE;
    *value = is_unit(unit) ? number : number * factors[prefix - prefixes];
    return TRUE;
}

gboolean
pc_siglent_query_number(const PcScpi *scpi, const char *header, double *value, GError **error)
{
    g_autofree char *query = g_strconcat(header, strchr(header, '?') != NULL ? "" : "?", NULL);
    g_autofree char *reply = pc_scpi_query(scpi, query, error);

    if (reply == NULL)
        return FALSE;
    if (parse_value(reply, value))
        return TRUE;

    g_autofree char *excerpt = pc_text_excerpt(reply, strlen(reply));

    return pc_fail(error, PC_ERROR_GARBLED, "%s: cannot understand the reply \"%s\"", query, excerpt);
}

gboolean
pc_siglent_set_word(const PcScpi *scpi, const char *header, const char *argument, GError **error)
{
    g_autofree char *command = g_strconcat(header, " ", argument, NULL);
    g_autofree char *query = g_strconcat(header, "?", NULL);
    g_autofree char *before = pc_scpi_query(scpi, query, error);

    if (before == NULL)
        return FALSE;
    if (strcmp(before, argument) == 0)
        return TRUE;

    g_autofree char *after = pc_siglent_send(scpi, command, error) ? pc_scpi_query(scpi, query, error) : NULL;

    if (after == NULL)
        return FALSE;
    if (strcmp(after, argument) == 0)
        return TRUE;

    g_autofree char *excerpt = pc_text_excerpt(after, strlen(after));

    /* The same answer twice is a refusal; any other may come from a conversation out of step. */
    return pc_fail(error, strcmp(before, after) == 0 ? PC_ERROR_REFUSED : PC_ERROR_GARBLED,
                   "%s did not take: the setting is \"%s\"", command, excerpt);
}

gboolean
pc_siglent_set_number(const PcScpi *scpi, const char *header, const char *argument, double expected,
                      double tolerance, GError **error)
{
    g_autofree char *command = g_strconcat(header, " ", argument, NULL);
    double actual = NAN;

    if (!pc_siglent_query_number(scpi, header, &actual, error))
        return FALSE;
    if (fabs(actual - expected) > tolerance &&
        !(pc_siglent_send(scpi, command, error) && pc_siglent_query_number(scpi, header, &actual, error)))
        return FALSE;
    return fabs(actual - expected) <= tolerance ||
           pc_fail(error, PC_ERROR_REFUSED, "%s did not take: the setting is %s", command,
                   pc_number_text(actual).text);
}

/* Some text, "#9", nine digits, the data, and two LFs. */
static gboolean
read_block(const PcScpi *scpi, guint8 *data, gsize length, GError **error)
{
    const gint64 deadline_us =
        pc_stream_deadline(scpi->stream, BLOCK_TIMEOUT_MS + (guint)(length / SLOWEST_BLOCK_BYTES_PER_MS));
    g_autofree char *text = pc_stream_read_line(scpi->stream, '#', deadline_us, scpi->cancellable, error);
    g_autofree char *expected = g_strdup_printf("9%09zu", length);
    char count[10];
    char ending[2];

    if (text == NULL ||
        !pc_stream_read_exactly(scpi->stream, count, sizeof count, deadline_us, scpi->cancellable, error))
        return FALSE;
    if (memcmp(count, expected, sizeof count) != 0)
        return pc_fail(error, PC_ERROR_GARBLED, "the reply is not a block of %zu bytes", length);
    return pc_stream_read_exactly(scpi->stream, data, length, deadline_us, scpi->cancellable, error) &&
           pc_stream_read_exactly(scpi->stream, ending, sizeof ending, deadline_us, scpi->cancellable,
                                  error) &&
           (memcmp(ending, "\n\n", sizeof ending) == 0 ||
            pc_fail(error, PC_ERROR_GARBLED, "the block runs past its end"));
}

gboolean
pc_siglent_query_block(const PcScpi *scpi, const char *query, guint8 *data, gsize length, GError **error)
{
    if (!pc_scpi_send(scpi, query, error))
        return FALSE;
    if (read_block(scpi, data, length, error))
        return TRUE;
    g_prefix_error(error, "%s: ", query);
    return FALSE;
}
