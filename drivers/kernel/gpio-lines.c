#include "gpio-lines.h"

#include "device-node.h"

#include <errno.h>

#define GROUP "gpio"

void
pc_gpio_lines_init(PcGpioLines *self, const char *path, guint count, PcGpioDescribe describe, gpointer chip)
{
    *self = (PcGpioLines){g_strdup(path), count, g_new0(gboolean, count), describe, chip};
}

void
pc_gpio_lines_clear(PcGpioLines *self)
{
    g_free(self->is_found);
    g_free(self->path);
}

PcGpioLineInfo
pc_gpio_line_info(const char *name, const char *holder, gboolean is_used)
{
    PcGpioLineInfo info = {.is_used = is_used};

    g_strlcpy(info.name, name != NULL ? name : "", sizeof info.name);
    g_strlcpy(info.holder, holder != NULL ? holder : "", sizeof info.holder);
    return info;
}

/* ENOTTY and EISDIR: no character device. ENODEV: one of another kind. */
gboolean
pc_gpio_fail_open(const char *path, GError **error)
{
    if (errno == ENOTTY || errno == EISDIR || errno == ENODEV)
        return pc_fail(error, PC_ERROR_NOT_FOUND, "%s is not a GPIO chip; gpiodetect lists those there are",
                       path);
    return pc_device_fail(error, errno, path, GROUP);
}

gboolean
pc_gpio_lines_fail(const PcGpioLines *self, guint offset, const char *verb, GError **error)
{
    const int cause = errno;

    if (cause == EBUSY)
        return pc_fail(error, PC_ERROR_BUSY, "line %u of %s is in use; gpioinfo shows what holds it", offset,
                       self->path);
    if (cause == ENODEV)
        return pc_fail(error, PC_ERROR_DISCONNECTED, "%s was unplugged; check its cable", self->path);
    return pc_fail_errno(error, cause, "cannot %s line %u of %s", verb, offset, self->path);
}

static gboolean
look_up(const PcGpioLines *self, guint offset, PcGpioLineInfo *info, GError **error)
{
    return self->describe(self->chip, offset, info) || pc_gpio_lines_fail(self, offset, "look up", error);
}

/* The library's own look-up takes the first of several lines with one name. */
static gboolean
offset_of(const PcGpioLines *self, const char *name, guint *offset, GError **error)
{
    guint64 number = 0;
    guint matches = 0;

    if (g_ascii_string_to_unsigned(name, 10, 0, G_MAXUINT, &number, NULL)) {
        *offset = (guint)number;
        return number < self->count ||
               pc_fail(error, PC_ERROR_NOT_FOUND, "%s has lines 0 to %u, not %s; correct the station file",
                       self->path, self->count - 1, name);
    }
    for (guint i = 0; i < self->count; i++) {
        PcGpioLineInfo info = {0};

        if (!look_up(self, i, &info, error))
            return FALSE;
        if (*info.name != '\0' && g_str_equal(info.name, name)) {
            *offset = i;
            matches++;
        }
    }
    if (matches > 1)
        return pc_fail(error, PC_ERROR_INVALID, "%s has %u lines named \"%s\"; give the offset instead",
                       self->path, matches, name);
    return matches == 1 || pc_fail(error, PC_ERROR_NOT_FOUND,
                                   "%s has no line named \"%s\"; gpioinfo lists its lines", self->path, name);
}

gboolean
pc_gpio_lines_find(PcGpioLines *self, const char *name, guint *offset, GError **error)
{
    PcGpioLineInfo info = {0};

    if (!offset_of(self, name, offset, error))
        return FALSE;
    if (self->is_found[*offset])
        return pc_fail(error, PC_ERROR_INVALID, "line %u of %s has two uses; give each its own line", *offset,
                       self->path);
    if (!look_up(self, *offset, &info, error))
        return FALSE;
    if (info.is_used)
        return pc_fail(error, PC_ERROR_BUSY, "line %s of %s is held by %s; stop that, or use another line",
                       name, self->path, *info.holder != '\0' ? info.holder : "the kernel");
    self->is_found[*offset] = TRUE;
    return TRUE;
}
