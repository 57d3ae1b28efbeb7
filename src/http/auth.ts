import type { Request } from 'express';
import { callerWith, can, type Caller } from '../access/caller.ts';
import { DEFAULT_TENANT } from '../access/tenants.ts';
import type { Engine } from '../engine/work.ts';
import { isSameSecret } from '../protocol/keyring.ts';
import { ADMIN, BUILT_IN_ROLES } from '../registry/built-ins.ts';
import { Problem } from './problem.ts';

/** What the routes under `/v1` are given. */
export interface Api {
  readonly engine: Engine;
  readonly adminToken: string;
}

export interface Principal {
  readonly tenantId: string;
  readonly caller: Caller;
}

const OPERATOR: Principal = {
  tenantId: DEFAULT_TENANT,
  caller: callerWith('token:operator', [ADMIN], { roles: BUILT_IN_ROLES, defaultRole: undefined }),
};

/** Whose bearer token a request carries, provided that it has these scopes. */
export function authorized(
  { adminToken }: Api,
  request: Request,
  ...scopes: readonly string[]
): Principal {
  const [, token = ''] = /^Bearer +(\S+)$/i.exec(request.get('authorization') ?? '') ?? [];
  if (!isSameSecret(token, adminToken)) {
    throw new Problem(401, 'unauthorized', 'Send a valid token as Authorization: Bearer <token>.', {
      'www-authenticate': 'Bearer',
    });
  }
  if (!can(OPERATOR.caller, ...scopes))
    throw new Problem(403, 'missing_scope', `This needs ${scopes.join(' and ')}.`);
  return OPERATOR;
}
