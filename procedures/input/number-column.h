/* A table's column of numbers, with either decimal mark. */
#pragma once

#include "table.h"

/* "1,234" may be either of two numbers. @decimal_mark ('.' or ',') settles it; with 0 the rest of the file
 * must, or the cell is refused. @path is for messages.
 *
 * Returns (transfer full): a double for each row, NAN where the cell is empty. */
GArray *pc_number_column_read(const PcTable *table, guint column, const char *path, char decimal_mark,
                              GError **error);
