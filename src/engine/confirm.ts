// Finds the command that a button, a code or a bare word answers.
import type { Caller } from '../access/caller.ts';
import { readToken, type Claims } from '../access/tokens.ts';
import { attest } from '../evidence/records.ts';
import { isOlder } from '../protocol/time.ts';
import { answerTo, shared } from './answer.ts';
import { maySee } from './authorize.ts';
import { abandoned } from './conclude.ts';
import { objection, type Outcome, type View } from './outcome.ts';
import { openChallenge, subjectOf, type CommandRecord } from './record.ts';
import { replay } from './replay.ts';
import { codeOf, isOwner, mayApprove } from './standing.ts';
import { update, viewOf, type Work } from './work.ts';

const MOST_WRONG_CODES = 5;
/** How far back a code that is sent twice still finds its command, and gets the replay. */
const RECENT = 20;

export async function lockView(work: Work, id: string): Promise<View | undefined> {
  const record = await work.commands.lock(id);
  return record && viewOf(work, record);
}

async function claimsOf(work: Work, caller: Caller, token: string): Promise<Claims | undefined> {
  for (const actorId of caller.ids) {
    const claims = await readToken(
      work.engine.keyring,
      { tenantId: work.tenant.id, actorId },
      token,
    );
    if (claims) return claims;
  }
  return undefined;
}

export async function answerWithToken(work: Work, caller: Caller, token: string): Promise<Outcome> {
  const claims = await claimsOf(work, caller, token);
  const view = claims && (await lockView(work, claims.commandId));
  if (!claims || view?.record.idempotency_key !== claims.key) {
    attest(work, { actor_id: caller.id }, 'confirmation.refused', { reason: 'invalid_token' });
    return objection('invalid_token');
  }
  // Discard stays good for as long as the command waits for anything.
  const spent = claims.answer !== 'discard' && view.record.challenge?.id !== claims.challengeId;
  return spent
    ? replay(work, caller, view, 'answer')
    : answerTo(work, caller, view, claims.answer, 'button');
}

async function answerOwn(
  work: Work,
  caller: Caller,
  id: string,
  answer: 'confirm' | 'discard',
  via: 'code' | 'yes',
): Promise<Outcome> {
  const view = await lockView(work, id);
  return view && isOwner(caller, view.record)
    ? answerTo(work, caller, view, answer, via)
    : objection('no_such_command', id);
}

async function wrongCode(work: Work, open: readonly CommandRecord[]): Promise<Outcome> {
  let outcome = objection(open.length > 0 ? 'wrong_code' : 'nothing_open');
  for (const { id } of open) {
    const view = await lockView(work, id);
    const challenge = view && openChallenge(view.record);
    if (!view || !challenge) continue;
    attest(work, subjectOf(view.record), 'confirmation.refused', { reason: 'wrong_code' });
    const wrong_codes = challenge.wrong_codes + 1;
    if (wrong_codes < MOST_WRONG_CODES)
      update(work, view, { challenge: { ...challenge, wrong_codes } });
    else
      outcome = await shared(work, {
        kind: 'news',
        own: true,
        ...abandoned(work, view, 'rejected', 'too_many_guesses'),
      });
  }
  return outcome;
}

export async function answerWithCode(work: Work, caller: Caller, code: string): Promise<Outcome> {
  const open = (await work.commands.awaiting(caller.ids)).filter(
    ({ state }) => state === 'awaiting_confirmation',
  );
  const fits = (record: CommandRecord): boolean =>
    record.challenge !== null && codeOf(work, record) === code;
  const fitting = open.filter(fits);
  if (fitting.length > 1) return objection('several_open');
  const meant = fitting[0] ?? (await work.commands.latest(caller.ids, RECENT)).find(fits);
  return meant ? answerOwn(work, caller, meant.id, 'confirm', 'code') : wrongCode(work, open);
}

type PromptedAt = (commandId: string) => Promise<Date | null>;

/** A bare `yes` or `no` names no command, so it counts only where it cannot mean another. */
async function meantByWord(
  work: Work,
  caller: Caller,
  answer: 'confirm' | 'discard',
  promptedAt: PromptedAt,
): Promise<CommandRecord | Outcome> {
  const awaiting = await work.commands.awaiting(caller.ids);
  const [record, another] = awaiting.filter(
    ({ state }) => answer === 'discard' || state === 'awaiting_confirmation',
  );
  if (!record) return objection('nothing_open');
  if (another) return objection('several_open');

  const { definition } = await viewOf(work, record);
  const simple = definition.confirm !== 'strict' && record.envelope.source.channel === 'whatsapp';
  if (answer === 'confirm' && !simple) return objection('needs_code', record.id);
  const shown =
    answer === 'confirm'
      ? await promptedAt(record.id)
      : new Date(record.envelope.source.written_at);
  return shown && !isOlder(work.writtenAt, shown) ? record : objection('answer_too_old', record.id);
}

export async function answerWithWord(
  work: Work,
  caller: Caller,
  answer: 'confirm' | 'discard',
  promptedAt: PromptedAt,
): Promise<Outcome> {
  const meant = await meantByWord(work, caller, answer, promptedAt);
  return 'kind' in meant ? meant : answerOwn(work, caller, meant.id, answer, 'yes');
}

export function discardById(work: Work, caller: Caller, id: string): Promise<Outcome> {
  return answerOwn(work, caller, id, 'discard', 'code');
}

export async function decideById(
  work: Work,
  caller: Caller,
  id: string,
  answer: 'approve' | 'deny',
): Promise<Outcome> {
  const view = await lockView(work, id);
  if (!view || !(mayApprove(caller, view) || maySee(caller, view)))
    return objection('no_such_command', id);
  return answerTo(work, caller, view, answer, 'code');
}

type Offered =
  { token: string } | { code: string } | { approvalOf: string } | { promptedAt: PromptedAt };

/** Whether an answer would be taken now. It changes nothing. */
export async function isLiveAnswer(work: Work, caller: Caller, answer: Offered): Promise<boolean> {
  if ('promptedAt' in answer)
    return !('kind' in (await meantByWord(work, caller, 'confirm', answer.promptedAt)));
  if ('code' in answer) {
    const open = await work.commands.awaiting(caller.ids);
    return open.some(
      (record) => record.state === 'awaiting_confirmation' && codeOf(work, record) === answer.code,
    );
  }
  const claims = 'token' in answer ? await claimsOf(work, caller, answer.token) : undefined;
  const record = await work.commands.find(
    'token' in answer ? (claims?.commandId ?? '') : answer.approvalOf,
  );
  if (!record || (claims && openChallenge(record)?.id !== claims.challengeId)) return false;
  return record.state === 'awaiting_approval'
    ? mayApprove(caller, await viewOf(work, record))
    : claims !== undefined;
}
