// What an edit of the registry does to keys.
import { slices } from '../../scheduling/slices.ts';
import { digest } from '../../values/digest.ts';
import { timeOf } from '../args/everyday/clock-time.ts';
import { hasClock, type ArgSpec, type Hours } from '../args/spec.ts';
import { sourceOf } from '../args/types/choice.ts';
import { spellingsOf } from '../args/types/enum.ts';
import { countOf } from '../args/types/list/quantity.ts';
import { isWithin } from '../args/types/time.ts';
import type { Arg, Command } from '../command.ts';
import { mapValues } from '../compile/arg.ts';
import type { Registry } from '../registry.ts';
import { commandPairs, pairing, phrasesOf, without, wordingOf, type Pair } from './pairs.ts';

/** What decides an argument's canonical form. Bounds and wording do not. */
function formOf(arg: ArgSpec & Partial<Pick<Arg, 'fallback'>>): object {
  if (arg.type === 'list') {
    const quantity = { ...formOf(arg.quantity), isMixed: countOf(arg.quantity) !== undefined };
    return { of: formOf(arg.of), quantity, fallback: arg.fallback ?? null };
  }
  const unit = arg.type === 'money' ? arg.currency : arg.type === 'id' ? arg.prefix : undefined;
  const measure = arg.type === 'decimal' ? arg.unit : undefined;
  return {
    type: arg.type,
    unit: unit ?? measure ?? sourceOf(arg) ?? null,
    fallback: arg.fallback ?? null,
  };
}

/** An enum has lost a value, or one of its words now stands for another. */
function movesValue(before: ArgSpec, after: ArgSpec | undefined): boolean {
  if (before.type === 'list' && after?.type === 'list') return movesValue(before.of, after.of);
  if (before.type !== 'enum' || after?.type !== 'enum') return false;
  const now = spellingsOf(after);
  return (
    without(before.values, after.values).length > 0 ||
    [...spellingsOf(before)].some(
      ([word, values]) => without(now.get(word) ?? [], values).length > 0,
    )
  );
}

/** Opening hours chose one reading of a bare `at 8`, and now choose the other. */
function movesHour(before: Arg, after: Arg | undefined): boolean {
  if (!hasClock(before) || !hasClock(after)) return false;
  const chosen = (hours: Hours, minute: number): string | undefined => {
    const open = [timeOf(minute), timeOf(minute + 12 * 60)].filter((time) => isWithin(hours, time));
    return open.length === 1 ? open[0] : undefined;
  };
  return Array.from({ length: 12 * 60 }).some((_, minute) => {
    const [was, is] = [chosen(before, minute), chosen(after, minute)];
    return was !== undefined && is !== undefined && was !== is;
  });
}

/** A word for yes has become one for no, or the reverse. */
function movesAnswer(before: Arg, after: Arg | undefined): boolean {
  if (before.type !== 'boolean' || after?.type !== 'boolean') return false;
  const now = new Map(after.aliases);
  return before.aliases.some(([words, value]) => now.get(words) === !value);
}

/** A phrase was replaced by one with the same words, whose slots fill other arguments. */
function movesSlots(before: Command, after: Command): boolean {
  const onlyIn = (one: Command, other: Command): string[] => {
    const shared = new Set(phrasesOf(other).map(({ parts }) => JSON.stringify(parts)));
    return phrasesOf(one)
      .filter(({ parts }) => !shared.has(JSON.stringify(parts)))
      .map(wordingOf);
  };
  const gone = new Set(onlyIn(before, after));
  return onlyIn(after, before).some((words) => gone.has(words));
}

/** Whether the same words may get another key, so that a resend would not be known as one. */
export function changesKeys(before: Command, after: Command): boolean {
  if (before.class === 'I0') return false;
  const inputs = (command: Command): string =>
    digest([
      command.id,
      command.class,
      command.principal,
      command.target.toSorted(),
      mapValues(command.args, formOf),
    ]);
  return (
    inputs(before) !== inputs(after) ||
    movesSlots(before, after) ||
    Object.entries(before.args).some(([name, arg]) =>
      [movesValue, movesHour, movesAnswer].some((moves) => moves(arg, after.args[name])),
    )
  );
}

/** Those of the pairs whose keys change. Other work goes on while they are found. */
export async function rekeyings(before: Registry, after: Registry): Promise<Pair[]> {
  const [steps, pause] = [pairing(before, after), slices()];
  while (!steps.next().done) await pause();
  const changed: Pair[] = [];
  for (const pair of commandPairs(before, after)) {
    if (changesKeys(...pair)) changed.push(pair);
    await pause();
  }
  return changed;
}
