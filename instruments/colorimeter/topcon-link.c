#include "topcon-link.h"

#include <math.h>

/* Long enough for an END that may or may not follow. */
#define TRAILER_MS 200
/* Rounding to four digits, or x and y to three, stays well within these. */
#define LUMINANCE_SLACK 0.002
#define CHROMATICITY_SLACK 0.0015

void
pc_topcon_configure(PcTopcon *self, PcIni *ini, const char *group, const PcMeterCode *codes,
                    int default_timeout_ms)
{
    static const char *const keys[] = {"baud", "data_bits", "parity", "stop_bits"};
    const char *port = self->meter.colorimeter.base.port;

    self->codes = codes;
    pc_text_meter_configure(&self->meter, ini, group, default_timeout_ms);
    if (port == NULL || pc_address_is_remote(port))
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (!pc_ini_has(ini, group, keys[i]))
            pc_ini_refuse(ini, group, "port",
                          "%s is missing; copy baud, data_bits, parity and stop_bits from the meter's own "
                          "RS-232C settings",
                          keys[i]);
    }
}

static PcStream *
stream_of(const PcTopcon *self)
{
    return self->meter.colorimeter.base.stream;
}

/* An error code may stand in place of any line. */
static char *
next_line(PcTopcon *self, gint64 deadline_us, GCancellable *cancellable, GError **error)
{
    g_autofree char *line = pc_stream_read_line(stream_of(self), '\r', deadline_us, cancellable, error);

    if (line == NULL)
        return NULL;
    g_strstrip(line);
    if (g_str_equal(line, "NO")) {
        pc_fail(error, PC_ERROR_REFUSED, "the meter says NO");
        return NULL;
    }
    if (line[0] != 'E' || !g_ascii_isdigit(line[1]) || !pc_meter_parse_code(line + 1, &self->last_code))
        return g_steal_pointer(&line);
    if (pc_stream_drain(stream_of(self), TRAILER_MS, cancellable, error))
        pc_meter_fail_code(self->codes, self->last_code, error);
    return NULL;
}

static gboolean
send_command(PcTopcon *self, const char *command, GCancellable *cancellable, GError **error)
{
    PcStream *stream = stream_of(self);

    self->last_code = 0;
    if (!pc_stream_drain(stream, 0, cancellable, error) ||
        !pc_stream_write_line(stream, command, "\r\n", cancellable, error))
        return FALSE;

    const gint64 deadline_us = pc_stream_deadline(stream, PC_METER_QUERY_TIMEOUT_MS);
    g_autofree char *line = next_line(self, deadline_us, cancellable, error);

    /* An END here closes the command before. */
    if (g_strcmp0(line, "END") == 0) {
        g_free(line);
        line = next_line(self, deadline_us, cancellable, error);
    }
    return line != NULL && (g_str_equal(line, "OK") || pc_meter_fail_garbled(line, error));
}

gboolean
pc_topcon_tell(PcTopcon *self, const char *command, GCancellable *cancellable, GError **error)
{
    return send_command(self, command, cancellable, error) ||
           pc_meter_fail_command(command, cancellable, error);
}

static GStrv
read_lines(PcTopcon *self, guint count, guint timeout_ms, GCancellable *cancellable, GError **error)
{
    const gint64 deadline_us = pc_stream_deadline(stream_of(self), timeout_ms);
    g_auto(GStrv) lines = g_new0(char *, count + 1);

    for (guint i = 0;; i++) {
        g_autofree char *line = next_line(self, deadline_us, cancellable, error);

        if (line == NULL)
            return NULL;
        if (g_str_equal(line, "END") != (i == count)) {
            pc_fail(error, PC_ERROR_GARBLED,
                    "the reply does not have %u lines; set the meter to its normal output format", count);
            return NULL;
        }
        if (i == count)
            return g_steal_pointer(&lines);
        lines[i] = g_steal_pointer(&line);
    }
}

GStrv
pc_topcon_ask(PcTopcon *self, const char *command, guint count, guint timeout_ms, GCancellable *cancellable,
              GError **error)
{
    GStrv lines = send_command(self, command, cancellable, error)
                      ? read_lines(self, count, timeout_ms, cancellable, error)
                      : NULL;

    if (lines == NULL)
        pc_meter_fail_command(command, cancellable, error);
    return lines;
}

gboolean
pc_topcon_run(PcTopcon *self, const char *command, guint timeout_ms, GCancellable *cancellable,
              GError **error)
{
    if (!pc_topcon_tell(self, command, cancellable, error))
        return FALSE;

    g_autofree char *line =
        next_line(self, pc_stream_deadline(stream_of(self), timeout_ms), cancellable, error);
    return line != NULL || pc_meter_fail_command(command, cancellable, error);
}

/* Returns (transfer full): the answer, which is empty if the meter does not know the question. */
static char *
ask_optional(PcTopcon *self, const char *command, GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) fault = NULL;
    g_auto(GStrv) lines = pc_topcon_ask(self, command, 1, PC_METER_QUERY_TIMEOUT_MS, cancellable, &fault);

    if (lines != NULL || pc_error_is(fault, PC_ERROR_REFUSED))
        return g_strdup(lines != NULL ? lines[0] : "");
    g_propagate_error(error, g_steal_pointer(&fault));
    return NULL;
}

gboolean
pc_topcon_identify(PcTopcon *self, const char *model, GCancellable *cancellable, GError **error)
{
    /* The model may have come late, from a connection before. This one's would then pass for the serial. */
    if (!pc_stream_drain(stream_of(self), TRAILER_MS, cancellable, error))
        return FALSE;

    g_autofree char *serial = ask_optional(self, "SRL", cancellable, error);
    g_autofree char *firmware = serial != NULL ? ask_optional(self, "VER", cancellable, error) : NULL;

    if (firmware != NULL)
        pc_instrument_set_identity(&self->meter.colorimeter.base, "Topcon,%s,%s,%s", model, serial, firmware);
    return firmware != NULL;
}

gboolean
pc_topcon_reading(char *const *lines, PcReading *reading, GError **error)
{
    double values[4];
    double xy[2];

    if (!pc_meter_parse_numbers(lines, G_N_ELEMENTS(values), values))
        return pc_fail(error, PC_ERROR_GARBLED, "the reading is not made of numbers");
    *reading = pc_reading_from_tristimulus(values[1], values[2], values[3]);

    /* Darkness has no x and y, and the meter may print anything for them. */
    const gboolean has_colour = values[0] > 0 && pc_meter_parse_numbers(lines + 4, G_N_ELEMENTS(xy), xy);
    if (fabs(values[0] - values[2]) > LUMINANCE_SLACK * fabs(values[2]) ||
        (has_colour && hypot(xy[0] - reading->x, xy[1] - reading->y) > CHROMATICITY_SLACK))
        return pc_fail(error, PC_ERROR_GARBLED,
                       "the values of one reading disagree; check the cable, and that the unit is cd/m2");
    return TRUE;
}

PcReading
pc_topcon_dark_reading(char *const *lines)
{
    PcReading reading = {0};
    double values[3];

    if (pc_meter_parse_numbers(lines + 1, G_N_ELEMENTS(values), values))
        reading = pc_reading_from_tristimulus(values[0], values[1], values[2]);
    if (pc_meter_parse_numbers(lines, 1, values))
        reading.luminance_cd_m2 = values[0];
    reading.under_range = TRUE;
    return reading;
}
