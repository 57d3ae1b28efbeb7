// The one function from an effect's row and someone's word about it to its next row.
//
//   recorded ▶ sent ─┬▶ succeeded ◀▶ reversed
//       │            ├▶ failed ────▶ succeeded    it acted late, or an admin was wrong
//       ▼            ├▶ pending      waits for the provider, or for the payer
//   cancelled        └▶ unknown
import { after, backoff, MINUTE } from '../../values/time.ts';
import { isFinal, type Effect } from '../effect.ts';
import type { CallAnswer, Finding, LookupAnswer } from '../provider.ts';
import { isStuck, pending, stillPending, type LinkPaths } from './pending.ts';
import { afterResolve, RESOLVED_DONE, type Verdict } from './resolve.ts';
import { afterLookBeforeSending } from './restore.ts';
import { afterBackoff, firstSent, hasSettled, then, whenToSeeIfPaid } from './schedule.ts';
import {
  codeOf,
  confirmed,
  doubted,
  failed,
  givenUp,
  inDoubt,
  reversed,
  succeeded,
  watched,
} from './states.ts';

/** A payment that could not be sent for this long would surprise its sender by going out. */
const STOP_SENDING_AFTER = 15 * MINUTE;
/** Why a lookup settles nothing, where an admin can do something about it. */
const WORTH_KEEPING = ['address_changed', 'undeclared_failure', 'unlisted_status'];

/** A finding that says what became of the money. */
export type Definite = Exclude<Finding, { kind: 'unknown' }>;

export type Word =
  /** The answer to an attempt, which may have been given up since. */
  | { readonly from: 'call'; readonly attempt: number; readonly answer: CallAnswer }
  /** `asked` is the effect as it was when the lookup began, at its `updated_at`. */
  | { readonly from: 'lookup'; readonly asked: Effect; readonly answer: LookupAnswer }
  /** The content of a signed callback, where no lookup can check it. It may be late or out of order. */
  | { readonly from: 'callback'; readonly answer: Definite }
  | { readonly from: 'admin'; readonly verdict: Verdict; readonly by: string };

export interface Circumstances {
  readonly now: Date;
  readonly link: LinkPaths;
}

export function isDefinite(answer: CallAnswer | LookupAnswer): answer is Definite {
  return answer.kind === 'succeeded' || answer.kind === 'refused' || answer.kind === 'pending';
}

export function isOpenAttempt(effect: Effect, attempt: number): boolean {
  return effect.state === 'sent' && effect.attempt === attempt;
}

/** Nothing has happened to the effect since it was as `asked`. */
export function isUnchanged(effect: Effect, asked: Effect): boolean {
  return (['state', 'attempt', 'lookups', 'resolved_by'] as const).every(
    (field) => effect[field] === asked[field],
  );
}

/** A booking that is owed comes first. It takes up the watch again once it is made. */
function unlessBooking(before: Effect, next: Effect): Effect {
  return before.next_step === 'book' ? then(next, 'book', before.due_at) : next;
}

/** The provider is working on an effect that we have on record as failed. */
function pendingAfterAll(effect: Effect, now: Date): Effect {
  // That it is pending is what a person has overruled. Only its success would contradict them.
  const isOverruled =
    effect.reason === 'overruled' || (effect.resolved_by !== null && isStuck(effect, now));
  const attention = isOverruled ? effect.attention : 'contradicted';
  const next = isOverruled ? whenToSeeIfPaid : afterBackoff;
  return then({ ...effect, attention, settles_at: now }, 'look_up', next(effect, now));
}

function disputed(effect: Effect): Effect {
  return { ...effect, attention: 'disputed' };
}

/** What follows if a finding is true now. */
function believe(effect: Effect, found: Definite, { now, link }: Circumstances): Effect {
  if (!isFinal(effect)) {
    if (found.kind === 'pending') return pending(effect, found, link, now);
    return found.kind === 'succeeded' ? succeeded(effect, found) : failed(effect, found);
  }
  if (effect.state === 'succeeded') {
    if (found.kind === 'succeeded' && effect.reason === RESOLVED_DONE)
      return confirmed(effect, found);
    if (found.kind !== 'refused') return effect;
    // The admin may know that it was paid another way, as when a link then expires.
    if (effect.reason === RESOLVED_DONE && found.reason !== 'reversed') return disputed(effect);
    return { ...reversed(effect, found), resolved_by: null, attention: 'reversed' };
  }
  // An admin may know of a reversal, such as a chargeback, that the provider's API does not show.
  if (effect.state === 'reversed' && effect.resolved_by !== null) return effect;
  if (found.kind === 'succeeded') return { ...succeeded(effect, found), resolved_by: null };
  if (effect.state === 'reversed') return effect;
  if (found.kind === 'pending') return unlessBooking(effect, pendingAfterAll(effect, now));
  const attention = effect.attention === 'contradicted' ? null : effect.attention;
  return unlessBooking(effect, then({ ...effect, attention, settles_at: null }, null));
}

