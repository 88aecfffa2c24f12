/* Photo Research PR-655 and PR-670. Built from three public drivers and pages of the manuals. They take a
 * dark reading with each measurement, and need no zero. */
#include "colorimeter-drivers.h"
#include "number.h"
#include "text-meter.h"

#define DEFAULT_MEASURE_TIMEOUT_MS 30000
#define REMOTE_TIMEOUT_MS 10000
#define LOCAL_PAUSE_MS 500
#define COMMAND_PAUSE_MS 50
#define MIN_SYNC_HZ 20.0
#define MAX_SYNC_HZ 400.0
#define CODE_TOO_DARK (-8)
#define SETUP_UNITS_FIELD 5
#define UNITS_METRIC 1

typedef struct {
    PcTextMeter meter;
    int character_gap_ms;
    int last_code; /* the status of the last reply */
} PhotoResearch;

static const PcMeterCode codes[] = {
    {-1, PC_ERROR_CONDITION, "the light is not steady"},
    {-2, PC_ERROR_RANGE, "too much light; choose a smaller aperture, or fit a filter"},
    {-3, PC_ERROR_CONDITION, "it cannot sync to the light"},
    {-4, PC_ERROR_CONDITION, "it found no exposure; check that the light is steady"},
    {-9, PC_ERROR_CONDITION, "it lost its sync"},
    {-10, PC_ERROR_CONDITION, "its automatic sync failed"},
    {-12, PC_ERROR_CONDITION, "it found no exposure in time; check that the light is steady"},
    {-1000, PC_ERROR_REFUSED, "it does not know the command; try character_gap_ms=50"},
    {0},
};

static PcStream *
stream_of(const PhotoResearch *self)
{
    return self->meter.colorimeter.base.stream;
}

/* It loses characters that come together. Half a command would spoil the next, so none is cut short. */
static gboolean
type_text(const PhotoResearch *self, const char *text, GError **error)
{
    PcStream *stream = stream_of(self);

    for (const char *p = text; *p != '\0'; p++) {
        if ((p != text && !pc_clock_sleep_us(stream->clock, PC_MS(self->character_gap_ms), NULL, error)) ||
            !pc_stream_write(stream, p, 1, NULL, error))
            return FALSE;
    }
    return TRUE;
}

static GStrv
exchange(PhotoResearch *self, const char *command, guint timeout_ms, GCancellable *cancellable,
         GError **error)
{
    PcStream *stream = stream_of(self);
    g_autofree char *typed = g_strconcat(command, "\r", NULL);

    self->last_code = 0;
    if (!pc_stream_drain(stream, COMMAND_PAUSE_MS, cancellable, error) || !type_text(self, typed, error))
        return NULL;

    g_autofree char *line =
        pc_stream_read_line(stream, '\r', pc_stream_deadline(stream, timeout_ms), cancellable, error);
    if (line == NULL)
        return NULL;

    g_auto(GStrv) fields = g_strsplit(line, ",", -1);
    if (fields[0] == NULL || !pc_meter_parse_code(fields[0], &self->last_code))
        pc_meter_fail_garbled(line, error);
    else if (self->last_code != 0)
        pc_meter_fail_code(codes, self->last_code, error);
    else
        return g_strdupv(fields + 1);
    return NULL;
}

/* Returns (transfer full): the fields after the status, of which there must be @least to @most. */
static GStrv
ask(PhotoResearch *self, const char *command, guint least, guint most, GCancellable *cancellable,
    GError **error)
{
    const guint timeout_ms = command[0] == 'M' ? self->meter.measure_timeout_ms : PC_METER_QUERY_TIMEOUT_MS;
    g_auto(GStrv) fields = exchange(self, command, timeout_ms, cancellable, error);

    if (fields != NULL && g_strv_length(fields) >= least && g_strv_length(fields) <= most)
        return g_steal_pointer(&fields);
    if (fields != NULL)
        pc_fail(error, PC_ERROR_GARBLED, "the reply belongs to another command");
    pc_meter_fail_command(command, cancellable, error);
    return NULL;
}

static gboolean
tell(PhotoResearch *self, const char *command, GCancellable *cancellable, GError **error)
{
    g_auto(GStrv) fields = ask(self, command, 0, 0, cancellable, error);

    return fields != NULL;
}

/* A reading looks the same in foot-lamberts, so the unit is read back. */
static gboolean
check_metric(PhotoResearch *self, GCancellable *cancellable, GError **error)
{
    g_auto(GStrv) setup = ask(self, "D601", SETUP_UNITS_FIELD + 1, G_MAXUINT, cancellable, error);
    int units = 0;

    return setup != NULL &&
           ((pc_meter_parse_code(setup[SETUP_UNITS_FIELD], &units) && units == UNITS_METRIC) ||
            pc_fail(error, PC_ERROR_CONDITION, "it stays in foot-lamberts; set metric units on the meter"));
}

static gboolean
set_up(PhotoResearch *self, GCancellable *cancellable, GError **error)
{
    const double sync_hz = pc_text_meter_sync_hz(&self->meter, MIN_SYNC_HZ, MAX_SYNC_HZ);
    g_autofree char *rate = g_strconcat("SK", pc_number_text(pc_number_round(sync_hz, 4)).text, NULL);
    /* Metric, the 2 degree observer, adaptive exposure; then the given rate, or no sync. */
    const char *const commands[] = {"SU1", "SO2", "SE0", sync_hz > 0 ? "SS3" : "SS0",
                                    sync_hz > 0 ? rate : NULL};

    self->meter.is_set_up = FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(commands) && commands[i] != NULL; i++) {
        if (!tell(self, commands[i], cancellable, error))
            return FALSE;
    }
    self->meter.is_set_up = check_metric(self, cancellable, error);
    return self->meter.is_set_up;
}

