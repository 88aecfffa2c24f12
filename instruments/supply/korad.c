/* Neither commands nor replies have an ending: a reply is over when the line falls quiet. Its length is then
 * the only check on the framing, and any one byte is a valid status. */
#include "korad.h"

#include "number.h"
#include "text-file.h"

#include <math.h>
#include <string.h>

#define REPLY_TIMEOUT_MS 2000
/* Longer than the 16 ms for which a USB serial adapter may hold bytes back. */
#define QUIET_MS 20
#define IDENTITY_QUIET_MS 100
#define NUMBER_BYTES 5
#define STATUS_CV 0x01U
#define STATUS_ON 0x40U

typedef struct {
    PcSupply *supply;
    PcStream *stream;
    GCancellable *cancellable;
} Link;

typedef struct {
    char text[64];
    gsize length;
} Reply;

static Link
link_to(PcSupply *self, PcRail rail, GCancellable *cancellable)
{
    return (Link){self, pc_supply_stream(self, rail), cancellable};
}

static gboolean
tell(const Link *link, const char *command, GError **error)
{
    return pc_supply_pace(link->supply, link->cancellable, error) &&
           pc_stream_write(link->stream, command, strlen(command), link->cancellable, error);
}

static gboolean
fail_garbled(const char *query, const Reply *reply, GError **error)
{
    g_autofree char *excerpt = pc_text_excerpt(reply->text, reply->length);

    return pc_fail(error, PC_ERROR_GARBLED, "%s: cannot understand the reply \"%s\"", query, excerpt);
}

/* Waits for @least bytes, then takes whatever follows until the line is quiet. */
static gboolean
ask(const Link *link, const char *query, gsize least, guint quiet_ms, Reply *reply, GError **error)
{
    g_autoptr(GError) fault = NULL;

    *reply = (Reply){0};
    if (!tell(link, query, &fault)) {
        g_propagate_prefixed_error(error, g_steal_pointer(&fault), "%s: ", query);
        return FALSE;
    }
    for (; reply->length < sizeof reply->text - 1; reply->length++) {
        const guint wait_ms = reply->length < least ? REPLY_TIMEOUT_MS : quiet_ms;

        if (pc_stream_read_exactly(link->stream, &reply->text[reply->length], 1,
                                   pc_stream_deadline(link->stream, wait_ms), link->cancellable, &fault))
            continue;
        if (reply->length >= least && pc_error_is(fault, PC_ERROR_TIMEOUT))
            return TRUE;
        g_propagate_prefixed_error(error, g_steal_pointer(&fault), "%s: ", query);
        return FALSE;
    }
    return fail_garbled(query, reply, error);
}

static gboolean
ask_number(const Link *link, const char *query, double *value, GError **error)
{
    const gsize stray_bytes = g_str_equal(query, "ISET1?") ? 1 : 0; /* a fault of some firmware */
    Reply reply;

    if (!ask(link, query, NUMBER_BYTES, QUIET_MS, &reply, error))
        return FALSE;

    g_autofree char *digits = g_strndup(reply.text, NUMBER_BYTES);

    return (reply.length <= NUMBER_BYTES + stray_bytes && strspn(digits, "0123456789.") == NUMBER_BYTES &&
            strchr(digits, '.') != NULL && pc_number_parse(digits, value)) ||
           fail_garbled(query, &reply, error);
}

static gboolean
ask_status(const Link *link, guint *status, GError **error)
{
    Reply reply;

    if (!ask(link, "STATUS?", 1, QUIET_MS, &reply, error))
        return FALSE;
    *status = (guint8)reply.text[0];
    return reply.length == 1 || fail_garbled("STATUS?", &reply, error);
}

/* @format makes exactly NUMBER_BYTES characters. */
static gboolean
set_number(const Link *link, const char *name, const char *format, double value, double step, GError **error)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *command =
        g_strconcat(name, ":", g_ascii_formatd(digits, sizeof digits, format, value), NULL);
    g_autofree char *query = g_strconcat(name, "?", NULL);
    double actual = NAN;

    if (!tell(link, command, error) || !ask_number(link, query, &actual, error))
        return FALSE;
    return fabs(actual - value) <= step ||
           pc_fail(error, PC_ERROR_REFUSED, "%s did not take: the setting is %s", command,
                   pc_number_text(actual).text);
}

