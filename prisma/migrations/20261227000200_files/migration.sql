-- The files that people have sent, once for each tenant and hash.
CREATE TABLE onceward.files (
  tenant_id text NOT NULL,
  sha256    text NOT NULL,
  mime_type text NOT NULL,
  size      integer NOT NULL,
  bytes     bytea NOT NULL,
  -- When it is deleted, unless a command has come to use it. Null once one has.
  review_at timestamptz(3),
  PRIMARY KEY (tenant_id, sha256)
);
-- Photos and PDFs are compressed already.
ALTER TABLE onceward.files ALTER COLUMN bytes SET STORAGE EXTERNAL;
CREATE INDEX files_to_review ON onceward.files (review_at) WHERE review_at IS NOT NULL;

CREATE TABLE onceward.file_senders (
  tenant_id text NOT NULL,
  sha256    text NOT NULL,
  actor_id  text NOT NULL,
  filename  text,
  sent_at   timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, sha256, actor_id)
);
CREATE INDEX file_senders_by_actor ON onceward.file_senders (tenant_id, actor_id, sent_at);

CREATE TABLE onceward.file_uses (
  tenant_id  text NOT NULL,
  sha256     text NOT NULL,
  command_id text NOT NULL,
  PRIMARY KEY (tenant_id, sha256, command_id)
);
CREATE INDEX file_uses_by_command ON onceward.file_uses (tenant_id, command_id);
