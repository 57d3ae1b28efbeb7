// Calls a provider, or looks an effect up there. No transaction is open, and nothing here may throw.
import type { Tenant } from '../../access/tenants.ts';
import { FORGOTTEN_ATTEMPT, isOnRecordAsUnpaid, type Effect } from '../../effects/effect.ts';
import { httpOperation } from '../../effects/http.ts';
import { hasMoved, isPastSettle } from '../../effects/progress/steps.ts';
import type { CallAnswer, LookupAnswer, Operation, ProviderCall } from '../../effects/provider.ts';
import { maySignCallbacks } from '../../protocol/provider/settings.ts';
import type { Command } from '../../registry/command.ts';
import { extend } from '../../values/extend.ts';
import { isTooDeep, storable, type Json } from '../../values/json.ts';
import { after } from '../../values/time.ts';
import { attributesOf, traceCall, type TracedCall } from '../command/monitoring/tracing.ts';
import type { View } from '../command/outcome.ts';
import type { Engine } from '../command/work.ts';

/** Lets an operation that keeps to the deadline give its own account first. */
const MARGIN_MS = 250;
export const FINDINGS = ['succeeded', 'refused', 'pending', 'unknown'];

/** An effect whose next step this worker has taken. */
export interface Claimed extends View {
  readonly tenant: Tenant;
  readonly effect: Effect;
}

/** `late` is the answer of an operation that overran its deadline, whenever that comes. */
export interface TimedAnswer<Answer> {
  readonly answer: Answer;
  readonly late?: Promise<Answer>;
}

export function operationOf(engine: Engine, definition: Command): Operation<unknown> | undefined {
  if (definition.http) return httpOperation;
  const handler = engine.handlers.get(definition.handler ?? '');
  return handler && 'call' in handler ? handler : undefined;
}

export function hasLookup(engine: Engine, definition: Command): boolean {
  if (definition.http) return definition.http.lookup !== null;
  return operationOf(engine, definition)?.lookup !== undefined;
}

/** Where the effect would go now. It holds no credential, since it is stored. */
export function addressOf(engine: Engine, tenant: Tenant, effect: Effect): string | undefined {
  const provider = engine.connections.provider(tenant, effect.provider);
  if (!provider) return undefined;
  const { origin, pathname } = new URL(provider.url);
  return origin + pathname.replace(/\/+$/, '');
}

function providerCallOf(
  engine: Engine,
  { tenant, record, effect }: Claimed,
  deadline: Date,
): ProviderCall | undefined {
  const provider = engine.connections.provider(tenant, effect.provider);
  const timeLeft = (): number => Math.max(deadline.getTime() - engine.clock.now().getTime(), 0);
  const { id: effectId, request, memo } = effect;
  return (
    provider && {
      effectId,
      request,
      memo,
      provider,
      askedAt: new Date(record.envelope.source.written_at),
      timeLeft,
      signal: AbortSignal.timeout(timeLeft()),
    }
  );
}

/** What became of the money counts, even if the result that came with it cannot be stored. */
export function recordable<Answer extends object>(
  engine: Engine,
  effectId: string,
  answer: Answer,
): Answer {
  if (!('result' in answer)) return answer;
  try {
    const result = storable(answer.result);
    if (isTooDeep(result)) throw new RangeError('The result nests too deeply');
    return { ...answer, result };
  } catch (err) {
    engine.log.error({ err, effect_id: effectId }, "A provider's result could not be stored");
    return { ...answer, result: null };
  }
}

