#pragma once

#include "errors.h"

/* Reads a date in the usual spellings, and gives that local day as milliseconds since 1970: from @start_ms
 * up to, but not including, @end_ms. A spelling such as 01/02/2026, which has two readings, is refused. */
gboolean pc_date_parse(const char *text, gint64 *start_ms, gint64 *end_ms, GError **error);

typedef struct {
    char text[32];
} PcTimestamp;

/* "2026-12-21T08:15:02.120Z" */
PcTimestamp pc_timestamp_text(gint64 unix_ms);
