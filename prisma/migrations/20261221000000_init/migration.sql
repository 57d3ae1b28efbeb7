-- One row: proof of the secret that this database was made with, and whether `dev` made it.
CREATE TABLE onceward.installation (
  id boolean PRIMARY KEY DEFAULT true CHECK (id),
  secret_check text NOT NULL,
  simulated boolean NOT NULL
);

CREATE TABLE onceward.tenants (
  id text PRIMARY KEY,
  time_zone text NOT NULL DEFAULT 'UTC',
  registry_revision integer NOT NULL DEFAULT 0,
  paused text[] NOT NULL DEFAULT '{}',
  rekeyed jsonb NOT NULL DEFAULT '{}',
  seq bigint GENERATED ALWAYS AS IDENTITY,
  -- Both are null for the tenant `default`, which the settings describe.
  phone_number_id text UNIQUE,
  sealed_connections text
);

CREATE TABLE onceward.api_tokens (
  tenant_id text NOT NULL,
  id uuid NOT NULL,
  seq bigint GENERATED ALWAYS AS IDENTITY,
  hash text NOT NULL UNIQUE,
  name text NOT NULL,
  roles text[] NOT NULL,
  ceiling text[] NOT NULL,
  created_by text NOT NULL,
  created_at timestamptz(3) NOT NULL,
  revoked_at timestamptz(3),
  mac text NOT NULL,
  PRIMARY KEY (tenant_id, id)
);

CREATE TABLE onceward.registry_revisions (
  tenant_id text NOT NULL,
  revision integer NOT NULL,
  files jsonb NOT NULL,
  digest text NOT NULL,
  created_by text,
  created_at timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, revision)
);

CREATE TABLE onceward.actors (
  tenant_id text NOT NULL,
  id text NOT NULL,
  phone text,
  user_id text,
  name text,
  name_given boolean NOT NULL DEFAULT false,
  language text,
  language_chosen boolean NOT NULL DEFAULT false,
  enrolled boolean NOT NULL DEFAULT false,
  roles text[] NOT NULL DEFAULT '{}',
  held_roles text[] NOT NULL DEFAULT '{}',
  former_ids text[] NOT NULL DEFAULT '{}',
  merged_into text,
  former_aliases text[] NOT NULL DEFAULT '{}',
  aliases_changed_at timestamptz(3),
  active boolean NOT NULL DEFAULT true,
  erased_at timestamptz(3),
  seq bigint GENERATED ALWAYS AS IDENTITY,
  created_at timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, id),
  UNIQUE (tenant_id, phone),
  UNIQUE (tenant_id, user_id)
);
CREATE INDEX actors_by_role ON onceward.actors USING gin (roles) WHERE enrolled;
CREATE INDEX actors_by_former_alias ON onceward.actors USING gin (former_aliases)
  WHERE aliases_changed_at IS NOT NULL;
CREATE INDEX actors_in_order ON onceward.actors (tenant_id, seq);

-- The people that an HR system or a CRM has sent, under its own ids.
CREATE TABLE onceward.directory (
  tenant_id text NOT NULL,
  source_id text NOT NULL,
  source_version bigint,
  actor_id text NOT NULL,
  PRIMARY KEY (tenant_id, source_id)
);
CREATE INDEX directory_by_actor ON onceward.directory (tenant_id, actor_id);

CREATE TABLE onceward.jobs (
  tenant_id text NOT NULL,
  id uuid NOT NULL,
  total integer NOT NULL,
  accepted integer NOT NULL DEFAULT 0,
  replayed integer NOT NULL DEFAULT 0,
  quarantined integer NOT NULL DEFAULT 0,
  created_at timestamptz(3) NOT NULL,
  finished_at timestamptz(3),
  seq bigint GENERATED ALWAYS AS IDENTITY,
  PRIMARY KEY (tenant_id, id)
);
CREATE INDEX jobs_open ON onceward.jobs (tenant_id, seq) WHERE finished_at IS NULL;

-- A part has its items until it is done, and then its results.
CREATE TABLE onceward.job_parts (
  tenant_id text NOT NULL,
  job_id uuid NOT NULL,
  start integer NOT NULL,
  sealed_items text,
  results jsonb,
  PRIMARY KEY (tenant_id, job_id, start),
  FOREIGN KEY (tenant_id, job_id) REFERENCES onceward.jobs ON DELETE CASCADE
);

