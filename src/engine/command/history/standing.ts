import { findActor } from '../../../access/actors.ts';
import type { Caller } from '../../../access/caller.ts';
import { confirmationCode, signToken, type Answer } from '../../../access/tokens.ts';
import type { StepUp } from '../../../registry/command.ts';
import { isSpared } from '../../../registry/compile/step-up.ts';
import { extend } from '../../../values/extend.ts';
import { keysOf } from '../challenge-keys.ts';
import { factsOf, type Standing, type Ticket, type View } from '../outcome.ts';
import { overlapsShown } from '../overlaps/overlaps.ts';
import { openChallenge, type CommandRecord } from '../record.ts';
import { isOwner, mayApprove, mayRecover, maySee } from '../rights/permissions.ts';
import { viewOf, type Work } from '../work.ts';
import { storyOf } from './story.ts';

/** The step-up that this command needs, given its arguments and its facts. */
export function stepUpOf(view: View): StepUp | undefined {
  const { stepUp } = view.definition;
  if (!stepUp?.when) return stepUp;
  const { arg, fact } = stepUp.when;
  const value =
    arg === undefined
      ? factsOf(view)?.find(([name]) => name === fact)?.[1]
      : view.record.envelope.args[arg];
  return isSpared(stepUp.when, value) ? undefined : stepUp;
}

/** Whether a bare `yes` is enough for a command's prompt. */
export function takesYes({ record, definition }: View): boolean {
  const mayBeEdited = record.challenge?.causes.includes('edited');
  return (
    definition.confirm !== 'strict' && record.envelope.source.channel === 'whatsapp' && !mayBeEdited
  );
}

export function codeOf(work: Work, record: CommandRecord): string {
  const { keyring } = work.engine;
  const [keyId] = keysOf(keyring, record.challenge);
  return confirmationCode(keyring, keyId, record.id, record.idempotency_key);
}

function ticketFor(work: Work, reader: Caller, view: View): Ticket | undefined {
  const { record } = view;
  const challenge = openChallenge(record);
  const confirms = record.state === 'awaiting_confirmation' && isOwner(reader, record);
  const approves = record.state === 'awaiting_approval' && mayApprove(reader, view);
  if (!challenge || !(confirms || approves)) return undefined;

  const holder = { tenantId: work.tenant.id, actorId: reader.id };
  const expiresAt = new Date(challenge.expires_at);
  const claims = {
    commandId: record.id,
    key: record.idempotency_key,
    challengeId: challenge.id,
    expiresAt,
    keyId: keysOf(work.engine.keyring, challenge)[1],
  };
  const sign = (answer: Answer): string =>
    signToken(work.engine.keyring, holder, extend(claims, { answer }));
  return confirms
    ? {
        accept: sign('confirm'),
        decline: sign('discard'),
        code: codeOf(work, record),
        expiresAt,
      }
    : { accept: sign('approve'), decline: sign('deny'), code: null, expiresAt };
}

/** A command as it stands for one reader, who gets a ticket only if the answer is theirs to give. */
export async function standingFor(work: Work, reader: Caller, view: View): Promise<Standing> {
  const own = isOwner(reader, view.record);
  const ticket = ticketFor(work, reader, view);
  const requester =
    ticket && !own ? await findActor(work.tx, work.tenant.id, view.record.actor_id) : undefined;
  const undone = ticket && view.record.undo_of && (await work.commands.find(view.record.undo_of));
  return extend(view, {
    own,
    ticket,
    requester,
    undoes: undone ? await viewOf(work, undone) : undefined,
    overlaps: ticket && (await overlapsShown(work, view.record)),
  });
}

/** The same, with what has followed from it since. */
export async function storyFor(work: Work, reader: Caller, view: View): Promise<Standing> {
  const story = await storyOf(work, view);
  const [seesCurrent, mayRetry] = [
    maySee(reader, story.current),
    mayRecover(reader, story.current),
  ];
  return { ...(await standingFor(work, reader, view)), story, seesCurrent, mayRetry };
}
