-- A replica of the first release cannot work beside these tables. It would take a row with labels for a
-- tampered one, send during the hold after a restore, and know nothing of STOP or of a takeover. It is
-- known by its connections' name, which later releases do not use. It takes this error for a database
-- that is down, so it stops without parking a message, and its webhook tells Meta to deliver again.
CREATE FUNCTION onceward.stop_first_release() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF current_setting('application_name') = 'onceward' THEN
    RAISE EXCEPTION 'a newer Onceward has upgraded this database, so this replica takes no work. Stop it'
      USING ERRCODE = 'cannot_connect_now';
  END IF;
  RETURN NULL;
END $$;

DO $$
DECLARE
  -- Every start writes to this table.
  tables text[] := '{installation}';
  name text;
BEGIN
  -- Only a database that is in use can have such a replica running. Every kind of work writes to one of these.
  IF EXISTS (SELECT FROM onceward.installation) THEN
    tables := tables || '{actors, inbox, commands, effects, outbox, evidence, requests, jobs, log_heads, subscriptions}';
  END IF;
  FOREACH name IN ARRAY tables LOOP
    EXECUTE format('CREATE TRIGGER stop_first_release BEFORE INSERT OR UPDATE OR DELETE ON onceward.%I
      FOR EACH STATEMENT EXECUTE FUNCTION onceward.stop_first_release()', name);
  END LOOP;
END $$;
