#include "schema.h"

#include <string.h>
#include <sys/stat.h>

/* "PnCk" */
#define APPLICATION_ID 0x506e436b

#define REFUSE " BEGIN SELECT raise(ABORT, 'finished runs are append-only'); END;\n"
/* @taken also stops INSERT OR REPLACE, which fires no trigger for the row that it deletes. */
#define APPEND_ONLY(table, taken)                                                                            \
    "CREATE TRIGGER " table "_no_update BEFORE UPDATE ON " table REFUSE "CREATE TRIGGER " table              \
    "_no_delete BEFORE DELETE ON " table REFUSE "CREATE TRIGGER " table "_no_insert BEFORE INSERT ON " table \
    " WHEN EXISTS (SELECT 1 FROM " taken ")" REFUSE
#define PART_OF_RUN(table) APPEND_ONLY(table, "seal WHERE run = new.run")

/* Tables have singular names, and views plural ones. The text is kept in the file, where `.schema` shows it.
 */
static const char version_1[] =
    "CREATE TABLE property (name TEXT PRIMARY KEY, value) WITHOUT ROWID;\n"

    "CREATE TABLE source ( -- a model or plan file, once for all the runs that used it\n"
    "  key INTEGER PRIMARY KEY, sha256 TEXT, text TEXT);\n"
    "CREATE INDEX source_by_hash ON source (sha256);\n"

    "CREATE TABLE run (\n"
    "  key INTEGER PRIMARY KEY, -- the order of storing; means nothing outside this file\n"
    "  id TEXT NOT NULL UNIQUE, started_ms INTEGER NOT NULL, serial TEXT NOT NULL,\n"
    "  model TEXT COLLATE NOCASE, lot TEXT, operator TEXT, station TEXT, simulated INTEGER NOT NULL,\n"
    "  verdict TEXT NOT NULL, plan TEXT, duration_s REAL, hw TEXT, fw TEXT, date_code TEXT,\n"
    "  specification TEXT, software TEXT,\n"
    "  model_source INTEGER REFERENCES source, plan_source INTEGER REFERENCES source, edid BLOB,\n"
    "  marginal INTEGER NOT NULL DEFAULT 0,\n"
    "  purpose TEXT); -- NULL in production; for a reference panel: enrolment, check or retirement\n"
    "CREATE INDEX run_by_purpose ON run (purpose, started_ms) WHERE purpose IS NOT NULL;\n"
    "CREATE INDEX run_by_time ON run (started_ms) WHERE purpose IS NULL;\n"
    "CREATE INDEX run_by_serial ON run (serial, started_ms) WHERE purpose IS NULL;\n"
    "CREATE INDEX run_by_lot ON run (lot, started_ms) WHERE purpose IS NULL;\n"
    "CREATE INDEX run_by_model ON run (model, started_ms) WHERE purpose IS NULL;\n"
    "CREATE INDEX run_by_verdict ON run (verdict, started_ms) WHERE purpose IS NULL;\n"

    "CREATE TABLE deviation (\n"
    "  run INTEGER REFERENCES run, position INTEGER, name TEXT NOT NULL,\n"
    "  PRIMARY KEY (run, position)) WITHOUT ROWID;\n"

    "CREATE TABLE step (\n"
    "  run INTEGER REFERENCES run, position INTEGER, id TEXT NOT NULL, outcome TEXT NOT NULL,\n"
    "  message TEXT, cause TEXT, instrument TEXT, duration_s REAL,\n"
    "  PRIMARY KEY (run, position)) WITHOUT ROWID;\n"

    "CREATE TABLE criterion ( -- what was measured and its limits, once for all the runs that used them\n"
    "  key INTEGER PRIMARY KEY, id TEXT NOT NULL, step TEXT, unit TEXT,\n"
    "  min REAL, typ REAL, max REAL, expected TEXT);\n"
    "CREATE INDEX criterion_by_content ON criterion (id, step, unit, min, typ, max, expected);\n"

    "CREATE TABLE measurement (\n"
    "  run INTEGER REFERENCES run, position INTEGER, criterion INTEGER NOT NULL REFERENCES criterion,\n"
    "  value REAL, text TEXT, outcome TEXT NOT NULL, guard_band REAL,\n"
    "  marginal INTEGER NOT NULL DEFAULT 0,\n"
    "  PRIMARY KEY (run, position)) WITHOUT ROWID;\n"

    "CREATE TABLE instrument (\n"
    "  run INTEGER REFERENCES run, position INTEGER, role TEXT NOT NULL, driver TEXT, identity TEXT,\n"
    "  calibration_due TEXT,\n"
    "  PRIMARY KEY (run, position)) WITHOUT ROWID;\n"

    "CREATE TABLE fact (\n"
    "  run INTEGER REFERENCES run, position INTEGER, name TEXT NOT NULL, value TEXT,\n"
    "  PRIMARY KEY (run, position)) WITHOUT ROWID;\n"
    "CREATE INDEX fact_of_curve ON fact (run) WHERE name = 'warmup_curve';\n"

    "CREATE TABLE trace (\n"
    "  run INTEGER NOT NULL REFERENCES run, position INTEGER NOT NULL, id TEXT NOT NULL, unit TEXT,\n"
    "  start_ms REAL, interval_ms REAL, low REAL, high REAL,\n"
    "  codes BLOB NOT NULL, -- 16 bits each, high byte first: 0 is low, 65534 is high, 65535 is no value\n"
    "  PRIMARY KEY (run, position));\n"

    "CREATE TABLE defect ( -- seen by eye; mm from the top left of the active area\n"
    "  run INTEGER REFERENCES run, position INTEGER, kind TEXT NOT NULL, x_mm REAL NOT NULL,\n"
    "  y_mm REAL NOT NULL, size_mm REAL, length_mm REAL, picture TEXT NOT NULL,\n"
    "  PRIMARY KEY (run, position)) WITHOUT ROWID;\n"

    "CREATE TABLE photo (\n"
    "  run INTEGER NOT NULL REFERENCES run, position INTEGER NOT NULL, name TEXT NOT NULL,\n"
    "  picture TEXT NOT NULL, data BLOB NOT NULL, -- the PNG or JPEG file\n"
    "  PRIMARY KEY (run, position));\n"

    "CREATE TABLE seal ( -- the hash chain, in the order of run.key\n"
    "  run INTEGER PRIMARY KEY REFERENCES run,\n"
    "  digest BLOB NOT NULL, -- SHA-256 of all that is stored with the run\n"
    "  chain BLOB NOT NULL); -- SHA-256 of the row before's chain, and this digest\n"

    /* clang-format off */
    APPEND_ONLY("run", "run WHERE key = new.key OR id = new.id")
    APPEND_ONLY("source", "source WHERE key = new.key")
    APPEND_ONLY("criterion", "criterion WHERE key = new.key")
    PART_OF_RUN("deviation")
    PART_OF_RUN("step")
    PART_OF_RUN("measurement")
    PART_OF_RUN("instrument")
    PART_OF_RUN("fact")
    PART_OF_RUN("trace")
    PART_OF_RUN("defect")
    PART_OF_RUN("photo")
    PART_OF_RUN("seal")
    /* clang-format on */

    "CREATE TABLE rack ( -- the panels on the warm-up rack; a run deletes its panel's row\n"
    "  key INTEGER PRIMARY KEY, serial TEXT NOT NULL UNIQUE, model TEXT NOT NULL,\n"
    "  added_ms INTEGER NOT NULL, added_boot_ms INTEGER NOT NULL, added_boot TEXT, added_machine TEXT,\n"
    "  left_ms INTEGER, left_boot_ms INTEGER, left_boot TEXT, left_machine TEXT);\n"

    "CREATE TABLE engineer ( -- this station's own; never exported\n"
    "  name TEXT PRIMARY KEY COLLATE NOCASE, pin_hash TEXT NOT NULL, enrolled_ms INTEGER NOT NULL,\n"
    "  tries INTEGER NOT NULL DEFAULT 0, tried_ms INTEGER) WITHOUT ROWID; -- since the last right PIN\n"

    "CREATE TABLE model_in_use ( -- the file of each model's last stored run, to notice a change by\n"
    "  model TEXT PRIMARY KEY COLLATE NOCASE, source INTEGER NOT NULL REFERENCES source) WITHOUT ROWID;\n"

    "CREATE TABLE audit (\n"
    "  key INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, at_ms INTEGER NOT NULL, who TEXT,\n"
    "  act TEXT NOT NULL, subject TEXT, detail TEXT);\n"
    /* clang-format off */
    APPEND_ONLY("audit", "audit WHERE key = new.key OR id = new.id")
    /* clang-format on */

    "CREATE TABLE lot ( -- an opened lot; its state is worked out from the runs whose lot is this id\n"
    "  key INTEGER PRIMARY KEY, uuid TEXT NOT NULL UNIQUE, id TEXT NOT NULL UNIQUE,\n"
    "  opened_ms INTEGER NOT NULL, opened_by TEXT, model TEXT NOT NULL COLLATE NOCASE,\n"
    "  supplier TEXT COLLATE NOCASE, purchase_order TEXT, size INTEGER NOT NULL,\n"
    "  scheme TEXT NOT NULL, level TEXT NOT NULL, inspection TEXT NOT NULL,\n"
    "  aql_major REAL NOT NULL, aql_minor REAL NOT NULL,\n"
    "  allowed_deviations TEXT); -- between semicolons\n"

    "CREATE TABLE lot_serial ( -- the packing list, stored with its lot\n"
    "  lot INTEGER REFERENCES lot, position INTEGER, serial TEXT NOT NULL,\n"
    "  drawn INTEGER, -- its place in the sample, from 1\n"
    "  PRIMARY KEY (lot, position)) WITHOUT ROWID;\n"
    "CREATE INDEX lot_serial_by_serial ON lot_serial (serial);\n"

    "CREATE TABLE disposition ( -- a lot's last one holds\n"
    "  key INTEGER PRIMARY KEY, uuid TEXT NOT NULL UNIQUE, lot INTEGER NOT NULL REFERENCES lot,\n"
    "  time_ms INTEGER NOT NULL, action TEXT NOT NULL, reason TEXT NOT NULL, who TEXT);\n"
    "CREATE INDEX disposition_by_lot ON disposition (lot);\n"

    /* clang-format off */
    APPEND_ONLY("lot", "lot WHERE key = new.key OR uuid = new.uuid OR id = new.id")
    APPEND_ONLY("lot_serial", "lot WHERE key = new.lot")
    APPEND_ONLY("disposition", "disposition WHERE key = new.key OR uuid = new.uuid")
    /* clang-format on */

    "CREATE VIEW runs AS SELECT\n"
    "  id AS run_id,\n"
    "  strftime('%Y-%m-%dT%H:%M:%fZ', started_ms / 1000.0, 'unixepoch') AS started,\n"
    "  serial, model, lot, operator, station, simulated, verdict, plan,\n"
    "  (SELECT group_concat(name, ';') FROM deviation WHERE deviation.run = run.key) AS deviations,\n"
    "  duration_s, hw, fw, date_code, specification, software, started_ms, key AS run, marginal\n"
    "FROM run WHERE purpose IS NULL;\n"

    "CREATE VIEW latest_runs AS SELECT * FROM runs\n"
    "WHERE run = (SELECT key FROM run AS other WHERE other.serial = runs.serial\n"
    "             AND other.purpose IS NULL ORDER BY other.started_ms DESC, other.key DESC LIMIT 1);\n"

    "CREATE VIEW steps AS SELECT\n"
    "  run_id, started, serial, model, lot, station, verdict,\n"
    "  s.id AS step, outcome, message, cause, instrument, s.duration_s, started_ms, run, position\n"
    "FROM runs JOIN step AS s USING (run);\n"

    "CREATE VIEW measurements AS SELECT\n"
    "  run_id, started, serial, model, lot, operator, station, simulated, verdict, plan, deviations,\n"
    "  c.id AS measurement, value, unit, min, max, outcome, typ, text, expected, step,\n"
    "  started_ms, run, position, guard_band, m.marginal\n"
    "FROM runs JOIN measurement AS m USING (run) JOIN criterion AS c ON c.key = m.criterion;\n"

    "CREATE VIEW reference_measurements AS SELECT\n"
    "  run.id AS run_id, strftime('%Y-%m-%dT%H:%M:%fZ', started_ms / 1000.0, 'unixepoch') AS started,\n"
    "  purpose, serial, model, operator, station, verdict,\n"
    "  c.id AS measurement, value, unit, min, typ, max, outcome, started_ms\n"
    "FROM run JOIN measurement AS m ON m.run = run.key JOIN criterion AS c ON c.key = m.criterion\n"
    "WHERE purpose IS NOT NULL;\n"

    "CREATE VIEW failures AS SELECT * FROM measurements WHERE outcome = 'fail';\n";