CREATE TABLE onceward.authenticators (
  tenant_id text NOT NULL,
  actor_id text NOT NULL,
  sealed_secret text NOT NULL,
  last_step integer NOT NULL DEFAULT 0,
  wrong_guesses integer NOT NULL DEFAULT 0,
  locked_until timestamptz(3),
  PRIMARY KEY (tenant_id, actor_id)
);

CREATE TABLE onceward.conversations (
  tenant_id text NOT NULL,
  actor_id text NOT NULL,
  heard_at timestamptz(3) NOT NULL,
  last_written_at timestamptz(3) NOT NULL,
  rate jsonb NOT NULL,
  draft jsonb,
  PRIMARY KEY (tenant_id, actor_id)
);

-- A message has work left while `handled < deliveries`: its turn, or evidence of a redelivery.
CREATE TABLE onceward.inbox (
  tenant_id text NOT NULL,
  message_id text NOT NULL,
  seq bigint GENERATED ALWAYS AS IDENTITY,
  actor_id text NOT NULL,
  message jsonb NOT NULL,
  written_at timestamptz(3) NOT NULL,
  received_at timestamptz(3) NOT NULL,
  deliveries integer NOT NULL,
  handled integer NOT NULL DEFAULT 0,
  failures integer NOT NULL DEFAULT 0,
  retry_at timestamptz(3),
  command_id text,
  refusal text,
  PRIMARY KEY (tenant_id, message_id)
);
CREATE INDEX inbox_waiting ON onceward.inbox (tenant_id, actor_id, written_at, seq)
  WHERE handled < deliveries;
CREATE INDEX inbox_refused ON onceward.inbox (tenant_id, actor_id, written_at)
  WHERE refusal IS NOT NULL;
CREATE INDEX inbox_parked ON onceward.inbox (tenant_id, seq) WHERE refusal = 'parked';
CREATE INDEX inbox_by_age ON onceward.inbox (received_at);

CREATE TABLE onceward.outbox (
  tenant_id text NOT NULL,
  id uuid NOT NULL,
  seq bigint GENERATED ALWAYS AS IDENTITY,
  actor_id text NOT NULL,
  command_id text,
  message jsonb NOT NULL,
  state text NOT NULL DEFAULT 'queued',
  leased boolean NOT NULL DEFAULT false,
  attempts integer NOT NULL DEFAULT 0,
  failures integer NOT NULL DEFAULT 0,
  attempted_at timestamptz(3),
  heard_at timestamptz(3),
  message_id text,
  failed_ids text[] NOT NULL DEFAULT '{}',
  error_code integer,
  created_at timestamptz(3) NOT NULL,
  due_at timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, id)
);
CREATE INDEX outbox_waiting ON onceward.outbox (tenant_id, actor_id, seq)
  WHERE state IN ('queued', 'held');
CREATE INDEX outbox_by_command ON onceward.outbox (tenant_id, command_id) WHERE command_id IS NOT NULL;
CREATE INDEX outbox_shown ON onceward.outbox (tenant_id, actor_id, seq) WHERE command_id IS NOT NULL;
CREATE INDEX outbox_failed ON onceward.outbox (tenant_id, seq) WHERE state = 'failed';
CREATE INDEX outbox_by_age ON onceward.outbox (created_at);

-- Every mutation, with its envelope and outcome. The rows that hold their key are the dedup store.
CREATE TABLE onceward.commands (
  tenant_id text NOT NULL,
  id text NOT NULL,
  seq bigint GENERATED ALWAYS AS IDENTITY,
  idempotency_key text NOT NULL,
  fingerprint text NOT NULL,
  holds_key boolean NOT NULL,
  actor_id text NOT NULL,
  envelope jsonb NOT NULL,
  state text NOT NULL,
  reason text,
  result jsonb,
  outcome_ref uuid,
  challenge jsonb,
  family_id text,
  retry_origin text,
  undo_of text,
  holds_recovery boolean NOT NULL,
  target_key text,
  changed_at timestamptz(3),
  watchers text[] NOT NULL,
  duplicates jsonb,
  remind_at timestamptz(3),
  due_at timestamptz(3),
  created_at timestamptz(3) NOT NULL,
  updated_at timestamptz(3) NOT NULL,
  ttl_expires_at timestamptz(3),
  expected_revision jsonb,
  erased_at timestamptz(3),
  mac text NOT NULL,
  PRIMARY KEY (tenant_id, id)
);
CREATE UNIQUE INDEX commands_one_key_holder ON onceward.commands (tenant_id, idempotency_key)
  WHERE holds_key;
