/* The DP832 driver against the guide's replies, and against the simulator. */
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
test_current_limit(void)
{
    g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "vdd_limit_a=0.2\n");

    switch_on(rig, PC_RAIL_VDD, 3.3);

    const PcRailReading reading = read_rail(rig, PC_RAIL_VDD);

    g_assert_false(reading.regulating);
    g_assert_cmpfloat(reading.current_a, ==, 0.2);
    g_assert_cmpfloat(reading.voltage_v, <, 3);
}

static void
test_live_change_does_not_trip(void)
{
    static const double voltages_v[] = {3.6, 3.0};
    g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");

    switch_on(rig, PC_RAIL_VDD, 3.0);
    for (gsize i = 0; i < G_N_ELEMENTS(voltages_v); i++) {
        g_assert_true(
            pc_supply_set(supply_of(rig), PC_RAIL_VDD, voltages_v[i], voltages_v[i] + 0.1, NULL, NULL));
        rig_wait_ms(rig, supply_of(rig)->settle_ms);
        g_assert_cmpfloat(read_rail(rig, PC_RAIL_VDD).voltage_v, ==, voltages_v[i]);
    }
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
test_mute_supply_is_switched_off(void)
{
    g_autoptr(Rig) rig = rig_new(&pc_sim_dp832, 0, "");
    PcRailReading reading;

    switch_on(rig, PC_RAIL_VDD, 3.3);
    rig->mute = TRUE;
    g_assert_false(pc_supply_read(supply_of(rig), PC_RAIL_VDD, &reading, NULL, NULL));
    g_assert_true(pc_sim_world_is_powered(rig->world));
    g_assert_false(pc_supply_output(supply_of(rig), PC_RAIL_VDD, FALSE, NULL, NULL));
    g_assert_false(pc_sim_world_is_powered(rig->world));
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
test_shared_channel(void)
{
    PcHost host = {0};
    g_autoptr(GError) error = NULL;

    g_assert_null(rig_instrument(&pc_supply_role, &host, "rigol-dp800", "vled_channel=3\n", &error));
    pc_assert_contains(error->message, "station.ini:4: VDD and VLED are both on channel 3");
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/supply/guide-replies", test_guide_replies);
    g_test_add_func("/supply/both-rails", test_both_rails);
    g_test_add_func("/supply/current-limit", test_current_limit);
    g_test_add_func("/supply/live-change-does-not-trip", test_live_change_does_not_trip);
    g_test_add_func("/supply/refused-requests", test_refused_requests);
    g_test_add_func("/supply/bad-readings", test_bad_readings);
    g_test_add_func("/supply/mute-supply-is-switched-off", test_mute_supply_is_switched_off);
    g_test_add_func("/supply/output-that-stays-on", test_output_that_stays_on);
    g_test_add_func("/supply/shared-channel", test_shared_channel);
    return g_test_run();
}