/* No command sets a protection level, so @protect_v goes unused. */
static gboolean
korad_set(PcSupply *self, PcRail rail, double voltage_v, double protect_v, GCancellable *cancellable,
          GError **error)
{
    const Link link = link_to(self, rail, cancellable);

    return set_number(&link, "VSET1", "%05.2f", voltage_v, 0.01, error) &&
           set_number(&link, "ISET1", "%05.3f", self->current_limit_a[rail], 0.001, error);
}

/* The status is asked twice, so that one byte of noise cannot confirm anything. */
static gboolean
korad_output(PcSupply *self, PcRail rail, gboolean on, GCancellable *cancellable, GError **error)
{
    const Link link = link_to(self, rail, cancellable);
    const char *command = on ? "OUT1" : "OUT0";

    if (!tell(&link, command, error))
        return FALSE;
    for (int i = 0; i < 2; i++) {
        guint status = 0;

        if (!ask_status(&link, &status, error))
            return FALSE;
        if (!(status & STATUS_ON) != !on)
            return pc_fail(error, PC_ERROR_REFUSED, "%s did not take: it is %s", command,
                           on ? "off" : "still on");
    }
    return TRUE;
}

static void
korad_send_off(PcSupply *self, PcRail rail, PcStream *stream)
{
    tell(&(Link){self, stream, NULL}, "OUT0", NULL);
}

static gboolean
korad_read(PcSupply *self, PcRail rail, PcRailReading *reading, GCancellable *cancellable, GError **error)
{
    const Link link = link_to(self, rail, cancellable);
    guint status = 0;

    if (!ask_number(&link, "VOUT1?", &reading->voltage_v, error) ||
        !ask_number(&link, "IOUT1?", &reading->current_a, error) || !ask_status(&link, &status, error))
        return FALSE;
    reading->regulating = (status & STATUS_ON) && (status & STATUS_CV);
    return TRUE;
}

static char *
korad_identify(PcSupply *self, PcStream *stream, GCancellable *cancellable, GError **error)
{
    const Link link = {self, stream, cancellable};
    Reply reply;
    gsize printable = 0;

    if ((stream->is_serial && !pc_stream_drain(stream, IDENTITY_QUIET_MS, cancellable, error)) ||
        !ask(&link, "*IDN?", 1, IDENTITY_QUIET_MS, &reply, error))
        return NULL;
    while (g_ascii_isprint(reply.text[printable]))
        printable++;
    if (g_regex_match_simple("^KORAD ?KA3005P", reply.text, G_REGEX_RAW, 0))
        return g_strstrip(g_strndup(reply.text, printable));
    if (printable < reply.length)
        fail_garbled("*IDN?", &reply, error);
    else
        pc_fail(error, PC_ERROR_WRONG_INSTRUMENT,
                "\"%s\" answers, not a Korad KA3005P; check the port and the driver", reply.text);
    return NULL;
}

static const PcSupplyRatings ratings = {
    .n_channels = 1,
    .max = {{31, 5.1, 0}},
    .default_channel = {1, 1},
    .settle_ms = 500,
    .gap_ms = 80,
};

static const PcSupplyOps ops = {
    .identify = korad_identify,
    .set = korad_set,
    .output = korad_output,
    .read = korad_read,
    .send_off = korad_send_off,
    .ratings = &ratings,
};

const PcDriver pc_korad_ka3005p_driver = {
    .name = "korad-ka3005p",
    .size = sizeof(PcSupply),
    .has_port = TRUE,
    .line = {.baud = 9600, .data_bits = 8, .parity = PC_PARITY_NONE, .stop_bits = 1},
    .connect = pc_supply_connect,
    .disconnect = pc_supply_disconnect,
    .ops = &ops,
};
