#include "schema-central.h"

/* No station may write these two columns, so they are always true. */
#define STAMP "sender name NOT NULL DEFAULT session_user, received timestamptz NOT NULL DEFAULT now()"
#define ID "text COLLATE \"C\""
#define TIME(column) "to_timestamp(" column " / 1000.0::float8)"

/* A run, or a lot, is one row with its lists in arrays. So the right to add rows is no means to add to
 * somebody else's. */
/* clang-format off */
static const char version_1[] =
    "CREATE SCHEMA IF NOT EXISTS panelcheck;\n"
    "CREATE TABLE version (version integer NOT NULL);\n"
    "INSERT INTO version VALUES (0);\n"

    "CREATE TABLE kind (simulated boolean PRIMARY KEY, " STAMP ");\n"
    "CREATE UNIQUE INDEX kind_is_one_row ON kind ((true));\n"

    "CREATE TABLE source (\n"
    "  hash bytea PRIMARY KEY, content bytea NOT NULL, CHECK (hash = sha256(content)));\n"

    "CREATE TABLE run (\n"
    "  key bigint GENERATED ALWAYS AS IDENTITY, -- the order of arrival\n"
    "  id " ID " PRIMARY KEY, started_ms bigint NOT NULL, serial " ID " NOT NULL,\n"
    "  model text, lot " ID ", operator text, station text, simulated boolean NOT NULL REFERENCES kind,\n"
    "  verdict text NOT NULL, marginal boolean NOT NULL, purpose text, plan text, duration_s float8,\n"
    "  hw text, fw text, date_code text, specification text, software text,\n"
    "  deviations text[] NOT NULL, facts text[] NOT NULL, -- the facts' names\n"
    "  m_id text[] NOT NULL, m_step text[] NOT NULL, m_value float8[] NOT NULL, m_text text[] NOT NULL,\n"
    "  m_unit text[] NOT NULL, m_min float8[] NOT NULL, m_max float8[] NOT NULL,\n"
    "  m_outcome text[] NOT NULL, m_marginal boolean[] NOT NULL,\n"
    "  model_source bytea, plan_source bytea, digest bytea,\n"
    "  pack_version integer NOT NULL, record bytea NOT NULL, evidence bytea, " STAMP ");\n"
    "CREATE INDEX run_by_time ON run (started_ms);\n"
    "CREATE INDEX run_by_serial ON run (serial, started_ms);\n"
    "CREATE INDEX run_by_lot ON run (lot, started_ms) WHERE lot IS NOT NULL;\n"
    "CREATE INDEX run_by_model ON run (lower(model), started_ms);\n"
    "DO $$ DECLARE wide name; BEGIN\n"
    "  FOR wide IN SELECT attname FROM pg_attribute WHERE attrelid = 'run'::regclass AND attlen = -1 LOOP\n"
    "    EXECUTE format('ALTER TABLE run ALTER %I SET COMPRESSION lz4', wide);\n"
    "  END LOOP;\n"
    "EXCEPTION WHEN feature_not_supported THEN NULL; -- a server built without it\n"
    "END $$;\n"

    "CREATE TABLE lot ( -- two stations may open the same id\n"
    "  uuid " ID " PRIMARY KEY, id " ID " NOT NULL, opened_ms bigint NOT NULL, opened_by text,\n"
    "  model text NOT NULL, supplier text, purchase_order text, size bigint NOT NULL,\n"
    "  scheme text NOT NULL, level text NOT NULL, inspection text NOT NULL,\n"
    "  aql_major float8 NOT NULL, aql_minor float8 NOT NULL, allowed_deviations text,\n"
    "  serials text[] NOT NULL, drawn bigint[] NOT NULL, -- the packing list; places in the sample, or NULL\n"
    "  " STAMP ");\n"
    "CREATE INDEX lot_by_id ON lot (id);\n"

    "CREATE TABLE disposition (\n"
    "  key bigint GENERATED ALWAYS AS IDENTITY, uuid " ID " PRIMARY KEY,\n"
    "  lot " ID " NOT NULL REFERENCES lot, time_ms bigint NOT NULL, action text NOT NULL,\n"
    "  reason text NOT NULL, who text, " STAMP ");\n"
    "CREATE INDEX disposition_by_lot ON disposition (lot);\n"

    "CREATE TABLE audit (\n"
    "  id " ID " PRIMARY KEY, at_ms bigint NOT NULL, who text, act text NOT NULL, subject text,\n"
    "  detail text, " STAMP ");\n"

    "CREATE TABLE receipt ( -- all rows of a station's table are here, up to last_key\n"
    "  first_id " ID " NOT NULL, last_key bigint NOT NULL, witness text NOT NULL, " STAMP ");\n"
    "CREATE INDEX receipt_by_table ON receipt (sender, first_id, last_key);\n"

    "CREATE VIEW runs AS SELECT\n"
    "  id AS run_id, " TIME("started_ms") " AS started, serial, model, lot, operator, station, simulated,\n"
    "  verdict, marginal, plan, nullif(array_to_string(deviations, ';'), '') AS deviations, duration_s,\n"
    "  hw, fw, date_code, specification, software, started_ms, sender, received\n"
    "FROM run WHERE purpose IS NULL;\n"
    "CREATE INDEX run_by_started ON run (" TIME("started_ms") ");\n"

    "CREATE VIEW measurements AS SELECT\n"
    "  r.id AS run_id, " TIME("started_ms") " AS started, serial, model, lot, operator, station, verdict,\n"
    "  plan, nullif(array_to_string(deviations, ';'), '') AS deviations, m.*, sender\n"
    "FROM run AS r, unnest(m_id, m_step, m_value, m_text, m_unit, m_min, m_max, m_outcome, m_marginal)\n"
    "  AS m (measurement, step, value, text, unit, min, max, outcome, marginal)\n"
    "WHERE purpose IS NULL;\n"

    "CREATE VIEW failures AS SELECT * FROM measurements WHERE outcome = 'fail';\n"

    "CREATE VIEW lots AS SELECT\n"
    "  l.id AS lot, " TIME("opened_ms") " AS opened, opened_by, model, supplier, purchase_order, size,\n"
    "  scheme, level, inspection, aql_major, aql_minor, n.*, d.*, l.sender, l.uuid\n"
    "FROM lot AS l CROSS JOIN LATERAL (\n"
    "  SELECT count(*) AS panels, count(*) FILTER (WHERE verdict = 'pass') AS passed,\n"
    "    count(*) FILTER (WHERE verdict = 'fail') AS failed\n"
    "  FROM (SELECT DISTINCT ON (serial) verdict FROM run\n"
    "        WHERE lot = l.id AND purpose IS NULL AND verdict IN ('pass', 'fail')\n"
    "        ORDER BY serial, started_ms DESC, key DESC) AS latest) AS n\n"
    "LEFT JOIN LATERAL (\n"
    "  SELECT action AS disposition, reason, who AS disposed_by FROM disposition\n"
    "  WHERE lot IN (SELECT uuid FROM lot WHERE id = l.id)\n"
    "  ORDER BY time_ms DESC, key DESC LIMIT 1) AS d ON true;\n"

    "CREATE VIEW yield AS SELECT\n"
    "  date_trunc('day', started) AS day, model, station, count(*) AS runs,\n"
    "  count(*) FILTER (WHERE verdict = 'pass') AS passed,\n"
    "  count(*) FILTER (WHERE verdict = 'fail') AS failed,\n"
    "  count(*) FILTER (WHERE verdict NOT IN ('pass', 'fail')) AS unjudged,\n"
    "  100 * avg((verdict = 'pass')::int) FILTER (WHERE verdict IN ('pass', 'fail')) AS yield_percent\n"
    "FROM runs GROUP BY 1, 2, 3;\n"

    /* Both run with their caller's rights, so only the owner can use them. */
    "CREATE PROCEDURE allow_reader(who regrole) LANGUAGE plpgsql AS $$ BEGIN\n"
    "  IF NOT pg_has_role((SELECT relowner FROM pg_class WHERE oid = 'panelcheck.run'::regclass), 'USAGE')\n"
    "    THEN RAISE insufficient_privilege USING MESSAGE = 'only the owner of the tables can allow a role';\n"
    "  END IF;\n"
    "  EXECUTE format('GRANT USAGE ON SCHEMA panelcheck TO %s', who);\n"
    "  EXECUTE format('GRANT SELECT ON ALL TABLES IN SCHEMA panelcheck TO %s', who);\n"
    "END $$;\n"

    "CREATE PROCEDURE allow_station(who regrole) LANGUAGE plpgsql AS $$ DECLARE t record; BEGIN\n"
    "  CALL panelcheck.allow_reader(who);\n"
    "  FOR t IN SELECT table_name, string_agg(quote_ident(column_name), ', ') AS columns\n"
    "    FROM information_schema.columns WHERE table_schema = 'panelcheck'\n"
    "      AND table_name IN ('kind', 'source', 'run', 'lot', 'disposition', 'audit', 'receipt')\n"
    "      AND column_name NOT IN ('key', 'sender', 'received') GROUP BY 1 LOOP\n"
    "    EXECUTE format('GRANT INSERT (%s) ON panelcheck.%I TO %s', t.columns, t.table_name, who);\n"
    "  END LOOP;\n"
    "END $$;\n";

