#include "query.h"

#include "support.h"

#include <sqlite3.h>

static int
add_row(void *rows, int count, char **values, char **names)
{
    for (int i = 0; i < count; i++)
        g_string_append_printf(rows, "%s%c", values[i] != NULL ? values[i] : "", i + 1 < count ? '|' : '\n');
    return 0;
}

char *
pc_query(const char *name, const char *sql)
{
    g_autofree char *path = pc_test_path(name);
    GString *rows = g_string_new("");
    sqlite3 *db = NULL;

    if (sqlite3_open_v2(path, &db, SQLITE_OPEN_READONLY, NULL) != SQLITE_OK ||
        sqlite3_busy_timeout(db, 30000) != SQLITE_OK ||
        sqlite3_exec(db, sql, add_row, rows, NULL) != SQLITE_OK)
        g_error("%s: %s", name, sqlite3_errmsg(db));
    sqlite3_close(db);
    return g_string_free(rows, FALSE);
}
