import { can, type Caller } from '../../../access/caller.ts';
import { attest } from '../../../evidence/records.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import type { Command } from '../../../registry/command.ts';
import { objection, type Outcome, type View } from '../outcome.ts';
import { audienceOf, subjectOf, type CommandRecord } from '../record.ts';
import type { Work } from '../work.ts';

/** Why the caller may not use a command at all, if they may not. */
export function denial(
  caller: Caller,
  { scopes }: Command,
): 'unknown_sender' | 'missing_scope' | undefined {
  if (caller.stranger) return 'unknown_sender';
  return can(caller, ...scopes) ? undefined : 'missing_scope';
}

export function isPaused({ tenant }: Work, { id }: Command): boolean {
  return tenant.paused.includes(id);
}

/** They sent it, or sent its duplicate and were shown it. */
function isTheirs(caller: Caller, { record }: View): boolean {
  return audienceOf(record).some((id) => caller.ids.includes(id));
}

export function maySee(caller: Caller, view: View): boolean {
  if (can(caller, SCOPES.readCommands)) return true;
  // Whoever was refused a command for want of a scope may still ask why.
  const entitled = can(caller, ...view.definition.scopes) || view.record.reason === 'missing_scope';
  return entitled && isTheirs(caller, view);
}

export function mayRecover(caller: Caller, view: View): boolean {
  return (
    can(caller, ...view.definition.scopes) &&
    (isTheirs(caller, view) || can(caller, SCOPES.recoverCommands))
  );
}

/** Someone who may not see a command learns nothing of it, not even that it exists. */
export function denied(work: Work, caller: Caller, view: View, word: string): Outcome {
  attest(work, subjectOf(view.record, caller.id), 'access.denied', {
    command: `onceward.${word}`,
    reason: 'not_theirs',
  });
  return objection(maySee(caller, view) ? 'missing_scope' : 'no_such_command', view.record.id);
}

/** The refusal, with its evidence, if the caller may not use this command now. */
export function barred(work: Work, caller: Caller, definition: Command): Outcome | undefined {
  const reason = denial(caller, definition) ?? (isPaused(work, definition) ? 'paused' : undefined);
  if (reason)
    attest(work, { actor_id: caller.id }, 'access.denied', { command: definition.id, reason });
  return reason && objection(reason);
}

export function isOwner(caller: Pick<Caller, 'ids'>, record: CommandRecord): boolean {
  return caller.ids.includes(record.actor_id);
}

function approvalScope({ definition: { stepUp } }: View): string | undefined {
  return stepUp?.method === 'approval' ? stepUp.scope : undefined;
}

/** Nobody approves their own command. */
export function mayApprove(caller: Caller, view: View): boolean {
  const scope = approvalScope(view);
  return scope !== undefined && can(caller, scope) && !isOwner(caller, view.record);
}
