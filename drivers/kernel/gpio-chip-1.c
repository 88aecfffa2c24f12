/* gpio-chip.h on libgpiod 1.6. */
#include "gpio-chip.h"

#include "device-node.h"

#include <errno.h>
#include <gpiod.h>

#define GROUP "gpio"
#define CONSUMER "panelcheck"

typedef struct {
    struct gpiod_line *handle; /* NULL until found */
    gboolean is_output;
    gboolean is_driven;
} Line;

struct PcGpioChip {
    char *path;
    struct gpiod_chip *handle;
    guint n_lines;
    Line *lines; /* by offset */
};

PcGpioChip *
pc_gpio_chip_open(const char *path, GError **error)
{
    struct gpiod_chip *handle = gpiod_chip_open(path);

    if (handle == NULL) {
        if (errno == ENOTTY || errno == EISDIR)
            pc_fail(error, PC_ERROR_NOT_FOUND, "%s is not a GPIO chip; gpiodetect lists those there are",
                    path);
        else
            pc_device_fail(error, errno, path, GROUP);
        return NULL;
    }

    PcGpioChip *self = g_new0(PcGpioChip, 1);

    self->path = g_strdup(path);
    self->handle = handle;
    self->n_lines = gpiod_chip_num_lines(handle);
    self->lines = g_new0(Line, self->n_lines);
    return self;
}

void
pc_gpio_chip_free(PcGpioChip *self)
{
    gpiod_chip_close(self->handle);
    g_free(self->lines);
    g_free(self->path);
    g_free(self);
}

const char *
pc_gpio_chip_label(const PcGpioChip *self)
{
    return gpiod_chip_label(self->handle);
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
        struct gpiod_line *handle = gpiod_chip_get_line(self->handle, i);

        if (handle == NULL)
            return fail_line(self, i, "look up", error);
        if (g_strcmp0(gpiod_line_name(handle), name) == 0) {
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
    if (self->lines[*offset].handle != NULL)
        return pc_fail(error, PC_ERROR_INVALID, "line %u of %s has two uses; give each its own line", *offset,
                       self->path);

    struct gpiod_line *handle = gpiod_chip_get_line(self->handle, *offset);

    if (handle == NULL)
        return fail_line(self, *offset, "look up", error);
    if (gpiod_line_is_used(handle)) {
        const char *holder = gpiod_line_consumer(handle);

        return pc_fail(error, PC_ERROR_BUSY, "line %s of %s is held by %s; stop that, or use another line",
                       name, self->path, holder != NULL ? holder : "the kernel");
    }
    self->lines[*offset] = (Line){.handle = handle, .is_output = is_output};
    return TRUE;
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
        result = gpiod_line_request_output(line->handle, CONSUMER, level);
    if (result != 0)
        return fail_line(self, offset, "set", error);
    line->is_driven = TRUE;
    return TRUE;
}

gboolean
pc_gpio_chip_get(PcGpioChip *self, guint offset, gboolean *high, GError **error)
{
    const Line *line = &self->lines[offset];
    const struct gpiod_line_request_config request = {
        .consumer = CONSUMER,
        .request_type =
            line->is_output ? GPIOD_LINE_REQUEST_DIRECTION_AS_IS : GPIOD_LINE_REQUEST_DIRECTION_INPUT,
    };

    if (!gpiod_line_is_requested(line->handle) && gpiod_line_request(line->handle, &request, 0) != 0)
        return fail_line(self, offset, "claim", error);

    const int level = gpiod_line_get_value(line->handle);

    if (level < 0)
        return fail_line(self, offset, "read", error);
    *high = level != 0;
    return TRUE;
}
