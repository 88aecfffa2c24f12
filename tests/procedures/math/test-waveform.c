#include "support.h"
#include "waveform.h"

#include <math.h>

#define SAMPLES 1200
#define LN_9 2.1972245773

typedef struct {
    const char *path;
    gboolean exponential;
    double from, to;
    double start, rise; /* in samples: where the edge begins, and its 10 to 90 % time */
    double noise, step; /* rms, and the quantum */
    double tolerance;   /* of the rise; 0: the trace is refused */
} EdgeCase;

static const EdgeCase edge_cases[] = {
    {"/waveform/edge/ramp", FALSE, 0, 3.3, 300.3, 110, 0, 0, 1e-4},
    {"/waveform/edge/falling", FALSE, 3.3, 0, 300.3, 110, 0, 0, 1e-4},
    {"/waveform/edge/few-samples", FALSE, 0, 3.3, 100.4, 11, 0, 0, 1e-4},
    {"/waveform/edge/fills-the-screen", FALSE, 0, 3.3, 100, 550, 0, 0, 1e-4},
    {"/waveform/edge/eight-bits", FALSE, 0, 3.3, 300.3, 110, 0, 0.04, 0.01},
    {"/waveform/edge/eight-bits-noisy", FALSE, 0, 3.3, 300.3, 110, 0.02, 0.04, 0.02},
    {"/waveform/edge/exponential", TRUE, 0.1, 2, 200, 150, 0, 0, 0.002},
    {"/waveform/edge/exponential-noisy", TRUE, 2, 0.1, 200, 150, 0.02, 0.02, 0.06},
    {"/waveform/edge/too-small", FALSE, 0, 0.9, 300, 110, 0, 0, 0},
    {"/waveform/edge/flat", FALSE, 2, 2, 300, 110, 0.02, 0, 0},
    {"/waveform/edge/starts-in-the-ramp", FALSE, 0, 3.3, -30, 200, 0, 0, 0},
    {"/waveform/edge/ends-in-the-ramp", FALSE, 0, 3.3, 1000, 200, 0, 0, 0},
    {"/waveform/edge/still-settling", TRUE, 0, 3.3, 200, 600, 0, 0, 0},
    {"/waveform/edge/drowned", FALSE, 0, 3.3, 300, 110, 1, 0, 0},
};

static void
draw(const EdgeCase *row, guint32 seed, float *values)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (int i = 0; i < SAMPLES; i++) {
        double t = fmax(0, i - row->start) / row->rise;
        double value =
            row->from + (row->to - row->from) * (row->exponential ? 1 - exp(-t * LN_9) : fmin(1, 0.8 * t));
        value +=
            row->noise * sqrt(-2 * log(1 - g_rand_double(random))) * cos(2 * G_PI * g_rand_double(random));
        values[i] = (float)(row->step > 0 ? row->step * round(value / row->step) : value);
    }
}

static void
test_edge(gconstpointer data)
{
    const EdgeCase *row = data;
    for (guint32 seed = 0; seed < (row->noise > 0 ? 100 : 1); seed++) {
        float values[SAMPLES];
        PcEdge edge;
        draw(row, seed, values);
        g_assert_cmpint(pc_waveform_find_edge(values, SAMPLES, 1, &edge), ==, row->tolerance > 0);
        if (row->tolerance == 0)
            continue;
        double lead = row->rise * (row->exponential ? -log(0.9) / LN_9 : 0.125);
        g_assert_cmpfloat_with_epsilon(edge.at_10_percent, row->start + lead, row->rise * row->tolerance);
        g_assert_cmpfloat_with_epsilon(edge.at_90_percent - edge.at_10_percent, row->rise,
                                       row->rise * row->tolerance);
        g_assert_cmpfloat_with_epsilon(edge.initial, row->from, 0.025);
        g_assert_cmpfloat_with_epsilon(edge.final, row->to, 0.025);
    }
}

static void
test_steps(void)
{
    float values[SAMPLES];
    PcEdge edge;
    for (int i = 0; i < SAMPLES; i++)
        values[i] = i > 500 || i == 350 ? 3 : 0;
    g_assert_true(pc_waveform_find_edge(values, SAMPLES, 1, &edge));
    g_assert_cmpfloat_with_epsilon(edge.at_10_percent, 500.1, 1e-6);
    g_assert_cmpfloat_with_epsilon(edge.at_90_percent, 500.9, 1e-6);

    for (int i = 300; i < 400; i++)
        values[i] = 3;
    g_assert_false(pc_waveform_find_edge(values, SAMPLES, 1, &edge));
    for (gsize count = 0; count < 8; count++)
        g_assert_false(pc_waveform_find_edge(values + 497, count, 1, &edge));
    values[700] = NAN;
    g_assert_false(pc_waveform_find_edge(values + 450, 500, 1, &edge));
}

static void
test_figures(void)
{
    const float values[] = {-1, -4, -1, NAN};
    g_assert_cmpfloat(pc_waveform_mean(values, 3), ==, -2);
    g_assert_cmpfloat(pc_waveform_max(values, 3), ==, -1);
    g_assert_cmpfloat(pc_waveform_min(values, 3), ==, -4);
    g_assert_true(isnan(pc_waveform_max(values, 4)) && isnan(pc_waveform_min(values, 4)));
    g_assert_true(isnan(pc_waveform_max(values, 0)) && isnan(pc_waveform_mean(values, 0)));
}

static void
test_thin(void)
{
    const float values[] = {0, 9, 1, -2, 1, 3, 4, 5, 6, -7, 8};
    const float peaks[] = {9, -2, -7, 8};
    double stride = 0;
    g_autoptr(GArray) thinned = pc_waveform_thin(values, 11, 5, &stride);
    g_assert_cmpmem(thinned->data, (int)(thinned->len * sizeof(float)), peaks, sizeof peaks);
    g_assert_cmpfloat(stride, ==, 2.75);
    g_autoptr(GArray) whole = pc_waveform_thin(values, 11, 11, &stride);
    g_assert_cmpmem(whole->data, (int)(whole->len * sizeof(float)), values, sizeof values);
    g_assert_cmpfloat(stride, ==, 1);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(edge_cases); i++)
        g_test_add_data_func(edge_cases[i].path, &edge_cases[i], test_edge);
    g_test_add_func("/waveform/steps", test_steps);
    g_test_add_func("/waveform/figures", test_figures);
    g_test_add_func("/waveform/thin", test_thin);
    return g_test_run();
}
