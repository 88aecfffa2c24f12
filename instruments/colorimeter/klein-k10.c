/* Klein K-10 and K-10A. A reply is binary and of fixed length: the command, a payload, and "<status>". The
 * meter always gives its factory XYZ in cd/m2, and has no sync. */
#include "colorimeter-drivers.h"
#include "text-file.h"

#include <math.h>
#include <string.h>

#define QUERY_TIMEOUT_MS 2000
#define ZERO_TIMEOUT_MS 20000
/* Longer than the gap between two blocks of a waveform. */
#define QUIET_MS 300

#define ECHO_BYTES 2
#define STATUS_BYTES 3
#define MODEL_BYTES 7
#define SERIAL_BYTES 9
#define FIRMWARE_BYTES 8
#define NUMBER_BYTES 3
#define SAMPLE_BYTES 10 /* X, Y, Z and their ranges */
#define BLACK_WORDS 19  /* three channels in six ranges, and the temperature */
#define MIN_BLACK_COUNT 500
#define MAX_BLACK_COUNT 2500
#define COUNTS_BYTES 15
#define THERMAL_OFFSET 12 /* of two bytes, in the raw counts */
#define MIN_THERMAL 50
#define MAX_THERMAL 200

/* Enough to step through all six ranges. */
#define MAX_TRIES 8
/* The published floor is far lower, but second-hand. */
#define MIN_CD_M2 0.001
/* There is no checksum, so the samples of one reading must bear each other out. */
#define MAX_SPREAD 0.05
#define MAX_SPREAD_CD_M2 0.02

typedef struct {
    guint8 payload[2 * BLACK_WORDS];
    char status;
} Reply;

static gboolean
send_command(PcStream *stream, const char *command, GCancellable *cancellable, GError **error)
{
    return pc_stream_drain(stream, 0, cancellable, error) &&
           pc_stream_write_line(stream, command, "\r", cancellable, error);
}

static gboolean
read_reply(PcStream *stream, const char *command, gsize length, guint timeout_ms, Reply *reply,
           GCancellable *cancellable, GError **error)
{
    const gint64 deadline_us = pc_stream_deadline(stream, timeout_ms);
    char echo[ECHO_BYTES];
    char status[STATUS_BYTES];

    if (!pc_stream_read_exactly(stream, echo, sizeof echo, deadline_us, cancellable, error))
        return FALSE;
    if (memcmp(echo, command, sizeof echo) != 0) {
        g_autofree char *excerpt = pc_text_excerpt(echo, sizeof echo);
        return pc_fail(error, PC_ERROR_GARBLED, "the reply begins with \"%s\"", excerpt);
    }
    if (!pc_stream_read_exactly(stream, reply->payload, length, deadline_us, cancellable, error) ||
        !pc_stream_read_exactly(stream, status, sizeof status, deadline_us, cancellable, error))
        return FALSE;
    reply->status = status[1];
    return (status[0] == '<' && status[2] == '>') ||
           pc_fail(error, PC_ERROR_GARBLED, "the reply does not end with a status");
}

static gboolean
ask(PcStream *stream, const char *command, gsize length, guint timeout_ms, Reply *reply,
    GCancellable *cancellable, GError **error)
{
    if (send_command(stream, command, cancellable, error) &&
        read_reply(stream, command, length, timeout_ms, reply, cancellable, error))
        return TRUE;
    if (!g_cancellable_is_cancelled(cancellable))
        g_prefix_error(error, "%s: ", command);
    return FALSE;
}

/* Some units never answer this. It also ends a waveform that another program left running. */
static gboolean
switch_lights_off(PcStream *stream, GCancellable *cancellable, GError **error)
{
    return send_command(stream, "L0", cancellable, error) &&
           pc_stream_drain(stream, QUIET_MS, cancellable, error);
}

static gboolean
is_black_fault(char status)
{
    return status == 't' || status == 's' || status == 'b';
}

