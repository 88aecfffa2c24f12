#include "colour.h"
#include "gamma.h"
#include "support.h"

#include <math.h>

static const PcChroma d65 = {0.3127, 0.3290};
static const PcChroma illuminant_a = {0.44757, 0.40745};

static void
test_uv(void)
{
    double u, v;
    pc_chroma_to_uv(d65, &u, &v);
    g_assert_cmpfloat_with_epsilon(u, 0.19783, 1e-5);
    g_assert_cmpfloat_with_epsilon(v, 0.46832, 1e-5);
    pc_chroma_to_uv((PcChroma){1.5, 0}, &u, &v);
    g_assert_true(isnan(u) && isnan(v));
}

static void
test_spread(void)
{
    /* Illuminant A is at u' 0.2560, v' 0.5243. */
    const PcChroma chromas[] = {{0.35, 0.35}, d65, illuminant_a, {NAN, 0.3}};
    g_assert_cmpfloat_with_epsilon(pc_chroma_spread_uv(chromas, 3), hypot(0.2560 - 0.1978, 0.5243 - 0.4683),
                                   1e-4);
    g_assert_cmpfloat(pc_chroma_spread_uv(chromas, 1), ==, 0);
    g_assert_true(isnan(pc_chroma_spread_uv(chromas, 4)));
    g_assert_true(isnan(pc_chroma_spread_uv(chromas, 0)));
}

static void
test_temperature(void)
{
    g_assert_cmpfloat_with_epsilon(pc_chroma_temperature_k(d65), 6505, 1);
    g_assert_cmpfloat_with_epsilon(pc_chroma_temperature_k(illuminant_a), 2856, 3);
    g_assert_cmpfloat_with_epsilon(pc_chroma_temperature_k((PcChroma){0.34567, 0.35850}), 5003, 3); /* D50 */
    const PcChroma not_white[] = {
        pc_gamut_srgb.red, pc_gamut_srgb.green, pc_gamut_srgb.blue, {0.332, 0.1858}, {NAN, NAN}};
    for (gsize i = 0; i < G_N_ELEMENTS(not_white); i++)
        g_assert_true(isnan(pc_chroma_temperature_k(not_white[i])));
}

static void
test_gamut(void)
{
    const PcGamut mirrored = {pc_gamut_srgb.green, pc_gamut_srgb.red, pc_gamut_srgb.blue};
    const PcGamut grey = {d65, d65, d65};
    g_assert_cmpfloat_with_epsilon(pc_gamut_area_percent(&pc_gamut_srgb, &pc_gamut_ntsc), 70.8, 0.05);
    g_assert_cmpfloat_with_epsilon(pc_gamut_area_percent(&mirrored, &pc_gamut_ntsc), 70.8, 0.05);
    g_assert_true(isnan(pc_gamut_area_percent(&pc_gamut_srgb, &grey)));
}

static void
test_coverage(void)
{
    /* Two triangles that make a hexagram share two thirds of each. */
    const PcGamut up = {{0.1, 0.2}, {0.7, 0.2}, {0.4, 0.8}};
    const PcGamut down = {{0.1, 0.6}, {0.7, 0.6}, {0.4, 0}};
    const PcGamut within = {{0.4, 0.2}, {0.55, 0.5}, {0.25, 0.5}};
    const PcGamut apart = {{0.8, 0}, {0.9, 0}, {0.9, 0.1}};

    g_assert_cmpfloat_with_epsilon(pc_gamut_coverage_percent(&down, &up), 200.0 / 3, 1e-9);
    g_assert_cmpfloat_with_epsilon(pc_gamut_coverage_percent(&within, &up), 25, 1e-9);
    g_assert_cmpfloat_with_epsilon(pc_gamut_coverage_percent(&up, &within), 100, 1e-9);
    g_assert_cmpfloat_with_epsilon(pc_gamut_coverage_percent(&pc_gamut_srgb, &pc_gamut_srgb), 100, 1e-9);
    g_assert_cmpfloat(pc_gamut_coverage_percent(&apart, &up), ==, 0);
    g_assert_true(isnan(pc_gamut_coverage_percent(&(PcGamut){{NAN, NAN}, d65, d65}, &up)));
}

/* The grey scale of an LG Display datasheet. */
static void
test_gamma(void)
{
    const double shares[] = {0,         7 / 63.0,  15 / 63.0, 23 / 63.0, 31 / 63.0,
                             39 / 63.0, 47 / 63.0, 55 / 63.0, 1};
    double percents[] = {0.12, 1.00, 4.30, 9.80, 19.2, 34.2, 53.5, 74.5, 100};

    g_assert_cmpfloat_with_epsilon(pc_gamma_fit(shares, percents, 9).gamma, 2.199, 0.0005);
    /* Two levels of a square law, each out by a factor of e, in ways that leave the slope alone. */
    const PcGammaFit fit =
        pc_gamma_fit((const double[]){0, 0.5, 0.5, 1}, (const double[]){0, 0.25 * G_E, 0.25 / G_E, 1}, 4);
    g_assert_cmpfloat_with_epsilon(fit.gamma, 2, 1e-9);
    g_assert_cmpfloat_with_epsilon(fit.residual_percent, 100, 1e-6);
    percents[1] = 0.1;
    g_assert_true(isnan(pc_gamma_fit(shares, percents, 9).gamma));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/colour/uv", test_uv);
    g_test_add_func("/colour/spread", test_spread);
    g_test_add_func("/colour/temperature", test_temperature);
    g_test_add_func("/colour/gamut", test_gamut);
    g_test_add_func("/colour/coverage", test_coverage);
    g_test_add_func("/colour/gamma", test_gamma);
    return g_test_run();
}
