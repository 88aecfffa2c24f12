#include "waveform.h"

#include <math.h>

#define MIN_PLATEAU_SAMPLES 4
/* A straight ramp ends 0.125 of its 10-90 % time beyond either mark. */
#define SKIRT_PER_RISE 0.15
/* As fractions of the swing. A tail that drifts by this much in one rise time is about 0.5 % short. */
#define MAX_DRIFT 0.02
#define MAX_NOISE 0.125
/* A crossing is fitted to the samples within this of its level. */
#define FIT_BAND 0.07
/* A compiler may not reorder a sum or a search, but it vectorises several that run side by side. */
#define LANES 4

double
pc_waveform_mean(const float *values, gsize count)
{
    double sums[LANES] = {0};
    double sum = 0;
    gsize i = 0;
    for (; i + LANES <= count; i += LANES) {
        for (gsize lane = 0; lane < LANES; lane++)
            sums[lane] += values[i + lane];
    }
    for (; i < count; i++)
        sum += values[i];
    for (gsize lane = 0; lane < LANES; lane++)
        sum += sums[lane];
    return count > 0 ? sum / (double)count : NAN;
}

static double
extreme(const float *values, gsize count, float sign)
{
    float highest[LANES] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY};
    int unknown[LANES] = {0};
    gsize i = 0;
    for (; i + LANES <= count; i += LANES) {
        for (gsize lane = 0; lane < LANES; lane++) {
            highest[lane] = MAX(highest[lane], sign * values[i + lane]);
            unknown[lane] |= isnan(values[i + lane]);
        }
    }
    for (; i < count; i++) {
        highest[0] = MAX(highest[0], sign * values[i]);
        unknown[0] |= isnan(values[i]);
    }
    for (gsize lane = 1; lane < LANES; lane++) {
        highest[0] = MAX(highest[0], highest[lane]);
        unknown[0] |= unknown[lane];
    }
    return count > 0 && !unknown[0] ? sign * highest[0] : NAN;
}

double
pc_waveform_max(const float *values, gsize count)
{
    return extreme(values, count, 1);
}

double
pc_waveform_min(const float *values, gsize count)
{
    return extreme(values, count, -1);
}

/* A trace seen as going from 0 to 1, whichever way it really goes. */
typedef struct {
    const float *values;
    gsize count;
    double initial;
    double per_swing;
} Trace;

static double
fraction_at(const Trace *trace, gsize index)
{
    return (trace->values[index] - trace->initial) * trace->per_swing;
}

/* The last sample before the crossing, from @first to @last. The running sum of (sample - level) is lowest
 * there, and unlike a threshold it is not fooled by one noisy sample. */
static gsize
sample_before(const Trace *trace, double level, gsize first, gsize last)
{
    double sum = 0;
    double lowest = 0;
    gsize found = first;
    for (gsize i = first + 1; i <= last; i++) {
        sum += fraction_at(trace, i) - level;
        if (sum < lowest) {
            lowest = sum;
            found = i;
        }
    }
    return found;
}

/* Where a least-squares parabola through @centre +- @reach meets @level; NAN if it does not, in that span. */
static double
fitted_crossing(const Trace *trace, double level, gsize centre, gsize reach)
{
    double n = 0, t2 = 0, t4 = 0, y = 0, ty = 0, t2y = 0;
    for (gsize i = centre - reach; i <= centre + reach; i++) {
        double t = (double)i - (double)centre;
        double excess = fraction_at(trace, i) - level;
        n += 1;
        t2 += t * t;
        t4 += t * t * t * t;
        y += excess;
        ty += t * excess;
        t2y += t * t * excess;
    }
    double curve = (n * t2y - t2 * y) / (n * t4 - t2 * t2);
    double slope = ty / t2;
    double offset = (y - curve * t2) / n;
    double root = -2 * offset / (slope + sqrt(slope * slope - 4 * curve * offset));
    return slope > 0 && fabs(root) <= (double)reach ? (double)centre + root : NAN;
}

static double
crossing(const Trace *trace, double level, gsize first, gsize last)
{
    gsize before = sample_before(trace, level, first, last - 1);
    gsize below = before - sample_before(trace, level - FIT_BAND, first, before);
    gsize above = sample_before(trace, level + FIT_BAND, before, last) - before;
    gsize reach = MIN(below, above);
    double fitted = reach >= 2 ? fitted_crossing(trace, level, before, reach) : NAN;
    if (!isnan(fitted))
        return fitted;

    double low = fraction_at(trace, before);
    double high = fraction_at(trace, before + 1);
    double part = high > low ? (level - low) / (high - low) : 0.5;
    return (double)before + CLAMP(part, 0, 1);
}

