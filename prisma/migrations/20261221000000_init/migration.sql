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
  paused text[] NOT NULL DEFAULT '{}'
);

CREATE TABLE onceward.registry_revisions (
  tenant_id text NOT NULL,
  revision integer NOT NULL,
  files jsonb NOT NULL,
  created_at timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, revision)
);

CREATE TABLE onceward.actors (
  tenant_id text NOT NULL,
  id text NOT NULL,
  phone text,
  user_id text,
  name text,
  language text,
  language_chosen boolean NOT NULL DEFAULT false,
  enrolled boolean NOT NULL DEFAULT false,
  roles text[] NOT NULL DEFAULT '{}',
  held_roles text[] NOT NULL DEFAULT '{}',
  former_ids text[] NOT NULL DEFAULT '{}',
  merged_into text,
  former_aliases text[] NOT NULL DEFAULT '{}',
  aliases_changed_at timestamptz(3),
  created_at timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, id),
  UNIQUE (tenant_id, phone),
  UNIQUE (tenant_id, user_id)
);
CREATE INDEX actors_by_role ON onceward.actors USING gin (roles) WHERE enrolled;
CREATE INDEX actors_by_former_alias ON onceward.actors USING gin (former_aliases)
  WHERE aliases_changed_at IS NOT NULL;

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
CREATE INDEX evidence_by_command ON onceward.evidence (tenant_id, command_id, seq);
CREATE INDEX evidence_by_key ON onceward.evidence (tenant_id, idempotency_key, seq);
CREATE INDEX evidence_by_correlation ON onceward.evidence (tenant_id, correlation_id, seq);

CREATE FUNCTION onceward.refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '%.% is append-only', TG_TABLE_SCHEMA, TG_TABLE_NAME;
END
$$;
CREATE TRIGGER evidence_is_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON onceward.evidence
  FOR EACH STATEMENT EXECUTE FUNCTION onceward.refuse_change();

-- The answer to each write of the HTTP API, under its idempotency key.
CREATE TABLE onceward.requests (
  tenant_id text NOT NULL,
  scope text NOT NULL,
  body_digest text NOT NULL,
  sealed_answer text NOT NULL,
  expires_at timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, scope)
);
