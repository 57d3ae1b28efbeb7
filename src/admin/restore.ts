// After a restore: holds all sending, settles what lookups can, and says what is left for a person.
import { loadTenant, setRestore, tenantIds } from '../access/tenants.ts';
import { isFinal, type Effect } from '../effects/effect.ts';
import { maybeSent } from '../effects/progress/restore.ts';
import { effectIdFor } from '../engine/command/derived-ids.ts';
import { askedSince } from '../engine/command/history/lost-time.ts';
import type { View } from '../engine/command/outcome.ts';
import {
  lockView,
  openWork,
  transact,
  viewOf,
  type Engine,
  type Work,
} from '../engine/command/work.ts';
import { dispatch } from '../engine/settle/dispatch.ts';
import { advance } from '../engine/settle/effect-outcome.ts';
import { withEffect, type EffectKey } from '../engine/settle/with-effect.ts';
import { attest } from '../evidence/records.ts';
import { TamperedError } from '../keys/keyring.ts';

const LOOKUPS_AT_ONCE = 8;

export type Prospect =
  /** A lookup found its outcome. */
  | 'settled'
  /** The provider has it, and has not finished. */
  | 'pending'
  /** Lookups go on. It is sent after the release only if they rule it out, or under its key. */
  | 'looking_up'
  /** It is sent after the release, under a key that makes the provider act only once. */
  | 'sent_under_key'
  /** Nothing can tell whether it happened, so it is never sent. */
  | 'needs_person'
  /** It waited for an answer in the backup, which may have come in the lost time. */
  | 'was_waiting';

export interface Affected {
  readonly tenant_id: string;
  readonly command_id: string;
  readonly command: string;
  readonly provider: string;
  /** Its reference at the provider, if it got there. */
  readonly effect_id: string;
  readonly state: string;
  readonly prospect: Prospect;
}

/** A row that fails its MAC is left to the workers, which stop it and raise the alert. */
function unlessAltered(error: unknown): undefined {
  if (error instanceof TamperedError) return undefined;
  throw error;
}

async function putInDoubt(work: Work, commandId: string, until: Date): Promise<void> {
  const view = await lockView(work, commandId);
  const effect = await work.ledger.ofCommand(commandId);
  if (!view || !effect) return;
  const from = await askedSince(work, view.record);
  await advance(work, view, effect, maybeSent(effect, { from, until }, work.now));
  await work.ledger.hurry(effect, work.now);
}

/** In one transaction, so that no effect can be left both unheld and undoubted. */
function holdAll(engine: Engine, until: Date): Promise<EffectKey[]> {
  return engine.db.transaction(async (tx) => {
    const open: EffectKey[] = [];
    for (const tenant_id of await tenantIds(tx)) {
      await setRestore(tx, tenant_id, { until: until.toISOString(), holding: true });
      const work = await openWork(engine, tx, await loadTenant(tx, tenant_id));
      const commandIds = await work.ledger.openCommands();
      attest(work, {}, 'restore.held', { until: until.toISOString(), effects: commandIds.length });
      for (const command_id of commandIds) {
        await putInDoubt(work, command_id, until).catch(unlessAltered);
        open.push({ tenant_id, command_id });
      }
    }
    return open;
  });
}

function prospectOf(effect: Effect): Prospect {
  if (isFinal(effect)) return 'settled';
  if (effect.state === 'pending') return 'pending';
  if (effect.may_resend) return 'sent_under_key';
  const canBeFound = effect.shields.includes('S4') && effect.attention === null;
  return canBeFound ? 'looking_up' : 'needs_person';
}

function named({ record, definition }: View): Omit<Affected, 'effect_id' | 'state' | 'prospect'> {
  const provider = definition.outside?.provider ?? '';
  return { tenant_id: record.tenant_id, command_id: record.id, command: definition.id, provider };
}

async function reconcile(engine: Engine, key: EffectKey): Promise<Affected> {
  await dispatch(engine, key);
  return withEffect(engine, key, (_, view, effect) => ({
    ...named(view),
    effect_id: effect.id,
    state: effect.state,
    prospect: prospectOf(effect),
  }));
}

async function waitingPayments(work: Work): Promise<Affected[]> {
  const waiting: Affected[] = [];
  for (const record of await work.commands.allAwaiting()) {
    if (record.envelope.command_kind !== 'I3') continue;
    const [view, effect_id] = [await viewOf(work, record), await effectIdFor(work, record)];
    waiting.push({ ...named(view), effect_id, state: record.state, prospect: 'was_waiting' });
  }
  return waiting;
}

/** `until` is when the old database took its last write, or any time after. Nothing is sent. */
export async function holdAfterRestore(engine: Engine, until: Date): Promise<Affected[]> {
  const open = await holdAll(engine, until);
  const affected: (Affected | undefined)[] = [];
  for (let start = 0; start < open.length; start += LOOKUPS_AT_ONCE) {
    const some = open.slice(start, start + LOOKUPS_AT_ONCE);
    affected.push(
      ...(await Promise.all(some.map((key) => reconcile(engine, key).catch(unlessAltered)))),
    );
  }
  for (const id of await tenantIds(engine.db))
    affected.push(...(await transact(engine, id, waitingPayments)));
  return affected.filter((one) => one !== undefined);
}

/** Lets every tenant send again. Returns those that were held. */
export async function releaseHold({ engine, tx }: Work, by: string): Promise<string[]> {
  await tx.lock('tenants');
  const released: string[] = [];
  for (const id of await tenantIds(tx)) {
    const tenant = await loadTenant(tx, id);
    if (!tenant.restore?.holding) continue;
    await setRestore(tx, id, { ...tenant.restore, holding: false });
    attest(await openWork(engine, tx, tenant), { actor_id: by }, 'restore.released', {});
    released.push(id);
  }
  return released;
}
