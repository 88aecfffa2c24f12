/* The K-10's driver against written replies, and its simulator on the bare wire. */
#include "colorimeter.h"
#include "optics-rig.h"
#include "sim-bench.h"
#include "suites.h"
#include "support.h"

#define SAMPLE_BYTES 15
/* From a real meter, left in a comment in Klein's SDK. */
#define REAL(status) "N5\x5D\x5A\x07\x66\xAD\x07\x4D\x2A\x07\x80<" status ">"
#define REAL_CD_M2 51.337890625
/* The same with one bit of Y's exponent lost. */
#define HALVED "N5\x5D\x5A\x07\x66\xAD\x06\x4D\x2A\x07\x80<0>"
/* Each is -16384 x 2^(-10 - 16). */
#define BELOW_BLACK "N5\xC0\x00\xF6\xC0\x00\xF6\xC0\x00\xF6\x00<0>"
/* Holds what a reader of lines or of statuses would stop at. Y is 0x3E0D x 2^(8 - 16). */
#define AWKWARD "N5\x3C\x00\x08\x3E\x0D\x08\x3C\x3E\x08\x0D<0>"

static void
expect_samples(PcRig *rig, const char *reply, int count)
{
    for (int i = 0; i < count; i++) {
        pc_rig_expect(rig, "N5\r", reply);
        g_array_index(rig->exchanges, PcExchange, rig->exchanges->len - 1).reply_length = SAMPLE_BYTES;
    }
}

/* A unit that never answers L0. */
static PcRig *
prepared_rig(void)
{
    PcRig *rig = pc_rig_new(&pc_colorimeter_role, "driver=k10\nzero_every_min=0\n");

    pc_rig_expect(rig, "L0\r", NULL);
    pc_rig_expect(rig, "P0\r", "P0K-10-A U00123456<0>");
    pc_rig_expect(rig, "P2\r", "P2v01.09fh<0>");
    pc_rig_expect(rig, "J8\r", "J8<0>");
    g_assert_true(pc_colorimeter_prepare((PcColorimeter *)rig->instrument, 60, NULL, NULL));
    g_assert_cmpstr(rig->instrument->identity, ==, "Klein,K-10-A,U00123456,v01.09fh");
    return rig;
}

static PcReading
measure(PcRig *rig)
{
    PcReading reading = {0};

    g_assert_true(pc_colorimeter_measure((PcColorimeter *)rig->instrument, &reading, NULL, NULL));
    pc_rig_assert_played(rig);
    return reading;
}

static void
test_readings(void)
{
    g_autoptr(PcRig) rig = prepared_rig();

    expect_samples(rig, REAL("v"), 1);
    expect_samples(rig, HALVED, 1);
    expect_samples(rig, REAL("u"), 1);
    expect_samples(rig, REAL("0"), 2);
    const PcReading real = measure(rig);
    g_assert_cmpfloat(real.luminance_cd_m2, ==, REAL_CD_M2);
    g_assert_cmpfloat_with_epsilon(real.x, 0.34171, 5e-6);
    g_assert_cmpfloat_with_epsilon(real.y, 0.37584, 5e-6);

    expect_samples(rig, AWKWARD, 3);
    g_assert_cmpfloat(measure(rig).luminance_cd_m2, ==, 0x3E0D / 256.0);

    expect_samples(rig, BELOW_BLACK, 21);
    const PcReading dark = measure(rig);
    g_assert_cmpfloat(dark.luminance_cd_m2, ==, -1.0 / 4096);
    g_assert_true(dark.under_range);
}

