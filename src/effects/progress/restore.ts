// A restore or a failover forgets commits, and the provider does not. So an effect that the ledger
// shows as unsent may have been sent.
import { after, earliest } from '../../values/time.ts';
import { FORGOTTEN_ATTEMPT, isFinal, type Effect } from '../effect.ts';
import type { LookupAnswer } from '../provider.ts';
import { afterBackoff, hasSettled, isKeyAlive, then } from './schedule.ts';
import { doubted, inDoubt } from './states.ts';

/** About a quarter of an hour. */
const MOST_LOOKUPS_BEFORE_SENDING = 10;

function beforeAPerson(effect: Effect, now: Date): Effect {
  return inDoubt({ ...effect, may_resend: false, attention: 'unknown' }, now, 'lookup');
}

/** The time in which attempts may have been made that the database no longer knows of. */
export interface LostTime {
  readonly from: Date;
  readonly until: Date;
}

/** Puts an open effect in doubt. It is sent only under its key, or once a lookup has ruled it out. */
export function maybeSent(before: Effect, { from, until }: LostTime, now: Date): Effect {
  if (isFinal(before) || before.state === 'pending') return before;
  const known =
    before.state === 'sent' ? doubted(before, before.attempt, before.deadline ?? until) : before;
  const doubtful = {
    ...doubted(known, FORGOTTEN_ATTEMPT, after(until, before.timeout_ms), 'restored'),
    first_sent_at: earliest(before.first_sent_at, from),
    lookups: 0,
  };
  const effect = before.state === 'sent' ? inDoubt(doubtful, now, 'call') : doubtful;
  if (effect.shields.includes('S4')) return then(effect, 'look_up', now);
  return effect.state === 'unknown' ? effect : then(effect, 'send', now);
}

/** A lookup that came before sending has not found the effect, or has got no answer. */
export function afterLookBeforeSending(
  effect: Effect,
  asked: Effect,
  answer: Extract<LookupAnswer, { kind: 'not_found' | 'unknown' }>,
  now: Date,
): Effect {
  const isInDoubt = effect.doubts.length > 0;
  if (answer.kind === 'not_found' && hasSettled(effect, asked.updated_at)) {
    const ruledOut = { doubts: [], settles_at: null, reason: null, first_sent_at: null };
    return then({ ...effect, ...(isInDoubt && ruledOut) }, 'send', now);
  }
  if (effect.may_resend && (!isInDoubt || isKeyAlive(effect, now)))
    return then(effect, 'send', now);
  if (answer.kind === 'not_found') return then(effect, 'look_up', effect.settles_at);

  // With no reason, the operation has no way to tell before a first call, and asking again is no use.
  if (answer.reason === undefined)
    return isInDoubt ? beforeAPerson(effect, now) : then(effect, 'send', now);
  if (effect.lookups < MOST_LOOKUPS_BEFORE_SENDING)
    return then(effect, 'look_up', afterBackoff(effect, now));
  return beforeAPerson(doubted(effect, FORGOTTEN_ATTEMPT, now, 'not_ruled_out'), now);
}