/* A released entry never changes. A new one must leave what seal.c hashes of older runs as it is. */
static const char *const migrations[] = {version_1};

G_STATIC_ASSERT(G_N_ELEMENTS(migrations) == PC_SCHEMA_VERSION);

const PcSchema pc_schema_current = {migrations, PC_SCHEMA_VERSION};

static guint32
big_endian_32(const guint8 *bytes)
{
    guint32 value;

    memcpy(&value, bytes, sizeof value);
    return GUINT32_FROM_BE(value);
}

/* SQLite reports such a file as empty. */
static gboolean
has_one_byte(PcSql *sql)
{
    struct stat status;

    return stat(sqlite3_db_filename(pc_sql_handle(sql), "main"), &status) == 0 && status.st_size == 1;
}

/* Offsets: "Database File Format", section 1.3, at sqlite.org. The bytes come through SQLite's own
 * descriptor, since closing a second one would drop every lock that this process holds on the file. */
PcSchemaHeader
pc_schema_read_header(PcSql *sql)
{
    static const char magic[] = "SQLite format 3";
    guint8 bytes[100] = {0};
    sqlite3_file *file = NULL;
    sqlite3_int64 size = 0;

    if (!pc_sql_ok(sql))
        return (PcSchemaHeader){0};
    if (sqlite3_file_control(pc_sql_handle(sql), "main", SQLITE_FCNTL_FILE_POINTER, &file) != SQLITE_OK ||
        file->pMethods->xFileSize(file, &size) != SQLITE_OK ||
        (size >= (gint64)sizeof bytes && file->pMethods->xRead(file, bytes, sizeof bytes, 0) != SQLITE_OK))
        pc_sql_refuse(sql, "its first bytes cannot be read; check its disk");
    return (PcSchemaHeader){
        .empty = size == 0 && !has_one_byte(sql),
        .ours = memcmp(bytes, magic, sizeof magic) == 0 && big_endian_32(bytes + 68) == APPLICATION_ID,
        .wal = bytes[18] == 2,
        .version = big_endian_32(bytes + 60),
    };
}

gint64
pc_schema_version(PcSql *sql)
{
    return (guint32)pc_sql_run(sql, "PRAGMA user_version", NULL);
}

gboolean
pc_schema_is_simulated(PcSql *sql)
{
    return pc_sql_run(sql, "SELECT value FROM property WHERE name = 'simulated'", NULL) != 0;
}

void
pc_schema_apply(PcSql *sql, const PcSchema *schema, gboolean simulated)
{
    const gint64 found = pc_schema_version(sql);
    g_autofree char *stamp = g_strdup_printf("PRAGMA user_version = %" G_GINT64_FORMAT, schema->version);

    for (gint64 version = found; version < schema->version; version++)
        pc_sql_script(sql, schema->migrations[version]);
    if (found == 0) {
        pc_sql_script(sql, "PRAGMA application_id = " G_STRINGIFY(APPLICATION_ID));
        pc_sql_run(sql, "INSERT INTO property VALUES ('simulated', ?)",
                   PC_SQL_VALUES(PC_SQL_INTEGER(simulated != FALSE)));
    }
    if (found < schema->version)
        pc_sql_script(sql, stamp);
}
