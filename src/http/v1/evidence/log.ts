// The signed log, in the text formats of C2SP.
import { z } from 'zod';
import type { Engine } from '../../../engine/command/work.ts';
import { Signer } from '../../../evidence/log/checkpoint.ts';
import { writeHashes, writeReceipt } from '../../../evidence/log/receipt.ts';
import { isUnsealed } from '../../../evidence/log/sealer.ts';
import { refreshKeys } from '../../../keys/installation.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { isUuid } from '../../../values/ids.ts';
import { ok } from '../../answer.ts';
import { LIMIT } from '../../lists.ts';
import { notFound, Problem, TRY_AGAIN } from '../../problem.ts';
import { route, type Route } from '../../route.ts';

const needs = SCOPES.readEvidence;
const refusals = { 409: ['log_tampered'] };
const SIZE = z.coerce.number().int().min(0);

export function beyondLog(size: number): Problem {
  return new Problem(400, 'beyond_log', `The log has only ${size} entries.`);
}

/** Seals first if it must, so that a record that was just found has a receipt. */
async function positionOf({ db, sealer }: Engine, tenantId: string, id: string): Promise<number> {
  if (!isUuid(id)) throw notFound('record');
  const sealed = await sealer.tree(tenantId).positionOf(id);
  if (sealed !== undefined) return sealed;
  // In this order: a record leaves the queue in the commit that gives it its place.
  const waits = await isUnsealed(db, tenantId, id);
  if (waits) await sealer.seal(tenantId);
  const position = await sealer.tree(tenantId).positionOf(id);
  if (position !== undefined) return position;
  throw waits
    ? new Problem(409, 'not_sealed_yet', 'The record is not sealed yet.', TRY_AGAIN)
    : notFound('record');
}

const receipt = route(
  {
    route: 'GET /v1/evidence/{id}/proof',
    summary: 'Prove that a record is in the log',
    needs,
    answers: { 200: 'A c2sp.org/tlog-proof receipt' },
    refusals: { 409: ['not_sealed_yet', 'log_tampered'] },
  },
  async (engine, { tenantId, id }) => {
    const index = await positionOf(engine, tenantId, id);
    const head = await engine.sealer.head(tenantId);
    if (index >= head.size) throw beyondLog(head.size);
    const proof = await engine.sealer.tree(tenantId).inclusionProof(index, head.size);
    const checkpoint = new Signer(engine.keyring, tenantId).checkpoint(head);
    return ok(writeReceipt({ index, proof, checkpoint }));
  },
);

const key = route(
  {
    route: 'GET /v1/log/key',
    summary: "Get the log's verifier key",
    needs,
    answers: { 200: 'The key, as c2sp.org/signed-note writes it' },
  },
  async ({ db, keyring }, { tenantId }) => {
    await refreshKeys(db, keyring);
    return ok(`${new Signer(keyring, tenantId).verifierKey}\n`);
  },
);

const checkpoint = route(
  {
    route: 'GET /v1/log/checkpoint',
    summary: 'Get the newest checkpoint',
    needs,
    answers: { 200: 'A signed c2sp.org/tlog-checkpoint' },
    refusals,
  },
  async ({ keyring, sealer }, { tenantId }) => {
    // The head comes first: reading it brings the keyring up to date.
    const head = await sealer.head(tenantId);
    return ok(new Signer(keyring, tenantId).checkpoint(head));
  },
);

const entries = route(
  {
    route: 'GET /v1/log/entries',
    summary: 'Read leaves of the log, as they are stored now',
    needs,
    query: z.strictObject({ start: SIZE.default(0), count: LIMIT }),
    answers: { 200: "One leaf a line: a record's JCS, or `null` where a record was removed" },
  },
  async ({ sealer }, { tenantId, query: { start, count } }) => {
    const found = await sealer.tree(tenantId).entries({ start, end: start + count });
    return ok(found.map(({ leaf }) => `${leaf}\n`).join(''));
  },
);

const consistency = route(
  {
    route: 'GET /v1/log/consistency',
    summary: 'Prove that the log only grew between two sizes',
    needs,
    query: z
      .strictObject({ from: SIZE.min(1), to: SIZE })
      .refine(({ from, to }) => from <= to, '`from` is at most `to`'),
    answers: { 200: 'An RFC 6962 consistency proof, one base64 hash a line' },
    refusals: { ...refusals, 400: ['beyond_log'] },
  },
  async ({ sealer }, { tenantId, query: { from, to } }) => {
    const { size } = await sealer.head(tenantId);
    if (to > size) throw beyondLog(size);
    return ok(writeHashes(await sealer.tree(tenantId).consistencyProof(from, to)));
  },
);

export const LOG_ROUTES: readonly Route[] = [receipt, key, checkpoint, entries, consistency];
