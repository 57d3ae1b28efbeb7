// From one message to its reply.
import { updateActor } from '../access/actors.ts';
import { looksLikeToken } from '../access/tokens.ts';
import { answerWithToken, discardById, isLiveAnswer } from '../engine/confirm.ts';
import { statusFor } from '../engine/inspect.ts';
import { objection, type NeedsFetch } from '../engine/outcome.ts';
import { awaitingTotp } from '../engine/step-up.ts';
import { attest } from '../evidence/records.ts';
import { isAwaiting } from '../protocol/lifecycle.ts';
import { plainText } from '../protocol/template.ts';
import type { Content } from '../whatsapp/inbound.ts';
import type { Reply } from '../whatsapp/reply.ts';
import { said, type Answer, type Chat, type Draft, type Said } from './chat.ts';
import { readChoice, type Chosen } from './choices.ts';
import { mayOffer, menu } from './help.ts';
import { askFor, fillIn, invoke, unsaid } from './invoke.ts';
import { tellOutcome } from './outcome.ts';
import { laterDraft, openDraft } from './question.ts';
import { Reader } from './reader.ts';
import { tellStanding } from './standing.ts';
import { answerText, readText, totpCodeIn } from './text.ts';

export interface Response {
  readonly kind: 'response';
  readonly reply: Reply | undefined;
  /** The command that the reply shows. */
  readonly shown: string | null;
  /** The command that the message made, repeated or answered. */
  readonly concerns: string | null;
  readonly draft: Draft | null;
}

/** Says nothing, and leaves an open question open. */
function silence({ memory }: Chat): Said {
  return { kind: 'said', reply: undefined, draft: memory.draft };
}

function answerChosen(chat: Chat, chosen: Chosen): Answer | Promise<Answer> {
  const { commands } = chat.work.registry;
  const over = said(chat.reader.words.chat.questionOver, chat.memory.draft);
  if (chosen.kind === 'page') return menu(chat, chosen.page);
  if (chosen.kind === 'command') {
    const definition = commands.get(chosen.command);
    if (!definition || !mayOffer(definition)) return over;
    const asked = { definition, args: {}, note: null, assembled: true };
    // A tap has no way to say "2", and after `oder 2 latte` a default of 1 would be wrong.
    const missing = definition.class === 'I0' ? [] : unsaid(definition, {});
    return missing.length > 0 ? askFor(chat, asked, missing) : invoke(chat, asked);
  }
  const draft = openDraft(chat);
  const definition = draft?.id === chosen.draft ? commands.get(draft.command) : undefined;
  const value = draft?.choices[chosen.index];
  return draft && definition && value !== undefined
    ? fillIn(chat, definition, draft, value, null)
    : over;
}

/** An edit or a deletion undoes nothing that ran, but takes back what was only being asked about. */
async function answerChange(
  chat: Chat,
  kind: 'edit' | 'revoke',
  messageId: string,
): Promise<Answer> {
  const { work, origin, reader, memory } = chat;
  const id = await memory.commandOf(messageId);
  const status = id === null ? undefined : await statusFor(work, origin.caller, id);
  if (status?.kind !== 'status')
    return kind === 'edit' ? said(reader.words.chat.edited, memory.draft) : silence(chat);

  if (status.own && isAwaiting(status.record.state)) {
    const outcome = await discardById(work, origin.caller, status.record.id);
    return kind === 'edit' && outcome.kind === 'news'
      ? said(tellStanding(reader, outcome, reader.words.chat.edited))
      : outcome;
  }
  const remark =
    kind === 'edit' ? reader.words.chat.editedCommand : reader.words.chat.deletedCommand;
  return { ...said(tellStanding(reader, status, remark)), about: status.record.id };
}

/** Until people choose a language, they are answered in the one that they last wrote. */
async function answerWords(chat: Chat, words: string, typed: boolean): Promise<[Answer, Reader]> {
  const { work, actor } = chat;
  const message = readText(chat, words);
  const { language } = message;
  if (language === chat.reader.language)
    return [await answerText(chat, message, typed), chat.reader];
  const reader = Reader.of(work, await updateActor(work.tx, work.tenant.id, actor, { language }));
  return [await answerText({ ...chat, reader }, message, typed), reader];
}

async function answerContent(chat: Chat, content: Content): Promise<[Answer, Reader]> {
  const { work, origin, reader, memory } = chat;
  if (content.kind === 'silent' || content.kind === 'new_address') return [silence(chat), reader];
  if (origin.caller.stranger) {
    attest(work, { actor_id: origin.caller.id }, 'access.denied', {
      command: null,
      reason: 'unknown_sender',
    });
    return [objection('unknown_sender'), reader];
  }
  switch (content.kind) {
    case 'text':
      return answerWords(chat, content.text, true);
    case 'choice': {
      if (looksLikeToken(content.id))
        return [await answerWithToken(work, origin.caller, content.id), reader];
      const chosen = readChoice(content.id);
      return chosen
        ? [await answerChosen(chat, chosen), reader]
        : answerWords(chat, content.id, false);
    }
    case 'edit':
    case 'revoke':
      return [await answerChange(chat, content.kind, content.original_id), reader];
    default:
      return [said(reader.words.chat[content.kind], memory.draft), reader];
  }
}

export async function respond(chat: Chat, content: Content): Promise<Response | NeedsFetch> {
  const [answer, reader] = await answerContent(chat, content);
  if (answer.kind === 'needs_fetch') return answer;
  // A message that comes late does not close a newer question, unless it brings one of its own.
  const later = laterDraft(chat);
  if (answer.kind === 'said') {
    return {
      kind: 'response',
      reply: answer.reply,
      shown: answer.about ?? null,
      concerns: null,
      draft: answer.draft ?? later,
    };
  }
  const shown = 'record' in answer ? answer.record.id : null;
  const concerns = answer.kind === 'status' ? null : shown;
  const reply = tellOutcome(reader, answer);
  return { kind: 'response', reply, shown, concerns, draft: reply?.buttons ? null : later };
}

/** Whether a message is a good answer to an open prompt, which no rate limit may refuse. */
export async function isConfirmation(chat: Chat, content: Content): Promise<boolean> {
  const {
    work,
    origin: { caller },
  } = chat;
  if (content.kind === 'choice')
    return looksLikeToken(content.id) && isLiveAnswer(work, caller, { token: content.id });
  if (content.kind !== 'text' || chat.origin.forwarded) return false;

  const { text, note, match } = readText(chat, content.text);
  if (note !== null || openDraft(chat)) return false;
  if (totpCodeIn(text)) return (await awaitingTotp(work, caller)) !== undefined;
  if (match.kind !== 'matched' || !match.command.builtIn) return false;
  const { action } = match.command;
  if (action === 'confirm') return isLiveAnswer(work, caller, { code: plainText(match.args.code) });
  if (action === 'approve' || action === 'deny')
    return isLiveAnswer(work, caller, { approvalOf: plainText(match.args.id) });
  return action === 'yes' && isLiveAnswer(work, caller, { promptedAt: chat.memory.promptedAt });
}
