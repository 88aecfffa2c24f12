#pragma once

#include "lot-parts.h"

/* A row for each of a lot's panels, the latest first. A tap activates "win.look-up". */
GtkWidget *pc_lot_panels_new(void);
void pc_lot_panels_set(GtkWidget *list, const PcLotStatus *status);
