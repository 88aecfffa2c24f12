/* The station on a real kernel. Started by the script `run`, in the folder where it packed the guest. */
#include "frame.h"
#include "rig.h"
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
        "solid 12A4F6 000000 0 0 0 0",   "box 808080 000000 301 203 411 157", "chessboard 000000 FFFFFF 0 0 32 32",
        "rows 000000 7F7F7F 0 0 0 0", "ramp 0000FF FFFF00 0 0 0 0",        "target 000000 FFFFFF 44 700 90 0",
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
    /* The panel was not powered for this video, which the referee must have noticed. */
    g_string_truncate(rig->bridge->breaches, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    PcRig *rig = pc_rig_new();

    pc_rig_add_inspection_tests(rig);
    g_test_add_data_func("/kernel/screen/every-pixel", rig, test_pictures);

    const int status = g_test_run();

    pc_rig_free(rig);
    return status;
}
