// From some files to a tenant's live registry.
import { can, type Caller } from '../access/caller.ts';
import { DEFAULT_TENANT, loadTenant, setRevision } from '../access/tenants.ts';
import { carryOverlaps } from '../engine/command/overlaps/overlaps.ts';
import { endLapsedSessions } from '../engine/command/rights/sessions.ts';
import { openWork, type Work } from '../engine/command/work.ts';
import { shapeOf } from '../engine/handler-api.ts';
import { attest } from '../evidence/records.ts';
import { buildOnce } from '../registry/build-once.ts';
import { broughtByEdit, noticesOf, type Notice } from '../registry/checks/notices.ts';
import { buildDraft, runtimeOf, type Built, type Surroundings } from '../registry/large/build.ts';
import type { Problem } from '../registry/problem.ts';
import type { Registry, RegistryFiles } from '../registry/registry.ts';
import { rekeyings } from '../registry/revisions/key-changes.ts';
import type { Pair } from '../registry/revisions/pairs.ts';
import { addRevision, filesAt } from '../registry/revisions/revisions.ts';
import {
  scopesToPublish,
  stepUpsReached,
  weakened,
  type Warning,
} from '../registry/revisions/safeguards.ts';
import { keepingAlive } from '../store/keep-alive.ts';
import { digest } from '../values/digest.ts';
import { after } from '../values/time.ts';
import { liveKeys, unsentEffects, type Unsent } from './live-keys.ts';
import { changePaused, pausesAfter } from './paused-ids.ts';

/** What publishing some files would do. */
export interface Review {
  readonly registry: Registry | undefined;
  readonly problems: readonly Problem[];
  readonly warnings: readonly Warning[];
  /** What is worth knowing about the files, and is no reason to think twice about this edit. */
  readonly notices: readonly Notice[];
  /** The commands whose keys change, each with the time until which a resend may still come. */
  readonly rekeyed: Readonly<Record<string, string>>;
  /**
   * What the edit must wait for: those of them that have a command in progress under its old key,
   * and the paused commands that it would remove with effects still held.
   */
  readonly inProgress: readonly string[];
  /** The tenant's paused ids from then on. */
  readonly paused: readonly string[];
}

export type Publication =
  | {
      readonly kind: 'published' | 'same';
      readonly revision: number;
      readonly warnings: readonly Warning[];
    }
  | { readonly kind: 'stale'; readonly revision: number; readonly files: RegistryFiles }
  | { readonly kind: 'invalid'; readonly problems: readonly Problem[] }
  | { readonly kind: 'beyond_rights'; readonly scopes: readonly string[] }
  | { readonly kind: 'token_only'; readonly commands: readonly string[] }
  | { readonly kind: 'in_progress'; readonly commands: readonly string[] };

export function surroundingsOf({ engine, tenant }: Pick<Work, 'engine' | 'tenant'>): Surroundings {
  return {
    handlers: new Map([...engine.handlers].map(([name, handler]) => [name, shapeOf(handler)])),
    sources: [...engine.choices.keys()],
    providers: Object.keys(engine.connections.of(tenant).providers),
    isDefaultTenant: tenant.id === DEFAULT_TENANT,
  };
}

async function rekeying(
  work: Work,
  next: Registry,
): Promise<Pick<Review, 'warnings' | 'rekeyed' | 'inProgress'>> {
  const { engine, tx, tenant, registry, now } = work;
  const changed = await rekeyings(registry, next);
  const edited = [...next.commands.values()].filter(
    ({ id, builtIn, digest }) => !builtIn && registry.commands.get(id)?.digest !== digest,
  );
  const live = edited.length > 0 ? await liveKeys(tx, tenant.id, now) : [];

  // Against the revision of each live key, since a command or a phrase may go and come back elsewhere.
  const since = new Map<number, Pair[]>();
  for (const revision of new Set(live.map(({ revision }) => revision))) {
    const then = await engine.revisions.at(tx, tenant.id, revision);
    // An earlier edit has answered for these, unless this one changes their keys again.
    const known = (await rekeyings(then, registry)).filter(
      ([, { id }]) => !changed.some(([, successor]) => successor.id === id),
    );
    const isNew = ([old, { id }]: Pair): boolean =>
      !known.some(([other, successor]) => other.id === old.id && successor.id === id);
    since.set(revision, (await rekeyings(then, next)).filter(isNew));
  }

  const until = new Map(
    changed.map(([old, { id, windowMs }]) => [id, after(now, Math.max(old.windowMs, windowMs))]),
  );
  const [counts, inProgress] = [new Map<string, number>(), new Set<string>()];
  for (const { command, revision, count, in_progress, last_end } of live) {
    for (const [{ id }, successor] of since.get(revision) ?? []) {
      if (id !== command) continue;
      counts.set(successor.id, (counts.get(successor.id) ?? 0) + count);
      if (in_progress) inProgress.add(command);
      if (last_end && last_end > (until.get(successor.id) ?? now))
        until.set(successor.id, last_end);
    }
  }
  const warnings = [...counts].map(([about, count]): Warning => {
    const message = `its keys change while ${count} of them are live, so a resend will not be known as one. It will ask first until ${until.get(about)?.toISOString() ?? 'its window ends'}`;
    return { code: 'keys_change', about, message };
  });
  const rekeyed = Object.fromEntries([...until].map(([id, time]) => [id, time.toISOString()]));
  return { warnings, rekeyed, inProgress: [...inProgress] };
}

