// Questions about commands, answered from the records within the asker's rights.
import type { Caller } from '../access/caller.ts';
import type { Effect } from '../effects/effect.ts';
import { standingFor, storyFor } from '../engine/command/history/standing.ts';
import { asOf, storyOf } from '../engine/command/history/story.ts';
import { objection, type Outcome, type Standing, type View } from '../engine/command/outcome.ts';
import { hasLapsed, type CommandRecord } from '../engine/command/record.ts';
import { denied, mayApprove, maySee } from '../engine/command/rights/permissions.ts';
import { viewOf, type Work } from '../engine/command/work.ts';
import { statusOf } from '../protocol/lifecycle.ts';

async function current(work: Work, found: CommandRecord): Promise<View> {
  // Locked, so that "in progress" cannot be queued behind the news of its outcome.
  const isOpen = statusOf(found.state) === 'in_progress';
  const record = (isOpen && (await work.commands.lock(found.id))) || found;
  return viewOf(work, asOf(record, work.now));
}

async function viewsOf(work: Work, records: readonly CommandRecord[]): Promise<View[]> {
  const views: View[] = [];
  for (const record of records) views.push(await current(work, record));
  return views;
}

export async function statusFor(work: Work, caller: Caller, id: string): Promise<Outcome> {
  const record = await work.commands.find(id);
  if (!record) return objection('no_such_command', id);
  const view = await current(work, record);
  const asked = view.record.state === 'awaiting_approval' && mayApprove(caller, view);
  if (!asked && !maySee(caller, view)) return denied(work, caller, view, 'status');
  return { kind: 'status', ...(await storyFor(work, caller, view)) };
}

export async function historyOf(work: Work, caller: Caller, limit: number): Promise<Standing[]> {
  const standings: Standing[] = [];
  for (const view of await viewsOf(work, await work.commands.latest(caller.ids, limit)))
    if (maySee(caller, view))
      standings.push({ ...view, own: true, story: await storyOf(work, view) });
  return standings;
}

/** Their own commands in progress, and other people's that they may approve. */
export async function pendingFor(work: Work, caller: Caller, limit: number): Promise<Standing[]> {
  const live = (records: CommandRecord[]): Promise<View[]> =>
    viewsOf(
      work,
      records.filter((record) => !hasLapsed(record, work.now)),
    );
  const own = await live([
    ...(await work.commands.awaiting(caller.ids)),
    ...(await work.commands.underWay(caller.ids, limit)),
  ]);
  const others = await live(await work.commands.awaitingApproval());
  const views = [
    ...own.filter((view) => maySee(caller, view)),
    ...others.filter((view) => mayApprove(caller, view)),
  ];

  const standings: Standing[] = [];
  for (const view of views.slice(0, limit)) standings.push(await standingFor(work, caller, view));
  return standings;
}

export async function unresolvedEffects(
  work: Work,
  limit: number,
): Promise<(View & { readonly effect: Effect })[]> {
  const found: (View & { effect: Effect })[] = [];
  for (const effect of await work.ledger.needingAttention(limit)) {
    const record = await work.commands.find(effect.command_id);
    if (record) found.push({ ...(await viewOf(work, record)), effect });
  }
  return found;
}
