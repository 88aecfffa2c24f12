#include "store-rack.h"

#include "store-private.h"

#define COLUMNS                                                                                              \
    "serial, model, added_ms, added_boot_ms, added_boot, added_machine, "                                    \
    "left_ms, left_boot_ms, left_boot, left_machine"
#define MOMENT_VALUES(moment)                                                                                \
    PC_SQL_INTEGER((moment)->wall_ms), PC_SQL_INTEGER((moment)->boot_ms), PC_SQL_TEXT((moment)->boot_id),    \
        PC_SQL_TEXT((moment)->machine)

/* A panel that left and was never tested is kept this long, so that a late run can still show its gap. */
#define KEEP_LEFT_MS (G_TIME_SPAN_DAY / 1000)

static PcMoment
read_moment(sqlite3_stmt *row, int column)
{
    const char *boot_id = pc_sql_text(row, column + 2);
    const char *machine = pc_sql_text(row, column + 3);
    PcMoment moment = {.wall_ms = sqlite3_column_int64(row, column),
                       .boot_ms = sqlite3_column_int64(row, column + 1)};

    g_strlcpy(moment.boot_id, boot_id != NULL ? boot_id : "", sizeof moment.boot_id);
    g_strlcpy(moment.machine, machine != NULL ? machine : "", sizeof moment.machine);
    return moment;
}

static GPtrArray *
read_entries(PcStore *self, sqlite3_stmt *rows, const char *verb, GError **error)
{
    g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func((GDestroyNotify)pc_rack_entry_free);

    while (pc_sql_next(self->sql, rows)) {
        PcRackEntry *entry = g_new0(PcRackEntry, 1);

        entry->serial = g_strdup(pc_sql_text(rows, 0));
        entry->model = g_strdup(pc_sql_text(rows, 1));
        entry->added = read_moment(rows, 2);
        entry->has_left = sqlite3_column_type(rows, 6) != SQLITE_NULL;
        entry->left = read_moment(rows, 6);
        g_ptr_array_add(entries, entry);
    }
    return pc_sql_finish(self->sql, verb, error) ? g_steal_pointer(&entries) : NULL;
}

/* Asked first, so that the run of a panel that was never on the rack takes no write lock. */
static gboolean
has_row(PcStore *self, const char *serial)
{
    return pc_sql_run(self->sql, "SELECT count(*) FROM rack WHERE serial = ?",
                      PC_SQL_VALUES(PC_SQL_TEXT(serial))) > 0;
}

gboolean
pc_store_rack_add(PcStore *self, const char *serial, const char *model, const PcMoment *now, gboolean *again,
                  GError **error)
{
    pc_sql_script(self->sql, "BEGIN IMMEDIATE");
    pc_sql_run(self->sql, "DELETE FROM rack WHERE left_ms < ?",
               PC_SQL_VALUES(PC_SQL_INTEGER(now->wall_ms - KEEP_LEFT_MS)));
    if (again != NULL)
        *again = has_row(self, serial);
    pc_sql_run(self->sql, "REPLACE INTO rack (" COLUMNS ") VALUES (?, ?, ?, ?, ?, ?, NULL, NULL, NULL, NULL)",
               PC_SQL_VALUES(PC_SQL_TEXT(serial), PC_SQL_TEXT(model), MOMENT_VALUES(now)));
    pc_sql_script(self->sql, "COMMIT");
    return pc_sql_finish(self->sql, "write", error);
}

gboolean
pc_store_rack_leave(PcStore *self, const char *serial, const PcMoment *now, gboolean *known, GError **error)
{
    const gboolean found = has_row(self, serial);

    if (found)
        pc_sql_run(self->sql,
                   "UPDATE rack SET left_ms = ?, left_boot_ms = ?, left_boot = ?, left_machine = ? "
                   "WHERE serial = ? AND left_ms IS NULL",
                   PC_SQL_VALUES(MOMENT_VALUES(now), PC_SQL_TEXT(serial)));
    if (known != NULL)
        *known = found;
    return pc_sql_finish(self->sql, "write", error);
}

gboolean
pc_store_rack_claim(PcStore *self, const char *serial, PcRackEntry **entry, GError **error)
{
    *entry = NULL;
    if (!has_row(self, serial))
        return pc_sql_finish(self->sql, "read", error);

    sqlite3_stmt *rows = pc_sql_query(self->sql, "DELETE FROM rack WHERE serial = ? RETURNING " COLUMNS,
                                      PC_SQL_VALUES(PC_SQL_TEXT(serial)));
    g_autoptr(GPtrArray) entries = read_entries(self, rows, "write", error);

    if (entries != NULL && entries->len > 0)
        *entry = g_ptr_array_steal_index(entries, 0);
    return entries != NULL;
}

GPtrArray *
pc_store_rack_list(PcStore *self, GError **error)
{
    return read_entries(self, pc_sql_query(self->sql, "SELECT " COLUMNS " FROM rack ORDER BY key", NULL),
                        "read", error);
}

gboolean
pc_store_rack_skip(PcStore *self, double duration_s, GError **error)
{
    if (!self->simulated)
        return pc_fail(error, PC_ERROR_INVALID, "time can be skipped only on the simulated rack; add --sim");
    pc_sql_run(self->sql,
               "UPDATE rack SET added_ms = added_ms - ?1, added_boot_ms = added_boot_ms - ?1, "
               "left_ms = left_ms - ?1, left_boot_ms = left_boot_ms - ?1",
               PC_SQL_VALUES(PC_SQL_INTEGER(llround(duration_s * 1000))));
    return pc_sql_finish(self->sql, "write", error);
}
