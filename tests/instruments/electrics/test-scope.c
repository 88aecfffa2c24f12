/* The DS1000Z driver against the simulator, with some of its replies replaced. */
#include "rig.h"

#include <math.h>

static const PcCaptureSetup inrush = {
    .ranges = {[PC_SIGNAL_VDD] = {TRUE, FALSE, -0.3, 3.7}, [PC_SIGNAL_CURRENT] = {TRUE, FALSE, -0.1, 1.5}},
    .trigger = PC_SIGNAL_VDD,
    .level = 1.65,
    .before_s = 0.002,
    .after_s = 0.020,
    .max_interval_s = 10e-6,
};

static Rig *
scope_rig(double noise, const char *keys)
{
    Rig *rig = rig_new(&pc_sim_ds1000z, noise, keys);

    pc_sim_world_set_supply(rig->world, PC_RAIL_VDD, TRUE, 3.3, 3);
    return rig;
}

static gboolean
arm(Rig *rig, const PcCaptureSetup *setup, GError **error)
{
    return pc_scope_arm((PcScope *)rig->instrument, setup, NULL, error);
}

static gboolean
fetch(Rig *rig, PcCapture *capture, GError **error)
{
    return pc_scope_fetch((PcScope *)rig->instrument, capture, NULL, error);
}

/* Arms, throws the load switch and fetches. */
static gboolean
try_capture(Rig *rig, const PcCaptureSetup *setup, PcCapture *capture, GError **error)
{
    if (!arm(rig, setup, error))
        return FALSE;
    pc_sim_world_set_line(rig->world, PC_LINE_VDD, !setup->falling);
    return fetch(rig, capture, error);
}

static PcCapture
capture_of(Rig *rig, const PcCaptureSetup *setup)
{
    g_autoptr(GError) error = NULL;
    PcCapture capture = {0};

    try_capture(rig, setup, &capture, &error);
    g_assert_no_error(error);
    return capture;
}

static double
value_at(const PcWave *wave, double at_s)
{
    const long index = lround((at_s - wave->start_s) / wave->interval_s);

    g_assert_cmpint(index, >=, 0);
    g_assert_cmpuint(index, <, wave->count);
    return wave->values[index];
}

static double
peak(const PcWave *wave)
{
    double highest = -INFINITY;

    for (gsize i = 0; i < wave->count; i++)
        highest = fmax(highest, wave->values[i]);
    return highest;
}

static void
test_inrush(gconstpointer data)
{
    const int noise = GPOINTER_TO_INT(data);
    g_autoptr(Rig) rig = scope_rig(noise, "");
    g_auto(PcCapture) capture = capture_of(rig, &inrush);
    const PcWave *vdd = &capture.waves[PC_SIGNAL_VDD];
    const PcWave *current = &capture.waves[PC_SIGNAL_CURRENT];
    const double codes = 0.5 + noise;

    g_assert_null(capture.waves[PC_SIGNAL_HPD].values);
    g_assert_false(vdd->clipped || current->clipped);
    g_assert_cmpfloat(current->interval_s, <=, 10e-6);
    g_assert_cmpfloat(current->resolution, <, 0.01);
    g_assert_cmpfloat_with_epsilon(value_at(current, -0.002), 0, codes * current->resolution);
    g_assert_cmpfloat_with_epsilon(peak(current), RIG_INRUSH_A, codes * current->resolution);
    g_assert_cmpfloat_with_epsilon(value_at(current, 0.020), RIG_IDD_A, codes * current->resolution);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, 0.020), 3.3, codes * vdd->resolution);
    /* The trigger is midway between 10 and 90 %, and half a sample of the ramp is one more code. */
    g_assert_cmpfloat_with_epsilon(value_at(vdd, -RIG_RISE_S / 2), 0.33, (codes + 1) * vdd->resolution);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, RIG_RISE_S / 2), 2.97, (codes + 1) * vdd->resolution);
}

