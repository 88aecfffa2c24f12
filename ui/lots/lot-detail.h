#pragma once

#include "lot-parts.h"

/* A lot's plan, counts, decision and panels. */
GtkWidget *pc_lot_detail_new(void);
/* Copies what it needs. */
void pc_lot_detail_set(GtkWidget *detail, const PcLotStatus *status);
