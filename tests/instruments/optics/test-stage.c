/* The replies are written from GRBL 1.1h's documents. */
#include "optics-rig.h"
#include "stage.h"
#include "support.h"

#include <math.h>

#define KEYS "driver=grbl\norigin=-190;-10\n"
#define RESET "\x18"
#define OK "ok\r\n"
#define GREETING "\r\nGrbl 1.1h ['$' for help]\r\n[MSG:'$H'|'$X' to unlock]\r\n"
#define VERSION "[VER:1.1h.20190830:]\r\n[OPT:V,15,128]\r\n" OK
/* The stock values, with homing on. A line of @changes overrides an earlier one. */
#define SETTINGS(changes)                                                                                    \
    "$10=1\r\n$13=0\r\n$22=1\r\n$23=0\r\n$24=25.000\r\n$25=500.000\r\n$27=1.000\r\n$100=250.000\r\n"         \
    "$101=250.000\r\n$110=500.000\r\n$111=500.000\r\n$120=10.000\r\n$121=10.000\r\n$130=200.000\r\n"         \
    "$131=200.000\r\n" changes OK
#define IDLE_AT(position) "<Idle|MPos:" position ",0.000|FS:0,0|WCO:0.000,0.000,0.000>\r\n"
#define HOMED IDLE_AT("-1.000,-1.000")
#define DWELL "G4 P0.01\n"
/* To the panel's 70, 70. */
#define MOVE "G53 G1 X-120.000 Y-80.000 F500\n"
#define ARRIVED IDLE_AT("-120.000,-80.000")

static PcStage *
stage_of(const PcRig *rig)
{
    return (PcStage *)rig->instrument;
}

static void
expect_connect(PcRig *rig, const char *settings)
{
    pc_rig_expect(rig, RESET, GREETING);
    pc_rig_expect(rig, "$I\n", VERSION);
    pc_rig_expect(rig, "$$\n", settings);
}

static void
expect_standstill(PcRig *rig, const char *report)
{
    pc_rig_expect(rig, DWELL, OK);
    pc_rig_expect(rig, "?", report);
}

static void
expect_homing(PcRig *rig, const char *report)
{
    pc_rig_expect(rig, "$H\n", OK);
    pc_rig_expect(rig, "G21 G90 G94\n", OK);
    expect_standstill(rig, report);
}

static PcRig *
homed_rig(const char *keys)
{
    PcRig *rig = pc_rig_new(&pc_stage_role, keys);

    expect_connect(rig, SETTINGS(""));
    expect_homing(rig, HOMED);
    g_assert_true(pc_stage_prepare(stage_of(rig), "Model-A", NULL, NULL));
    return rig;
}

static PcRig *
moving_rig(void)
{
    PcRig *rig = homed_rig(KEYS);

    pc_rig_expect(rig, MOVE, OK);
    g_assert_true(pc_stage_start_move(stage_of(rig), 70, 70, NULL, NULL));
    return rig;
}

static void
test_move_and_settle(void)
{
    g_autoptr(PcRig) rig = moving_rig();
    const gint64 start_us = pc_clock_now_us(rig->script->host.clock);

    g_assert_cmpstr(rig->instrument->identity, ==, "Grbl 1.1h.20190830");
    /* One step off, with a message in between and a fourth axis. */
    expect_standstill(rig, "[MSG:Pgm End]\r\n" IDLE_AT("-120.004,-80.000,0.000"));
    g_assert_true(pc_stage_finish_move(stage_of(rig), NULL, NULL));
    g_assert_cmpint(pc_clock_now_us(rig->script->host.clock) - start_us, ==, PC_MS(200));
    pc_rig_assert_played(rig);
}

static void
test_coordinates(void)
{
    static const struct {
        const char *keys;
        const char *command;
    } cases[] = {
        {KEYS "origin.Model-B=-100;-100\n", "G53 G1 X-180.000 Y-30.000 F500\n"},
        {KEYS "Origin.model-a=-100,5;-100\n", "G53 G1 X-90.500 Y-120.000 F500\n"},
        {KEYS "x_axis=left\nfeed_mm_min=300\n", "G53 G1 X-200.000 Y-30.000 F300\n"},
        {"driver=grbl\norigin=-50;-50\ny_axis=down\n", "G53 G1 X-40.000 Y-30.000 F500\n"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRig) rig = homed_rig(cases[i].keys);

        pc_rig_expect(rig, cases[i].command, OK);
        g_assert_true(pc_stage_start_move(stage_of(rig), 10, 20, NULL, NULL));
    }
}

