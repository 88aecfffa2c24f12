/* Colorimetry Research CR-100. Built from the maker's manual, Remote Communication 1.36, and one public
 * driver. It has no zero command and no remote mode. */
#include "colorimeter-drivers.h"
#include "number.h"
#include "text-meter.h"

/* 10 s, and 0.5 s for each of up to 50 averaged readings: the averaging stays as set on the meter. */
#define DEFAULT_MEASURE_TIMEOUT_MS 36000
#define COMMAND_PAUSE_MS 50
#define MIN_SYNC_HZ 10.0
#define MAX_SYNC_HZ 10000.0
#define CODE_TOO_DARK (-305)
#define CODE_STEADY_SOURCE 101

enum {
    FIELD_STATUS,
    FIELD_CODE,
    FIELD_NAME, /* does not always repeat the command */
    FIELD_DATA,
    N_FIELDS
};

typedef struct {
    PcTextMeter meter;
    int last_code; /* of the last reply: negative for an error, positive for a warning */
} Cr100;

static const PcMeterCode codes[] = {
    {100, PC_ERROR_CONDITION, "there is too little light to sync to"},
    {102, PC_ERROR_CONDITION, "it found nothing to sync to"},
    {103, PC_ERROR_CONDITION, "its sync is too weak to trust"},
    {-302, PC_ERROR_CONDITION, "it cannot sync to the light"},
    {-303, PC_ERROR_CONDITION, "the light is not steady"},
    {-304, PC_ERROR_RANGE, "too little light for its range; set its range to automatic"},
    {-306, PC_ERROR_RANGE, "too much light; set its range to automatic, or fit a filter"},
    {-500, PC_ERROR_REFUSED, "it does not know the command; update its firmware"},
    {0},
};

/* Returns (transfer full): the reply's data. A warning may come under OK or ER, and is no failure here. */
static char *
exchange(Cr100 *self, const char *command, guint timeout_ms, GCancellable *cancellable, GError **error)
{
    PcStream *stream = self->meter.colorimeter.base.stream;

    self->last_code = 0;
    if (!pc_stream_drain(stream, COMMAND_PAUSE_MS, cancellable, error) ||
        !pc_stream_write_line(stream, command, "\n", cancellable, error))
        return NULL;

    g_autofree char *line =
        pc_stream_read_line(stream, '\n', pc_stream_deadline(stream, timeout_ms), cancellable, error);
    if (line == NULL)
        return NULL;

    g_auto(GStrv) fields = g_strsplit(line, ":", N_FIELDS);
    const gboolean is_ok = g_str_has_prefix(line, "OK:");
    if (g_strv_length(fields) != N_FIELDS || !(is_ok || g_str_has_prefix(line, "ER:")) ||
        !pc_meter_parse_code(fields[FIELD_CODE], &self->last_code))
        pc_meter_fail_garbled(line, error);
    else if (self->last_code < 0 || (self->last_code == 0 && !is_ok))
        pc_meter_fail_code(codes, self->last_code, error);
    else
        return g_strdup(fields[FIELD_DATA]);
    return NULL;
}

static char *
ask(Cr100 *self, const char *command, GCancellable *cancellable, GError **error)
{
    const guint timeout_ms =
        g_str_equal(command, "M") ? self->meter.measure_timeout_ms : PC_METER_QUERY_TIMEOUT_MS;
    char *data = exchange(self, command, timeout_ms, cancellable, error);

    if (data == NULL)
        pc_meter_fail_command(command, cancellable, error);
    return data;
}

/* Steady light needs no sync. After any other warning the reading may hold part of a frame. */
static gboolean
check_warning(Cr100 *self, int code, GError **error)
{
    if (code == CODE_STEADY_SOURCE)
        pc_colorimeter_warn(&self->meter.colorimeter, "the light is steady, so it did not sync");
    return code == 0 || code == CODE_STEADY_SOURCE || pc_meter_fail_code(codes, code, error);
}

static gboolean
tell(Cr100 *self, const char *command, GCancellable *cancellable, GError **error)
{
    g_autofree char *data = ask(self, command, cancellable, error);

    return data != NULL && check_warning(self, self->last_code, error);
}

