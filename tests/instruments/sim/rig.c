#include "rig.h"

#include <math.h>

PcSimPanel
rig_panel(void)
{
    PcSimPanel panel;

    pc_sim_panel_init(&panel);
    panel = (PcSimPanel){
        .design = panel.design,
        .faults = panel.faults,
        .drift = panel.drift,
        .gamma = panel.gamma,
        .idd_ma = 200,
        .inrush_ma = 900,
        .pled_w = 2.4,
        .luminance_cd_m2 = {100, 200, 150},
        .contrast = 500,
        /* The white and primaries of sRGB, whose luminances are published. */
        .white = {0.3127, 0.3290},
        .red = {0.64, 0.33},
        .green = {0.30, 0.60},
        .blue = {0.15, 0.06},
        .edid = {0x00, 0xFF, [127] = 0x5A, [128] = 0x02},
        .edid_length = 129,
        .crosstalk_percent = 2,
        .rise_ms = 3,
        .fall_ms = 5,
        .hpd_delay_ms = 60,
        .hpd_voltage_v = 2.5,
    };

    PcSimDesign *design = &panel.design;
    g_strlcpy(design->adapter, "eDP 30", sizeof design->adapter);
    design->has_hpd = TRUE;
    design->lanes = 2;
    design->width_px = 1500;
    design->height_px = 1000;
    design->width_mm = 300;
    design->height_mm = 200;
    design->n_points = 3;
    for (guint i = 0; i < design->n_points; i++)
        design->points_mm[i] = (PcSimPair){50 + 100.0 * i, 100};
    design->vdd_v = 3.3;
    design->vdd_min_v = 3.0;
    design->vdd_max_v = 3.6;
    design->vled_v = 12;
    design->vled_min_v = 6;
    design->vled_max_v = 21;
    design->idd_picture = pc_picture_solid(PC_RGB_BLACK);
    return panel;
}

Rig
rig_open(const PcSimPanel *panel)
{
    PcSimBench *bench = pc_sim_bench_new();
    const Rig self = {bench, pc_sim_bench_world(bench), pc_sim_bench_host(bench)};

    pc_sim_world_load(self.world, panel);
    pc_sim_world_set_supply(self.world, PC_RAIL_VDD, TRUE, 3.3, 1);
    pc_sim_world_set_supply(self.world, PC_RAIL_VLED, TRUE, 12, 1);
    return self;
}

void
rig_close(Rig *self)
{
    pc_sim_bench_free(self->bench);
}

void
rig_wait_ms(Rig *self, double duration_ms)
{
    g_assert_true(pc_clock_sleep_us(self->host->clock, llround(duration_ms * 1000), NULL, NULL));
}

void
rig_light_up(Rig *self, guint32 rgb)
{
    const PcPicture picture = pc_picture_solid(rgb);

    pc_sim_world_set_line(self->world, PC_LINE_VDD, TRUE);
    pc_sim_world_start_video(self->world, 1500, 1000, &picture);
    pc_sim_world_set_line(self->world, PC_LINE_VLED, TRUE);
    pc_sim_world_set_duty(self->world, 1);
    pc_sim_world_set_line(self->world, PC_LINE_ENABLE, TRUE);
}

void
rig_show(Rig *self, guint32 rgb)
{
    const PcPicture picture = pc_picture_solid(rgb);

    g_assert_true(pc_sim_world_show(self->world, &picture));
}

PcStream *
rig_connect(PcSimBench *bench, PcHost *host, const char *group, const char *key)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autofree char *text = pc_sim_bench_station_text(bench);
    const PcLineSettings unused = {0};

    g_assert_true(g_key_file_load_from_data(file, text, strlen(text), G_KEY_FILE_NONE, NULL));
    g_autofree char *address = g_key_file_get_string(file, group, key, &error);
    g_assert_no_error(error);
    PcStream *stream = pc_host_open_stream(host, address, &unused, NULL, &error);
    g_assert_no_error(error);
    return stream;
}

void
rig_assert_reply(PcStream *stream, const char *request, const char *expected)
{
    g_autoptr(GError) error = NULL;

    g_assert_true(pc_stream_write_line(stream, request, "\n", NULL, NULL));
    g_autofree char *reply =
        pc_stream_read_line(stream, '\n', pc_stream_deadline(stream, 30000), NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpstr(reply, ==, expected);
}
