-- A W3C traceparent, so that another replica can go on with the trace. Null unless an SDK is loaded.
ALTER TABLE onceward.inbox ADD COLUMN trace text;
ALTER TABLE onceward.commands ADD COLUMN trace text;
ALTER TABLE onceward.outbox ADD COLUMN trace text;
