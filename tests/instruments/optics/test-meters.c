/* The Topcon, Photo Research and Colorimetry Research drivers against written dialogues. Replies marked
 * "quoted" are from the makers' manuals or public test data; the others follow the documented layouts. */
#include "colorimeter.h"
#include "optics-rig.h"

#include <math.h>
#include <string.h>

#define OK "OK\r\n"
#define GOOD PC_N_ERRORS
/* D65 at 200 cd/m2: luminance, X, Y, Z, x, y, u', v', temperature and deviation. */
#define D65_TAIL "2.178E+02\r\n0.3127\r\n0.3290\r\n0.1978\r\n0.4683\r\n6504\r\n0.0032\r\nEND\r\n"
#define D65 "2.000E+02\r\n1.901E+02\r\n2.000E+02\r\n" D65_TAIL
#define NO_NUMBERS "*\r\n*\r\n*\r\n*\r\n*\r\n*\r\n*\r\n*\r\n*\r\n*\r\nEND\r\n"
#define BM7A(state, unit, factor, area)                                                                      \
    OK state "\r\nTS\r\nMA\r\nX1\r\nY1\r\nZ1\r\n" unit "\r\nF2\r\n" factor "\r\nFG0\r\n" area "\r\n"
#define BM7A_PLAIN(state) BM7A(state, "UC", "K0", "GK0")
#define SR3 OK "1\r\n100\r\n6.900E-01\r\n"
#define CR_DONE "OK:0:M:No errors\r\n"
#define CR_XYZ "OK:0:RM XYZ:1.737e+00,1.685e+00,1.830e+00\r\n" /* quoted */

typedef struct {
    const char *name; /* begins with the driver's */
    PcError error;
    PcReading reading;
    const char *replies[3];
} Case;

