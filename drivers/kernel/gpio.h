/* The lines of one GPIO chip, at their electrical levels. */
#pragma once

#include "host.h"

typedef struct PcGpio PcGpio;

/* @address is a /dev/gpiochip device or a remote address. */
PcGpio *pc_gpio_open(PcHost *host, const char *address, GCancellable *cancellable, GError **error);
/* The chip's driver decides what level a line keeps afterwards. */
void pc_gpio_free(PcGpio *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcGpio, pc_gpio_free)

/* Returns (transfer none): the chip's own label, or "simulated". */
const char *pc_gpio_label(const PcGpio *self);

/* Looks up @name, a line's name or offset, and leaves its level alone. @line is for the calls below. */
gboolean pc_gpio_find(PcGpio *self, const char *name, gboolean is_output, guint *line,
                      GCancellable *cancellable, GError **error);

/* Each claims the line on its first use. Reading an output does not disturb it. */
gboolean pc_gpio_set(PcGpio *self, guint line, gboolean high, GError **error);
gboolean pc_gpio_get(PcGpio *self, guint line, gboolean *high, GError **error);
