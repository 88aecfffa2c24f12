/* CSV text as rows of cleaned cells, each with its line number. */
#pragma once

#include "errors.h"

#define PC_CSV_MAX_COLUMNS 16384

typedef struct {
    guint line;               /* where the row starts */
    const char *const *cells; /* trimmed, and good only during the call */
    guint count;              /* up to the last cell that is not empty: at least 1 */
    guint width;              /* with the empty cells at the end */
} PcCsvRow;

/* FALSE stops the reading. */
typedef gboolean (*PcCsvRowFunc)(const PcCsvRow *row, gpointer user_data, GError **error);

/* Calls @func for each row that is not empty. @text has LF line ends. Errors
 * start with "LINE: ". FALSE also when @func stopped it. */
gboolean pc_csv_each_row(const char *text, gsize length, char separator, PcCsvRowFunc func,
                         gpointer user_data, GError **error);
