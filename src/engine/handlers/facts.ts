// The limits on what a handler adds to a prompt, which must stay short enough to be read.
import type { Line } from '../../registry/args/spec.ts';
import { isLines } from '../../registry/args/types/list/canonical.ts';
import type { Command } from '../../registry/command.ts';
import { isObject, storable, type Json, type JsonObject } from '../../values/json.ts';
import { isMoney } from '../../values/money.ts';

const MOST_FACTS = 20;
const LONGEST_FACTS = 2000;
const LONGEST_BESIDE_LINE = 200;

/** A fact that could not be shown would be confirmed unseen, so it must be about a line of the list. */
function checkByItem(name: string, lines: readonly Line[], byItem: Json): void {
  if (!isObject(byItem))
    throw new TypeError(`The fact ${name} is about a list, so it must be { [item]: value }`);
  for (const [item, value] of Object.entries(byItem)) {
    if (!lines.some((line) => line.item === item))
      throw new RangeError(
        `The fact ${name} names an item that is not in that list. Key it by each line's item`,
      );
    if (JSON.stringify(value).length > LONGEST_BESIDE_LINE)
      throw new RangeError(`At most ${LONGEST_BESIDE_LINE} characters of JSON fit beside a line`);
  }
}

/** A price times a weight is seldom whole, and `pg` gives a sum as text. Either would be shown as JSON. */
function checkAmounts(name: string, value: Json): void {
  if (isObject(value) && 'currency' in value && 'minor' in value && !isMoney(value))
    throw new TypeError(
      `The fact ${name} has an amount whose minor is not a whole number. Round it, or convert it from text`,
    );
  if (typeof value === 'object' && value !== null)
    for (const part of Object.values(value)) checkAmounts(name, part);
}

/** Throws unless they fit. The fact with a list's name has a limit for each line, and no other. */
export function factsWithinLimits(
  definition: Command,
  args: JsonObject,
  given: object,
): [string, Json][] {
  const facts = storable(given);
  if (!isObject(facts)) throw new TypeError('facts must return done({ name: value })');
  const all = Object.entries(facts);
  for (const [name, value] of all) if (!name.startsWith('_')) checkAmounts(name, value);
  const others = all.filter(([name]) => definition.args[name]?.type !== 'list');
  for (const [name, value] of all.filter((fact) => !others.includes(fact)))
    checkByItem(name, isLines(args[name]) ? args[name] : [], value);
  if (
    others.length > MOST_FACTS ||
    JSON.stringify(Object.fromEntries(others)).length > LONGEST_FACTS
  )
    throw new RangeError(
      `At most ${MOST_FACTS} facts fit a prompt, in ${LONGEST_FACTS} characters of JSON`,
    );
  return all;
}