/* clang-format on */

/* A released entry never changes. */
static const char *const all_migrations[] = {version_1};

G_STATIC_ASSERT(G_N_ELEMENTS(all_migrations) == PC_CENTRAL_VERSION);

const char *
pc_central_migration(guint version)
{
    g_return_val_if_fail(version >= 1 && version <= PC_CENTRAL_VERSION, NULL);
    return all_migrations[version - 1];
}

/* 0 if there is no schema yet. The catalogue is asked, since it shows a schema that we may not use. */
static gboolean
read_version(PcCentral *self, guint known, guint *version, GError **error)
{
    g_autoptr(PGresult) there = pc_central_query(
        self, "SELECT FROM pg_tables WHERE schemaname = 'panelcheck' AND tablename = 'version'", NULL, error);

    *version = 0;
    if (there == NULL || PQntuples(there) == 0)
        return there != NULL;
    g_autoptr(PGresult) row =
        pc_central_query(self, "SELECT max(version) FROM panelcheck.version", NULL, error);

    if (row == NULL)
        return FALSE;
    *version = (guint)g_ascii_strtoull(PQgetvalue(row, 0, 0), NULL, 10);
    return *version <= known ||
           pc_fail(error, PC_ERROR_INVALID,
                   "%s was set up by a newer panelcheck (schema %u; this one knows %u); upgrade panelcheck",
                   pc_central_name(self), *version, known);
}

