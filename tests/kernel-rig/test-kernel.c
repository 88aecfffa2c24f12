/* The station on a real kernel. Started by the script `run`, in the folder where it packed the guest. */
#include "frame.h"
#include "rig.h"
#include "sim-optics.h"
#include "support.h"

static void
await_line(PcRig *rig, const char *expected)
{
    g_autofree char *line = pc_rig_read_line(rig, PC_PORT_SHELL);

    g_assert_cmpstr(line, ==, expected);
}

static void
check_pictures(PcRig *rig, int width_px, int height_px)
{
    static const char *const pictures[] = {
        "solid 12A4F6 000000 0 0 0 0",        "box 808080 000000 301 203 411 157",
        "chessboard 000000 FFFFFF 0 0 32 32", "rows 000000 7F7F7F 0 0 0 0",
        "ramp 0000FF FFFF00 0 0 0 0",         "target 000000 FFFFFF 44 700 90 0",
    };
    PcPort *shell = &rig->guest->ports[PC_PORT_SHELL];

    pc_port_print(shell, "show-pictures /dev/dri/card0 Virtual-1 %d %d; echo $?\n", width_px, height_px);
    await_line(rig, "shown");
    for (gsize i = 0; i < G_N_ELEMENTS(pictures); i++) {
        PcPicture picture;

        g_assert_true(pc_picture_from_text(pictures[i], &picture));
        pc_port_print(shell, "%s\n", pictures[i]);
        await_line(rig, "shown");

        g_autoptr(PcFrame) frame = pc_frame_grab(rig->guest);

        g_assert_cmpint(frame->width_px, ==, width_px);
        g_assert_cmpint(frame->height_px, ==, height_px);
        g_assert_cmpuint(pc_frame_count_wrong_pixels(frame, &picture), ==, 0);
    }
    pc_port_print(shell, "\n");
    await_line(rig, "0");
}

/* Rows of 1366 pixels fit no usual alignment. */
static void
test_pictures(gconstpointer data)
{
    PcRig *rig = (PcRig *)data;

    pc_rig_stop_station(rig);
    check_pictures(rig, 1366, 768);
    check_pictures(rig, 1920, 1080);
    pc_bridge_catch_up(rig->bridge);
    /* The panel was not powered for this video, so the referee's findings are of no account. */
    g_string_truncate(rig->bridge->breaches, 0);
}

/* ArgyllCMS probes every serial port that it finds, so it may run nowhere but here. */
static void
test_spotread(gconstpointer data)
{
    PcRig *rig = (PcRig *)data;
    PcSimWorld *world = rig->bridge->world;
    g_autofree char *program = pc_rig_ask(rig, "which spotread || true");

    if (*program == '\0') {
        g_test_skip("spotread is not installed");
        return;
    }

    PcSimPanel panel = pc_rig_panel(rig, PC_RIG_MODEL);
    const struct {
        guint32 rgb;
        PcSimPair expected;
    } colours[] = {
        {PC_RGB_WHITE, panel.white},
        {PC_RGB_RED, panel.red},
        {PC_RGB_GREEN, panel.green},
        {PC_RGB_BLUE, panel.blue},
    };

    pc_rig_stop_station(rig);
    pc_rig_load(rig, &panel);
    pc_bridge_connect(rig->bridge, PC_PORT_METER, &pc_sim_k10);
    pc_sim_world_power_by_hand(world, TRUE);
    for (gsize i = 0; i < G_N_ELEMENTS(colours); i++) {
        const PcPicture picture = pc_picture_solid(colours[i].rgb);

        pc_sim_world_start_video(world, panel.design.width_px, panel.design.height_px, &picture);

        g_autofree char *output =
            pc_rig_ask(rig, "ARGYLL_NOT_INTERACTIVE=1 spotread -v -e -x -O </dev/null 2>&1");

        pc_assert_contains(output, "K-10");
        pc_assert_contains(output, "Yxy:");

        const double true_cd_m2 = pc_sim_world_light(world).Y;
        char *rest = strstr(output, "Yxy:") + strlen("Yxy:");
        const double luminance_cd_m2 = g_ascii_strtod(rest, &rest);
        const double x = g_ascii_strtod(rest, &rest);
        const double y = g_ascii_strtod(rest, &rest);

        g_test_message("spotread: %.3f cd/m2 at %.4f, %.4f", luminance_cd_m2, x, y);
        /* The K-10A's numbers have 15 bits. */
        g_assert_cmpfloat_with_epsilon(luminance_cd_m2, true_cd_m2, true_cd_m2 * 1e-4);
        g_assert_cmpfloat_with_epsilon(x, colours[i].expected.x, 1e-4);
        g_assert_cmpfloat_with_epsilon(y, colours[i].expected.y, 1e-4);
    }
    pc_sim_world_stop_video(world);
    pc_sim_world_replug(world);
    pc_bridge_connect(rig->bridge, PC_PORT_METER, &pc_sim_ca410);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    PcRig *rig = pc_rig_new();

    pc_rig_add_inspection_tests(rig);
    g_test_add_data_func("/kernel/judge/spotread", rig, test_spotread);
    g_test_add_data_func("/kernel/screen/every-pixel", rig, test_pictures);

    const int status = g_test_run();

    pc_rig_free(rig);
    return status;
}
