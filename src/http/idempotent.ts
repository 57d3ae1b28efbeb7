// Makes a write safe to retry. Its work and its answer commit together, so a crash cannot keep one
// without the other.
import type { Request } from 'express';
import { can } from '../access/caller.ts';
import { findAnswer, storeAnswer, type StoredAnswer } from '../access/requests.ts';
import { loadTenant } from '../access/tenants.ts';
import type { CallAnswer } from '../effects/provider.ts';
import { requestTrace, WorkSpan } from '../engine/command/monitoring/tracing.ts';
import type { NeedsFetch } from '../engine/command/outcome.ts';
import { openWork, type Work } from '../engine/command/work.ts';
import type { HandlerGate } from '../scheduling/handler-concurrency.ts';
import type { Transaction } from '../store/transaction.ts';
import { digest } from '../values/digest.ts';
import { isObject, type Json } from '../values/json.ts';
import { after, DAY } from '../values/time.ts';
import { send, type Answer } from './answer.ts';
import type { Principal } from './auth.ts';
import { contentOf, ID } from './input.ts';
import { beyondRights, Problem, TRY_AGAIN } from './problem.ts';
import { inputOf, type Contract, type Exchange, type Input, type Route } from './route.ts';

type Act<Query, Body> = (
  work: Work,
  input: Input<Query, Body>,
  /** The provider's answer, if an earlier run of this request returned `NeedsFetch`. */
  fetched: CallAnswer | undefined,
) => Promise<Answer | NeedsFetch>;

/** Adds to a stored answer what has happened since it was given. */
type Refresh = (work: Work, body: object) => Promise<object>;

interface SavedResponse {
  readonly status: number;
  readonly body: object;
  /** The token that it was first given to, with its scopes at that time. */
  readonly givenTo: { readonly tokenId: string; readonly scopes: readonly string[] };
}

type Result = Answer | NeedsFetch | { readonly replayed: Pick<SavedResponse, 'status' | 'body'> };

const HEADERS = [
  ['Idempotency-Key', DAY],
  ['X-Correlation-Id', 30 * DAY],
] as const;

/** These say nothing of the request itself, so the same one may succeed later. */
const NOT_STORED = new Set([401, 403, 413, 429, 503]);

function keyOf(request: Request): { key: string; keptMs: number } {
  for (const [header, keptMs] of HEADERS) {
    const value = request.get(header);
    if (!value) continue;
    if (value.length > 255)
      throw new Problem(400, 'invalid_idempotency_key', `${header} is 1 to 255 bytes.`);
    return { key: `${header}: ${value}`, keptMs };
  }
  const detail = 'Send an Idempotency-Key header, and the same one with each retry.';
  throw new Problem(400, 'missing_idempotency_key', detail);
}

function commandIn(json: Json | Problem): string | undefined {
  return json instanceof Problem || !isObject(json) ? undefined : ID.safeParse(json.command).data;
}

function replayOf(
  { bodyDigest: first, text }: StoredAnswer,
  bodyDigest: string,
  { tokenId, caller }: Principal,
): Pick<SavedResponse, 'status' | 'body'> {
  if (first !== bodyDigest)
    throw new Problem(
      409,
      'key_reused_with_different_body',
      'This key was used with another body; use a new one.',
    );
  if (text === null)
    throw new Problem(
      410,
      'answer_erased',
      'This request was answered, and the answer was erased with a person whom it named.',
    );
  const { status, body, givenTo } = JSON.parse(text) as SavedResponse;
  // Tokens of one name share their keys, and an answer may hold a secret that one of them may not see.
  if (tokenId !== givenTo.tokenId && !can(caller, ...givenTo.scopes))
    throw beyondRights('The token that first used this key');
  return { status, body: 'replay' in body ? { ...body, replay: true } : body };
}

async function serve<Query, Body>(
  contract: Contract<Query, Body>,
  act: Act<Query, Body>,
  refresh: Refresh | undefined,
  exchange: Exchange,
  fetched?: CallAnswer,
): Promise<void> {
  const { engine, principal, request, response } = exchange;
  const { tenantId, caller, tokenId } = principal;
  const { key, keptMs } = keyOf(request);
  const { json, bodyDigest } = contentOf(request);
  const scope = digest([tenantId, caller.id, contract.route, request.params.id ?? null, key]);

  const first = async (work: Work): Promise<Answer | NeedsFetch> => {
    try {
      if (json instanceof Problem) throw json;
      return await act(
        { ...work, requestId: scope + bodyDigest },
        inputOf(contract, exchange, json),
        fetched,
      );
    } catch (error) {
      if (error instanceof Problem) return error.answer(response);
      throw error;
    }
  };

  const trace = requestTrace();
  const answerIn = async (tx: Transaction, gate: HandlerGate): Promise<Result> => {
    const work = await openWork(engine, tx, await loadTenant(tx, tenantId), {
      span: new WorkSpan(tx, 'request', trace),
      concurrency: gate,
    });
    const stored = await findAnswer(tx, engine.keyring, { tenantId, scope }, work.now);
    if (stored) {
      const { status, body } = replayOf(stored, bodyDigest, principal);
      return { replayed: { status, body: (await refresh?.(work, body)) ?? body } };
    }
    const answer = await first(work);
    if ('fetch' in answer || NOT_STORED.has(answer.status)) return answer;
    const text = JSON.stringify({ ...answer, givenTo: { tokenId, scopes: caller.scopes } });
    await storeAnswer(
      tx,
      engine.keyring,
      { tenantId, scope },
      { bodyDigest, text },
      after(work.now, keptMs),
    );
    return answer;
  };

  const patience = { kind: 'request', waitMs: engine.handlerWaitMs } as const;
  const result = await engine.handlerConcurrency.attempt(tenantId, patience, (gate) => {
    const transaction = (): Promise<Result | 'busy'> =>
      engine.db.alone(`request/${scope}`, (tx) => answerIn(tx, gate));
    // All of it counts as a run: a duplicate that waits for its slow original holds a connection too.
    const command = contract.runsCommand && commandIn(json);
    return command ? gate.run(`${tenantId}/${command}/request`, transaction) : transaction();
  });

  if (result === 'busy')
    throw new Problem(
      409,
      'request_in_progress',
      'A request with this key is still running.',
      TRY_AGAIN,
    );
  // Between two tries, so that no transaction is open during the call.
  if ('fetch' in result) return serve(contract, act, refresh, exchange, await result.fetch());
  if ('replayed' in result)
    return send(response.set('Idempotent-Replayed', 'true'), result.replayed);
  return send(response, result);
}

/** A `Problem` that `act` throws is its answer too, and what it had done by then is kept. */
export function idempotent<Query, Body>(
  contract: Contract<Query, Body>,
  act: Act<Query, Body>,
  refresh?: Refresh,
): Route {
  return { contract, isKeyed: true, serve: (exchange) => serve(contract, act, refresh, exchange) };
}
