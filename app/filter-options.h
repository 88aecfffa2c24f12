/* The options that choose among stored runs: --serial, --model, --lot, --verdict, --since and --until. */
#pragma once

#include "options.h"

/* --since and --until. Leaves alone the end whose option is absent, which must begin as 0. */
gboolean pc_options_read_period(const PcArgs *args, gint64 *since_ms, gint64 *before_ms, GError **error);

/* Returns (transfer none): @given, trimmed as stored names are, in memory that @strings or @given owns. */
const char *pc_filter_keep_name(GPtrArray *strings, const char *given);

/* Adds the filters to @query->runs, and opens the database as pc_options_open_results() does. @verdicts lists
 * what --verdict may be. @strings, which frees with g_free(), takes the filter's strings. */
PcStore *pc_options_open_filtered(const PcArgs *args, const char *const *verdicts, PcCentralQuery *query,
                                  GPtrArray *strings, GError **error);
