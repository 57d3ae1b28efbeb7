// A template as Meta takes it: in a language that it has, with values that Meta does not refuse.
import { BUILT_IN_LANGUAGES, type Language } from '../values/language.ts';
import { shorten } from './reply.ts';

export interface Parameter {
  /** Absent where the template's parameters are positional. */
  readonly name?: string;
  readonly text: string;
}

export interface Template {
  readonly template: string;
  readonly language: string;
  readonly parameters?: readonly Parameter[];
}

/** Half of the 1,024 characters that a filled body may have. The rest is for the template's own words. */
export const ROOM_FOR_VALUES = 512;
const BLANK = '—';

/** Meta's spelling: `pt_BR`. */
export function templateLanguage(language: string): string {
  return language.replace('-', '_');
}

/** Ours for one of Meta's codes: a wanted language if it is a form of the same, or else a built-in one. */
export function languageOfTemplate(code: string, wanted: readonly Language[]): Language {
  const [base = ''] = code.split('_');
  return [...wanted, ...BUILT_IN_LANGUAGES].find((each) => each.split('-')[0] === base) ?? base;
}

/** The first wanted language that is offered, as it is or in another regional form. Else the first offered. */
export function pickLanguage(offered: readonly string[], wanted: readonly string[]): string {
  const baseOf = (code: string): string => code.replace(/_.*/, '');
  const found = wanted
    .map(templateLanguage)
    .flatMap((code) => [
      ...offered.filter((each) => each === code),
      ...offered.filter((each) => baseOf(each) === baseOf(code)),
    ]);
  return found[0] ?? offered[0] ?? '';
}

/** Meta refuses a value that is empty, or has a line break, a tab or a run of spaces. */
function inOneLine(text: string): string {
  const lines = text
    .split(/[\n\r\v\f\u0085\u2028\u2029]/)
    .map((line) => line.replace(/[\s\p{Cc}]+/gu, ' ').trim());
  return lines.filter((line) => /[^\p{Cf} ]/u.test(line)).join('; ') || BLANK;
}

/** The longest values are shortened, as little as lets them all fit. */
export function fitParameters(parameters: readonly Parameter[]): Parameter[] {
  const whole = parameters.map((each) => ({ ...each, text: inOneLine(each.text) }));
  const lengths = whole.map(({ text }) => text.length);
  const totalAt = (limit: number): number =>
    lengths.reduce((sum, length) => sum + Math.min(length, limit), 0);
  let limit = ROOM_FOR_VALUES;
  while (totalAt(limit) > ROOM_FOR_VALUES) limit--;
  return whole.map((each) => ({ ...each, text: shorten(each.text, limit) }));
}

export function templateContent({ template: name, language, parameters = [] }: Template): object {
  const body = {
    type: 'body',
    parameters: parameters.map(({ name, text }) => ({ type: 'text', parameter_name: name, text })),
  };
  const components = parameters.length > 0 ? [body] : undefined;
  return { type: 'template', template: { name, language: { code: language }, components } };
}
