/* The kernel back end of gpio.h. Each major version of libgpiod has its own file for it. */
#pragma once

#include "errors.h"

typedef struct PcGpioChip PcGpioChip;

PcGpioChip *pc_gpio_chip_open(const char *path, GError **error);
void pc_gpio_chip_free(PcGpioChip *self);
const char *pc_gpio_chip_label(const PcGpioChip *self);

/* Refuses a line that is in use, that was found before, or whose name is not unique. */
gboolean pc_gpio_chip_find(PcGpioChip *self, const char *name, gboolean is_output, guint *offset,
                           GError **error);
gboolean pc_gpio_chip_set(PcGpioChip *self, guint offset, gboolean high, GError **error);
gboolean pc_gpio_chip_get(PcGpioChip *self, guint offset, gboolean *high, GError **error);
