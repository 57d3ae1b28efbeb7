import { z } from 'zod';
import { listTokens, type ApiToken } from '../../../access/api-tokens.ts';
import type { Caller } from '../../../access/caller.ts';
import { issueToken, revokeToken } from '../../../admin/tokens.ts';
import { transact, type Work } from '../../../engine/command/work.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { isUuid } from '../../../values/ids.ts';
import { listed, ok } from '../../answer.ts';
import { OPERATOR_NAME } from '../../auth.ts';
import { idempotent } from '../../idempotent.ts';
import { ID, MOMENT } from '../../input.ts';
import { listOf, PAGE } from '../../lists.ts';
import { beyondRights, notFound, Problem } from '../../problem.ts';
import { route, type Route } from '../../route.ts';

const needs = SCOPES.manageTokens;

const TOKEN = z
  .strictObject({
    id: z.uuid(),
    name: z.string(),
    roles: z.array(z.string()),
    created_by: z.string(),
    created_at: MOMENT,
    revoked_at: MOMENT.nullable(),
  })
  .meta({ id: 'Token' });

export const ISSUED = TOKEN.extend({
  token: z.string().describe('Shown only here'),
  replay: z.boolean(),
});

export const NEW_TOKEN = z.strictObject({
  name: z
    .string()
    .regex(/^[A-Za-z0-9][\w.-]{0,63}$/, 'use up to 64 letters, digits, - _ and .')
    .refine((name) => name.toLowerCase() !== OPERATOR_NAME, 'is taken; choose another')
    .describe('The caller, as evidence shows it for ever. Name a system or a job, not a person'),
  roles: z.array(ID).max(100),
});

function show({ id, name, roles, created_by, created_at, revoked_at }: ApiToken): object {
  return { id, name, roles, created_by, created_at, revoked_at };
}

export async function issue(
  work: Work,
  maker: Caller,
  { name, roles }: z.output<typeof NEW_TOKEN>,
): Promise<{ token: string }> {
  const unknown = roles.find((role) => !work.registry.roles.has(role));
  if (unknown !== undefined) {
    const known = [...work.registry.roles.keys()].join(', ');
    throw new Problem(422, 'unknown_role', `${unknown} is not a role. There are: ${known}.`);
  }
  const issued = await issueToken(work, maker, name, [...new Set(roles)]);
  if (issued === 'beyond_rights')
    throw beyondRights('One of these roles, or a token of this name,');
  return { ...show(issued.token), token: issued.secret };
}

const create = idempotent(
  {
    route: 'POST /v1/tokens',
    summary: 'Make a token. To rotate one, make another of its name, then revoke the old',
    needs,
    notForSessions: 'A token would outlast the session and the roles of whoever made it',
    body: NEW_TOKEN,
    answers: { 201: ISSUED },
    refusals: { 403: ['beyond_rights'], 422: ['unknown_role'] },
  },
  async (work, { caller, body }) => ({
    status: 201,
    body: { ...(await issue(work, caller, body)), replay: false },
  }),
);

const list = route(
  {
    route: 'GET /v1/tokens',
    summary: 'List tokens, revoked ones too',
    needs,
    query: PAGE,
    answers: { 200: listOf(TOKEN) },
  },
  async ({ db }, { tenantId, query }) => listed(await listTokens(db, tenantId, query), show),
);

const revoke = route(
  {
    route: 'DELETE /v1/tokens/{id}',
    summary: 'Revoke a token, at once and on every replica',
    needs,
    answers: { 200: TOKEN },
    refusals: { 403: ['beyond_rights'] },
  },
  async (engine, { tenantId, caller, id }) => {
    const token =
      isUuid(id) && (await transact(engine, tenantId, (work) => revokeToken(work, caller, id)));
    if (!token) throw notFound('token');
    if (token === 'beyond_rights') throw beyondRights('That token');
    return ok(show(token));
  },
);

export const TOKEN_ROUTES: readonly Route[] = [create, list, revoke];