async function within<Answer extends { readonly kind: string }>(
  engine: Engine,
  { effectId, timeLeft }: ProviderCall,
  kinds: readonly string[],
  ask: () => Promise<Answer | undefined> | undefined,
): Promise<TimedAnswer<Answer | { kind: 'unknown'; reason: string }>> {
  const answering = (async () => {
    try {
      const answer = await ask();
      if (answer && kinds.includes(answer.kind)) return recordable(engine, effectId, answer);
      throw new TypeError(`The answer's kind must be one of ${kinds.join(', ')}`);
    } catch (err) {
      engine.log.error({ err, effect_id: effectId }, "A handler's call or lookup failed");
      return { kind: 'unknown', reason: 'handler_error' } as const;
    }
  })();
  const start = performance.now();
  let timer: NodeJS.Timeout | undefined;
  const overrun = new Promise<undefined>(
    (resolve) => (timer = setTimeout(() => resolve(undefined), timeLeft() + MARGIN_MS)),
  );
  const answer = await Promise.race([answering, overrun]);
  clearTimeout(timer);
  engine.metrics.time('provider', performance.now() - start);
  return answer ? { answer } : { answer: { kind: 'unknown', reason: 'timeout' }, late: answering };
}

function tracedAs(
  name: 'provider call' | 'provider lookup',
  { record, effect }: Claimed,
): TracedCall<TimedAnswer<{ readonly kind: string }>> {
  return {
    name,
    parent: record.trace,
    attributes: ({ answer }) => ({
      ...attributesOf(record),
      'onceward.provider': effect.provider,
      'onceward.effect.attempt': effect.attempt,
      'onceward.answer': answer.kind,
    }),
  };
}

export async function callProvider(
  engine: Engine,
  claimed: Claimed,
  remember: (memo: Json) => Promise<void>,
): Promise<TimedAnswer<CallAnswer>> {
  const { definition, effect } = claimed;
  const operation = operationOf(engine, definition);
  const call = effect.deadline && providerCallOf(engine, claimed, effect.deadline);
  if (!operation || !call) return { answer: { kind: 'unsent', reason: 'not_configured' } };
  // This process may have been frozen since `sent` was committed, and the attempt given up.
  if (call.timeLeft() === 0) return { answer: { kind: 'unsent', reason: 'deadline_passed' } };

  const attempt = extend(call, {
    number: effect.attempt,
    keyed: effect.shields.includes('S1'),
    freshAt: effect.doubts.length === 0 ? engine.clock.now() : undefined,
    remember,
  });
  const ask = async (): Promise<CallAnswer> => {
    const answer = await operation.call(attempt);
    // With no way to hear of it again, and no link to give, "not final" is all that will be known.
    const readsCallbacks = Boolean(definition.http?.outcome) || 'readCallback' in operation;
    const canWait =
      hasLookup(engine, definition) ||
      (readsCallbacks && maySignCallbacks(call.provider)) ||
      definition.pendingReply;
    return answer.kind === 'pending' && !canWait ? { kind: 'unknown', reason: 'pending' } : answer;
  };
  return traceCall(tracedAs('provider call', claimed), () =>
    within(engine, call, [...FINDINGS, 'unsent'], ask),
  );
}

/** Looks an effect up, as of its `updated_at`. "Not found" comes back only where it proves something. */
export async function askProvider(engine: Engine, claimed: Claimed): Promise<LookupAnswer> {
  const { definition, tenant, effect } = claimed;
  const operation = operationOf(engine, definition);
  const call = providerCallOf(engine, claimed, after(effect.updated_at, effect.timeout_ms));
  if (!operation || !call) return { kind: 'unknown', reason: 'not_configured' };
  if (!hasLookup(engine, definition)) return { kind: 'unknown' };

  const restored = effect.state === 'recorded' || effect.doubts.includes(FORGOTTEN_ATTEMPT);
  const inquiry = {
    ...call,
    result: effect.result,
    final: isPastSettle(effect, effect.updated_at),
    givenUp: isOnRecordAsUnpaid(effect),
    restored,
  };
  const kinds = [...FINDINGS, 'not_found'];
  const { answer } = await traceCall(tracedAs('provider lookup', claimed), () =>
    within(engine, call, kinds, () => operation.lookup?.(inquiry)),
  );
  if (answer.kind !== 'not_found') return answer;
  if (hasMoved(effect, addressOf(engine, tenant, effect)))
    return { kind: 'unknown', reason: 'address_changed' };
  return restored && !operation.findsWithoutMemo ? { kind: 'unknown' } : answer;
}
