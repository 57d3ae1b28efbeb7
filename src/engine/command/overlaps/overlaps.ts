// Two commands overlap when they ask for the same under different keys: a retry and the same words
// under an edited definition, or an undo and its compensation typed out. The second to start names
// the first in its prompt.
//
// A retry or an undo looks through what was sent since its original. Typed words cannot afford to, so
// whatever their key would not lead to is listed for them, and the tenant's row says for which commands.
import { findActor } from '../../../access/actors.ts';
import { linksOf } from '../../../protocol/envelope.ts';
import { keyOf } from '../../../protocol/key.ts';
import { cameToNothing } from '../../../protocol/lifecycle.ts';
import type { Command } from '../../../registry/command.ts';
import type { Registry } from '../../../registry/registry.ts';
import { changesKeys } from '../../../registry/revisions/key-changes.ts';
import { successions, successorsOf } from '../../../registry/revisions/pairs.ts';
import { isContradicted, wasTakenBack } from '../history/lineage.ts';
import type { Overlap, View } from '../outcome.ts';
import { audienceOf, familyOf, type CommandRecord } from '../record.ts';
import { viewOf, type Work } from '../work.ts';
import { addListed, listedLike, liveSequels, sentLike, type Listed } from './queries.ts';
import { haveSameArgs, valuesOf, type Asked } from './same-args.ts';

const MOST_SHOWN = 3;

/** Setting a value twice does no harm. */
function mayOverlap({ builtIn, untilTargetChanges }: Command): boolean {
  return !builtIn && !untilTargetChanges;
}

function askedBy({ definition, record }: View): Asked {
  return { definition, args: record.envelope.args };
}

/** The live commands that stand for one of some revision. */
async function liveIds(work: Work, command: string, revision: number): Promise<string[]> {
  const then = await work.engine.revisions.at(work.tx, work.tenant.id, revision);
  return successorsOf(command, then, work.registry).map(([, { id }]) => id);
}

/** Two people who send the same make two commands, unless they share a key or take back one payment. */
function isAnyones({ registry }: Work, { id, principal, class: kind }: Command): boolean {
  const isCompensation = [...registry.commands.values()].some(({ undo }) => undo === id);
  return principal === 'tenant' || (kind === 'I3' && isCompensation);
}

/** Every id of those whom a command concerns. An undo concerns the people of its original too. */
async function peopleOf(work: Work, record: CommandRecord): Promise<string[]> {
  const original = record.undo_of && (await work.commands.find(record.undo_of));
  const ids: string[] = [];
  for (const id of new Set([...audienceOf(record), ...(original ? audienceOf(original) : [])])) {
    const actor = await findActor(work.tx, work.tenant.id, id);
    ids.push(...(actor ? [actor.id, ...actor.former_ids] : [id]));
  }
  return ids;
}

/** Whether `other` took effect or still may, and has not been taken back. */
async function stands(work: Work, other: CommandRecord): Promise<boolean> {
  if (wasTakenBack(other)) return false;
  return !cameToNothing(other.state) || isContradicted(work, other);
}

async function overlaps(work: Work, view: View, record: CommandRecord): Promise<boolean> {
  const other = await viewOf(work, record);
  // A family keeps its own attempts to one effect, and two undos take back two commands.
  if (familyOf(record) === familyOf(view.record) || (record.undo_of && view.record.undo_of))
    return false;
  if (!haveSameArgs(askedBy(view), askedBy(other)) || !(await stands(work, record))) return false;
  if (isAnyones(work, view.definition) || isAnyones(work, other.definition)) return true;
  const people = await peopleOf(work, view.record);
  return (await peopleOf(work, record)).some((id) => people.includes(id));
}

/** The listed commands that overlap this one, within their windows. */
async function listed(
  work: Work,
  view: View,
  matters: (row: Listed) => boolean = () => true,
): Promise<CommandRecord[]> {
  const { tx, tenant, commands, writtenAt } = work;
  if (!tenant.overlapped.includes(view.definition.id)) return [];
  const rows = await listedLike(tx, tenant.id, view.definition.id, askedBy(view));
  const found: CommandRecord[] = [];
  for (const other of await commands.findAll(rows.filter(matters).map((row) => row.command_id))) {
    const hasEnded = other.ttl_expires_at !== null && other.ttl_expires_at <= writtenAt;
    if (hasEnded && !cameToNothing(other.state)) continue;
    if (await overlaps(work, view, other)) found.push(other);
  }
  return found;
}

/** The action in each id that a live command has had since an earlier command was sent. */
async function actionsSince(
  work: Work,
  { id }: Command,
  { envelope }: CommandRecord,
): Promise<string[] | undefined> {
  const { engine, tx, tenant, registry } = work;
  const revisions = await engine.revisions.between(
    tx,
    tenant.id,
    envelope.registry_revision,
    tenant.registry_revision,
  );
  return revisions?.flatMap((then) =>
    successions(then, registry).flatMap(([old, successor]) =>
      successor.id === id ? old.action : [],
    ),
  );
}