static void
test_clipping(void)
{
    static const PcSignalRange ranges[] = {{TRUE, FALSE, 0, 0.8}, {TRUE, FALSE, 0.6, 1.4}};

    for (gsize i = 0; i < G_N_ELEMENTS(ranges); i++) {
        g_autoptr(Rig) rig = scope_rig(1, "");
        PcCaptureSetup setup = inrush;

        setup.ranges[PC_SIGNAL_CURRENT] = ranges[i];

        g_auto(PcCapture) capture = capture_of(rig, &setup);

        g_assert_true(capture.waves[PC_SIGNAL_CURRENT].clipped);
        g_assert_false(capture.waves[PC_SIGNAL_VDD].clipped);
        g_assert_cmpint(peak(&capture.waves[PC_SIGNAL_CURRENT]) < 1, ==, ranges[i].high < 1);
    }
}

/* The bench has 10x probes and 1 V/A, so a station file that says otherwise scales the result. */
static void
test_wiring_keys(void)
{
    static const struct {
        const char *keys;
        double factor;
    } cases[] = {{"shunt_ohm=0.05\nshunt_gain=40\n", 0.5}, {"current_probe=1\n", 0.1}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = scope_rig(0, cases[i].keys);
        g_auto(PcCapture) capture = capture_of(rig, &inrush);

        g_assert_cmpfloat_with_epsilon(peak(&capture.waves[PC_SIGNAL_CURRENT]),
                                       RIG_INRUSH_A * cases[i].factor, 0.01);
    }
}

static void
test_falling_edge_in_chunks(void)
{
    g_autoptr(Rig) rig = scope_rig(0, "");
    PcCaptureSetup setup = inrush;

    setup.falling = TRUE;
    setup.before_s = setup.after_s = 0.011;
    setup.max_interval_s = 50e-9;
    pc_sim_world_set_line(rig->world, PC_LINE_VDD, TRUE);

    g_auto(PcCapture) capture = capture_of(rig, &setup);
    const PcWave *vdd = &capture.waves[PC_SIGNAL_VDD];

    g_assert_cmpuint(vdd->count, >, 500000);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, -0.011), 3.3, vdd->resolution);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, 0), 1.65, vdd->resolution);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, 0.011), 0, vdd->resolution);
    for (gsize i = 1; i < vdd->count; i++)
        g_assert_cmpfloat(fabsf(vdd->values[i] - vdd->values[i - 1]), <, 1.5 * vdd->resolution);
}

static void
test_untriggered(void)
{
    const PcCaptureSetup ripple = {.ranges = {[PC_SIGNAL_VDD] = {TRUE, TRUE, -0.08, 0.08}},
                                   .after_s = 0.001,
                                   .max_interval_s = 1e-6,
                                   .untriggered = TRUE};
    g_autoptr(Rig) rig = scope_rig(1, "");

    pc_sim_world_set_line(rig->world, PC_LINE_VDD, TRUE);

    g_auto(PcCapture) capture = capture_of(rig, &ripple);

    g_assert_false(capture.waves[PC_SIGNAL_VDD].clipped);
    g_assert_cmpfloat_with_epsilon(peak(&capture.waves[PC_SIGNAL_VDD]), 0, 0.002);
}

