/* Konica Minolta CA-410, CA-310 and CA-210. Built from public drivers and their captured replies, without the
 * maker's specification. */
#include "colorimeter-drivers.h"
#include "konica-ca-reply.h"
#include "number.h"

#include <math.h>
#include <string.h>

#define QUERY_TIMEOUT_MS 2000
#define ZERO_TIMEOUT_MS 30000
/* The darkest reading usually takes a second, but the maker's formula allows up to 29.6 s. */
#define DEFAULT_MEASURE_TIMEOUT_MS 30000
#define GOODBYE_TIMEOUT_MS 200
#define REMOTE_PAUSE_MS 500
/* No probe's range begins as high as this. */
#define BRIGHT_CD_M2 10.0
/* Of the CA-310's identity, before the firmware. */
#define MODEL_CHARS 16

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
    double min_sync_hz;
    double max_sync_hz;
    const char *sync_prefix;
    guint sync_decimals;
    const char *automatic_speed;
    const char *reply_content;
    const char *measure;
    gboolean tells_zero_state;
} Family;

/* Colour only, with X, Y and Z too. */
static const Family ca410_family = {0.5, 240, "SCS,4,", 2, "FSC,3", "MMS,1", "MES,2", TRUE};
/* Four digits. */
static const Family ca310_family = {40, 200, "SCS,", 1, "FSC,2", "SNF,1", "MES", FALSE};

typedef struct {
    PcColorimeter colorimeter;
    int channel;
    guint measure_timeout_ms;
    double refresh_hz;
    gboolean is_set_up; /* on this link: after a break, the probe may have been off */
} Analyser;

static char *
exchange(PcStream *stream, const char *command, guint timeout_ms, GCancellable *cancellable, GError **error)
{
    if (!pc_stream_drain(stream, 0, cancellable, error) ||
        !pc_stream_write_line(stream, command, "\r", cancellable, error))
        return NULL;
    return pc_stream_read_line(stream, '\r', pc_stream_deadline(stream, timeout_ms), cancellable, error);
}

static gboolean
ask(Analyser *self, const char *command, guint timeout_ms, PcCaReply *reply, GCancellable *cancellable,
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
tell(Analyser *self, const char *command, guint timeout_ms, GCancellable *cancellable, GError **error)
{
    PcCaReply reply;

    return ask(self, command, timeout_ms, &reply, cancellable, error) &&
           (reply.n_fields == 0 ||
            pc_fail(error, PC_ERROR_GARBLED, "%s: the reply belongs to another command", command));
}

static const Family *
family_of(const Analyser *self)
{
    return self->colorimeter.base.driver->variant;
}

static gboolean
ca_zero(PcColorimeter *colorimeter, GCancellable *cancellable, GError **error)
{
    return tell((Analyser *)colorimeter, "ZRC", ZERO_TIMEOUT_MS, cancellable, error);
}

/* Only one source knows this query, so a probe that refuses it is simply zeroed. */
static gboolean
read_zero_state(Analyser *self, GCancellable *cancellable, GError **error)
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
    self->colorimeter.zero_wanted = TRUE;
    return TRUE;
}

/* Past the probe's range, a whole number of frames serves as one period. With no rate, universal sync. */
static char *
sync_command(const Family *family, double refresh_hz)
{
    if (!isfinite(refresh_hz) || refresh_hz < family->min_sync_hz)
        return g_strdup("SCS,3");

    const double sync_hz = refresh_hz / ceil(refresh_hz / family->max_sync_hz);
    return g_strconcat(family->sync_prefix, pc_number_fixed(sync_hz, family->sync_decimals).text, NULL);
}

static gboolean
set_up(Analyser *self, GCancellable *cancellable, GError **error)
{
    const Family *family = family_of(self);
    g_autofree char *sync = sync_command(family, self->refresh_hz);
    g_autofree char *channel = g_strdup_printf("MCH,%d", self->channel);
    /* As x, y and Lv, in cd/m2: the probe remembers foot-lamberts. */
    const char *const commands[] = {sync,   family->automatic_speed, family->reply_content, "MDS,0", channel,
                                    "LUS,1"};

    self->is_set_up = FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (!tell(self, commands[i], QUERY_TIMEOUT_MS, cancellable, error))
            return FALSE;
    }
    self->is_set_up = !family->tells_zero_state || read_zero_state(self, cancellable, error);
    return self->is_set_up;
}

static gboolean
ca_prepare(PcColorimeter *colorimeter, double refresh_hz, GCancellable *cancellable, GError **error)
{
    Analyser *self = (Analyser *)colorimeter;

    self->refresh_hz = refresh_hz;
    return set_up(self, cancellable, error);
}

static gboolean
check_warnings(const Analyser *self, guint warnings, GError **error)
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

