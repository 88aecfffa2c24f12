/* What a delivery's papers say of a lot. Each fills in what it finds; where @lot already says otherwise, it
 * fails and names both. A failure is PC_ERROR_INVALID, and leaves @lot as it was. */
#pragma once

#include "lot.h"

#define PC_CARTON_LABEL_MAX_BYTES 4096

/* @encoding is nullable. */
gboolean pc_packing_list_load(PcLot *lot, const char *path, const char *encoding, GError **error);
/* A lot may have several cartons, so a size that is already set may exceed the label's quantity. */
gboolean pc_carton_label_parse(PcLot *lot, const char *scan, gsize length, GError **error);
