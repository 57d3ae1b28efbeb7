// What people call each language, in `language français`.
import { isList } from '../../values/json.ts';
import type { Language } from '../../values/language.ts';
import type { LanguageFile } from './file.ts';

/** The first is the one that is shown. */
export type LanguageNames = Readonly<Record<Language, readonly string[]>>;

export const LONGEST_NAME = 24;
export const MOST_NAMES = 20;

export const BUILT_IN_NAMES: LanguageNames = {
  en: ['English', 'inglês', 'anglais', 'inggris', 'अंग्रेज़ी', 'अंग्रेजी', 'الإنجليزية', 'الانجليزية'],
  'pt-BR': ['Português', 'pt', 'portuguese', 'portugais', 'portugis'],
  es: ['Español', 'spanish', 'espanhol', 'castellano', 'espagnol', 'spanyol'],
  hi: ['हिन्दी', 'हिंदी', 'hindi'],
  id: ['Bahasa Indonesia', 'indonesia', 'indonesian', 'indonésio', 'indonésien'],
  fr: ['Français', 'french', 'francês', 'prancis'],
  ar: ['العربية', 'عربي', 'عربية', 'arabic', 'árabe', 'arab'],
};

function isName(name: unknown): name is string {
  return typeof name === 'string' && name.trim() !== '' && name.length <= LONGEST_NAME;
}

export function languageNames(files: readonly LanguageFile[]): LanguageNames {
  const names = { ...BUILT_IN_NAMES };
  for (const { language, content } of files) {
    const own = isList(content.names) ? content.names.slice(0, MOST_NAMES).filter(isName) : [];
    names[language] = [...own, ...(names[language] ?? [language])];
  }
  return names;
}