static gboolean
check_encoding(PcCentral *self, GError **error)
{
    g_autoptr(PGresult) row = pc_central_query(self, "SHOW server_encoding", NULL, error);

    return row != NULL &&
           (g_str_equal(PQgetvalue(row, 0, 0), "UTF8") ||
            pc_fail(error, PC_ERROR_INVALID,
                    "%s cannot hold every name, as it is in %s; create it with ENCODING 'UTF8'",
                    pc_central_name(self), PQgetvalue(row, 0, 0)));
}

static gboolean
apply(PcCentral *self, const char *const *migrations, guint count, GError **error)
{
    g_autofree char *stamp = g_strdup_printf("UPDATE version SET version = %u; COMMIT", count);
    guint version;

    /* The lock, "PnCk", makes stations that start together take turns; all but the first find it done. It
     * is taken before the transaction, whose view of the catalogue must be from after the wait. */
    if (!pc_central_script(self, "SELECT pg_advisory_lock(x'506e436b'::bigint)", error) ||
        !read_version(self, count, &version, error))
        return FALSE;
    if (version < count && !pc_central_script(self, "BEGIN", error))
        return FALSE;
    for (guint i = version; i < count; i++)
        if (!pc_central_script(self, migrations[i], error))
            return FALSE;
    return (version == count || pc_central_script(self, stamp, error)) &&
           pc_central_script(self, "SELECT pg_advisory_unlock_all()", error);
}

gboolean
pc_central_migrate_as(PcCentral *self, const char *const *migrations, guint count, GError **error)
{
    g_autoptr(GError) failure = NULL;
    guint version;

    if (!read_version(self, count, &version, error))
        return FALSE;
    if (version == count || (check_encoding(self, &failure) && apply(self, migrations, count, &failure)))
        return TRUE;
    if (pc_error_is(failure, PC_ERROR_PERMISSION))
        return pc_fail(error, PC_ERROR_PERMISSION,
                       "%s; the database's owner must first run `panelcheck sync --setup`", failure->message);
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

gboolean
pc_central_migrate(PcCentral *self, GError **error)
{
    return pc_central_migrate_as(self, all_migrations, PC_CENTRAL_VERSION, error);
}

static gboolean
read_kind(PcCentral *self, PcCentralKind *kind, GError **error)
{
    g_autoptr(PGresult) row = pc_central_query(self, "SELECT simulated FROM kind", NULL, error);

    if (row == NULL)
        return FALSE;
    if (PQntuples(row) == 0)
        *kind = PC_CENTRAL_UNDECIDED;
    else
        *kind = *PQgetvalue(row, 0, 0) == 't' ? PC_CENTRAL_SIMULATED : PC_CENTRAL_REAL;
    return TRUE;
}

gboolean
pc_central_check(PcCentral *self, PcCentralKind *kind, GError **error)
{
    guint version;

    if (!read_version(self, PC_CENTRAL_VERSION, &version, error))
        return FALSE;
    if (version == 0)
        return pc_fail(error, PC_ERROR_NOT_FOUND, "%s is empty: no station has synced with it yet",
                       pc_central_name(self));
    if (version < PC_CENTRAL_VERSION)
        return pc_fail(error, PC_ERROR_INVALID,
                       "%s has an older schema; its owner must run `panelcheck sync --setup`",
                       pc_central_name(self));
    return read_kind(self, kind, error);
}

gboolean
pc_central_claim_kind(PcCentral *self, gboolean simulated, GError **error)
{
    PcCentralKind kind;

    if (!read_kind(self, &kind, error))
        return FALSE;
    if (kind == PC_CENTRAL_UNDECIDED) {
        g_autoptr(PGresult) done =
            pc_central_query(self, "INSERT INTO kind (simulated) VALUES ($1) ON CONFLICT DO NOTHING",
                             PC_CENTRAL_VALUES(simulated ? "t" : "f"), error);

        if (done == NULL || !read_kind(self, &kind, error))
            return FALSE;
    }
    return kind == (simulated ? PC_CENTRAL_SIMULATED : PC_CENTRAL_REAL) ||
           pc_fail(error, PC_ERROR_INVALID,
                   "%s is for %s runs and takes no %s ones; give another database to --to",
                   pc_central_name(self), simulated ? "real" : "simulated", simulated ? "simulated" : "real");
}
