/* What the kernel back ends do before they reach a device. Every path here is a scratch file. */
#include "device-node.h"
#include "gpio-lines.h"
#include "gpio.h"
#include "i2c-dev.h"
#include "kms-route.h"
#include "kms.h"
#include "support.h"

#include <errno.h>
#include <unistd.h>

static void
take_not_found(GError **error, const char *path, const char *text)
{
    g_assert_error(*error, PC_ERROR, PC_ERROR_NOT_FOUND);
    pc_assert_contains((*error)->message, path);
    pc_assert_contains((*error)->message, text);
    g_clear_error(error);
}

static void
test_wrong_paths(void)
{
    g_autofree char *missing = pc_test_path("missing");
    g_autofree char *file = pc_test_write("notes.txt", "text", -1);
    GError *error = NULL;
    PcHost host = {0};

    g_assert_null(pc_gpio_open(&host, missing, NULL, &error));
    take_not_found(&error, missing, "is not there");
    g_assert_null(pc_gpio_open(&host, file, NULL, &error));
    take_not_found(&error, file, "not a GPIO chip");
    g_assert_null(pc_i2c_open(&host, missing, NULL, &error));
    take_not_found(&error, missing, "i2c-dev");
    g_assert_null(pc_i2c_open(&host, file, NULL, &error));
    take_not_found(&error, file, "not a device");
    g_assert_null(pc_kms_open(&host, missing, "DP-1", NULL, &error));
    take_not_found(&error, missing, "is not there");
    g_assert_null(pc_kms_open(&host, file, "DP-1", NULL, &error));
    take_not_found(&error, file, "not a device");
}

static void
test_permission(void)
{
    g_autoptr(GError) error = NULL;

    pc_device_fail(&error, EACCES, "card0", "video");
    g_assert_error(error, PC_ERROR, PC_ERROR_PERMISSION);
    pc_assert_contains(error->message, "\"video\"");
}

static gboolean
describe(gpointer chip, guint offset, PcGpioLineInfo *info)
{
    static const char *const names[] = {NULL, "VDD", "NC", "NC", "SDA"};

    *info = pc_gpio_line_info(names[offset], NULL, offset == 4);
    return TRUE;
}

static void
test_finding_lines(void)
{
    static const struct {
        const char *name;
        const char *message;
    } refused[] = {{"1", "two uses"},
                   {"NC", "2 lines named"},
                   {"SDA", "held by the kernel"},
                   {"5", "lines 0 to 4"},
                   {"", "no line named"}};
    PcGpioLines lines;
    guint offset = 0;

    pc_gpio_lines_init(&lines, "chip", 5, describe, NULL);
    g_assert_true(pc_gpio_lines_find(&lines, "VDD", &offset, NULL));
    g_assert_cmpuint(offset, ==, 1);
    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_false(pc_gpio_lines_find(&lines, refused[i].name, &offset, &error));
        pc_assert_contains(error->message, refused[i].message);
    }
    pc_gpio_lines_clear(&lines);
}

static void
test_bus_of_connector(void)
{
    g_autofree char *link = pc_test_path("card0-DP-1/ddc");
    g_autofree char *folder = g_path_get_dirname(link);
    GError *error = NULL;

    g_assert_null(pc_i2c_dev_of_connector(folder, &error));
    take_not_found(&error, folder, "no I2C bus");
    g_assert_no_errno(symlink("../../i2c-3", link));

    g_autofree char *by_link = pc_i2c_dev_of_connector(folder, NULL);

    g_assert_cmpstr(by_link, ==, "/dev/i2c-3");
    g_free(pc_test_write("card0-DP-1/i2c-12/name", "AUX B/DDI B\n", -1));

    g_autofree char *by_child = pc_i2c_dev_of_connector(folder, NULL);

    g_assert_cmpstr(by_child, ==, "/dev/i2c-12");
}

/* VESA DMT 1360x768 at 60 Hz has the modeline 85.5 1360 1424 1536 1792 768 771 777 795 +hsync +vsync. */
static void
test_own_mode(void)
{
    PcVideoMode wanted = {85500, {1360, 64, 112, 1792, TRUE}, {768, 3, 6, 795, TRUE}};
    drmModeModeInfo mode = {0};

    g_assert_true(pc_kms_choose_mode(&(drmModeConnector){0}, &wanted, &mode));

    g_autofree char *line = g_strdup_printf("%u %u %u %u %u %u %u %u %u", mode.clock, mode.hdisplay,
                                            mode.hsync_start, mode.hsync_end, mode.htotal, mode.vdisplay,
                                            mode.vsync_start, mode.vsync_end, mode.vtotal);

    g_assert_cmpstr(line, ==, "85500 1360 1424 1536 1792 768 771 777 795");
    g_assert_cmphex(mode.flags, ==, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC);
    wanted.horizontal.positive_sync = FALSE;
    g_assert_true(pc_kms_choose_mode(&(drmModeConnector){0}, &wanted, &mode));
    g_assert_cmphex(mode.flags, ==, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_PVSYNC);
}

static void
test_offered_mode(void)
{
    drmModeModeInfo offers[] = {
        {.clock = 154000, .hdisplay = 1920, .vdisplay = 1200},
        {.clock = 74250, .hdisplay = 1920, .vdisplay = 1080, .flags = DRM_MODE_FLAG_INTERLACE},
        {.clock = 148500, .hdisplay = 1920, .vdisplay = 1080},
    };
    const drmModeConnector connector = {.count_modes = G_N_ELEMENTS(offers), .modes = offers};
    drmModeModeInfo mode = {0};

    g_assert_true(pc_kms_choose_mode(&connector, &(PcVideoMode){0, {1920}, {1080}}, &mode));
    g_assert_cmpuint(mode.clock, ==, 148500);
    g_assert_false(pc_kms_choose_mode(&connector, &(PcVideoMode){0, {1366}, {768}}, &mode));
}

int
main(int argc, char **argv)
{
    pc_test_init(&argc, &argv);
    g_test_add_func("/devices/wrong-paths", test_wrong_paths);
    g_test_add_func("/devices/permission", test_permission);
    g_test_add_func("/gpio/finding-lines", test_finding_lines);
    g_test_add_func("/i2c/bus-of-connector", test_bus_of_connector);
    g_test_add_func("/kms/own-mode", test_own_mode);
    g_test_add_func("/kms/offered-mode", test_offered_mode);
    return g_test_run();
}
