-- A row begins as a sign-in link. Using the link sets `started_at`, and replaces `hash` and `expires_at`.
CREATE TABLE onceward.console_sessions (
  tenant_id text NOT NULL,
  id uuid NOT NULL,
  seq bigint GENERATED ALWAYS AS IDENTITY,
  actor_id text NOT NULL,
  identity_version integer NOT NULL,
  hash text NOT NULL UNIQUE,
  started_at timestamptz(3),
  expires_at timestamptz(3) NOT NULL,
  mac text NOT NULL,
  PRIMARY KEY (tenant_id, id)
);
