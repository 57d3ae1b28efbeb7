-- When the notice of a held reply is tried again. The reply itself goes as soon as its person writes.
ALTER TABLE onceward.outbox ADD COLUMN notice_due_at timestamptz(3);
