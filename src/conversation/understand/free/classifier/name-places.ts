// Where a name such as a payee's stands, so that `to acme` in an example teaches `to ana` too.
import type { Command } from '../../../../registry/command.ts';
import { takesAnyWord } from '../../../../registry/matching/alignment.ts';
import { CORE_LANGUAGES, type Language } from '../../../../values/language.ts';
import { openersOf, placesIn } from '../arguments/surroundings.ts';
import { isArticleIn, isFunctionWord, leadsToVerb, spokenIn } from '../function-words.ts';

export class NamePlaces {
  /** The prepositions that lead up to a name that some command needs. */
  readonly #leads = new Map<Language, Set<string>>(
    CORE_LANGUAGES.map((language) => [language, new Set()]),
  );
  /** The verbs of those commands, after which a name may stand before a number: `pay acme 25`. */
  readonly #verbs = new Set<string>();
  readonly #plain = new Set<string>();

  learn(command: Command): void {
    const { phrases, args } = command;
    const needed = Object.entries(args)
      .filter(([, arg]) => takesAnyWord(arg) && arg.fallback === undefined)
      .map(([name]) => name);
    for (const language of CORE_LANGUAGES)
      for (const { parts } of phrases[language] ?? []) {
        for (const part of parts) if ('word' in part) this.#plain.add(part.word);
        for (const { name, lead = '' } of placesIn(parts))
          if (needed.includes(name) && isFunctionWord(lead) && !isArticleIn(language, lead))
            this.#leads.get(language)?.add(lead);
      }
    if (needed.length > 0) for (const verb of openersOf(command)) this.#verbs.add(verb);
  }

  /** Tells which of a sentence's words are names. */
  in(words: readonly string[]): (at: number) => boolean {
    const leads = spokenIn(words).map((language) => this.#leads.get(language));
    return (at) => {
      const [before = '', word = '', after = ''] = [words[at - 1], words[at], words[at + 1]];
      if (isFunctionWord(word) || this.#plain.has(word)) return false;
      if (this.#verbs.has(before)) return /^[\d\p{Sc}]/u.test(after);
      return leads.some((each) => each?.has(before)) && !leadsToVerb(words[at - 2]);
    };
  }
}
