#include "store-merge.h"

/* Unsent runs are the last stored, and this many are weeks of work. */
#define HINTED_RUNS "10000"
#define MAX_COLUMNS 14

static const char waiting_tables[] =
    "CREATE TABLE new_lot (" PC_STORE_LOT_COLUMNS ", PRIMARY KEY (uuid));"
    "CREATE INDEX new_lot_by_id ON new_lot (id);"
    "CREATE TABLE new_listed (lot, position INTEGER, serial, drawn, PRIMARY KEY (lot, position));"
    "CREATE TABLE new_disposition (uuid PRIMARY KEY, lot, time_ms INTEGER, action, reason, who);"
    "CREATE TABLE new_audit (id PRIMARY KEY, at_ms INTEGER, who, act, subject, detail);"
    "CREATE TABLE wanted_run (key INTEGER PRIMARY KEY, id, serial); -- of the local file\n"
    "CREATE TABLE wanted_lot (id PRIMARY KEY);";

static const char *const inserts[] = {
    [PC_FRAME_LOT] =
        "INSERT OR IGNORE INTO new_lot VALUES (?, ?, CAST(? AS INTEGER), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
    [PC_FRAME_LISTED] = "INSERT OR IGNORE INTO new_listed VALUES (?, ?, ?, ?)",
    [PC_FRAME_DISPOSITION] = "INSERT OR IGNORE INTO new_disposition VALUES (?, ?, ?, ?, ?, ?)",
    [PC_FRAME_AUDIT] = "INSERT OR IGNORE INTO new_audit VALUES (?, ?, ?, ?, ?, ?)",
};

#define WANT_RUN "INSERT OR IGNORE INTO wanted_run VALUES (?, ?, ?)"
#define WANT_LOT "INSERT OR IGNORE INTO wanted_lot VALUES (?)"
#define NEWEST_LOTS "SELECT id FROM lot ORDER BY opened_ms DESC LIMIT ?"

/* Of lots with one id, the first opened holds, and takes the dispositions of all. */
static const char last_steps[] =
    "CREATE TABLE first_lot (key INTEGER PRIMARY KEY, uuid UNIQUE);"
    "INSERT INTO first_lot (uuid) SELECT uuid FROM new_lot AS l WHERE NOT EXISTS (SELECT 1 FROM new_lot"
    " WHERE id = l.id AND (opened_ms, uuid) < (l.opened_ms, l.uuid)) ORDER BY opened_ms, uuid;"
    "INSERT INTO lot_serial SELECT key, position, serial, drawn FROM first_lot JOIN new_listed ON lot = uuid;"
    "INSERT INTO lot SELECT key, " PC_STORE_LOT_COLUMNS " FROM first_lot JOIN new_lot USING (uuid);"
    "INSERT INTO disposition (uuid, lot, time_ms, action, reason, who) SELECT d.uuid, key, time_ms, action,"
    " reason, who FROM new_disposition AS d JOIN lot ON lot.id = d.lot ORDER BY time_ms, d.uuid;"
    "INSERT INTO audit (id, at_ms, who, act, subject, detail) SELECT * FROM new_audit ORDER BY at_ms, rowid;"
    "COMMIT; PRAGMA query_only = ON";

PcStore *
pc_merge_begin(const char *name, gboolean simulated)
{
    PcStore *copy = g_new0(PcStore, 1);

    copy->schema = &pc_schema_current;
    copy->path = g_strdup(name);
    copy->simulated = simulated;
    copy->sql = pc_sql_open(NULL, "a temporary copy (in $TMPDIR or /var/tmp)", SQLITE_OPEN_READWRITE, NULL);
    pc_sql_script(copy->sql, "PRAGMA journal_mode = OFF; BEGIN");
    pc_schema_apply(copy->sql, copy->schema, simulated);
    pc_sql_script(copy->sql, waiting_tables);
    return copy;
}

void
pc_merge_add_row(PcStore *copy, PcFrameKind kind, const GPtrArray *texts)
{
    PcSqlValue values[MAX_COLUMNS + 1] = {0};

    g_return_if_fail(kind >= PC_FRAME_LOT && kind <= PC_FRAME_AUDIT);
    for (guint i = 0; i < MIN(texts->len, MAX_COLUMNS); i++)
        values[i] = PC_SQL_TEXT(texts->pdata[i]);
    pc_sql_run(copy->sql, inserts[kind], values);
}

