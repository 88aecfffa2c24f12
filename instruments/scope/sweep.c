#include "sweep.h"

#include "number.h"

#include <math.h>

#define VOLT_DIVISIONS 8
#define STATE_MARGIN_MS 2000
#define POLL_MS 10
#define POLLS_PER_SWEEP 12

double
pc_sweep_step_up(double value, double unit)
{
    static const double steps[] = {1, 2, 5};

    for (gsize i = 0;; i++) {
        const double step = unit * steps[i % 3];

        if (!(step < value * (1 - 1e-9)))
            return step;
        if (i % 3 == 2)
            unit *= 10;
    }
}

double
pc_sweep_centre_v(const PcSignalRange *range)
{
    return (range->low + range->high) / 2;
}

double
pc_sweep_scale_v(const PcScope *scope, PcSignal signal, double near_offset_v)
{
    const PcSignalRange *range = &scope->armed.ranges[signal];
    const double ratio = scope->probe_ratio[signal];
    const double finest_v = ratio * (fabs(pc_sweep_centre_v(range)) > near_offset_v * ratio ? 0.5 : 0.001);

    return pc_sweep_step_up(MAX((range->high - range->low) / VOLT_DIVISIONS, finest_v), 0.001 * ratio);
}

double
pc_sweep_level_v(const PcScope *scope, double clip_v)
{
    const PcCaptureSetup *setup = &scope->armed;

    return setup->untriggered ? pc_sweep_centre_v(&setup->ranges[setup->trigger]) + clip_v : setup->level;
}

gboolean
pc_sweep_await(const PcScope *scope, const PcScpi *scpi, const char *query, const char *const *states,
               PcSweepState wanted, double span_s, gboolean *set_off, GError **error)
{
    PcClock *clock = scpi->stream->clock;
    const gint64 deadline_us = pc_clock_now_us(clock) + PC_MS(span_s * 1000 + STATE_MARGIN_MS);
    int state = 0;

    while (pc_scpi_query_choice(scpi, query, states, &state, error)) {
        const gboolean is_late = pc_clock_now_us(clock) >= deadline_us;

        if (set_off != NULL)
            *set_off = is_late && scope->armed.untriggered && state == PC_SWEEP_STOPPED;
        if (state == (int)wanted || (set_off != NULL && *set_off))
            return TRUE;
        if (is_late)
            return pc_fail(error, PC_ERROR_CONDITION, "%s (its state is %s); check the probe on channel %d",
                           wanted == PC_SWEEP_WAITING ? "it did not come to wait for a trigger"
                                                      : "no trigger came",
                           states[state], scope->channel[scope->armed.trigger]);
        if (!pc_clock_sleep_us(clock, PC_MS(MAX(POLL_MS, span_s * 1000 / POLLS_PER_SWEEP)), scpi->cancellable,
                               error))
            break;
    }
    return FALSE;
}

gboolean
pc_sweep_place(const PcCaptureSetup *setup, const PcSweepAxis *axis, PcWave *wave, gsize *first,
               GError **error)
{
    const double from = floor((-setup->before_s - axis->origin_s) / axis->interval_s);
    const double to = ceil((setup->after_s - axis->origin_s) / axis->interval_s);

    if (axis->interval_s > setup->max_interval_s * (1 + 1e-6))
        return pc_fail(error, PC_ERROR_CONDITION, "the record's samples are %s s apart, which is too coarse",
                       pc_number_text(axis->interval_s).text);
    if (!(from >= 0 && to < axis->points))
        return pc_fail(error, PC_ERROR_CONDITION, "the record, from %s s, does not cover the time asked for",
                       pc_number_text(axis->origin_s).text);
    *first = (gsize)from;
    wave->count = (gsize)(to - from) + 1;
    wave->start_s = axis->origin_s + from * axis->interval_s;
    wave->interval_s = axis->interval_s;
    return TRUE;
}

static int
code_at(PcCodeFormat format, const guint8 *bytes, gsize index)
{
    if (format == PC_CODES_UNSIGNED_16)
        return bytes[2 * index] | bytes[2 * index + 1] << 8;
    return format == PC_CODES_SIGNED_8 && bytes[index] > G_MAXINT8 ? bytes[index] - 256 : bytes[index];
}

void
pc_sweep_decode(const PcSweepCoding *coding, const guint8 *bytes, PcWave *wave)
{
    static const struct {
        int least;
        int most;
        int step;
    } converters[] = {
        [PC_CODES_UNSIGNED_8] = {0, G_MAXUINT8, 1},
        [PC_CODES_SIGNED_8] = {G_MININT8, G_MAXINT8, 1},
        [PC_CODES_UNSIGNED_16] = {0, 0xFFF0, 16},
    };
    const double reach = coding->clip_v / coding->step_v;
    const PcCodeFormat format = coding->format;
    const float zero = (float)coding->zero;
    const float step_v = (float)coding->step_v;
    const int clip_low =
        (int)floor(fmin(fmax(converters[format].least, coding->middle - reach), G_MAXUINT16));
    const int clip_high = (int)ceil(fmax(fmin(converters[format].most, coding->middle + reach), G_MININT16));
    float *values = g_new(float, wave->count);
    gboolean clipped = FALSE;

    for (gsize i = 0; i < wave->count; i++) {
        const int code = code_at(format, bytes, i);

        values[i] = ((float)code - zero) * step_v;
        clipped |= (code <= clip_low) | (code >= clip_high);
    }
    wave->values = values;
    wave->resolution = coding->step_v * converters[format].step;
    wave->clipped = clipped;
}