/* From the differences of neighbours less their mean, so that a slope does not count as noise. */
static double
noise_rms(const float *values, gsize count)
{
    double slope = (values[count - 1] - values[0]) / (double)(count - 1);
    double sum = 0;
    for (gsize i = 1; i < count; i++) {
        double step = values[i] - values[i - 1] - slope;
        sum += step * step;
    }
    return sqrt(sum / (2 * (double)(count - 1)));
}

static gboolean
is_settled(const float *values, gsize count, double swing, double rise_samples)
{
    gsize half = count / 2;
    double drift = fabs(pc_waveform_mean(values, half) - pc_waveform_mean(values + count - half, half));
    double noise = noise_rms(values, count);
    double by_chance = 4 * noise * sqrt(2 / (double)half);
    return noise <= MAX_NOISE * swing &&
           drift <= MAX_DRIFT * swing * MIN(1, (double)half / rise_samples) + by_chance;
}

static gboolean
goes_back(const Trace *trace, gsize first, gsize last)
{
    gboolean arrived = FALSE;
    for (gsize i = first; i <= last; i++) {
        if (arrived && fraction_at(trace, i) < 0.1)
            return TRUE;
        arrived = arrived || fraction_at(trace, i) > 0.9;
    }
    return FALSE;
}

/* Takes the two levels from @head and @tail samples at the ends. */
static gboolean
set_levels(Trace *trace, gsize head, gsize tail, double min_swing)
{
    trace->initial = pc_waveform_mean(trace->values, head);
    double swing = pc_waveform_mean(trace->values + trace->count - tail, tail) - trace->initial;
    if (swing == 0 || !(fabs(swing) >= min_swing))
        return FALSE;
    trace->per_swing = 1 / swing;
    return TRUE;
}

gboolean
pc_waveform_find_edge(const float *values, gsize count, double min_swing, PcEdge *edge)
{
    Trace trace = {.values = values, .count = count};
    gsize ends = MAX(2, count / 50);
    if (count / 2 < MIN_PLATEAU_SAMPLES || !isfinite(pc_waveform_mean(values, count)) ||
        !set_levels(&trace, ends, ends, min_swing))
        return FALSE;

    gsize start = sample_before(&trace, 0.1, 0, count - 2);
    gsize end = sample_before(&trace, 0.9, start, count - 2) + 1;
    gsize rise = end - start;
    gsize skirt = (gsize)(SKIRT_PER_RISE * (double)rise);
    gsize margin = skirt + MAX(MIN_PLATEAU_SAMPLES, rise / 10);
    if (start + 1 < margin || end + margin > count || goes_back(&trace, start, end))
        return FALSE;

    /* The half of each plateau next to the edge may still be settling. */
    gsize head = (start + 1 - skirt) / 2;
    gsize tail = (count - end - skirt) / 2;
    if (!set_levels(&trace, head, tail, min_swing))
        return FALSE;
    double swing = 1 / trace.per_swing;
    if (!is_settled(values, head, fabs(swing), (double)rise) ||
        !is_settled(values + count - tail, tail, fabs(swing), (double)rise))
        return FALSE;

    gsize first = start > rise ? start - rise : 0;
    gsize last = MIN(end + rise, count - 1);
    *edge = (PcEdge){
        .initial = trace.initial,
        .final = trace.initial + swing,
        .at_10_percent = crossing(&trace, 0.1, first, last),
        .at_90_percent = crossing(&trace, 0.9, first, last),
    };
    return TRUE;
}

GArray *
pc_waveform_thin(const float *values, gsize count, guint max_count, double *stride)
{
    g_return_val_if_fail(max_count >= 2, NULL);

    GArray *thinned = g_array_sized_new(FALSE, FALSE, sizeof(float), (guint)MIN(count, max_count));
    if (count <= max_count) {
        *stride = 1;
        return g_array_append_vals(thinned, values, (guint)count);
    }

    guint64 stretches = max_count / 2;
    for (guint64 stretch = 0; stretch < stretches; stretch++) {
        gsize end = (gsize)((stretch + 1) * count / stretches);
        gsize lowest = (gsize)(stretch * count / stretches);
        gsize highest = lowest;
        for (gsize i = lowest + 1; i < end; i++) {
            lowest = values[i] < values[lowest] ? i : lowest;
            highest = values[i] > values[highest] ? i : highest;
        }
        const float pair[] = {values[MIN(lowest, highest)], values[MAX(lowest, highest)]};
        g_array_append_vals(thinned, pair, 2);
    }
    *stride = (double)count / thinned->len;
    return thinned;
}