static gboolean
fail_with_status(PcColorimeter *self, char status, GError **error)
{
    if (is_black_fault(status)) {
        self->zero_wanted = TRUE;
        return pc_fail(error, PC_ERROR_CONDITION,
                       "status %c, the black level is bad; the next run asks for the cap and zeroes it",
                       status);
    }
    switch (status) {
    case 'w':
        return pc_fail(error, PC_ERROR_RANGE, "too bright for this meter");
    case 'u':
    case 'v':
        return pc_fail(error, PC_ERROR_RANGE, "it finds no range that fits; the light is not steady");
    case 'L':
        return pc_fail(error, PC_ERROR_CONDITION, "its aiming lights stay on; switch them off");
    case 'B':
    case 'X':
        return pc_fail(error, PC_ERROR_REFUSED,
                       "status %c, a firmware fault; unplug the meter and plug it in", status);
    default:
        return pc_fail(error, PC_ERROR_GARBLED, "unknown status 0x%02X", (guint8)status);
    }
}

/* A sign, 15 bits of mantissa and a signed exponent. */
static double
decode_number(const guint8 *bytes)
{
    const int exponent = bytes[2] < 128 ? bytes[2] : bytes[2] - 256;
    const double size = ldexp((bytes[0] & 0x7F) * 256 + bytes[1], exponent - 16);

    return bytes[0] & 0x80 ? -size : size;
}

static gboolean
take_sample(PcColorimeter *self, double xyz[3], GCancellable *cancellable, GError **error)
{
    PcStream *stream = self->base.stream;
    Reply reply = {0};

    for (int try = 0; try < MAX_TRIES; try++) {
        if (!ask(stream, "N5", SAMPLE_BYTES, QUERY_TIMEOUT_MS, &reply, cancellable, error))
            return FALSE;
        if (reply.status == '0') {
            for (gsize i = 0; i < 3; i++)
                xyz[i] = decode_number(reply.payload + i * NUMBER_BYTES);
            return TRUE;
        }
        if (reply.status == 'L') {
            pc_colorimeter_warn(self, "the aiming lights were on");
            if (!switch_lights_off(stream, cancellable, error))
                return FALSE;
        } else if (reply.status != 'u' && reply.status != 'v' && reply.status != 'w') {
            break;
        }
    }
    return fail_with_status(self, reply.status, error);
}

static int
samples_for(double luminance_cd_m2)
{
    return luminance_cd_m2 >= 20 ? 2 : luminance_cd_m2 >= 2 ? 4 : luminance_cd_m2 >= 0.2 ? 10 : 20;
}

static gboolean
k10_measure(PcColorimeter *self, PcReading *reading, GCancellable *cancellable, GError **error)
{
    double first[3] = {0};
    double mean[3] = {0};

    /* The meter runs freely, so this sample may have begun before the picture did. It only sets the count. */
    if (!take_sample(self, first, cancellable, error))
        return FALSE;

    const int count = samples_for(first[1]);
    for (int n = 0; n < count; n++) {
        double xyz[3] = {0};

        if (!take_sample(self, xyz, cancellable, error))
            return FALSE;
        for (gsize i = 0; i < 3; i++) {
            if (n > 0 && fabs(xyz[i] - mean[i]) > MAX_SPREAD_CD_M2 + MAX_SPREAD * fabs(mean[i]))
                return pc_fail(
                    error, PC_ERROR_CONDITION,
                    "its samples disagree; check that the probe and the light are steady, and the cable");
            mean[i] += (xyz[i] - mean[i]) / (n + 1);
        }
    }
    *reading = pc_reading_from_tristimulus(mean[0], mean[1], mean[2]);
    reading->under_range = mean[1] < MIN_CD_M2;
    return TRUE;
}

/* ArgyllCMS takes a meter with other constants to be not set up for a zero. */
static gboolean
check_thermal_constants(PcStream *stream, GCancellable *cancellable, GError **error)
{
    Reply reply = {0};
    const guint8 *thermal = reply.payload + THERMAL_OFFSET;

    if (!ask(stream, "M6", COUNTS_BYTES, QUERY_TIMEOUT_MS, &reply, cancellable, error))
        return FALSE;
    return (MIN(thermal[0], thermal[1]) >= MIN_THERMAL && MAX(thermal[0], thermal[1]) <= MAX_THERMAL) ||
           pc_fail(error, PC_ERROR_CONDITION,
                   "its thermal constants, %d and %d, allow no zero; have it serviced", thermal[0],
                   thermal[1]);
}

