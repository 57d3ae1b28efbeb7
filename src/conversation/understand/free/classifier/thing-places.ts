// Where the name of a choice stands, so that `get some aspirin` in an example teaches `get some
// ibuprofen` too. A catalogue's words are in no example, and would make the sentence look foreign.
import { mentionsIn, hasChoices } from '../../../../registry/args/mentions.ts';
import type { Command } from '../../../../registry/command.ts';
import { findArguments } from '../arguments/find-arguments.ts';
import { isPack } from '../arguments/choice-words.ts';
import { DETERMINERS, isFunctionWord } from '../function-words.ts';
import { wordsIn } from '../plain-words.ts';
import { sentencesOf, type Sentence } from '../sentences.ts';

const STEM_LENGTH = 5;
const BETWEEN = /^(?:me|us|of|de|any|uns|umas|unos|unas|\d.*)$/;

const stemOf = (word: string): string => word.slice(0, STEM_LENGTH);

/** The word that leads up to this place, past any article, count or pack. */
function leadOf(words: readonly string[], at: number): string | undefined {
  return words
    .slice(0, at)
    .findLast((word) => !DETERMINERS.has(word) && !BETWEEN.test(word) && !isPack(word));
}

function thingsIn(command: Command, { text, language }: Sentence): string[] {
  const writer = { language, phone: null, today: '2000-01-01' };
  const { args } = findArguments(command, text, writer, [language]);
  return mentionsIn(command, args, () => 'words').flatMap(({ given }) => wordsIn(given));
}

export class ThingPlaces {
  readonly #leads = new Set<string>();
  readonly #things = new Set<string>();
  /** The stems of all other words that the registry uses. They keep their own meaning anywhere. */
  readonly #others = new Set<string>();

  learn(command: Command): void {
    for (const sentence of sentencesOf(command)) {
      const things = hasChoices(command) ? thingsIn(command, sentence) : [];
      const words = wordsIn(sentence.text);
      for (const [at, word] of words.entries()) {
        if (isFunctionWord(word)) continue;
        if (!things.includes(word)) {
          this.#others.add(stemOf(word));
          continue;
        }
        this.#things.add(word);
        const lead = leadOf(words, at);
        if (lead !== undefined && !things.includes(lead)) this.#leads.add(lead);
      }
    }
  }

  /** For a sentence that must start nothing. */
  learnOther(text: string): void {
    for (const word of wordsIn(text)) if (!this.#things.has(word)) this.#others.add(stemOf(word));
  }

  /** Tells which of a sentence's words name a thing. */
  in(words: readonly string[]): boolean[] {
    const areThings: boolean[] = [];
    for (const [at, word] of this.#things.size > 0 ? words.entries() : []) {
      const isFree = !isFunctionWord(word) && !isPack(word) && !this.#others.has(stemOf(word));
      const goesOn = areThings[at - 1] ?? false;
      const isLed = this.#things.has(word) || this.#leads.has(leadOf(words, at) ?? '');
      areThings.push(isFree && (goesOn || (isLed && !/^\d/.test(word))));
    }
    return areThings;
  }
}
