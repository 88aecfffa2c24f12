/* From lots and dispositions to rows. */
#include "store-access.h"
#include "store-central.h"
#include "store-lots.h"
#include "store-private.h"

static gint64
find_lot(PcSql *sql, const char *id)
{
    return pc_sql_run(sql, "SELECT key FROM lot WHERE id = ?", PC_SQL_VALUES(PC_SQL_TEXT(id)));
}

/* Before the lot's own row, which closes the list. */
static void
insert_serials(PcSql *sql, gint64 key, const PcLot *lot)
{
    g_autoptr(GHashTable) places = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; lot->sample[i] != NULL; i++)
        g_hash_table_insert(places, lot->sample[i], GUINT_TO_POINTER(i + 1));
    for (guint i = 0; lot->serials[i] != NULL; i++) {
        const guint drawn = GPOINTER_TO_UINT(g_hash_table_lookup(places, lot->serials[i]));

        pc_sql_run(sql, "INSERT INTO lot_serial (lot, position, serial, drawn) VALUES (?, ?, ?, ?)",
                   PC_SQL_VALUES(PC_SQL_INTEGER(key), PC_SQL_INTEGER(i + 1), PC_SQL_TEXT(lot->serials[i]),
                                 drawn > 0 ? PC_SQL_INTEGER(drawn) : PC_SQL_NULL));
    }
}

static void
insert_lot(PcSql *sql, const PcLot *lot)
{
    const gint64 key = pc_sql_run(sql, "SELECT max(key) FROM lot", NULL) + 1;
    g_autofree char *uuid = g_uuid_string_random();
    g_autofree char *allowed =
        lot->allowed_deviations != NULL ? g_strjoinv(";", lot->allowed_deviations) : NULL;

    if (lot->serials != NULL)
        insert_serials(sql, key, lot);
    pc_sql_run(sql,
               "INSERT INTO lot (key, uuid, id, opened_ms, opened_by, model, supplier, purchase_order, size,"
               " scheme, level, inspection, aql_major, aql_minor, allowed_deviations)"
               " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
               PC_SQL_VALUES(PC_SQL_INTEGER(key), PC_SQL_TEXT(uuid), PC_SQL_TEXT(lot->id),
                             PC_SQL_INTEGER(lot->opened_ms), PC_SQL_TEXT(lot->opened_by),
                             PC_SQL_TEXT(lot->model), PC_SQL_TEXT(lot->supplier), PC_SQL_TEXT(lot->order),
                             PC_SQL_INTEGER(lot->size), PC_SQL_TEXT(pc_scheme_name(lot->sampling.scheme)),
                             PC_SQL_TEXT(pc_sampling_level_name(lot->sampling.level)),
                             PC_SQL_TEXT(pc_stringency_name(lot->sampling.stringency)),
                             PC_SQL_REAL(lot->aql_major_percent), PC_SQL_REAL(lot->aql_minor_percent),
                             PC_SQL_TEXT(allowed)));
}

/* Ends the transaction if it fails. */
static gboolean
audit(PcStore *self, const char *who, const char *act, const char *id, const char *detail, GError **error)
{
    if (pc_store_audit(self, who, act, id, detail, error))
        return TRUE;
    /* Fails harmlessly where the fault has rolled back already. */
    sqlite3_exec(pc_sql_handle(self->sql), "ROLLBACK", NULL, NULL, NULL);
    return FALSE;
}

static gboolean
audit_allowance(PcStore *self, const PcLot *lot, GError **error)
{
    if (lot->allowed_deviations == NULL || lot->allowed_deviations[0] == NULL)
        return TRUE;
    g_autofree char *names = g_strjoinv(", ", lot->allowed_deviations);

    return audit(self, lot->opened_by, "allowed-deviations", lot->id, names, error);
}

