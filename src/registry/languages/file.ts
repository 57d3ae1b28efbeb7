// A language file, as far as the registry knows it. Its texts are judged where they are used.
import { isObject, type Json, type JsonObject } from '../../values/json.ts';
import { BUILT_IN_LANGUAGES, LANGUAGE_TAG, type Language } from '../../values/language.ts';
import type { Path, Problem, Report } from '../problem.ts';

/** The field that makes a file a language file. No other file has ever loaded with it. */
export const MARK = 'defines_language';
export const TAG_ADVICE = 'write a language tag such as de, sw or pt-PT';

const MOST_FILES = 50;

/** A YAML or JSON file that could be read, whatever it holds. */
export interface Source {
  readonly name: string;
  readonly value: Json;
  /** Where it may mean something else than its writer did. */
  readonly traps: readonly Problem[];
  readonly lineOf: (path: Path) => number;
  readonly report: Report;
}

export interface LanguageFile extends Pick<Source, 'name' | 'lineOf'> {
  readonly language: Language;
  readonly content: JsonObject;
}

export function isLanguageFile({ value }: Source): boolean {
  return isObject(value) && Object.hasOwn(value, MARK);
}

export function languageFilesOf(sources: readonly Source[]): LanguageFile[] {
  sources[MOST_FILES]?.report([], `a registry holds at most ${MOST_FILES} language files`);
  return sources.slice(0, MOST_FILES).flatMap(({ name, value, lineOf, report }) => {
    const content = value as JsonObject;
    const language = content[MARK];
    if (typeof language === 'string' && LANGUAGE_TAG.test(language))
      return [{ name, lineOf, language, content }];
    report([MARK], TAG_ADVICE);
    return [];
  });
}

export function languagesWith(files: readonly LanguageFile[]): Language[] {
  return [...new Set([...BUILT_IN_LANGUAGES, ...files.map(({ language }) => language)])];
}