/* A refusal may mean that it has been off, and has lost its settings and its zero. */
static gboolean
ask_reading(Analyser *self, PcCaReply *reply, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;

    if (!pc_colorimeter_renew_zero(&self->colorimeter, cancellable, error))
        return FALSE;
    if (ask(self, family_of(self)->measure, self->measure_timeout_ms, reply, cancellable, &fault)) {
        self->colorimeter.zero_wanted = (reply->warnings & PC_CA_ZERO_STALE) != 0;
        return TRUE;
    }
    if (pc_error_is(fault, PC_ERROR_REFUSED)) {
        self->is_set_up = FALSE;
        self->colorimeter.zero_wanted = TRUE;
    }
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

static gboolean
ca_measure(PcColorimeter *colorimeter, PcReading *reading, GCancellable *cancellable, GError **error)
{
    Analyser *self = (Analyser *)colorimeter;
    PcCaReply reply = {0};

    if (!(self->is_set_up || set_up(self, cancellable, error)) ||
        !ask_reading(self, &reply, cancellable, error))
        return FALSE;
    /* A CA-410 has its own shutter, so it can be zeroed in front of a lit panel. */
    if (colorimeter->zero_wanted) {
        pc_colorimeter_warn(colorimeter, "the probe's temperature had moved since its zero");
        if (!ask_reading(self, &reply, cancellable, error))
            return FALSE;
    }
    if (reply.warnings & PC_CA_NO_PERIOD)
        pc_colorimeter_warn(colorimeter, "no period was found in the light");
    if (reply.warnings & PC_CA_BATTERY_LOW)
        pc_colorimeter_warn(colorimeter, "the battery is low");
    if (!check_warnings(self, reply.warnings, error) || !pc_ca_reply_reading(&reply, reading, error))
        return FALSE;
    /* One source has this warning for either end of the range. */
    return !reading->under_range || reading->luminance_cd_m2 < BRIGHT_CD_M2 ||
           pc_fail(error, PC_ERROR_RANGE, "too bright for this probe's guaranteed range");
}

static void
ca_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    Analyser *self = (Analyser *)base;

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

/* Returns (transfer full): the answer to @query. */
static char *
greet(PcInstrument *base, const char *query, GCancellable *cancellable, GError **error)
{
    ((Analyser *)base)->is_set_up = FALSE;
    if (!enter_remote_mode(base->stream, cancellable, error))
        return NULL;
    return exchange(base->stream, query, QUERY_TIMEOUT_MS, cancellable, error);
}

static gboolean
fail_as_other(const PcInstrument *base, const char *line, const char *wanted, GError **error)
{
    return pc_fail(error, PC_ERROR_WRONG_INSTRUMENT,
                   "%s answers \"%.60s\", which is not a %s; correct port or driver", base->port, line,
                   wanted);
}

static gboolean
ca410_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    g_autofree char *line = greet(base, "IDO,0,1", cancellable, error);
    PcCaReply reply;

    if (line == NULL)
        return FALSE;
    if (!pc_ca_reply_parse(line, &reply, NULL) || reply.n_fields < IDO_MIN_FIELDS ||
        strcmp(reply.fields[IDO_PRODUCT], "CA-410") != 0)
        return fail_as_other(base, line, "CA-410", error);
    pc_instrument_set_identity(base, "Konica Minolta,CA-410 %s,%s,%s", reply.fields[IDO_PROBE],
                               reply.fields[IDO_SERIAL], reply.fields[IDO_FIRMWARE]);
    return TRUE;
}

/* No real reply is known, so the model may be spelt in any way. It gives no serial number. */
static gboolean
ca310_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    g_autofree char *line = greet(base, "IDO", cancellable, error);
    PcCaReply reply;

    if (line == NULL)
        return FALSE;
    if (!pc_ca_reply_parse(line, &reply, NULL) || reply.n_fields == 0 ||
        !g_regex_match_simple("CA.?[23]10", reply.fields[0], G_REGEX_CASELESS, 0))
        return fail_as_other(base, line, "CA-310 or CA-210", error);

    char *text = strchr(line, ',') + 1;
    g_autofree char *model = g_strndup(text, MODEL_CHARS);
    const char *firmware = g_strstrip(text + strlen(model));
    pc_instrument_set_identity(base, "Konica Minolta,%s,,%s", g_strstrip(model), firmware);
    /* It may have been off, and cannot be asked. */
    ((PcColorimeter *)base)->zero_wanted = TRUE;
    return TRUE;
}

static void
ca_disconnect(PcInstrument *base, gboolean in_step)
{
    if (in_step)
        g_free(exchange(base->stream, "COM,0", GOODBYE_TIMEOUT_MS, NULL, NULL));
}

static const PcColorimeterOps ca410_ops = {
    .prepare = ca_prepare, .measure = ca_measure, .zero = ca_zero, .keeps_zero = TRUE};
static const PcColorimeterOps ca310_ops = {
    .prepare = ca_prepare, .measure = ca_measure, .zero = ca_zero, .zero_needs_cap = TRUE};

const PcDriver pc_ca410_driver = {
    .name = "ca410",
    .size = sizeof(Analyser),
    .has_port = TRUE,
    .line = {.baud = 38400, .data_bits = 7, .parity = PC_PARITY_EVEN, .stop_bits = 2, .rts_cts = TRUE},
    .configure = ca_configure,
    .connect = ca410_connect,
    .disconnect = ca_disconnect,
    .ops = &ca410_ops,
    .variant = &ca410_family,
};

const PcDriver pc_ca310_driver = {
    .name = "ca310",
    .size = sizeof(Analyser),
    .has_port = TRUE,
    .line = {.baud = 38400, .data_bits = 7, .parity = PC_PARITY_EVEN, .stop_bits = 2},
    .configure = ca_configure,
    .connect = ca310_connect,
    .disconnect = ca_disconnect,
    .ops = &ca310_ops,
    .variant = &ca310_family,
};
