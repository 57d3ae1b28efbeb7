// Lets the handler commit or release what it reserved, once an effect has an outcome.
import { bookingOf, type Effect } from '../../effects/effect.ts';
import { booked, unbooked } from '../../effects/progress/steps.ts';
import { frozen } from '../../protocol/envelope.ts';
import { extend } from '../../values/extend.ts';
import type { View } from '../command/outcome.ts';
import type { Work } from '../command/work.ts';
import { done, type Settled } from '../handler-api.ts';
import { handingOver } from '../handlers/call-for-staff.ts';
import { endingKeys } from '../handlers/end-key.ts';
import { runHandler } from '../handlers/savepoint.ts';
import { notifying } from '../notify/from-handler.ts';

/** Returns the effect with its next step: another try, if the handler's `settle` threw. */
export async function book(
  work: Work,
  { definition, record }: View,
  effect: Effect,
): Promise<Effect> {
  const [outcome, previous] = [bookingOf(effect), effect.booked_before];
  if (!definition.handler || outcome === previous) return booked(effect, work.now);
  const handler = work.engine.handlers.get(definition.handler);
  if (!handler || !('prepare' in handler)) return unbooked(effect, work.now);

  const { id: effectId, command_id: commandId, tenant_id: tenantId } = effect;
  const { request, memo, result } = effect;
  const settlement = { tenantId, commandId, effectId, request, memo, outcome, previous, result };
  const settled: Settled = {
    args: frozen(record.envelope).args,
    actorId: record.actor_id,
    now: work.now,
    timeZone: work.tenant.time_zone,
  };
  const { ok } = await endingKeys(work, record, (endKey) =>
    notifying(work, record, ({ notify, withdraw }) =>
      handingOver(work, record, (handOver) =>
        runHandler(work, { name: definition.id, readOnly: false, commandId }, async (db) => {
          await handler.settle?.(
            extend(settlement, { ...settled, db, endKey, notify, withdraw, handOver }),
          );
          return done();
        }),
      ),
    ),
  );
  return ok ? booked(effect, work.now) : unbooked(effect, work.now);
}
