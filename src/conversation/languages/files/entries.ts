// Takes from a language file what is safe to use, and says why the rest is not.
import { closest, distance } from 'fastest-levenshtein';
import { MARK, type LanguageFile } from '../../../registry/languages/file.ts';
import type { Path } from '../../../registry/problem.ts';
import { parsePhrase } from '../../../registry/wording/phrase.ts';
import { isObject, type Json } from '../../../values/json.ts';
import { coreOf, isCore, type Language } from '../../../values/language.ts';
import { placeholdersIn } from '../../../values/template.ts';
import { fields, type Field } from './fields.ts';
import { pluralProblem } from './plurals.ts';

export interface Entry {
  /** It has the type of its field. */
  readonly value: unknown;
  /** Warns at the line where it is written. */
  readonly warn: (message: string) => void;
}

/** By the key of their field. */
export type Entries = Map<string, Entry>;

export type Warn = (file: LanguageFile, path: Path, message: string) => void;

const braced = (names: readonly string[]): string => names.map((name) => `{${name}}`).join(', ');

/** Every placeholder is a fact that the reader needs: an amount, a code, an id. */
function placeholderProblem(text: string, english: string): string | undefined {
  const [has, needs] = [placeholdersIn(text), [...new Set(placeholdersIn(english))]];
  const unknown = has.filter((name) => !needs.includes(name));
  const missing = needs.filter((name) => !has.includes(name));
  if (unknown.length > 0)
    return `${braced(unknown)} means nothing here; use ${needs.length > 0 ? `only ${braced(needs)}` : 'no placeholder'}`;
  return missing.length > 0 ? `it lacks ${braced(missing)}; put that back` : undefined;
}

function phraseProblem(source: string, args: readonly string[]): string | undefined {
  const phrase = parsePhrase(source);
  if ('problem' in phrase) return phrase.problem;
  const unknown = placeholdersIn(source).filter((name) => !args.includes(name));
  return unknown.length > 0 ? `${braced(unknown)} is not an argument of this command` : undefined;
}

function problemOf(field: Field, value: unknown, language: Language): string | undefined {
  const { path, core, command } = field;
  // Keys were stored from how these languages read values.
  if (isCore(language) && (path[0] === 'formats' || path[0] === 'values'))
    return `how ${language} writes and reads values is fixed; remove this`;
  if (command)
    return (value as string[])
      .map((source) => phraseProblem(source, Object.keys(command.args)))
      .find(Boolean);
  if (typeof core?.en !== 'string') return undefined;
  return path[1] === 'unit'
    ? pluralProblem(value as string, language)
    : placeholderProblem(value as string, core.en);
}

function unknownKey(key: string): string {
  const guess = closest(key, [...fields().keys()]);
  return `is not a key of a language file${distance(guess, key) <= 3 ? `; did you mean ${guess}?` : '; remove it'}`;
}

export function entriesOf(file: LanguageFile, warn: Warn): Entries {
  const entries: Entries = new Map();
  const keys = [...fields().keys()];
  const take = (written: Json, path: readonly string[]): void => {
    const key = path.join('.');
    const field = fields().get(key);
    // A key with nothing after it is still to be written.
    if (written === null || key === MARK || key === '$schema') return;
    if (field) {
      const { data: value, error } = field.type.safeParse(written);
      const problem = error ? error.issues[0]?.message : problemOf(field, value, file.language);
      if (problem === undefined) entries.set(key, { value, warn: warn.bind(null, file, path) });
      else warn(file, path, `is not used: ${problem}`);
    } else if (!keys.some((each) => each.startsWith(`${key}.`))) warn(file, path, unknownKey(key));
    else if (!isObject(written)) warn(file, path, 'is not used: write a map of names and values');
    else for (const [name, inner] of Object.entries(written)) take(inner, [...path, name]);
  };
  for (const [name, written] of Object.entries(file.content)) take(written, [name]);
  return entries;
}

/** What is in force for a key: the last entry that has it, or else what the code has. */
export function valueOf(layers: readonly Entries[], key: string, language: Language): unknown {
  const entry = layers.findLast((layer) => layer.has(key))?.get(key);
  return entry ? entry.value : fields().get(key)?.core?.[coreOf(language)];
}

/** Phrases and words add up, the last layer's first, so that what people once typed still works. */
export function listOf(layers: readonly Entries[], key: string): string[] {
  return [
    ...new Set(layers.toReversed().flatMap((layer) => (layer.get(key)?.value ?? []) as string[])),
  ];
}
