// Time has passed between a question and its answer, so all that allowed the command is checked again.
import { canonical } from '../../values/digest.ts';
import type { Json } from '../../values/json.ts';
import { abandoned, discarded } from '../command/conclude.ts';
import { whyNoLongerNeeded } from '../command/history/lineage.ts';
import { news, type Admitted, type Change, type Next } from '../command/next.ts';
import { hasNewOverlap } from '../command/overlaps/overlaps.ts';
import { isPaused } from '../command/rights/permissions.ts';
import { whyUntimely } from '../command/untimely.ts';
import type { Work } from '../command/work.ts';
import { authorize } from '../handlers/authorize.ts';
import { readFacts } from '../handlers/call-handler.ts';
import { retractionAgainst } from './edited-messages.ts';

/** Whether the facts are still those that were shown, in whatever order. */
function areSame(shown: Json, current: Json): boolean {
  const byName = (facts: Json): string => canonical(Object.fromEntries(facts as [string, Json][]));
  return byName(shown) === byName(current);
}

export async function recheck(work: Work, { owner, view }: Admitted): Promise<Next> {
  const { record, definition } = view;
  const again = (change: Change): Next => ({ stage: 'ask_again', owner, view, change });
  const stop = (reason: string, result = record.result): Next =>
    news(abandoned(work, view, 'rejected', reason, result));

  const retraction = await retractionAgainst(work, owner, record);
  if (retraction)
    return retraction.isNamed ? news(discarded(work, view, owner.id)) : again('edited');
  if (work.registry.commands.get(definition.id)?.digest !== definition.digest)
    return again('definition_changed');
  const allowed = await authorize(work, owner, view);
  if (!allowed.ok) return stop(allowed.reason, allowed.result);
  if (isPaused(work, definition)) return stop('paused');
  const moot = (await whyNoLongerNeeded(work, record)) ?? whyUntimely(work, view);
  if (moot) return stop(moot);
  if (await hasNewOverlap(work, view)) return again('overlap');
  if (record.challenge?.facts) {
    const facts = await readFacts(work, owner, view);
    if (!facts.ok) return stop(facts.reason, facts.result);
    if (!areSame(record.challenge.facts, facts.result)) return again('facts_changed');
  }
  return { stage: record.state === 'awaiting_confirmation' ? 'step_up' : 'execute', owner, view };
}
