/* The supplies' drivers against their sources' replies, their keys, and the DP832's own ways. */
#include "rig.h"
#include "scripted-stream.h"

static PcSupply *
supply_of(const Rig *rig)
{
    return (PcSupply *)rig->instrument;
}

static void
switch_on(Rig *rig, PcRail rail, double voltage_v)
{
    g_autoptr(GError) error = NULL;

    if (pc_supply_set(supply_of(rig), rail, voltage_v, voltage_v * 1.1, NULL, &error))
        pc_supply_output(supply_of(rig), rail, TRUE, NULL, &error);
    g_assert_no_error(error);
    rig_wait_ms(rig, supply_of(rig)->settle_ms);
    pc_sim_world_set_line(rig->world, rail == PC_RAIL_VDD ? PC_LINE_VDD : PC_LINE_VLED, TRUE);
}

static PcRailReading
read_rail(const Rig *rig, PcRail rail)
{
    g_autoptr(GError) error = NULL;
    PcRailReading reading = {0};

    pc_supply_read(supply_of(rig), rail, &reading, NULL, &error);
    g_assert_no_error(error);
    return reading;
}

static void
test_guide_replies(void)
{
    static const PcExchange exchanges[] = {
        {"*IDN?\r\n", "RIGOL TECHNOLOGIES,DP832,DP8C164754059,00.01.11\n"},
        {":MEAS:ALL? CH2\r\n", "2.0000,0.0500,0.100\n"},
        {":OUTP? CH2\r\n", "ON\n"},
        {":OUTP:MODE? CH2\r\n", "CV\n"},
        {":OUTP CH2,OFF\r\n"},
        {"*OPC?\r\n", "1\n"},
        {":OUTP? CH2\r\n", "OFF\n"},
    };
    g_autoptr(PcScript) script = pc_script_new(exchanges, G_N_ELEMENTS(exchanges));
    g_autoptr(PcInstrument) supply = rig_instrument(&pc_supply_role, &script->host, "rigol-dp800",
                                                    "vdd_channel=2\ncrlf=true\nvdd_lead_ohm=0.2\n", NULL);
    PcRailReading reading;

    g_assert_true(pc_supply_read((PcSupply *)supply, PC_RAIL_VDD, &reading, NULL, NULL));
    g_assert_cmpfloat_with_epsilon(reading.voltage_v, 1.99, 1e-9);
    g_assert_cmpfloat(reading.current_a, ==, 0.05);
    g_assert_true(reading.regulating);
    g_assert_true(pc_supply_output((PcSupply *)supply, PC_RAIL_VDD, FALSE, NULL, NULL));
    pc_assert_contains(supply->identity, "DP8C164754059");
    g_assert_cmpuint(script->next, ==, script->count);
}

static void
test_both_rails(void)
{
    g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");

    switch_on(rig, PC_RAIL_VDD, 3.3);
    switch_on(rig, PC_RAIL_VLED, 12);
    pc_sim_world_set_duty(rig->world, 1);
    pc_sim_world_set_line(rig->world, PC_LINE_ENABLE, TRUE);

    const PcRailReading vdd = read_rail(rig, PC_RAIL_VDD);
    const PcRailReading vled = read_rail(rig, PC_RAIL_VLED);

    g_assert_true(vdd.regulating && vled.regulating);
    g_assert_cmpfloat(vdd.voltage_v, ==, 3.3);
    g_assert_cmpfloat(vdd.current_a, ==, RIG_IDD_A);
    g_assert_cmpfloat(vled.voltage_v * vled.current_a, ==, RIG_BACKLIGHT_W);
    rig_expect(rig, ":OUTP:OVP? CH3;:OUTP:OVP:VAL? CH3;:SOUR1:CURR?", "ON;3.630;2.000");

    for (PcRail rail = 0; rail < PC_N_RAILS; rail++)
        g_assert_true(pc_supply_output(supply_of(rig), rail, FALSE, NULL, NULL));
    g_assert_false(pc_sim_world_is_powered(rig->world));
    g_assert_false(read_rail(rig, PC_RAIL_VDD).regulating);
}

