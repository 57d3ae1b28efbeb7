// What a command or a person can be found by. The indexer and the search both ask here.
import { isLines } from '../../registry/args/types/list/canonical.ts';
import type { Command } from '../../registry/command.ts';
import { isList, isObject, type Json, type JsonObject } from '../../values/json.ts';
import { isMoney, toDecimal, type Money } from '../../values/money.ts';
import { wordsAbout, type Field } from './match.ts';
import type { Figures, Person, StoredCommand } from './stored.ts';
import { amountTerm, hasDigit, phoneTerms, targetTerm, textTerms } from './terms.ts';

const MOST_TERMS = 200;
const MOST_OF_RESULT = 12;
const LONGEST_OF_RESULT = 100;
/** A smaller number is most often a quantity, and would hide the order that has that number. */
const SMALLEST_NUMBER = 100;

const text = (name: string, value: string): Field => ({ name, value, terms: textTerms(value) });

const phone = (name: string, value: string): Field => ({ name, value, terms: phoneTerms(value) });

function amount(name: string, money: Money): Field {
  return { name, value: `${toDecimal(money)} ${money.currency}`, terms: [amountTerm(money)] };
}

function argFields({ args, target }: Command, name: string, value: Json | undefined): Field[] {
  const type = args[name]?.type;
  if (isMoney(value)) return [amount(name, value)];
  if (isLines(value)) return value.map(({ item }) => text(name, item));
  if (typeof value === 'number')
    return value >= SMALLEST_NUMBER || target.includes(name) ? [text(name, String(value))] : [];
  if (typeof value !== 'string') return [];
  if (type === 'phone') return [phone(name, value)];
  return ['id', 'text', 'enum', 'choice'].includes(type ?? '') ? [text(name, value)] : [];
}

/** Amounts and what looks like an id. The bare numbers of a provider's answer are codes and cents. */
function resultFields(name: string, value: Json, { effect }: StoredCommand): Field[] {
  if (isMoney(value)) return [amount(name, value)];
  if (typeof value === 'number')
    return !effect && Number.isSafeInteger(value) ? [text(name, String(value))] : [];
  const isId =
    typeof value === 'string' &&
    value.length <= LONGEST_OF_RESULT &&
    hasDigit(value) &&
    value !== effect?.id &&
    !value.includes('://');
  return isId ? [text(name, value)] : [];
}

function valuesIn(name: string, value: Json): [name: string, value: Json][] {
  if (isList(value)) return [];
  if (!isObject(value) || isMoney(value)) return [[name, value]];
  return Object.entries(value).flatMap(([inner, each]) => valuesIn(inner, each));
}

export function commandFields(command: StoredCommand, figures: Figures): Field[] {
  const { definition, envelope, labels, result } = command;
  return [
    ...Object.keys(definition.args).flatMap((name) =>
      argFields(definition, name, envelope.args[name]),
    ),
    ...(labels ?? []).map(({ arg, label }) => text(arg, label)),
    ...(figures.amount ? [amount('amount', figures.amount)] : []),
    ...(figures.payee ? [text('payee', figures.payee)] : []),
    ...(figures.reference ? [text('reference', figures.reference)] : []),
    ...valuesIn('result', result)
      .flatMap(([name, value]) => resultFields(name, value, command))
      .slice(0, MOST_OF_RESULT),
    ...(envelope.note ? [text('note', envelope.note)] : []),
  ];
}

export function personFields({ name, phone: number, user_id }: Person): Field[] {
  return [
    ...(name ? [text('name', name)] : []),
    ...(number ? [phone('phone', number)] : []),
    ...(user_id ? [text('user_id', user_id)] : []),
  ];
}

export function termsIn(fields: readonly Field[]): string[] {
  const terms = [...new Set(fields.flatMap((field) => field.terms))];
  // A long text must not push out a number that comes after it.
  if (terms.length > MOST_TERMS) terms.sort((a, b) => Number(hasDigit(b)) - Number(hasDigit(a)));
  return terms.slice(0, MOST_TERMS);
}

/** Its target, or else the one that it made: an order's number is only in the result that placed it. */
function targetOf({
  registry,
  definition,
  envelope,
  result,
}: StoredCommand): JsonObject | undefined {
  if (definition.target.length > 0) return envelope.intent.target;
  if (!isObject(result)) return undefined;
  for (const { entity, target } of registry.commands.values())
    if (entity === definition.entity && target.length > 0 && target.every((name) => name in result))
      return Object.fromEntries(target.map((name) => [name, result[name] ?? null]));
  return undefined;
}

/** The term that all commands on one target share. */
export function targetTermOf(command: StoredCommand): string | undefined {
  const values = Object.entries(targetOf(command) ?? {});
  if (values.every(([, value]) => value === null)) return undefined;
  // A handler may return as a number what an `id` argument holds as text.
  const alike = values.map(([name, value]) => [
    name,
    typeof value === 'number' ? String(value) : value,
  ]);
  return targetTerm(command.definition.entity, Object.fromEntries(alike) as JsonObject);
}

const abouts = new WeakMap<Command, ReadonlySet<string>>();

/** What the registry calls a command and its arguments, in every language. */
export function aboutCommand(definition: Command): ReadonlySet<string> {
  const { id, summary, args } = definition;
  const about =
    abouts.get(definition) ??
    wordsAbout([
      id,
      ...Object.values(summary),
      ...Object.entries(args).flatMap(([name, { label }]) => [name, ...Object.values(label ?? {})]),
    ]);
  abouts.set(definition, about);
  return about;
}