static void
test_old_record_is_never_returned(void)
{
    static const struct {
        gboolean arms;
        const char *by_hand;
        const char *message;
    } cases[] = {
        {FALSE, "", "no capture is armed"},
        {TRUE, "", "no trigger came"},
        {TRUE, ":STOP", "holds no record"},
        {TRUE, ":TFOR", "does not show the edge"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = scope_rig(1, "");
        g_auto(PcCapture) old = capture_of(rig, &inrush);
        g_autoptr(GError) error = NULL;
        PcCapture capture = {0};

        g_assert_true(!cases[i].arms || arm(rig, &inrush, NULL));
        rig_expect(rig, cases[i].by_hand, NULL);
        g_assert_false(fetch(rig, &capture, &error));
        g_assert_error(error, PC_ERROR, PC_ERROR_CONDITION);
        pc_assert_contains(error->message, cases[i].message);
        g_assert_null(capture.waves[PC_SIGNAL_VDD].values);
    }
}

static void
test_scope_left_in_disorder(void)
{
    g_autoptr(Rig) rig = scope_rig(0, "");

    rig_expect(rig, ":CHAN2:INV ON;PROB 1;COUP GND;:TRIG:EDG:SLOP NEG;:WAV:FORM WORD;STAR 9000;:STOP;:NO",
               NULL);

    g_auto(PcCapture) capture = capture_of(rig, &inrush);

    g_assert_cmpfloat_with_epsilon(peak(&capture.waves[PC_SIGNAL_CURRENT]), RIG_INRUSH_A, 0.005);
}

static void
test_faults(void)
{
    static const struct {
        const char *command;
        const char *reply;
        PcError code;
    } cases[] = {
        {"*IDN?", "command error\n", PC_ERROR_GARBLED},
        {"*IDN?", "RIGOL TECHNOLOGIES,DP832,DP8C164754059,00.01.11\n", PC_ERROR_WRONG_INSTRUMENT},
        {":CHAN2:SCAL ", NULL, PC_ERROR_REFUSED},
        {":CHAN2:BWL ", NULL, PC_ERROR_REFUSED},
        {":SING", NULL, PC_ERROR_CONDITION},
        {":TRIG:STAT?", "RUN\n", PC_ERROR_CONDITION},
        {":TRIG:STAT?", NULL, PC_ERROR_TIMEOUT},
        {":WAV:PRE?", "0,0,1200,1,2.000000e-05,-1.456000e-02,0,4.000000e-02,-75,127\n", PC_ERROR_GARBLED},
        {":WAV:PRE?", "0,2,6000000,1,1.000000e-09,-3.000000e-03,0,4.132813e-01,0,122\n", PC_ERROR_CONDITION},
        {":WAV:PRE?", "0,2,3000,1,0.000000,-3.000000e-03,0,2.000000e-02,-85,127\n", PC_ERROR_GARBLED},
        {":WAV:PRE?", "0,2,3000,1,8.000000e-05,-3.000000e-03,0,2.000000e-02,-85,127\n", PC_ERROR_CONDITION},
        {":WAV:PRE?", "0,2,3000,1,8.000000e-06,-2.100000e-02,0,2.000000e-02,-85,127\n", PC_ERROR_CONDITION},
        {":WAV:PRE?", "0,2,3000,1,8.000000e-06,-3.000000e-03,0,9.9E37,-85,127\n", PC_ERROR_RANGE},
        {":WAV:DATA?", "#9000000000\n", PC_ERROR_GARBLED},
        {":WAV:DATA?", "#9000000003abc\n", PC_ERROR_GARBLED},
        {":WAV:DATA?", NULL, PC_ERROR_TIMEOUT},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = scope_rig(0, "");
        g_autoptr(GError) error = NULL;
        PcCapture capture = {0};

        g_test_message("case %zu", i);
        rig->lost_command = cases[i].command;
        rig->forged_reply = cases[i].reply;
        g_assert_false(try_capture(rig, &inrush, &capture, &error));
        g_assert_error(error, PC_ERROR, (int)cases[i].code);
        pc_assert_contains(error->message, "scope (rigol-ds1000z): ");

        rig->lost_command = NULL;
        pc_sim_world_set_line(rig->world, PC_LINE_VDD, FALSE);

        g_auto(PcCapture) again = capture_of(rig, &inrush);

        g_assert_cmpfloat_with_epsilon(peak(&again.waves[PC_SIGNAL_CURRENT]), RIG_INRUSH_A, 0.005);
    }
}

static void
test_unwired_signal(void)
{
    g_autoptr(Rig) rig = scope_rig(0, "current_channel=0\n");
    g_autoptr(GError) error = NULL;

    g_assert_false(arm(rig, &inrush, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, "current_channel");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_data_func("/scope/inrush/quiet", GINT_TO_POINTER(0), test_inrush);
    g_test_add_data_func("/scope/inrush/noisy", GINT_TO_POINTER(1), test_inrush);
    g_test_add_func("/scope/clipping", test_clipping);
    g_test_add_func("/scope/wiring-keys", test_wiring_keys);
    g_test_add_func("/scope/falling-edge-in-chunks", test_falling_edge_in_chunks);
    g_test_add_func("/scope/untriggered", test_untriggered);
    g_test_add_func("/scope/old-record-is-never-returned", test_old_record_is_never_returned);
    g_test_add_func("/scope/left-in-disorder", test_scope_left_in_disorder);
    g_test_add_func("/scope/faults", test_faults);
    g_test_add_func("/scope/unwired-signal", test_unwired_signal);
    return g_test_run();
}
