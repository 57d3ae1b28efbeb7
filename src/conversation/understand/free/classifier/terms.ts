// The words of a sentence with its values made alike, so that an example teaches every value.
import { classifyCurrencyMark } from '../../../../registry/args/currency.ts';
import { numberRole } from '../../../../registry/args/everyday/number-words.ts';
import { spellingsOf } from '../../../../registry/args/types/enum.ts';
import type { Command } from '../../../../registry/command.ts';
import { CORE_LANGUAGES } from '../../../../values/language.ts';
import { isFunctionWord } from '../function-words.ts';
import { plainWords, wordsIn } from '../plain-words.ts';
import { NamePlaces } from './name-places.ts';
import type { ThingPlaces } from './thing-places.ts';

export const NUMBER = '#';
/** A number with a currency's sign or name beside it. */
export const AMOUNT = '#$';
export const NAME = '#name';
/** All the words that name one choice. */
const THING = '#thing';
const LONGEST_SPELLING = 3;

/** In every language: `dos` and `once` are as often something else. */
function isNumeral(word: string): boolean {
  if (/\d/.test(word)) return true;
  return CORE_LANGUAGES.every((language) =>
    /^(?:number|scale)$/.test(numberRole(word, language) ?? ''),
  );
}

export class Terms {
  /** What stands for each spelling of an enum's value. */
  readonly #spellings = new Map<string, string>();
  readonly #currencies = new Set<string>();
  readonly #names = new NamePlaces();
  readonly #things: ThingPlaces | undefined;

  constructor(things?: ThingPlaces) {
    this.#things = things;
  }

  learn(command: Command): void {
    this.#names.learn(command);
    this.#things?.learn(command);
    for (const declared of Object.values(command.args)) {
      const arg = declared.type === 'list' ? declared.of : declared;
      if (arg.type === 'money') this.#currencies.add(arg.currency);
      if (arg.type !== 'enum') continue;
      for (const spelling of spellingsOf(arg).keys()) {
        const words = plainWords(spelling).join(' ');
        if (!this.#spellings.has(words) && !isFunctionWord(words))
          this.#spellings.set(words, `#:${arg.values[0] ?? ''}`);
      }
    }
  }

  of(text: string): string[] {
    const words = wordsIn(text);
    const isName = this.#names.in(words);
    const areThings = this.#things?.in(words) ?? [];
    const terms: string[] = [];
    for (let at = 0; at < words.length;) {
      const [term, length] = this.#termAt(words, at);
      const last = terms.at(-1) ?? '';
      const isAmount = [last, term].includes(NUMBER) && [last, term].some(this.#isCurrency);
      if (isAmount) terms[terms.length - 1] = AMOUNT;
      else if (areThings[at] && (last === THING || !isValue(term)) && !this.#isCurrency(term)) {
        if (last !== THING) terms.push(THING);
      } else if (!isValue(term) && isName(at) && !this.#isCurrency(term)) terms.push(NAME);
      else if (term !== NUMBER || (last !== NUMBER && last !== AMOUNT)) terms.push(term);
      at += length;
    }
    return terms;
  }

  #termAt(words: readonly string[], at: number): [term: string, length: number] {
    for (let length = Math.min(LONGEST_SPELLING, words.length - at); length > 0; length -= 1) {
      const term = this.#spellings.get(words.slice(at, at + length).join(' '));
      if (term) return [term, length];
    }
    const word = words[at] ?? '';
    const joinsNumbers =
      ['and', 'e', 'y'].includes(word) &&
      [at - 1, at + 1].every((each) => isNumeral(words[each] ?? ''));
    return [isNumeral(word) || joinsNumbers ? NUMBER : word, 1];
  }

  readonly #isCurrency = (word: string): boolean =>
    /^\p{Sc}$/u.test(word) ||
    [...this.#currencies].some((currency) => classifyCurrencyMark(word, currency) === 'own');
}

/** Whether a term stands for a number, a name or an enum's value. */
export function isValue(term: string): boolean {
  return term.startsWith(NUMBER);
}
