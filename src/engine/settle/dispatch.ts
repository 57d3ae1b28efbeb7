// One step of one effect: claim it in a transaction, contact the provider, and record the answer.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Effect } from '../../effects/effect.ts';
import { codeOf } from '../../effects/progress/states.ts';
import { heldBack, startAttempt, startLookup, withdrawn } from '../../effects/progress/steps.ts';
import { isOpenAttempt } from '../../effects/progress/transition.ts';
import type { CallAnswer } from '../../effects/provider.ts';
import { attemptsOnRecord } from '../../evidence/query.ts';
import { attest } from '../../evidence/records.ts';
import { TamperedError } from '../../keys/keyring.ts';
import { DatabaseDownError } from '../../store/sql.ts';
import { extend } from '../../values/extend.ts';
import { storable, type Json } from '../../values/json.ts';
import { backoff, SECOND } from '../../values/time.ts';
import { whyNoLongerNeeded } from '../command/history/lineage.ts';
import { predatesConnection } from '../command/history/lost-time.ts';
import { unlessTampered } from '../command/monitoring/alerts.ts';
import type { View } from '../command/outcome.ts';
import { hasCorrectedOverlap } from '../command/overlaps/overlaps.ts';
import { subjectOf } from '../command/record.ts';
import { isPaused } from '../command/rights/permissions.ts';
import type { Engine, Work } from '../command/work.ts';
import { book } from './book.ts';
import { advance, effectAfter } from './effect-outcome.ts';
import { lookUp } from './look-up.ts';
import { addressOf, callProvider, type Claimed } from './provider-call.ts';
import { withEffect, type EffectKey } from './with-effect.ts';

/** About five minutes. An answer is worth keeping through a restart of the database. */
const TRIES_TO_RECORD = 60;

async function nextAttempt(work: Work, view: View, effect: Effect): Promise<Effect> {
  const { record, definition } = view;
  // An earlier copy of the row has a good MAC too.
  if ((await attemptsOnRecord(work.tx, work.tenant.id, effect.command_id)) > effect.attempt)
    throw new TamperedError('effects', effect.command_id);
  const canRuleOut = effect.state === 'recorded' && effect.shields.includes('S4');
  if (canRuleOut && (await predatesConnection(work, record, effect)))
    return startLookup(effect, work.now);

  const moot = await whyNoLongerNeeded(work, record);
  if (moot) return withdrawn(effect, moot, work.now);
  if (await hasCorrectedOverlap(work, view)) return withdrawn(effect, 'same_took_effect', work.now);
  if (isPaused(work, definition) || work.tenant.restore?.holding) return heldBack(effect, work.now);
  if (await work.ledger.mustWait(effect, work.now)) return effect;
  // Read afresh: the locks may have taken a while, and the deadline must not be spent on them.
  return startAttempt(effect, addressOf(work.engine, work.tenant, effect), work.engine.clock.now());
}

function nextRow(work: Work, view: View, due: Effect): Promise<Effect> | Effect {
  switch (due.next_step) {
    case 'look_up':
      return startLookup(due, work.now);
    case 'send':
      return nextAttempt(work, view, due);
    case 'give_up': {
      const answer = { kind: 'unknown', reason: 'worker_lost' } as const;
      return effectAfter(work, view, due, { from: 'call', attempt: due.attempt, answer });
    }
    case 'book':
      return book(work, view, due);
    case null:
      return { ...due, due_at: null };
  }
}

/** Saves an effect's next row, and returns it if that calls for the provider. */
async function claimAs(
  work: Work,
  view: View,
  due: Effect,
  next: Effect,
): Promise<Claimed | undefined> {
  // Committed before the call: after a crash, `sent` tells us that money may have moved.
  const effect = await advance(work, view, due, next);
  const { id: effect_id, attempt, deadline } = effect;
  const sends = attempt > due.attempt && deadline;
  if (sends) {
    const data = { effect_id, attempt, deadline: deadline.toISOString() };
    attest(work, subjectOf(view.record), 'effect.sent', data);
  }
  const looksUp = effect.next_step === 'look_up' && effect.lookups > due.lookups;
  return sends || looksUp ? extend(view, { tenant: work.tenant, effect }) : undefined;
}

async function claim(work: Work, view: View, due: Effect): Promise<Claimed | undefined> {
  if (!due.due_at || due.due_at > work.now) return undefined;
  return claimAs(work, view, due, await nextRow(work, view, due));
}

/** Claims an effect that this transaction has recorded, if nothing but sending it is to be done. */
export async function claimNew(
  work: Work,
  view: View,
  effect: Effect,
): Promise<Claimed | undefined> {
  const next = effect.next_step === 'send' ? await nextAttempt(work, view, effect) : effect;
  return next.state === 'sent' ? claimAs(work, view, effect, next) : undefined;
}

async function recordAnswer(engine: Engine, sent: Effect, answer: CallAnswer): Promise<void> {
  const { id: effect_id, attempt } = sent;
  const reason = codeOf('reason' in answer ? answer.reason : undefined);
  for (let tries = 1; ; tries++) {
    try {
      await withEffect(engine, sent, (work, view, effect) => {
        const late = !isOpenAttempt(effect, attempt);
        const data = { effect_id, attempt, answer: answer.kind, reason, late };
        attest(work, subjectOf(view.record), 'effect.answered', data);
        const next = effectAfter(work, view, effect, { from: 'call', attempt, answer });
        return advance(work, view, effect, next);
      });
      return;
    } catch (error) {
      if (!(error instanceof DatabaseDownError) || tries === TRIES_TO_RECORD) throw error;
      await sleep(backoff(tries, 5 * SECOND));
    }
  }
}

async function send(engine: Engine, claimed: Claimed): Promise<void> {
  const sent = claimed.effect;
  const remember = (memo: Json): Promise<void> =>
    withEffect(engine, sent, async (work, view, effect) => {
      if (!isOpenAttempt(effect, sent.attempt)) throw new Error('This attempt has been given up');
      await advance(work, view, effect, { ...effect, memo: storable(memo) });
    });

  const { answer, late } = await callProvider(engine, claimed, remember);
  await recordAnswer(engine, sent, answer);
  late
    ?.then((lateAnswer) => recordAnswer(engine, sent, lateAnswer))
    .catch((err: unknown) =>
      engine.log.error({ err, effect_id: sent.id }, 'A late answer could not be recorded'),
    );
}

/**
 * Contacts the provider for a claim that is committed. Resolves to whether that may have made more
 * work due at once, for this effect or one that waits for it.
 */
export async function carryOut(engine: Engine, claimed: Claimed): Promise<boolean> {
  const { tenant_id, command_id, state, shields, target_key } = claimed.effect;
  await unlessTampered(engine, tenant_id, command_id, () =>
    (state === 'sent' ? send : lookUp)(engine, claimed),
  );
  return state !== 'sent' || shields.includes('S2') || target_key !== null;
}

/** Takes the step that is due for a command's effect. Any number of workers may try at once. */
export async function dispatch(engine: Engine, key: EffectKey): Promise<boolean> {
  let claimed: Claimed | undefined;
  await unlessTampered(engine, key.tenant_id, key.command_id, async () => {
    claimed = await withEffect(engine, key, claim);
  });
  return claimed ? carryOut(engine, claimed) : true;
}
