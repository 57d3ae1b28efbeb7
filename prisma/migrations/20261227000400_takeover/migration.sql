-- A turn reads its actor anyway, and no earlier release writes these two columns.
ALTER TABLE onceward.actors ADD COLUMN takeover jsonb, ADD COLUMN takeover_due_at timestamptz(3);
CREATE INDEX actors_with_staff ON onceward.actors (takeover_due_at) WHERE takeover_due_at IS NOT NULL;

-- What the business sent from the WhatsApp Business app. An edit or a deletion is a row of its own.
CREATE TABLE onceward.echoes (
  tenant_id text NOT NULL,
  message_id text NOT NULL,
  actor_id text NOT NULL,
  kind text NOT NULL,
  original_id text,
  text text,
  written_at timestamptz(3) NOT NULL,
  received_at timestamptz(3) NOT NULL,
  PRIMARY KEY (tenant_id, message_id)
);
CREATE INDEX echoes_by_actor ON onceward.echoes (tenant_id, actor_id, written_at);
CREATE INDEX echoes_by_age ON onceward.echoes (received_at);

-- For a person's thread. `outbox_shown` has the other replies.
CREATE INDEX inbox_by_actor ON onceward.inbox (tenant_id, actor_id, seq) WHERE handled > 0;
CREATE INDEX outbox_plain ON onceward.outbox (tenant_id, actor_id, seq)
  WHERE command_id IS NULL AND question IS NULL;
