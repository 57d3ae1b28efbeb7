// Every field that a language file can have.
import { z } from 'zod';
import type { Command } from '../../../registry/command.ts';
import { phrasesPath, textsOf } from '../../../registry/languages/built-in-texts.ts';
import { LONGEST_NAME, MOST_NAMES } from '../../../registry/languages/names.ts';
import { buildRegistry } from '../../../registry/registry.ts';
import { CORE_LANGUAGES, type CoreLanguage } from '../../../values/language.ts';
import { CORE_WORDS } from '../core.ts';
import { WORD_KINDS } from '../vocabulary.ts';

/** With its values filled in, a text still fits into the 1,024 characters above a prompt's buttons. */
const LONGEST_TEXT = 500;
/** WhatsApp's limit. */
const LONGEST_BUTTON = 20;

const visible = (most: number): z.ZodString =>
  z
    .string('write some text, in quotes if it begins with { or *')
    .trim()
    .refine((text) => /[\p{L}\p{N}\p{S}]/u.test(text), 'write some text')
    .max(most, `write at most ${most} characters`);
const word = visible(40);
const listOf = (item: z.ZodType<string>, most: number): z.ZodArray<z.ZodType<string>> =>
  z.array(item, 'write a list, such as [a, b]').max(most, `list at most ${most}`);
const exactly = (count: number): z.ZodType<string[]> =>
  listOf(word, count)
    .min(count, `list all ${count}`)
    .refine((names) => new Set(names).size === names.length, 'list each only once');
const oneOf = <const T extends string>(...values: [T, ...T[]]): z.ZodType<T> =>
  z.enum(values, `use one of ${values.map((value) => `"${value}"`).join(', ')}`);
const meaning = z.string().max(40);

export const FORMATS = z.object({
  direction: oneOf('ltr', 'rtl'),
  thousands_separator: oneOf(',', '.', ' ', "'", '٬'),
  decimal_separator: oneOf('.', ',', '٫'),
  lakhs: z.boolean('write true or false'),
  months: exactly(12),
  weekdays: exactly(7),
  date: word,
  at: word,
  am: word,
  pm: word,
  before_clock_change: word,
  after_clock_change: word,
  yes: word,
  no: word,
});
export type Formats = z.output<typeof FORMATS>;

export const VALUES = z
  .record(
    word,
    z.union([meaning, z.array(meaning).min(1).max(4)], 'write English words, or a list of up to 4'),
    'write a map from words to English ones',
  )
  .refine((map) => Object.keys(map).length <= 500, 'list at most 500');

export interface Field {
  readonly path: readonly string[];
  readonly type: z.ZodType;
  /** Of a text or of phrases: what the core languages have there. */
  readonly core?: Readonly<Record<CoreLanguage, string | readonly string[] | undefined>>;
  /** Of phrases. */
  readonly command?: Command;
}

function inCore<T>(get: (language: CoreLanguage) => T): Record<CoreLanguage, T> {
  const entries = CORE_LANGUAGES.map((language) => [language, get(language)]);
  return Object.fromEntries(entries) as Record<CoreLanguage, T>;
}

function builtInFields(command: Command): Field[] {
  const phrases = inCore((language) => command.phrases[language]?.map(({ source }) => source));
  return [
    { path: phrasesPath(command), type: listOf(visible(100), 20), core: phrases, command },
    ...textsOf(command).map(([path, text]) => ({
      path,
      type: visible(LONGEST_TEXT),
      core: inCore((language) => text[language]),
    })),
  ];
}

type Tree = string | { readonly [key: string]: Tree } | undefined;

function textFields(path: readonly string[], trees: Record<CoreLanguage, Tree>): Field[] {
  if (typeof trees.en !== 'object') {
    const type = visible(path[1] === 'button' ? LONGEST_BUTTON : LONGEST_TEXT);
    return [{ path, type, core: trees as Field['core'] }];
  }
  return Object.keys(trees.en).flatMap((key) =>
    textFields(
      [...path, key],
      inCore((language) => (trees[language] as Record<string, Tree> | undefined)?.[key]),
    ),
  );
}

function collect(): ReadonlyMap<string, Field> {
  const builtIns = [...(buildRegistry({}).registry?.commands.values() ?? [])];
  const all: Field[] = [
    { path: ['names'], type: listOf(visible(LONGEST_NAME), MOST_NAMES) },
    ...Object.entries(FORMATS.shape).map(([name, type]) => ({ path: ['formats', name], type })),
    ...WORD_KINDS.map((kind) => ({ path: ['words', kind], type: listOf(word, 100) })),
    { path: ['values'], type: VALUES },
    ...builtIns.flatMap(builtInFields),
    ...textFields(['texts'], CORE_WORDS as unknown as Record<CoreLanguage, Tree>),
  ];
  return new Map(all.map((field) => [field.path.join('.'), field]));
}

let collected: ReadonlyMap<string, Field> | undefined;

/** By key, which is the path with dots. */
export function fields(): ReadonlyMap<string, Field> {
  return (collected ??= collect());
}

/** Values by their paths, as maps within maps. */
export function nested(
  entries: Iterable<readonly [path: readonly string[], value: unknown]>,
): Record<string, unknown> {
  const root: Record<string, unknown> = {};
  for (const [path, value] of entries) {
    const parent = path
      .slice(0, -1)
      .reduce((map, key) => (map[key] ??= {}) as Record<string, unknown>, root);
    parent[path.at(-1) ?? ''] = value;
  }
  return root;
}
