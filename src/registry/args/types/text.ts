import { storableText } from '../../../values/json.ts';
import { collapse } from '../../wording/words.ts';
import { UNREADABLE } from '../reading.ts';
import type { Reading, TextSpec } from '../spec.ts';

export function canonicalText(typed: string): string {
  return collapse(storableText(typed).normalize('NFC'));
}

/** In code points, as PostgreSQL and JSON Schema count. */
export function lengthOf(text: string): number {
  return Array.from(text).length;
}

export function readText({ maxLength }: Pick<TextSpec, 'maxLength'>, typed: string): Reading {
  const value = canonicalText(typed);
  if (!/[^ \p{Cc}\p{Default_Ignorable_Code_Point}]/u.test(value)) return UNREADABLE;
  return lengthOf(value) > maxLength ? { problem: 'too_long', maxLength } : { value };
}
