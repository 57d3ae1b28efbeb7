// What an effect's row becomes on entering each state, with the step that comes next.
import { CODE, type Reason } from '../../protocol/reasons.ts';
import { overlay, storable, storableText } from '../../values/json.ts';
import { after, DAY, earliest, MINUTE } from '../../values/time.ts';
import { isFinal, LONGEST_REFERENCE, type Effect, type EffectState } from '../effect.ts';
import { afterBackoff, firstSent, hasSettled, isKeyAlive, then } from './schedule.ts';

/** With S1 and S4 together, sending stops after this many doubts, so that `settle` can pass. */
const MOST_DOUBTS_WITH_LOOKUP = 3;
/** An unknown effect goes before a person after this long, though we keep trying. */
const ALERT_AFTER = 10 * MINUTE;
/** How long after giving an effect up we keep looking, in case the provider acts late. */
const WATCH = DAY;

/** What came with a provider's finding. */
export interface Details {
  readonly reason?: string | undefined;
  readonly result?: unknown;
  readonly reference?: string | undefined;
}

export function codeOf(reason: string | undefined): string | null {
  return reason !== undefined && CODE.test(reason) ? reason : null;
}

export function withReference(effect: Effect, { reference }: Details): Effect {
  const isUsable =
    typeof reference === 'string' && reference !== '' && reference.length <= LONGEST_REFERENCE;
  return isUsable ? { ...effect, reference: storableText(reference) } : effect;
}

function ended(effect: Effect, state: EffectState, reason: string | null, found: Details): Effect {
  const outcome = { state, reason, result: storable(found.result), attention: null };
  return then({ ...withReference(effect, found), ...outcome, may_resend: false }, null);
}

export function succeeded(effect: Effect, found: Details): Effect {
  const done = ended(effect, 'succeeded', null, found);
  return isFinal(effect) ? { ...done, attention: 'contradicted' } : done;
}

/** A success that rested on an admin's word now rests on the provider's. */
export function confirmed(effect: Effect, found: Details): Effect {
  const result = overlay(effect.result, storable(found.result));
  return { ...withReference(effect, found), reason: null, result };
}

export function failed(effect: Effect, found: Details): Effect {
  return ended(effect, 'failed', codeOf(found.reason) ?? 'provider_refused', found);
}

/** The money moved and has come back. The result keeps the ids that the success gave. */
export function reversed(effect: Effect, found: Details): Effect {
  const result = overlay(effect.result, storable(found.result));
  return ended(effect, 'reversed', 'reversed', { ...found, result });
}

/** Someone stopped it before it left. If a lookup had yet to make sure of that, it is watched. */
export function cancelled(effect: Effect, reason: Reason, now: Date): Effect {
  const settles_at = effect.next_step === 'look_up' ? now : null;
  return ended({ ...effect, settles_at }, 'cancelled', reason, {});
}

/** An effect that failed without the provider's word is looked for a while longer. */
export function watched(effect: Effect, now: Date): Effect {
  const canBeFound = effect.shields.includes('S4') || effect.reason === 'overruled';
  const worthIt = canBeFound && effect.settles_at && now < after(effect.settles_at, WATCH);
  return worthIt ? then(effect, 'look_up', afterBackoff(effect, now)) : then(effect, null);
}

/** The watch runs from now, however long ago the last attempt was. Its lookups may need the result. */
export function givenUp(effect: Effect, reason: Reason, now: Date): Effect {
  const { result } = effect;
  return watched(failed({ ...effect, lookups: 0, settles_at: now }, { reason, result }), now);
}

/** Notes that an attempt, whose deadline was then, may have acted. */
export function doubted(effect: Effect, attempt: number, deadline: Date, reason?: string): Effect {
  const settles = after(deadline, effect.settle_ms);
  return {
    ...effect,
    doubts: [...new Set([...effect.doubts, attempt])],
    settles_at: hasSettled(effect, settles) ? settles : effect.settles_at,
    reason: codeOf(reason),
  };
}

/** What the shields allow next for an unknown effect. With both, a lookup precedes each resend. */
export function inDoubt(before: Effect, now: Date, last: 'call' | 'lookup', atLeast = 0): Effect {
  const looksUp = before.shields.includes('S4');
  // Only a step calls a person, so one falls due at that time, or else they are called now.
  const alertAt = after(firstSent(before), ALERT_AFTER);
  const overdue = after(now, atLeast) >= alertAt;
  const rested = afterBackoff(before, now, atLeast);
  const at = overdue || rested < alertAt ? rested : alertAt;
  const may_resend =
    before.may_resend &&
    isKeyAlive(before, at) &&
    !(looksUp && before.doubts.length >= MOST_DOUBTS_WITH_LOOKUP);
  const attention = overdue || !(may_resend || looksUp) ? 'unknown' : before.attention;
  const effect: Effect = { ...before, state: 'unknown', may_resend, attention };

  if (may_resend && !(looksUp && last === 'call')) return then(effect, 'send', at);
  if (!looksUp) return then(effect, null);
  const settling =
    effect.settles_at && effect.settles_at > now && !atLeast ? effect.settles_at : null;
  return then(effect, 'look_up', earliest(at, settling));
}
