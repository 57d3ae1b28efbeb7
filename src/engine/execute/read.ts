// I0: a command that changes nothing needs no key, and is only logged.
import type { Caller } from '../../access/caller.ts';
import { httpRead } from '../../effects/http.ts';
import { fillRequest } from '../../effects/http/request.ts';
import type { CallAnswer } from '../../effects/provider.ts';
import { attest } from '../../evidence/records.ts';
import type { Proposer } from '../../protocol/chat/proposer.ts';
import { detailsOf, labelParts, type Label } from '../../registry/args/labels.ts';
import { localParts } from '../../registry/args/parts.ts';
import type { Command } from '../../registry/command.ts';
import { extend } from '../../values/extend.ts';
import { storable, type JsonObject } from '../../values/json.ts';
import type { NeedsFetch, Outcome, RunResult } from '../command/outcome.ts';
import { barred } from '../command/rights/permissions.ts';
import type { Work } from '../command/work.ts';
import { handingOver } from '../handlers/call-for-staff.ts';
import { callOf, runHandler } from '../handlers/savepoint.ts';

export interface Query {
  readonly caller: Caller;
  readonly definition: Command;
  readonly args: JsonObject;
  readonly labels?: readonly Label[] | undefined;
  readonly proposedBy?: Proposer;
  /** What an earlier `NeedsFetch` for this same query brought. */
  readonly fetched?: CallAnswer | undefined;
}

function cannotEndKeys(): never {
  throw new Error('An I0 command only reads, and cannot call endKey');
}

function toRunResult(answer: CallAnswer): RunResult {
  if (answer.kind === 'succeeded') return { ok: true, result: storable(answer.result) };
  if (answer.kind === 'refused')
    return { ok: false, reason: 'provider_refused', result: storable(answer.result) };
  return { ok: false, reason: 'provider_unreachable', result: null };
}

async function perform(
  work: Work,
  { caller, definition, args, labels, fetched }: Query,
): Promise<RunResult | NeedsFetch> {
  const { http, outside } = definition;
  if (http && outside) {
    if (fetched) return toRunResult(fetched);
    const parts = {
      ...localParts(definition.args, args, work.tenant.time_zone),
      ...labelParts(args, labels),
    };
    const request = fillRequest(http, { ...args, ...parts, actor_id: caller.id });
    const provider = work.engine.connections.provider(work.tenant, outside.provider);
    if (!request || !provider)
      return { ok: false, reason: request ? 'provider_unreachable' : 'bad_argument', result: null };
    return {
      kind: 'needs_fetch',
      fetch: () => httpRead({ provider, timeLeft: () => outside.timeoutMs }, request),
    };
  }
  if (!definition.handler) return { ok: true, result: null };
  const handler = work.engine.handlers.get(definition.handler);
  if (!handler || !('run' in handler))
    throw new Error(`This process has no handler for ${definition.id}`);
  // A read has no writes to leave half done. But a check that is left behind would let anyone in.
  const step = { name: definition.id, readOnly: true, mayLeaveWork: !handler.check } as const;
  return handingOver(work, { actor_id: caller.id, id: null }, (handOver) =>
    runHandler(work, step, async (db) => {
      const call = extend(callOf(work, caller, args, db), { details: detailsOf(args, labels) });
      return (
        (await handler.check?.(call)) ??
        handler.run(extend(call, { endKey: cannotEndKeys, handOver }))
      );
    }),
  );
}

export async function read(work: Work, query: Query): Promise<Outcome | NeedsFetch> {
  const { caller, definition, args, labels } = query;
  const runResult = barred(work, caller, definition) ?? (await perform(work, query));
  if ('kind' in runResult) return runResult;

  const subject = { actor_id: caller.id };
  const asked = { command: definition.id, proposed_by: query.proposedBy };
  if (runResult.ok) {
    attest(work, subject, 'query.answered', asked);
    return { kind: 'answer', definition, args, labels, result: runResult.result };
  }
  attest(work, subject, 'query.failed', { ...asked, reason: runResult.reason });
  return {
    kind: 'no_answer',
    definition,
    args,
    labels,
    reason: runResult.reason,
    result: runResult.result,
  };
}
