import { z } from 'zod';
import { setRoles } from '../../../admin/roles.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { ok } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { ID } from '../../input.ts';
import { beyondRights, Problem } from '../../problem.ts';
import type { Route } from '../../route.ts';
import { personNamed } from './actors.ts';

const ROLES = z.array(ID).max(100);

const put = idempotent(
  {
    route: 'PUT /v1/actors/{id}/roles',
    summary: "Replace a person's roles. Giving a held role reinstates it",
    needs: SCOPES.manageAccess,
    body: z.strictObject({
      roles: ROLES,
      expected_roles: ROLES.optional().describe('Those that the caller last saw'),
      expected_phone: ID.nullish().describe('The phone that the caller last saw'),
      expected_user_id: ID.nullish().describe('The user id that the caller last saw'),
      expected_identity_version: z
        .int()
        .min(0)
        .optional()
        .describe('The `identity_version` that the caller last saw'),
    }),
    answers: { 200: z.strictObject({ actor_id: z.string(), roles: ROLES, replay: z.boolean() }) },
    refusals: {
      403: ['beyond_rights'],
      409: ['roles_changed', 'identity_changed', 'last_admin', 'erased'],
      422: ['unknown_role'],
    },
  },
  async (work, { caller, id, body }) => {
    const { id: actor_id } = await personNamed(work, id);
    const roles = [...new Set(body.roles)];
    const unknown = roles.find((role) => !work.registry.roles.has(role));
    if (unknown !== undefined) throw new Problem(422, 'unknown_role', `${unknown} is not a role.`);

    const refusal = await setRoles(work, caller, actor_id, roles, body);
    if (refusal === 'beyond_rights') throw beyondRights('A role, or that person,');
    if (refusal) {
      const details = {
        roles_changed: 'Someone has changed their roles meanwhile. Look again.',
        identity_changed:
          'Their number, account or device has changed. Get the person again, check that it is them, and send their identity_version as expected_identity_version.',
        last_admin: 'That is the last admin. Grant the role to another first.',
        erased: 'That person was erased.',
      };
      throw new Problem(409, refusal, details[refusal]);
    }
    return ok({ actor_id, roles, replay: false });
  },
);

export const ROLE_ROUTES: readonly Route[] = [put];
