CREATE SCHEMA IF NOT EXISTS panelcheck;
CREATE TABLE version (version integer NOT NULL);
INSERT INTO version VALUES (0);
CREATE TABLE kind (simulated boolean PRIMARY KEY, sender name NOT NULL DEFAULT session_user, received timestamptz NOT NULL DEFAULT now());
CREATE UNIQUE INDEX kind_is_one_row ON kind ((true));
CREATE TABLE source (
  hash bytea PRIMARY KEY, content bytea NOT NULL, CHECK (hash = sha256(content)));
CREATE TABLE run (
  key bigint GENERATED ALWAYS AS IDENTITY, -- the order of arrival
  id text COLLATE "C" PRIMARY KEY, started_ms bigint NOT NULL, serial text COLLATE "C" NOT NULL,
  model text, lot text COLLATE "C", operator text, station text, simulated boolean NOT NULL REFERENCES kind,
  verdict text NOT NULL, marginal boolean NOT NULL, purpose text, plan text, duration_s float8,
  hw text, fw text, date_code text, specification text, software text,
  deviations text[] NOT NULL, facts text[] NOT NULL, -- the facts' names
  m_id text[] NOT NULL, m_step text[] NOT NULL, m_value float8[] NOT NULL, m_text text[] NOT NULL,
  m_unit text[] NOT NULL, m_min float8[] NOT NULL, m_max float8[] NOT NULL,
  m_outcome text[] NOT NULL, m_marginal boolean[] NOT NULL,
  model_source bytea, plan_source bytea, digest bytea,
  pack_version integer NOT NULL, record bytea NOT NULL, evidence bytea, sender name NOT NULL DEFAULT session_user, received timestamptz NOT NULL DEFAULT now());
CREATE INDEX run_by_time ON run (started_ms);
CREATE INDEX run_by_serial ON run (serial, started_ms);
CREATE INDEX run_by_lot ON run (lot, started_ms) WHERE lot IS NOT NULL;
CREATE INDEX run_by_model ON run (lower(model), started_ms);
DO $$ DECLARE wide name; BEGIN
  FOR wide IN SELECT attname FROM pg_attribute WHERE attrelid = 'run'::regclass AND attlen = -1 LOOP
    EXECUTE format('ALTER TABLE run ALTER %I SET COMPRESSION lz4', wide);
  END LOOP;
EXCEPTION WHEN feature_not_supported THEN NULL; -- a server built without it
END $$;
CREATE TABLE lot ( -- two stations may open the same id
  uuid text COLLATE "C" PRIMARY KEY, id text COLLATE "C" NOT NULL, opened_ms bigint NOT NULL, opened_by text,
  model text NOT NULL, supplier text, purchase_order text, size bigint NOT NULL,
  scheme text NOT NULL, level text NOT NULL, inspection text NOT NULL,
  aql_major float8 NOT NULL, aql_minor float8 NOT NULL, allowed_deviations text,
  serials text[] NOT NULL, drawn bigint[] NOT NULL, -- the packing list; places in the sample, or NULL
  sender name NOT NULL DEFAULT session_user, received timestamptz NOT NULL DEFAULT now());
CREATE INDEX lot_by_id ON lot (id);
CREATE TABLE disposition (
  key bigint GENERATED ALWAYS AS IDENTITY, uuid text COLLATE "C" PRIMARY KEY,
  lot text COLLATE "C" NOT NULL REFERENCES lot, time_ms bigint NOT NULL, action text NOT NULL,
  reason text NOT NULL, who text, sender name NOT NULL DEFAULT session_user, received timestamptz NOT NULL DEFAULT now());
CREATE INDEX disposition_by_lot ON disposition (lot);
CREATE TABLE audit (
  id text COLLATE "C" PRIMARY KEY, at_ms bigint NOT NULL, who text, act text NOT NULL, subject text,
  detail text, sender name NOT NULL DEFAULT session_user, received timestamptz NOT NULL DEFAULT now());
CREATE TABLE receipt ( -- all rows of a station's table are here, up to last_key
  first_id text COLLATE "C" NOT NULL, last_key bigint NOT NULL, witness text NOT NULL, sender name NOT NULL DEFAULT session_user, received timestamptz NOT NULL DEFAULT now());