static void
test_refused_requests(void)
{
    static const struct {
        PcRail rail;
        double voltage_v;
        double protect_v;
        const char *lost_command;
        PcError code;
        const char *message;
    } cases[] = {
        {PC_RAIL_VDD, 12, 13, NULL, PC_ERROR_INVALID, "vdd_channel"},
        {PC_RAIL_VDD, 3.3, 3, NULL, PC_ERROR_INVALID, "protection level"},
        {PC_RAIL_VDD, 3.3, 3.6, ":SOUR3:VOLT ", PC_ERROR_REFUSED, "did not take"},
        {PC_RAIL_VDD, 3.3, 3.6, ":OUTP:OVP CH3", PC_ERROR_REFUSED, "did not take"},
        {PC_RAIL_VLED, 12, 13, NULL, PC_ERROR_CONDITION, "tracking"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");
        g_autoptr(GError) error = NULL;

        rig_expect(rig, ":OUTP:TRAC CH1,ON", NULL);
        rig->lost_command = cases[i].lost_command;
        g_assert_false(pc_supply_set(supply_of(rig), cases[i].rail, cases[i].voltage_v, cases[i].protect_v,
                                     NULL, &error));
        g_assert_error(error, PC_ERROR, (int)cases[i].code);
        pc_assert_contains(error->message, cases[i].message);
    }
}

static void
test_bad_readings(void)
{
    static const struct {
        const char *command;
        const char *reply;
        PcError code;
        guint times_opened;
    } cases[] = {
        {":MEAS", "Command error\n", PC_ERROR_GARBLED, 2},
        {":MEAS", "3,3000,0,3000,0,990\n", PC_ERROR_GARBLED, 2},
        {":MEAS", "3.3000,0.1000,0.330\n3.3000,0.1000,0.330\n", PC_ERROR_GARBLED, 2},
        {":MEAS", NULL, PC_ERROR_TIMEOUT, 2},
        {":MEAS", "3.3000,9.9E37,9.9E37\n", PC_ERROR_RANGE, 1},
        {":MEAS", "3.3000,30.000,99.00\n", PC_ERROR_RANGE, 1},
        {":OUTP:MODE", "CX\n", PC_ERROR_GARBLED, 2},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");
        g_autoptr(GError) error = NULL;
        PcRailReading reading;

        switch_on(rig, PC_RAIL_VDD, 3.3);
        rig->lost_command = cases[i].command;
        rig->forged_reply = cases[i].reply;
        g_assert_false(pc_supply_read(supply_of(rig), PC_RAIL_VDD, &reading, NULL, &error));
        g_assert_error(error, PC_ERROR, (int)cases[i].code);

        rig->lost_command = NULL;
        g_assert_cmpfloat(read_rail(rig, PC_RAIL_VDD).current_a, ==, RIG_IDD_A);
        g_assert_cmpuint(rig->times_opened, ==, cases[i].times_opened);
    }
}

static void
test_output_that_stays_on(void)
{
    g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");
    g_autoptr(GError) error = NULL;

    switch_on(rig, PC_RAIL_VDD, 3.3);
    rig->lost_command = ":OUTP CH3,OFF";
    g_assert_false(pc_supply_output(supply_of(rig), PC_RAIL_VDD, FALSE, NULL, &error));
    pc_assert_contains(error->message, "still on");
}

static void
test_refused_keys(void)
{
    static const char *const cases[][3] = {
        {"rigol-dp800", "vled_channel=3\n", "station.ini:4: VDD and VLED are both on channel 3"},
        {"rigol-dp800", "vled_port=sim://other\n", "vled_port"},
        {"siglent-spd3303x", "vdd_channel=3\n", "station.ini:4: "},
        {"korad-ka3005p", "", "station.ini:2: korad-ka3005p has one channel"},
        {"korad-ka3005p", "vled_port=sim://it\n", "station.ini:4: port and vled_port are the same"},
        {"korad-ka3005p", "vled_port=ttyACM1\n", "station.ini:4: vled_port: "},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        PcHost host = {0};
        g_autoptr(GError) error = NULL;

        g_assert_null(rig_instrument(&pc_supply_role, &host, cases[i][0], cases[i][1], &error));
        pc_assert_contains(error->message, cases[i][2]);
    }
}

/* The guide's identity, and its status word 0x0224: only CH2 is on, and holds its voltage. A first
 * reading is asked for three times, and one that has lost its front is outvoted. */
static void
test_siglent_replies(void)
{
    static const PcExchange exchanges[] = {
        {"*IDN?\n", "Siglent Technologies, SPD3303X, SPD00001130025, 1.01.01.01.02,V3.0\n"},
        {"MEAS:VOLT? CH1\n", "0.000\n"},
        {"MEAS:VOLT? CH1\n", "0.000\n"},
        {"MEAS:VOLT? CH1\n", "0.000\n"},
        {"MEAS:CURR? CH1\n", "0.000\n"},
        {"MEAS:CURR? CH1\n", "0.000\n"},
        {"MEAS:CURR? CH1\n", "0.000\n"},
        {"SYST:STAT?\n", "0x0224\n"},
        {"MEAS:VOLT? CH2\n", "30.000\n"},
        {"MEAS:VOLT? CH2\n", "30.000\n"},
        {"MEAS:VOLT? CH2\n", "30.000\n"},
        {"MEAS:CURR? CH2\n", "000\n"},
        {"MEAS:CURR? CH2\n", "3.000\n"},
        {"MEAS:CURR? CH2\n", "3.000\n"},
        {"SYST:STAT?\n", "0x0224\n"},
        {"SYST:STAT?\n", "0x0224\n"},
    };
    g_autoptr(PcScript) script = pc_script_new(exchanges, G_N_ELEMENTS(exchanges));
    g_autoptr(PcInstrument) supply =
        rig_instrument(&pc_supply_role, &script->host, "siglent-spd3303x", "", NULL);
    PcRailReading reading;

    for (PcRail rail = 0; rail < PC_N_RAILS; rail++) {
        g_assert_true(pc_supply_read((PcSupply *)supply, rail, &reading, NULL, NULL));
        g_assert_cmpint(reading.regulating, ==, rail == PC_RAIL_VLED);
    }
    g_assert_cmpfloat(reading.current_a, ==, 3);
    g_assert_cmpuint(script->next, ==, script->count);
}

/* Both forms of the identity; a status of zero; and one byte of noise that looks like "off". */
static void
test_korad_replies(void)
{
    static const PcExchange exchanges[] = {
        {"*IDN?", "KORADKA3005PV2.0"},
        {"*IDN?", "KORAD KA3005P V5.8 SN:03379314"},
        {"VSET1:03.30"},
        {"VSET1?", "03.30"},
        {"ISET1:3.000"},
        {"ISET1?", "3.000"},
        {"OUT0"},
        {"STATUS?", "\0", 1},
        {"STATUS?", "\0", 1},
        {"OUT0"},
        {"STATUS?", "\n"},
        {"STATUS?", "\x51"},
    };
    g_autoptr(PcScript) script = pc_script_new(exchanges, G_N_ELEMENTS(exchanges));
    g_autoptr(PcInstrument) supply =
        rig_instrument(&pc_supply_role, &script->host, "korad-ka3005p", "vled_port=sim://other\n", NULL);

    g_assert_true(pc_supply_set((PcSupply *)supply, PC_RAIL_VDD, 3.3, 3.6, NULL, NULL));
    g_assert_cmpstr(supply->identity, ==, "VDD: KORADKA3005PV2.0; VLED: KORAD KA3005P V5.8 SN:03379314");
    g_assert_true(pc_supply_output((PcSupply *)supply, PC_RAIL_VDD, FALSE, NULL, NULL));
    g_assert_false(pc_supply_output((PcSupply *)supply, PC_RAIL_VDD, FALSE, NULL, NULL));
    g_assert_cmpuint(script->next, ==, script->count);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/supply/guide-replies", test_guide_replies);
    g_test_add_func("/supply/both-rails", test_both_rails);
    g_test_add_func("/supply/refused-requests", test_refused_requests);
    g_test_add_func("/supply/bad-readings", test_bad_readings);
    g_test_add_func("/supply/output-that-stays-on", test_output_that_stays_on);
    g_test_add_func("/supply/refused-keys", test_refused_keys);
    g_test_add_func("/supply/siglent-replies", test_siglent_replies);
    g_test_add_func("/supply/korad-replies", test_korad_replies);
    return g_test_run();
}
