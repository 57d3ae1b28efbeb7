// Removes what says who a person was and what they typed. Ids, keys, outcomes and evidence stay.
import { findActor, lockActors, turnLock, updateActor, type Actor } from '../access/actors.ts';
import type { Caller } from '../access/caller.ts';
import { eraseAnswers } from '../access/requests.ts';
import { forgetSources, sourcesOf } from '../access/sources.ts';
import { removeAuthenticators } from '../access/totp.ts';
import { eraseCallbacks } from '../effects/callbacks/stored.ts';
import type { CommandRecord } from '../engine/command/record.ts';
import {
  callerNow,
  isBeyond,
  isLastAdmin,
  lockRoles,
  rolesChanged,
} from '../engine/command/rights/roles.ts';
import { endLapsedSessions } from '../engine/command/rights/sessions.ts';
import { eraseWordings } from '../engine/command/wordings.ts';
import type { Work } from '../engine/command/work.ts';
import { eraseFiles } from '../engine/files/removal.ts';
import { attest } from '../evidence/records.ts';
import { linksOf } from '../protocol/envelope.ts';
import { statusOf } from '../protocol/lifecycle.ts';
import { eraseChats, hasWaitingMessages } from './erase-chats.ts';
import { eraseTerms } from './erase-terms.ts';
import { tracesOf, type Traces } from './erase-traces.ts';
import { EMPTIED } from './identity.ts';
import { eraseResults } from './sync/jobs.ts';
import { recordErasure } from './sync/order.ts';

export type Erasure =
  | { readonly kind: 'erased'; readonly actorId: string; readonly commands: number }
  | { readonly kind: 'no_such_person' | 'beyond_rights' | 'last_admin' }
  | { readonly kind: 'in_progress'; readonly commandId: string | null };

const NOBODY = { ...EMPTIED, language: null, enrolled: true, active: false };

/** The person as they are once no turn of theirs can run, and nobody can merge them. */
async function lockPerson(work: Work, id: string): Promise<Actor | undefined> {
  const known = await findActor(work.tx, work.tenant.id, id);
  if (!known) return undefined;
  await work.tx.lock(turnLock(work.tenant.id, known.id));
  await lockRoles(work);
  const person = await findActor(work.tx, work.tenant.id, id);
  return person?.id === known.id ? person : lockPerson(work, id);
}

/** With all that repeats, retries or undoes them in a family that someone else began. */
async function withSequels(
  { commands }: Work,
  found: readonly CommandRecord[],
): Promise<CommandRecord[]> {
  const records = new Map(found.map((record) => [record.id, record]));
  const families = new Set(found.flatMap(({ family_id }) => family_id ?? []));
  for (const family of [...families].filter((id) => !records.has(id)))
    for (const { id, envelope, erased_at } of await commands.family(family)) {
      const follows = Object.values(linksOf(envelope)).some((link) => records.has(link));
      const sequel = follows && !erased_at && !records.has(id) && (await commands.lock(id));
      if (sequel) records.set(id, sequel);
    }
  return [...records.values()];
}

async function lockCommands(work: Work, traces: Traces): Promise<CommandRecord[]> {
  const { actorIds, aliases, commandIds } = traces;
  const found: CommandRecord[] = [];
  for (const id of commandIds) {
    const record = await work.commands.lock(id);
    if (record) found.push(record);
  }
  // Twice: a sequel that commits while the first waits for its locks is not in that snapshot.
  await work.commands.lockConcerning(actorIds, aliases);
  return withSequels(work, [...found, ...(await work.commands.lockConcerning(actorIds, aliases))]);
}

/** A request that a provider may still be asked about, or a person must judge, is still needed. */
async function isOpen({ ledger }: Work, { id, state, envelope }: CommandRecord): Promise<boolean> {
  if (statusOf(state) === 'in_progress') return true;
  const effect = envelope.command_kind === 'I3' && (await ledger.ofCommand(id));
  return Boolean(effect && (effect.next_step ?? effect.attention));
}

async function eraseCommand({ commands, ledger, now }: Work, record: CommandRecord): Promise<void> {
  const { envelope } = record;
  const effect = envelope.command_kind === 'I3' && (await ledger.ofCommand(record.id));
  if (effect)
    ledger.rewrite({ ...effect, request: null, memo: null, result: null, reference: null });
  const intent = { ...envelope.intent, target: {} };
  commands.rewrite({
    ...record,
    envelope: { ...envelope, intent, args: linksOf(envelope), note: null },
    labels: null,
    result: null,
    challenge: record.challenge && { ...record.challenge, facts: [] },
    erased_at: now,
  });
}

/** Erases all or nothing. Doing it a second time changes nothing. */
export async function erasePerson(work: Work, caller: Caller, id: string): Promise<Erasure> {
  const { tx, tenant, now } = work;
  const person = await lockPerson(work, id);
  if (!person) return { kind: 'no_such_person' };
  if (person.erased_at) return { kind: 'erased', actorId: person.id, commands: 0 };
  if (isBeyond(work, await callerNow(work, caller), person)) return { kind: 'beyond_rights' };
  if (await isLastAdmin(work, person)) return { kind: 'last_admin' };

  const traces = await tracesOf(work, person);
  const { actorIds } = traces;
  const actors = await lockActors(tx, tenant.id, actorIds, []);
  if (await hasWaitingMessages(work, actorIds)) return { kind: 'in_progress', commandId: null };
  const records = await lockCommands(work, traces);
  for (const record of records)
    if (await isOpen(work, record)) return { kind: 'in_progress', commandId: record.id };

  const commandIds = records.map((record) => record.id);
  for (const record of records) await eraseCommand(work, record);
  await eraseWordings(work, commandIds);
  await eraseFiles(work, actorIds, commandIds);
  await eraseCallbacks(tx, tenant.id, commandIds);
  await rolesChanged(work, person, [...work.registry.roles.keys()], null);
  for (const actor of actors)
    await updateActor(tx, tenant.id, actor, { ...NOBODY, erased_at: now.toISOString() });
  await endLapsedSessions(work);
  await removeAuthenticators(tx, tenant.id, actorIds);
  const sources = await sourcesOf(tx, tenant.id, 'actor_id', actorIds);
  const sourceIds = sources.map(({ source_id }) => source_id);
  await recordErasure(work, person, sourceIds);
  await forgetSources(tx, tenant.id, actorIds);
  await eraseResults(tx, tenant.id, actorIds, sourceIds);
  await eraseAnswers(tx, tenant.id, [...actorIds, ...commandIds]);
  await eraseChats(work, { ...traces, commandIds });
  await eraseTerms(work, actorIds, commandIds);

  // Named, or anyone could blank a row in a sheet of payments and call it erased.
  const outside = records.filter(({ envelope }) => envelope.command_kind === 'I3');
  const with_effects = outside.length > 0 ? outside.map((record) => record.id) : undefined;
  const data = { subject_id: person.id, commands: records.length, with_effects };
  attest(work, { actor_id: caller.id }, 'access.erased', data);
  return { kind: 'erased', actorId: person.id, commands: records.length };
}
