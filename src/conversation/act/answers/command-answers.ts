// Passes an answer to the command whose question it is bound to, or says what is waiting instead.
import { standingFor } from '../../../engine/command/history/standing.ts';
import { asOf, replacementOf } from '../../../engine/command/history/story.ts';
import { objection, type View } from '../../../engine/command/outcome.ts';
import { hasLapsed, openChallenge, type CommandRecord } from '../../../engine/command/record.ts';
import { isOwner, mayApprove } from '../../../engine/command/rights/permissions.ts';
import { lockView } from '../../../engine/command/work.ts';
import type { Given } from '../../../engine/confirm/answer.ts';
import {
  countWrongCode,
  namedByCode,
  namedByToken,
  refuseToken,
  type Named,
} from '../../../engine/confirm/tokens-and-codes.ts';
import { answer } from '../../../engine/stages.ts';
import type { Binding, Form, Question } from '../../../protocol/chat/question.ts';
import { statusFor } from '../../../reports/commands.ts';
import { said, type Chat, type Result, type Said } from '../../chat.ts';
import { withWaiting } from '../../say/lists.ts';
import { tellStanding } from '../../say/outcome/standing.ts';
import { say } from '../../say/text.ts';
import { refuseSpoken } from '../media/voice.ts';
import { discard, discardQuoted } from './discard.ts';
import { bindNamed } from './find-question.ts';

/** The sender's command whose time ran out before this answer to its question came. */
async function expiredBefore(
  { work, origin }: Chat,
  { kind, question }: Binding,
): Promise<CommandRecord | undefined> {
  const id = kind === 'closed' && question.kind !== 'choice' && question.commandId;
  const record = id ? await work.commands.find(id) : undefined;
  const isTheirs = record && isOwner(origin.caller, record);
  return isTheirs && asOf(record, work.now).state === 'expired' ? record : undefined;
}

/** The reply to an answer whose question has expired, or `undefined` if it has not. */
export async function sayExpired(chat: Chat, binding: Binding): Promise<Said | undefined> {
  const expired = await expiredBefore(chat, binding);
  if (!expired) return undefined;
  const text = say(chat.reader.words.chat.answerExpired, { id: expired.id });
  return { ...((await withWaiting(chat, text)) ?? said(text)), draft: chat.memory.draft };
}

/** The reply to an answer that counts for nothing. An open question for an argument stays open. */
export async function sayUnbound(chat: Chat, binding: Binding): Promise<Result> {
  const expired = await sayExpired(chat, binding);
  if (expired) return expired;
  const { kind, question } = binding;
  const { chat: words, objection: objections } = chat.reader.words;
  const complaint =
    kind === 'too_early' && question.kind !== 'choice' && question.commandId !== null
      ? say(objections.answer_too_old, { id: question.commandId })
      : words.notAnAnswer;
  const told = await withWaiting(chat, complaint);
  if (told) return { ...told, draft: chat.memory.draft };
  if (!question?.isOpen) return objection('nothing_open');
  return said(question.kind === 'choice' ? words.pleaseChoose : complaint, chat.memory.draft);
}

/** Whoever answers a command that was replaced is shown the question that waits in its place. */
async function give(chat: Chat, view: View, given: Given): Promise<Result> {
  if (given.verb === 'discard') return discard(chat, view, given);
  const { work, origin, reader } = chat;
  const outcome = await answer(work, origin.caller, view, given);
  if (outcome.kind !== 'duplicate') return outcome;
  const { id } = await replacementOf(work, view.record);
  const next = id === view.record.id ? undefined : await lockView(work, id);
  if (!next || hasLapsed(next.record, work.now)) return outcome;
  const standing = await standingFor(work, origin.caller, next);
  if (!standing.ticket) return outcome;
  const remark = say(reader.words.chat.answerReplaced, { id: view.record.id });
  return { ...said(tellStanding(reader, standing, remark)), about: id };
}

async function answerNamed(chat: Chat, form: Form, named: Named): Promise<Result> {
  const { work, origin, reader } = chat;
  const { view, given } = named;
  const isAsked =
    given.verb === 'confirm'
      ? view.record.state === 'awaiting_confirmation'
      : view.record.state === 'awaiting_approval' && mayApprove(origin.caller, view);
  // Whatever else is named moves nothing: it is a discard, or earns a replay or an objection.
  const binding =
    isAsked && given.verb !== 'discard' ? await bindNamed(chat, form, named) : undefined;
  if (!binding || binding.kind === 'bound' || binding.kind === 'closed')
    return give(chat, view, given);
  const status = await statusFor(work, origin.caller, view.record.id);
  if (status.kind !== 'status') return status;
  const remark = say(reader.words.objection.answer_too_old, { id: view.record.id });
  return { ...said(tellStanding(reader, status, remark)), about: view.record.id };
}

export async function answerWithToken(chat: Chat, token: string): Promise<Result> {
  const named = await namedByToken(chat.work, chat.origin.caller, token);
  return named ? answerNamed(chat, 'tap', named) : refuseToken(chat.work, chat.origin.caller);
}

export async function answerWithCode(chat: Chat, code: string): Promise<Result> {
  const { work, origin } = chat;
  const named = await namedByCode(work, origin.caller, code);
  if (named === 'several') return objection('several_open');
  if (named) return answerNamed(chat, 'code', named);
  const outcome = await countWrongCode(work, origin.caller);
  const foundNothing = outcome.kind === 'objection' && outcome.objection === 'nothing_open';
  return foundNothing ? sayUnbound(chat, { kind: 'none' }) : outcome;
}

export async function answerById(
  chat: Chat,
  id: string,
  verb: 'discard' | 'approve' | 'deny',
): Promise<Result> {
  const view = await lockView(chat.work, id);
  return view
    ? answerNamed(chat, 'id', { view, given: { verb, via: 'code' } })
    : objection('no_such_command', id);
}

function givenTo({ kind, id: challengeId }: Question, word: string): Given {
  if (word !== 'yes' && word !== 'no') return { verb: 'totp', code: word, challengeId };
  const [yes, no] =
    kind === 'approval' ? (['approve', 'deny'] as const) : (['confirm', 'discard'] as const);
  return { verb: word === 'yes' ? yes : no, via: 'yes', challengeId };
}

/** `word` is `yes`, `no` or a TOTP code. A quote of a question that is over gets its command's replay. */
export async function answerWithWord(chat: Chat, binding: Binding, word: string): Promise<Result> {
  const { work, incoming } = chat;
  if (incoming.isSpoken) return refuseSpoken(chat);
  const { kind, question } = binding;
  const belongs = kind === 'bound' || (kind === 'closed' && incoming.quotes !== undefined);
  const view = belongs && question.commandId !== null && (await lockView(work, question.commandId));
  if (view) return give(chat, view, givenTo(question, word));
  return (word === 'no' ? await discardQuoted(chat) : undefined) ?? sayUnbound(chat, binding);
}

/** Whether a token or a code would be taken now. */
export function isOpenFor(named: Named | 'several' | undefined): boolean {
  if (typeof named !== 'object') return false;
  const challenge = openChallenge(named.view.record);
  return challenge !== null && challenge.id === (named.given.challengeId ?? challenge.id);
}