static const Case cases[] = {
    {"bm7a/good", GOOD, {200, 0.3127, 0.3290}, {BM7A_PLAIN("D0") D65}},
    {"bm7a/late-end", GOOD, {200, 0.3127, 0.3290}, {"END\r\n" BM7A_PLAIN("D0") D65}},
    {"bm7a/under-range", GOOD, {200, 0.3127, 0.3290, TRUE}, {BM7A_PLAIN("D1") D65}},
    {"bm7a/under-range-blank", GOOD, {0, 0, 0, TRUE}, {BM7A_PLAIN("D1") NO_NUMBERS}},
    {"bm7a/over-range", PC_ERROR_RANGE, {0}, {BM7A_PLAIN("D2") D65}},
    {"bm7a/unknown-state", PC_ERROR_GARBLED, {0}, {BM7A_PLAIN("D3") D65}},
    {"bm7a/blank", PC_ERROR_GARBLED, {0}, {BM7A_PLAIN("D0") NO_NUMBERS}},
    {"bm7a/other-unit", PC_ERROR_CONDITION, {0}, {BM7A("D0", "UF", "K0", "GK0") D65}},
    {"bm7a/other-factor", PC_ERROR_CONDITION, {0}, {BM7A("D0", "UC", "K2", "GK0") D65}},
    {"bm7a/area-correction", PC_ERROR_CONDITION, {0}, {BM7A("D0", "UC", "K0", "GK1") D65}},
    {"bm7a/wrong-digit-in-luminance",
     PC_ERROR_GARBLED,
     {0},
     {BM7A_PLAIN("D0") "3.000E+02\r\n1.901E+02\r\n2.000E+02\r\n" D65_TAIL}},
    {"bm7a/wrong-digit-in-x",
     PC_ERROR_GARBLED,
     {0},
     {BM7A_PLAIN("D0") "2.000E+02\r\n1.801E+02\r\n2.000E+02\r\n" D65_TAIL}},
    {"bm7a/lost-line", PC_ERROR_GARBLED, {0}, {BM7A_PLAIN("D0") "2.000E+02\r\n2.000E+02\r\n" D65_TAIL}},
    {"bm7a/code-for-ok", PC_ERROR_CONDITION, {0}, {"E005\r\n"}},
    {"bm7a/code-after-ok", PC_ERROR_CONDITION, {0}, {OK "E003\r\nEND\r\n"}},
    {"bm7a/no", PC_ERROR_REFUSED, {0}, {"NO\r\n"}},
    {"sr3/good", GOOD, {200, 0.3127, 0.3290}, {SR3 D65}},
    {"sr3/dark", GOOD, {0.02, 0, 0, TRUE}, {SR3 "2.000E-02\r\n*\r\n*\r\n" D65_TAIL}},
    {"sr3/foot-lamberts", PC_ERROR_GARBLED, {0}, {SR3 "5.837E+01\r\n1.901E+02\r\n2.000E+02\r\n" D65_TAIL}},
    {"sr3/extra-line", PC_ERROR_GARBLED, {0}, {SR3 "1\r\n" D65}},
    {"sr3/code", PC_ERROR_REFUSED, {0}, {OK "E001\r\nEND\r\n"}},
    {"pr655/quoted", GOOD, {18.65, 0.4035, 0.4202}, {"00000,0,1.865e+01,0.4035,0.4202\r\n"}},
    {"pr655/dark", GOOD, {0, 0, 0, TRUE}, {"-8\r\n"}},
    {"pr655/dark-padded", GOOD, {0, 0, 0, TRUE}, {"-0008,0,0.000e+00,0.0000,0.0000\r\n"}},
    {"pr655/bright", PC_ERROR_RANGE, {0}, {"-0002\r\n"}},
    {"pr655/unsteady", PC_ERROR_CONDITION, {0}, {"-0001,0,1.865e+01,0.4035,0.4202\r\n"}},
    {"pr655/unknown-code", PC_ERROR_REFUSED, {0}, {"00018,0,1.865e+01,0.4035,0.4202\r\n"}},
    {"pr655/illuminance", PC_ERROR_CONDITION, {0}, {"00000,1,1.865e+01,0.4035,0.4202\r\n"}},
    {"pr655/quoted-report-2", PC_ERROR_RANGE, {0}, {"00000,0,1.103e+03,1.195e+03,1.276e+03\r\n"}},
    {"pr655/status-only", PC_ERROR_GARBLED, {0}, {"0000\r\n"}},
    {"pr655/empty", PC_ERROR_GARBLED, {0}, {"\r\n"}},
    /* x and y are the manual's own, from RM xy. */
    {"cr100/quoted", GOOD, {1.685, 0.3308, 0.3208}, {CR_DONE, CR_XYZ, "OK:0:RM Warnings:0\r\n"}},
    {"cr100/quoted-dark", GOOD, {0, 0, 0, TRUE}, {"ER:-305:M:Light intensity too low or unmeasurable\r\n"}},
    {"cr100/steady-warns",
     GOOD,
     {1.685, 0.3308, 0.3208},
     {"ER:101:M:Steady\r\n", CR_XYZ, "OK:0:RM Warnings:101\r\n"}},
    {"cr100/weak-sync", PC_ERROR_CONDITION, {0}, {"OK:103:M:Low\r\n"}},
    {"cr100/stored-warning", PC_ERROR_CONDITION, {0}, {CR_DONE, CR_XYZ, "OK:0:RM Warnings:102\r\n"}},
    {"cr100/fixed-range", PC_ERROR_RANGE, {0}, {"ER:-304:M:Low\r\n"}},
    {"cr100/bright", PC_ERROR_RANGE, {0}, {"ER:-306:M:High\r\n"}},
    {"cr100/hardware", PC_ERROR_REFUSED, {0}, {"ER:-331:M:Fault\r\n"}},
    {"cr100/quoted-xy", PC_ERROR_GARBLED, {0}, {CR_DONE, "OK:0:RM xy:0.3308,0.3208\r\n"}},
};

static void
expect_bm7a_setup(PcRig *rig)
{
    pc_rig_expect(rig, "MA\r\n", OK);
    pc_rig_expect(rig, "TS\r\n", OK);
    pc_rig_expect(rig, "F0\r\n", OK);
    pc_rig_expect(rig, "CA\r\n", OK "END\r\n");
}

static PcRig *
bm7a_rig(void)
{
    PcRig *rig = pc_rig_new(&pc_colorimeter_role, "driver=bm7a");

    pc_rig_expect(rig, "WHO\r\n", OK "BM-7AC\r\nEND\r\n");
    pc_rig_expect(rig, "SRL\r\n", OK "123\r\nEND\r\n");
    pc_rig_expect(rig, "VER\r\n", OK "1.02\r\nEND\r\n");
    expect_bm7a_setup(rig);
    return rig;
}

/* One that knows none of the questions about its identity. */
static PcRig *
sr3_rig(const char *sync)
{
    PcRig *rig = pc_rig_new(&pc_colorimeter_role, "driver=sr3");

    pc_rig_expect(rig, "RM\r\n", OK);
    pc_rig_expect(rig, "WHO\r\n", "NO\r\n");
    pc_rig_expect(rig, "SRL\r\n", "NO\r\n");
    pc_rig_expect(rig, "VER\r\n", "NO\r\n");
    pc_rig_expect(rig, "RM\r\n", OK);
    pc_rig_expect(rig, "D1\r\n", OK);
    pc_rig_expect(rig, sync, OK);
    return rig;
}

