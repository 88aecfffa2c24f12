/* What each format implements. A new one takes a file, a line here and a row in export.c. */
#pragma once

#include "output.h"
#include "store.h"

typedef struct {
    PcStore *store;
    const PcFilter *filter;
    PcOutput *output;
    guint n_runs;
} PcExport;

/* Appends one run to @text. */
typedef void (*PcExportRunFunc)(const PcRecord *record, GString *text, gpointer data);

/* For a text format: writes and counts every run of the export. */
gboolean pc_export_each_run(PcExport *self, PcParts parts, PcExportRunFunc func, gpointer data,
                            GError **error);

gboolean pc_export_csv(PcExport *self, GError **error);
gboolean pc_export_wide_csv(PcExport *self, GError **error);
gboolean pc_export_json(PcExport *self, GError **error);
gboolean pc_export_sqlite(PcExport *self, GError **error);
