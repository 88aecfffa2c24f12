/* What enters the probe follows from the picture, the position, the rails, the duty and the time. */
#include "rig.h"

#define assert_luminance(rig, expected)                                                                      \
    g_assert_cmpfloat_with_epsilon(pc_sim_world_light((rig).world).Y, expected, 0.01)

static void
place(Rig *rig, double x_mm, double y_mm)
{
    pc_sim_world_move_probe(rig->world, x_mm, y_mm, pc_sim_world_now_us(rig->world));
}

static void
test_colours(void)
{
    /* IEC 61966-2-1 gives the primaries 0.2126, 0.7152 and 0.0722 of white. */
    static const struct {
        guint32 rgb;
        double share;
        PcSimPair colour;
    } rows[] = {
        {PC_RGB_WHITE, 1, {0.3127, 0.3290}},
        {PC_RGB_RED, 0.2126, {0.64, 0.33}},
        {PC_RGB_GREEN, 0.7152, {0.30, 0.60}},
        {PC_RGB_BLUE, 0.0722, {0.15, 0.06}},
        {PC_RGB_BLACK, 1.0 / 500, {0.3127, 0.3290}},
        {PC_RGB_GREY(128), 0.2195 + 0.7805 / 500, {0.3127, 0.3290}},
    };
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);

    rig_light_up(&rig, PC_RGB_BLACK);
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        rig_show(&rig, rows[i].rgb);
        const PcSimLight light = pc_sim_world_light(rig.world);
        const double sum = light.X + light.Y + light.Z;
        g_assert_cmpfloat_with_epsilon(light.Y / 200, rows[i].share, 1e-4);
        g_assert_cmpfloat_with_epsilon(light.X / sum, rows[i].colour.x, 1e-6);
        g_assert_cmpfloat_with_epsilon(light.Y / sum, rows[i].colour.y, 1e-6);
    }
}

static void
test_position(void)
{
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);

    rig_light_up(&rig, PC_RGB_WHITE);
    assert_luminance(rig, 200);
    place(&rig, 50, 100);
    assert_luminance(rig, 100);

    pc_sim_world_move_probe(rig.world, 250, 100, pc_sim_world_now_us(rig.world) + PC_MS(1000));
    assert_luminance(rig, 100);
    rig_wait_ms(&rig, 500);
    assert_luminance(rig, 200);
    rig_wait_ms(&rig, 500);
    assert_luminance(rig, 150);
}

static void
test_bezel(void)
{
    static const double x_mm_and_luminance[][2] = {{5, 200}, {0, 100}, {-5, 0}, {300, 100}};
    PcSimPanel panel = rig_panel();
    panel.luminance_cd_m2[0] = panel.luminance_cd_m2[2] = 200;
    g_auto(Rig) rig = rig_open(&panel);

    rig_light_up(&rig, PC_RGB_WHITE);
    for (gsize i = 0; i < G_N_ELEMENTS(x_mm_and_luminance); i++) {
        place(&rig, x_mm_and_luminance[i][0], 100);
        assert_luminance(rig, x_mm_and_luminance[i][1]);
    }
}

static void
test_patterns(void)
{
    const PcPicture box = {PC_PICTURE_BOX, PC_RGB_WHITE, PC_RGB_BLACK, 500, 250, 500, 500};
    const PcPicture rows = {PC_PICTURE_ROWS, PC_RGB_WHITE, PC_RGB_BLACK};
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);

    rig_light_up(&rig, PC_RGB_WHITE);
    g_assert_true(pc_sim_world_show(rig.world, &rows));
    assert_luminance(rig, (200 + 0.4) / 2);
    g_assert_true(pc_sim_world_show(rig.world, &box));
    assert_luminance(rig, 0.4);
    place(&rig, 50, 100);
    assert_luminance(rig, 102); /* with its crosstalk */
}

