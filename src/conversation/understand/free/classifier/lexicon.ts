// Which commands and which languages use each word.
import type { Language } from '../../../../values/language.ts';
import { FUNCTION_WORDS, isFunctionWord, spokenIn } from '../function-words.ts';
import { AMOUNT, isValue, NAME, NUMBER } from './terms.ts';

/** Words that begin with this many equal letters count as one: `cancela`, `cancelled`. */
const STEM_LENGTH = 5;

const stemOf = (term: string): string => (isValue(term) ? term : term.slice(0, STEM_LENGTH));

export class Lexicon {
  readonly #commands = new Map<string, number[]>();
  readonly #words: Record<Language, Set<string>> = {
    en: new Set(FUNCTION_WORDS.en),
    'pt-BR': new Set(FUNCTION_WORDS['pt-BR']),
    es: new Set(FUNCTION_WORDS.es),
  };

  /** `command` is its place among the commands, which are added one after another. */
  add(terms: readonly string[], language: Language, command: number): void {
    for (const term of terms) {
      // Before the next line, since one language's small word is another's verb: `me das`, `me vê`.
      if (!isValue(term)) (this.#words[language] ??= new Set()).add(term);
      if (isFunctionWord(term)) continue;
      const commands = this.#commands.get(stemOf(term)) ?? [];
      if (commands.at(-1) !== command) commands.push(command);
      this.#commands.set(stemOf(term), commands);
    }
  }

  /**
   * For each command, the share of the sentence's subject that it knows. `show me the weather` has
   * the shape of `show me the menu`, and none of its subject.
   */
  coverage(terms: readonly string[], commandCount: number): Float64Array {
    const stems = new Set(terms.filter((term) => !isFunctionWord(term)).map(stemOf));
    const shares = new Float64Array(commandCount);
    // Numbers and names last, since they count only for a command that knows some word too.
    const values = [NUMBER, AMOUNT, NAME].filter((term) => stems.has(term));
    for (const stem of [...[...stems].filter((each) => !values.includes(each)), ...values])
      for (const command of this.#commands.get(stem) ?? []) {
        const share = shares[command] ?? 0;
        if (share > 0 || !values.includes(stem)) shares[command] = share + 1 / stems.size;
      }
    return shares;
  }

  languages(terms: readonly string[]): Language[] {
    return spokenIn(terms, this.#words);
  }
}
