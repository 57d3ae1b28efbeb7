-- A notification may be set for a later time, and may be of no use after another.
ALTER TABLE onceward.notifications ADD COLUMN expires_at timestamptz(3);

-- Those that are set for later have a state of their own, so that the sender's sweep does not read them.
CREATE INDEX notifications_scheduled ON onceward.notifications (due_at) WHERE state = 'scheduled';
