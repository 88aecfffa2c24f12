/* The simulated colorimeter and stage: on the bare wire, and behind the real drivers. */
#include "colorimeter.h"
#include "optics-rig.h"
#include "sim-optics.h"
#include "stage.h"
#include "support.h"

#include <math.h>

#define N_POINTS 4

static const PcSimPair points_mm[N_POINTS] = {{10, 10}, {290, 10}, {150, 85}, {10, 160}};
static const double luminances_cd_m2[N_POINTS] = {201.5, 222.25, 250, 187.125};

typedef struct {
    PcSimDevice *device;
    PcHost host;
    PcInstrument *instrument;
} Unit;

typedef struct {
    PcClock *clock;
    PcSimWorld *world;
    PcSimPanel panel;
    Unit meter;
    Unit stage;
} Bench;

static PcStream *
open_device(gpointer data, const char *name, GError **error)
{
    Unit *unit = data;

    return pc_sim_device_open(unit->device, unit->host.clock);
}

static void
unit_init(Unit *self, const Bench *bench, const PcSimMake *make, const PcRoleClass *role, gboolean instant)
{
    g_autofree char *keys = g_strdup_printf("driver=%s\n%s", make->driver, make->station_keys);

    self->device = pc_sim_device_new(make, bench->world, instant);
    self->host = (PcHost){bench->clock, open_device, self};
    self->instrument = pc_rig_instrument(role, &self->host, keys, NULL);
    g_assert_nonnull(self->instrument);
}

static void
light_panel(Bench *self)
{
    const PcPicture white = {.kind = PC_PICTURE_SOLID, .background = PC_RGB_WHITE};

    pc_sim_world_load(self->world, &self->panel);
    pc_sim_world_set_line(self->world, PC_LINE_LID_SHUT, TRUE);
    pc_sim_world_power_by_hand(self->world, TRUE);
    pc_sim_world_start_video(self->world, 1366, 768, &white);
    g_assert_true(pc_clock_sleep_us(self->clock, PC_MS(1000), NULL, NULL));
}

/* @instant is any pointer for instruments as they are served, or NULL. */
static void
set_up(Bench *self, gconstpointer instant)
{
    PcSimPanel *panel = &self->panel;

    self->clock = pc_clock_new_virtual();
    self->world = pc_sim_world_new(self->clock);
    pc_sim_panel_init(panel);
    panel->noise = 0;
    panel->design.width_mm = 300;
    panel->design.height_mm = 170;
    panel->design.width_px = 1366;
    panel->design.height_px = 768;
    panel->design.n_points = N_POINTS;
    memcpy(panel->design.points_mm, points_mm, sizeof points_mm);
    memcpy(panel->luminance_cd_m2, luminances_cd_m2, sizeof luminances_cd_m2);
    panel->contrast = 500;
    panel->white = (PcSimPair){0.313, 0.329};
    panel->red = (PcSimPair){0.64, 0.33};
    panel->green = (PcSimPair){0.30, 0.60};
    panel->blue = (PcSimPair){0.15, 0.06};
    light_panel(self);
    unit_init(&self->meter, self, &pc_sim_ca410, &pc_colorimeter_role, instant != NULL);
    unit_init(&self->stage, self, &pc_sim_grbl, &pc_stage_role, instant != NULL);
}

static void
tear_down(Bench *self, gconstpointer instant)
{
    pc_instrument_free(self->meter.instrument);
    pc_instrument_free(self->stage.instrument);
    pc_sim_device_free(self->meter.device);
    pc_sim_device_free(self->stage.device);
    pc_sim_world_free(self->world);
    pc_clock_free(self->clock);
}

static PcReading
measure(const Bench *self)
{
    g_autoptr(GError) error = NULL;
    PcReading reading = {0};

    pc_colorimeter_measure((PcColorimeter *)self->meter.instrument, &reading, NULL, &error);
    g_assert_no_error(error);
    return reading;
}

