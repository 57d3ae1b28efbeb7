-- The attempts that met an outage of Meta's. They no longer count among `failures`, which allows few.
ALTER TABLE onceward.outbox ADD COLUMN outages integer NOT NULL DEFAULT 0;
ALTER TABLE onceward.notifications ADD COLUMN outages integer NOT NULL DEFAULT 0;
