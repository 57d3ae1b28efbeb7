// The ways in which a command ends. Each leaves the outcome's record, to which replays point.
import { findActor } from '../../access/actors.ts';
import { attest } from '../../evidence/records.ts';
import type { Json } from '../../values/json.ts';
import { after } from '../../values/time.ts';
import type { View } from './outcome.ts';
import { audienceOf, subjectOf, type CommandRecord } from './record.ts';
import { tellAll, update, viewOf, type Work } from './work.ts';

/** The window runs from the outcome. A key that was given up early stays so. */
function windowOf(
  work: Work,
  { record, definition }: View,
): [Date, { window_ends_at: string | null }] {
  const end = after(work.now, definition.windowMs);
  return [end, { window_ends_at: record.holds_key ? end.toISOString() : null }];
}

/** Whoever was told that a command was done hears when someone else's command takes it back. */
export async function tellTakenBack(work: Work, view: View, by: CommandRecord): Promise<void> {
  const sender = await findActor(work.tx, work.tenant.id, by.actor_id);
  const told = [...audienceOf(by), sender?.id, ...(sender?.former_ids ?? [])];
  const others = audienceOf(view.record).filter((id) => !told.includes(id));
  await tellAll(work, others, { kind: 'taken_back', by: await viewOf(work, by), ...view });
}

async function compensate(work: Work, undo: CommandRecord): Promise<void> {
  const original = undo.undo_of && (await work.commands.lock(undo.undo_of));
  if (!original || original.state !== 'executed') return;
  const data = { reason: 'undone', by_command_id: undo.id } as const;
  const outcome_ref = attest(
    work,
    subjectOf(original, undo.actor_id),
    'execution.compensated',
    data,
  );
  const changes = { state: 'compensated', reason: 'undone', outcome_ref } as const;
  await tellTakenBack(work, update(work, await viewOf(work, original), changes), undo);
}

export async function executed(work: Work, view: View, result: Json): Promise<View> {
  const { record } = view;
  const [ttl_expires_at, window] = windowOf(work, view);
  const corrects = record.outcome_ref ?? undefined;
  const outcome_ref = attest(work, subjectOf(record), 'execution.executed', {
    corrects,
    ...window,
  });
  const changes = {
    state: 'executed',
    reason: null,
    result,
    outcome_ref,
    ttl_expires_at,
    remind_at: null,
  } as const;
  const concluded = update(work, view, changes);
  await compensate(work, record);
  return concluded;
}

/** It was tried and did nothing. It keeps its key, since failures replay like successes. */
export function unsuccessful(
  work: Work,
  view: View,
  state: 'failed' | 'rejected',
  reason: string,
  result: Json,
): View {
  const [ttl_expires_at, window] = windowOf(work, view);
  const outcome_ref = attest(work, subjectOf(view.record), `execution.${state}`, {
    reason,
    ...window,
  });
  return update(work, view, {
    state,
    reason,
    result,
    outcome_ref,
    ttl_expires_at,
    remind_at: null,
    holds_recovery: false,
  });
}

/** Stores the end of a command that holds no key from now on, for `history` and `why`. */
export function endWithoutKey(
  work: Work,
  view: View,
  ending: Pick<CommandRecord, 'state' | 'reason' | 'result' | 'outcome_ref'>,
): View {
  return update(work, view, { ...ending, holds_key: false, holds_recovery: false });
}

/** It was never tried. Its key is free at once, so the person can simply send it again. */
export function abandoned(
  work: Work,
  view: View,
  state: 'rejected' | 'discarded' | 'expired',
  reason: string,
  result: Json = null,
): View {
  const outcome_ref = attest(work, subjectOf(view.record), 'execution.rejected', {
    reason,
    window_ends_at: null,
  });
  return endWithoutKey(work, view, { state, reason, result, outcome_ref });
}

/** Whether the command came as far as its handler or provider, or still may. */
export function wasAdmitted({ outcome_ref, ttl_expires_at }: CommandRecord): boolean {
  return outcome_ref === null || ttl_expires_at !== null;
}

export function discarded(work: Work, view: View, actorId: string): View {
  attest(work, subjectOf(view.record, actorId), 'confirmation.discarded', {});
  return abandoned(work, view, 'discarded', 'discarded');
}

/** Ends a command whose confirmation, code or approval did not come in time. */
export function expire(work: Work, view: View): View {
  const { record } = view;
  if (record.state === 'awaiting_confirmation')
    attest(work, subjectOf(record), 'confirmation.expired', {});
  else
    attest(work, subjectOf(record), 'step_up.expired', {
      method: record.state === 'awaiting_approval' ? 'approval' : 'totp',
    });
  return abandoned(work, view, 'expired', 'expired');
}

/** The same, telling these people. */
export async function lapse(work: Work, view: View, actorIds: readonly string[]): Promise<View> {
  const expired = expire(work, view);
  for (const id of actorIds)
    await work.engine.tell(work, id, {
      kind: 'news',
      own: id === view.record.actor_id,
      ...expired,
    });
  return expired;
}
