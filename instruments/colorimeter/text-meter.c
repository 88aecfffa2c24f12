#include "text-meter.h"

#include "number.h"

#include <math.h>

void
pc_text_meter_configure(PcTextMeter *self, PcIni *ini, const char *group, int default_timeout_ms)
{
    self->measure_timeout_ms =
        (guint)pc_ini_integer(ini, group, "measure_timeout_ms", default_timeout_ms, 100, 600000);
}

double
pc_text_meter_sync_hz(const PcTextMeter *self, double min_hz, double max_hz)
{
    if (!isfinite(self->refresh_hz) || self->refresh_hz < min_hz)
        return 0;
    return self->refresh_hz / ceil(self->refresh_hz / max_hz);
}

gboolean
pc_meter_parse_numbers(char *const *fields, guint count, double *values)
{
    for (guint i = 0; i < count; i++) {
        if (fields[i] == NULL || !pc_number_parse(fields[i], &values[i]))
            return FALSE;
    }
    return TRUE;
}

gboolean
pc_meter_parse_code(const char *text, int *code)
{
    g_autofree char *bare = g_strstrip(g_strdup(text));
    gint64 value = 0;

    if (!g_ascii_string_to_signed(bare, 10, G_MININT, G_MAXINT, &value, NULL))
        return FALSE;
    *code = (int)value;
    return TRUE;
}

gboolean
pc_meter_fail_code(const PcMeterCode *codes, int code, GError **error)
{
    for (; codes->meaning != NULL; codes++) {
        if (codes->code == code)
            return pc_fail(error, codes->error, "%s (code %d)", codes->meaning, code);
    }
    return pc_fail(error, PC_ERROR_REFUSED, "refused with code %d; see the instrument's manual", code);
}

gboolean
pc_meter_fail_garbled(const char *line, GError **error)
{
    return pc_fail(error, PC_ERROR_GARBLED, "unexpected reply \"%.60s\"", line);
}

gboolean
pc_meter_fail_command(const char *command, GCancellable *cancellable, GError **error)
{
    if (!g_cancellable_is_cancelled(cancellable))
        g_prefix_error(error, "%s: ", command);
    return FALSE;
}

gboolean
pc_text_meter_fail_identity(const PcTextMeter *self, const char *model, const char *answer,
                            const GError *fault, GError **error)
{
    const char *port = self->colorimeter.base.port;

    if (fault == NULL)
        return pc_fail(error, PC_ERROR_WRONG_INSTRUMENT,
                       "%s answers \"%.60s\", which is no %s; correct port or driver", port, answer, model);
    if (pc_error_is(fault, PC_ERROR_TIMEOUT))
        return pc_fail(error, PC_ERROR_TIMEOUT, "no reply; check the cable, the port and its line settings");
    if (pc_error_is(fault, PC_ERROR_GARBLED) || pc_error_is(fault, PC_ERROR_REFUSED))
        return pc_fail(error, PC_ERROR_WRONG_INSTRUMENT,
                       "%s answers like no %s (%s); correct port, driver or the line settings", port, model,
                       fault->message);
    g_propagate_error(error, g_error_copy(fault));
    return FALSE;
}
