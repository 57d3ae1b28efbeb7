import type { CoreLanguage } from '../../../values/language.ts';
import { fold, setOf } from '../../wording/words.ts';
import type { Locale } from '../locale.ts';
import { UNREADABLE } from '../reading.ts';
import type { BooleanSpec, Reading } from '../spec.ts';

// Not `ok`, which may only mean that the question was read.
const YES = setOf('yes y yeah yep yup true sim s si verdadeiro verdadero');
const NO = setOf('no n nope nah false nao falso');

const SHOWN: Readonly<Record<CoreLanguage, readonly [no: string, yes: string]>> = {
  en: ['no', 'yes'],
  'pt-BR': ['não', 'sim'],
  es: ['no', 'sí'],
};

/** What a folded word says, if it is a plain yes or no. */
export function yesOrNo(word: string): boolean | undefined {
  return YES.has(word) || (NO.has(word) ? false : undefined);
}

export function readBoolean({ aliases }: BooleanSpec, typed: string): Reading {
  const words = fold(typed);
  const value = yesOrNo(words) ?? aliases.find(([alias]) => alias === words)?.[1];
  return value === undefined ? UNREADABLE : { value };
}

export function checkBoolean(value: unknown): Reading {
  return typeof value === 'boolean' ? { value } : UNREADABLE;
}

export function showBoolean(value: boolean, locale: Locale): string {
  return (typeof locale === 'string' ? SHOWN[locale] : locale.noAndYes)[value ? 1 : 0];
}
