/* What a database holds, read with SQLite alone. */
#pragma once

#include <glib.h>

/* Returns (transfer full): a line for each row of @sql on the scratch file @name, with "|" between columns.
 */
char *pc_query(const char *name, const char *sql);

#define pc_assert_rows(name, sql, expected)                                                                  \
    G_STMT_START                                                                                             \
    {                                                                                                        \
        g_autofree char *rows_ = pc_query(name, sql);                                                        \
        g_assert_cmpstr(rows_, ==, expected);                                                                \
    }                                                                                                        \
    G_STMT_END