static PcSqlValue
limit_of(const PcCentralQuery *query)
{
    return PC_SQL_INTEGER(query->newest > 0 ? (gint64)query->newest : -1);
}

/* Copies what @select gives in @local, once for each text that @each gives in @copy. */
static void
copy_for_each(PcSql *copy, const char *each, const char *insert, PcSql *local, const char *select)
{
    sqlite3_stmt *row = pc_sql_query(copy, each, NULL);

    while (pc_sql_next(copy, row))
        pc_store_copy_rows(copy, insert, local, select, PC_SQL_VALUES(PC_SQL_TEXT(pc_sql_text(row, 0))));
}

static void
want_matching_runs(PcSql *copy, PcStore *local, const PcCentralQuery *query)
{
    sqlite3_stmt *row = pc_store_select(local, "key, id, serial", &query->runs, PC_STORE_NEWEST_FIRST);

    for (guint n = 0; (query->newest == 0 || n < query->newest) && pc_sql_next(local->sql, row); n++)
        pc_sql_run(copy, WANT_RUN,
                   PC_SQL_VALUES(PC_SQL_INTEGER(sqlite3_column_int64(row, 0)),
                                 PC_SQL_TEXT(pc_sql_text(row, 1)), PC_SQL_TEXT(pc_sql_text(row, 2))));
    sqlite3_finalize(row);
}

static void
add_wanted_lots(PcSql *copy, PcSql *local)
{
    static const char each[] = "SELECT id FROM wanted_lot";

    pc_sql_script(copy, "INSERT OR IGNORE INTO wanted_lot SELECT id FROM new_lot");
    copy_for_each(copy, each, inserts[PC_FRAME_LOT], local,
                  "SELECT " PC_STORE_LOT_COLUMNS " FROM lot WHERE id = ?");
    copy_for_each(
        copy, each, inserts[PC_FRAME_LISTED], local,
        "SELECT uuid, position, serial, drawn FROM lot JOIN lot_serial ON lot_serial.lot = key WHERE id = ?");
    copy_for_each(copy, each, inserts[PC_FRAME_DISPOSITION], local,
                  "SELECT d.uuid, id, time_ms, action, reason, who FROM lot"
                  " JOIN disposition AS d ON d.lot = lot.key WHERE id = ?");
}

/* The other runs of the panels so far, and the other lots that list them. */
static void
want_histories(PcSql *copy, PcSql *local)
{
    static const char each[] = "SELECT serial FROM panel";

    pc_sql_script(copy, "CREATE TABLE panel AS SELECT serial FROM run UNION SELECT serial FROM wanted_run"
                        " UNION SELECT serial FROM new_listed");
    copy_for_each(
        copy, each, WANT_RUN, local,
        "SELECT key, id, serial FROM run INDEXED BY run_by_serial WHERE serial = ? AND purpose IS NULL");
    copy_for_each(copy, each, WANT_LOT, local,
                  "SELECT id FROM lot_serial JOIN lot ON lot.key = lot_serial.lot WHERE serial = ?");
}

static gboolean
add_wanted_runs(PcSql *copy, PcStore *local, GError **error)
{
    pc_sql_script(copy, "DELETE FROM wanted_run WHERE id IN (SELECT id FROM run)");
    sqlite3_stmt *row = pc_sql_prepare(copy, "SELECT key FROM wanted_run ORDER BY key", NULL);
    gboolean going = TRUE;

    while (going && pc_sql_next(copy, row))
        going = pc_store_copy_run(copy, local, sqlite3_column_int64(row, 0), error);
    sqlite3_finalize(row);
    return going;
}