static void
test_travel(void)
{
    static const struct {
        const char *settings;
        const char *homed;
        double x_mm;
        const char *command; /* NULL: refused */
    } cases[] = {
        {SETTINGS(""), HOMED, -1, "G53 G1 X-1.000 Y-5.000 F500\n"},
        {SETTINGS(""), HOMED, -0.5, NULL},
        {SETTINGS(""), HOMED, -200.1, NULL},
        {SETTINGS(""), HOMED, NAN, NULL},
        {SETTINGS("$131=4.000\r\n"), HOMED, -10, NULL},
        {SETTINGS("$23=1\r\n"), IDLE_AT("-199.000,-1.000"), -199.5, NULL},
        {SETTINGS("$23=1\r\n"), IDLE_AT("-199.000,-1.000"), 1, NULL},
        {SETTINGS("$23=1\r\n"), IDLE_AT("0.000,0.000"), 150, "G53 G1 X150.000 Y-5.000 F500\n"},
        {SETTINGS("$23=1\r\n"), IDLE_AT("0.000,0.000"), -1, NULL},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRig) rig = pc_rig_new(&pc_stage_role, "driver=grbl\norigin=0;0\n");
        g_autoptr(GError) error = NULL;

        expect_connect(rig, cases[i].settings);
        expect_homing(rig, cases[i].homed);
        if (cases[i].command != NULL)
            pc_rig_expect(rig, cases[i].command, OK);
        g_assert_true(pc_stage_prepare(stage_of(rig), "Model-A", NULL, NULL));
        if (pc_stage_start_move(stage_of(rig), cases[i].x_mm, 5, NULL, &error))
            g_assert_nonnull(cases[i].command);
        else
            g_assert_true(cases[i].command == NULL && pc_error_is(error, PC_ERROR_RANGE));
    }
}

static void
test_failed_arrivals(void)
{
    static const struct {
        const char *after_dwell;
        const char *report;
        PcError code;
        const char *message;
    } cases[] = {
        {"ALARM:1\r\n[MSG:Reset to continue]\r\n", NULL, PC_ERROR_CONDITION, "limit switch"},
        {OK "ALARM:1\r\n", ARRIVED, PC_ERROR_CONDITION, "limit switch"},
        {OK GREETING, ARRIVED, PC_ERROR_CONDITION, "restarted"},
        {"ALARM:14\r\n", NULL, PC_ERROR_CONDITION, "ALARM:14"},
        {"error:9\r\n", NULL, PC_ERROR_REFUSED, "locked"},
        {OK, IDLE_AT("-120.008,-80.000"), PC_ERROR_CONDITION, "stopped at X-120.008"},
        {OK, IDLE_AT("-120.000,-79.000"), PC_ERROR_CONDITION, "stopped at"},
        {OK, "<Hold:0|MPos:-120.000,-80.000,0.000|FS:0,0>\r\n", PC_ERROR_CONDITION, "Hold:0"},
        {OK, "<Idle|WPos:-120.000,-80.000,0.000|FS:0,0>\r\n", PC_ERROR_GARBLED, "unreadable"},
        {OK, "<Idle|MPos:-120.000>\r\n", PC_ERROR_GARBLED, "unreadable"},
        {OK, "<\r\n", PC_ERROR_GARBLED, "unreadable"},
        {OK OK, ARRIVED, PC_ERROR_GARBLED, "unexpected"},
        {"okay\r\n", NULL, PC_ERROR_GARBLED, "unexpected"},
        {OK, NULL, PC_ERROR_TIMEOUT, "no reply"},
        {NULL, NULL, PC_ERROR_TIMEOUT, "no reply"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRig) rig = moving_rig();
        g_autoptr(GError) error = NULL;

        pc_rig_expect(rig, DWELL, cases[i].after_dwell);
        if (cases[i].report != NULL)
            pc_rig_expect(rig, "?", cases[i].report);
        g_assert_false(pc_stage_finish_move(stage_of(rig), NULL, &error));
        pc_assert_contains(error->message, cases[i].message);
        g_assert_error(error, PC_ERROR, (int)cases[i].code);
    }
}

static void
test_lost_position_needs_homing(void)
{
    g_autoptr(PcRig) rig = moving_rig();
    g_autoptr(GError) error = NULL;

    pc_rig_expect(rig, DWELL, "ALARM:1\r\n[MSG:Reset to continue]\r\n");
    g_assert_false(pc_stage_finish_move(stage_of(rig), NULL, NULL));
    g_assert_false(pc_stage_start_move(stage_of(rig), 70, 70, NULL, &error));
    pc_assert_contains(error->message, "position is not known");

    pc_rig_expect(rig, RESET, OK "\xff\xfe\r\n" GREETING);
    expect_homing(rig, HOMED);
    g_assert_true(pc_stage_prepare(stage_of(rig), "Model-A", NULL, NULL));
    pc_rig_assert_played(rig);
}

static void
test_homes_only_when_needed(void)
{
    g_autoptr(PcRig) rig = homed_rig(KEYS);

    expect_standstill(rig, HOMED);
    g_assert_true(pc_stage_prepare(stage_of(rig), "Model-A", NULL, NULL));

    /* It was switched off and on between two runs. */
    pc_rig_expect(rig, DWELL, GREETING "error:9\r\n");
    pc_rig_expect(rig, RESET, GREETING);
    expect_homing(rig, HOMED);
    g_assert_true(pc_stage_prepare(stage_of(rig), "Model-A", NULL, NULL));
    pc_rig_assert_played(rig);
}

