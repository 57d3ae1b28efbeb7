-- For a service whose role does not own the tables.

-- Only a table's owner may analyse it.
CREATE FUNCTION onceward.analyze_table(name text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  EXECUTE format('ANALYZE (SKIP_LOCKED) onceward.%I', name);
END
$$;
-- Default privileges may withhold this. Calling it still takes USAGE on the schema.
GRANT EXECUTE ON FUNCTION onceward.analyze_table TO PUBLIC;

-- The SHA-256 of each statement of the handlers' setup that changes a schema, and that
-- `onceward migrate` has run.
CREATE TABLE onceward.setup_statements (
  digest text PRIMARY KEY
);