static gboolean
pr_prepare(PcColorimeter *colorimeter, double refresh_hz, GCancellable *cancellable, GError **error)
{
    PhotoResearch *self = (PhotoResearch *)colorimeter;

    self->meter.refresh_hz = refresh_hz;
    return set_up(self, cancellable, error);
}

/* Report 1 gives x and y to more digits than report 2's X, Y and Z would. */
static gboolean
pr_measure(PcColorimeter *colorimeter, PcReading *reading, GCancellable *cancellable, GError **error)
{
    PhotoResearch *self = (PhotoResearch *)colorimeter;
    double values[4];

    if (!self->meter.is_set_up && !set_up(self, cancellable, error))
        return FALSE;

    g_auto(GStrv) fields = ask(self, "M1", G_N_ELEMENTS(values), G_N_ELEMENTS(values), cancellable, error);

    if (fields == NULL && self->last_code == CODE_TOO_DARK) {
        g_clear_error(error);
        *reading = (PcReading){.under_range = TRUE};
        return TRUE;
    }
    if (fields == NULL)
        return FALSE;
    if (!pc_meter_parse_numbers(fields, G_N_ELEMENTS(values), values))
        return pc_fail(error, PC_ERROR_GARBLED, "the reading is not made of numbers");
    if (values[0] != 0)
        return pc_fail(error, PC_ERROR_CONDITION,
                       "it does not measure luminance; fit a lens, and select it as the meter's accessory");
    *reading = (PcReading){.luminance_cd_m2 = values[1], .x = values[2], .y = values[3]};
    return TRUE;
}

static void
pr_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    PhotoResearch *self = (PhotoResearch *)base;

    pc_text_meter_configure(&self->meter, ini, group, DEFAULT_MEASURE_TIMEOUT_MS);
    self->character_gap_ms = pc_ini_integer(ini, group, "character_gap_ms", 10, 0, 200);
}

/* PHOTO is answered only in local mode. The greeting is waited for but not judged: the model's name is. */
static gboolean
enter_remote_mode(PhotoResearch *self, GCancellable *cancellable, GError **error)
{
    PcStream *stream = stream_of(self);
    g_autoptr(GError) fault = NULL;

    if (!type_text(self, "Q", error) || !pc_stream_drain(stream, LOCAL_PAUSE_MS, cancellable, error) ||
        !type_text(self, "PHOTO", error))
        return FALSE;
    g_free(pc_stream_read_line(stream, '\r', pc_stream_deadline(stream, REMOTE_TIMEOUT_MS), cancellable,
                               &fault));
    if (fault == NULL || pc_error_is(fault, PC_ERROR_TIMEOUT) || pc_error_is(fault, PC_ERROR_GARBLED))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&fault));
    return FALSE;
}

static gboolean
pr_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    PhotoResearch *self = (PhotoResearch *)base;
    const char *wanted = base->driver->variant;
    g_autoptr(GError) fault = NULL;

    self->meter.is_set_up = FALSE;
    if (!enter_remote_mode(self, cancellable, error))
        return FALSE;

    g_auto(GStrv) model = ask(self, "D111", 1, 1, cancellable, &fault);
    if (model == NULL || !g_str_equal(g_strstrip(model[0]), wanted))
        return pc_text_meter_fail_identity(&self->meter, wanted, model != NULL ? model[0] : "", fault, error);

    g_auto(GStrv) serial = ask(self, "D110", 1, 1, cancellable, error);
    if (serial == NULL)
        return FALSE;

    /* This report is known from a sister model only. */
    g_auto(GStrv) firmware = ask(self, "D114", 1, G_MAXUINT, cancellable, &fault);
    if (firmware == NULL && self->last_code == 0) {
        g_propagate_error(error, g_steal_pointer(&fault));
        return FALSE;
    }
    pc_instrument_set_identity(base, "Photo Research,%s,%s,%s", wanted, g_strstrip(serial[0]),
                               firmware != NULL ? g_strstrip(firmware[0]) : "");
    return TRUE;
}

static void
pr_disconnect(PcInstrument *base, gboolean in_step)
{
    if (in_step && pc_stream_drain(base->stream, COMMAND_PAUSE_MS, NULL, NULL))
        type_text((PhotoResearch *)base, "Q", NULL);
}

static const PcColorimeterOps pr_ops = {.prepare = pr_prepare, .measure = pr_measure};

#define DRIVER(driver_name, model)                                                                           \
    {                                                                                                        \
        .name = (driver_name), .size = sizeof(PhotoResearch), .has_port = TRUE,                              \
        .line = {.baud = 9600, .data_bits = 8, .stop_bits = 1}, .configure = pr_configure,                   \
        .connect = pr_connect, .disconnect = pr_disconnect, .ops = &pr_ops, .variant = (model),              \
    }

const PcDriver pc_pr655_driver = DRIVER("pr655", "PR-655");
const PcDriver pc_pr670_driver = DRIVER("pr670", "PR-670");
