/* The conformance suite of the scope role: every driver meets the same cases against its simulator. */
#include "rig.h"

#include <math.h>

/* How the cases are put to one make. */
typedef struct {
    const PcSimMake *sim;
    const char *model;
    double resolution_a; /* at 0.2 A a division, from its converter's bits */
    const char *status_query;
    const char *data_query;
    const char *half_block;
    const char *scale_command; /* of the current's channel */
    const char *single_command;
    const char *false_trigger;
    const char *disorder;
} Make;

#define RIGOL_WORDS ":TRIG:STAT?", ":WAV:DATA?", "#90000", ":CHAN2:SCAL ", ":SING", ":TFOR"
#define RIGOL_DISORDER ":CHAN2:INV ON;PROB 1;COUP GND;:TRIG:EDG:SLOP NEG;:WAV:FORM WORD;STAR 9000;:STOP;:NO"

static const Make makes[] = {
    {&pc_sim_ds1000z, "DS1054Z", 0.2 / 25, RIGOL_WORDS, RIGOL_DISORDER},
    {&pc_sim_dho800, "DHO804", 0.2 * 16 / 7500, RIGOL_WORDS, RIGOL_DISORDER},
    {&pc_sim_sds1000xe, "SDS1104X-E", 0.2 / 25, "SAST?", "C2:WF?", "DAT2,#9000007000abc", "C2:VDIV ",
     "TRMD SINGLE", "TRMD AUTO;:STOP",
     ":C2:INVS ON;CPL GND;:C1:TRSL NEG;:TRDL 1MS;:WFSU SP,4,NP,100,FP,7;:STOP"},
};

static const PcCaptureSetup inrush = {
    .ranges = {[PC_SIGNAL_VDD] = {TRUE, FALSE, -0.3, 3.7}, [PC_SIGNAL_CURRENT] = {TRUE, FALSE, -0.1, 1.5}},
    .trigger = PC_SIGNAL_VDD,
    .level = 1.65,
    .before_s = 0.002,
    .after_s = 0.020,
    .max_interval_s = 10e-6,
};

static Rig *
scope_rig(const Make *make, double noise, const char *keys)
{
    Rig *rig = rig_new(make->sim, noise, keys);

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
check_inrush(const Make *make, int noise)
{
    g_autoptr(Rig) rig = scope_rig(make, noise, "");
    g_auto(PcCapture) capture = capture_of(rig, &inrush);
    const PcWave *vdd = &capture.waves[PC_SIGNAL_VDD];
    const PcWave *current = &capture.waves[PC_SIGNAL_CURRENT];
    const double codes = 0.51 + noise;

    g_assert_null(capture.waves[PC_SIGNAL_HPD].values);
    g_assert_false(vdd->clipped || current->clipped);
    g_assert_cmpfloat(current->interval_s, <=, 10e-6);
    g_assert_cmpfloat_with_epsilon(current->resolution / make->resolution_a, 1, 0.05);
    g_assert_cmpfloat_with_epsilon(value_at(current, -0.002), 0, codes * current->resolution);
    g_assert_cmpfloat_with_epsilon(peak(current), RIG_INRUSH_A, codes * current->resolution);
    g_assert_cmpfloat_with_epsilon(value_at(current, 0.020), RIG_IDD_A, codes * current->resolution);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, 0.020), 3.3, codes * vdd->resolution);

    /* The trigger is midway between 10 and 90 %, and the nearest sample is up to half a step away. */
    const double slack_v = codes * vdd->resolution + 0.8 * 3.3 / RIG_RISE_S * vdd->interval_s / 2;

    g_assert_cmpfloat_with_epsilon(value_at(vdd, -RIG_RISE_S / 2), 0.33, slack_v);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, RIG_RISE_S / 2), 2.97, slack_v);
}

static void
test_inrush(const Make *make)
{
    check_inrush(make, 0);
    check_inrush(make, 1);
}

static void
assert_works(Rig *rig)
{
    pc_sim_world_set_line(rig->world, PC_LINE_VDD, FALSE);

    g_auto(PcCapture) capture = capture_of(rig, &inrush);

    g_assert_cmpfloat_with_epsilon(peak(&capture.waves[PC_SIGNAL_CURRENT]), RIG_INRUSH_A, 0.005);
}

static void
test_identity(const Make *make)
{
    g_autoptr(Rig) rig = scope_rig(make, 0, "");

    g_assert_true(pc_instrument_connect(rig->instrument, NULL, NULL));
    pc_assert_contains(rig->instrument->identity, make->model);
}

