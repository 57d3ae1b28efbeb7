// How a language writes numbers, dates and times.
import { coreOf, type CoreLanguage, type Language } from '../../values/language.ts';

/** The conventions that a language file states. */
export interface FileLocale {
  readonly language: Language;
  readonly isRightToLeft: boolean;
  readonly group: string;
  readonly point: string;
  /** `1,50,000` */
  readonly groupsInLakhs: boolean;
  readonly months: readonly string[];
  /** From Sunday. */
  readonly weekdays: readonly string[];
  /** With `{day}`, `{month}` and `{year}`. Without one, dates are shown as `2026-12-21`. */
  readonly date: string | undefined;
  readonly at: string;
  readonly am: string;
  readonly pm: string;
  readonly clockChange: readonly [before: string, after: string];
  readonly noAndYes: readonly [no: string, yes: string];
  /** Folded words, each with the English that it may stand for in a value. */
  readonly english: ReadonlyMap<string, readonly string[]>;
}

/** A core language stands for its own conventions, which are in the code. */
export type Locale = CoreLanguage | FileLocale;

export function localeOf(writer: { language: Language; locale?: FileLocale | undefined }): Locale {
  return writer.locale ?? coreOf(writer.language);
}

export function fileLocale(locale: Locale): FileLocale | undefined {
  return typeof locale === 'string' ? undefined : locale;
}

export function tagOf(locale: Locale): Language {
  return typeof locale === 'string' ? locale : locale.language;
}

/** The part of a `Writer` that says how they write. */
export function writingIn(locale: Locale): { language: Language; locale: FileLocale | undefined } {
  return { language: tagOf(locale), locale: fileLocale(locale) };
}
