-- Which columns of a provider's statements hold what. No statement is ever stored.
CREATE TABLE onceward.statement_layouts (
  tenant_id text NOT NULL,
  provider text NOT NULL,
  layout jsonb NOT NULL,
  PRIMARY KEY (tenant_id, provider)
);
