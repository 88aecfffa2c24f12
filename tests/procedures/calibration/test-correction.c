/* The four-colour vector was computed by another program from invented readings. The matrices are those of
 * two files that come with ArgyllCMS 2.3.1. */
#include "ccmx.h"
#include "support.h"

#define HEAD                                                                                                 \
    "CCMX   \n\nDESCRIPTOR \"BEGIN_DATA # no comment\"\nKEYWORD \"COLOR_REP\"\nCOLOR_REP \"XYZ\"\n"          \
    "NUMBER_OF_FIELDS 3\nBEGIN_DATA_FORMAT\nXYZ_X XYZ_Y XYZ_Z \nEND_DATA_FORMAT\nNUMBER_OF_SETS "            \
    "3\nBEGIN_DATA\n"
#define U2410 "0.936109 0.022419 0.014533\n-0.038308 1.014059 0.010001\n-0.012576 0.010240 1.005667\n"
#define CG243 "0.84312 -0.016137 0.028123\n0.033176 0.82353 -4.9480e-003\n-0.011411 0.024250 0.94937\n"

static const PcFourColours reference = {
    {{0.640, 0.330}, {0.300, 0.600}, {0.150, 0.060}}, {0.3127, 0.3290}, 250};
static const PcFourColours meter = {{{0.632, 0.335}, {0.306, 0.592}, {0.147, 0.066}}, {0.3180, 0.3350}, 243};

static PcCorrection *
load(const char *text, GError **error)
{
    g_autofree char *path = pc_test_write("m.ccmx", text, -1);

    return pc_ccmx_load(path, "m.ccmx", error);
}

static void
test_four_colours(void)
{
    static const double expected[] = {1.013193, -0.003650, 0.019027,  -0.045163, 1.069692,
                                      0.001917, -0.002910, -0.013051, 1.096950};
    double reading[] = {100, 0.4, 0.4};
    PcMatrix matrix;

    g_assert_true(pc_matrix_from_four_colours(&reference, &meter, &matrix, NULL));

    g_autofree char *text = pc_ccmx_text(&matrix, &(PcCcmxTitles){"a \"b\"\nBEGIN_DATA", "m", "r", "d"});
    g_autoptr(PcCorrection) read_back = load(text, NULL);
    for (int i = 0; i < 9; i++)
        g_assert_cmpfloat_with_epsilon(read_back->matrix.at[i / 3][i % 3], expected[i], 1e-6);
    pc_matrix_correct(&matrix, &reading[0], &reading[1], &reading[2]);
    g_assert_cmpfloat_with_epsilon(reading[0], 102.5488, 1e-4);
    g_assert_cmpfloat_with_epsilon(reading[1], 0.395434, 1e-6);
    g_assert_cmpfloat_with_epsilon(reading[2], 0.397930, 1e-6);
}

static void
test_bad_readings(void)
{
    const struct {
        PcFourColours meter;
        const char *words;
    } cases[] = {
        {{{meter.gamut.green, meter.gamut.red, meter.gamut.blue}, meter.white, 243}, "span no gamut"},
        {{{meter.gamut.red, meter.gamut.red, meter.gamut.blue}, meter.white, 243}, "span no gamut"},
        {{meter.gamut, {0.1, 0.5}, 243}, "lies outside"},
        {{meter.gamut, meter.white, 70.9}, "factor of 2"}, /* foot-lamberts */
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        PcMatrix matrix;

        g_assert_false(pc_matrix_from_four_colours(&reference, &cases[i].meter, &matrix, &error));
        pc_assert_contains(error->message, cases[i].words);
    }
}

static void
test_real_matrices(void)
{
    g_autoptr(PcCorrection) dell = load(HEAD U2410 "END_DATA\n", NULL);
    g_autoptr(PcCorrection) eizo = load("\xef\xbb\xbf# 25 \xc2\xb0\r\n" HEAD CG243 "END_DATA", NULL);
    double luminance = 100;
    double x = 95.0 / 304;
    double y = 100.0 / 304;

    pc_matrix_correct(&dell->matrix, &luminance, &x, &y);
    g_assert_cmpfloat_with_epsilon(luminance * x / y, 92.756352, 1e-6);
    g_assert_cmpfloat_with_epsilon(luminance, 98.856749, 1e-6);
    g_assert_cmpfloat_with_epsilon(luminance * (1 - x - y) / y, 109.446983, 1e-6);
    g_assert_cmpfloat_with_epsilon(eizo->matrix.at[1][2], -0.004948, 1e-12);
}

static void
test_darkness(void)
{
    static const PcChroma noise[] = {{0, 0}, {0.9, 0.001}, {-3, 0.3}, {5, 0.1}, {0.3, -0.2}};
    g_autoptr(PcCorrection) dell = load(HEAD U2410 "END_DATA\n", NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(noise); i++) {
        PcChroma chroma = noise[i];
        double luminance = 0.01;

        pc_matrix_correct(&dell->matrix, &luminance, &chroma.x, &chroma.y);
        g_assert_cmpfloat_with_epsilon(luminance, 0.01, 0.0005);
        g_assert_true(isfinite(chroma.x + chroma.y));
    }
}

static void
test_bad_files(void)
{
    static const char *const cases[][2] = {
        {"", "m.ccmx:1: the file ends"},
        {"CCSS\n", ":1: this file holds spectra"},
        {"[panel]\n", ":1: this is not a .ccmx"},
        {"CCMX\nCOLOR_REP \"RGB\"\nBEGIN_DATA\n", ":3: the matrix is not said"},
        {"CCMX\nBEGIN_DATA_FORMAT\nXYZ_X XYZ_X\n", ":3: the table has other fields"},
        {HEAD U2410, ":14: the file ends"},
        {HEAD "1 0 0\n0 1,0 0\n", ":13: cannot read a number"},
        {HEAD "1 0 0\n0 nan 0\n", ":13: cannot read a number"},
        {HEAD "1 0 0\nEND_DATA\n", ":13: the table is short"},
        {HEAD U2410 "1\nEND_DATA\n", ":15: the table has more"},
        {HEAD U2410 "END_DATA\nCCMX\n", ":16: more follows"},
        {HEAD "0 1 0\n0 0 1\n1 0 0\nEND_DATA\n", "factor of 2"},
        {HEAD "1 0 0\n0 10.1 0\n0 0 1\nEND_DATA\n", "factor of 2"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(load(cases[i][0], &error));
        pc_assert_contains(error->message, cases[i][1]);
    }
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/correction/four-colours", test_four_colours);
    g_test_add_func("/correction/bad-readings", test_bad_readings);
    g_test_add_func("/correction/real-matrices", test_real_matrices);
    g_test_add_func("/correction/darkness", test_darkness);
    g_test_add_func("/correction/bad-files", test_bad_files);
    return g_test_run();
}