static gboolean
set_up(Cr100 *self, GCancellable *cancellable, GError **error)
{
    const double sync_hz = pc_text_meter_sync_hz(&self->meter, MIN_SYNC_HZ, MAX_SYNC_HZ);
    g_autofree char *rate =
        g_strconcat("SM SyncFreq ", pc_number_text(pc_number_round(sync_hz, 5)).text, NULL);

    /* Colour, not flicker; then the given rate, or no sync. */
    self->meter.is_set_up = tell(self, "SM Mode 0", cancellable, error) &&
                            tell(self, sync_hz > 0 ? "SM SyncMode 2" : "SM SyncMode 0", cancellable, error) &&
                            (sync_hz <= 0 || tell(self, rate, cancellable, error));
    return self->meter.is_set_up;
}

static gboolean
cr100_prepare(PcColorimeter *colorimeter, double refresh_hz, GCancellable *cancellable, GError **error)
{
    Cr100 *self = (Cr100 *)colorimeter;

    self->meter.refresh_hz = refresh_hz;
    return set_up(self, cancellable, error);
}

/* The manual does not say whether the reply to M carries the warning, so it is asked for as well. */
static gboolean
check_stored_warnings(Cr100 *self, GCancellable *cancellable, GError **error)
{
    g_autofree char *data = ask(self, "RM Warnings", cancellable, error);
    int code = 0;

    if (data == NULL)
        return FALSE;
    return pc_meter_parse_code(data, &code) ? check_warning(self, code, error)
                                            : pc_meter_fail_garbled(data, error);
}

static gboolean
cr100_measure(PcColorimeter *colorimeter, PcReading *reading, GCancellable *cancellable, GError **error)
{
    Cr100 *self = (Cr100 *)colorimeter;
    double values[3];

    if (!self->meter.is_set_up && !set_up(self, cancellable, error))
        return FALSE;
    if (!tell(self, "M", cancellable, error)) {
        if (self->last_code != CODE_TOO_DARK)
            return FALSE;
        /* RM XYZ might still give the reading before. */
        g_clear_error(error);
        *reading = (PcReading){.under_range = TRUE};
        return TRUE;
    }

    g_autofree char *data = ask(self, "RM XYZ", cancellable, error);
    if (data == NULL)
        return FALSE;

    g_auto(GStrv) fields = g_strsplit(data, ",", G_N_ELEMENTS(values));
    if (!pc_meter_parse_numbers(fields, G_N_ELEMENTS(values), values))
        return pc_meter_fail_garbled(data, error);
    *reading = pc_reading_from_tristimulus(values[0], values[1], values[2]);
    return check_stored_warnings(self, cancellable, error);
}

static void
cr100_configure(PcInstrument *base, PcIni *ini, const char *group)
{
    pc_text_meter_configure((PcTextMeter *)base, ini, group, DEFAULT_MEASURE_TIMEOUT_MS);
}

static gboolean
cr100_connect(PcInstrument *base, GCancellable *cancellable, GError **error)
{
    Cr100 *self = (Cr100 *)base;
    g_autoptr(GError) fault = NULL;
    g_autofree char *model = ask(self, "RC Model", cancellable, &fault);

    self->meter.is_set_up = FALSE;
    if (model == NULL || !g_str_has_prefix(model, "CR-100"))
        return pc_text_meter_fail_identity(&self->meter, "CR-100", model, fault, error);

    g_autofree char *serial = ask(self, "RC ID", cancellable, error);
    g_autofree char *firmware = serial != NULL ? ask(self, "RC Firmware", cancellable, error) : NULL;
    if (firmware != NULL)
        pc_instrument_set_identity(base, "Colorimetry Research,%s,%s,%s", model, serial, firmware);
    return firmware != NULL;
}

static const PcColorimeterOps cr100_ops = {.prepare = cr100_prepare, .measure = cr100_measure};

const PcDriver pc_cr100_driver = {
    .name = "cr100",
    .size = sizeof(Cr100),
    .has_port = TRUE,
    .line = {.baud = 115200, .data_bits = 8, .stop_bits = 1, .rts_cts = TRUE},
    .configure = cr100_configure,
    .connect = cr100_connect,
    .ops = &cr100_ops,
};
