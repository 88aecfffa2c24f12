/* The `window` pattern driver, judged by the pixels that reach the monitors. */
#include "cli.h"
#include "desk.h"
#include "station.h"
#include "suites.h"

#define N_PIXELS (PC_DESK_WIDTH_PX * PC_DESK_HEIGHT_PX)
#define BOTH "screen0 (1366x768), screen1 (1366x768)"
/* No desktop has these. */
#define GROUND 0x12FE34U
#define FIGURE 0xFD01C7U

static const PcVideoMode mode = {.horizontal.active = PC_DESK_WIDTH_PX, .vertical.active = PC_DESK_HEIGHT_PX};
static const PcPicture solid = {PC_PICTURE_SOLID, GROUND};
static const PcPicture rows = {PC_PICTURE_ROWS, GROUND, FIGURE};
static const PcPicture box = {PC_PICTURE_BOX, GROUND, FIGURE, 1365, 3, 1, 700};

static guint32
expected_pixel(const PcPicture *picture, int x, int y)
{
    if (picture == &rows)
        return y % 2 == 1 ? FIGURE : GROUND;
    return picture == &box && x == 1365 && y >= 3 && y <= 702 ? FIGURE : GROUND;
}

static guint
count_test_pixels(PcDesk *desk, int monitor)
{
    g_autofree guint32 *pixels = pc_desk_photograph(desk, monitor);
    guint count = 0;

    for (int i = 0; i < N_PIXELS; i++)
        count += pixels[i] == GROUND || pixels[i] == FIGURE;
    return count;
}

/* It looks at once: the driver may not return before the picture is up. */
static void
assert_shown(PcDesk *desk, const PcPicture *picture)
{
    g_autofree guint32 *pixels = pc_desk_photograph(desk, 1);

    for (int i = 0; i < N_PIXELS; i++)
        g_assert_cmphex(pixels[i], ==, expected_pixel(picture, i % PC_DESK_WIDTH_PX, i / PC_DESK_WIDTH_PX));
    g_assert_cmpuint(count_test_pixels(desk, 0), ==, 0);
}

static void
await_desktop(PcDesk *desk, int monitor)
{
    for (guint tries = 0; count_test_pixels(desk, monitor) > 0; tries++) {
        g_assert_cmpuint(tries, <, 300);
        g_usleep(100000);
    }
}

static PcStation *
open_station(const char *monitor)
{
    g_autofree char *text = g_strdup_printf("[pattern]\ndriver=window\nmonitor=%s\n", monitor);
    g_autofree char *path = pc_test_write("window.ini", text, -1);
    g_autoptr(GError) error = NULL;
    PcStation *station = pc_station_open(path, NULL, &error);

    g_assert_no_error(error);
    return station;
}

static void
assert_refused(const char *monitor, const PcVideoMode *wanted, const char *fault, const char *monitors)
{
    g_autoptr(PcStation) station = open_station(monitor);
    g_autoptr(GError) error = NULL;

    g_assert_false(pc_pattern_source_start(pc_station_bench(station)->pattern, wanted, &solid, NULL, &error));
    pc_assert_contains(error->message, fault);
    pc_assert_contains(error->message, monitors);
}

static void
check_pictures(PcDesk *desk, PcPatternSource *pattern)
{
    const PcPicture *const pictures[] = {&rows, &box, &solid};
    g_autoptr(GError) error = NULL;

    pc_desk_point_at(desk, 1);
    pc_pattern_source_start(pattern, &mode, &solid, NULL, &error);
    g_assert_no_error(error);
    for (gsize i = 0; i < G_N_ELEMENTS(pictures); i++) {
        pc_pattern_source_show(pattern, pictures[i], NULL, &error);
        g_assert_no_error(error);
        assert_shown(desk, pictures[i]);
    }
    g_assert_true(pc_pattern_source_check(pattern, NULL, NULL));
    g_assert_true(pc_pattern_source_stop(pattern, NULL));
    await_desktop(desk, 1);
    g_assert_false(pc_pattern_source_check(pattern, NULL, NULL));
}

