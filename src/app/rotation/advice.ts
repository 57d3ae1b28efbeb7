import type { Keyring } from '../../protocol/keyring.ts';

/** Where a rotation stands and what comes next, if these secrets and the database show one. */
export function rotationAdvice({
  id,
  ids,
  newest,
  state,
  holdsTwo,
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
  return holdsTwo
    ? [`Only the secret ${id} is accepted.`, 'Remove ONCEWARD_PREVIOUS_SECRET.']
    : undefined;
}
