-- Lists of the effects that ended badly, which are few among all.
CREATE INDEX effects_by_state ON onceward.effects (tenant_id, state, seq)
  WHERE state IN ('failed', 'reversed', 'cancelled');
