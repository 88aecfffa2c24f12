/* gpio-chip.h on libgpiod 2. Each line has a request of its own, so that claiming one never disturbs
 * another. */
#include "gpio-chip.h"

#include "device-node.h"

#include <errno.h>
#include <gpiod.h>

#define GROUP "gpio"
#define CONSUMER "panelcheck"

typedef struct gpiod_line_info LineInfo;
typedef struct gpiod_line_settings LineSettings;
typedef struct gpiod_line_config LineConfig;
typedef struct gpiod_request_config RequestConfig;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LineInfo, gpiod_line_info_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LineSettings, gpiod_line_settings_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LineConfig, gpiod_line_config_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RequestConfig, gpiod_request_config_free)

typedef struct {
    struct gpiod_line_request *request; /* NULL until first used */
    gboolean is_found;
    gboolean is_output;
    gboolean is_driven;
} Line;

struct PcGpioChip {
    char *path;
    struct gpiod_chip *handle;
    struct gpiod_chip_info *info;
    guint n_lines;
    Line *lines; /* by offset */
};

PcGpioChip *
pc_gpio_chip_open(const char *path, GError **error)
{
    struct gpiod_chip *handle = gpiod_chip_open(path);
    struct gpiod_chip_info *info = handle != NULL ? gpiod_chip_get_info(handle) : NULL;

    if (info == NULL) {
        /* ENOTTY: no character device. ENODEV: one of another kind. */
        if (errno == ENOTTY || errno == ENODEV)
            pc_fail(error, PC_ERROR_NOT_FOUND, "%s is not a GPIO chip; gpiodetect lists those there are",
                    path);
        else
            pc_device_fail(error, errno, path, GROUP);
        g_clear_pointer(&handle, gpiod_chip_close);
        return NULL;
    }

    PcGpioChip *self = g_new0(PcGpioChip, 1);

    self->path = g_strdup(path);
    self->handle = handle;
    self->info = info;
    self->n_lines = (guint)gpiod_chip_info_get_num_lines(info);
    self->lines = g_new0(Line, self->n_lines);
    return self;
}

void
pc_gpio_chip_free(PcGpioChip *self)
{
    /* Requests outlive their chip unless they are released. */
    for (guint i = 0; i < self->n_lines; i++)
        g_clear_pointer(&self->lines[i].request, gpiod_line_request_release);
    gpiod_chip_info_free(self->info);
    gpiod_chip_close(self->handle);
    g_free(self->lines);
    g_free(self->path);
    g_free(self);
}

const char *
pc_gpio_chip_label(const PcGpioChip *self)
{
    return gpiod_chip_info_get_label(self->info);
}

static gboolean
fail_line(const PcGpioChip *self, guint offset, const char *verb, GError **error)
{
    const int cause = errno;

    if (cause == EBUSY)
        return pc_fail(error, PC_ERROR_BUSY, "line %u of %s is in use; gpioinfo shows what holds it", offset,
                       self->path);
    if (cause == ENODEV)
        return pc_fail(error, PC_ERROR_DISCONNECTED, "%s was unplugged; check its cable", self->path);
    return pc_fail_errno(error, cause, "cannot %s line %u of %s", verb, offset, self->path);
}

/* The library's own look-up takes the first of several lines with one name. */
static gboolean
offset_of(PcGpioChip *self, const char *name, guint *offset, GError **error)
{
    guint64 number = 0;
    guint matches = 0;

    if (g_ascii_string_to_unsigned(name, 10, 0, G_MAXUINT, &number, NULL)) {
        *offset = (guint)number;
        return number < self->n_lines ||
               pc_fail(error, PC_ERROR_NOT_FOUND, "%s has lines 0 to %u, not %s; correct the station file",
                       self->path, self->n_lines - 1, name);
    }
    for (guint i = 0; i < self->n_lines; i++) {
        g_autoptr(LineInfo) info = gpiod_chip_get_line_info(self->handle, i);

        if (info == NULL)
            return fail_line(self, i, "look up", error);
        if (g_strcmp0(gpiod_line_info_get_name(info), name) == 0) {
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
pc_gpio_chip_find(PcGpioChip *self, const char *name, gboolean is_output, guint *offset, GError **error)
{
    if (!offset_of(self, name, offset, error))
        return FALSE;
    if (self->lines[*offset].is_found)
        return pc_fail(error, PC_ERROR_INVALID, "line %u of %s has two uses; give each its own line", *offset,
                       self->path);

    g_autoptr(LineInfo) info = gpiod_chip_get_line_info(self->handle, *offset);

    if (info == NULL)
        return fail_line(self, *offset, "look up", error);
    if (gpiod_line_info_is_used(info)) {
        const char *holder = gpiod_line_info_get_consumer(info);

        return pc_fail(error, PC_ERROR_BUSY, "line %s of %s is held by %s; stop that, or use another line",
                       name, self->path, holder != NULL ? holder : "the kernel");
    }
    self->lines[*offset] = (Line){.is_found = TRUE, .is_output = is_output};
    return TRUE;
}

/* Requests the line, or turns it if it is held already. An output starts at @level, with no glitch. */
static gboolean
claim(PcGpioChip *self, guint offset, enum gpiod_line_direction direction, enum gpiod_line_value level,
      GError **error)
{
    Line *line = &self->lines[offset];
    g_autoptr(LineSettings) settings = gpiod_line_settings_new();
    g_autoptr(LineConfig) config = gpiod_line_config_new();
    g_autoptr(RequestConfig) owner = gpiod_request_config_new();

    if (settings == NULL || config == NULL || owner == NULL ||
        gpiod_line_settings_set_direction(settings, direction) != 0 ||
        gpiod_line_settings_set_output_value(settings, level) != 0 ||
        gpiod_line_config_add_line_settings(config, &offset, 1, settings) != 0)
        return fail_line(self, offset, "configure", error);
    if (line->request != NULL)
        return gpiod_line_request_reconfigure_lines(line->request, config) == 0 ||
               fail_line(self, offset, "set", error);
    gpiod_request_config_set_consumer(owner, CONSUMER);
    line->request = gpiod_chip_request_lines(self->handle, owner, config);
    return line->request != NULL || fail_line(self, offset, "claim", error);
}

gboolean
pc_gpio_chip_set(PcGpioChip *self, guint offset, gboolean high, GError **error)
{
    Line *line = &self->lines[offset];
    const enum gpiod_line_value level = high ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;

    if (line->is_driven)
        return gpiod_line_request_set_value(line->request, offset, level) == 0 ||
               fail_line(self, offset, "set", error);
    line->is_driven = claim(self, offset, GPIOD_LINE_DIRECTION_OUTPUT, level, error);
    return line->is_driven;
}

gboolean
pc_gpio_chip_get(PcGpioChip *self, guint offset, gboolean *high, GError **error)
{
    const Line *line = &self->lines[offset];
    const enum gpiod_line_direction direction =
        line->is_output ? GPIOD_LINE_DIRECTION_AS_IS : GPIOD_LINE_DIRECTION_INPUT;

    if (line->request == NULL && !claim(self, offset, direction, GPIOD_LINE_VALUE_INACTIVE, error))
        return FALSE;

    const enum gpiod_line_value level = gpiod_line_request_get_value(line->request, offset);

    if (level == GPIOD_LINE_VALUE_ERROR)
        return fail_line(self, offset, "read", error);
    *high = level == GPIOD_LINE_VALUE_ACTIVE;
    return TRUE;
}
