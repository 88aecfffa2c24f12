#include "konica-ca-reply.h"
#include "optics-rig.h"
#include "support.h"

#include <math.h>

/* Captured from a CA-VP427A for the tests of colour-science/colour-specio. */
#define REAL_IDENTITY "OK00,CA-410,00800,CA-VP427A       ,Ver.1.80.0002,80005086,"
#define REAL_READING "OK00,P1,0,0.3083380,0.3401959,0.1777124,+0.02,-99999999,0.1610704,0.1777124,0.1835998"
/* Also real, from a probe that reports a colour that no light has. */
#define REAL_NEGATIVE_X "OK00,P1,0,-0.063188,0.4563044,6.6227164,-0.23,-99999999"

#define READING(status, x, y, luminance) status ",P1,0," x "," y "," luminance ",+0.00,-99999999\r"
#define WHITE(status) READING(status, "0.3130000", "0.3290000", "250.00000")

static PcColorimeter *
meter_of(const PcRig *rig)
{
    return (PcColorimeter *)rig->instrument;
}

static void
expect_connect(PcRig *rig)
{
    pc_rig_expect(rig, "COM,1\r", "OK00\r");
    pc_rig_expect(rig, "IDO,0,1\r", REAL_IDENTITY "\r");
}

static void
expect_set_up(PcRig *rig, const char *sync, const char *zero_state)
{
    const char *const commands[] = {sync, "FSC,3\r", "MMS,1\r", "MDS,0\r", "MCH,0\r", "LUS,1\r"};

    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        pc_rig_expect(rig, commands[i], "OK00\r");
    pc_rig_expect(rig, "STR,23\r", zero_state);
}

static PcRig *
prepared_rig(void)
{
    PcRig *rig = pc_rig_new(&pc_colorimeter_role, "driver=ca410\n");

    expect_connect(rig);
    expect_set_up(rig, "SCS,4,60.00\r", "OK00,2\r");
    g_assert_true(pc_colorimeter_prepare(meter_of(rig), 60, NULL, NULL));
    return rig;
}

static void
test_real_replies(void)
{
    static const struct {
        const char *line;
        PcReading reading;
    } cases[] = {
        {REAL_READING, {0.1777124, 0.3083380, 0.3401959}},
        {"OK00,P1,0,0.3362781,0.3559744,12.563168,-0.01,-99999999", {12.563168, 0.3362781, 0.3559744}},
        {REAL_NEGATIVE_X, {6.6227164, -0.063188, 0.4563044}},
        {"OK00,P1 230;182;12.4", {12.4, 0.230, 0.182}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        PcCaReply reply;
        PcReading reading;

        g_assert_true(pc_ca_reply_parse(cases[i].line, &reply, NULL));
        g_assert_true(pc_ca_reply_reading(&reply, &reading, NULL));
        g_assert_cmpfloat(reading.luminance_cd_m2, ==, cases[i].reading.luminance_cd_m2);
        g_assert_cmpfloat(reading.x, ==, cases[i].reading.x);
        g_assert_cmpfloat(reading.y, ==, cases[i].reading.y);
        g_assert_false(reading.under_range);
    }
}

static void
test_conversation(void)
{
    g_autoptr(PcRig) rig = prepared_rig();
    PcReading reading;

    g_assert_cmpstr(rig->instrument->identity, ==, "Konica Minolta,CA-410 CA-VP427A,80005086,Ver.1.80.0002");
    pc_rig_expect(rig, "MES,2\r", REAL_READING "\r");
    pc_rig_expect(rig, "COM,0\r", "OK00\r");
    g_assert_true(pc_colorimeter_measure(meter_of(rig), &reading, NULL, NULL));
    g_assert_cmpfloat(reading.luminance_cd_m2, ==, 0.1777124);
    pc_instrument_disconnect(rig->instrument);
    pc_rig_assert_played(rig);
}

static void
test_sync_and_zero(void)
{
    static const struct {
        double refresh_hz;
        const char *sync;
        const char *zero_state;
    } cases[] = {
        {59.94, "SCS,4,59.94\r", "OK00,0\r"},
        {240, "SCS,4,240.00\r", "OK00,1\r"},
        {360, "SCS,4,180.00\r", "ER10\r"},
        {NAN, "SCS,3\r", "OK00,0\r"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRig) rig = pc_rig_new(&pc_colorimeter_role, "driver=ca410\n");

        expect_connect(rig);
        expect_set_up(rig, cases[i].sync, cases[i].zero_state);
        pc_rig_expect(rig, "ZRC\r", "OK00\r");
        g_assert_true(pc_colorimeter_prepare(meter_of(rig), cases[i].refresh_hz, NULL, NULL));
        pc_rig_assert_played(rig);
    }
}

static void
test_failed_zero(void)
{
    g_autoptr(PcRig) rig = prepared_rig();
    g_autoptr(GError) error = NULL;

    expect_set_up(rig, "SCS,4,60.00\r", "OK00,1\r");
    pc_rig_expect(rig, "ZRC\r", "ER21\r");
    g_assert_false(pc_colorimeter_prepare(meter_of(rig), 60, NULL, &error));
    pc_assert_contains(error->message, "colorimeter (ca410): ZRC: ER21, light reached");
}

static void
test_usable_readings(void)
{
    static const struct {
        const char *reply;
        double luminance_cd_m2;
        gboolean under_range;
    } cases[] = {
        {READING("OK04", "-0.412000", "1.9000000", "0.0004000"), 0.0004, TRUE},
        {READING("OK04", "-99999999", "-99999999", "0.0000000"), 0, TRUE},
        {READING("OK00", "0.3000000", "0.3000000", "-0.000200"), -0.0002, TRUE},
        {READING("OK00", "0.6810000", "0.3200000", "55.000000"), 55, FALSE},
        {WHITE("OK72"), 250, FALSE},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRig) rig = prepared_rig();
        PcReading reading;

        pc_rig_expect(rig, "MES,2\r", cases[i].reply);
        g_assert_true(pc_colorimeter_measure(meter_of(rig), &reading, NULL, NULL));
        g_assert_cmpfloat(reading.luminance_cd_m2, ==, cases[i].luminance_cd_m2);
        g_assert_cmpint(reading.under_range, ==, cases[i].under_range);
    }
}

