-- The search index. A worker fills it, so that no turn pays for it. `seq` is the command's or the actor's.
CREATE TABLE onceward.command_terms (
  tenant_id text NOT NULL,
  term text COLLATE "C" NOT NULL,
  seq bigint NOT NULL,
  PRIMARY KEY (tenant_id, term, seq)
);

CREATE TABLE onceward.actor_terms (
  tenant_id text NOT NULL,
  term text COLLATE "C" NOT NULL,
  seq bigint NOT NULL,
  PRIMARY KEY (tenant_id, term, seq)
);

-- The worker follows the log from `position`, and works back through older commands from `backfill_before`.
CREATE TABLE onceward.search_progress (
  tenant_id text PRIMARY KEY,
  position bigint NOT NULL,
  backfill_before bigint
);

-- A new name leaves no record in the log, so a trigger queues it. That covers older replicas too.
CREATE TABLE onceward.unindexed_actors (
  tenant_id text NOT NULL,
  id bigint GENERATED ALWAYS AS IDENTITY,
  seq bigint NOT NULL,
  PRIMARY KEY (tenant_id, id)
);

CREATE FUNCTION onceward.queue_for_indexing() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO onceward.unindexed_actors (tenant_id, seq) VALUES (NEW.tenant_id, NEW.seq);
  RETURN NULL;
END $$;

CREATE TRIGGER new_actor_is_indexed AFTER INSERT ON onceward.actors
  FOR EACH ROW EXECUTE FUNCTION onceward.queue_for_indexing();
CREATE TRIGGER changed_actor_is_indexed AFTER UPDATE ON onceward.actors
  FOR EACH ROW WHEN (
    (OLD.name, OLD.phone, OLD.user_id, OLD.erased_at) IS DISTINCT FROM (NEW.name, NEW.phone, NEW.user_id, NEW.erased_at)
  ) EXECUTE FUNCTION onceward.queue_for_indexing();

INSERT INTO onceward.unindexed_actors (tenant_id, seq)
SELECT tenant_id, seq FROM onceward.actors WHERE erased_at IS NULL ORDER BY seq;
