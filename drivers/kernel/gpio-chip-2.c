/* gpio-chip.h on libgpiod 2. Each line has a request of its own, so that claiming one never disturbs
 * another. */
#include "gpio-chip.h"

#include "gpio-lines.h"

#include <gpiod.h>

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
    gboolean is_output;
    gboolean is_driven;
} Line;

struct PcGpioChip {
    struct gpiod_chip *handle;
    struct gpiod_chip_info *info;
    PcGpioLines names;
    Line *lines; /* by offset */
};

static gboolean
describe(gpointer chip, guint offset, PcGpioLineInfo *info)
{
    g_autoptr(LineInfo) line = gpiod_chip_get_line_info(chip, offset);

    if (line != NULL)
        *info = pc_gpio_line_info(gpiod_line_info_get_name(line), gpiod_line_info_get_consumer(line),
                                  gpiod_line_info_is_used(line));
    return line != NULL;
}

PcGpioChip *
pc_gpio_chip_open(const char *path, GError **error)
{
    struct gpiod_chip *handle = gpiod_chip_open(path);
    struct gpiod_chip_info *info = handle != NULL ? gpiod_chip_get_info(handle) : NULL;

    if (info == NULL) {
        pc_gpio_fail_open(path, error);
        g_clear_pointer(&handle, gpiod_chip_close);
        return NULL;
    }

    PcGpioChip *self = g_new0(PcGpioChip, 1);

    self->handle = handle;
    self->info = info;
    pc_gpio_lines_init(&self->names, path, (guint)gpiod_chip_info_get_num_lines(info), describe, handle);
    self->lines = g_new0(Line, self->names.count);
    return self;
}

void
pc_gpio_chip_free(PcGpioChip *self)
{
    /* Requests outlive their chip unless they are released. */
    for (guint i = 0; i < self->names.count; i++)
        g_clear_pointer(&self->lines[i].request, gpiod_line_request_release);
    gpiod_chip_info_free(self->info);
    gpiod_chip_close(self->handle);
    g_free(self->lines);
    pc_gpio_lines_clear(&self->names);
    g_free(self);
}

const char *
pc_gpio_chip_label(const PcGpioChip *self)
{
    return gpiod_chip_info_get_label(self->info);
}

gboolean
pc_gpio_chip_find(PcGpioChip *self, const char *name, gboolean is_output, guint *offset, GError **error)
{
    if (!pc_gpio_lines_find(&self->names, name, offset, error))
        return FALSE;
    self->lines[*offset].is_output = is_output;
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
        return pc_gpio_lines_fail(&self->names, offset, "configure", error);
    if (line->request != NULL)
        return gpiod_line_request_reconfigure_lines(line->request, config) == 0 ||
               pc_gpio_lines_fail(&self->names, offset, "set", error);
    gpiod_request_config_set_consumer(owner, PC_GPIO_CONSUMER);
    line->request = gpiod_chip_request_lines(self->handle, owner, config);
    return line->request != NULL || pc_gpio_lines_fail(&self->names, offset, "claim", error);
}

gboolean
pc_gpio_chip_set(PcGpioChip *self, guint offset, gboolean high, GError **error)
{
    Line *line = &self->lines[offset];
    const enum gpiod_line_value level = high ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;

    if (line->is_driven)
        return gpiod_line_request_set_value(line->request, offset, level) == 0 ||
               pc_gpio_lines_fail(&self->names, offset, "set", error);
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
        return pc_gpio_lines_fail(&self->names, offset, "read", error);
    *high = level == GPIOD_LINE_VALUE_ACTIVE;
    return TRUE;
}
