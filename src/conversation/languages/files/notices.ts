// What the check says of a registry's language files. None of it stops a publication.
import type { Notice } from '../../../registry/checks/notices.ts';
import type { LanguageFile } from '../../../registry/languages/file.ts';
import { BUILT_IN_LANGUAGES, isCore, type Language } from '../../../values/language.ts';
import type { Entries, Warn } from './entries.ts';
import { fields } from './fields.ts';
import { layersOf } from './layers.ts';
import { localeFrom } from './locale.ts';

const MOST_NOTICES = 200;

/** The keys that no layer has, by the section that they belong in. */
export function missingFrom(layers: readonly Entries[]): Map<string, string[]> {
  const missing = new Map<string, string[]>();
  for (const [key, { path, core }] of fields()) {
    if ((!core && path[0] !== 'formats') || layers.some((layer) => layer.has(key))) continue;
    const depth = path[0] === 'texts' && path.length > 2 ? 2 : 1;
    const section = path.slice(0, depth).join('.');
    missing.set(section, [...(missing.get(section) ?? []), path.slice(depth).join('.')]);
  }
  return missing;
}

function check(language: Language, files: readonly LanguageFile[], warn: Warn): void {
  const layers = layersOf(language, files, warn);
  if (!isCore(language)) localeFrom(layers, language);
  const file = files.find((each) => each.language === language);
  if (!file || BUILT_IN_LANGUAGES.some((each) => each === language)) return;
  for (const [section, keys] of missingFrom(layers))
    warn(file, section.split('.'), `English stands in for ${keys.join(', ')}`);
}

export function languageNotices(files: readonly LanguageFile[]): Notice[] {
  const found: { name: string; line: number; message: string }[] = [];
  const warn: Warn = ({ name, lineOf }, path, message) => {
    if (found.length < MOST_NOTICES)
      found.push({ name, line: lineOf(path), message: `${path.join('.')}: ${message}` });
  };
  for (const language of new Set(files.map((file) => file.language))) check(language, files, warn);
  return found
    .sort((a, b) => a.name.localeCompare(b.name) || a.line - b.line)
    .map(({ name, line, message }) => ({
      code: 'language_file',
      about: `${name}:${line}`,
      message,
    }));
}