/** What overlaps a retry or an undo and was sent since its original, however long ago. */
async function sentSince(work: Work, view: View, originalId: string): Promise<CommandRecord[]> {
  const { tx, tenant, commands } = work;
  const original = await commands.find(originalId);
  if (!original) return [];
  const wasAnyones = original.envelope.effective_actor_id !== original.actor_id;
  const actorIds =
    wasAnyones || isAnyones(work, view.definition) ? undefined : await peopleOf(work, view.record);
  const groups = await sentLike(tx, tenant.id, askedBy(view), {
    since: original.created_at,
    actorIds,
    actions: await actionsSince(work, view.definition, original),
  });
  const found: CommandRecord[] = [];
  for (const { command, revision, ids } of groups) {
    if (!(await liveIds(work, command, revision)).includes(view.definition.id)) continue;
    for (const other of await commands.findAll(ids))
      if (await overlaps(work, view, other)) found.push(other);
  }
  return found;
}

/**
 * The ids of the commands that overlap this one and have started, newest first. No other starts until
 * this transaction ends. It makes no query for a typed command unless something is listed under its id.
 */
export async function overlapsOf(work: Work, view: View): Promise<string[]> {
  const { record, definition } = view;
  const originalId = record.undo_of ?? record.retry_origin;
  const isListed = work.tenant.overlapped.includes(definition.id);
  if (!mayOverlap(definition) || (originalId === null && !isListed)) return [];
  const typed = valuesOf(askedBy(view)).filter(({ isDefault }) => !isDefault);
  const words = typed.map(({ folded }) => folded).join();
  await work.tx.lock(`overlap/${work.tenant.id}/${definition.id}/${words}`);
  const found = [
    ...(await listed(work, view)),
    ...(originalId === null ? [] : await sentSince(work, view, originalId)),
  ];
  const newestFirst = found.sort((a, b) => b.created_at.getTime() - a.created_at.getTime());
  return [...new Set(newestFirst.map(({ id }) => id))];
}

function wasNamed({ challenge }: CommandRecord, id: string): boolean {
  return challenge?.overlaps?.includes(id) ?? false;
}

/** Whether an overlapping command has started that this one's prompt did not name. */
export async function hasNewOverlap(work: Work, view: View): Promise<boolean> {
  return (await overlapsOf(work, view)).some((id) => !wasNamed(view.record, id));
}

/** Whether a failure that overlaps this command has been corrected, and nobody was asked about it. */
export async function hasCorrectedOverlap(work: Work, view: View): Promise<boolean> {
  if (!mayOverlap(view.definition)) return false;
  const isNew = ({ corrected, command_id }: Listed): boolean =>
    corrected && !wasNamed(view.record, command_id);
  return (await listed(work, view, isNew)).length > 0;
}

/** Lists a new retry, repeat or undo, unless the key of its words leads to its family already. */
export async function listSequel(work: Work, { record, definition }: View): Promise<void> {
  const links = linksOf(record.envelope);
  if (!mayOverlap(definition) || Object.keys(links).length === 0) return;
  const args = Object.entries(record.envelope.args).filter(([name]) => !(name in links));
  const key = keyOf({ ...record.envelope, args: Object.fromEntries(args) });
  const [holder] = record.undo_of ? [] : await work.commands.lockHolders([key]);
  if (holder?.id === familyOf(record)) return;
  const row = { command: definition.id, command_id: record.id, corrected: false };
  await addListed(work.tx, work.tenant.id, [row]);
}

/** Lists a command that was recorded as failed, and that its provider has after all. */
export async function listCorrected(work: Work, { record, definition }: View): Promise<void> {
  if (!mayOverlap(definition)) return;
  const ids = await liveIds(work, definition.id, record.envelope.registry_revision);
  const rows = ids.map((command) => ({ command, command_id: record.id, corrected: true }));
  await addListed(work.tx, work.tenant.id, rows);
}

/** Lists the live retries, repeats and undos whose words get another key under a new registry. */
export async function carryOverlaps(work: Work, next: Registry): Promise<void> {
  const { engine, tx, tenant, now } = work;
  for (const { command, revision, corrected, ids } of await liveSequels(tx, tenant.id, now)) {
    const then = await engine.revisions.at(tx, tenant.id, revision);
    const rows = successorsOf(command, then, next)
      .filter(([old, successor]) => mayOverlap(successor) && changesKeys(old, successor))
      .flatMap(([, { id }]) => ids.map((command_id) => ({ command: id, command_id, corrected })));
    await addListed(tx, tenant.id, rows);
  }
}

/** Whether the same may have run under a key that the command's story does not lead to. */
export async function mayHaveRunOtherwise(
  work: Work,
  view: View,
  story: readonly CommandRecord[],
): Promise<boolean> {
  const { definition } = view;
  if (!mayOverlap(definition)) return false;
  const live = work.registry.commands.get(definition.id);
  if (!live || (live.digest !== definition.digest && changesKeys(definition, live))) return true;
  const wasTold = ({ challenge, reason }: CommandRecord): boolean =>
    challenge?.overlaps !== undefined || reason === 'same_took_effect';
  return story.some(wasTold) || (await listed(work, view)).length > 0;
}

/** The newest of the commands that a prompt names, as they stand now. */
export async function overlapsShown(work: Work, { challenge }: CommandRecord): Promise<Overlap[]> {
  const shown: Overlap[] = [];
  for (const record of await work.commands.findAll(challenge?.overlaps?.slice(0, MOST_SHOWN) ?? []))
    shown.push({
      record,
      state: (await isContradicted(work, record)) ? 'outcome_unknown' : record.state,
    });
  return shown;
}
