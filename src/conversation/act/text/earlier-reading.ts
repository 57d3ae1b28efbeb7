// Earlier releases read every message word for word: `send 5 to Ana please` paid "Ana please". The key
// of that reading still answers for the same message, or a resend would pay a second time.
import { resubmitChosen } from '../../../engine/choose/choose.ts';
import { conformAsked } from '../../../engine/choose/lists.ts';
import { resubmit } from '../../../engine/stages.ts';
import { mentionsIn } from '../../../registry/args/mentions.ts';
import { canonicalText } from '../../../registry/args/types/text.ts';
import type { Command } from '../../../registry/command.ts';
import type { Args, Chat, Draft, Result } from '../../chat.ts';
import type { Match } from '../../understand/match.ts';
import type { Typed } from '../../understand/read-text.ts';

/** The reply to a duplicate, if a live command has the key of the literal reading. It starts nothing. */
export async function answerAsBefore(
  { work, origin, reader }: Chat,
  literal: { readonly command: Command; readonly args: Args } | undefined,
  note: string | null,
): Promise<Result | undefined> {
  if (!literal || literal.command.class === 'I0') return undefined;
  const args = conformAsked(work, literal.command, literal.args);
  if (!args) return undefined;
  const request = { ...origin, definition: literal.command, args, note };
  const mentions = mentionsIn(literal.command, args, () => 'words');
  return mentions.length > 0
    ? resubmitChosen(work, { ...request, mentions, language: reader.language })
    : resubmit(work, request);
}

/** The same for a text that answers a draft's last question, and that now gives the arguments `read`. */
export async function answerDraftAsBefore(
  chat: Chat,
  draft: Draft,
  { text, note }: Typed,
  read: Args,
): Promise<Result | undefined> {
  const [name = '', another] = draft.missing;
  const command = chat.work.registry.commands.get(draft.command);
  const value = canonicalText(text);
  if (command?.args[name]?.type !== 'text' || another !== undefined || read[name] === value)
    return undefined;
  return answerAsBefore(
    chat,
    { command, args: { ...draft.args, [name]: value } },
    note ?? draft.note,
  );
}

/** The same for words whose time has passed, and had not when they were first sent. */
export async function answerLateResend(
  chat: Chat,
  { command, args, name, problem }: Extract<Match<Command>, { kind: 'bad_argument' }>,
  note: string | null,
): Promise<Result | undefined> {
  if (problem.problem !== 'past' || problem.meant === undefined) return undefined;
  return answerAsBefore(chat, { command, args: { ...args, [name]: problem.meant } }, note);
}
