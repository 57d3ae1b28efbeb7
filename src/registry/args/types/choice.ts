// A choice from the app's database. What is read from a message is only words to search for. The
// canonical value is the id that the source then gives for them.
import { storableText } from '../../../values/json.ts';
import { UNREADABLE } from '../reading.ts';
import type { ArgSpec, Reading } from '../spec.ts';
import { lengthOf } from './text.ts';

export const LONGEST_WORDS = 200;
export const LONGEST_ID = 200;

/** The source that an argument's values come from, if it has one. */
export function sourceOf(spec: ArgSpec): string | undefined {
  if (spec.type === 'list') return sourceOf(spec.of);
  return spec.type === 'choice' ? spec.source : undefined;
}

/** An id is the app's own, so it is kept exactly as it is. */
export function isChoiceId(value: unknown): value is string {
  return (
    typeof value === 'string' &&
    /^\P{Cc}+$/u.test(value) &&
    storableText(value) === value &&
    lengthOf(value) <= LONGEST_ID
  );
}

export function checkChoice(value: unknown): Reading {
  return isChoiceId(value) ? { value } : UNREADABLE;
}
