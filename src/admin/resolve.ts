// `resolve`: an admin settles an effect, corrects its outcome, records a reversal, or stops it.
import type { Caller } from '../access/caller.ts';
import { isFinal, isSurelyUnsent, type Effect, type EffectState } from '../effects/effect.ts';
import {
  agreesWith,
  isQuestioned,
  resolveRefusal,
  type Verdict,
} from '../effects/progress/resolve.ts';
import { liveUndo, otherLiveAttempt } from '../engine/command/history/lineage.ts';
import type { RunResult, View } from '../engine/command/outcome.ts';
import { subjectOf, type CommandRecord } from '../engine/command/record.ts';
import { endWindow } from '../engine/command/target.ts';
import { viewOf, type AdminAction, type Work } from '../engine/command/work.ts';
import { advance, effectAfter } from '../engine/settle/effect-outcome.ts';
import { attest } from '../evidence/records.ts';
import { STALE } from '../protocol/reasons.ts';
import { ON_RECORD_WORDS } from '../registry/languages/on-record.ts';
import type { JsonObject } from '../values/json.ts';
import { argOf, refusal } from './action.ts';

/** What the prompt says of the effect, so that nobody overrules an outcome that they have not seen. */
const ON_RECORD: Readonly<Record<EffectState, JsonObject>> = {
  recorded: ON_RECORD_WORDS.unsent,
  sent: ON_RECORD_WORDS.unknown,
  unknown: ON_RECORD_WORDS.unknown,
  pending: ON_RECORD_WORDS.pending,
  succeeded: ON_RECORD_WORDS.done,
  failed: ON_RECORD_WORDS.failed,
  cancelled: ON_RECORD_WORDS.failed,
  reversed: ON_RECORD_WORDS.reversed,
};

function verdictOf(view: View): Verdict {
  return argOf(view, 'outcome') === 'done' ? 'done' : 'failed';
}

async function lockNamed(
  work: Work,
  view: View,
): Promise<{ record: CommandRecord; effect: Effect } | undefined> {
  const record = await work.commands.lock(argOf(view, 'id'));
  const effect = record && (await work.ledger.ofCommand(record.id));
  return effect && { record, effect };
}

function refusalOf(
  work: Work,
  view: View,
  record: CommandRecord,
  effect: Effect,
): RunResult | undefined {
  const { challenge, expected_revision: expected } = view.record;
  if (expected !== null && expected !== effect.state)
    return refusal(STALE, { state: effect.state });
  if (record.erased_at) return refusal('erased');
  // A prompt of the first release showed no outcome, and could overrule none.
  if (challenge && !challenge.facts?.length && isFinal(effect) && !isQuestioned(effect))
    return refusal('already_settled');
  const reason = resolveRefusal(effect, verdictOf(view), work.now);
  const wait_ms = (effect.settles_at ?? work.now).getTime() - work.now.getTime();
  return reason && refusal(reason, reason === 'too_early' ? { wait_ms } : null);
}

/** In "done, failed, done", the third must run, though its key is the first's. */
async function endEarlierKey(work: Work, { record }: View): Promise<void> {
  for (const holder of await work.commands.lockHolders([record.idempotency_key]))
    if (holder.outcome_ref !== null) endWindow(work, await viewOf(work, holder), null);
}

export const resolve: AdminAction = {
  async check(work, _, view) {
    const named = await lockNamed(work, view);
    if (!named) return refusal('no_such_effect');
    const { record, effect } = named;
    const isSaidAlready =
      effect.resolved_by !== null && agreesWith(effect, verdictOf(view)) && !isQuestioned(effect);
    if (isSaidAlready) return undefined;
    await endEarlierKey(work, view);
    return refusalOf(work, view, record, effect);
  },

  async facts(work, view): Promise<JsonObject> {
    const named = await lockNamed(work, view);
    if (!named) return {};
    const { record, effect } = named;
    const isInDoubt = effect.state === 'recorded' && !isSurelyUnsent(effect);
    const findSequel = effect.state === 'succeeded' ? liveUndo : otherLiveAttempt;
    const sequel = isFinal(effect) ? await findSequel(work, record) : undefined;
    return {
      on_record: isInDoubt ? ON_RECORD.unknown : ON_RECORD[effect.state],
      ...(sequel && { followed_by: sequel.id }),
    };
  },

  async run(work, caller, view) {
    const named = await lockNamed(work, view);
    if (!named) return refusal('no_such_effect');
    const { record, effect } = named;
    const refused = refusalOf(work, view, record, effect);
    if (refused) return refused;

    const [verdict, by] = [verdictOf(view), view.record.id];
    const data = {
      effect_id: effect.id,
      attempt: effect.attempt,
      outcome: verdict,
      by_command_id: by,
    };
    attest(work, subjectOf(record, caller.id), 'effect.resolved', data);
    const resolved = await viewOf(work, record);
    const next = effectAfter(work, resolved, effect, { from: 'admin', verdict, by });
    await advance(work, resolved, effect, next);
    return { ok: true, result: null };
  },
};

/** Adds to the evidence of a command's effect which statement its `resolution` went by. */
export async function citeStatement(
  work: Work,
  caller: Caller,
  commandId: string,
  resolution: CommandRecord,
  { sha256, line }: { readonly sha256: string; readonly line: number | null },
): Promise<void> {
  const record = await work.commands.lock(commandId);
  const effect = await work.ledger.ofCommand(commandId);
  if (!record || !effect) throw new Error(`${commandId} was resolved, but has no effect`);
  attest(work, subjectOf(record, caller.id), 'effect.reconciled', {
    effect_id: effect.id,
    attempt: effect.attempt,
    by_command_id: resolution.id,
    statement_sha256: sha256,
    line,
  });
}