static void
test_another_make(const Make *make)
{
    for (gsize i = 0; i <= G_N_ELEMENTS(makes); i++) {
        const PcSimMake *other = i < G_N_ELEMENTS(makes) ? makes[i].sim : &pc_sim_dp832;
        g_autoptr(Rig) rig = rig_new(other, 0, "");
        g_autoptr(PcInstrument) scope =
            rig_instrument(&pc_scope_role, &rig->host, make->sim->driver, "", NULL);
        g_autoptr(GError) error = NULL;

        g_assert_cmpint(pc_instrument_connect(scope, NULL, &error), ==, other == make->sim);
        if (other != make->sim)
            g_assert_error(error, PC_ERROR, PC_ERROR_WRONG_INSTRUMENT);
    }
}

static double
first_above_s(const PcWave *wave, double level)
{
    gsize i = 0;

    while (i < wave->count && wave->values[i] < level)
        i++;
    g_assert_cmpuint(i, <, wave->count);
    return wave->start_s + (double)i * wave->interval_s;
}

static void
test_long_capture(const Make *make)
{
    const PcCaptureSetup setup = {
        .ranges = {[PC_SIGNAL_VDD] = {TRUE, FALSE, -0.3, 3.7}, [PC_SIGNAL_HPD] = {TRUE, FALSE, -0.3, 3.7}},
        .level = 1.65,
        .before_s = 0.010,
        .after_s = 0.590,
        .max_interval_s = 20e-6,
    };
    g_autoptr(Rig) rig = scope_rig(make, 1, "");
    PcSimPanel panel = *pc_sim_world_panel(rig->world);

    panel.design.has_hpd = TRUE;
    panel.hpd_delay_ms = 480;
    panel.hpd_voltage_v = 2.5;
    pc_sim_world_load(rig->world, &panel);

    g_auto(PcCapture) capture = capture_of(rig, &setup);
    const PcWave *vdd = &capture.waves[PC_SIGNAL_VDD];
    const PcWave *hpd = &capture.waves[PC_SIGNAL_HPD];

    g_assert_cmpfloat(hpd->interval_s, <=, 20e-6 * (1 + 1e-6));
    g_assert_cmpfloat_with_epsilon(first_above_s(vdd, 1.65), 0, 40e-6);
    g_assert_cmpfloat_with_epsilon(first_above_s(hpd, 1.25) - first_above_s(vdd, 2.97), 0.480, 40e-6);
    g_assert_cmpfloat_with_epsilon(value_at(hpd, -0.010), 0, 1.5 * hpd->resolution);
    g_assert_cmpfloat_with_epsilon(value_at(hpd, 0.590), 2.5, 1.5 * hpd->resolution);
}

static void
test_clipping(const Make *make)
{
    static const PcSignalRange ranges[] = {{TRUE, FALSE, 0, 0.8}, {TRUE, FALSE, 0.6, 1.4}};

    for (gsize i = 0; i < G_N_ELEMENTS(ranges); i++) {
        g_autoptr(Rig) rig = scope_rig(make, 1, "");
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
test_wiring_keys(const Make *make)
{
    static const struct {
        const char *keys;
        double factor;
    } cases[] = {{"shunt_ohm=0.05\nshunt_gain=40\n", 0.5}, {"current_probe=1\n", 0.1}};

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = scope_rig(make, 0, cases[i].keys);
        g_auto(PcCapture) capture = capture_of(rig, &inrush);

        g_assert_cmpfloat_with_epsilon(peak(&capture.waves[PC_SIGNAL_CURRENT]),
                                       RIG_INRUSH_A * cases[i].factor, 0.01);
    }
}

static void
test_falling_edge_in_chunks(const Make *make)
{
    g_autoptr(Rig) rig = scope_rig(make, 0, "");
    PcCaptureSetup setup = inrush;

    setup.falling = TRUE;
    setup.before_s = setup.after_s = 0.011;
    setup.max_interval_s = 50e-9;
    pc_sim_world_set_line(rig->world, PC_LINE_VDD, TRUE);

    g_auto(PcCapture) capture = capture_of(rig, &setup);
    const PcWave *vdd = &capture.waves[PC_SIGNAL_VDD];

    g_assert_cmpuint(vdd->count, >, 400000);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, -0.011), 3.3, vdd->resolution);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, 0), 1.65, vdd->resolution);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, 0.011), 0, vdd->resolution);
    for (gsize i = 1; i < vdd->count; i++)
        g_assert_cmpfloat(fabsf(vdd->values[i] - vdd->values[i - 1]), <, 1.5 * vdd->resolution);
}

