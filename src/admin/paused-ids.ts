// Which ids are paused. An effect keeps the id that it began under, so a pause covers former ids too.
import { setPaused } from '../access/tenants.ts';
import type { CommandRecord } from '../engine/command/record.ts';
import { targetChanged } from '../engine/command/target.ts';
import type { Work } from '../engine/command/work.ts';
import { targetKeyOf } from '../protocol/key.ts';
import { BUILT_IN } from '../registry/compile/command.ts';
import type { Registry } from '../registry/registry.ts';
import { successorsOf } from '../registry/revisions/pairs.ts';
import type { Warning } from '../registry/revisions/safeguards.ts';
import type { Unsent } from './live-keys.ts';

/** How far back a paused command that was removed is looked for, in case it returns under a new id. */
const MOST_REVISIONS = 20;

function successorIds({ command, registry }: Unsent, later: Registry): string[] {
  return successorsOf(command, registry, later).map(([, { id }]) => id);
}

/** `paused`, with the former id of an unsent effect in it exactly if its command of today is. */
export function withFormerIds(
  paused: readonly string[],
  registry: Registry,
  unsent: readonly Unsent[],
): string[] {
  const renamed = unsent.filter(
    (old) => !registry.commands.has(old.command) && successorIds(old, registry).length > 0,
  );
  const held = renamed.filter((old) =>
    successorIds(old, registry).some((id) => paused.includes(id)),
  );
  const others = paused.filter((id) => !renamed.some(({ command }) => command === id));
  return [...new Set([...others, ...held.map(({ command }) => command)])];
}

/** The newest revision that has the command. */
async function lastWith({ engine, tx, tenant }: Work, id: string): Promise<Registry | undefined> {
  const oldest = Math.max(1, tenant.registry_revision - MOST_REVISIONS);
  for (let revision = tenant.registry_revision; revision >= oldest; revision--) {
    const registry = await engine.revisions.at(tx, tenant.id, revision);
    if (registry.commands.has(id)) return registry;
  }
  return undefined;
}

export interface Pauses {
  readonly paused: readonly string[];
  readonly warnings: readonly Warning[];
  /** The ids of held effects that would be left with no command to `resume`. */
  readonly stranded: readonly string[];
}

/** What publishing `next` does to the tenant's pauses. */
export async function pausesAfter(
  work: Work,
  next: Registry,
  unsent: readonly Unsent[],
): Promise<Pauses> {
  const { tenant, registry: live } = work;
  const held = unsent.filter(({ command }) => tenant.paused.includes(command));
  const paused = new Set<string>();
  const warnings: Warning[] = [];
  for (const command of tenant.paused) {
    const registry = await lastWith(work, command);
    const old = registry && { command, registry };
    // A former id has handed its pause on. It keeps it only if it returns while its effects are held.
    const isFormer = old && !live.commands.has(command) && successorIds(old, live).length > 0;
    const returns = next.commands.has(command) && held.some((one) => one.command === command);
    if (isFormer && !returns) continue;
    const successors = old ? successorIds(old, next) : [];
    // A removed command stays paused, in case it comes back.
    for (const id of successors.length > 0 ? successors : [command]) {
      if (!tenant.paused.includes(id) && !paused.has(id)) {
        const message = `it takes the place of ${command}, which is paused, so it is paused too`;
        warnings.push({ code: 'pause_follows', about: id, message });
      }
      paused.add(id);
    }
  }
  const stranded = held.filter(
    (old) => successorIds(old, live).length > 0 && successorIds(old, next).length === 0,
  );
  return {
    paused: withFormerIds([...paused], next, unsent),
    warnings,
    stranded: stranded.map(({ command }) => command),
  };
}

/** Stores the paused ids, and returns those that are new. The registry's lock is held. */
export async function changePaused(
  work: Work,
  paused: readonly string[],
  by: CommandRecord | null,
): Promise<string[]> {
  const before = work.tenant.paused;
  const added = paused.filter((id) => !before.includes(id));
  const changed = [...added, ...before.filter((id) => !paused.includes(id))];
  if (changed.length > 0) await setPaused(work.tx, work.tenant.id, paused);
  // No earlier `pause` or `resume` of these may answer "already done" any more.
  for (const command of changed.sort()) {
    const intent = { entity: BUILT_IN, action: '', target: { command } };
    await targetChanged(work, targetKeyOf({ intent }), by);
  }
  return added;
}
