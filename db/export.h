#pragma once

#include "store.h"

/* Writes the runs that pass @filter, as @format: "csv", "wide-csv", "json", "sqlite", "xlsx", "junit", or
 * "openhtf", whose @path is a folder.
 *
 * With no @path the text goes to standard output. A file appears whole or not at all, and is never the
 * database itself. An unknown format or an unusable @path is PC_ERROR_INVALID; a failed write is
 * PC_ERROR_STORE. @n_runs is nullable. */
gboolean pc_export(PcStore *store, const PcFilter *filter, const char *format, const char *path,
                   guint *n_runs, GError **error);

/* Refuses an unknown @format as pc_export() would, before any database is opened. */
gboolean pc_export_check_format(const char *format, GError **error);
