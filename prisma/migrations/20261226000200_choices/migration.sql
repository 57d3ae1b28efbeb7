-- What people are shown for the ids among a command's arguments. Null where it has no choice.
ALTER TABLE onceward.commands ADD COLUMN labels jsonb;

-- Which command a person's words led to, since a source may find something else for them later.
CREATE TABLE onceward.wordings (
  tenant_id  text NOT NULL,
  digest     text NOT NULL,
  command_id text NOT NULL,
  expires_at timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, digest)
);
CREATE INDEX wordings_expiring ON onceward.wordings (expires_at);
