// The words that stand around each argument in a command's phrases.
import type { Command } from '../../../../registry/command.ts';
import type { Part } from '../../../../registry/wording/phrase.ts';
import { fold } from '../../../../registry/wording/words.ts';
import type { Language } from '../../../../values/language.ts';
import { DETERMINERS, isFunctionWord } from '../function-words.ts';
import { plainWords } from '../plain-words.ts';
import { sentencesOf } from '../sentences.ts';

export interface Place {
  readonly name: string;
  /** The plain word before the slot, unless it opens the phrase: a verb singles out no argument. */
  readonly lead: string | undefined;
  readonly follower: string | undefined;
}

export interface Surroundings {
  readonly places: readonly Place[];
  /** Whether the command's sentences have this word for their verb. */
  isVerb(word: string | undefined): boolean;
  /** All the words of the command's sentences. */
  readonly known: ReadonlySet<string>;
  /** The words of the phrases and the summary, which speak of the command and name no payee. */
  readonly plain: ReadonlySet<string>;
  /** The words that stand before a number in the command's sentences. */
  readonly beforeNumbers: ReadonlySet<string>;
}

/** Other forms of a preposition, most of them joined with an article. */
const FORMS = new Map([
  ['to', ['into']],
  ['para', ['pra', 'pro']],
  ['a', ['ao', 'al']],
  ['de', ['do', 'da', 'del']],
  ['em', ['no', 'na']],
]);

const wordOf = (part: Part | undefined): string | undefined =>
  part && 'word' in part ? part.word : undefined;

export function placesIn(parts: readonly Part[]): Place[] {
  return parts.flatMap((part, at) => {
    if ('word' in part) return [];
    const lead = at > 1 ? wordOf(parts[at - 1]) : undefined;
    const follower = wordOf(parts[at + 1]);
    const forms = FORMS.get(lead ?? '') ?? [];
    return [lead, ...forms].map((form) => ({ name: part.slot, lead: form, follower }));
  });
}

/** The first words of the command's sentences, which are mostly its verbs. */
export function openersOf(command: Command): string[] {
  return sentencesOf(command)
    .map(({ text }) => fold(/^[¿¡]?(\p{L}*)/u.exec(text)?.[1] ?? ''))
    .filter((word) => word !== '' && !isFunctionWord(word));
}

/** The first word that means something, as `pay` in `I want to pay`, unless an article leads to it. */
function verbIn(words: readonly string[]): string[] {
  const at = words.findIndex((word) => !isFunctionWord(word));
  const word = words[at] ?? '';
  return /^\p{L}+$/u.test(word) && !DETERMINERS.has(words[at - 1] ?? '') ? [word] : [];
}

/** Spanish joins a pronoun to its verb: `mándale`. */
const withoutPronoun = (word: string): string => word.replace(/(?<=.{3}[aer])(?:les?|me)$/, '');

function summaryWords({ summary }: Command): string[] {
  return Object.values(summary).flatMap(plainWords);
}

/** `money` in `send money` names the command, and no payee. */
export function isOfSummary(command: Command, text: string): boolean {
  const [summary, words] = [summaryWords(command), plainWords(text)];
  return !command.builtIn && words.length > 0 && words.every((word) => summary.includes(word));
}

/** Those of the sentence's languages, since the Spanish `a {supplier}` is no English `a`. */
export function surroundingsOf(command: Command, languages: readonly Language[]): Surroundings {
  const spoken = languages.flatMap((language) => command.phrases[language] ?? []);
  const phrases = spoken.length > 0 ? spoken : Object.values(command.phrases).flat();
  const sentences = sentencesOf(command).map(({ text }) =>
    plainWords(text.replace(/\p{Sc}/gu, '')),
  );
  const beforeNumbers = sentences.flatMap((words) =>
    words.filter((_, at) => /^\d/.test(words[at + 1] ?? '')),
  );
  const verbs = new Set([...openersOf(command), ...sentences.flatMap(verbIn)].map(withoutPronoun));
  const inPhrases = phrases.flatMap(({ parts }) => parts.flatMap((part) => wordOf(part) ?? []));
  return {
    places: phrases.flatMap(({ parts }) => placesIn(parts)),
    isVerb: (word = '') => verbs.has(withoutPronoun(word)),
    known: new Set(sentences.flat()),
    plain: new Set([...inPhrases, ...summaryWords(command)]),
    beforeNumbers: new Set(beforeNumbers),
  };
}

/** The arguments that this word leads up to. */
export function ledBy({ places }: Surroundings, word: string | undefined): string[] {
  return places.filter(({ lead }) => lead !== undefined && lead === word).map(({ name }) => name);
}
