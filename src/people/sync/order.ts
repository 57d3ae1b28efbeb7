// Keeps writes to a person in the order in which they were sent, though a job's items run later.
import type { Actor } from '../../access/actors.ts';
import { aliasesOf } from '../../access/directory.ts';
import {
  decidesRole,
  forgetWritesTo,
  hasWritesAfter,
  recordWrites,
  writesAfter,
  type LaterWrite,
} from '../../access/later-writes.ts';
import type { Work } from '../../engine/command/work.ts';
import { addressOf } from './apply.ts';
import type { Item, Result } from './item.ts';

type Erasure = Extract<LaterWrite, { kind: 'erasure' }>;
type Sync = Extract<LaterWrite, { kind: 'sync' }>;

/** What was written after a job was sent, to the people whom some of its items name. */
export interface LaterWrites {
  readonly to: (actor: Actor) => readonly LaterWrite[];
  readonly erasureOf: (by: 'source' | 'alias', name: string) => Erasure | undefined;
}

export const NO_LATER_WRITES: LaterWrites = { to: () => [], erasureOf: () => undefined };

const idsOf = ({ id, former_ids }: Actor): string[] => [id, ...former_ids];

/** Keyed, since a plain digest of a phone gives the phone away. */
function digestOf({ engine, tenant }: Work, by: 'source' | 'alias', name: string): string {
  return engine.keyring
    .derive('digest', ['later_writes', tenant.id, by, name])
    .toString('base64url');
}

export async function laterWritesOf(
  work: Work,
  jobSeq: string,
  items: readonly (Item | Result)[],
  actors: readonly Actor[],
): Promise<LaterWrites> {
  const { tx, tenant } = work;
  if (!(await hasWritesAfter(tx, tenant.id, jobSeq))) return NO_LATER_WRITES;
  const digests = items.flatMap((item) => [
    ...(item.source_id === null ? [] : [digestOf(work, 'source', item.source_id)]),
    ...('status' in item ? [] : aliasesOf(addressOf(item))).map((alias) =>
      digestOf(work, 'alias', alias),
    ),
  ]);
  const subjects = [...new Set([...actors.flatMap(idsOf), ...digests])];
  const bySubject = new Map<string, LaterWrite[]>();
  for (const { subject, write } of await writesAfter(tx, tenant.id, jobSeq, subjects))
    if (!bySubject.get(subject)?.push(write)) bySubject.set(subject, [write]);
  return {
    to: (actor) => idsOf(actor).flatMap((id) => bySubject.get(id) ?? []),
    erasureOf: (by, name) =>
      bySubject.get(digestOf(work, by, name))?.find((write) => write.kind === 'erasure'),
  };
}

export function syncWrite({ source_id, source_version, name, language }: Item): Sync {
  return {
    kind: 'sync',
    versionedBy: typeof source_version === 'number' ? source_id : null,
    gaveName: Boolean(name),
    gaveLanguage: Boolean(language),
  };
}

/** So that an import that was sent before the erasure does not make the person anew. */
export async function recordErasure(
  work: Work,
  person: Actor,
  sourceIds: readonly string[],
): Promise<void> {
  const write = { kind: 'erasure', actorId: person.id, hadSource: sourceIds.length > 0 } as const;
  const subjects = [
    ...sourceIds.map((id) => digestOf(work, 'source', id)),
    ...aliasesOf(person).map((alias) => digestOf(work, 'alias', alias)),
  ];
  await forgetWritesTo(work.tx, work.tenant.id, idsOf(person));
  await recordWrites(
    work.tx,
    work.tenant.id,
    subjects.map((subject) => ({ subject, write })),
  );
}

/**
 * If a later sync replaces this item, all that is left of it: what that sync left out. The item's
 * version, if it has one, must be higher than the stored one.
 */
export function leftAfterSyncs(
  item: Item,
  writes: readonly LaterWrite[],
): Pick<Item, 'name' | 'language'> | undefined {
  const { versionedBy } = syncWrite(item);
  const syncs = writes
    .filter((write) => write.kind === 'sync')
    .filter((sync) => versionedBy === null || sync.versionedBy !== versionedBy);
  if (syncs.length === 0) return undefined;
  return {
    name: syncs.some(({ gaveName }) => gaveName) ? null : item.name,
    language: syncs.some(({ gaveLanguage }) => gaveLanguage) ? null : item.language,
  };
}

/** An item's roles, except that each one that an admin has decided since stays as it is now. */
export function rolesAfterAdmins(
  sent: readonly string[],
  current: readonly string[],
  writes: readonly LaterWrite[],
): string[] {
  const isDecided = (role: string): boolean => writes.some((write) => decidesRole(write, role));
  return [...new Set([...sent, ...current])].filter((role) =>
    (isDecided(role) ? current : sent).includes(role),
  );
}