CREATE INDEX receipt_by_table ON receipt (sender, first_id, last_key);
CREATE VIEW runs AS SELECT
  id AS run_id, to_timestamp(started_ms / 1000.0::float8) AS started, serial, model, lot, operator, station, simulated,
  verdict, marginal, plan, nullif(array_to_string(deviations, ';'), '') AS deviations, duration_s,
  hw, fw, date_code, specification, software, started_ms, sender, received
FROM run WHERE purpose IS NULL;
CREATE INDEX run_by_started ON run (to_timestamp(started_ms / 1000.0::float8));
CREATE VIEW measurements AS SELECT
  r.id AS run_id, to_timestamp(started_ms / 1000.0::float8) AS started, serial, model, lot, operator, station, verdict,
  plan, nullif(array_to_string(deviations, ';'), '') AS deviations, m.*, sender
FROM run AS r, unnest(m_id, m_step, m_value, m_text, m_unit, m_min, m_max, m_outcome, m_marginal)
  AS m (measurement, step, value, text, unit, min, max, outcome, marginal)
WHERE purpose IS NULL;
CREATE VIEW failures AS SELECT * FROM measurements WHERE outcome = 'fail';
CREATE VIEW lots AS SELECT
  l.id AS lot, to_timestamp(opened_ms / 1000.0::float8) AS opened, opened_by, model, supplier, purchase_order, size,
  scheme, level, inspection, aql_major, aql_minor, n.*, d.*, l.sender, l.uuid
FROM lot AS l CROSS JOIN LATERAL (
  SELECT count(*) AS panels, count(*) FILTER (WHERE verdict = 'pass') AS passed,
    count(*) FILTER (WHERE verdict = 'fail') AS failed
  FROM (SELECT DISTINCT ON (serial) verdict FROM run
        WHERE lot = l.id AND purpose IS NULL AND verdict IN ('pass', 'fail')
        ORDER BY serial, started_ms DESC, key DESC) AS latest) AS n
LEFT JOIN LATERAL (
  SELECT action AS disposition, reason, who AS disposed_by FROM disposition
  WHERE lot IN (SELECT uuid FROM lot WHERE id = l.id)
  ORDER BY time_ms DESC, key DESC LIMIT 1) AS d ON true;
CREATE VIEW yield AS SELECT
  date_trunc('day', started) AS day, model, station, count(*) AS runs,
  count(*) FILTER (WHERE verdict = 'pass') AS passed,
  count(*) FILTER (WHERE verdict = 'fail') AS failed,
  count(*) FILTER (WHERE verdict NOT IN ('pass', 'fail')) AS unjudged,
  100 * avg((verdict = 'pass')::int) FILTER (WHERE verdict IN ('pass', 'fail')) AS yield_percent
FROM runs GROUP BY 1, 2, 3;
CREATE PROCEDURE allow_reader(who regrole) LANGUAGE plpgsql AS $$ BEGIN
  IF NOT pg_has_role((SELECT relowner FROM pg_class WHERE oid = 'panelcheck.run'::regclass), 'USAGE')
    THEN RAISE insufficient_privilege USING MESSAGE = 'only the owner of the tables can allow a role';
  END IF;
  EXECUTE format('GRANT USAGE ON SCHEMA panelcheck TO %s', who);
  EXECUTE format('GRANT SELECT ON ALL TABLES IN SCHEMA panelcheck TO %s', who);
END $$;
CREATE PROCEDURE allow_station(who regrole) LANGUAGE plpgsql AS $$ DECLARE t record; BEGIN
  CALL panelcheck.allow_reader(who);
  FOR t IN SELECT table_name, string_agg(quote_ident(column_name), ', ') AS columns
    FROM information_schema.columns WHERE table_schema = 'panelcheck'
      AND table_name IN ('kind', 'source', 'run', 'lot', 'disposition', 'audit', 'receipt')
      AND column_name NOT IN ('key', 'sender', 'received') GROUP BY 1 LOOP
    EXECUTE format('GRANT INSERT (%s) ON panelcheck.%I TO %s', t.columns, t.table_name, who);
  END LOOP;
END $$;
