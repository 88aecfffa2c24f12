/* What the supply and the scope see of the panel. */
#include "rig.h"

#define assert_current(rig, rail, expected_a)                                                                \
    g_assert_cmpfloat_with_epsilon(pc_sim_world_read_supply((rig).world, rail).current_a, expected_a, 1e-6)

static double
edge_ms(Rig *rig, PcSignal signal, double level_v, gboolean falling)
{
    double at_s = 0;

    g_assert_true(pc_sim_world_find_edge(rig->world, signal, level_v, falling, 0, &at_s));
    return at_s * 1000;
}

static double
peak_a(Rig *rig)
{
    float volts[500];
    float peak_v = 0;

    pc_sim_world_sample(rig->world, PC_SIGNAL_CURRENT, 0, 1e-5, G_N_ELEMENTS(volts), volts);
    for (gsize i = 0; i < G_N_ELEMENTS(volts); i++)
        peak_v = MAX(peak_v, volts[i]);
    return peak_v / PC_SIM_SHUNT_V_PER_A;
}

static void
test_currents(void)
{
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);

    assert_current(rig, PC_RAIL_VDD, 0);
    assert_current(rig, PC_RAIL_VLED, 0);
    rig_light_up(&rig, PC_RGB_BLACK);
    assert_current(rig, PC_RAIL_VDD, 0.2);
    assert_current(rig, PC_RAIL_VLED, 2.4 / 12);
    pc_sim_world_set_duty(rig.world, 0.5);
    assert_current(rig, PC_RAIL_VLED, 1.2 / 12);
    rig_show(&rig, PC_RGB_WHITE);
    g_assert_cmpfloat(pc_sim_world_read_supply(rig.world, PC_RAIL_VDD).current_a, <, 0.19);

    pc_sim_world_set_supply(rig.world, PC_RAIL_VDD, TRUE, 3.3, 0.1);
    const PcRailReading limited = pc_sim_world_read_supply(rig.world, PC_RAIL_VDD);
    g_assert_false(limited.regulating);
    g_assert_cmpfloat(limited.current_a, ==, 0.1);
    g_assert_cmpfloat(limited.voltage_v, <, 3);
}

static void
test_switch_on(void)
{
    /* The current is C dV/dt: a ramp twice as long halves it. */
    for (int slowness = 1; slowness <= 2; slowness++) {
        PcSimPanel panel = rig_panel();
        panel.faults.vdd_rise_ms *= slowness;
        g_auto(Rig) rig = rig_open(&panel);

        rig_wait_ms(&rig, 1);
        pc_sim_world_set_line(rig.world, PC_LINE_VDD, TRUE);
        g_assert_false(pc_sim_world_line(rig.world, PC_LINE_HPD));
        rig_wait_ms(&rig, 100);
        g_assert_true(pc_sim_world_line(rig.world, PC_LINE_HPD));

        const double up_ms = edge_ms(&rig, PC_SIGNAL_VDD, 0.9 * 3.3, FALSE);
        g_assert_cmpfloat_with_epsilon(up_ms - edge_ms(&rig, PC_SIGNAL_VDD, 0.1 * 3.3, FALSE),
                                       PC_SIM_NOMINAL_RISE_MS * slowness, 1e-3);
        g_assert_cmpfloat_with_epsilon(edge_ms(&rig, PC_SIGNAL_HPD, 1.25, FALSE) - up_ms, 60, 0.01);
        g_assert_cmpfloat_with_epsilon(peak_a(&rig), 0.9 / slowness, 1e-6);
    }
}

static void
test_response(void)
{
    const double black_v = 0.4 * PC_SIM_PHOTODIODE_V_PER_CD_M2;
    const double swing_v = 200 * PC_SIM_PHOTODIODE_V_PER_CD_M2 - black_v;
    const double low_v = black_v + 0.1 * swing_v;
    const double high_v = black_v + 0.9 * swing_v;
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);

    rig_light_up(&rig, PC_RGB_BLACK);
    rig_wait_ms(&rig, 100);
    rig_show(&rig, PC_RGB_WHITE);
    rig_wait_ms(&rig, 100);
    rig_show(&rig, PC_RGB_BLACK);
    rig_wait_ms(&rig, 100);
    g_assert_cmpfloat_with_epsilon(edge_ms(&rig, PC_SIGNAL_LIGHT, high_v, FALSE) -
                                       edge_ms(&rig, PC_SIGNAL_LIGHT, low_v, FALSE),
                                   3, 1e-3);
    g_assert_cmpfloat_with_epsilon(
        edge_ms(&rig, PC_SIGNAL_LIGHT, low_v, TRUE) - edge_ms(&rig, PC_SIGNAL_LIGHT, high_v, TRUE), 5, 1e-3);
}

static void
test_loose_cable(void)
{
    PcSimPanel panel = rig_panel();
    panel.faults.cable_loose = TRUE;
    g_auto(Rig) rig = rig_open(&panel);

    rig_light_up(&rig, PC_RGB_BLACK);
    rig_wait_ms(&rig, 1000);
    assert_current(rig, PC_RAIL_VDD, 0);
    assert_current(rig, PC_RAIL_VLED, 0);
    g_assert_cmpfloat(peak_a(&rig), ==, 0);
    g_assert_false(pc_sim_world_link_is_ready(rig.world));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/power/currents", test_currents);
    g_test_add_func("/power/switch-on", test_switch_on);
    g_test_add_func("/power/response", test_response);
    g_test_add_func("/power/loose-cable", test_loose_cable);
    return g_test_run();
}
