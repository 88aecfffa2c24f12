/* Konica Minolta CA-410. Built from public drivers and their captured replies, without the maker's
 * specification. */
#include "colorimeter-drivers.h"
#include "konica-ca-reply.h"
#include "number.h"

#include <math.h>
#include <string.h>

#define QUERY_TIMEOUT_MS 2000
#define ZERO_TIMEOUT_MS 30000
/* At automatic speed the darkest reading takes about a second. */
#define DEFAULT_MEASURE_TIMEOUT_MS 10000
#define GOODBYE_TIMEOUT_MS 200
#define REMOTE_PAUSE_MS 500
#define MIN_SYNC_HZ 0.5
#define MAX_SYNC_HZ 240.0

#define HARMLESS_WARNINGS (PC_CA_UNDER_RANGE | PC_CA_NO_PERIOD | PC_CA_BATTERY_LOW)

enum {
    IDO_PRODUCT,
    IDO_VARIATION,
    IDO_PROBE,
    IDO_FIRMWARE,
    IDO_SERIAL,
    IDO_MIN_FIELDS
};

typedef struct {
    PcColorimeter colorimeter;
    int channel;
    guint measure_timeout_ms;
    double refresh_hz;
    gboolean is_set_up; /* on this link: after a break, the probe may have been off */
} Ca410;

static char *
exchange(PcStream *stream, const char *command, guint timeout_ms, GCancellable *cancellable, GError **error)
{
    if (!pc_stream_drain(stream, 0, cancellable, error) ||
        !pc_stream_write_line(stream, command, "\r", cancellable, error))
        return NULL;
    return pc_stream_read_line(stream, '\r', pc_stream_deadline(stream, timeout_ms), cancellable, error);
}

static gboolean
ask(Ca410 *self, const char *command, guint timeout_ms, PcCaReply *reply, GCancellable *cancellable,
    GError **error)
{
    g_autofree char *line = exchange(self->colorimeter.base.stream, command, timeout_ms, cancellable, error);

    if (line != NULL && pc_ca_reply_parse(line, reply, error))
        return TRUE;
    if (!g_cancellable_is_cancelled(cancellable))
        g_prefix_error(error, "%s: ", command);
    return FALSE;
}

static gboolean
tell(Ca410 *self, const char *command, guint timeout_ms, GCancellable *cancellable, GError **error)
{
    PcCaReply reply;

    return ask(self, command, timeout_ms, &reply, cancellable, error) &&
           (reply.n_fields == 0 ||
            pc_fail(error, PC_ERROR_GARBLED, "%s: the reply belongs to another command", command));
}

static gboolean
zero(Ca410 *self, GCancellable *cancellable, GError **error)
{
    return tell(self, "ZRC", ZERO_TIMEOUT_MS, cancellable, error);
}

/* Only one source knows this query, so a probe that refuses it is simply zeroed. */
static gboolean
zero_if_due(Ca410 *self, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    PcCaReply reply;

    if (ask(self, "STR,23", QUERY_TIMEOUT_MS, &reply, cancellable, &fault)) {
        if (reply.n_fields == 1 && strcmp(reply.fields[0], "2") == 0)
            return TRUE;
    } else if (!pc_error_is(fault, PC_ERROR_REFUSED)) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return FALSE;
    }
    return zero(self, cancellable, error);
}

/* Past the probe's range, a whole number of frames serves as one period. With no rate, universal sync. */
static char *
sync_command(double refresh_hz)
{
    if (!isfinite(refresh_hz) || refresh_hz < MIN_SYNC_HZ)
        return g_strdup("SCS,3");
    return g_strconcat("SCS,4,", pc_number_fixed(refresh_hz / ceil(refresh_hz / MAX_SYNC_HZ), 2).text, NULL);
}

static gboolean
set_up(Ca410 *self, GCancellable *cancellable, GError **error)
{
    g_autofree char *sync = sync_command(self->refresh_hz);
    g_autofree char *channel = g_strdup_printf("MCH,%d", self->channel);
    /* Automatic speed, colour only, as x, y and Lv, in cd/m2: the probe remembers foot-lamberts. */
    const char *const commands[] = {sync, "FSC,3", "MMS,1", "MDS,0", channel, "LUS,1"};

    self->is_set_up = FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (!tell(self, commands[i], QUERY_TIMEOUT_MS, cancellable, error))
            return FALSE;
    }
    self->is_set_up = zero_if_due(self, cancellable, error);
    return self->is_set_up;
}

