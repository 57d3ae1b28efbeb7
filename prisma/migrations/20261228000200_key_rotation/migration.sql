-- `key_epoch` goes up by one when a rotation of the secret starts, and again when it finishes.
-- `sealed_keys` holds what outlives the earlier secrets, sealed under the current one.
ALTER TABLE onceward.installation
  ADD COLUMN key_epoch integer NOT NULL DEFAULT 0,
  ADD COLUMN sealed_keys text;