/** An effect that was recorded with no target does not hold back the later ones on it. */
function outOfOrder(unsent: readonly Unsent[], next: Registry): Warning[] {
  const unordered = unsent.filter(({ command, registry }) => {
    const entity = registry.commands.get(command)?.entity ?? '';
    return !registry.watchedEntities.has(entity) && next.watchedEntities.has(entity);
  });
  const message =
    'its unsent effects began without until_target_changes, so a later one on the same target may be sent before them';
  return [...new Set(unordered.map(({ command }) => command))].map((about) => ({
    code: 'order_not_kept',
    about,
    message,
  }));
}

export async function review(work: Work, { registry, problems }: Built): Promise<Review> {
  if (!registry || problems.length > 0)
    return {
      registry: undefined,
      problems,
      warnings: [],
      notices: [],
      rekeyed: {},
      inProgress: [],
      paused: [],
    };
  const keys = await rekeying(work, registry);
  const unsent = await unsentEffects(work);
  const pauses = await pausesAfter(work, registry, unsent);
  const notices = noticesOf(registry);
  const warned = broughtByEdit(notices, work.registry, registry);
  return {
    registry,
    problems,
    warnings: [
      ...keys.warnings,
      ...pauses.warnings,
      ...outOfOrder(unsent, registry),
      ...weakened(work.registry, registry),
      ...warned,
    ],
    notices: notices.filter((notice) => !warned.includes(notice)),
    rekeyed: keys.rekeyed,
    inProgress: [...new Set([...keys.inProgress, ...pauses.stranded])],
    paused: pauses.paused,
  };
}

/** Holds the tenant's registry, and returns the work as of the revision that is live by then. */
export async function lockRegistry({
  engine,
  tx,
  tenant,
}: Pick<Work, 'engine' | 'tx'> & { readonly tenant: { readonly id: string } }): Promise<Work> {
  await tx.lock(`registry/${tenant.id}`);
  return openWork(engine, tx, await loadTenant(tx, tenant.id));
}

/** Makes files the next revision. With no caller, it is on the word of whoever starts the service. */
export async function publish(
  opened: Work,
  files: RegistryFiles,
  { caller, expected }: { readonly caller?: Caller; readonly expected?: number },
): Promise<Publication> {
  const work = await lockRegistry(opened);
  const { tx, tenant, now } = work;
  const live = {
    revision: tenant.registry_revision,
    files: await filesAt(tx, tenant.id, tenant.registry_revision),
  };
  const isSame = digest(live.files) === digest(files);
  if (expected !== undefined && expected !== live.revision) return { kind: 'stale', ...live };
  if (isSame) return { kind: 'same', revision: live.revision, warnings: [] };

  // The operator's own folder has no limit of size.
  const built = caller
    ? await keepingAlive(tx, buildDraft(tenant.id, files, surroundingsOf(work)))
    : buildOnce(files, runtimeOf(surroundingsOf(work)));
  const { registry, problems, warnings, rekeyed, inProgress, paused } = await review(work, built);
  if (!registry) return { kind: 'invalid', problems };
  const scopes = scopesToPublish(work.registry, registry).filter(
    (scope) => caller && !can(caller, scope),
  );
  if (scopes.length > 0) return { kind: 'beyond_rights', scopes };
  // Whoever has only the person's phone could otherwise edit away the step-up that it cannot pass.
  const guarded = caller?.isSignedIn ? stepUpsReached(work.registry, registry) : [];
  if (guarded.length > 0) return { kind: 'token_only', commands: guarded };
  if (inProgress.length > 0) return { kind: 'in_progress', commands: inProgress };

  const revision = live.revision + 1;
  const times = [...Object.entries(tenant.rekeyed), ...Object.entries(rekeyed)];
  const latest = times
    .filter(([, until]) => new Date(until) > now)
    .sort(([, a], [, b]) => a.localeCompare(b));
  await addRevision(tx, tenant.id, {
    revision,
    files,
    created_by: caller?.id ?? null,
    created_at: now,
  });
  await setRevision(tx, {
    id: tenant.id,
    registry_revision: revision,
    rekeyed: Object.fromEntries(latest),
  });
  attest(work, { actor_id: caller?.id }, 'registry.published', { revision, digest: digest(files) });
  for (const command of await changePaused(work, paused, null))
    attest(work, { actor_id: caller?.id }, 'registry.paused', { command });
  await carryOverlaps(work, registry);
  await endLapsedSessions(work, registry);
  return { kind: 'published', revision, warnings };
}

export function whyInProgress(commands: readonly string[]): string {
  return `The edit removes or changes the keys of ${commands.join(', ')}, and one is in progress. Pause the command, let that one end, then publish. If the pause holds it back, cancel it or resume the command.`;
}