-- Keys expire and these do not: one live or successful retry, and one undo, for ever.
CREATE UNIQUE INDEX commands_one_retry ON onceward.commands (tenant_id, retry_origin)
  WHERE holds_recovery AND retry_origin IS NOT NULL;
CREATE UNIQUE INDEX commands_one_undo ON onceward.commands (tenant_id, undo_of)
  WHERE holds_recovery AND undo_of IS NOT NULL;
CREATE INDEX commands_in_order ON onceward.commands (tenant_id, seq);
CREATE INDEX commands_by_time ON onceward.commands (tenant_id, created_at, seq);
CREATE INDEX commands_by_key ON onceward.commands (tenant_id, idempotency_key);
CREATE INDEX commands_by_state ON onceward.commands (tenant_id, state, seq) WHERE state <> 'executed';
CREATE INDEX commands_expiring ON onceward.commands (tenant_id, ttl_expires_at)
  WHERE holds_key AND ttl_expires_at IS NOT NULL;
CREATE INDEX commands_by_actor ON onceward.commands (tenant_id, actor_id, seq);
CREATE INDEX commands_by_family ON onceward.commands (tenant_id, family_id) WHERE family_id IS NOT NULL;
CREATE INDEX commands_by_target ON onceward.commands (tenant_id, target_key, changed_at)
  WHERE target_key IS NOT NULL;
CREATE INDEX commands_holding_target ON onceward.commands (tenant_id, target_key)
  WHERE holds_key AND target_key IS NOT NULL;
CREATE INDEX commands_due ON onceward.commands (due_at) WHERE due_at IS NOT NULL;

