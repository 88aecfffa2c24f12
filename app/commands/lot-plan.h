/* `panelcheck lot plan`. */
#pragma once

#include "args.h"

/* Its own; it shares --size, --level, --scheme and --inspection with `lot open`. */
extern const PcOption pc_lot_plan_options[];

gboolean pc_lot_plan_print(const PcArgs *args, GError **error);
