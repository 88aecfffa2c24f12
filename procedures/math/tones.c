/* The spectrum's highest peak is located exactly and taken out of the samples, again and again. No period is
 * assumed, so harmonics, aliases and unrelated sources are all found alike. */
#include "tones.h"

#include "waveform.h"

#include <math.h>

#define LEAST_CYCLES 2.5
/* Noise passes this multiple of the spectrum's mean in one bin of 300 million. */
#define CLEAR_OF_NOISE 5

typedef struct {
    double re;
    double im;
} Phasor;

typedef struct {
    gsize count;
    double *rest; /* what the tones so far leave */
    double *window;
    gsize size; /* of the spectrum: a power of two */
    Phasor *spectrum;
} Search;

static Phasor
phasor_at(double angle_rad)
{
    return (Phasor){cos(angle_rad), sin(angle_rad)};
}

static Phasor
times(Phasor a, Phasor b)
{
    return (Phasor){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

void
pc_tone_add(const PcTone *tone, double gain, double first, double *values, gsize count)
{
    const Phasor turn = phasor_at(2 * G_PI * tone->cycles_per_sample);
    Phasor now = phasor_at(tone->phase_rad + 2 * G_PI * tone->cycles_per_sample * first);

    for (gsize i = 0; i < count; i++, now = times(now, turn))
        values[i] += gain * tone->amplitude * now.re;
}

float *
pc_tones_bin(const float *values, gsize count, gsize width)
{
    float *means = g_new0(float, count / width);

    for (gsize i = 0; i < count / width; i++)
        means[i] = (float)pc_waveform_mean(values + i * width, width);
    return means;
}

/* Cooley and Tukey's transform of the windowed rest, padded with zeros. */
static void
transform(const Search *self)
{
    Phasor *bins = self->spectrum;

    for (gsize i = 0, reversed = 0; i < self->size; i++) {
        gsize bit = self->size / 2;

        bins[reversed] = (Phasor){i < self->count ? self->rest[i] * self->window[i] : 0, 0};
        for (; (reversed & bit) != 0; bit /= 2)
            reversed ^= bit;
        reversed |= bit;
    }
    for (gsize half = 1; half < self->size; half *= 2) {
        const Phasor turn = phasor_at(-G_PI / (double)half);
        Phasor twiddle = {1, 0};

        for (gsize k = 0; k < half; k++, twiddle = times(twiddle, turn)) {
            for (gsize i = k; i < self->size; i += 2 * half) {
                const Phasor odd = times(bins[i + half], twiddle);

                bins[i + half] = (Phasor){bins[i].re - odd.re, bins[i].im - odd.im};
                bins[i] = (Phasor){bins[i].re + odd.re, bins[i].im + odd.im};
            }
        }
    }
}

/* In cycles a sample; NAN if only noise is left. */
static double
highest_peak(const Search *self)
{
    const gsize first = (gsize)ceil(LEAST_CYCLES * (double)self->size / (double)self->count);
    const gsize end = self->size / 2 - first;
    double sum = 0;
    double highest = 0;
    double before = INFINITY;
    gsize peak = 0;

    transform(self);
    for (gsize i = first - 1; i < end; i++) {
        const double height = hypot(self->spectrum[i].re, self->spectrum[i].im);

        /* The skirt of a drift only falls, and is no peak. */
        if (height > highest && height > before) {
            highest = height;
            peak = i;
        }
        sum += height;
        before = height;
    }
    return highest > CLEAR_OF_NOISE * sum / (double)(end - first) ? (double)peak / (double)self->size : NAN;
}

static PcTone
tone_at(const Search *self, double cycles_per_sample)
{
    const Phasor turn = phasor_at(-2 * G_PI * cycles_per_sample);
    Phasor now = {1, 0};
    Phasor sum = {0, 0};

    for (gsize i = 0; i < self->count; i++, now = times(now, turn)) {
        sum.re += self->rest[i] * self->window[i] * now.re;
        sum.im += self->rest[i] * self->window[i] * now.im;
    }
    return (PcTone){cycles_per_sample, 2 * hypot(sum.re, sum.im), atan2(sum.im, sum.re)};
}

/* Climbs to the top of the peak, by a parabola through three ever closer heights. */
static PcTone
refine(const Search *self, double frequency)
{
    static const double reaches_bins[] = {0.5, 0.2, 0.02};

    for (gsize i = 0; i < G_N_ELEMENTS(reaches_bins); i++) {
        const double reach = reaches_bins[i] / (double)self->count;
        const double below = tone_at(self, frequency - reach).amplitude;
        const double above = tone_at(self, frequency + reach).amplitude;
        const double bend = 2 * tone_at(self, frequency).amplitude - below - above;

        if (bend > 0)
            frequency += reach * fmax(-1, fmin((above - below) / (2 * bend), 1));
    }
    return tone_at(self, frequency);
}

/* Hann's window, with a sum of 1. The mean is taken through it too, so that part of a cycle leaves none. */
static void
prepare(const Search *self, const float *values)
{
    double mean = 0;

    for (gsize i = 0; i < self->count; i++) {
        self->window[i] = (1 - cos(2 * G_PI * ((double)i + 0.5) / (double)self->count)) / (double)self->count;
        mean += self->window[i] * values[i];
    }
    for (gsize i = 0; i < self->count; i++)
        self->rest[i] = values[i] - mean;
}

guint
pc_tones_find(const float *values, gsize count, double least_amplitude, PcTone *tones, guint most)
{
    if (count < 64)
        return 0;

    const gsize size = (gsize)1 << g_bit_storage(count - 1);
    g_autofree double *rest = g_new0(double, count);
    g_autofree double *window = g_new0(double, count);
    g_autofree Phasor *spectrum = g_new0(Phasor, size);
    const Search search = {count, rest, window, size, spectrum};
    guint found = 0;

    prepare(&search, values);
    for (; found < most; found++) {
        const double frequency = highest_peak(&search);

        if (isnan(frequency))
            break;
        tones[found] = refine(&search, frequency);
        if (tones[found].amplitude < least_amplitude)
            break;
        pc_tone_add(&tones[found], -1, 0, rest, count);
    }
    return found;
}
