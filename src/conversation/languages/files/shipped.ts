// The language files in the package. Each is read when it is first needed.
import { readFileSync } from 'node:fs';
import { languageFilesOf, type LanguageFile } from '../../../registry/languages/file.ts';
import { parseSource } from '../../../registry/parse.ts';
import { fold, setOf } from '../../../registry/wording/words.ts';
import { isCore, type Language } from '../../../values/language.ts';

/** The first words of what anybody may type in a language, so that no other message loads it. */
const SHIPPED: ReadonlyMap<Language, ReadonlySet<string>> = new Map(
  Object.entries({
    hi: 'मदद सहायता नमस्ते नमस्कार बाकी इतिहास भाषा बंद रोकें संदेश सदस्यता शुरू',
    id: 'bantuan selamat tertunda riwayat bahasa berhenti hentikan mulai berlangganan',
    fr: 'aide bonjour bonsoir en historique langue arrêt arrêter arrête arrêtez désabonner désinscrire me se démarrer réabonner',
    ar: 'مساعدة مساعده المساعدة مرحبا مرحبًا السلام المعلقة السجل اللغة لغة توقف إيقاف ايقاف إلغاء الغاء ابدأ ابدا اشتراك',
  }).map(([language, words]) => [language, setOf(fold(words))]),
);

/** The languages from files in which a stranger to them may have written this. */
export function mayBeIn(text: string, files: readonly LanguageFile[]): Set<Language> {
  const first = fold(text.split(' ', 1)[0] ?? '');
  return new Set([
    ...files.map(({ language }) => language).filter((language) => !isCore(language)),
    ...[...SHIPPED].filter(([, words]) => words.has(first)).map(([language]) => language),
  ]);
}

export function shippedFile(language: Language): LanguageFile | undefined {
  if (!SHIPPED.has(language)) return undefined;
  const name = `languages/${language}.yaml`;
  const text = readFileSync(new URL(`../../../../${name}`, import.meta.url), 'utf8');
  const source = parseSource(name, text, []);
  return source && languageFilesOf([source])[0];
}