/** A finding of unknown age. Money that moved counts, unless it is known to have come back since. */
function believeIfPaid(effect: Effect, found: Definite, circumstances: Circumstances): Effect {
  const counts = found.kind === 'succeeded' && effect.reason !== 'reversed';
  return counts ? believe(effect, found, circumstances) : effect;
}

function afterUnsent(
  effect: Effect,
  reason: string | undefined,
  atLeast: number,
  now: Date,
): Effect {
  const wait = Math.max(backoff(effect.attempt, MINUTE), atLeast);
  const at = after(now, wait);
  return at > after(firstSent(effect), STOP_SENDING_AFTER)
    ? failed(effect, { reason: 'provider_unreachable' })
    : then({ ...effect, state: 'recorded', reason: codeOf(reason) }, 'send', at);
}

function afterCall(effect: Effect, answer: CallAnswer, circumstances: Circumstances): Effect {
  const { now } = circumstances;
  if (answer.kind === 'unknown') {
    const doubtful = doubted(effect, effect.attempt, effect.deadline ?? now, answer.reason);
    return inDoubt(doubtful, now, 'call', answer.retryAfterMs);
  }
  // That this attempt did nothing proves nothing about an earlier one.
  const isInDoubt = effect.doubts.length > 0;
  if (answer.kind === 'unsent')
    return isInDoubt
      ? inDoubt(effect, now, 'call', answer.retryAfterMs)
      : afterUnsent(effect, answer.reason, answer.retryAfterMs ?? 0, now);
  if (answer.kind === 'refused' && isInDoubt)
    return inDoubt({ ...effect, may_resend: false }, now, 'call');
  return believe(effect, answer, circumstances);
}

/** The answer to an attempt that had been given up speaks for that attempt alone. */
function afterLateAnswer(
  effect: Effect,
  attempt: number,
  answer: CallAnswer,
  circumstances: Circumstances,
): Effect {
  if (answer.kind === 'succeeded') return believeIfPaid(effect, answer, circumstances);
  if (answer.kind === 'pending') return believe(effect, answer, circumstances);
  const wasOnlyDoubt =
    effect.state === 'unknown' && effect.doubts.every((doubt) => doubt === attempt);
  if (answer.kind === 'unknown' || !wasOnlyDoubt) return effect;
  return failed(effect, answer.kind === 'refused' ? answer : { reason: 'provider_unreachable' });
}

function afterLookup(
  effect: Effect,
  asked: Effect,
  answer: LookupAnswer,
  circumstances: Circumstances,
): Effect {
  const { now } = circumstances;
  if (!isUnchanged(effect, asked))
    return isDefinite(answer) ? believeIfPaid(effect, answer, circumstances) : effect;
  if (isDefinite(answer)) return believe(effect, answer, circumstances);

  if (effect.state === 'recorded') return afterLookBeforeSending(effect, asked, answer, now);
  if (effect.state === 'pending') return stillPending(effect, now);
  if (isFinal(effect)) return watched(effect, now);
  if (answer.kind === 'not_found' && hasSettled(effect, asked.updated_at))
    return givenUp(effect, 'not_found_at_provider', now);
  const reason = WORTH_KEEPING.find((kept) => 'reason' in answer && answer.reason === kept);
  return inDoubt({ ...effect, reason: reason ?? effect.reason }, now, 'lookup');
}

function afterCallback(effect: Effect, answer: Definite, circumstances: Circumstances): Effect {
  if (!isFinal(effect)) return believe(effect, answer, circumstances);
  if (effect.state !== 'succeeded' || answer.kind !== 'refused')
    return believeIfPaid(effect, answer, circumstances);
  // Only a reversal is sure to be newer than a success. A failure may be of a try before it.
  return answer.reason === 'reversed' ? believe(effect, answer, circumstances) : disputed(effect);
}

/** Returns the same object if the word changes nothing. */
export function transition(effect: Effect, word: Word, circumstances: Circumstances): Effect {
  switch (word.from) {
    case 'call':
      return isOpenAttempt(effect, word.attempt)
        ? afterCall(effect, word.answer, circumstances)
        : afterLateAnswer(effect, word.attempt, word.answer, circumstances);
    case 'lookup':
      return afterLookup(effect, word.asked, word.answer, circumstances);
    case 'callback':
      return afterCallback(effect, word.answer, circumstances);
    case 'admin':
      return afterResolve(effect, word.verdict, word.by, circumstances.now);
  }
}
