// Reads a typed message against the registry, in its writer's language.
import { fileLocale } from '../../registry/args/locale.ts';
import { momentOf } from '../../registry/args/reading.ts';
import type { Writer } from '../../registry/args/spec.ts';
import type { Command } from '../../registry/command.ts';
import { withoutCourtesy } from '../../registry/wording/courtesy.ts';
import { withoutMenuName } from '../../registry/wording/menu.ts';
import { isCore, type Language } from '../../values/language.ts';
import { mayUse, type Chat } from '../chat.ts';
import { askedFor, openDraft } from '../draft.ts';
import { packOf } from '../languages/pack.ts';
import type { Vocabulary } from '../languages/vocabulary.ts';
import { asQuestion } from './everyday-words.ts';
import { openerIn } from './file-phrases.ts';
import { readyClassifier } from './free/classifier/trained.ts';
import { LONGEST_WORDING } from './free/guess.ts';
import { interpret, type Interpretation } from './interpret.ts';
import { readWithLines } from './line-breaks.ts';
import { languagesOfWords, likeliest } from './spoken-language.ts';
import { hasQuestionMark, tidyByLines } from './tidy.ts';

const LONGEST_MESSAGE = 4096;
/** Fewer words than this may be only a name. */
const FEWEST_TELLING = 3;

export interface Typed extends Interpretation {
  readonly text: string;
  /** The text without the courtesy around it. Empty if it has nothing else. */
  readonly bare: string;
  readonly note: string | null;
  /** The words that a file adds to its language. */
  readonly vocabulary: Vocabulary | undefined;
}

export function writerOf({ work, actor }: Chat, language: Language): Writer {
  const locale = fileLocale(packOf(work.registry, language).locale);
  return {
    language,
    locale,
    phone: actor.phone,
    ...momentOf(work.tenant.time_zone, work.writtenAt),
  };
}

/** Few common words show a language in `manda 50 pra ana`, but the registry's examples do. */
function byExamples(chat: Chat, text: string, language: Language): Language {
  const classifier = readyClassifier(chat.work);
  const mayTell = text.length <= LONGEST_WORDING && text.split(' ').length >= FEWEST_TELLING;
  if (!classifier || !mayTell || chat.actor.language_chosen || !isCore(language)) return language;
  if (languagesOfWords(text, [language]).length > 0) return language;
  // A lone letter such as `y` is as likely an initial.
  const spoken = classifier.languages(text.replace(/(?<!\p{L})\p{L}(?!\p{L})/gu, ' '));
  if (spoken.includes(language)) return language;
  // The examples have narrowed it down, so a letter of one language's own is enough.
  const told = languagesOfWords(text, spoken, 0.5);
  return likeliest(told.length > 0 ? told : spoken, writerOf(chat, language));
}

/** `aide` from someone who wrote English, unless the registry lists that very sentence. */
function inNewLanguage(chat: Chat, text: string, writer: Writer): Interpretation | undefined {
  const opened = openerIn(chat.work.registry, text, writer);
  if (!opened || readyClassifier(chat.work)?.listedUnder(text) !== undefined) return undefined;
  return chat.actor.language_chosen ? { ...opened, language: writer.language } : opened;
}

function read(chat: Chat, message: string): Typed {
  // WhatsApp sends nothing longer, and a part of a message must never run.
  const whole = message.length > 2 * LONGEST_MESSAGE ? '' : message;
  const { registry } = chat.work;
  const writer = writerOf(chat, chat.reader.language);
  const usable = (command: Command): boolean => mayUse(chat, command);
  const draft = openDraft(chat);
  const { text, note, ...byPhrases } = readWithLines(
    registry,
    withoutMenuName(registry, whole),
    (words) => interpret(registry, words, writer, chat.actor.language_chosen, usable),
    draft && askedFor(chat, draft),
  );
  // To an open question, `Aide` may be somebody's name.
  const mayOpen = byPhrases.match.kind === 'unknown' && !draft;
  const { match, language, literal } = (mayOpen && inNewLanguage(chat, text, writer)) || byPhrases;
  const { vocabulary } = packOf(registry, language);
  // An answer that only begins like a command shows nothing of its writer's language.
  const isAnswer =
    draft &&
    (match.kind === 'unknown' ||
      (match.kind !== 'matched' && askedFor(chat, draft)?.type === 'text'));
  return {
    text,
    // An exact phrase seldom needs it.
    get bare() {
      return withoutCourtesy(text, vocabulary?.courtesy);
    },
    note,
    vocabulary,
    match: hasQuestionMark(message) ? asQuestion(match, text, vocabulary?.courtesy) : match,
    literal,
    language: isAnswer
      ? writer.language
      : match.kind === 'unknown'
        ? byExamples(chat, text, language)
        : language,
  };
}

/** A turn reads its message to answer it, and again to see whether it asked for a change. */
const lastRead = new WeakMap<Chat, { readonly message: string; readonly typed: Typed }>();

export function readText(chat: Chat, message: string): Typed {
  const last = lastRead.get(chat);
  const typed = last?.message === message ? last.typed : read(chat, message);
  lastRead.set(chat, { message, typed });
  return typed;
}

/** Reads earlier messages and the latest as one. A line break keeps `5` and `000` two numbers. */
export function readJoined(chat: Chat, earlier: readonly string[], latest: Typed): Typed {
  const pieces = earlier.map(tidyByLines);
  const joined = read(
    chat,
    [
      ...pieces.map(({ text }) => withoutCourtesy(text, chat.reader.vocabulary?.courtesy)),
      latest.text,
    ].join('\n'),
  );
  const notes = [...pieces, latest].flatMap(({ note }) => note ?? []);
  return { ...joined, note: notes.join(' ') || null };
}
