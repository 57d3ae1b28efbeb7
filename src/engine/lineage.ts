import { tookEffect } from '../protocol/lifecycle.ts';
import { familyOf, type CommandRecord } from './record.ts';
import type { Work } from './work.ts';

/** Whether any command in a line of retries took effect, or is with its provider after all. */
export async function lineActed(
  work: Work,
  family: readonly CommandRecord[],
  origin: string,
): Promise<boolean> {
  for (const { id, state } of family.filter(
    ({ id, retry_origin }) => id === origin || retry_origin === origin,
  )) {
    if (tookEffect(state)) return true;
    if (state === 'failed' && (await work.ledger.ofCommand(id))?.attention === 'contradicted')
      return true;
  }
  return false;
}

/**
 * Whether a retry or undo has lost its reason, because a provider acted late on an attempt that we
 * had given up. It is asked before execution, and again before anything is sent.
 */
export async function isMoot(work: Work, record: CommandRecord): Promise<boolean> {
  const { retry_origin, undo_of } = record;
  if (retry_origin === null && undo_of === null) return false;
  const family = await work.commands.family(familyOf(record));
  if (family.some(({ id, state }) => id === undo_of && state === 'compensated')) return true;
  return retry_origin !== null && lineActed(work, family, retry_origin);
}
