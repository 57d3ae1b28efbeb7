// Which language a message is in, by its words.
import { isDeepStrictEqual } from 'node:util';
import { NUMERALS } from '../../registry/args/everyday/number-words.ts';
import type { Writer } from '../../registry/args/spec.ts';
import type { Command } from '../../registry/command.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Phrase } from '../../registry/wording/phrase.ts';
import { fold } from '../../registry/wording/words.ts';
import {
  CORE_LANGUAGES,
  languagesIn,
  type CoreLanguage,
  type Language,
} from '../../values/language.ts';

/** Common words, folded. One that is listed for two languages tells only against the third. */
const COMMON: Readonly<Record<CoreLanguage, string>> = {
  en: `the my your you is are was it this that what how why when where can could would want need have not
    don't with for to of and please pls thanks thank thx hello hi hey good morning afternoon evening
    yes cancel stop today tomorrow yesterday next dollars`,
  'pt-BR': `eu voce voces meu minha nao sim quero queria preciso gostaria posso pode tenho estou isso esse
    essa qual quanto quando onde com pra pro uma muito obrigado obrigada brigado valeu oi ola bom boa
    noite tudo bem hoje amanha ontem feira reais gentileza pfv fazer ajuda entendi esquece
    por favor para que como esta de cancelar cancela parar`,
  es: `yo usted ustedes mi mis quiero quisiera necesito puedo puede puedes tengo estoy eso esto cual cuanto
    cuando donde con el los las del una muy muchas gracias hola buen buenas buenos noches hoy manana ayer
    pesos porfa hacer ayuda entiendo hay es y si
    por favor para que como esta de cancelar cancela parar`,
};

const VOCABULARY = new Map<Language, ReadonlySet<string>>(
  CORE_LANGUAGES.map((language) => {
    // `once`, `dos` and `doce` are words of the other languages too.
    const numerals = [...NUMERALS[language].small.keys()].filter(
      (word) => !/^(?:once|dos|doce)$/.test(word),
    );
    return [language, new Set([...COMMON[language].split(/\s+/), ...numerals])];
  }),
);

const OWN_LETTERS: Readonly<Record<Language, RegExp>> = {
  'pt-BR': /[ãõçâêô]/i,
  es: /[ñ¿¡]/i,
};

const WORDS_COUNTED = 40;

/** Those of `among` that most of the words belong to. None, unless `least` words tell for them. */
export function languagesOfWords(text: string, among: readonly Language[], least = 1): Language[] {
  const words = fold(text)
    .split(/[^\p{L}']+/u, WORDS_COUNTED)
    .filter(Boolean);
  const counts = among.map(
    (language) => words.filter((word) => VOCABULARY.get(language)?.has(word)).length,
  );
  // A letter may be a name's, so it only breaks a tie.
  const scores = among.map(
    (language, at) => (counts[at] ?? 0) + (OWN_LETTERS[language]?.test(text) ? 0.5 : 0),
  );
  const best = Math.max(...scores);
  return best < Math.min(least, words.length || 1)
    ? []
    : among.filter((_, at) => scores[at] === best);
}

/** The languages with a phrase whose opening words are the message's, as in `oi, tudo bem?` */
export function openedIn({ commands, phraseLanguages }: Registry, text: string): Language[] {
  const words = fold(text).split(/[ ,.;:!?]+/);
  const opens = ({ parts }: Phrase): boolean => {
    if (parts[0] && 'word' in parts[0] && parts[0].word !== words[0]) return false;
    const slot = parts.findIndex((part) => 'slot' in part);
    const opening = slot < 0 ? parts : parts.slice(0, slot);
    return (
      slot !== 0 && opening.every((part, index) => 'word' in part && part.word === words[index])
    );
  };
  const all = [...commands.values()];
  return phraseLanguages.filter((language) =>
    all.some(({ phrases }) => phrases[language]?.some(opens)),
  );
}

/** The languages in which a phrase of the command has the text's first word for its own. */
export function begunIn({ phrases }: Command, text: string): Language[] {
  const opening = { word: fold(text).split(' ')[0] };
  return languagesIn(phrases).filter((language) =>
    phrases[language]?.some(({ parts }) => isDeepStrictEqual(parts[0], opening)),
  );
}

/** Where the words fit several languages: the one that the writer last used, or else their country's. */
export function likeliest(spoken: readonly Language[], { phone, language }: Writer): Language {
  if (spoken.includes(language)) return language;
  const local = /^\+(55|351|244|258)/.test(phone ?? '') ? 'pt-BR' : 'es';
  return spoken.includes(local) ? local : (spoken[0] ?? language);
}
