#include "trace-codes.h"

#include <math.h>

#define CODE_HIGH 65534
#define CODE_NO_VALUE 65535

static PcTraceRange
range_of(const GArray *values)
{
    PcTraceRange range = {NAN, NAN};

    for (guint i = 0; i < values->len; i++) {
        const double value = g_array_index(values, float, i);

        if (isfinite(value))
            range = (PcTraceRange){fmin(range.low, value), fmax(range.high, value)};
    }
    return range;
}

GBytes *
pc_trace_encode(const GArray *values, PcTraceRange *range)
{
    guint16 *codes = g_new(guint16, values->len);

    *range = range_of(values);
    const double scale = range->high > range->low ? CODE_HIGH / (range->high - range->low) : 0;

    for (guint i = 0; i < values->len; i++) {
        const double value = g_array_index(values, float, i);
        const guint16 code = isfinite(value) ? (guint16)lrint((value - range->low) * scale) : CODE_NO_VALUE;

        codes[i] = GUINT16_TO_BE(code);
    }
    return g_bytes_new_take(codes, values->len * sizeof *codes);
}

void
pc_trace_decode(GBytes *codes, PcTraceRange range, GArray *values)
{
    gsize size = 0;
    const guint8 *bytes = g_bytes_get_data(codes, &size);
    const guint first = values->len;

    g_array_set_size(values, first + (guint)(size / 2));
    for (gsize i = 0; i < size / 2; i++) {
        const int code = bytes[2 * i] << 8 | bytes[2 * i + 1];
        const double share = (double)code / CODE_HIGH;

        g_array_index(values, float, first + i) =
            code == CODE_NO_VALUE ? NAN : (float)(range.low * (1 - share) + range.high * share);
    }
}
