import { Router, type Request, type Response } from 'express';
import { can } from '../access/caller.ts';
import type { Engine } from '../engine/work.ts';
import { Doorman, type Principal } from './auth.ts';
import { readBody } from './input.ts';
import { Problem } from './problem.ts';
import { OPERATOR_ONLY, type Contract, type Route } from './route.ts';
import { ACTOR_ROUTES } from './v1/actors.ts';
import { AUDIT_ROUTES } from './v1/audit.ts';
import { COMMAND_ROUTES } from './v1/commands.ts';
import { DIRECTORY_ROUTES } from './v1/directory.ts';
import { EFFECT_ROUTES } from './v1/effects.ts';
import { EVIDENCE_ROUTES } from './v1/evidence.ts';
import { FEED_ROUTES } from './v1/feed.ts';
import { LOG_ROUTES } from './v1/log.ts';
import { REGISTRY_ROUTES } from './v1/registry.ts';
import { SUBMIT_ROUTES } from './v1/submit.ts';
import { SUBSCRIPTION_ROUTES } from './v1/subscriptions.ts';
import { TENANT_ROUTES } from './v1/tenants.ts';
import { TOKEN_ROUTES } from './v1/tokens.ts';

export const ROUTES: readonly Route[] = [
  SUBMIT_ROUTES,
  COMMAND_ROUTES,
  EFFECT_ROUTES,
  EVIDENCE_ROUTES,
  LOG_ROUTES,
  AUDIT_ROUTES,
  FEED_ROUTES,
  SUBSCRIPTION_ROUTES,
  REGISTRY_ROUTES,
  DIRECTORY_ROUTES,
  ACTOR_ROUTES,
  TOKEN_ROUTES,
  TENANT_ROUTES,
].flat();

const MEGABYTES = { plain: 1, bulk: 32 };

export function partsOf({ route }: Contract): {
  method: 'get' | 'post' | 'put' | 'delete';
  path: string;
} {
  const [method = '', path = ''] = route.split(' ');
  return { method: method.toLowerCase() as 'get', path };
}

function authorize({ caller, isOperator }: Principal, { needs }: Contract): void {
  if (needs === OPERATOR_ONLY && !isOperator)
    throw new Problem(
      403,
      'operator_only',
      "This needs the operator's token, ONCEWARD_ADMIN_TOKEN.",
    );
  if (!can(caller, needs))
    throw new Problem(403, 'missing_scope', `This needs the scope ${needs}.`);
}

/** All under `/v1`. A body is read only once its sender is known to have the right. */
export function apiRoutes(engine: Engine, operatorToken: string): Router {
  const doorman = new Doorman(engine, operatorToken);
  const admit = (request: Request, response: Response): Promise<Principal> => {
    response.set('cache-control', 'no-store');
    return doorman.admit(request);
  };
  const router = Router();
  for (const { contract, serve } of ROUTES) {
    const { method, path } = partsOf(contract);
    router[method](path.replace('{id}', ':id'), async (request, response) => {
      const principal = await admit(request, response);
      authorize(principal, contract);
      await readBody(request, response, MEGABYTES[contract.isBulk?.(request) ? 'bulk' : 'plain']);
      await serve({ engine, principal, request, response });
    });
  }
  // Without a token, nobody learns which routes there are not.
  return router.use('/v1', async (request, response, next) => {
    await admit(request, response);
    next();
  });
}
