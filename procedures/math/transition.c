/* The backlight multiplies the cell's transmission. Its ripple is learned on the white plateau, continued
 * through the edge and divided out. Smoothing it away would stretch a step to 0.8 of the ripple's period. */
#include "transition.h"

#include "tones.h"
#include "waveform.h"

#include <math.h>

#define MOST_SAMPLES 12000
#define LEAST_SAMPLES 500
#define PLATEAU_SHARE 0.3
#define MOST_TONES 24
#define LEAST_CODES 50
/* These are shares of the swing. */
#define LEAST_TONE 3e-4
#define LEAST_BACKLIGHT 0.25
#define MOST_NOISE 0.03
#define MOST_DRIFT 0.002
/* These are shares of the edge's time. */
#define FIT_REACH 0.12
#define MOST_UNCERTAINTY 0.01 /* one standard deviation */
#define LEAST_EDGE_SAMPLES 12

typedef struct {
    double at; /* in samples */
    double uncertainty;
} Crossing;

void
pc_transition_clear(PcTransition *self)
{
    g_free(self->shares);
    *self = (PcTransition){0};
}

static gsize
plateau_count(const PcTransition *self)
{
    return (gsize)(PLATEAU_SHARE * (double)self->count);
}

/* Returns (transfer full): what each sample would have been, had the picture stayed white. */
static double *
continue_white(const PcTransition *self, gsize first, double swing)
{
    const gsize length = plateau_count(self);
    double *white = g_new0(double, self->count);
    PcTone tones[MOST_TONES];
    const guint n_tones = pc_tones_find(self->shares + first, length, LEAST_TONE * swing, tones, MOST_TONES);
    double level = 0;

    for (guint i = 0; i < n_tones; i++)
        pc_tone_add(&tones[i], 1, -(double)first, white, self->count);
    for (gsize i = first; i < first + length; i++)
        level += (self->shares[i] - white[i]) / (double)length;
    for (gsize i = 0; i < self->count; i++)
        white[i] += level;
    return white;
}

static PcTransitionResult
divide_ripple_out(PcTransition *self, double resolution, gboolean falling)
{
    const gsize length = plateau_count(self);
    const gsize white_first = falling ? 0 : self->count - length;
    const double black = pc_waveform_mean(self->shares + (falling ? self->count - length : 0), length);
    const double swing = pc_waveform_mean(self->shares + white_first, length) - black;

    if (!(swing > LEAST_CODES * resolution))
        return PC_TRANSITION_WEAK;

    g_autofree double *white = continue_white(self, white_first, swing);
    double lowest = INFINITY;
    double highest = -INFINITY;

    for (gsize i = 0; i < self->count; i++) {
        if (white[i] - black < LEAST_BACKLIGHT * swing)
            return PC_TRANSITION_CHOPPED;
        lowest = fmin(lowest, white[i]);
        highest = fmax(highest, white[i]);
        self->shares[i] = (float)((self->shares[i] - black) / (white[i] - black));
    }
    self->ripple_percent = 100 * (highest - lowest) / swing;
    return PC_TRANSITION_TIMED;
}

/* FALSE if the plateau's halves differ by more than its noise explains. */
static gboolean
is_at_rest(const float *shares, gsize count, double *noise)
{
    const gsize half = count / 2;
    const double means[] = {pc_waveform_mean(shares, half), pc_waveform_mean(shares + half, half)};
    double squares = 0;

    for (gsize i = 0; i < 2 * half; i++)
        squares += pow(shares[i] - means[i >= half], 2);
    *noise = sqrt(squares / (double)count);
    return fabs(means[1] - means[0]) <= MOST_DRIFT + 8 * *noise / sqrt((double)count);
}

/* On one edge, the samples short of a level are those before its crossing, and noise miscounts both ways. */
static double
count_short_of(const PcTransition *self, double level, gboolean falling)
{
    gsize count = 0;

    for (gsize i = 0; i < self->count; i++)
        count += (self->shares[i] > level) == falling;
    return (double)count;
}

/* Where the least-squares parabola through the samples within @reach of @near meets @level. A parabola
 * follows the edge's bend, which a mean or a line would cut. NAN if it does not meet it there. */
static Crossing
fit_crossing(const PcTransition *self, double level, double near, int reach, double noise)
{
    const double n = 2.0 * reach + 1;
    const double mean_square = reach * (reach + 1.0) / 3;
    double mean = 0;
    double slope = 0;
    double bend = 0;
    double bend_norm = 0;

    if (near < reach || near + reach >= (double)self->count)
        return (Crossing){NAN, NAN};
    for (int i = -reach; i <= reach; i++) {
        const double value = self->shares[(gsize)(near + i)] - level;
        const double square = (double)i * i - mean_square;

        mean += value / n;
        slope += value * i / (n * mean_square);
        bend += value * square;
        bend_norm += square * square;
    }
    bend /= bend_norm;

    const double middle = mean - bend * mean_square;
    const double slope_there = copysign(sqrt(slope * slope - 4 * bend * middle), slope);
    const double shift = -2 * middle / (slope + slope_there);
    return (Crossing){fabs(shift) <= reach ? near + shift : NAN, 1.5 * noise / sqrt(n) / fabs(slope_there)};
}

static PcTransitionResult
time_edge(PcTransition *self, gboolean falling)
{
    const gsize length = plateau_count(self);
    const double levels[] = {falling ? 0.9 : 0.1, falling ? 0.1 : 0.9};
    const double near[] = {count_short_of(self, levels[0], falling),
                           count_short_of(self, levels[1], falling)};
    const double rough = near[1] - near[0];
    double noise[2] = {0};

    if (!is_at_rest(self->shares, length, &noise[0]) ||
        !is_at_rest(self->shares + self->count - length, length, &noise[1]))
        return PC_TRANSITION_NO_PLATEAU;
    if (fmax(noise[0], noise[1]) > MOST_NOISE)
        return PC_TRANSITION_WEAK;
    if (rough < LEAST_EDGE_SAMPLES)
        return PC_TRANSITION_ABRUPT;

    const int reach = (int)fmax(2, FIT_REACH * rough);
    const Crossing early = fit_crossing(self, levels[0], near[0], reach, noise[0]);
    const Crossing late = fit_crossing(self, levels[1], near[1], reach, noise[1]);
    if (!(late.at > early.at))
        return PC_TRANSITION_NO_PLATEAU;
    if (!(hypot(early.uncertainty, late.uncertainty) <= MOST_UNCERTAINTY * rough))
        return PC_TRANSITION_WEAK;
    self->at_10_percent_s = self->start_s + early.at * self->interval_s;
    self->at_90_percent_s = self->start_s + late.at * self->interval_s;
    return PC_TRANSITION_TIMED;
}

PcTransitionResult
pc_transition_time(const float *values, gsize count, double interval_s, double resolution, gboolean falling,
                   PcTransition *transition)
{
    const gsize width = MAX(count / MOST_SAMPLES, 1);

    *transition = (PcTransition){
        .shares = pc_tones_bin(values, count, width),
        .count = count / width,
        .start_s = interval_s * (double)(width - 1) / 2,
        .interval_s = interval_s * (double)width,
    };
    if (count < LEAST_SAMPLES)
        return PC_TRANSITION_NO_PLATEAU;

    const PcTransitionResult result = divide_ripple_out(transition, resolution, falling);
    return result == PC_TRANSITION_TIMED ? time_edge(transition, falling) : result;
}
