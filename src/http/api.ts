import { Router, type Request, type Response } from 'express';
import { can } from '../access/caller.ts';
import { DEFAULT_TENANT } from '../access/tenants.ts';
import type { Engine } from '../engine/command/work.ts';
import { SCOPES } from '../registry/built-ins.ts';
import { BearerAuth, type Principal } from './auth.ts';
import { parseIfLarge, readBody } from './input.ts';
import { METRICS_TYPE, metricsOf } from './metrics.ts';
import { Problem, tokenOnly } from './problem.ts';
import { ANY_SCOPE, OPERATOR_ONLY, SIGN_IN_LINK, type Contract, type Route } from './route.ts';
import { CONSOLE_SESSION_ROUTES } from './v1/access/console-sessions.ts';
import { TENANT_ROUTES } from './v1/access/tenants.ts';
import { TOKEN_ROUTES } from './v1/access/tokens.ts';
import { CONVERSATION_FILE_ROUTE } from './v1/chats/conversation-files.ts';
import { CONVERSATION_ROUTES } from './v1/chats/conversations.ts';
import { NOTIFICATION_ROUTES } from './v1/chats/notifications.ts';
import { STUCK_ROUTES } from './v1/chats/stuck.ts';
import { FILE_ROUTES } from './v1/commands/files.ts';
import { COMMAND_ROUTES } from './v1/commands/routes.ts';
import { SEARCH_ROUTES } from './v1/commands/search.ts';
import { SUBMIT_ROUTES } from './v1/commands/submit.ts';
import { AUDIT_ROUTES } from './v1/evidence/audit.ts';
import { FEED_ROUTES } from './v1/evidence/feed.ts';
import { LOG_ROUTES } from './v1/evidence/log.ts';
import { EVIDENCE_ROUTES } from './v1/evidence/records.ts';
import { SUBSCRIPTION_ROUTES } from './v1/evidence/subscriptions.ts';
import { EFFECT_ROUTES } from './v1/ledger/effects.ts';
import { PAYMENT_ROUTES } from './v1/ledger/payments.ts';
import { OVERVIEW_ROUTES } from './v1/overview.ts';
import { ACTOR_ROUTES } from './v1/people/actors.ts';
import { DIRECTORY_ROUTES } from './v1/people/directory.ts';
import { ROLE_ROUTES } from './v1/people/roles.ts';
import { SHEET_ROUTES } from './v1/people/sheets.ts';
import { RECONCILIATION_ROUTES } from './v1/reconciliation/routes.ts';
import { DEFINITION_ROUTES } from './v1/registry/definitions.ts';
import { NOT_UNDERSTOOD_ROUTES } from './v1/registry/not-understood.ts';
import { REGISTRY_ROUTES } from './v1/registry/revisions.ts';

export const ROUTES: readonly Route[] = [
  OVERVIEW_ROUTES,
  SUBMIT_ROUTES,
  COMMAND_ROUTES,
  SEARCH_ROUTES,
  FILE_ROUTES,
  EFFECT_ROUTES,
  PAYMENT_ROUTES,
  RECONCILIATION_ROUTES,
  NOTIFICATION_ROUTES,
  STUCK_ROUTES,
  CONVERSATION_ROUTES,
  CONVERSATION_FILE_ROUTE,
  NOT_UNDERSTOOD_ROUTES,
  EVIDENCE_ROUTES,
  LOG_ROUTES,
  AUDIT_ROUTES,
  FEED_ROUTES,
  SUBSCRIPTION_ROUTES,
  REGISTRY_ROUTES,
  DEFINITION_ROUTES,
  DIRECTORY_ROUTES,
  SHEET_ROUTES,
  ACTOR_ROUTES,
  ROLE_ROUTES,
  TOKEN_ROUTES,
  CONSOLE_SESSION_ROUTES,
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

function authorize(principal: Principal, { needs, notForSessions }: Contract): void {
  const { caller, isOperator, session } = principal;
  if (needs === SIGN_IN_LINK) {
    if (session?.started_at === null) return;
    throw new Problem(403, 'missing_scope', 'This needs the secret of a sign-in link.');
  }
  if (needs === OPERATOR_ONLY && !isOperator)
    throw new Problem(
      403,
      'operator_only',
      "This needs the operator's token, ONCEWARD_ADMIN_TOKEN.",
    );
  if (needs === ANY_SCOPE) {
    if (Object.values(SCOPES).some((scope) => can(caller, scope))) return;
    throw new Problem(403, 'missing_scope', 'This token has no scope of the API.');
  }
  if (!can(caller, needs))
    throw new Problem(403, 'missing_scope', `This needs the scope ${needs}.`);
  if (session && notForSessions) throw tokenOnly(notForSessions);
}

/** All under `/v1`. A body is read only once its sender is known to have the right. */
export function apiRoutes(engine: Engine, operatorToken: string, more: readonly Route[]): Router {
  const auth = new BearerAuth(engine, operatorToken);
  const authenticate = (
    request: Request,
    response: Response,
    takesLink = false,
  ): Promise<Principal> => {
    response.set('cache-control', 'no-store');
    return auth.authenticate(request, takesLink);
  };
  const router = Router();
  for (const { contract, serve } of [...ROUTES, ...more]) {
    const { method, path } = partsOf(contract);
    router[method](path.replace('{id}', ':id'), async (request, response) => {
      const admit = async (): Promise<Principal> => {
        const found = await authenticate(request, response, contract.needs === SIGN_IN_LINK);
        authorize(found, contract);
        return found;
      };
      let principal = await admit();
      await readBody(request, response, MEGABYTES[contract.isBulk?.(request) ? 'bulk' : 'plain']);
      if (contract.bytesIn !== 'request') await parseIfLarge(request, principal.tenantId);
      // A body can take minutes to arrive, and the session may have ended meanwhile.
      if (principal.session && method !== 'get') principal = await admit();
      await serve({ engine, principal, request, response });
    });
  }
  router.get('/metrics', async (request, response) => {
    const { tenantId, caller } = await authenticate(request, response);
    // The metrics cover all tenants, so only a token of the operator's tenant may read them.
    if (tenantId !== DEFAULT_TENANT || !can(caller, SCOPES.readMetrics))
      throw new Problem(
        403,
        'missing_scope',
        `This needs the scope ${SCOPES.readMetrics}, in the tenant ${DEFAULT_TENANT}.`,
      );
    response.type(METRICS_TYPE).send(await metricsOf(engine));
  });
  // An unknown path needs a token too, so that a 404 does not reveal which routes exist.
  return router.use('/v1', async (request, response, next) => {
    await authenticate(request, response);
    next();
  });
}
