/* What a delivery's papers say of a lot. Each fills in what it finds; where @lot already says otherwise, it
 * fails and names both. */
#pragma once

#include "lot.h"

/* @encoding is nullable. */
gboolean pc_packing_list_load(PcLot *lot, const char *path, const char *encoding, GError **error);
gboolean pc_carton_label_parse(PcLot *lot, const char *scan, gsize length, GError **error);
