// An effect that the provider has accepted, and that waits for the provider or for the payer.
import { AWAITING_PAYER, type Reason } from '../../protocol/reasons.ts';
import { overlay, storable } from '../../values/json.ts';
import { lookUp, plainText } from '../../values/template.ts';
import { after, DAY } from '../../values/time.ts';
import { FORGOTTEN_ATTEMPT, isSurelyUnsent, type Effect } from '../effect.ts';
import type { Finding } from '../provider.ts';
import { afterBackoff, firstSent, then, whenToSeeIfPaid } from './schedule.ts';
import { doubted, inDoubt, withReference } from './states.ts';

/** A pending effect goes before a person only after this long: a bank debit takes days. */
const PENDING_TOO_LONG = 7 * DAY;

type Accepted = Extract<Finding, { kind: 'pending' }>;

/** The placeholders of a command's `pending_reply` that name its result. `undefined` if it has none. */
export type LinkPaths = readonly string[] | undefined;

/** Waiting for the payer is no trouble for as long as the provider goes on saying so. */
export function isStuck(effect: Effect, now: Date): boolean {
  const lastWord = effect.reason === AWAITING_PAYER ? effect.settles_at : null;
  return now >= after(lastWord ?? firstSent(effect), PENDING_TOO_LONG);
}

export function stillPending(effect: Effect, now: Date): Effect {
  const attention = effect.reason === 'link_lost' || isStuck(effect, now) ? 'unknown' : null;
  const next = effect.reason === AWAITING_PAYER ? whenToSeeIfPaid : afterBackoff;
  return then({ ...effect, attention }, 'look_up', next(effect, now));
}

function reasonOf(effect: Effect, { waitsFor }: Accepted, link: LinkPaths): Reason | null {
  if ((waitsFor ?? (link ? 'payer' : 'provider')) !== 'payer') return null;
  const hasLink = (link ?? []).every((path) => plainText(lookUp({ result: effect.result }, path)));
  if (hasLink) return AWAITING_PAYER;
  // With no answer lost, the provider has simply not issued a link yet.
  return effect.doubts.length > 0 ? 'link_lost' : null;
}

export function pending(before: Effect, found: Accepted, link: LinkPaths, now: Date): Effect {
  // A lookup often leaves out what only the first answer held, such as the link.
  const result = overlay(before.result, storable(found.result));
  // If the provider has what we show as unsent, the answer was lost with the record of its attempt.
  const known = isSurelyUnsent(before) ? doubted(before, FORGOTTEN_ATTEMPT, now) : before;
  const effect = { ...withReference(known, found), result };
  const reason = reasonOf(effect, found, link);
  // Under S1, sending it again brings the first answer back, but only if we know the key's age.
  const wasInDoubt =
    before.state === 'unknown' || (before.state === 'recorded' && before.doubts.length > 0);
  if (reason === 'link_lost' && wasInDoubt && effect.may_resend)
    return inDoubt(effect, now, 'lookup');
  const settles_at = reason === AWAITING_PAYER ? now : effect.settles_at;
  return stillPending({ ...effect, state: 'pending', reason, settles_at, may_resend: false }, now);
}