CREATE TABLE onceward.effects (
  tenant_id text NOT NULL,
  id uuid NOT NULL,
  seq bigint GENERATED ALWAYS AS IDENTITY,
  command_id text NOT NULL,
  provider text NOT NULL,
  shields text[] NOT NULL,
  timeout_ms integer NOT NULL,
  settle_ms integer NOT NULL,
  target_key text,
  request jsonb,
  memo jsonb,
  state text NOT NULL,
  reason text,
  result jsonb,
  attempt integer NOT NULL,
  doubts integer[] NOT NULL,
  lookups integer NOT NULL,
  may_resend boolean NOT NULL,
  attention text,
  resolved_by text,
  first_sent_at timestamptz(3),
  deadline timestamptz(3),
  settles_at timestamptz(3),
  next_step text,
  due_at timestamptz(3),
  created_at timestamptz(3) NOT NULL,
  updated_at timestamptz(3) NOT NULL,
  mac text NOT NULL,
  PRIMARY KEY (tenant_id, id),
  UNIQUE (tenant_id, command_id)
);
CREATE INDEX effects_in_order ON onceward.effects (tenant_id, seq);
CREATE INDEX effects_due ON onceward.effects (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX effects_open ON onceward.effects (tenant_id, provider, seq)
  WHERE state IN ('recorded', 'sent', 'pending', 'unknown');
CREATE INDEX effects_open_by_target ON onceward.effects (tenant_id, target_key, seq)
  WHERE state IN ('recorded', 'sent', 'pending', 'unknown') AND target_key IS NOT NULL;
CREATE INDEX effects_needing_attention ON onceward.effects (tenant_id, seq) WHERE attention IS NOT NULL;

CREATE TABLE onceward.evidence (
  tenant_id text NOT NULL,
  seq bigint GENERATED ALWAYS AS IDENTITY,
  id uuid NOT NULL,
  type text NOT NULL,
  at timestamptz(3) NOT NULL,
  actor_id text,
  command_id text,
  idempotency_key text,
  correlation_id text,
  decision text,
  data jsonb NOT NULL,
  PRIMARY KEY (tenant_id, seq)
);
CREATE INDEX evidence_by_command ON onceward.evidence (tenant_id, command_id, seq)
  WHERE command_id IS NOT NULL;
CREATE INDEX evidence_by_key ON onceward.evidence (tenant_id, idempotency_key, seq)
  WHERE idempotency_key IS NOT NULL;
CREATE INDEX evidence_by_correlation ON onceward.evidence (tenant_id, correlation_id, seq)
  WHERE correlation_id IS NOT NULL;
CREATE INDEX evidence_by_actor ON onceward.evidence (tenant_id, actor_id, seq);
CREATE INDEX evidence_by_type ON onceward.evidence (tenant_id, type, seq);
CREATE INDEX evidence_by_decision ON onceward.evidence (tenant_id, decision, seq)
  WHERE decision IS NOT NULL;
CREATE INDEX evidence_by_time ON onceward.evidence (tenant_id, at, seq);

-- The sealer's queue. Transactions commit in any order, so no "last seq sealed" could replace it.
CREATE TABLE onceward.unsealed (
  tenant_id text NOT NULL,
  seq bigint NOT NULL,
  PRIMARY KEY (tenant_id, seq)
);
CREATE FUNCTION onceward.queue_for_sealing() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO onceward.unsealed SELECT tenant_id, seq FROM added;
  RETURN NULL;
END
$$;
CREATE TRIGGER evidence_is_sealed AFTER INSERT ON onceward.evidence REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT EXECUTE FUNCTION onceward.queue_for_sealing();

-- `hashes` is the leaf's hash, then those of the subtrees of 2, 4, 8… leaves that end with it.
CREATE TABLE onceward.log (
  tenant_id text NOT NULL,
  position bigint NOT NULL,
  record_seq bigint NOT NULL,
  record_id uuid NOT NULL,
  hashes bytea NOT NULL,
  PRIMARY KEY (tenant_id, position),
  UNIQUE (tenant_id, record_id)
);

CREATE TABLE onceward.log_heads (
  tenant_id text PRIMARY KEY,
  size bigint NOT NULL,
  root bytea NOT NULL,
  mac text NOT NULL
);

CREATE FUNCTION onceward.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '%.% is append-only', TG_TABLE_SCHEMA, TG_TABLE_NAME;
END
$$;
CREATE TRIGGER evidence_is_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON onceward.evidence
  FOR EACH STATEMENT EXECUTE FUNCTION onceward.refuse_change();
CREATE TRIGGER log_is_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON onceward.log
  FOR EACH STATEMENT EXECUTE FUNCTION onceward.refuse_change();

CREATE TABLE onceward.feed_acks (
  tenant_id text NOT NULL,
  caller_id text NOT NULL,
  cursor bigint NOT NULL,
  PRIMARY KEY (tenant_id, caller_id)
);

-- `cursor` is the position of the next record to push. Only the holder of `lease` may move it.
CREATE TABLE onceward.subscriptions (
  tenant_id text NOT NULL,
  id uuid PRIMARY KEY,
  seq bigint GENERATED ALWAYS AS IDENTITY,
  url text NOT NULL,
  types text[] NOT NULL,
  sealed_secret text NOT NULL,
  cursor bigint NOT NULL,
  attempts integer NOT NULL DEFAULT 0,
  failing_since timestamptz(3),
  last_error text,
  lease uuid,
  due_at timestamptz(3) NOT NULL,
  created_at timestamptz(3) NOT NULL
);

CREATE TABLE onceward.dead_letters (
  tenant_id text NOT NULL,
  subscription_id uuid NOT NULL REFERENCES onceward.subscriptions ON DELETE CASCADE,
  position bigint NOT NULL,
  record_id uuid NOT NULL,
  attempts integer NOT NULL,
  last_error text NOT NULL,
  redriving boolean NOT NULL DEFAULT false,
  created_at timestamptz(3) NOT NULL,
  PRIMARY KEY (subscription_id, position)
);

-- The answer to each write of the HTTP API, under its idempotency key.
CREATE TABLE onceward.requests (
  tenant_id text NOT NULL,
  scope text NOT NULL,
  body_digest text NOT NULL,
  sealed_answer text,
  -- The actors and commands that the answer names, so that erasure can find it.
  mentions text[] NOT NULL,
  expires_at timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, scope)
);
CREATE INDEX requests_by_age ON onceward.requests (expires_at);
