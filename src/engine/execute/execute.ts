import { newEffect } from '../../effects/effect.ts';
import { maybeSent } from '../../effects/progress/restore.ts';
import { paymentDigest, saltOf } from '../../evidence/payment-digests.ts';
import { attest } from '../../evidence/records.ts';
import { FACTS_CHANGED, STALE } from '../../protocol/reasons.ts';
import type { Outside } from '../../registry/command.ts';
import { digest } from '../../values/digest.ts';
import type { Json } from '../../values/json.ts';
import { after, SECOND } from '../../values/time.ts';
import { abandoned, executed, unsuccessful } from '../command/conclude.ts';
import { effectIdFor } from '../command/derived-ids.ts';
import { lostTimeOf } from '../command/history/lost-time.ts';
import { news, type Admitted, type Next } from '../command/next.ts';
import type { View } from '../command/outcome.ts';
import { directionOf, termsOf } from '../command/payment-terms.ts';
import { subjectOf } from '../command/record.ts';
import { lockTarget, targetChanged } from '../command/target.ts';
import { update, type Work } from '../command/work.ts';
import { prepare, run } from '../handlers/call-handler.ts';
import { THREW } from '../handlers/savepoint.ts';

/** Most effects are settled by then, and their sender gets one reply rather than two. */
const REMIND_AFTER = 10 * SECOND;

/** IDS XI, S3: the effect is on the ledger before any call is made. */
async function recordEffect(
  work: Work,
  view: View,
  outside: Outside,
  id: string,
  request: Json,
): Promise<Next> {
  const { record, definition } = view;
  const { provider, timeoutMs: timeout_ms, settleMs: settle_ms } = outside;
  const { tenant_id, target_key } = record;
  const shields = [...definition.shields];
  const plan = {
    tenant_id,
    id,
    command_id: record.id,
    provider,
    shields,
    timeout_ms,
    settle_ms,
    target_key,
    request,
  };
  const [fresh, lost] = [newEffect(plan, work.now), await lostTimeOf(work, record)];
  const effect = work.ledger.save(lost ? maybeSent(fresh, lost, work.now) : fresh, work.now);
  const direction = directionOf(definition, work.engine.handlers);
  const terms = termsOf(definition, record, request, direction);
  attest(work, subjectOf(record), 'effect.recorded', {
    effect_id: id,
    attempt: 0,
    provider,
    shields,
    request_digest: digest(request),
    payment_digest: terms ? paymentDigest(saltOf(id, request), terms) : null,
    direction,
  });
  const waiting = { state: 'executing', remind_at: after(work.now, REMIND_AFTER) } as const;
  return { stage: 'hand_over', view: update(work, view, waiting), effect };
}

/** Runs the handler, or records the effect. All that had to be asked has been answered. */
export async function execute(work: Work, { owner, view, sentBy }: Admitted): Promise<Next> {
  const { record, definition } = view;
  const { outside } = definition;
  const effectId = outside ? await effectIdFor(work, record) : '';
  await lockTarget(work, record.target_key);

  const runResult = outside
    ? await prepare(work, owner, view, effectId)
    : await run(work, owner, view);
  if (!runResult.ok) {
    const state = runResult === THREW ? 'failed' : 'rejected';
    const { reason, result } = runResult;
    if (reason === FACTS_CHANGED)
      return { stage: 'ask_again', owner, view, sentBy, change: reason };
    const ended =
      reason === STALE
        ? abandoned(work, view, 'rejected', reason, result)
        : unsuccessful(work, view, state, reason, result);
    return news(ended);
  }

  if (record.target_key) await targetChanged(work, record.target_key, record);
  const changed = { definition, record: { ...record, changed_at: work.writtenAt } };
  if (outside) return recordEffect(work, changed, outside, effectId, runResult.result);
  return news(await executed(work, changed, runResult.result));
}