static void
visit_points(const Bench *self)
{
    PcStage *stage = (PcStage *)self->stage.instrument;

    g_assert_true(pc_stage_prepare(stage, "any", NULL, NULL));
    g_assert_true(pc_colorimeter_prepare((PcColorimeter *)self->meter.instrument, 60, NULL, NULL));
    for (gsize i = 0; i < N_POINTS; i++) {
        g_assert_true(pc_stage_start_move(stage, points_mm[i].x, points_mm[i].y, NULL, NULL));
        g_assert_true(pc_stage_finish_move(stage, NULL, NULL));

        const PcReading reading = measure(self);
        g_assert_cmpfloat_with_epsilon(reading.luminance_cd_m2, luminances_cd_m2[i], 1e-5);
        g_assert_cmpfloat_with_epsilon(reading.x, 0.313, 1e-7);
        g_assert_cmpfloat_with_epsilon(reading.y, 0.329, 1e-7);
    }
}

static void
test_points(Bench *self, gconstpointer instant)
{
    const gint64 start_us = pc_clock_now_us(self->clock);

    visit_points(self);
    /* Zeroing alone takes ten seconds of the bench's time. */
    g_assert_cmpint(pc_clock_now_us(self->clock) - start_us > PC_MS(10000), ==, instant == NULL);
}

static void
test_link_dropped_in_motion(Bench *self, gconstpointer instant)
{
    PcStage *stage = (PcStage *)self->stage.instrument;

    visit_points(self);
    g_assert_true(pc_stage_start_move(stage, 290, 10, NULL, NULL));
    pc_instrument_disconnect(&stage->base);
    g_assert_true(pc_clock_sleep_us(self->clock, PC_MS(5000), NULL, NULL));
    g_assert_cmpfloat_with_epsilon(measure(self).luminance_cd_m2, luminances_cd_m2[N_POINTS - 1], 0.5);
    g_assert_false(pc_stage_finish_move(stage, NULL, NULL));
    visit_points(self);
}

