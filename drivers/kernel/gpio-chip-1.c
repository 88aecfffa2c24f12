/* gpio-chip.h on libgpiod 1.6. */
#include "gpio-chip.h"

#include "gpio-lines.h"

#include <gpiod.h>

typedef struct {
    struct gpiod_line *handle; /* NULL until found */
    gboolean is_output;
    gboolean is_driven;
} Line;

struct PcGpioChip {
    struct gpiod_chip *handle;
    PcGpioLines names;
    Line *lines; /* by offset */
};

static gboolean
describe(gpointer chip, guint offset, PcGpioLineInfo *info)
{
    struct gpiod_line *line = gpiod_chip_get_line(chip, offset);

    if (line != NULL)
        *info = pc_gpio_line_info(gpiod_line_name(line), gpiod_line_consumer(line), gpiod_line_is_used(line));
    return line != NULL;
}

PcGpioChip *
pc_gpio_chip_open(const char *path, GError **error)
{
    struct gpiod_chip *handle = gpiod_chip_open(path);

    if (handle == NULL) {
        pc_gpio_fail_open(path, error);
        return NULL;
    }

    PcGpioChip *self = g_new0(PcGpioChip, 1);

    self->handle = handle;
    pc_gpio_lines_init(&self->names, path, gpiod_chip_num_lines(handle), describe, handle);
    self->lines = g_new0(Line, self->names.count);
    return self;
}

void
pc_gpio_chip_free(PcGpioChip *self)
{
    gpiod_chip_close(self->handle);
    g_free(self->lines);
    pc_gpio_lines_clear(&self->names);
    g_free(self);
}

const char *
pc_gpio_chip_label(const PcGpioChip *self)
{
    return gpiod_chip_label(self->handle);
}

gboolean
pc_gpio_chip_find(PcGpioChip *self, const char *name, gboolean is_output, guint *offset, GError **error)
{
    if (!pc_gpio_lines_find(&self->names, name, offset, error))
        return FALSE;
    self->lines[*offset] =
        (Line){.handle = gpiod_chip_get_line(self->handle, *offset), .is_output = is_output};
    return self->lines[*offset].handle != NULL || pc_gpio_lines_fail(&self->names, *offset, "look up", error);
}

gboolean
pc_gpio_chip_set(PcGpioChip *self, guint offset, gboolean high, GError **error)
{
    Line *line = &self->lines[offset];
    const int level = high ? 1 : 0;
    int result = 0;

    if (line->is_driven)
        result = gpiod_line_set_value(line->handle, level);
    else if (gpiod_line_is_requested(line->handle))
        result = gpiod_line_set_direction_output(line->handle, level);
    else
        result = gpiod_line_request_output(line->handle, PC_GPIO_CONSUMER, level);
    if (result != 0)
        return pc_gpio_lines_fail(&self->names, offset, "set", error);
    line->is_driven = TRUE;
    return TRUE;
}

gboolean
pc_gpio_chip_get(PcGpioChip *self, guint offset, gboolean *high, GError **error)
{
    const Line *line = &self->lines[offset];
    const struct gpiod_line_request_config request = {
        .consumer = PC_GPIO_CONSUMER,
        .request_type =
            line->is_output ? GPIOD_LINE_REQUEST_DIRECTION_AS_IS : GPIOD_LINE_REQUEST_DIRECTION_INPUT,
    };

    if (!gpiod_line_is_requested(line->handle) && gpiod_line_request(line->handle, &request, 0) != 0)
        return pc_gpio_lines_fail(&self->names, offset, "claim", error);

    const int level = gpiod_line_get_value(line->handle);

    if (level < 0)
        return pc_gpio_lines_fail(&self->names, offset, "read", error);
    *high = level != 0;
    return TRUE;
}
