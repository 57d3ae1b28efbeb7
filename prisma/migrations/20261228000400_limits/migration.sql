-- The token that sent an import, and why an import ended before its last item.
ALTER TABLE onceward.jobs ADD COLUMN token_id uuid, ADD COLUMN stop_reason text;

-- How many prompts the API has sent a person in the minute that began at `since`.
CREATE TABLE onceward.api_prompts (
  tenant_id text NOT NULL,
  actor_id text NOT NULL,
  since timestamptz(3) NOT NULL,
  count integer NOT NULL,
  PRIMARY KEY (tenant_id, actor_id)
);
