import { z } from 'zod';
import { findActor, isOnHold, listActors, type Actor } from '../../../access/actors.ts';
import { rolesOf, type Roles } from '../../../access/caller.ts';
import { actorByPhone } from '../../../access/directory.ts';
import { sourcesOf, type Source } from '../../../access/sources.ts';
import { Authenticators } from '../../../access/totp.ts';
import { isBeyond } from '../../../engine/command/rights/roles.ts';
import { liveRegistry, transact, type Work } from '../../../engine/command/work.ts';
import { attest } from '../../../evidence/records.ts';
import { erasePerson } from '../../../people/erase.ts';
import { hasStopped } from '../../../protocol/chat/consent.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { listed, ok } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { ID, MOMENT } from '../../input.ts';
import { listOf, PAGE, splitPage } from '../../lists.ts';
import { beyondRights, notFound, Problem } from '../../problem.ts';
import { route, type Route } from '../../route.ts';

const ACTOR = z
  .strictObject({
    id: z.string(),
    phone: z.string().nullable(),
    user_id: z.string().nullable(),
    name: z.string().nullable(),
    language: z.string().nullable(),
    roles: z.array(z.string()),
    held_roles: z.array(z.string()).describe('They wait for an admin to end the hold'),
    on_hold: z
      .boolean()
      .describe('Someone else may be writing as them. It can be true with no held roles'),
    identity_version: z
      .int()
      .describe('It rises when their number, user id or identity hash changes'),
    active: z.boolean(),
    opted_out: z
      .boolean()
      .describe('They have said STOP, and get nothing that they did not ask for'),
    marketing_opted_out: z.boolean().describe('They have switched off marketing in WhatsApp'),
    merged_into: z.string().nullable(),
    erased_at: MOMENT.nullable(),
    source_id: z.string().nullable(),
    source_version: z.int().nullable(),
  })
  .meta({ id: 'Actor' });

function show(actor: Actor, registry: Roles, source: Source | undefined): object {
  const { source_id = null, source_version = null } = source ?? {};
  const { id, phone, user_id, name, language, held_roles, active, merged_into } = actor;
  const [roles, erased_at] = [
    rolesOf(actor, registry),
    actor.erased_at && new Date(actor.erased_at),
  ];
  return {
    id,
    phone,
    user_id,
    name,
    language,
    roles,
    held_roles,
    on_hold: isOnHold(actor),
    identity_version: actor.identity_version,
    active,
    opted_out: hasStopped(actor),
    marketing_opted_out: hasStopped(actor, 'marketing'),
    merged_into,
    erased_at,
    source_id,
    source_version,
  };
}

/** By actor id, or by phone with its country code. */
export async function personNamed(work: Work, named: string): Promise<Actor> {
  const digits = /^\+?[\d ()-]+$/.test(named) ? named.replace(/\D/g, '') : undefined;
  const actor = await (digits
    ? actorByPhone(work, `+${digits}`)
    : findActor(work.tx, work.tenant.id, named));
  if (actor) return actor;
  const detail =
    'Nobody has that id or phone. They must write once, be imported or be granted a role first.';
  throw new Problem(404, 'not_found', detail);
}

const list = route(
  {
    route: 'GET /v1/actors',
    summary: 'List people',
    needs: SCOPES.readActors,
    query: PAGE.extend({
      role: ID.optional().describe('Those who were given it'),
      source_id: ID.optional(),
    }),
    answers: { 200: listOf(ACTOR) },
  },
  async (engine, { tenantId, query }) => {
    const registry = await liveRegistry(engine, tenantId);
    const page = await listActors(engine.db, tenantId, ...splitPage(query));
    const sources = await sourcesOf(
      engine.db,
      tenantId,
      'actor_id',
      page.items.map(({ id }) => id),
    );
    const byActor = new Map(sources.map((source) => [source.actor_id, source]));
    return listed(page, (actor) => show(actor, registry, byActor.get(actor.id)));
  },
);

const get = route(
  {
    route: 'GET /v1/actors/{id}',
    summary: 'Get a person, by id or phone',
    needs: SCOPES.readActors,
    answers: { 200: ACTOR },
  },
  (engine, { tenantId, id }) =>
    transact(engine, tenantId, async (work) => {
      const actor = await personNamed(work, id);
      const [source] = await sourcesOf(work.tx, tenantId, 'actor_id', [actor.id]);
      return ok(show(actor, work.registry, source));
    }),
);

const enrol = idempotent(
  {
    route: 'POST /v1/actors/{id}/totp',
    summary: 'Give a person, by id or phone, a new TOTP secret',
    needs: SCOPES.manageAccess,
    notForSessions: 'A TOTP code must show more than that someone has a phone',
    answers: {
      200: z.strictObject({ actor_id: z.string(), uri: z.string(), replay: z.boolean() }),
    },
    refusals: { 403: ['beyond_rights'] },
  },
  async (work, { caller, id }) => {
    const actor = await personNamed(work, id);
    if (isBeyond(work, caller, actor)) throw beyondRights('That person');
    const authenticators = new Authenticators(work.tx, work.engine.keyring, work.tenant.id);
    const uri = await authenticators.enrol(actor.id, actor.phone ?? actor.id);
    attest(work, { actor_id: caller.id }, 'access.totp_enrolled', { subject_id: actor.id });
    return ok({ actor_id: actor.id, uri, replay: false });
  },
);

const erase = idempotent(
  {
    route: 'POST /v1/actors/{id}/erase',
    summary: "Erase a person's phone, name and typed text, for good",
    needs: SCOPES.eraseActors,
    answers: {
      200: z.strictObject({ actor_id: z.string(), commands: z.int(), replay: z.boolean() }),
    },
    refusals: { 403: ['beyond_rights'], 409: ['in_progress', 'last_admin'] },
  },
  async (work, { caller, id }) => {
    const erasure = await erasePerson(work, caller, (await personNamed(work, id)).id);
    switch (erasure.kind) {
      case 'erased':
        return ok({ actor_id: erasure.actorId, commands: erasure.commands, replay: false });
      case 'no_such_person':
        throw notFound('person');
      case 'beyond_rights':
        throw beyondRights('That person');
      case 'last_admin':
        throw new Problem(
          409,
          'last_admin',
          'That is the last admin. Grant the role to another first.',
        );
      case 'in_progress': {
        const { commandId: command_id } = erasure;
        const detail = `${command_id ?? 'A message of theirs'} is not settled yet. Nothing was erased; ask again once it is.`;
        throw new Problem(409, 'in_progress', detail, { fields: { command_id } });
      }
    }
  },
);

export const ACTOR_ROUTES: readonly Route[] = [list, get, enrol, erase];