static gboolean
add_runs_and_lots(PcSql *copy, PcStore *local, const PcCentralQuery *query, GError **error)
{
    pc_sql_run(copy, WANT_LOT, PC_SQL_VALUES(PC_SQL_TEXT(query->runs.lot)));
    if (query->scope == PC_CENTRAL_LOTS)
        pc_store_copy_rows(copy, WANT_LOT, local->sql, NEWEST_LOTS, PC_SQL_VALUES(limit_of(query)));
    add_wanted_lots(copy, local->sql);
    if (query->scope == PC_CENTRAL_PLAN)
        return TRUE;
    if (query->scope == PC_CENTRAL_LOTS)
        copy_for_each(
            copy, "SELECT id FROM wanted_lot", WANT_RUN, local->sql,
            "SELECT key, id, serial FROM run INDEXED BY run_by_lot WHERE lot = ? AND purpose IS NULL");
    else
        want_matching_runs(copy, local, query);
    if (query->scope == PC_CENTRAL_PANELS)
        want_histories(copy, local->sql);
    if (!add_wanted_runs(copy, local, error))
        return FALSE;
    pc_sql_script(copy, "INSERT OR IGNORE INTO wanted_lot SELECT DISTINCT lot FROM run");
    add_wanted_lots(copy, local->sql);
    return TRUE;
}

gboolean
pc_merge_add_local(PcStore *copy, PcStore *local, const PcCentralQuery *query, GError **error)
{
    gboolean added = TRUE;

    pc_store_begin_snapshot(local);
    if (query->scope == PC_CENTRAL_AUDIT)
        pc_store_copy_rows(copy->sql, inserts[PC_FRAME_AUDIT], local->sql,
                           "SELECT id, at_ms, who, act, subject, detail FROM audit ORDER BY key", NULL);
    else
        added = add_runs_and_lots(copy->sql, local, query, error);
    return pc_store_end_snapshot(local, added ? error : NULL) && added;
}

gboolean
pc_merge_finish(PcStore *copy, GError **error)
{
    pc_sql_script(copy->sql, last_steps);
    return pc_sql_finish(copy->sql, "write", error);
}

gboolean
pc_store_lot_is_contested(PcStore *self, const char *lot)
{
    return pc_sql_run(self->sql, "SELECT 1 FROM sqlite_schema WHERE name = 'new_lot'", NULL) != 0 &&
           pc_sql_run(self->sql, "SELECT count(*) FROM new_lot WHERE id = ?",
                      PC_SQL_VALUES(PC_SQL_TEXT(lot))) > 1;
}

static void
add_hint(GHashTable *set, const char *text)
{
    if (text != NULL && g_utf8_validate(text, -1, NULL))
        g_hash_table_add(set, g_strdup(text));
}

static void
add_hints(GHashTable *set, PcSql *sql, const char *select, PcSqlValue value)
{
    sqlite3_stmt *row = pc_sql_query(sql, select, PC_SQL_VALUES(value));

    while (pc_sql_next(sql, row))
        add_hint(set, pc_sql_text(row, 0));
}

static void
add_run_hints(PcStore *local, const PcCentralQuery *query, GHashTable *serials, GHashTable *lots)
{
    sqlite3_stmt *row =
        pc_store_select(local, "serial, lot", &query->runs,
                        "AND key > (SELECT max(key) FROM run) - " HINTED_RUNS " " PC_STORE_NEWEST_FIRST);

    for (guint n = 0; (query->newest == 0 || n < query->newest) && pc_sql_next(local->sql, row); n++) {
        if (query->scope == PC_CENTRAL_PANELS)
            add_hint(serials, pc_sql_text(row, 0));
        add_hint(lots, pc_sql_text(row, 1));
    }
    sqlite3_finalize(row);
}

gboolean
pc_merge_hints(PcStore *local, const PcCentralQuery *query, GHashTable *serials, GHashTable *lots,
               GError **error)
{
    pc_store_begin_snapshot(local);
    if (query->scope == PC_CENTRAL_LOTS)
        add_hints(lots, local->sql, NEWEST_LOTS, limit_of(query));
    if (query->scope == PC_CENTRAL_RUNS || query->scope == PC_CENTRAL_PANELS)
        add_run_hints(local, query, serials, lots);
    if (query->scope == PC_CENTRAL_PANELS)
        add_hints(serials, local->sql,
                  "SELECT serial FROM lot JOIN lot_serial ON lot_serial.lot = key WHERE id = ?",
                  PC_SQL_TEXT(query->runs.lot));
    return pc_store_end_snapshot(local, error);
}
