// Limits in quotes that are read as another number. Whether one is depends on its argument's type, which
// may be written elsewhere, so these are looked for in a file's value, with its aliases resolved.
import { isList, isObject, valueAt, type Json } from '../../values/json.ts';
import type { Path } from '../problem.ts';
import { thousandsTrap } from './number-traps.ts';
import type { Trap } from './traps.ts';
import { quoted } from './written.ts';

type Found = Omit<Trap, 'offset'>;

function ofWholeNumber(text: string): string | undefined {
  const isSurprise = Number.isSafeInteger(Number(text)) && !/^ *[-+]?\d+(?:\.0+)? *$/.test(text);
  return (
    thousandsTrap(text) ??
    (isSurprise
      ? `${quoted(text)} is read as ${Number(text)}. Write it in plain digits`
      : undefined)
  );
}

function check(holder: Json | undefined, path: Path, trap: typeof thousandsTrap): Found[] {
  const text = valueAt(holder ?? null, [String(path.at(-1))]);
  const message = typeof text === 'string' && trap(text);
  return message ? [{ path, message }] : [];
}

/** An amount of money is left alone: it refuses more decimals than its currency has. */
function ofArgument(arg: Json | undefined, path: Path): Found[] {
  if (!isObject(arg)) return [];
  if (arg.type === 'list') return ofArgument(arg.quantity, [...path, 'quantity']);
  if (arg.type === 'integer')
    return ['min', 'max'].flatMap((field) => check(arg, [...path, field], ofWholeNumber));
  return arg.type === 'decimal' && Number(arg.decimals ?? 2) < 3
    ? ['min', 'max', 'default'].flatMap((field) => check(arg, [...path, field], thousandsTrap))
    : [];
}

function ofCommand(command: Json, path: Path): Found[] {
  const [args, when] = [valueAt(command, ['args']), valueAt(command, ['step_up', 'when'])];
  const found = Object.entries(isObject(args) ? args : {}).flatMap(([name, arg]) =>
    ofArgument(arg, [...path, 'args', name]),
  );
  if (!isObject(when)) return found;
  const type = typeof when.arg === 'string' && valueAt(command, ['args', when.arg, 'type']);
  if (type === 'money' || when.currency) return found;
  return [...found, ...check(when, [...path, 'step_up', 'when', 'over'], ofWholeNumber)];
}

export function limitTraps(file: Json): Found[] {
  const commands = valueAt(file, ['commands']);
  return isList(commands)
    ? commands.flatMap((command, index) => ofCommand(command, ['commands', index]))
    : [];
}