static void
test_failed_homing(void)
{
    g_autoptr(PcRig) rig = pc_rig_new(&pc_stage_role, KEYS);
    g_autoptr(GError) error = NULL;

    expect_connect(rig, SETTINGS(""));
    pc_rig_expect(rig, "$H\n", "ALARM:9\r\n" OK GREETING);
    g_assert_false(pc_stage_prepare(stage_of(rig), "Model-A", NULL, &error));
    pc_assert_contains(error->message, "stage (grbl): $H: ALARM:9, a homing switch was not found");
}

static void
test_cancel_stops_motion(void)
{
    g_autoptr(PcRig) rig = moving_rig();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;

    pc_rig_expect(rig, RESET, NULL);
    g_cancellable_cancel(cancellable);
    g_assert_false(pc_stage_finish_move(stage_of(rig), cancellable, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_CANCELLED);
    pc_rig_assert_played(rig);
}

static void
test_unfit_settings(void)
{
    static const char *const cases[][2] = {
        {SETTINGS("$22=0\r\n"), "$22=1"}, {SETTINGS("$13=1\r\n"), "$13=0"},
        {SETTINGS("$10=2\r\n"), "$10=1"}, {SETTINGS("$111=0.0\r\n"), "$111"},
        {"$9999=1\r\n" OK, "missing"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRig) rig = pc_rig_new(&pc_stage_role, KEYS);
        g_autoptr(GError) error = NULL;

        expect_connect(rig, cases[i][0]);
        g_assert_false(pc_instrument_connect(rig->instrument, NULL, &error));
        g_assert_error(error, PC_ERROR, PC_ERROR_INVALID);
        pc_assert_contains(error->message, cases[i][1]);
    }
}

static PcStream *
open_as_serial(gpointer data, const char *name, GError **error)
{
    const PcHost *host = data;
    PcStream *stream = host->open_simulated(host->simulated_data, name, error);

    stream->is_serial = TRUE;
    return stream;
}

static void
test_serial_start(void)
{
    /* A board that restarts when its port opens, and one that does not. */
    static const char *const before_greeting[] = {"", RESET};

    for (gsize i = 0; i < G_N_ELEMENTS(before_greeting); i++) {
        g_autoptr(PcRig) rig = pc_rig_new(&pc_stage_role, KEYS);
        PcHost host = {rig->script->host.clock, open_as_serial, &rig->script->host};
        g_autoptr(PcInstrument) stage = pc_rig_instrument(&pc_stage_role, &host, KEYS, NULL);

        pc_rig_expect(rig, before_greeting[i], "\xf0\x80" GREETING);
        pc_rig_expect(rig, "$I\n", VERSION);
        pc_rig_expect(rig, "$$\n", SETTINGS(""));
        g_assert_true(pc_instrument_connect(stage, NULL, NULL));
    }
}

static void
test_silence(void)
{
    g_autoptr(PcRig) rig = pc_rig_new(&pc_stage_role, KEYS);
    g_autoptr(GError) error = NULL;

    g_assert_false(pc_instrument_connect(rig->instrument, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_TIMEOUT);
}

static void
test_faulty_keys(void)
{
    static const char *const cases[][2] = {
        {"driver=grbl\n", "has no origin"},
        {"driver=grbl\norigin=-10\n", "station.ini:4: origin"},
        {KEYS "origin.Model-A=here\n", "station.ini:5: origin.Model-A"},
        {KEYS "origin.=1;2\n", "station.ini:5: unknown key"},
        {KEYS "x_axis=up\n", "right, left"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(pc_rig_instrument(&pc_stage_role, NULL, cases[i][0], &error));
        pc_assert_contains(error->message, cases[i][1]);
    }
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/stage/move-and-settle", test_move_and_settle);
    g_test_add_func("/stage/coordinates", test_coordinates);
    g_test_add_func("/stage/faulty-keys", test_faulty_keys);
    g_test_add_func("/grbl/travel", test_travel);
    g_test_add_func("/grbl/failed-arrivals", test_failed_arrivals);
    g_test_add_func("/grbl/lost-position-needs-homing", test_lost_position_needs_homing);
    g_test_add_func("/grbl/homes-only-when-needed", test_homes_only_when_needed);
    g_test_add_func("/grbl/failed-homing", test_failed_homing);
    g_test_add_func("/grbl/cancel-stops-motion", test_cancel_stops_motion);
    g_test_add_func("/grbl/unfit-settings", test_unfit_settings);
    g_test_add_func("/grbl/serial-start", test_serial_start);
    g_test_add_func("/grbl/silence", test_silence);
    return g_test_run();
}
