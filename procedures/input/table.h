/* A CSV file as spreadsheets and people save it, read by column name. */
#pragma once

#include "errors.h"

#define PC_TABLE_MAX_BYTES (32 * 1024 * 1024)
#define PC_TABLE_MAX_ROWS 200000
#define PC_TABLE_MAX_CELL_BYTES 1024

typedef struct {
    const char *name;
    const char *const *aliases; /* NULL-terminated; nullable */
    gboolean required;
} PcColumn;

typedef struct PcTable PcTable;

/* Finds the separator and the header, and keeps only @columns. Errors are PC_ERROR_INVALID, and name the
 * file, the line and the cure. */
PcTable *pc_table_load(const char *path, const char *encoding, const PcColumn *columns, guint n_columns,
                       GError **error);
void pc_table_free(PcTable *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcTable, pc_table_free)

char pc_table_separator(const PcTable *self);
/* Rows that are empty in every column asked for are not counted. */
guint pc_table_rows(const PcTable *self);
guint pc_table_line(const PcTable *self, guint row);
/* Trimmed; NULL if the cell is empty or the column absent. @column indexes the columns asked for. */
const char *pc_table_cell(const PcTable *self, guint row, guint column);