static void
test_untriggered(const Make *make)
{
    const PcCaptureSetup ripple = {.ranges = {[PC_SIGNAL_VDD] = {TRUE, TRUE, -0.08, 0.08}},
                                   .after_s = 0.001,
                                   .max_interval_s = 1e-6,
                                   .untriggered = TRUE};
    g_autoptr(Rig) rig = scope_rig(make, 1, "");

    pc_sim_world_set_line(rig->world, PC_LINE_VDD, TRUE);

    g_auto(PcCapture) capture = capture_of(rig, &ripple);

    g_assert_false(capture.waves[PC_SIGNAL_VDD].clipped);
    g_assert_cmpfloat_with_epsilon(peak(&capture.waves[PC_SIGNAL_VDD]), 0, 0.002);
}

/* It passes the trigger's level within a period of arming, and the state is next seen as stopped. */
static void
test_ripple_beyond_the_range(const Make *make)
{
    const PcCaptureSetup ripple = {.ranges = {[PC_SIGNAL_VDD] = {TRUE, TRUE, -0.08, 0.08}},
                                   .after_s = 0.001,
                                   .max_interval_s = 1e-6,
                                   .untriggered = TRUE};
    g_autoptr(Rig) rig = scope_rig(make, 0, "");
    PcSimPanel panel = *pc_sim_world_panel(rig->world);

    panel.faults.ripple_mvpp = 400;
    pc_sim_world_load(rig->world, &panel);
    pc_sim_world_set_line(rig->world, PC_LINE_VDD, TRUE);

    g_auto(PcCapture) capture = capture_of(rig, &ripple);

    g_assert_true(capture.waves[PC_SIGNAL_VDD].clipped);
}

/* The Siglent reports its offset to three digits, which here is off by several divisions. */
static void
test_fine_range_far_from_zero(const Make *make)
{
    const PcCaptureSetup setup = {.ranges = {[PC_SIGNAL_VDD] = {TRUE, FALSE, 10.11, 10.18}},
                                  .after_s = 0.001,
                                  .max_interval_s = 1e-6,
                                  .untriggered = TRUE};
    g_autoptr(Rig) rig = scope_rig(make, 0, "");

    pc_sim_world_set_supply(rig->world, PC_RAIL_VDD, TRUE, 10.17, 3);
    pc_sim_world_set_line(rig->world, PC_LINE_VDD, TRUE);

    g_auto(PcCapture) capture = capture_of(rig, &setup);
    const PcWave *vdd = &capture.waves[PC_SIGNAL_VDD];

    g_assert_false(vdd->clipped);
    g_assert_cmpfloat_with_epsilon(value_at(vdd, 0), 10.17, 1.5 * vdd->resolution);
}

/* The data sheet gives a dynamic range of 4 divisions. On 0.5 V a division, 3.3 V is at 3.95, then 4.05. */
static void
test_dho800_dynamic_range(void)
{
    for (int beyond = 0; beyond < 2; beyond++) {
        const double high_v = beyond ? 3.275 : 3.325;
        g_autoptr(Rig) rig = scope_rig(&makes[1], 0, "");
        PcCaptureSetup setup = inrush;

        setup.ranges[PC_SIGNAL_VDD] = (PcSignalRange){TRUE, FALSE, high_v - 4, high_v};

        g_auto(PcCapture) capture = capture_of(rig, &setup);

        g_assert_cmpint(capture.waves[PC_SIGNAL_VDD].clipped, ==, beyond);
    }
}

/* Firmware 00.04.02.SP4 counts 1200 points whatever the depth: github.com/pklaus/ds1054z/issues/5. */
static void
test_ds1000z_counts_the_screen(void)
{
    g_autoptr(Rig) rig = scope_rig(&makes[0], 0, "");
    PcCaptureSetup setup = inrush;

    setup.ranges[PC_SIGNAL_CURRENT].wanted = FALSE;
    rig->lost_command = ":WAV:PRE?";
    rig->forged_reply = "0,2,1200,1,8.000000e-06,-3.000000e-03,0,2.000000e-02,-85,127\n";

    g_auto(PcCapture) capture = capture_of(rig, &setup);

    g_assert_cmpfloat_with_epsilon(value_at(&capture.waves[PC_SIGNAL_VDD], 0.020), 3.3, 0.2);
}

