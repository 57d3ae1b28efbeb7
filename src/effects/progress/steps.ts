// The changes to an effect's row that our own workers bring about.
import type { Reason } from '../../protocol/reasons.ts';
import { after, SECOND } from '../../values/time.ts';
import { isOnRecordAsUnpaid, isSurelyUnsent, type Effect } from '../effect.ts';
import { afterBackoff, hasSettled, isKeyAlive, then } from './schedule.ts';
import { failed, inDoubt, watched } from './states.ts';

/** Lets the worker that made the call record its own timeout. */
const GRACE = SECOND;
const HOLD_POLL = 5 * SECOND;

/** Whether an attempt that may have acted went to another address, which this one knows nothing of. */
export function hasMoved(effect: Effect, address: string | undefined): boolean {
  const { sent_to } = effect;
  return (
    !isSurelyUnsent(effect) && sent_to !== null && address !== undefined && address !== sent_to
  );
}

/** Sends no more. That ends the effect, unless an earlier attempt may have acted. */
export function withdrawn(effect: Effect, reason: Reason, now: Date): Effect {
  if (effect.doubts.length > 0) return inDoubt({ ...effect, may_resend: false }, now, 'lookup');
  return failed(effect, { reason });
}

/** Opens an attempt, unless the provider's key would no longer keep it from acting twice. */
export function startAttempt(effect: Effect, address: string | undefined, now: Date): Effect {
  const isElsewhere = hasMoved(effect, address);
  if (effect.doubts.length > 0 && (isElsewhere || !effect.may_resend || !isKeyAlive(effect, now))) {
    const reason = isElsewhere ? 'address_changed' : effect.reason;
    return inDoubt({ ...effect, reason, may_resend: false }, now, 'lookup');
  }
  const deadline = after(now, effect.timeout_ms);
  const attempt = {
    attempt: effect.attempt + 1,
    deadline,
    first_sent_at: effect.first_sent_at ?? now,
    sent_to: address ?? effect.sent_to,
  };
  return then({ ...effect, ...attempt, state: 'sent' }, 'give_up', after(deadline, GRACE));
}

/** Puts off a send during a pause or a hold. A doubt is still looked up, and shown to a person. */
export function heldBack(effect: Effect, now: Date): Effect {
  return effect.state === 'unknown' || (effect.doubts.length > 0 && !effect.may_resend)
    ? inDoubt(effect, now, 'call', HOLD_POLL)
    : then(effect, 'send', after(now, HOLD_POLL));
}

/** Takes a lookup for this worker. If the worker dies, it falls due again. */
export function startLookup(effect: Effect, now: Date): Effect {
  const due = after(now, effect.timeout_ms + GRACE);
  return then({ ...effect, lookups: effect.lookups + 1 }, 'look_up', due);
}

/** Whether `settle` has passed since the last call's deadline. An operation reads it as `final`. */
export function isPastSettle(effect: Effect, now: Date): boolean {
  if (effect.state === 'recorded') return effect.doubts.length > 0 && hasSettled(effect, now);
  if (effect.state === 'unknown') return hasSettled(effect, now);
  return after(effect.deadline ?? effect.created_at, effect.settle_ms) <= now;
}

/** The handler's `settle` threw. The outcome stands, and booking it is tried again. */
export function unbooked(effect: Effect, now: Date): Effect {
  const tried = {
    ...effect,
    lookups: effect.lookups + 1,
    attention: effect.attention ?? 'unbooked',
  };
  return then(tried, 'book', afterBackoff(tried, now));
}

export function booked(effect: Effect, now: Date): Effect {
  const clear = { ...effect, attention: effect.attention === 'unbooked' ? null : effect.attention };
  if (!isOnRecordAsUnpaid(effect)) return then(clear, null);
  return effect.attention === 'contradicted' ? then(clear, 'look_up', now) : watched(clear, now);
}
