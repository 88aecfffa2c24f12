#include "flicker.h"

#include "tones.h"
#include "waveform.h"

#include <math.h>

/* Flat to 65 Hz and shut from 95 Hz, so that neither noise nor the backlight's ripple counts as flicker. */
#define CUTOFF_HZ 80
#define FILTER_REACH_S 0.092
#define BINNED_INTERVAL_S 50e-6
#define FILTERED_INTERVAL_S 1e-3
#define LEAST_SPAN_S 0.5
#define MOST_INTERVAL_S 2e-3
#define LEAST_CODES 50
#define MOST_TONES 12

double
pc_flicker_weight(double frequency_hz)
{
    static const struct {
        double hz;
        double weight;
    } points[] = {{0, 1}, {20, 1}, {30, 0.708}, {40, 0.501}, {50, 0.251}, {60, 0.010}, {62, 0}};

    for (gsize i = 1; i < G_N_ELEMENTS(points); i++) {
        const double share = (frequency_hz - points[i - 1].hz) / (points[i].hz - points[i - 1].hz);

        if (share <= 1)
            return points[i - 1].weight + share * (points[i].weight - points[i - 1].weight);
    }
    return 0;
}

/* Returns (transfer full): a sinc in Blackman's window, of 2 * @reach + 1 taps that add up to 1. */
static double *
design_filter(gsize reach, double interval_s)
{
    double *taps = g_new0(double, 2 * reach + 1);
    double sum = 0;

    for (gsize i = 0; i <= 2 * reach; i++) {
        const double offset = (double)i - (double)reach;
        const double x = 2 * G_PI * CUTOFF_HZ * interval_s * offset;
        const double w = G_PI * offset / (double)reach;

        taps[i] = (i == reach ? 1 : sin(x) / x) * (0.42 + 0.5 * cos(w) + 0.08 * cos(2 * w));
        sum += taps[i];
    }
    for (gsize i = 0; i <= 2 * reach; i++)
        taps[i] /= sum;
    return taps;
}

/* Returns (transfer full): the slow part of the light above @dark. Updates @count and @interval_s. */
static float *
low_pass(const float *values, double dark, gsize *count, double *interval_s)
{
    const gsize width = (gsize)fmax(1, round(BINNED_INTERVAL_S / *interval_s));
    const double binned_s = *interval_s * (double)width;
    const gsize reach = (gsize)(FILTER_REACH_S / binned_s);
    const gsize stride = (gsize)fmax(1, round(FILTERED_INTERVAL_S / binned_s));
    g_autofree float *binned = pc_tones_bin(values, *count, width);
    g_autofree double *taps = design_filter(reach, binned_s);

    *count = (*count / width - 2 * reach) / stride;
    *interval_s = binned_s * (double)stride;

    float *light = g_new0(float, *count);
    for (gsize i = 0; i < *count; i++) {
        double sum = 0;

        for (gsize k = 0; k <= 2 * reach; k++)
            sum += taps[k] * binned[i * stride + k];
        light[i] = (float)(sum - dark);
    }
    return light;
}

static double
strongest_weighted_peak(const float *light, gsize count, double interval_s, double least)
{
    PcTone tones[MOST_TONES];
    const guint n_tones = pc_tones_find(light, count, least, tones, MOST_TONES);
    double strongest = least;

    for (guint i = 0; i < n_tones; i++) {
        const double weight = pc_flicker_weight(tones[i].cycles_per_sample / interval_s);

        strongest = fmax(strongest, weight * tones[i].amplitude);
    }
    return strongest;
}

gboolean
pc_flicker_measure(const float *values, gsize count, double interval_s, double dark, double resolution,
                   PcFlicker *flicker)
{
    if (!((double)count * interval_s >= LEAST_SPAN_S && interval_s <= MOST_INTERVAL_S))
        return FALSE;

    const double span = pc_waveform_max(values, count) - pc_waveform_min(values, count);
    const double hidden = span < 1.5 * resolution ? resolution : 0;
    g_autofree float *light = low_pass(values, dark, &count, &interval_s);
    const double mean = pc_waveform_mean(light, count);
    const double highest = pc_waveform_max(light, count);
    const double lowest = pc_waveform_min(light, count);

    if (!(mean > LEAST_CODES * resolution && highest + lowest > 0))
        return FALSE;

    const double least = fmax(hidden / 2, mean * G_SQRT2 * pow(10, PC_FLICKER_FLOOR_DB / 20));
    flicker->contrast_percent = 100 * fmax(highest - lowest, hidden) / ((highest + lowest) / 2);
    flicker->jeita_db = 20 * log10(strongest_weighted_peak(light, count, interval_s, least) / G_SQRT2 / mean);
    return TRUE;
}