gboolean
pc_store_open_lot(PcStore *self, PcLot *lot, GError **error)
{
    g_autoptr(GRand) dice = g_rand_new();

    if (!pc_lot_draw(lot, dice, error))
        return FALSE;
    lot->opened_ms = g_get_real_time() / 1000;
    pc_sql_script(self->sql, "BEGIN IMMEDIATE");
    const gboolean taken = find_lot(self->sql, lot->id) != 0;

    if (!taken)
        insert_lot(self->sql, lot);
    if (!taken && !audit_allowance(self, lot, error))
        return FALSE;
    pc_sql_script(self->sql, "COMMIT");
    return pc_sql_finish(self->sql, "store the lot in", error) &&
           (!taken ||
            pc_fail(error, PC_ERROR_INVALID, "lot %s was opened before; give this one another id", lot->id));
}

gboolean
pc_store_dispose_lot(PcStore *self, const char *id, PcDisposition disposition, const char *reason,
                     const char *who, GError **error)
{
    g_autofree char *why = g_strstrip(g_strdup(reason != NULL ? reason : ""));
    g_autofree char *detail = g_strdup_printf("%s: %s", pc_disposition_name(disposition), why);
    g_autofree char *uuid = g_uuid_string_random();

    if (disposition == PC_DISPOSITION_NONE || *why == '\0')
        return pc_fail(error, PC_ERROR_INVALID, "a disposition needs an action and a reason; give both");
    const gint64 key = find_lot(self->sql, id);

    if (!pc_sql_finish(self->sql, "read", error))
        return FALSE;
    if (key == 0)
        return pc_fail(error, PC_ERROR_NOT_FOUND,
                       "no lot %s was opened in %s; `panelcheck lot list` shows those that were", id,
                       self->path);
    pc_sql_script(self->sql, "BEGIN IMMEDIATE");
    pc_sql_run(self->sql,
               "INSERT INTO disposition (uuid, lot, time_ms, action, reason, who) VALUES (?, ?, ?, ?, ?, ?)",
               PC_SQL_VALUES(PC_SQL_TEXT(uuid), PC_SQL_INTEGER(key), PC_SQL_INTEGER(g_get_real_time() / 1000),
                             PC_SQL_TEXT(pc_disposition_name(disposition)), PC_SQL_TEXT(why),
                             PC_SQL_TEXT(who)));
    if (!audit(self, who, "disposition", id, detail, error))
        return FALSE;
    pc_sql_script(self->sql, "COMMIT");
    return pc_sql_finish(self->sql, "store the disposition in", error);
}

/* The widest of the tables. */
#define MAX_COLUMNS 15

static PcSqlValue
column_value(sqlite3_stmt *row, int column)
{
    switch (sqlite3_column_type(row, column)) {
    case SQLITE_INTEGER:
        return PC_SQL_INTEGER(sqlite3_column_int64(row, column));
    case SQLITE_FLOAT:
        return PC_SQL_REAL(sqlite3_column_double(row, column));
    default:
        return PC_SQL_TEXT(pc_sql_text(row, column));
    }
}

void
pc_store_copy_rows(PcSql *copy, const char *insert, PcSql *home, const char *select, const PcSqlValue *values)
{
    sqlite3_stmt *row = pc_sql_query(home, select, values);

    while (pc_sql_next(home, row)) {
        PcSqlValue columns[MAX_COLUMNS + 1] = {0};

        for (int i = 0; i < MIN(sqlite3_column_count(row), MAX_COLUMNS); i++)
            columns[i] = column_value(row, i);
        pc_sql_run(copy, insert, columns);
    }
}

