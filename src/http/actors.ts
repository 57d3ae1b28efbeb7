import { Router } from 'express';
import { findActor } from '../access/actors.ts';
import { Authenticators } from '../access/totp.ts';
import { isBeyond } from '../engine/admin/roles.ts';
import { actorByPhone } from '../engine/directory.ts';
import { attest } from '../evidence/records.ts';
import { SCOPES } from '../registry/built-ins.ts';
import type { Api } from './auth.ts';
import { idempotent, type Write } from './idempotent.ts';
import { checked, ID } from './input.ts';
import { Problem, type Answer } from './problem.ts';

async function enrol({ work, principal: { caller }, request }: Write): Promise<Answer> {
  const named = checked(ID, request.params.id);
  const digits = /^\+?[\d ()-]+$/.test(named) ? named.replace(/\D/g, '') : undefined;
  const actor = await (digits
    ? actorByPhone(work, `+${digits}`)
    : findActor(work.tx, work.tenant.id, named));
  if (!actor)
    throw new Problem(
      404,
      'not_found',
      'Nobody has that id or phone. They must write once, or be granted a role, first.',
    );
  if (isBeyond(work, caller, actor))
    throw new Problem(403, 'beyond_rights', 'That person has a right that this token lacks.');

  const authenticators = new Authenticators(work.tx, work.engine.keyring, work.tenant.id);
  const uri = await authenticators.enrol(actor.id, actor.phone ?? actor.id);
  attest(work, { actor_id: caller.id }, 'access.totp_enrolled', { subject_id: actor.id });
  return { status: 200, body: { actor_id: actor.id, uri, replay: false } };
}

export function actorRoutes(api: Api): Router {
  return Router().post('/:id/totp', idempotent(api, SCOPES.manageAccess, enrol));
}
