import type { Keyring } from '../../keys/keyring.ts';

export const NEVER_ROTATED = [
  'ONCEWARD_SECRET is the secret in use, and the database has never had ONCEWARD_PREVIOUS_SECRET.',
  'To rotate, swap them: the new secret goes in ONCEWARD_SECRET. Otherwise remove ONCEWARD_PREVIOUS_SECRET.',
] as const;

/** Where a rotation stands and what comes next, if these secrets and the database show one. */
export function rotationAdvice({
  id,
  ids,
  newest,
  state,
  holdsTwo,
  isPreviousUnknown,
}: Keyring): readonly [stage: string, next: string] | undefined {
  if (id !== newest.id && ids.includes(newest.id))
    return [
      'ONCEWARD_SECRET is one that has been replaced, and ONCEWARD_PREVIOUS_SECRET is the one in use.',
      'Swap them.',
    ];
  if (id !== newest.id)
    return [
      `The secret ${id} is in use, and these settings are ready for ${newest.id}.`,
      'Once every replica has both, run: onceward secret rotate',
    ];
  if (state.previous)
    return [
      `The rotation to the secret ${id} has not finished, so ${state.previous.id} is still accepted.`,
      'Run: onceward secret rotate',
    ];
  if (isPreviousUnknown) return NEVER_ROTATED;
  return holdsTwo
    ? [`Only the secret ${id} is accepted.`, 'Remove ONCEWARD_PREVIOUS_SECRET.']
    : undefined;
}
