import { z } from 'zod';
import { findActor, type Actor } from '../../../access/actors.ts';
import { can, type Caller } from '../../../access/caller.ts';
import {
  listSessions,
  lockSession,
  saveSession,
  started,
  type Session,
} from '../../../access/sessions.ts';
import { isBeyond } from '../../../engine/command/rights/roles.ts';
import { endSession, holderOf } from '../../../engine/command/rights/sessions.ts';
import { transact } from '../../../engine/command/work.ts';
import { attest } from '../../../evidence/records.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { isUuid } from '../../../values/ids.ts';
import { after } from '../../../values/time.ts';
import { listed, ok } from '../../answer.ts';
import { unauthorized } from '../../auth.ts';
import { MOMENT } from '../../input.ts';
import { listOf, PAGE } from '../../lists.ts';
import { beyondRights, notFound } from '../../problem.ts';
import { ANY_SCOPE, route, SIGN_IN_LINK, type Route } from '../../route.ts';

const SESSION = z
  .strictObject({
    id: z.uuid(),
    actor_id: z.string(),
    name: z
      .string()
      .nullable()
      .describe('Or else their phone. Shown to that person, and with `actors:read`'),
    started_at: MOMENT,
    expires_at: MOMENT,
  })
  .meta({ id: 'ConsoleSession' });

function show(session: Session, person: Actor | undefined, reader: Caller): object {
  const { id, actor_id, started_at, expires_at } = session;
  const mayName = reader.id === actor_id || can(reader, SCOPES.readActors);
  return {
    id,
    actor_id,
    name: mayName ? (person?.name ?? person?.phone ?? null) : null,
    started_at,
    expires_at,
  };
}

// It takes no idempotency key: a stored answer would let the link be used again.
const start = route(
  {
    route: 'POST /v1/console-sessions',
    summary: "Spend a sign-in link, whose secret is this request's bearer token, on a session",
    needs: SIGN_IN_LINK,
    answers: { 201: SESSION.extend({ token: z.string().describe('Shown only here') }) },
  },
  async (engine, { tenantId: tenant_id, caller, tokenId: id }) => {
    const body = await transact(engine, tenant_id, async (work) => {
      const { tx, now } = work;
      const link = await lockSession(tx, engine.keyring, { tenant_id, id }, now);
      const person = link?.started_at === null && (await holderOf(work, link));
      if (!link || !person) return undefined;
      const { session, secret } = started(link, now, after(now, engine.sessionTtlMs));
      saveSession(tx, engine.keyring, session);
      attest(work, { actor_id: person.id }, 'access.session_started', {
        session_id: id,
        expires_at: session.expires_at.toISOString(),
      });
      return { ...show(session, person, caller), token: secret };
    });
    if (!body) throw unauthorized();
    return { status: 201, body };
  },
);

const list = route(
  {
    route: 'GET /v1/console-sessions',
    summary: "List the live sessions: everyone's with `tokens:manage`, or else one's own",
    needs: ANY_SCOPE,
    query: PAGE,
    answers: { 200: listOf(SESSION) },
  },
  async ({ db, clock }, { tenantId, caller, query }) => {
    const actor_id = can(caller, SCOPES.manageTokens) ? undefined : caller.id;
    const page = await listSessions(db, tenantId, { actor_id, now: clock.now() }, query);
    return listed(page, (session) => show(session, session.actor, caller));
  },
);

const end = route(
  {
    route: 'DELETE /v1/console-sessions/{id}',
    summary: "End a session at once: one's own, or with `tokens:manage` someone else's",
    needs: ANY_SCOPE,
    answers: { 200: SESSION },
    refusals: { 403: ['beyond_rights'] },
  },
  (engine, { tenantId: tenant_id, caller, id }) =>
    transact(engine, tenant_id, async (work) => {
      const { tx, now } = work;
      const session = isUuid(id) && (await lockSession(tx, engine.keyring, { tenant_id, id }, now));
      if (!session || !session.started_at) throw notFound('session');
      const isOwn = session.actor_id === caller.id;
      if (!isOwn && !can(caller, SCOPES.manageTokens)) throw notFound('session');
      const person = await findActor(tx, tenant_id, session.actor_id);
      if (!isOwn && isBeyond(work, caller, person)) throw beyondRights('That person');
      await endSession(work, id, isOwn ? 'signed_out' : 'ended', caller.id);
      return ok(show(session, person, caller));
    }),
);

export const CONSOLE_SESSION_ROUTES: readonly Route[] = [start, list, end];
