import { loadTenant } from '../../access/tenants.ts';
import type { Effect } from '../../effects/effect.ts';
import { Ledger } from '../../effects/ledger.ts';
import type { HandlerGate } from '../../scheduling/handler-concurrency.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { View } from '../command/outcome.ts';
import { Commands } from '../command/queries.ts';
import { openWork, viewOf, type Engine, type Work } from '../command/work.ts';

export type EffectKey = Pick<Effect, 'tenant_id' | 'command_id'>;

/** Runs `act` under the lock of the effect's command, with both as they are by then. */
export async function withEffect<T>(
  engine: Engine,
  { tenant_id, command_id }: EffectKey,
  act: (work: Work, view: View, effect: Effect) => Promise<T> | T,
): Promise<T> {
  async function task(tx: Transaction, concurrency: HandlerGate): Promise<T> {
    const { keyring } = engine;
    // In one round trip. The effect is read behind the lock, so it is as the last holder left it.
    const [tenant, record, effect] = await Promise.all([
      loadTenant(tx, tenant_id),
      new Commands(tx, keyring, tenant_id).lock(command_id),
      new Ledger(tx, keyring, tenant_id).ofCommand(command_id),
    ]);
    if (!record || !effect) throw new Error(`${command_id} or its effect is gone`);
    const work = await openWork(engine, tx, tenant, { concurrency });
    work.span.join(record);
    return act(work, await viewOf(work, record), effect);
  }
  return engine.handlerConcurrency.attempt(tenant_id, { kind: 'effect' }, (gate) =>
    engine.effectSteps.run(
      tenant_id,
      (tx) => task(tx, gate),
      () => engine.db.transaction((tx) => task(tx, gate)),
    ),
  );
}
