// The language files in the package. Each is read when it is first needed.
import { readFileSync } from 'node:fs';
import type { Language } from '../../../protocol/language.ts';
import { languageFilesOf, type LanguageFile } from '../../../registry/languages/file.ts';
import { parseSource } from '../../../registry/parse.ts';
import { fold, setOf } from '../../../registry/words.ts';

/** The first words of the phrases that bring a language up, so that no other message loads it. */
export const SHIPPED: ReadonlyMap<Language, ReadonlySet<string>> = new Map(
  Object.entries({
    hi: 'मदद सहायता नमस्ते नमस्कार बाकी इतिहास भाषा',
    id: 'bantuan selamat tertunda riwayat bahasa',
    fr: 'aide bonjour bonsoir en historique langue',
    ar: 'مساعدة مساعده المساعدة مرحبا مرحبًا السلام المعلقة السجل اللغة لغة',
  }).map(([language, words]) => [language, setOf(fold(words))]),
);

export function shippedFile(language: Language): LanguageFile | undefined {
  if (!SHIPPED.has(language)) return undefined;
  const name = `languages/${language}.yaml`;
  const text = readFileSync(new URL(`../../../../${name}`, import.meta.url), 'utf8');
  const source = parseSource(name, text, []);
  return source && languageFilesOf([source])[0];
}