/* @setup is the reply to D601; NULL for metric units. */
static PcRig *
pr655_rig(const char *rate, const char *setup)
{
    PcRig *rig = pc_rig_new(&pc_colorimeter_role, "driver=pr655");

    pc_rig_expect(rig, "QPHOTO", "REMOTE MODE\r\n");
    pc_rig_expect(rig, "D111\r", "00000,PR-655\r\n");   /* quoted */
    pc_rig_expect(rig, "D110\r", "00000,67065106\r\n"); /* quoted */
    pc_rig_expect(rig, "D114\r", "-2000\r\n");
    pc_rig_expect(rig, "SU1\r", "0000\r\n");
    pc_rig_expect(rig, "SO2\r", "00000\r\n");
    pc_rig_expect(rig, "SE0\r", "0000\r\n");
    pc_rig_expect(rig, rate != NULL ? "SS3\r" : "SS0\r", "0000\r\n");
    if (rate != NULL)
        pc_rig_expect(rig, rate, "0000\r\n");
    pc_rig_expect(rig, "D601\r", setup != NULL ? setup : "00000,0,-1,-1,-1,0,1,0,0,0,1,2,0,0,0,60.00\r\n");
    return rig;
}

/* All replies are quoted. */
static PcRig *
cr100_rig(const char *rate)
{
    PcRig *rig = pc_rig_new(&pc_colorimeter_role, "driver=cr100");

    pc_rig_expect(rig, "RC Model\n", "OK:0:RC Model:CR-100\r\n");
    pc_rig_expect(rig, "RC ID\n", "OK:0:RC ID:A00102\r\n");
    pc_rig_expect(rig, "RC Firmware\n", "OK:0:RC Firmware:1.04\n");
    pc_rig_expect(rig, "SM Mode 0\n", "OK:0:SM Mode:No errors\r\n");
    pc_rig_expect(rig, rate != NULL ? "SM SyncMode 2\n" : "SM SyncMode 0\n", "OK:0:SyncMode:No errors\r\n");
    if (rate != NULL)
        pc_rig_expect(rig, rate, "OK:0:SyncFreq:No errors\r\n");
    return rig;
}

static PcColorimeter *
prepare(PcRig *rig, double refresh_hz)
{
    PcColorimeter *meter = (PcColorimeter *)rig->instrument;
    g_autoptr(GError) error = NULL;

    pc_colorimeter_prepare(meter, refresh_hz, NULL, &error);
    g_assert_no_error(error);
    pc_rig_assert_played(rig);
    return meter;
}

static void
test_reading(gconstpointer data)
{
    const Case *test = data;
    const gboolean is_cr = g_str_has_prefix(test->name, "cr100");
    const gboolean is_pr = g_str_has_prefix(test->name, "pr655");
    const char *const commands[] = {is_cr ? "M\n" : is_pr ? "M1\r" : "ST\r\n", "RM XYZ\n", "RM Warnings\n"};
    g_autoptr(PcRig) rig = is_cr                                 ? cr100_rig("SM SyncFreq 60\n")
                           : is_pr                               ? pr655_rig("SK60\r", NULL)
                           : g_str_has_prefix(test->name, "sr3") ? sr3_rig("A1 60\r\n")
                                                                 : bm7a_rig();
    PcColorimeter *meter = prepare(rig, 60);
    g_autoptr(GError) error = NULL;
    PcReading reading = {0};

    for (gsize i = 0; i < G_N_ELEMENTS(commands) && test->replies[i] != NULL; i++)
        pc_rig_expect(rig, commands[i], test->replies[i]);
    g_assert_cmpint(pc_colorimeter_measure(meter, &reading, NULL, &error), ==, test->error == GOOD);
    if (test->error != GOOD)
        g_assert_error(error, PC_ERROR, (int)test->error);
    pc_rig_assert_played(rig);
    g_assert_cmpfloat_with_epsilon(reading.luminance_cd_m2, test->reading.luminance_cd_m2, 1e-9);
    g_assert_cmpfloat_with_epsilon(reading.x, test->reading.x, 1e-4);
    g_assert_cmpfloat_with_epsilon(reading.y, test->reading.y, 1e-4);
    g_assert_cmpint(reading.under_range, ==, test->reading.under_range);

    g_autofree char *warnings = pc_colorimeter_take_warnings(meter);
    g_assert_cmpint(warnings != NULL, ==, g_str_has_suffix(test->name, "-warns"));
}

