// Menus made from the registry. They show only what the reader may do.
import { isStaff } from '../../engine/command/rights/sessions.ts';
import type { Proposer } from '../../protocol/chat/proposer.ts';
import { isAttached } from '../../registry/args/spec.ts';
import type { Command } from '../../registry/command.ts';
import { MOST_ROWS, shorten, type Choice } from '../../whatsapp/reply.ts';
import { commandsAbout, mayOffer, mayUse, opensWith, said, type Chat, type Said } from '../chat.ts';
import type { Reader } from '../languages/reader.ts';
import { choiceId, choosing, offer } from './choices.ts';
import { usageOf } from './show.ts';
import { lines, paragraphs, say } from './text.ts';

/** The built-in words that are worth a mention to everyone. The rest are offered when they apply. */
const EVERYDAY = ['history', 'pending', 'status', 'language'];
const MOST_EXPLAINED = 5;
/** WhatsApp's limit. */
const LONGEST_ROW_ID = 200;

function usable(chat: Chat): Command[] {
  return [...chat.work.registry.commands.values()].filter((command) => mayUse(chat, command));
}

function choiceOf(reader: Reader, command: Command, by?: Proposer, message?: string): Choice {
  const title = reader.pick(command.summary) ?? command.id;
  const chosen = { kind: 'command', command: command.id, by } as const;
  const id = choiceId({ ...chosen, message });
  return {
    id: id.length <= LONGEST_ROW_ID ? id : choiceId(chosen),
    title,
    description: usageOf(reader, command),
  };
}

export function menu(chat: Chat, page: number): Said {
  const { reader, work, actor } = chat;
  const all = usable(chat);
  const listed = all.filter(({ builtIn, scopes }) => !builtIn || scopes.length > 0);
  const size = listed.length > MOST_ROWS ? MOST_ROWS - 1 : MOST_ROWS;
  const start = page > 0 && page * size < listed.length ? page * size : 0;
  const shown = listed.slice(start, start + size);

  const everyday = all.filter(({ builtIn, action }) => builtIn && EVERYDAY.includes(action));
  const words = everyday.map((command) => usageOf(reader, command)).join(', ');
  const text = paragraphs(
    reader.words.list.help,
    lines(...shown.map((command) => `• ${usageOf(reader, command)}`)),
    say(reader.words.list.helpMore, { words }),
    work.engine.publicUrl() && isStaff(actor, work.registry) ? reader.words.signIn.hint : '',
  );
  const more = {
    id: choiceId({ kind: 'page', page: start / size + 1 }),
    title: reader.words.button.more,
  };
  const rows = [
    ...(shown.length > 0 ? shown : everyday).map((command) => choiceOf(reader, command)),
    ...(start + size < listed.length ? [more] : []),
  ];
  return said({ text, list: { title: reader.words.button.choose, rows }, asks: choosing(reader) });
}

/** The command, and those of the reader's that begin with the same word and may have been meant. */
export function commandsNamed(chat: Chat, command: Command): Command[] {
  const [opening] = chat.reader.pick(command.phrases)?.[0]?.parts ?? [];
  if (command.builtIn || !opening || !('word' in opening)) return [command];
  const others = usable(chat).filter(
    (other) => other !== command && opensWith(other, opening.word),
  );
  return [command, ...others].slice(0, MOST_EXPLAINED);
}

export function explain(chat: Chat, topic: string): Said {
  const { reader } = chat;
  const explained = commandsAbout(chat.work.registry, topic)
    .filter((command) => mayUse(chat, command))
    .slice(0, MOST_EXPLAINED)
    .map((command) => {
      const ways = (reader.pick(command.phrases) ?? []).map(
        (phrase) => `• ${usageOf(reader, command, phrase)}`,
      );
      const attached = Object.entries(command.args)
        .filter(([, arg]) => isAttached(arg))
        .map(
          ([name, arg]) => `${arg.type === 'file' ? '📎' : '📍'} ${reader.pick(arg.label) ?? name}`,
        );
      return lines(`*${reader.pick(command.summary) ?? command.id}*`, ...ways, ...attached);
    });
  return said(
    paragraphs(...explained) || say(reader.words.list.helpTopic, { topic: shorten(topic, 60) }),
  );
}

/** Offers what may have been meant. Nothing starts until the person picks one. */
export function suggest(
  { reader, incoming }: Chat,
  near: readonly Command[],
  by?: Proposer,
  lead = reader.words.chat.didYouMean,
): Said {
  const text = lines(lead, ...near.map((command) => `• ${usageOf(reader, command)}`));
  const choices = near
    .filter(mayOffer)
    .map((command) => choiceOf(reader, command, by, by && incoming.id));
  const asks = choosing(reader, near.length === 1 ? choices[0] : undefined);
  return said({ ...offer(reader, text, choices), asks });
}
