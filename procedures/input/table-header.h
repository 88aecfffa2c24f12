/* Finds a table's separator, its header, and the place of each wanted column. */
#pragma once

#include "csv-rows.h"
#include "table.h"

typedef struct PcHeader PcHeader;

/* @bytes are the file as saved and @text is their decoding. Errors name @path. */
PcHeader *pc_header_find(const char *path, GBytes *bytes, const char *text, const PcColumn *columns,
                         guint n_columns, GError **error);
void pc_header_free(PcHeader *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcHeader, pc_header_free)

char pc_header_separator(const PcHeader *self);
guint pc_header_line(const PcHeader *self);
guint pc_header_width(const PcHeader *self);
/* The cell of @row under a wanted column; "" if there is none. */
const char *pc_header_cell(const PcHeader *self, const PcCsvRow *row, guint column);
/* TRUE if @row is the header again, as where two files were joined. */
gboolean pc_header_repeats(const PcHeader *self, const PcCsvRow *row);

/* TRUE if @heading, which is UTF-8, is one of the names of @column. */
gboolean pc_heading_names(const char *heading, const PcColumn *column);