static void
test_two_monitors(void)
{
    const PcVideoMode full_hd = {.horizontal.active = 1920, .vertical.active = 1080};
    g_autoptr(PcDesk) desk = pc_desk_start(2, 1);
    g_autoptr(GError) error = NULL;

    if (desk == NULL)
        return;
    g_setenv("PANELCHECK_OPERATOR_MONITOR", "screen0", TRUE);
    assert_refused("screen0", &mode, "is the operator's", BOTH);
    assert_refused("显示器 %41", &mode, "monitor 显示器 %41 is not there", BOTH);
    assert_refused("screen1", &full_hd, "not at the model's 1920x1080", BOTH);

    g_autoptr(PcStation) station = open_station("screen1");
    PcPatternSource *pattern = pc_station_bench(station)->pattern;
    check_pictures(desk, pattern);

    g_assert_true(pc_pattern_source_start(pattern, &mode, &rows, NULL, NULL));
    assert_shown(desk, &rows);
    pc_desk_unplug(desk, 1);
    g_assert_false(pc_pattern_source_check(pattern, NULL, &error));
    g_assert_error(error, PC_ERROR, PC_ERROR_DISCONNECTED);
    /* The desktop moves the window to the monitor that is left before the program can hear of it. */
    await_desktop(desk, 0);
    g_assert_true(pc_pattern_source_stop(pattern, NULL));
    assert_refused("screen0", &mode, "is the only one", "screen0 (1366x768)");
}

static void
test_scaled(void)
{
    g_autoptr(PcDesk) desk = pc_desk_start(2, 2);

    if (desk != NULL)
        assert_refused("screen1", &mode, "is scaled", BOTH);
}

/* The served meter and a monitor, and nothing else. */
static void
write_basic_station(const char *monitor)
{
    g_autoptr(GKeyFile) served = g_key_file_new();
    g_autofree char *path = pc_test_path("station.ini");

    g_assert_true(g_key_file_load_from_file(served, path, G_KEY_FILE_NONE, NULL));

    g_autofree char *port = g_key_file_get_value(served, "colorimeter", "port", NULL);
    g_autofree char *text =
        g_strdup_printf("[station]\nsimulated=true\n[colorimeter]\ndriver=ca410\nport=%s\n"
                        "[pattern]\ndriver=window\nmonitor=%s\n",
                        port, monitor);
    pc_cli_write("basic.ini", text);
}

static gboolean
is_black(PcDesk *desk)
{
    g_autofree guint32 *pixels = pc_desk_photograph(desk, 1);
    guint32 light = 0;

    for (int i = 0; i < N_PIXELS; i++)
        light |= pixels[i];
    return light == 0;
}

static void
test_command(void)
{
    const char *const run = PC_CLI_RUN " --station basic.ini --plan basic --warmup none --db runs.db";
    g_autoptr(PcDesk) desk = pc_desk_start(2, 1);

    if (desk == NULL)
        return;
    g_autoptr(PcCli) server = pc_served_start("");
    write_basic_station("DP-9");
    g_autoptr(PcCli) refused = pc_cli_run(run, 2);
    pc_assert_contains(refused->err, BOTH);

    write_basic_station("screen1");
    g_autoptr(PcCli) killed = pc_cli_start(run, PC_CLI_TERMINAL);
    pc_cli_await(killed, "backlight off");
    g_assert_true(is_black(desk));
    g_subprocess_force_exit(killed->process);
    for (guint tries = 0; is_black(desk); tries++) {
        g_assert_cmpuint(tries, <, 300);
        g_usleep(100000);
    }

    /* A lost monitor is the station's fault, not the panel's. */
    g_autoptr(PcCli) cli = pc_cli_start(run, PC_CLI_TERMINAL);
    pc_cli_await(cli, "backlight off");
    pc_desk_unplug(desk, 1);
    g_usleep(G_USEC_PER_SEC);
    pc_cli_type(cli, "\r", -1);
    pc_cli_finish(cli, 3);
    g_autoptr(GPtrArray) runs = pc_cli_json("lookup --db runs.db --json " PC_CLI_SERIAL, 0);
    g_assert_cmpuint(runs->len, ==, 2);
    pc_assert_member(runs->pdata[0], "verdict", "aborted");
    pc_assert_member(runs->pdata[1], "verdict", "error");
    pc_assert_member(pc_json_item(runs->pdata[1], "steps", "stray-light"), "instrument", "pattern");
}

static void
test_no_desktop(void)
{
    g_autofree char *nowhere = pc_test_path("no-socket");

    g_setenv("GDK_BACKEND", "wayland", TRUE);
    g_setenv("XDG_RUNTIME_DIR", g_get_home_dir(), TRUE);
    g_setenv("WAYLAND_DISPLAY", nowhere, TRUE);
    assert_refused("DP-1", &mode, "there is no desktop", "driver=kms");
}

void
pc_add_window_pattern_tests(void)
{
    g_test_add_func("/window-pattern/two-monitors", test_two_monitors);
    g_test_add_func("/window-pattern/scaled", test_scaled);
    g_test_add_func("/window-pattern/command", test_command);
    g_test_add_func("/window-pattern/no-desktop", test_no_desktop);
}
