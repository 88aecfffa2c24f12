/* What each format implements. A new one takes a file, a line here and a row in export.c. */
#pragma once

#include "output.h"
#include "store.h"

typedef struct {
    PcStore *store;
    const PcFilter *filter;
    PcOutput *output;   /* NULL for a format that fills a folder */
    const char *folder; /* for such a format; nullable */
    guint sheet_rows;   /* of a workbook, with the header; 0 for as many as Excel takes */
    guint n_runs;
} PcExport;

/* Appends one run to @text. */
typedef void (*PcExportRunFunc)(const PcRecord *record, GString *text, gpointer data);

/* For a text format: writes and counts every run of the export. */
gboolean pc_export_each_run(PcExport *self, PcParts parts, PcExportRunFunc func, gpointer data,
                            GError **error);

typedef gboolean (*PcExportBuildFunc)(PcExport *self, const char *path, GError **error);

/* For a binary format whose writer needs a file, even if the output is a pipe. @what is such as "a database".
 */
gboolean pc_export_by_path(PcExport *self, const char *what, PcExportBuildFunc build, GError **error);

gboolean pc_export_csv(PcExport *self, GError **error);
gboolean pc_export_wide_csv(PcExport *self, GError **error);
gboolean pc_export_json(PcExport *self, GError **error);
gboolean pc_export_sqlite(PcExport *self, GError **error);
gboolean pc_export_xlsx(PcExport *self, GError **error);
gboolean pc_export_openhtf(PcExport *self, GError **error);
gboolean pc_export_junit(PcExport *self, GError **error);
