import { findActor } from '../access/actors.ts';
import { callerOf, type Caller } from '../access/caller.ts';
import { linksOf } from '../protocol/envelope.ts';
import { authorize, isPaused } from './authorize.ts';
import { stepUpOrExecute } from './challenge.ts';
import { abandoned } from './conclude.ts';
import { conform } from './draft.ts';
import { execute } from './execute.ts';
import { isMoot } from './lineage.ts';
import type { Outcome, View } from './outcome.ts';
import { submit } from './submit.ts';
import { update, type Work } from './work.ts';

/** The sender of a command, with the rights that they have now. */
export async function ownerOf(work: Work, { record }: View): Promise<Caller> {
  const actor = await findActor(work.tx, work.tenant.id, record.actor_id);
  if (!actor) throw new Error(`The actor of ${record.id} is gone`);
  return callerOf(actor, work.registry);
}

/** An envelope is frozen with its revision, so a new command takes its place and asks afresh. */
async function askAgain(work: Work, owner: Caller, view: View): Promise<Outcome> {
  const { record } = view;
  const { args: earlier, note, source } = record.envelope;
  const replaced = abandoned(work, view, 'rejected', 'definition_changed');
  const definition = work.registry.commands.get(view.definition.id);
  const args = definition && definition.class !== 'I0' && conform(definition, earlier);
  if (!args) return { kind: 'news', own: true, ...replaced };

  const causes = [...(record.challenge?.causes ?? []), 'definition_changed' as const];
  const follows = { record, links: linksOf(record.envelope), retryOrigin: record.retry_origin };
  const asked = await submit(work, {
    caller: owner,
    channel: source.channel,
    forwarded: false,
    definition,
    args,
    note,
    expectedRevision: record.expected_revision,
    causes,
    follows,
  });
  // Those who waited for the old command now wait for the new one.
  return asked.kind === 'news'
    ? { ...asked, ...update(work, asked, { watchers: record.watchers }) }
    : asked;
}

/**
 * Goes on with a command whose open question has been answered. Time has passed since it was
 * accepted, so all that allowed it then is checked again. The outcome is the owner's.
 */
export async function resume(work: Work, owner: Caller, view: View): Promise<Outcome> {
  const { record, definition } = view;
  if (work.registry.commands.get(definition.id)?.digest !== definition.digest)
    return askAgain(work, owner, view);

  const stop = (reason: string, result = record.result): Outcome => ({
    kind: 'news',
    own: true,
    ...abandoned(work, view, 'rejected', reason, result),
  });
  const allowed = await authorize(work, owner, view);
  if (!allowed.ok) return stop(allowed.reason, allowed.result);
  if (isPaused(work, definition)) return stop('paused');
  if (await isMoot(work, record)) return stop('original_took_effect');
  return record.state === 'awaiting_confirmation'
    ? stepUpOrExecute(work, owner, view)
    : execute(work, owner, view);
}