void
pc_store_copy_lots(PcSql *copy, PcSql *home)
{
    sqlite3_stmt *row = pc_sql_query(copy, "SELECT DISTINCT lot FROM run WHERE lot NOT NULL", NULL);

    while (pc_sql_next(copy, row)) {
        const PcSqlValue *key = PC_SQL_VALUES(PC_SQL_INTEGER(find_lot(home, pc_sql_text(row, 0))));

        pc_store_copy_rows(copy, "INSERT INTO lot_serial VALUES (?, ?, ?, ?)", home,
                           "SELECT * FROM lot_serial WHERE lot = ?", key);
        pc_store_copy_rows(copy, "INSERT INTO lot VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", home,
                           "SELECT * FROM lot WHERE key = ?", key);
        pc_store_copy_rows(copy, "INSERT INTO disposition VALUES (?, ?, ?, ?, ?, ?, ?)", home,
                           "SELECT * FROM disposition WHERE lot = ?", key);
    }
}

/* Under its own UUID, so that the server knows it when this station sends it back. */
static void
insert_taken(PcSql *sql, PcSql *from, const char *id)
{
    const gint64 key = pc_sql_run(sql, "SELECT max(key) FROM lot", NULL) + 1;
    const PcSqlValue *keys = PC_SQL_VALUES(PC_SQL_INTEGER(key), PC_SQL_INTEGER(find_lot(from, id)));

    pc_store_copy_rows(sql, "INSERT INTO lot_serial VALUES (?, ?, ?, ?)", from,
                       "SELECT ?, position, serial, drawn FROM lot_serial WHERE lot = ?", keys);
    pc_store_copy_rows(sql, "INSERT INTO lot VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", from,
                       "SELECT ?, " PC_STORE_LOT_COLUMNS " FROM lot WHERE key = ?", keys);
}

static void
insert_taken_dispositions(PcSql *sql, PcSql *from, const char *id)
{
    pc_store_copy_rows(
        sql,
        "INSERT INTO disposition (lot, uuid, time_ms, action, reason, who) SELECT ?, ?, ?, ?, ?, ?"
        " WHERE NOT EXISTS (SELECT 1 FROM disposition WHERE uuid = ?2)",
        from, "SELECT ?, uuid, time_ms, action, reason, who FROM disposition WHERE lot = ? ORDER BY key",
        PC_SQL_VALUES(PC_SQL_INTEGER(find_lot(sql, id)), PC_SQL_INTEGER(find_lot(from, id))));
}

/* Returns (transfer full); NULL if there is no such lot. */
static char *
lot_uuid(PcSql *sql, const char *id)
{
    sqlite3_stmt *row =
        pc_sql_query(sql, "SELECT uuid FROM lot WHERE id = ?", PC_SQL_VALUES(PC_SQL_TEXT(id)));
    char *uuid = pc_sql_next(sql, row) ? g_strdup(pc_sql_text(row, 0)) : NULL;

    sqlite3_reset(row);
    return uuid;
}

gboolean
pc_store_take_lot(PcStore *self, PcStore *from, const char *id, GError **error)
{
    g_autofree char *theirs = lot_uuid(from->sql, id);

    if (!pc_sql_finish(from->sql, "read", error))
        return FALSE;
    if (theirs == NULL)
        return pc_fail(error, PC_ERROR_NOT_FOUND, "no lot %s was opened in %s", id, from->path);
    pc_sql_script(self->sql, "BEGIN IMMEDIATE");
    g_autofree char *ours = lot_uuid(self->sql, id);
    const gboolean clashes = ours != NULL && !g_str_equal(ours, theirs);

    if (ours == NULL)
        insert_taken(self->sql, from->sql, id);
    if (!clashes)
        insert_taken_dispositions(self->sql, from->sql, id);
    pc_sql_script(self->sql, pc_sql_ok(from->sql) ? "COMMIT" : "ROLLBACK");
    return pc_sql_finish(self->sql, "store the lot in", error) && pc_sql_finish(from->sql, "read", error) &&
           (!clashes || pc_fail(error, PC_ERROR_INVALID,
                                "this station has opened a lot %s of its own; the one that was opened first "
                                "holds, and `panelcheck lot show` with the server as --db gives its sample",
                                id));
}