static void
test_range(Bench *self, gconstpointer instant)
{
    g_autoptr(GError) error = NULL;
    PcReading reading;

    self->panel.noise = 1;
    self->panel.faults.probe_capped = TRUE;
    light_panel(self);
    g_assert_true(measure(self).under_range);

    self->panel.faults = (PcSimFaults){.stray_light_cd_m2 = 6000};
    light_panel(self);
    g_assert_false(pc_colorimeter_measure((PcColorimeter *)self->meter.instrument, &reading, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_RANGE);
}

/* Each row is a command and all that must come back within 20 seconds. */
static void
play(const Unit *unit, const char *const (*rows)[2], gsize count)
{
    g_autoptr(PcStream) stream = pc_sim_device_open(unit->device, unit->host.clock);

    for (gsize i = 0; i < count; i++) {
        g_autoptr(GString) heard = g_string_new(NULL);
        const gint64 deadline_us = pc_stream_deadline(stream, 20000);
        char byte = 0;

        g_assert_true(pc_stream_write(stream, rows[i][0], strlen(rows[i][0]), NULL, NULL));
        while (pc_stream_read_exactly(stream, &byte, 1, deadline_us, NULL, NULL))
            g_string_append_c(heard, byte);
        g_assert_cmpstr(heard->str, ==, rows[i][1]);
    }
}

static void
test_ca410_wire(Bench *self, gconstpointer instant)
{
    /* X = 250 * 0.313 / 0.329; Z = 250 * 0.358 / 0.329; 250 cd/m2 = 72.965879 fL. */
    static const char *const rows[][2] = {
        {"MES,1\r", "ER10\r"},
        {"STR,23\r", "OK00,0\r"},
        {"ZRC\rSTR,23\r", "OK00\rOK00,2\r"},
        {"MES,2\r",
         "OK00,P1,0,0.3130000,0.3290000,250.00000,+0.00,-99999999,237.84195,250.00000,272.03647\r"},
        {"ME", ""},
        {"S\r", "OK00,P1 313;329;250\r"},
        {"SCS,4,240.01\rMCH,100\rXYZ\r", "ER10\rER10\rER10\r"},
        {"LUS,0\rSTR,6\r", "OK00\rOK00,0\r"},
        {"MES,1\r", "OK00,P1,0,0.3130000,0.3290000,72.965879,+0.00,-99999999\r"},
        {"MDS,5\rSCS,2\rMES,1\r", "OK00\rOK00\rER20\r"},
    };

    play(&self->meter, rows, G_N_ELEMENTS(rows));
    /* The driver undoes all that the last user left. */
    visit_points(self);
}

#define GREETING "\r\nGrbl 1.1h ['$' for help]\r\n"
#define UNLOCK "[MSG:'$H'|'$X' to unlock]\r\n"

static void
test_grbl_wire(Bench *self, gconstpointer instant)
{
    static const char *const rows[][2] = {
        {"?", "<Alarm|MPos:0.000,0.000,0.000|FS:0,0>\r\n"},
        {"G0 X-1\n", "error:9\r\n"},
        {"$H\n?", "ok\r\n"},
        {"?", "<Idle|MPos:-799.000,-1.000,0.000|FS:0,0>\r\n"},
        {"G21\r\n", "ok\r\nok\r\n"},
        {"G1 X-5\nG4\nG2\nX\n5\nX-1X-2\n$HX\n",
         "error:22\r\nerror:28\r\nerror:20\r\nerror:2\r\nerror:1\r\nerror:25\r\nerror:3\r\n"},
        {"G0 X-1.000000000000000000000000000000000000000000000000000000000000000000000000000000\n",
         "error:11\r\n"},
        {"g53 g1 (there) x-700.001 y-50 f3000 ; now\n?",
         "ok\r\n<Run|MPos:-799.000,-1.000,0.000|FS:3000,0>\r\n"},
        {"G2?1\n", "<Idle|MPos:-700.000,-50.000,0.000|FS:0,0>\r\nok\r\n"},
        {"\x18", GREETING},
        {"G0 X-600\n\x18", "ok\r\nALARM:3\r\n" GREETING UNLOCK},
        {"$X\n", "[MSG:Caution: Unlocked]\r\nok\r\n"},
        {"G0 X1\n", "ALARM:2\r\n[MSG:Reset to continue]\r\n"},
        {"?$I\n", ""},
    };

    play(&self->stage, rows, G_N_ELEMENTS(rows));
    visit_points(self);
}

static void
test_move_time(Bench *self, gconstpointer instant)
{
    PcStage *stage = (PcStage *)self->stage.instrument;

    visit_points(self);

    const gint64 start_us = pc_clock_now_us(self->clock);
    g_assert_true(pc_stage_start_move(stage, 210, 160, NULL, NULL));
    g_assert_cmpint(pc_clock_now_us(self->clock) - start_us, <, PC_MS(10));
    g_assert_true(pc_stage_finish_move(stage, NULL, NULL));
    /* d/v + v/a for 200 mm at 200 mm/s and 1000 mm/s2, then the dwell and the settling. */
    g_assert_cmpfloat_with_epsilon((double)(pc_clock_now_us(self->clock) - start_us) / 1e6, 1.26, 0.01);
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add("/sim-optics/points", Bench, NULL, set_up, test_points, tear_down);
    g_test_add("/sim-optics/points-instant", Bench, "instant", set_up, test_points, tear_down);
    g_test_add("/sim-optics/link-dropped-in-motion", Bench, NULL, set_up, test_link_dropped_in_motion,
               tear_down);
    g_test_add("/sim-optics/range", Bench, NULL, set_up, test_range, tear_down);
    g_test_add("/sim-optics/ca410-wire", Bench, NULL, set_up, test_ca410_wire, tear_down);
    g_test_add("/sim-optics/grbl-wire", Bench, NULL, set_up, test_grbl_wire, tear_down);
    g_test_add("/sim-optics/move-time", Bench, NULL, set_up, test_move_time, tear_down);
    return g_test_run();
}
