#include "pwm-sysfs.h"

#include "device-node.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define GROUP "gpio"
#define UDEV_TIMEOUT_MS 2000
#define UDEV_POLL_MS 20

typedef struct {
    char text[32];
} Attribute;

static gboolean
read_attribute(const char *folder, const char *name, Attribute *value, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

    if (fd < 0)
        return pc_device_fail(error, errno, path, GROUP);

    const gssize count = read(fd, value->text, sizeof value->text - 1);
    const int cause = errno;

    close(fd);
    if (count < 0)
        return pc_fail_errno(error, cause, "cannot read %s", path);
    value->text[count] = '\0';
    g_strchomp(value->text);
    return TRUE;
}

static gboolean
read_number(const char *folder, const char *name, guint64 *number, GError **error)
{
    Attribute value = {0};

    return read_attribute(folder, name, &value, error) &&
           (g_ascii_string_to_unsigned(value.text, 10, 0, G_MAXUINT64, number, NULL) ||
            pc_fail(error, PC_ERROR_GARBLED, "%s/%s holds no number; see that it belongs to a PWM chip",
                    folder, name));
}

static gboolean
write_number(const char *folder, const char *name, guint number, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *text = g_strdup_printf("%u\n", number);
    const int fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC | O_NONBLOCK);

    if (fd < 0)
        return pc_device_fail(error, errno, path, GROUP);

    const int cause = write(fd, text, strlen(text)) < 0 ? errno : 0;

    close(fd);
    if (cause == EBUSY)
        return pc_fail(error, PC_ERROR_BUSY, "%s: a kernel driver holds the channel; use another", path);
    if (cause == EINVAL || cause == ERANGE)
        return pc_fail(error, PC_ERROR_REFUSED,
                       "%s does not take %u; use a PWM chip that can make this signal", path, number);
    return cause == 0 || pc_fail_errno(error, cause, "cannot write %u to %s", number, path);
}

gboolean
pc_pwm_sysfs_channel(const char *folder, guint *channel)
{
    g_autofree char *name = g_path_get_basename(folder);
    guint64 number = 0;

    if (!g_path_is_absolute(folder) || !g_str_has_prefix(name, "pwm") ||
        !g_ascii_string_to_unsigned(name + strlen("pwm"), 10, 0, G_MAXUINT, &number, NULL))
        return FALSE;
    *channel = (guint)number;
    return TRUE;
}

/* A new channel's files are root's until udev has run. */
static gboolean
await_access(const char *folder, const char *name, PcClock *clock, gint64 deadline_us,
             GCancellable *cancellable, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);

    while (access(path, R_OK | W_OK) != 0) {
        const int cause = errno;

        if (pc_clock_now_us(clock) >= deadline_us)
            return pc_device_fail(error, cause, path, GROUP);
        if (!pc_clock_sleep_us(clock, PC_MS(UDEV_POLL_MS), cancellable, error))
            return FALSE;
    }
    return TRUE;
}

gboolean
pc_pwm_sysfs_export(const char *folder, PcClock *clock, GCancellable *cancellable, GError **error)
{
    guint channel = 0;
    guint64 n_channels = 0;

    if (!pc_pwm_sysfs_channel(folder, &channel))
        return pc_fail(error, PC_ERROR_INVALID, "%s is not a PWM channel; its name must end in /pwmN",
                       folder);

    g_autofree char *chip = g_canonicalize_filename("..", folder);
    const gint64 deadline_us = pc_clock_now_us(clock) + PC_MS(UDEV_TIMEOUT_MS);

    if (!read_number(chip, "npwm", &n_channels, error))
        return FALSE;
    if (channel >= n_channels)
        return pc_fail(error, PC_ERROR_NOT_FOUND,
                       "%s has %u channels, counted from pwm0; correct the station file", chip,
                       (guint)n_channels);
    return (g_file_test(folder, G_FILE_TEST_IS_DIR) || write_number(chip, "export", channel, error)) &&
           await_access(folder, "period", clock, deadline_us, cancellable, error) &&
           await_access(folder, "duty_cycle", clock, deadline_us, cancellable, error) &&
           await_access(folder, "enable", clock, deadline_us, cancellable, error);
}

/* Not every chip can change its polarity, and none while it runs, so the duty is fitted to it instead. */
static gboolean
read_inversion(const char *folder, gboolean *inverted, GError **error)
{
    g_autofree char *path = g_build_filename(folder, "polarity", NULL);
    Attribute polarity = {0};

    if (g_file_test(path, G_FILE_TEST_EXISTS) && !read_attribute(folder, "polarity", &polarity, error))
        return FALSE;
    *inverted = g_str_equal(polarity.text, "inversed");
    return TRUE;
}

gboolean
pc_pwm_sysfs_set(const char *folder, guint period_ns, guint high_ns, GError **error)
{
    guint64 old_period_ns = 0;
    gboolean inverted = FALSE;

    if (!read_number(folder, "period", &old_period_ns, error) || !read_inversion(folder, &inverted, error))
        return FALSE;

    const guint duty_ns = inverted ? period_ns - high_ns : high_ns;

    /* The kernel refuses any step that leaves the duty above the period. The channel stays enabled even
     * at a duty of 0, because a disabled one may rest at either level. */
    return (period_ns <= old_period_ns || write_number(folder, "period", period_ns, error)) &&
           write_number(folder, "duty_cycle", duty_ns, error) &&
           (period_ns >= old_period_ns || write_number(folder, "period", period_ns, error)) &&
           write_number(folder, "enable", 1, error);
}
