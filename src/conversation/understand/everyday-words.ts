// What the words inside a match's free arguments do to it.
import { isCurrencyName } from '../../registry/args/currency.ts';
import { bareWord, numberRole, resemblesScale } from '../../registry/args/everyday/number-words.ts';
import { isRelativeDateWord } from '../../registry/args/everyday/relative-date.ts';
import type { Command } from '../../registry/command.ts';
import {
  mayBeCourtesy,
  withoutCourtesy,
  type OwnCourtesy,
} from '../../registry/wording/courtesy.ts';
import type { Phrase } from '../../registry/wording/phrase.ts';
import { fold, isQuoted } from '../../registry/wording/words.ts';
import type { Language } from '../../values/language.ts';
import type { Vocabulary } from '../languages/vocabulary.ts';
import { movesMoney, openArgs, type Matched } from './courteous-match.ts';
import type { Match } from './match.ts';
import { hedges, mayHaveSecondThoughts, retractionIn } from './second-thoughts.ts';

/** Whether a text has a word that an everyday reading could take for more than text. */
export function hasEverydayWords(text: string, language: Language): boolean {
  const isEveryday = (word: string): boolean =>
    numberRole(word, language) !== undefined ||
    resemblesScale(word) ||
    isRelativeDateWord(word) ||
    isCurrencyName(word) ||
    mayBeCourtesy(word);
  const words = fold(text)
    .split(/[ ,;!?]+|\.(?!\d)/)
    .map(bareWord);
  return words.some(isEveryday) || mayHaveSecondThoughts(words);
}

/** Quotes that keep such words from being read are not part of the value. Any others are. */
export function unquoted(text: string, language: Language): string {
  const inner = isQuoted(text) ? text.slice(1, -1).trim() : '';
  return inner !== '' && hasEverydayWords(inner, language) ? inner : text;
}

/** One word that every phrase introduces, as `to` does a payee, is that value whatever else it means. */
function isIntroduced({ phrases }: Command, name: string, value: string): boolean {
  const introduces = ({ parts }: Phrase): boolean => {
    const at = parts.findIndex((part) => 'slot' in part && part.slot === name);
    return at < 0 || (at >= 2 && 'word' in (parts[at - 1] ?? {}));
  };
  return !value.includes(' ') && Object.values(phrases).flat().every(introduces);
}

/** Money does not move on a message that takes itself back, nor unseen on one that may. */
export function heedingWords(
  match: Matched,
  language: Language,
  vocabulary?: Vocabulary,
): Match<Command> {
  const open = openArgs(match);
  const loose = open.filter(([name, value]) => !isIntroduced(match.command, name, value));
  const values = movesMoney(match.command) ? loose.map(([, value]) => value) : [];
  const leftover = values.map(retractionIn).find((words) => words !== undefined);
  if (leftover !== undefined)
    return { kind: 'leftover', command: match.command, args: {}, leftover };
  const args = { ...match.args };
  for (const [name, value] of open) args[name] = unquoted(value, language);
  const isDoubtful = values.some(
    (value) => hedges(value, language) || vocabulary?.castsDoubt(value),
  );
  return { ...match, args, ...(isDoubtful && { isDoubtful }) };
}

/** `send 50 to ana?` only asks. But free text that is no payee may well be a question. */
export function asQuestion(match: Match<Command>, text: string, own?: OwnCourtesy): Match<Command> {
  // `hello, yes?` is how people answer a call.
  const isYes = match.kind === 'matched' && match.command.id === 'onceward.yes';
  if (isYes && withoutCourtesy(text, own) !== text) return { kind: 'unknown', near: [] };
  if (match.kind !== 'matched' || match.command.class === 'I0') return match;
  const hasText = Object.keys(match.args).some((name) => match.command.args[name]?.type === 'text');
  return hasText && !movesMoney(match.command) ? match : { ...match, isDoubtful: true };
}
