// What a tap on one of our buttons or rows does, unless it carries a token.
import { recover } from '../../../engine/stages.ts';
import type { Command } from '../../../registry/command.ts';
import { mayOffer, said, type Chat, type Result } from '../../chat.ts';
import { laterDraft, openDraft, unsaid } from '../../draft.ts';
import type { Chosen } from '../../say/choices.ts';
import { menu } from '../../say/help.ts';
import { lines } from '../../say/text.ts';
import { findArguments } from '../../understand/free/arguments/find-arguments.ts';
import { cueAgainst } from '../../understand/free/cues.ts';
import { LONGEST_WORDING } from '../../understand/free/guess.ts';
import { readText, writerOf } from '../../understand/read-text.ts';
import { askFor, fillIn, invoke, type Asked } from '../invoke.ts';
import { answerMoreButton, startNextStep } from './offered.ts';
import { answerPickTap, openPick } from './pick.ts';

/** What the message behind an offer gave beyond doubt. Nothing, if it did not ask for the command. */
async function givenIn(
  chat: Chat,
  definition: Command,
  id: string | undefined,
): Promise<Pick<Asked, 'args' | 'note' | 'messages'>> {
  const nothing = { args: {}, note: null };
  const [message] = id === undefined ? [] : await chat.memory.texts([id]);
  if (!message) return nothing;
  const { bare, note, language } = readText(chat, message.text);
  if (bare.length > LONGEST_WORDING || cueAgainst(definition, bare, [language])) return nothing;
  const { args } = findArguments(definition, bare, writerOf(chat, language), [language]);
  return { args, note, messages: [message.id] };
}

async function startChosen(
  chat: Chat,
  definition: Command,
  { by, message }: Extract<Chosen, { kind: 'command' }>,
): Promise<Result> {
  const given = await givenIn(chat, definition, message);
  const asked = { definition, ...given, assembled: true, proposedBy: by };
  // A tap has no way to say "2", and after `oder 2 latte` a default of 1 would be wrong.
  const missing = definition.class === 'I0' ? [] : unsaid(definition, given.args);
  return missing.length > 0 ? askFor(chat, asked, missing) : invoke(chat, asked);
}

/** `undefined` unless the tap is on something that the open question offered. */
function answerDraftTap(
  chat: Chat,
  chosen: Extract<Chosen, { draft: string }>,
): Result | Promise<Result> | undefined {
  const draft = openDraft(chat);
  if (draft?.id !== chosen.draft) return undefined;
  const pick = openPick(chat, draft);
  if (pick) return answerPickTap(chat, pick, chosen);
  const definition = chat.work.registry.commands.get(draft.command);
  const value = chosen.kind === 'value' ? draft.choices[chosen.index] : undefined;
  return definition && value !== undefined
    ? fillIn(chat, definition, draft, value, null)
    : undefined;
}

/** It may be the second of a double tap, whose first has taken the command further. */
function sayTapTooLate(chat: Chat): Result {
  const { tapTooLate, answerQuestion, sendIfNotBegun } = chat.reader.words.chat;
  const isAsking = openDraft(chat) ?? laterDraft(chat);
  return said(lines(tapTooLate, isAsking ? answerQuestion : sendIfNotBegun), chat.memory.draft);
}

export function answerChosen(chat: Chat, chosen: Chosen): Result | Promise<Result> {
  const { work, origin, reader, memory } = chat;
  const { commands } = work.registry;
  const over = said(reader.words.chat.questionOver, memory.draft);
  switch (chosen.kind) {
    case 'page':
      return menu(chat, chosen.page);
    case 'step':
      return startNextStep(chat, chosen.reply, chosen.index);
    case 'rest':
      return answerMoreButton(chat, chosen.reply);
    case 'retry':
      return recover(work, origin, { word: 'retry', id: chosen.command, note: null });
    case 'command': {
      const definition = commands.get(chosen.command);
      if (!definition || !mayOffer(definition)) return over;
      return startChosen(chat, definition, chosen);
    }
    case 'options':
    case 'omit':
    case 'value':
      return answerDraftTap(chat, chosen) ?? sayTapTooLate(chat);
  }
}