static void
test_sync_and_identity(void)
{
    static const char sr[] = "Topcon,SR series (model not told),,";
    static const char pr[] = "Photo Research,PR-655,67065106,";
    static const char cr[] = "Colorimetry Research,CR-100,A00102,1.04";
    const struct {
        PcRig *rig;
        double refresh_hz;
        const char *identity;
    } setups[] = {
        {bm7a_rig(), 60, "Topcon,BM-7AC,123,1.02"},
        {sr3_rig("A1 60\r\n"), 59.94, sr},
        {sr3_rig("A1 180\r\n"), 360, sr},
        {sr3_rig("A0\r\n"), NAN, sr},
        {pr655_rig("SK59.94\r", NULL), 59.94, pr},
        {pr655_rig("SK240\r", NULL), 480, pr},
        {pr655_rig(NULL, NULL), 10, pr},
        {cr100_rig("SM SyncFreq 59.94\n"), 59.94, cr},
        {cr100_rig(NULL), NAN, cr},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(setups); i++) {
        const PcColorimeter *meter = prepare(setups[i].rig, setups[i].refresh_hz);

        g_assert_cmpstr(meter->base.identity, ==, setups[i].identity);
        pc_rig_free(setups[i].rig);
    }
}

/* The manual's own example of the set-up is in English units. */
static void
test_foot_lamberts(void)
{
    g_autoptr(PcRig) rig = pr655_rig(NULL, "00000,0,-1,-1,-1,0,0,0,0,0,1,2,0,0,0,60.00\r\n");
    g_autoptr(GError) error = NULL;
    PcReading reading;

    g_assert_false(pc_colorimeter_measure((PcColorimeter *)rig->instrument, &reading, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_CONDITION);
    g_assert_nonnull(strstr(error->message, "foot-lamberts"));
}

/* It needs 50 ms between commands, and the last is no exception. */
static void
test_goodbye(void)
{
    g_autoptr(PcRig) rig = pr655_rig("SK60\r", NULL);

    prepare(rig, 60);
    pc_rig_expect(rig, "Q", NULL);

    const gint64 start_us = pc_clock_now_us(rig->script->host.clock);
    pc_instrument_disconnect(rig->instrument);
    g_assert_cmpint(pc_clock_now_us(rig->script->host.clock) - start_us, >=, PC_MS(50));
    pc_rig_assert_played(rig);
}

static void
test_lost_zero(void)
{
    g_autoptr(PcRig) rig = bm7a_rig();
    PcColorimeter *meter = prepare(rig, 60);
    PcReading reading;

    for (int helps = 1; helps >= 0; helps--) {
        g_autoptr(GError) error = NULL;

        pc_rig_expect(rig, "ST\r\n", "E004\r\n");
        expect_bm7a_setup(rig);
        pc_rig_expect(rig, "ST\r\n", helps ? BM7A_PLAIN("D0") D65 : "E004\r\n");
        g_assert_cmpint(pc_colorimeter_measure(meter, &reading, NULL, &error), ==, helps);
        g_assert_cmpint(pc_error_is(error, PC_ERROR_CONDITION), ==, !helps);
        pc_rig_assert_played(rig);
    }
}

/* Reading the keys opens nothing. */
static void
test_line_settings(void)
{
    static const char *const keys[] = {"baud=19200\n", "data_bits=7\n", "parity=odd\n", "stop_bits=1\n"};
    PcHost host = {0};

    for (gsize left_out = 0; left_out <= G_N_ELEMENTS(keys); left_out++) {
        g_autoptr(GString) text = g_string_new("[colorimeter]\nport=/nonexistent/meter\n");
        g_autoptr(GError) error = NULL;

        g_string_append(text, left_out % 2 == 0 ? "driver=bm7a\n" : "driver=sr3\n");
        for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
            g_string_append(text, i == left_out ? "" : keys[i]);

        g_autoptr(PcIni) ini = pc_ini_parse("station.ini", text->str, NULL);
        g_autoptr(PcInstrument) meter = pc_instrument_new(&pc_colorimeter_role, &host, ini);

        g_assert_cmpint(pc_ini_finish(ini, &error), ==, left_out == G_N_ELEMENTS(keys));
        if (error != NULL)
            g_assert_true(g_pattern_match_simple("station.ini:2: * is missing; copy *", error->message));
        else
            g_assert_cmpint(meter->line.baud, ==, 19200);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/meters/", cases[i].name, NULL);

        g_test_add_data_func(path, &cases[i], test_reading);
    }
    g_test_add_func("/meters/sync-and-identity", test_sync_and_identity);
    g_test_add_func("/meters/pr655/foot-lamberts", test_foot_lamberts);
    g_test_add_func("/meters/pr655/goodbye", test_goodbye);
    g_test_add_func("/meters/bm7a/lost-zero", test_lost_zero);
    g_test_add_func("/meters/topcon-line-settings", test_line_settings);
    return g_test_run();
}