static gboolean
ca410_prepare(PcColorimeter *colorimeter, double refresh_hz, GCancellable *cancellable, GError **error)
{
    Ca410 *self = (Ca410 *)colorimeter;

    self->refresh_hz = refresh_hz;
    return set_up(self, cancellable, error);
}

static gboolean
check_warnings(const Ca410 *self, guint warnings, GError **error)
{
    if (warnings & PC_CA_OTHER_PROBE)
        return pc_fail(error, PC_ERROR_CONDITION,
                       "channel %d was calibrated with another probe; calibrate it again, or set channel=0",
                       self->channel);
    if (warnings & PC_CA_ZERO_STALE)
        return pc_fail(error, PC_ERROR_CONDITION,
                       "the zero drifts as soon as it is taken; let the probe's temperature settle");
    return (warnings & ~(guint)HARMLESS_WARNINGS) == 0 ||
           pc_fail(error, PC_ERROR_CONDITION, "unknown warning OK%02u; see the instrument's manual",
                   warnings);
}

static gboolean
ca410_measure(PcColorimeter *colorimeter, PcReading *reading, GCancellable *cancellable, GError **error)
{
    Ca410 *self = (Ca410 *)colorimeter;
    PcCaReply reply;

    if (!(self->is_set_up || set_up(self, cancellable, error)) ||
        !ask(self, "MES,2", self->measure_timeout_ms, &reply, cancellable, error))
        return FALSE;
    /* The probe has its own shutter, so it can be zeroed in front of a lit panel. */
    if ((reply.warnings & PC_CA_ZERO_STALE) &&
        !(zero(self, cancellable, error) &&
          ask(self, "MES,2", self->measure_timeout_ms, &reply, cancellable, error)))
        return FALSE;
    return check_warnings(self, reply.warnings, error) && pc_ca_reply_reading(&reply, reading, error);
}

static void
ca410_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    Ca410 *self = (Ca410 *)base;

    self->channel = pc_ini_integer(ini, group, "channel", 0, 0, 99);
    self->measure_timeout_ms =
        (guint)pc_ini_integer(ini, group, "measure_timeout_ms", DEFAULT_MEASURE_TIMEOUT_MS, 100, 120000);
}

/* Any answer will do: a USB probe works without remote mode, and the first line may be noise or a late
 * reply. The pause that the probe needs afterwards also clears the line. */
static gboolean
enter_remote_mode(PcStream *stream, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    g_autofree char *line = exchange(stream, "COM,1", QUERY_TIMEOUT_MS, cancellable, &fault);

    if (line != NULL || pc_error_is(fault, PC_ERROR_GARBLED))
        return pc_stream_drain(stream, REMOTE_PAUSE_MS, cancellable, error);
    if (pc_error_is(fault, PC_ERROR_TIMEOUT))
        return pc_fail(error, PC_ERROR_TIMEOUT, "no reply; check the cable, the port and its line settings");
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

static gboolean
ca410_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    PcCaReply reply;

    ((Ca410 *)base)->is_set_up = FALSE;
    if (!enter_remote_mode(base->stream, cancellable, error))
        return FALSE;

    g_autofree char *line = exchange(base->stream, "IDO,0,1", QUERY_TIMEOUT_MS, cancellable, error);
    if (line == NULL)
        return FALSE;
    if (!pc_ca_reply_parse(line, &reply, NULL) || reply.n_fields < IDO_MIN_FIELDS ||
        strcmp(reply.fields[IDO_PRODUCT], "CA-410") != 0)
        return pc_fail(error, PC_ERROR_WRONG_INSTRUMENT,
                       "%s answers \"%.60s\", which is not a CA-410; correct port or driver", base->port,
                       line);
    pc_instrument_set_identity(base, "Konica Minolta,CA-410 %s,%s,%s", reply.fields[IDO_PROBE],
                               reply.fields[IDO_SERIAL], reply.fields[IDO_FIRMWARE]);
    return TRUE;
}

static void
ca410_disconnect(PcInstrument *base, gboolean in_step)
{
    if (in_step)
        g_free(exchange(base->stream, "COM,0", GOODBYE_TIMEOUT_MS, NULL, NULL));
}

static const PcColorimeterOps ca410_ops = {.prepare = ca410_prepare, .measure = ca410_measure};

const PcDriver pc_ca410_driver = {
    .name = "ca410",
    .size = sizeof(Ca410),
    .has_port = TRUE,
    .line = {.baud = 38400, .data_bits = 7, .parity = PC_PARITY_EVEN, .stop_bits = 2, .rts_cts = TRUE},
    .configure = ca410_configure,
    .connect = ca410_connect,
    .disconnect = ca410_disconnect,
    .ops = &ca410_ops,
};
