export const LANGUAGES = ['en', 'pt-BR', 'es'] as const;
export type Language = (typeof LANGUAGES)[number];

/** One value for everyone, or one for each language. */
export type Translated<T> = { readonly [language in Language]?: T };

/** The reader's language if it is there, else English, else whichever there is. */
export function inLanguage<T>(translated: Translated<T>, language: Language): T | undefined {
  return translated[language] ?? translated.en ?? Object.values(translated)[0];
}