static void
test_unusable_readings(void)
{
    static const struct {
        const char *reply;
        PcError code;
    } cases[] = {
        {"ER10\r", PC_ERROR_REFUSED},
        {"ER77\r", PC_ERROR_REFUSED},
        {"ER22\r", PC_ERROR_RANGE},
        {WHITE("OK01"), PC_ERROR_CONDITION},
        {WHITE("OK16"), PC_ERROR_CONDITION},
        {REAL_NEGATIVE_X "\r", PC_ERROR_RANGE},
        {READING("OK00", "0.3130000", "0.3290000", "-250.0000"), PC_ERROR_RANGE},
        {READING("OK00", "0.3130000", "0.3290000", "-99999999"), PC_ERROR_RANGE},
        {READING("OK00", "0.3130000", "0.3290000", "999999999"), PC_ERROR_RANGE},
        {READING("OK00", "-99999999", "-99999999", "250.00000"), PC_ERROR_RANGE},
        {READING("OK00", "0.7000000", "0.7000000", "250.00000"), PC_ERROR_RANGE},
        {READING("OK00", "0.3130000", "0.3290000", "nan"), PC_ERROR_GARBLED},
        {READING("OK00", "0.3130000", "", "250.00000"), PC_ERROR_GARBLED},
        {READING("OK00", "0.3130000", "0.3290000", "25O.00000"), PC_ERROR_GARBLED},
        /* The real reading with one digit of Lv, then of x, changed. */
        {"OK00,P1,0,0.3083380,0.3401959,0.1977124,+0.02,-99999999,0.1610704,0.1777124,0.1835998\r",
         PC_ERROR_GARBLED},
        {"OK00,P1,0,0.3183380,0.3401959,0.1777124,+0.02,-99999999,0.1610704,0.1777124,0.1835998\r",
         PC_ERROR_GARBLED},
        {"OK00,P1,5,0.1978000,0.4683000,250.00000,+0.00,-99999999\r", PC_ERROR_GARBLED},
        {"OK00,P1,0,0.3130000,0.3290000,25\r", PC_ERROR_GARBLED},
        {"OK00,,,,,,,,,,,,,,,,,,,,\r", PC_ERROR_GARBLED},
        {"OK00,P1 23;182;12.4\r", PC_ERROR_GARBLED},
        {"OK00\r", PC_ERROR_GARBLED},
        {"OK\r", PC_ERROR_GARBLED},
        {"\r", PC_ERROR_GARBLED},
        {"\xfe\x01\x80\r", PC_ERROR_GARBLED},
        {"OK00,P1,0,0.31", PC_ERROR_TIMEOUT},
        {NULL, PC_ERROR_TIMEOUT},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRig) rig = prepared_rig();
        g_autoptr(GError) error = NULL;
        PcReading reading = {.luminance_cd_m2 = 7};

        g_test_message("case %zu", i);
        pc_rig_expect(rig, "MES,2\r", cases[i].reply);
        g_assert_false(pc_colorimeter_measure(meter_of(rig), &reading, NULL, &error));
        g_assert_error(error, PC_ERROR, (int)cases[i].code);
        g_assert_cmpfloat(reading.luminance_cd_m2, ==, 7);
    }
}

