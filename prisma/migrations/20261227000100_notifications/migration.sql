-- What a person last said about messages that they did not ask for.
ALTER TABLE onceward.actors ADD COLUMN consent jsonb;

-- Messages that the business writes first. A row outlives its content, since it holds the key.
CREATE TABLE onceward.notifications (
  tenant_id text NOT NULL,
  id uuid NOT NULL,
  seq bigint GENERATED ALWAYS AS IDENTITY,
  actor_id text NOT NULL,
  command_id text,
  name text NOT NULL,
  key_digest text NOT NULL,
  fingerprint text NOT NULL,
  content jsonb,
  state text NOT NULL DEFAULT 'queued',
  reason text,
  sent_as text,
  attempts integer NOT NULL DEFAULT 0,
  failures integer NOT NULL DEFAULT 0,
  failed_attempt integer NOT NULL DEFAULT 0,
  shut_out boolean NOT NULL DEFAULT false,
  error_code integer,
  heard_at timestamptz(3),
  attempted_at timestamptz(3),
  created_at timestamptz(3) NOT NULL,
  due_at timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, id)
);
CREATE INDEX notifications_by_key ON onceward.notifications (tenant_id, actor_id, key_digest);
CREATE INDEX notifications_by_actor ON onceward.notifications (tenant_id, actor_id, created_at);
CREATE INDEX notifications_waiting ON onceward.notifications (tenant_id, actor_id, seq)
  WHERE state IN ('queued', 'held');
CREATE INDEX notifications_with_content ON onceward.notifications (created_at) WHERE content IS NOT NULL;