static void
test_old_record_is_never_returned(const Make *make)
{
    const struct {
        gboolean arms;
        const char *by_hand;
        const char *message;
    } cases[] = {
        {FALSE, "", "no capture is armed"},
        {TRUE, "", "no trigger came"},
        {TRUE, ":STOP", "holds no record"},
        {TRUE, make->false_trigger, "does not show the edge"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = scope_rig(make, 1, "");
        g_auto(PcCapture) old = capture_of(rig, &inrush);
        g_autoptr(GError) error = NULL;
        PcCapture capture = {0};

        g_assert_true(!cases[i].arms || arm(rig, &inrush, NULL));
        rig_wait_ms(rig, 100);
        rig_expect(rig, cases[i].by_hand, NULL);
        g_assert_false(fetch(rig, &capture, &error));
        g_assert_error(error, PC_ERROR, PC_ERROR_CONDITION);
        pc_assert_contains(error->message, cases[i].message);
        g_assert_null(capture.waves[PC_SIGNAL_VDD].values);
    }
}

static void
test_scope_left_in_disorder(const Make *make)
{
    g_autoptr(Rig) rig = scope_rig(make, 0, "");

    rig_expect(rig, make->disorder, NULL);
    assert_works(rig);
}

typedef struct {
    const char *command;
    const char *reply;
    PcError code;
} Fault;

/* Each is named rightly, and the next capture is good. */
static void
check_faults(const Make *make, const Fault *faults, gsize count)
{
    for (gsize i = 0; i < count; i++) {
        g_autoptr(Rig) rig = scope_rig(make, 0, "");
        g_autoptr(GError) error = NULL;
        PcCapture capture = {0};

        g_test_message("case %zu: %s", i, faults[i].command);
        rig->lost_command = faults[i].command;
        rig->forged_reply = faults[i].reply;
        g_assert_false(try_capture(rig, &inrush, &capture, &error));
        g_assert_error(error, PC_ERROR, (int)faults[i].code);
        pc_assert_contains(error->message, make->sim->driver);
        g_assert_null(capture.waves[PC_SIGNAL_VDD].values);
        rig->lost_command = NULL;
        assert_works(rig);
    }
}

static void
test_faults(const Make *make)
{
    const Fault faults[] = {
        {"", NULL, PC_ERROR_TIMEOUT},
        {"*IDN?", "command error\n", PC_ERROR_GARBLED},
        {make->scale_command, NULL, PC_ERROR_REFUSED},
        {make->single_command, NULL, PC_ERROR_CONDITION},
        {make->status_query, NULL, PC_ERROR_TIMEOUT},
        {make->status_query, "ST", PC_ERROR_TIMEOUT},
        {make->status_query, "\xfe\x80\x01\n", PC_ERROR_GARBLED},
        {make->status_query, "PERHAPS\n", PC_ERROR_GARBLED},
        {make->data_query, NULL, PC_ERROR_TIMEOUT},
        {make->data_query, make->half_block, PC_ERROR_TIMEOUT},
        {make->data_query, "#9000000000\n", PC_ERROR_GARBLED},
        {make->data_query, "#9000000003abc\n", PC_ERROR_GARBLED},
    };

    check_faults(make, faults, G_N_ELEMENTS(faults));
}

static void
test_ds1000z_faults(void)
{
    static const Fault faults[] = {
        {":CHAN2:BWL ", NULL, PC_ERROR_REFUSED},
        {":TRIG:STAT?", "RUN\n", PC_ERROR_CONDITION},
        {":WAV:PRE?", "0,0,1200,1,2.000000e-05,-1.456000e-02,0,4.000000e-02,-75,127\n", PC_ERROR_GARBLED},
        {":WAV:PRE?", "0,2,6000000,1,1.000000e-09,-3.000000e-03,0,4.132813e-01,0,122\n", PC_ERROR_CONDITION},
        {":WAV:PRE?", "0,2,3000,1,0.000000,-3.000000e-03,0,2.000000e-02,-85,127\n", PC_ERROR_GARBLED},
        {":WAV:PRE?", "0,2,3000,1,8.000000e-05,-3.000000e-03,0,2.000000e-02,-85,127\n", PC_ERROR_CONDITION},
        {":WAV:PRE?", "0,2,3000,1,8.000000e-06,-2.100000e-02,0,2.000000e-02,-85,127\n", PC_ERROR_CONDITION},
        {":WAV:PRE?", "0,2,3000,1,8.000000e-06,-3.000000e-03,0,9.9E37,-85,127\n", PC_ERROR_RANGE},
    };

    check_faults(&makes[0], faults, G_N_ELEMENTS(faults));
}

static void
test_siglent_faults(void)
{
    static const Fault faults[] = {
        {"CHDR OFF", NULL, PC_ERROR_REFUSED},     {"BWL C2", NULL, PC_ERROR_GARBLED},
        {"C1:TRLV ", NULL, PC_ERROR_REFUSED},     {"SARA?", "1.00GSa/s\n", PC_ERROR_CONDITION},
        {"SARA?", "1.00GHz\n", PC_ERROR_GARBLED}, {"SARA?", "0\n", PC_ERROR_GARBLED},
        {"INR?", "-1\n", PC_ERROR_GARBLED},
    };

    check_faults(&makes[2], faults, G_N_ELEMENTS(faults));
}

/* Firmware that takes the trigger's level at the input, behind the 10x probe. */
static gsize
receive_level_at_input(PcSimDevice *device, PcSimWire *wire, const guint8 *data, gsize length)
{
    char line[100];
    const gsize used = pc_sim_take_line(data, length, '\n', line, sizeof line);
    g_autofree char *text =
        g_strconcat(used > 0 ? line : "", used > 0 && strstr(line, "TRLV ") != NULL ? "E1\n" : "\n", NULL);

    pc_sim_sds1000xe.receive(device, wire, (const guint8 *)text, strlen(text));
    return used;
}

static void
test_siglent_level_at_input(void)
{
    PcSimMake sim = pc_sim_sds1000xe;

    sim.receive = receive_level_at_input;

    g_autoptr(Rig) rig = scope_rig(&(Make){&sim}, 0, "");

    assert_works(rig);
    rig_expect(rig, "C1:TRLV?", "1.65E+00");
}

static void
test_unwired_signal(const Make *make)
{
    g_autoptr(Rig) rig = scope_rig(make, 0, "current_channel=0\n");
    g_autoptr(GError) error = NULL;

    g_assert_false(arm(rig, &inrush, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
    pc_assert_contains(error->message, "current_channel");
}

static void
test_every_driver_has_a_simulator(void)
{
    for (const PcDriver *const *driver = pc_scope_role.drivers; *driver != NULL; driver++) {
        gsize i = 0;

        while (i < G_N_ELEMENTS(makes) && !g_str_equal(makes[i].sim->driver, (*driver)->name))
            i++;
        g_assert_cmpuint(i, <, G_N_ELEMENTS(makes));
    }
}

typedef struct {
    const char *name;
    void (*run)(const Make *make);
} Case;

static void
run_for_each_make(gconstpointer data)
{
    for (gsize i = 0; i < G_N_ELEMENTS(makes); i++) {
        g_test_message("%s", makes[i].sim->driver);
        ((const Case *)data)->run(&makes[i]);
    }
}

int
main(int argc, char **argv)
{
    static const Case cases[] = {
        {"/scope/identity", test_identity},
        {"/scope/another-make", test_another_make},
        {"/scope/inrush", test_inrush},
        {"/scope/clipping", test_clipping},
        {"/scope/wiring-keys", test_wiring_keys},
        {"/scope/falling-edge-in-chunks", test_falling_edge_in_chunks},
        {"/scope/untriggered", test_untriggered},
        {"/scope/ripple-beyond-the-range", test_ripple_beyond_the_range},
        {"/scope/fine-range-far-from-zero", test_fine_range_far_from_zero},
        {"/scope/long-capture", test_long_capture},
        {"/scope/old-record-is-never-returned", test_old_record_is_never_returned},
        {"/scope/left-in-disorder", test_scope_left_in_disorder},
        {"/scope/faults", test_faults},
        {"/scope/unwired-signal", test_unwired_signal},
    };

    pc_test_init(&argc, &argv);
    g_test_add_func("/scope/every-driver-has-a-simulator", test_every_driver_has_a_simulator);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].name, &cases[i], run_for_each_make);
    g_test_add_func("/scope/ds1000z/faults", test_ds1000z_faults);
    g_test_add_func("/scope/ds1000z/counts-the-screen", test_ds1000z_counts_the_screen);
    g_test_add_func("/scope/dho800/dynamic-range", test_dho800_dynamic_range);
    g_test_add_func("/scope/siglent/faults", test_siglent_faults);
    g_test_add_func("/scope/siglent/level-at-input", test_siglent_level_at_input);
    return g_test_run();
}
