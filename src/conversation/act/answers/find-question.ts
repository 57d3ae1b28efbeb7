// Gathers the questions that a message could answer, and has `bind` say which one it does.
import { openChallenge } from '../../../engine/command/record.ts';
import type { Named } from '../../../engine/confirm/tokens-and-codes.ts';
import type { SentReply } from '../../../outbox/sent-replies.ts';
import {
  bind,
  type Answer,
  type Binding,
  type Form,
  type Question,
  type Topic,
} from '../../../protocol/chat/question.ts';
import { isWithStaff, type Chat } from '../../chat.ts';

function answerOf({ work, incoming }: Chat, form: Form, names?: string): Answer {
  const { quotes, isForeign, receivedAt } = incoming;
  return { form, names, quotes, isForeign, receivedAt, writtenAt: work.writtenAt };
}

/** With staff in the chat, a bare answer may be to them. Only a TOTP code proves by itself what it answers. */
function hasStaffSince(chat: Chat, { kind }: Topic, queuedAt: Date): boolean {
  if (isWithStaff(chat)) return kind !== 'totp';
  const closedAt = chat.actor.takeover?.closed_at;
  return Boolean(closedAt && queuedAt < new Date(closedAt));
}

/** `openIds` are those of the challenges and the draft that still wait for an answer. */
function questionsIn(
  chat: Chat,
  replies: readonly SentReply[],
  openIds: readonly unknown[],
): Question[] {
  const [{ work }, { movedOnAt }] = [chat, chat.memory];
  return replies.flatMap(({ topic, queuedAt, ...reply }) => {
    if (!topic) return [];
    const isAwaited = topic.kind === 'choice' || openIds.includes(topic.id);
    const isOpen = isAwaited && work.now < new Date(topic.until);
    const isLeftBehind =
      (movedOnAt !== null && queuedAt < movedOnAt) || hasStaffSince(chat, topic, queuedAt);
    return [{ ...reply, kind: topic.kind, id: topic.id, isOpen, isLeftBehind }];
  });
}

/** A notification's words are the business's, and may ask anything. Other questions only lead to a prompt. */
async function mayAnswerNotification(
  { incoming, memory }: Chat,
  { kind, question }: Binding,
): Promise<boolean> {
  if (kind !== 'bound' || incoming.quotes !== undefined) return false;
  if (question.kind !== 'confirmation' && question.kind !== 'discard') return false;
  const notifiedAt = await memory.notifiedAt();
  return notifiedAt !== null && notifiedAt >= (question.sentAt ?? question.since);
}

/** For an answer that names no question: a `yes`, a `no`, a TOTP code or a value, quoted or bare. */
export async function bindUnnamed(chat: Chat, form: Form): Promise<Binding> {
  const { work, origin, incoming, memory } = chat;
  const quoted = incoming.quotes === undefined ? undefined : await memory.reply(incoming.quotes);
  const replies = incoming.quotes === undefined ? await memory.asked() : quoted ? [quoted] : [];
  const about = quoted?.commandId && (await work.commands.find(quoted.commandId));
  const waiting = about ? [about] : await work.commands.awaiting(origin.caller.ids);
  const challengeIds = waiting.flatMap((record) => openChallenge(record)?.id ?? []);
  const openIds = memory.draft ? [...challengeIds, memory.draft.id] : challengeIds;
  const binding = bind(answerOf(chat, form), questionsIn(chat, replies, openIds));
  return (await mayAnswerNotification(chat, binding)) ? { kind: 'none' } : binding;
}

/** For a tap, a code, or `approve` or `deny` with an id. */
export async function bindNamed(
  chat: Chat,
  form: Form,
  { view: { record }, given }: Named,
): Promise<Binding> {
  const challenge = openChallenge(record);
  const names = given.challengeId ?? challenge?.id ?? '';
  // An id may be heard from anyone, so the request must have gone to this very person.
  if (form === 'id') {
    const questions = questionsIn(chat, await chat.memory.asked(record.id), [challenge?.id]);
    return bind(answerOf(chat, form, names), questions);
  }
  const sentAt = new Date(challenge?.asked_at ?? record.created_at);
  const question = {
    kind: given.verb === 'confirm' ? 'confirmation' : 'approval',
    id: names,
    commandId: record.id,
    messageId: null,
    since: sentAt,
    sentAt,
    isOpen: challenge?.id === names,
    isLeftBehind: false,
  } as const;
  return bind(answerOf(chat, form, names), [question]);
}

/** The command of the quoted message, whoever wrote that. Null if it has none, or we do not know it. */
export async function quotedCommand({ memory }: Chat, quotes: string): Promise<string | null> {
  return ((await memory.reply(quotes)) ?? (await memory.message(quotes)))?.commandId ?? null;
}
