// The kinds of value that many parts of a registry have.
import { z } from 'zod';
import { CODE } from '../../protocol/reasons.ts';
import { CORE_LANGUAGES, LANGUAGE_TAG } from '../../values/language.ts';
import { parseDuration } from '../../values/time.ts';
import { TAG_ADVICE } from '../languages/file.ts';
import { markByLanguage } from '../languages/known-tags.ts';

export const matching = (pattern: RegExp, fix: string): z.ZodString =>
  z.string(fix).regex(pattern, fix);

export const language = matching(LANGUAGE_TAG, TAG_ADVICE);

type Translated<T extends z.ZodType> = z.ZodUnion<readonly [T, z.ZodRecord<z.ZodString, T>]>;

export function translated<T extends z.ZodType>(one: T, fix: string): Translated<T> {
  const byLanguage = z
    .record(language, one)
    .refine((map) => Object.keys(map).length > 0, fix)
    .overwrite(markByLanguage);
  return z.union(
    [one, byLanguage],
    `${fix}, or one for each language (${CORE_LANGUAGES.join(', ')})`,
  );
}

export const name = matching(CODE, 'use lower-case letters, digits and _, starting with a letter');
export const role = matching(/^[a-z][a-z0-9_-]{0,63}$/, 'use lower-case letters, digits, - and _');
export const scope = matching(/^[\w.:-]+$/, 'write a scope such as payouts:send');
export const commandId = matching(
  /^[a-z][a-z0-9_]*\.[a-z][a-z0-9_]*$/,
  'write entity.action, such as payout.send',
);
export const text = translated(z.string().trim().min(1, 'write some text'), 'write some text');
const DURATION = 'write a duration such as 30s, 10m, 24h or 30d';
export const duration = z
  .string(DURATION)
  .refine((value) => parseDuration(value) !== undefined, DURATION);
export const number = z
  .union([z.string(), z.number()], 'write a number, such as "25.50"')
  .transform(String);

export const MOST_EXAMPLES = 200;
export const MOST_NOT_COMMANDS = 2000;
export const LONGEST_EXAMPLE = 500;

/** `most` holds for each language. */
export function sentences(most: number): Translated<z.ZodArray<z.ZodString>> {
  const sentence = z
    .string()
    .trim()
    .min(1, 'write a sentence')
    .max(LONGEST_EXAMPLE, `write at most ${LONGEST_EXAMPLE} characters`);
  const list = z
    .array(sentence)
    .refine(({ length }) => length <= most, `list at most ${most} sentences; remove some`)
    .meta({ maxItems: most });
  return translated(list, 'write a list of sentences');
}