static void
test_unusable(void)
{
    static const struct {
        const char *reply;
        int count;
        PcError code;
        gboolean wants_zero;
    } cases[] = {
        {REAL("w"), 8, PC_ERROR_RANGE},
        {REAL("v"), 8, PC_ERROR_RANGE},
        {REAL("t"), 1, PC_ERROR_CONDITION, TRUE},
        {REAL("s"), 1, PC_ERROR_CONDITION, TRUE},
        {REAL("b"), 1, PC_ERROR_CONDITION, TRUE},
        {REAL("B"), 1, PC_ERROR_REFUSED},
        {REAL("X"), 1, PC_ERROR_REFUSED},
        {REAL("?"), 1, PC_ERROR_GARBLED},
        {HALVED, 1, PC_ERROR_CONDITION},
        {"N5\x5D\x5A\x07\x66\xAD\x07\x4D\x2A\x07\x80\x80<0", 1, PC_ERROR_GARBLED},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRig) rig = prepared_rig();
        g_autoptr(GError) error = NULL;
        PcColorimeter *meter = (PcColorimeter *)rig->instrument;
        PcReading reading;

        g_test_message("case %zu", i);
        expect_samples(rig, REAL("0"), 2);
        expect_samples(rig, cases[i].reply, cases[i].count);
        g_assert_false(pc_colorimeter_measure(meter, &reading, NULL, &error));
        g_assert_error(error, PC_ERROR, (int)cases[i].code);
        g_assert_cmpint(pc_colorimeter_zero_is_due(meter), ==, cases[i].wants_zero);
        pc_rig_assert_played(rig);
    }
}

/* As in ArgyllCMS, bytes 14 and 15 of the reply to M6 must lie in 50 to 200 before a zero is taken. */
static void
test_thermal_constants(void)
{
    static const struct {
        const char *reply;
        gboolean is_fit;
    } cases[] = {
        {"M6............\x32\xC8.<0>", TRUE},
        {"M6............\x31\xC8.<0>", FALSE},
        {"M6............\x32\xC9.<0>", FALSE},
    };
    /* Each word is 1285. */
    g_autofree char *words = g_strnfill(38, 5);
    g_autofree char *black = g_strconcat("B9", words, "<0>", NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRig) rig = prepared_rig();
        g_autoptr(GError) error = NULL;

        pc_rig_expect(rig, "M6\r", cases[i].reply);
        if (cases[i].is_fit)
            pc_rig_expect(rig, "B9\r", black);
        g_assert_cmpint(pc_colorimeter_zero((PcColorimeter *)rig->instrument, NULL, &error), ==,
                        cases[i].is_fit);
        g_assert_cmpint(pc_error_is(error, PC_ERROR_CONDITION), ==, !cases[i].is_fit);
        pc_rig_assert_played(rig);
    }
}

/* What ArgyllCMS sends from its search of the port to a zero and a reading, and the lengths it expects. */
static void
test_wire(void)
{
    static const struct {
        const char *command;
        gsize length;
        const char *start;
    } rows[] = {
        {";D024\r\n", 1925, "D4\xFF"},
        {"P0\r", 21, "P0K-10-A "},
        {"D7\r", 1925, "D7\xFF"},
        {"L0\r", 5, "L0"},
        {"J8\r", 5, "J8"},
        {"P2\r", 13, "P2v"},
        {"N5\r", 15, "N5"},
        {"M6\r", 20, "M6"},
        {"J7\r", 5, "J7"},
        {"J1\r", 5, "J1"},
        {"T2\r", 96, "T"},
        {"N5\r", 15, "N5"},
    };
    g_autoptr(PcSimBench) bench = pc_sim_bench_new();
    g_autoptr(PcStream) stream = pc_host_open_stream(pc_sim_bench_host(bench), "sim://k10", NULL, NULL, NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        char reply[2000] = "";
        const gboolean is_block = rows[i].start[0] == 'T';

        g_assert_true(pc_stream_write_line(stream, rows[i].command, "", NULL, NULL));
        g_assert_true(pc_stream_read_exactly(stream, reply, rows[i].length, pc_stream_deadline(stream, 500),
                                             NULL, NULL));
        g_assert_true(g_str_has_prefix(reply, rows[i].start));
        if (is_block)
            g_assert_true(reply[3] == '2' && reply[39] == '0' && reply[42] == '>' && reply[93] == '_');
        else
            g_assert_cmpstr(reply + rows[i].length - 3, ==, "<0>");
        g_assert_true(pc_stream_drain(stream, 200, NULL, NULL));
    }
}

void
pc_add_k10_tests(void)
{
    g_test_add_func("/k10/readings", test_readings);
    g_test_add_func("/k10/unusable", test_unusable);
    g_test_add_func("/k10/thermal-constants", test_thermal_constants);
    g_test_add_func("/k10/wire", test_wire);
}