static void
test_rails_and_duty(void)
{
    static const struct {
        PcLine line;
        double luminance_cd_m2;
    } without[] = {{PC_LINE_ENABLE, 0}, {PC_LINE_VLED, 0}, {PC_LINE_VDD, 0.4}};
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);

    assert_luminance(rig, 0);
    rig_light_up(&rig, PC_RGB_WHITE);
    for (gsize i = 0; i < G_N_ELEMENTS(without); i++) {
        pc_sim_world_set_line(rig.world, without[i].line, FALSE);
        assert_luminance(rig, without[i].luminance_cd_m2);
        pc_sim_world_set_line(rig.world, without[i].line, TRUE);
        assert_luminance(rig, 200);
    }
    pc_sim_world_set_duty(rig.world, 0.25);
    assert_luminance(rig, 50);
    pc_sim_world_stop_video(rig.world);
    assert_luminance(rig, 0.1);
    pc_sim_world_set_supply(rig.world, PC_RAIL_VLED, FALSE, 12, 1);
    assert_luminance(rig, 0);
}

static void
test_warm_up(void)
{
    PcSimPanel panel = rig_panel();
    panel.noise = 1;
    g_auto(Rig) rig = rig_open(&panel);

    rig_wait_ms(&rig, 3600e3); /* time in the dark does not count */
    rig_light_up(&rig, PC_RGB_WHITE);
    const double cold = pc_sim_world_light(rig.world).Y;
    rig_wait_ms(&rig, 300e3);
    const double warming = pc_sim_world_light(rig.world).Y;
    g_assert_true(cold > warming && warming > 201);
    rig_wait_ms(&rig, 1500e3);
    assert_luminance(rig, 200);

    pc_sim_world_set_line(rig.world, PC_LINE_ENABLE, FALSE);
    pc_sim_world_set_line(rig.world, PC_LINE_ENABLE, TRUE);
    assert_luminance(rig, cold);
}

static void
test_bench_faults(void)
{
    static const struct {
        PcSimFaults faults;
        double white_cd_m2;
    } rows[] = {
        {{.stray_light_cd_m2 = 3}, 203},
        {{.stray_light_cd_m2 = 3, .probe_capped = TRUE}, 0},
        {{.cable_loose = TRUE}, 0},
        {{.video_stuck = TRUE}, 0.4},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        PcSimPanel panel = rig_panel();
        panel.faults = rows[i].faults;
        g_auto(Rig) rig = rig_open(&panel);

        rig_light_up(&rig, PC_RGB_BLACK);
        rig_show(&rig, PC_RGB_WHITE);
        assert_luminance(rig, rows[i].white_cd_m2);
    }
}

static void
test_open_lid(void)
{
    const PcSimPanel panel = rig_panel();
    g_auto(Rig) rig = rig_open(&panel);

    pc_sim_world_set_line(rig.world, PC_LINE_LID_SHUT, FALSE);
    g_assert_cmpfloat(pc_sim_world_light(rig.world).Y, >, 1);
}

static double
spread_luminance(const char *serial, double noise)
{
    PcSimPanel panel = rig_panel();

    panel.noise = noise;
    pc_sim_panel_spread(&panel, serial);
    return panel.luminance_cd_m2[1];
}

static void
test_spread(void)
{
    g_assert_cmpfloat(spread_luminance("A1", 0), ==, 200);
    g_assert_cmpfloat(spread_luminance("A1", 1), ==, spread_luminance("A1", 1));
    g_assert_cmpfloat(spread_luminance("A1", 1), !=, spread_luminance("A2", 1));
    g_assert_cmpfloat_with_epsilon(spread_luminance("A1", 1), 200, 13);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/light/colours", test_colours);
    g_test_add_func("/light/position", test_position);
    g_test_add_func("/light/bezel", test_bezel);
    g_test_add_func("/light/patterns", test_patterns);
    g_test_add_func("/light/rails-and-duty", test_rails_and_duty);
    g_test_add_func("/light/warm-up", test_warm_up);
    g_test_add_func("/light/bench-faults", test_bench_faults);
    g_test_add_func("/light/open-lid", test_open_lid);
    g_test_add_func("/light/spread", test_spread);
    return g_test_run();
}
