#pragma once

#include "parts.h"

/* How the chosen lot stands, and what it has to say of the scanned panel. Hidden unless the lot was opened.
 * It reads the lot again whenever @page comes into view. */
GtkWidget *pc_lot_strip_new(PcFlow *flow, GtkWidget *page);