static void
test_drift_zeroes_once(void)
{
    g_autoptr(PcRig) rig = prepared_rig();
    g_autoptr(GError) error = NULL;
    PcReading reading;

    pc_rig_expect(rig, "MES,2\r", READING("OK02", "0.3130000", "0.3290000", "240.00000"));
    pc_rig_expect(rig, "ZRC\r", "OK00\r");
    pc_rig_expect(rig, "MES,2\r", WHITE("OK00"));
    g_assert_true(pc_colorimeter_measure(meter_of(rig), &reading, NULL, NULL));
    g_assert_cmpfloat(reading.luminance_cd_m2, ==, 250);

    pc_rig_expect(rig, "MES,2\r", WHITE("OK02"));
    pc_rig_expect(rig, "ZRC\r", "OK00\r");
    pc_rig_expect(rig, "MES,2\r", WHITE("OK02"));
    g_assert_false(pc_colorimeter_measure(meter_of(rig), &reading, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_CONDITION);
}

static void
test_stale_replies_are_not_taken(void)
{
    g_autoptr(PcRig) rig = prepared_rig();
    PcReading reading;

    pc_rig_expect(rig, "MES,2\r", WHITE("OK00") WHITE("OK00"));
    pc_rig_expect(rig, "MES,2\r", NULL);
    g_assert_true(pc_colorimeter_measure(meter_of(rig), &reading, NULL, NULL));
    g_assert_false(pc_colorimeter_measure(meter_of(rig), &reading, NULL, NULL));

    /* The lost reading turns up on the new link, where the probe is set up again. */
    pc_rig_expect(rig, "COM,1\r", WHITE("OK00") "OK00\r");
    pc_rig_expect(rig, "IDO,0,1\r", REAL_IDENTITY "\r");
    expect_set_up(rig, "SCS,4,60.00\r", "OK00,2\r");
    pc_rig_expect(rig, "MES,2\r", REAL_READING "\r");
    g_assert_true(pc_colorimeter_measure(meter_of(rig), &reading, NULL, NULL));
    g_assert_cmpfloat(reading.luminance_cd_m2, ==, 0.1777124);
    g_assert_cmpuint(rig->script->times_opened, ==, 2);
}

static void
test_other_instruments(void)
{
    static const struct {
        const char *reply;
        PcError code;
    } cases[] = {
        {"ER10\r", PC_ERROR_WRONG_INSTRUMENT},
        {"OK00,FD-9,1,2,3,4,\r", PC_ERROR_WRONG_INSTRUMENT},
        {"OK00,CA-410\r", PC_ERROR_WRONG_INSTRUMENT},
        {"error:1\r\n", PC_ERROR_WRONG_INSTRUMENT},
        {NULL, PC_ERROR_TIMEOUT},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(PcRig) rig = pc_rig_new(&pc_colorimeter_role, "driver=ca410\n");
        g_autoptr(GError) error = NULL;

        pc_rig_expect(rig, "COM,1\r", cases[i].reply);
        pc_rig_expect(rig, "IDO,0,1\r", cases[i].reply);
        g_assert_false(pc_instrument_connect(rig->instrument, NULL, &error));
        g_assert_error(error, PC_ERROR, (int)cases[i].code);
    }
}

static void
test_warnings(void)
{
    g_autoptr(PcRig) rig = prepared_rig();
    g_autoptr(GError) error = NULL;
    PcReading reading;

    pc_rig_expect(rig, "MES,2\r", WHITE("OK64"));
    pc_rig_expect(rig, "MES,2\r", WHITE("OK72"));
    pc_rig_expect(rig, "MES,2\r", WHITE("OK04"));
    g_assert_true(pc_colorimeter_measure(meter_of(rig), &reading, NULL, NULL));
    g_assert_true(pc_colorimeter_measure(meter_of(rig), &reading, NULL, NULL));
    g_assert_false(pc_colorimeter_measure(meter_of(rig), &reading, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_RANGE);

    g_autofree char *warnings = pc_colorimeter_take_warnings(meter_of(rig));
    g_assert_cmpstr(warnings, ==, "the battery is low; no period was found in the light");
}

static void
test_ca310(gconstpointer data)
{
    const double refresh_hz = *(const double *)data;
    const char *const commands[] = {refresh_hz < 40 ? "SCS,3\r" : "SCS,120.0\r",
                                    "FSC,2\r",
                                    "SNF,1\r",
                                    "MDS,0\r",
                                    "MCH,3\r",
                                    "LUS,1\r",
                                    "ZRC\r"};
    g_autoptr(PcRig) rig = pc_rig_new(&pc_colorimeter_role, "driver=ca310\nchannel=3\nzero_every_min=90\n");
    g_autoptr(GError) error = NULL;
    PcReading reading;

    pc_rig_expect(rig, "COM,1\r", "OK00\r");
    pc_rig_expect(rig, "IDO\r", "OK00,CA-210          Ver.2.00\r");
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        pc_rig_expect(rig, commands[i], "OK00\r");
    pc_rig_expect(rig, "MES\r", "OK00,P1 3127;3290; 12.40\r");
    pc_rig_expect(rig, "MES\r", "OK02,P1 3127;3290; 12.40\r");
    g_assert_true(pc_colorimeter_prepare(meter_of(rig), refresh_hz, NULL, NULL));
    g_assert_cmpstr(rig->instrument->identity, ==, "Konica Minolta,CA-210,,Ver.2.00");
    g_assert_cmpint(meter_of(rig)->zero_every_us, ==, (gint64)90 * 60 * G_USEC_PER_SEC);
    g_assert_false(pc_colorimeter_measure(meter_of(rig), &reading, NULL, NULL));
    g_assert_true(pc_colorimeter_zero(meter_of(rig), NULL, NULL));
    g_assert_true(pc_colorimeter_measure(meter_of(rig), &reading, NULL, NULL));
    g_assert_cmpfloat(reading.x, ==, 0.3127);
    g_assert_cmpfloat(reading.luminance_cd_m2, ==, 12.4);

    /* It has no shutter, so a zero that has drifted ends the run. */
    g_assert_false(pc_colorimeter_measure(meter_of(rig), &reading, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_CONDITION);
    g_assert_true(pc_colorimeter_zero_is_due(meter_of(rig)));
    pc_rig_assert_played(rig);
}

static void
test_keys(void)
{
    g_autoptr(PcRig) rig = pc_rig_new(&pc_colorimeter_role, "driver=ca410\nspot_mm=27\n");
    g_autoptr(GError) error = NULL;

    g_assert_cmpfloat(meter_of(rig)->spot_mm, ==, 27);
    g_assert_null(pc_rig_instrument(&pc_colorimeter_role, NULL, "driver=ca410\nspot_mm=0\n", &error));
    pc_assert_contains(error->message, "station.ini:4: spot_mm");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/ca410/real-replies", test_real_replies);
    g_test_add_func("/ca410/conversation", test_conversation);
    g_test_add_func("/ca410/sync-and-zero", test_sync_and_zero);
    g_test_add_func("/ca410/failed-zero", test_failed_zero);
    g_test_add_func("/ca410/usable-readings", test_usable_readings);
    g_test_add_func("/ca410/unusable-readings", test_unusable_readings);
    g_test_add_func("/ca410/drift-zeroes-once", test_drift_zeroes_once);
    g_test_add_func("/ca410/stale-replies-are-not-taken", test_stale_replies_are_not_taken);
    g_test_add_func("/ca410/other-instruments", test_other_instruments);
    g_test_add_func("/ca410/warnings", test_warnings);
    g_test_add_data_func("/ca310/fast-panel", &(const double){240}, test_ca310);
    g_test_add_data_func("/ca310/slow-panel", &(const double){30}, test_ca310);
    g_test_add_func("/colorimeter/keys", test_keys);
    return g_test_run();
}
