-- The release before this one names its connections as the first does, but it can work beside these
-- tables, and its replicas are replaced one at a time. So in a database that comes from it, such a replica
-- is kept only from starting, and from working once a rotation moves rows to a secret that it lacks.
DO $$
BEGIN
  IF NOT EXISTS (SELECT FROM onceward.installation) THEN RETURN; END IF;
  -- One upgrade is one transaction, so `now()` is the time of every migration that it applies.
  IF NOT EXISTS (SELECT FROM onceward._prisma_migrations
                 WHERE migration_name = '20261227000400_takeover' AND started_at < now()) THEN
    RETURN;
  END IF;

  CREATE OR REPLACE FUNCTION onceward.stop_first_release() RETURNS trigger LANGUAGE plpgsql AS $body$
  BEGIN
    IF current_setting('application_name') <> 'onceward' THEN RETURN NULL; END IF;
    -- Reading the epoch also makes a rotation wait for this transaction.
    IF TG_TABLE_NAME = 'installation' OR (SELECT key_epoch FROM onceward.installation) > 0 THEN
      RAISE EXCEPTION 'a newer Onceward has upgraded this database, so this replica takes no work. Stop it'
        USING ERRCODE = 'cannot_connect_now';
    END IF;
    RETURN NULL;
  END $body$;
END $$;
