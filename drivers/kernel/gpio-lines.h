/* What both back ends of gpio-chip.h do alike: finding a line, and wording a failure. */
#pragma once

#include "errors.h"

#include <linux/gpio.h>

#define PC_GPIO_CONSUMER "panelcheck"

/* A text that the kernel lacks is empty. */
typedef struct {
    char name[GPIO_MAX_NAME_SIZE];
    char holder[GPIO_MAX_NAME_SIZE];
    gboolean is_used;
} PcGpioLineInfo;

/* Sets errno if it fails. */
typedef gboolean (*PcGpioDescribe)(gpointer chip, guint offset, PcGpioLineInfo *info);

typedef struct {
    char *path;
    guint count;
    gboolean *is_found; /* by offset */
    PcGpioDescribe describe;
    gpointer chip;
} PcGpioLines;

void pc_gpio_lines_init(PcGpioLines *self, const char *path, guint count, PcGpioDescribe describe,
                        gpointer chip);
void pc_gpio_lines_clear(PcGpioLines *self);
/* As pc_gpio_chip_find(). */
gboolean pc_gpio_lines_find(PcGpioLines *self, const char *name, guint *offset, GError **error);

/* The texts are nullable, as libgpiod gives them. */
PcGpioLineInfo pc_gpio_line_info(const char *name, const char *holder, gboolean is_used);

/* Both word errno, and return FALSE. */
gboolean pc_gpio_fail_open(const char *path, GError **error);
gboolean pc_gpio_lines_fail(const PcGpioLines *self, guint offset, const char *verb, GError **error);
