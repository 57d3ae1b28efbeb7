import { actorsWithRoles } from '../../../access/actors.ts';
import { rolesWithScope } from '../../../access/caller.ts';
import { attest, type Subject } from '../../../evidence/records.ts';
import { TamperedError } from '../../../keys/keyring.ts';
import { ADMIN, SCOPES } from '../../../registry/built-ins.ts';
import type { Alert } from '../outcome.ts';
import { subjectOf } from '../record.ts';
import { tellAll, transact, type Engine, type Work } from '../work.ts';

function subjectOfAlert(alert: Alert): Subject {
  if ('view' in alert) return subjectOf(alert.view.record);
  if ('actor' in alert) return { actor_id: alert.actor.id };
  if ('actorId' in alert) return { actor_id: alert.actorId, command_id: alert.commandId };
  return 'commandId' in alert ? { command_id: alert.commandId } : {};
}

/** Those who can do something about it. */
function rolesFor({ registry }: Work, alert: Alert): string[] {
  // A handler's mistake may come with every command, which would flood their chats.
  if ('code' in alert || alert.kind === 'handler_unfinished') return [];
  if (alert.kind === 'roles_held') return rolesWithScope(SCOPES.manageAccess, registry);
  return 'effectId' in alert ? rolesWithScope(SCOPES.resolveEffects, registry) : [ADMIN];
}

/** Calls for a person: in the evidence, in the log, and in the admins' chats. */
export async function raiseAlert(work: Work, alert: Alert): Promise<void> {
  const subject = subjectOfAlert(alert);
  attest(work, subject, 'alert.raised', { alert: alert.kind });
  const fields = {
    alert: alert.kind,
    tenant_id: work.tenant.id,
    ...subject,
    ...('code' in alert && { code: alert.code }),
  };
  work.tx.afterCommit(() => work.engine.log.error(fields, 'A person is needed'));

  const admins = await actorsWithRoles(work.tx, work.tenant.id, rolesFor(work, alert));
  await tellAll(
    work,
    admins.map(({ id }) => id),
    { kind: 'alert', alert },
  );
}

/** Runs a worker's step for one command. If a row fails its MAC, that command stops for good. */
export async function unlessTampered(
  engine: Engine,
  tenantId: string,
  commandId: string,
  step: () => Promise<void>,
): Promise<void> {
  try {
    await step();
  } catch (error) {
    if (!(error instanceof TamperedError)) throw error;
    await transact(engine, tenantId, async (work) => {
      await work.commands.freeze(commandId);
      await work.ledger.freeze(commandId);
      await raiseAlert(work, { kind: 'row_tampered', commandId: error.commandId });
    });
  }
}
