// What a change on the ledger means for its command, the handler's books and the people concerned.
import {
  bookingOf,
  isFinal,
  isOnRecordAsUnpaid,
  isSurelyUnsent,
  type Effect,
} from '../../effects/effect.ts';
import { cancelled } from '../../effects/progress/states.ts';
import { transition, type Word } from '../../effects/progress/transition.ts';
import type { DataOf } from '../../evidence/catalogue.ts';
import { referenceDigest } from '../../evidence/payment-digests.ts';
import { attest } from '../../evidence/records.ts';
import { tookEffect } from '../../protocol/lifecycle.ts';
import { AWAITING_PAYER } from '../../protocol/reasons.ts';
import { placeholdersIn } from '../../values/template.ts';
import { executed, unsuccessful } from '../command/conclude.ts';
import { liveUndo, otherLiveAttempt } from '../command/history/lineage.ts';
import { raiseAlert } from '../command/monitoring/alerts.ts';
import type { View } from '../command/outcome.ts';
import { listCorrected } from '../command/overlaps/overlaps.ts';
import { overturned } from '../command/overturn.ts';
import { audienceOf, subjectOf } from '../command/record.ts';
import { tellAll, update, type Work } from '../command/work.ts';
import { book } from './book.ts';

async function announce(
  work: Work,
  kind: 'news' | 'accepted' | 'corrected',
  view: View,
): Promise<View> {
  await tellAll(work, audienceOf(view.record), { kind, own: true, ...view });
  return view;
}

function aboutEffect({ id, attempt, reference }: Effect): DataOf<'effect.referenced'> {
  return { effect_id: id, attempt, reference_digest: referenceDigest(id, reference) };
}

/** Brings the command in line with its effect's new state, and tells the people who wait for it. */
async function updateCommand(work: Work, view: View, effect: Effect): Promise<View> {
  const { record } = view;
  const { state, reason, result } = effect;
  const subject = subjectOf(record);
  const about = aboutEffect(effect);

  switch (state) {
    case 'succeeded': {
      attest(work, subject, 'effect.succeeded', about);
      const kind = record.state === 'failed' ? 'corrected' : 'news';
      return announce(work, kind, await executed(work, view, result));
    }
    case 'failed':
    case 'reversed':
    case 'cancelled': {
      attest(work, subject, `effect.${state}`, { ...about, reason });
      const why = reason ?? 'provider_refused';
      return tookEffect(record.state)
        ? announce(work, 'corrected', await overturned(work, view, why, result))
        : announce(work, 'news', unsuccessful(work, view, 'failed', why, result));
    }
    case 'pending': {
      attest(work, subject, 'effect.pending', { ...about, ...(reason && { reason }) });
      // The command keeps the result that held the link, so that a resend shows the same one.
      const shown = { reason, result: reason === AWAITING_PAYER ? result : null };
      const waiting = update(work, view, { state: 'executing', remind_at: null, ...shown });
      return announce(work, reason ? 'news' : 'accepted', waiting);
    }
    case 'unknown': {
      if (record.state === 'outcome_unknown') return view;
      attest(work, subject, 'effect.unknown', { ...about, reason });
      const unknown = update(work, view, { state: 'outcome_unknown', remind_at: null });
      return announce(work, 'news', unknown);
    }
    case 'recorded':
    case 'sent':
      return view;
  }
}

async function alertAdmins(work: Work, view: View, effect: Effect): Promise<void> {
  const { id: effectId, attention, reason } = effect;
  if (!attention) return;
  const findSequel = { contradicted: otherLiveAttempt, reversed: liveUndo };
  const sequel =
    attention === 'contradicted' || attention === 'reversed'
      ? await findSequel[attention](work, view.record)
      : undefined;
  const kind = `effect_${attention}` as const;
  await raiseAlert(work, { kind, view, effectId, reason, sequel: sequel?.id ?? null });
}

/** Saves an effect's next row with all that follows from it. The command's lock is held. */
export async function advance(
  work: Work,
  view: View,
  before: Effect,
  next: Effect,
): Promise<Effect> {
  if (next === before) return before;
  const isNews =
    next.state !== before.state || (next.state === 'pending' && next.reason !== before.reason);
  const wasBooked = isFinal(before) && before.next_step !== 'book';
  const booked_before = wasBooked ? bookingOf(before) : before.booked_before;
  const effect = work.ledger.save(
    isNews && isFinal(next) ? await book(work, view, { ...next, booked_before }) : next,
    work.now,
  );
  const followed = isNews ? await updateCommand(work, view, effect) : view;
  // A command that stays as it was has gained no record, and so none that seals the reference.
  if (followed === view && effect.reference !== before.reference)
    attest(work, subjectOf(view.record), 'effect.referenced', aboutEffect(effect));
  const isContradicted = effect.attention === 'contradicted' && before.attention !== 'contradicted';
  if (view.record.state === 'failed' && (followed.record.state !== 'failed' || isContradicted))
    await listCorrected(work, view);
  if (effect.attention === before.attention) return effect;

  // Whoever was told that it failed may be about to pay another way, and then waits for our word.
  const wasOrIsContradicted = [before.attention, effect.attention].includes('contradicted');
  if (!isNews && isOnRecordAsUnpaid(effect) && wasOrIsContradicted)
    await announce(work, 'news', followed);
  await alertAdmins(work, followed, effect);
  return effect;
}

/** The effect's next row, given someone's word about it. */
export function effectAfter(work: Work, { definition }: View, effect: Effect, word: Word): Effect {
  const texts = definition.pendingReply && Object.values(definition.pendingReply);
  const link = texts?.flatMap(placeholdersIn).filter((path) => path.startsWith('result.'));
  return transition(effect, word, { now: work.now, link });
}

/** Fails a command whose effect has surely not left yet. Resolves to whether it did. */
export async function withdrawUnsent(work: Work, view: View): Promise<boolean> {
  const effect = view.record.state === 'executing' && (await work.ledger.ofCommand(view.record.id));
  if (!effect || !isSurelyUnsent(effect)) return false;
  await advance(work, view, effect, cancelled(effect, 'withdrawn', work.now));
  return true;
}
