// A challenge keeps the secret that it was opened under. So its buttons and its code outlive a
// rotation, and yet a retired secret makes none for a challenge that came later.
import type { Claims } from '../../access/tokens.ts';
import type { Keyring } from '../../keys/keyring.ts';
import type { Challenge, ChallengeKeys } from './record.ts';

export function keysOf(keyring: Keyring, challenge: Challenge | null): ChallengeKeys {
  const [original = keyring.id] = keyring.ids;
  return challenge?.key_ids ?? [original, original];
}

/** For a challenge that is opened now, after the command's `earlier` one if it had any. */
export function keysForNew(
  keyring: Keyring,
  earlier: Challenge | null,
): Pick<Challenge, 'key_ids'> {
  if (keyring.state.epoch === 0) return {};
  return { key_ids: [earlier ? keysOf(keyring, earlier)[0] : keyring.id, keyring.id] };
}

/** Whether the secret that signed a token may speak for this command. */
export function isOfItsTime(
  keyring: Keyring,
  claims: Claims,
  challenge: Challenge | null,
): boolean {
  if (claims.keyId === keyring.id) return true;
  if (!challenge) return false;
  const [first, newest] = keysOf(keyring, challenge);
  if (claims.challengeId === challenge.id) return claims.keyId === newest;
  // The prompt's buttons, once a step-up has taken its place. Only their owner is answered.
  return claims.keyId === first && (claims.answer === 'confirm' || claims.answer === 'discard');
}