/* Into RAM only: the factory's black levels stay in flash. */
static gboolean
k10_zero(PcColorimeter *self, GCancellable *cancellable, GError **error)
{
    Reply reply = {0};

    if (!check_thermal_constants(self->base.stream, cancellable, error) ||
        !ask(self->base.stream, "B9", sizeof reply.payload, ZERO_TIMEOUT_MS, &reply, cancellable, error))
        return FALSE;
    if (reply.status != '0' && !is_black_fault(reply.status))
        return fail_with_status(self, reply.status, error);

    gboolean is_dark = reply.status == '0';
    for (gsize i = 0; i < BLACK_WORDS; i++) {
        const int count = reply.payload[2 * i] * 256 + reply.payload[2 * i + 1];
        is_dark = is_dark && count >= MIN_BLACK_COUNT && count <= MAX_BLACK_COUNT;
    }
    return is_dark || pc_fail(error, PC_ERROR_CONDITION, "the zero is not dark; check the probe's cap");
}

/* Automatic range. The status speaks of the light just now, which does not matter yet. */
static gboolean
k10_prepare(PcColorimeter *self, double refresh_hz, GCancellable *cancellable, GError **error)
{
    Reply reply = {0};

    if (!ask(self->base.stream, "J8", 0, QUERY_TIMEOUT_MS, &reply, cancellable, error))
        return FALSE;
    self->zero_wanted = self->zero_wanted || is_black_fault(reply.status);
    return TRUE;
}

static char *
field_text(const guint8 *bytes, gsize length)
{
    return g_strstrip(g_strndup((const char *)bytes, length));
}

static gboolean
ask_identity(PcInstrument *base, Reply *reply, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;

    if (ask(base->stream, "P0", MODEL_BYTES + SERIAL_BYTES, QUERY_TIMEOUT_MS, reply, cancellable, &fault))
        return TRUE;
    if (pc_error_is(fault, PC_ERROR_TIMEOUT))
        return pc_fail(error, PC_ERROR_TIMEOUT, "no reply; check the cable, the port and its line settings");
    if (pc_error_is(fault, PC_ERROR_GARBLED))
        return pc_fail(error, PC_ERROR_WRONG_INSTRUMENT,
                       "%s does not answer as a K-10 does (%s); correct port, driver or line settings",
                       base->port, fault->message);
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

static gboolean
k10_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    PcColorimeter *self = (PcColorimeter *)base;
    Reply reply = {0};

    /* If it was unplugged, it is back on the zero in its flash. */
    self->zeroed = FALSE;
    if (!switch_lights_off(base->stream, cancellable, error) ||
        !ask_identity(base, &reply, cancellable, error))
        return FALSE;

    g_autofree char *model = field_text(reply.payload, MODEL_BYTES);
    g_autofree char *serial = field_text(reply.payload + MODEL_BYTES, SERIAL_BYTES);
    if (!g_str_has_prefix(model, "K-10") && !g_str_has_prefix(model, "KV-10")) {
        g_autofree char *excerpt = pc_text_excerpt(model, strlen(model));
        return pc_fail(error, PC_ERROR_WRONG_INSTRUMENT, "%s is a \"%s\", not a K-10; correct port or driver",
                       base->port, excerpt);
    }
    if (!ask(base->stream, "P2", FIRMWARE_BYTES, QUERY_TIMEOUT_MS, &reply, cancellable, error))
        return FALSE;

    g_autofree char *firmware = field_text(reply.payload, FIRMWARE_BYTES);
    pc_instrument_set_identity(base, "Klein,%s,%s,%s", model, serial, firmware);
    return TRUE;
}

static const PcColorimeterOps k10_ops = {
    .prepare = k10_prepare,
    .measure = k10_measure,
    .zero = k10_zero,
    .zero_needs_cap = TRUE,
    .keeps_zero = TRUE,
};

const PcDriver pc_k10_driver = {
    .name = "k10",
    .size = sizeof(PcColorimeter),
    .has_port = TRUE,
    .line = {.baud = 9600, .data_bits = 8, .parity = PC_PARITY_NONE, .stop_bits = 1},
    .connect = k10_connect,
    .ops = &k10_ops,
};
