// The places in a command's arguments that name a choice, on their way from words to an id.
import { isList, isObject, type Json, type JsonObject } from '../../values/json.ts';
import { own } from '../../values/own.ts';
import type { Command } from '../command.ts';
import { labelParts, idOf, type Label } from './labels.ts';
import type { ArgProblem, ArgSpec, Line } from './spec.ts';
import { sourceOf } from './types/choice.ts';
import { canonicalList, isLines } from './types/list/canonical.ts';
import { canonicalText } from './types/text.ts';

export type { Label };

/** A choice argument, one line of a list of choices, or with no `quantity` a list that is still text. */
export interface Mention {
  readonly arg: string;
  /** Whether `given` is words to search for, or an id to verify. */
  readonly by: 'words' | 'id';
  readonly given: string;
  readonly quantity?: Line['quantity'];
  /** The person has since given other words for some part of the command, or left a line out. */
  readonly isReworded?: true;
  /** `isLoose`: the person has not named it exactly, so they must see it before anything changes. */
  readonly match?: { readonly id: string; readonly label: string; readonly isLoose: boolean };
}

type Definition = Pick<Command, 'args'>;

export function hasChoices({ args }: Definition): boolean {
  for (const name in args) if (args[name] && sourceOf(args[name]) !== undefined) return true;
  return false;
}

/** Whether a list of choices is still text, since only its source can tell where its names end. */
export function isUncut(spec: ArgSpec | undefined, value: Json | undefined): value is string {
  return spec?.type === 'list' && spec.of.type === 'choice' && typeof value === 'string';
}

export function mentionsIn(
  definition: Definition,
  args: JsonObject,
  by: (arg: string, given: string) => Mention['by'],
): Mention[] {
  return Object.entries(definition.args).flatMap(([arg, spec]): Mention[] => {
    const value = sourceOf(spec) === undefined ? undefined : args[arg];
    if (typeof value === 'string') return [{ arg, by: by(arg, value), given: value }];
    const lines = isLines(value) ? value : [];
    return lines.map(({ item, quantity }) => ({ arg, by: by(arg, item), given: item, quantity }));
  });
}

/** The arguments with the ids that were matched. Lines that merge may exceed a list's bounds. */
export function withMatches(
  definition: Definition,
  given: JsonObject,
  mentions: readonly Mention[],
): { readonly args: JsonObject } | { readonly arg: string; readonly problem: ArgProblem } {
  const args: Record<string, Json> = { ...given };
  for (const [arg, spec] of Object.entries(definition.args)) {
    const lines = mentions.flatMap(({ match, quantity = 1, ...mention }) =>
      mention.arg === arg && match ? [{ item: match.id, typed: match.label, quantity }] : [],
    );
    if (!lines[0]) continue;
    const reading = spec.type === 'list' ? canonicalList(spec, lines) : { value: lines[0].item };
    if ('problem' in reading) return { arg, problem: reading };
    args[arg] = reading.value;
  }
  return { args };
}

export function labelsOf(mentions: readonly Mention[]): Label[] {
  const all = mentions.flatMap(({ arg, match }) =>
    match ? [{ arg, id: match.id, label: match.label }] : [],
  );
  return all.filter(
    (one, at) => all.findIndex(({ arg, id }) => arg === one.arg && id === one.id) === at,
  );
}

/** The arguments as people see them: each choice, file and place is replaced by its label. */
export function labelled(
  args: JsonObject,
  labels: readonly Label[] | null | undefined,
): JsonObject {
  if (!labels) return args;
  const shown: Record<string, Json> = { ...args, ...labelParts(args, labels) };
  for (const arg of new Set(labels.map((label) => label.arg))) {
    const value = args[arg] ?? null;
    const show = (id: Json): Json =>
      labels.find((label) => label.arg === arg && label.id === idOf(id))?.label ?? id;
    shown[arg] = isLines(value)
      ? value.map(({ item, quantity }) => ({ item: show(item), quantity }))
      : show(value);
  }
  return shown;
}

/**
 * From a program, a string is an id and never searched for: the id `12` must not find "Vitamin B12".
 * Words come as `{ search }`, or as a whole list in one text. They are put where an id would stand.
 */
export function unwrapSearches(
  definition: Definition,
  sent: JsonObject,
): { readonly given: JsonObject; readonly by: (arg: string, given: string) => Mention['by'] } {
  const given: Record<string, Json> = { ...sent };
  const searches = new Set<string>();
  const unwrap = (arg: string, value: Json): Json => {
    const isSearch = isObject(value) && Object.keys(value).length === 1;
    if (!isSearch || typeof value.search !== 'string') return value;
    const words = canonicalText(value.search);
    searches.add(`${arg}:${words}`);
    return words;
  };
  for (const [arg, value] of Object.entries(sent)) {
    const spec = own(definition.args, arg);
    if (!spec || sourceOf(spec) === undefined) continue;
    given[arg] = isList(value)
      ? value.map((line) =>
          isObject(line) ? { ...line, item: unwrap(arg, line.item ?? null) } : line,
        )
      : unwrap(arg, value);
  }
  const isText = (arg: string): boolean =>
    definition.args[arg]?.type === 'list' && !isList(given[arg]);
  return {
    given,
    by: (arg, item) => (isText(arg) || searches.has(`${arg}:${item}`) ? 'words' : 'id'),
  };
}
