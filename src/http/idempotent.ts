// Makes a write safe to retry. Its work and its answer commit together, so no crash can part them.
import type { Request, RequestHandler } from 'express';
import { loadTenant } from '../access/tenants.ts';
import { openWork, type Work } from '../engine/work.ts';
import { digest } from '../protocol/digest.ts';
import type { Json } from '../protocol/json.ts';
import { after, DAY } from '../protocol/time.ts';
import { authorized, type Api, type Principal } from './auth.ts';
import { bodyOf, bytesOf } from './input.ts';
import { Problem, send, type Answer } from './problem.ts';

export interface Write {
  readonly work: Work;
  readonly principal: Principal;
  readonly request: Request;
  readonly body: Json;
}

const HEADERS = [
  ['Idempotency-Key', DAY],
  ['X-Correlation-Id', 30 * DAY],
] as const;

/** These say nothing of the request itself, so the same one may succeed later. */
const NOT_STORED = new Set([401, 403, 413, 429]);

function keyOf(request: Request): { key: string; keptMs: number } {
  for (const [header, keptMs] of HEADERS) {
    const value = request.get(header);
    if (!value) continue;
    if (value.length > 255)
      throw new Problem(400, 'invalid_idempotency_key', `${header} is 1 to 255 bytes.`);
    return { key: `${header}: ${value}`, keptMs };
  }
  throw new Problem(
    400,
    'missing_idempotency_key',
    'Send an Idempotency-Key header, and the same one with each retry.',
  );
}

/** JSON counts by its meaning, and what is not JSON by its bytes, so that its refusal is kept too. */
function bodyDigestOf(request: Request): string {
  try {
    return digest({ json: bodyOf(request) });
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return digest({ bytes: bytesOf(request).toString('base64') });
  }
}

async function stored(
  { tx, tenant, now, engine }: Work,
  scope: string,
  bodyDigest: string,
): Promise<Answer | undefined> {
  const [row] = await tx.query<{ body_digest: string; sealed_answer: string }>(
    'SELECT body_digest, sealed_answer FROM onceward.requests WHERE tenant_id = $1 AND scope = $2 AND expires_at > $3',
    [tenant.id, scope, now],
  );
  if (!row) return undefined;
  if (row.body_digest !== bodyDigest)
    throw new Problem(
      409,
      'key_reused_with_different_body',
      'This key was used with another body; use a new one.',
    );
  const { status, body } = JSON.parse(engine.keyring.open(row.sealed_answer, scope)) as Answer;
  return { status, body: 'replay' in body ? { ...body, replay: true } : body };
}

async function store(
  { tx, tenant, engine }: Work,
  scope: string,
  bodyDigest: string,
  answer: Answer,
  expiresAt: Date,
): Promise<void> {
  await tx.query(
    `INSERT INTO onceward.requests (tenant_id, scope, body_digest, sealed_answer, expires_at) VALUES ($1, $2, $3, $4, $5)
     ON CONFLICT (tenant_id, scope) DO UPDATE SET body_digest = $3, sealed_answer = $4, expires_at = $5`,
    // Sealed, since some answers hold a secret.
    [tenant.id, scope, bodyDigest, engine.keyring.seal(JSON.stringify(answer), scope), expiresAt],
  );
}

/** A `Problem` that `act` throws is its answer too, and what it had done by then is kept. */
export function idempotent(
  api: Api,
  scope: string,
  act: (write: Write) => Promise<Answer>,
): RequestHandler {
  return async (request, response) => {
    const principal = authorized(api, request, scope);
    const { tenantId, caller } = principal;
    const { key, keptMs } = keyOf(request);
    const bodyDigest = bodyDigestOf(request);
    const name = digest([tenantId, caller.id, request.method, request.baseUrl + request.path, key]);

    const result = await api.engine.db.alone(`request/${name}`, async (tx) => {
      const work = await openWork(api.engine, tx, await loadTenant(tx, tenantId));
      const earlier = await stored(work, name, bodyDigest);
      if (earlier) return { answer: earlier, replayed: true };
      let answer: Answer;
      try {
        answer = await act({ work, principal, request, body: bodyOf(request) });
      } catch (error) {
        if (!(error instanceof Problem) || NOT_STORED.has(error.status)) throw error;
        answer = error.answer(response);
      }
      await store(work, name, bodyDigest, answer, after(work.now, keptMs));
      return { answer, replayed: false };
    });
    if (result === 'busy')
      throw new Problem(409, 'request_in_progress', 'A request with this key is still running.', {
        'retry-after': '1',
      });
    send(result.replayed ? response.set('Idempotent-Replayed', 'true') : response, result.answer);
  };
}
