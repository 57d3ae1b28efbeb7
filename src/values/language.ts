/** A tag such as `fr` or `pt-BR`. A registry can add languages of its own. */
export type Language = string;

export const LANGUAGE_TAG = /^[a-z]{2,3}(?:-[A-Z][a-z]{3})?(?:-[A-Z]{2})?$/;

/** Their grammar is in the code, and their words are read whoever writes them. */
export const CORE_LANGUAGES = ['en', 'pt-BR', 'es'] as const;
export type CoreLanguage = (typeof CORE_LANGUAGES)[number];

/** With those that the package ships as files. */
export const BUILT_IN_LANGUAGES = [...CORE_LANGUAGES, 'hi', 'id', 'fr', 'ar'] as const;

export function isCore(language: Language): language is CoreLanguage {
  return language === 'en' || language === 'pt-BR' || language === 'es';
}

/** The language whose tables stand in for one that has none in the code. */
export function coreOf(language: Language): CoreLanguage {
  return isCore(language) ? language : 'en';
}

/** One value for everyone, or one for each language. */
export type Translated<T> = Readonly<Record<Language, T>>;

/** The languages that some texts are in: the core ones in their order, then the others. */
export function languagesIn(...all: readonly Translated<unknown>[]): Language[] {
  const used = new Set(all.flatMap((translated) => Object.keys(translated)));
  return [...new Set([...CORE_LANGUAGES, ...used])].filter((language) => used.has(language));
}

/** The reader's language if it is there, else English, else whichever there is. */
export function inLanguage<T>(translated: Translated<T>, language: Language): T | undefined {
  return translated[language] ?? translated.en ?? Object.values(translated)[0];
}
