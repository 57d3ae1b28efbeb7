// What an effect pays, and to whom. Records seal a digest of the answer, so for the same command and
// request it must never change. A new rule needs a new field in the registry.
import type { Command, DeclaredPayment } from '../../registry/command.ts';
import { isList, isObject, valueAt, type Json, type JsonObject } from '../../values/json.ts';
import { fromDecimal, isMoney, toDecimal, type Direction, type Money } from '../../values/money.ts';
import { placeholdersIn, plainText } from '../../values/template.ts';
import type { AnyHandler } from '../handler-api.ts';
import type { CommandRecord } from './record.ts';

/** The parts of a command's record that say what it pays. */
export interface Asked {
  readonly envelope: Pick<CommandRecord['envelope'], 'args' | 'intent'>;
  readonly challenge: Pick<NonNullable<CommandRecord['challenge']>, 'facts'> | null;
  readonly labels?: CommandRecord['labels'];
}

export type AmountSource = 'args' | 'facts' | 'request';

export interface Terms {
  /** Null unless exactly one amount is known to be the one that is paid. */
  readonly amount: Money | null;
  /** Where the amount was read, or why there is none. */
  readonly source: AmountSource | 'several' | 'none';
  readonly payee: string | null;
  /** The command's target, such as an order. */
  readonly target: string | null;
}

type Amount = Pick<Terms, 'amount' | 'source'>;
type Values = Readonly<Record<AmountSource, Json>>;

const NONE: Amount = { amount: null, source: 'none' };
const PAYEE_ARGS = ['payee', 'supplier', 'vendor', 'recipient', 'beneficiary'];
/** Any other fact may as well be a fee or a balance. */
const AMOUNT_FACTS = ['amount', 'total'];

const UNIT_PRICE = /(^|_)(price|rate|each)($|_)/;
const QUANTITY = /(^|_)(quantity|qty|units)($|_)/;

/** Every amount within a value. A handler may write its currency in small letters, as Stripe does. */
export function amountsIn(value: Json | undefined): Money[] {
  if (isMoney(value)) return [{ currency: value.currency.toUpperCase(), minor: value.minor }];
  return isList(value) || isObject(value) ? Object.values(value).flatMap(amountsIn) : [];
}

function theOnly(amounts: readonly Money[], source: AmountSource): Amount | undefined {
  const [first] = amounts;
  if (!first) return undefined;
  return amounts.every(
    ({ currency, minor }) => currency === first.currency && minor === first.minor,
  )
    ? { amount: first, source }
    : { amount: null, source: 'several' };
}

function declaredAmount(path: string, declared: DeclaredPayment, values: Values): Amount {
  const steps = path.split('.');
  const [source, value] = [steps[0] as AmountSource, valueAt(values, steps)];
  if (isMoney(value)) return theOnly(amountsIn(value), source) ?? NONE;
  const { currency: named = '', in_minor_units } = declared;
  const currency = named.includes('.')
    ? plainText(valueAt(values, named.split('.'))).toUpperCase()
    : named;
  if (!/^[A-Z]{3}$/.test(currency)) return NONE;
  const text = plainText(value);
  const amount = in_minor_units
    ? /^\d{1,15}$/.test(text) && { currency, minor: Number(text) }
    : fromDecimal(text, currency);
  return amount ? { amount, source } : NONE;
}

const sentArgs = new WeakMap<Command, readonly string[]>();

/** The money arguments that an `http:` call passes on. */
function moneySent(definition: Command): readonly string[] {
  const known = sentArgs.get(definition);
  if (known) return known;
  const { http, args } = definition;
  const names = placeholdersIn(JSON.stringify([http?.path, http?.body]))
    .map((path) => path.split('.')[0] ?? '')
    .filter((name) => args[name]?.type === 'money');
  sentArgs.set(definition, names);
  return names;
}

function numbersIn(value: Json | undefined): number[] {
  if (isList(value) || isObject(value)) return Object.values(value).flatMap(numbersIn);
  return /^\d+(\.\d+)?$/.test(plainText(value)) ? [Number(value)] : [];
}

/** A handler may have added a fee, or multiplied. Then its request has numbers, and not this one. */
function isContradictedBy(request: Json, amount: Money): boolean {
  const numbers = numbersIn(request);
  const forms = [amount.minor, Number(toDecimal(amount))];
  return numbers.length > 0 && !forms.some((form) => numbers.includes(form));
}

/** A price beside a quantity is not what is paid. */
function isPerUnit({ args }: Command): boolean {
  const has = (types: readonly string[], name: RegExp): boolean =>
    Object.entries(args).some(([each, { type }]) => types.includes(type) && name.test(each));
  return (
    has(['integer', 'decimal'], QUANTITY) ||
    (has(['money'], UNIT_PRICE) && has(['integer', 'decimal'], /./))
  );
}

function typedOrShown(args: JsonObject, facts: Json): Amount | undefined {
  const [typed, shown] = [amountsIn(args), amountsIn(facts)];
  if (typed.length > 0) return theOnly([...typed, ...shown], 'args');
  const only = theOnly(shown, 'facts');
  const isTotal = AMOUNT_FACTS.some((name) => isMoney(valueAt(facts, [name])));
  return only?.amount && !isTotal ? NONE : only;
}

/** What the provider is asked to move counts before what was typed or shown. */
function evidentAmount(definition: Command, args: JsonObject, values: Values): Amount | undefined {
  const { request, facts } = values;
  const sent = definition.http
    ? theOnly(amountsIn(moneySent(definition).map((name) => args[name] ?? null)), 'args')
    : theOnly(amountsIn(request), 'request');
  if (sent?.source === 'request') return sent;
  // Stripe's refund of "all that is left", which only Stripe knows.
  if (!sent && definition.outside?.provider === 'stripe' && valueAt(request, ['payment']))
    return NONE;

  const found = sent ?? typedOrShown(args, facts);
  if (!found?.amount) return found;
  const isInDoubt =
    (found.source === 'args' && isPerUnit(definition)) ||
    (!definition.http && isContradictedBy(request, found.amount));
  return isInDoubt ? NONE : found;
}

/** A choice is shown by its label too. */
function argText({ envelope, labels }: Asked, name: string): string {
  const text = plainText(envelope.args[name]);
  const label = labels?.find(({ arg, id }) => arg === name && id === text)?.label;
  return label && label !== text ? `${label} (${text})` : text;
}

/** The one argument whose name says that it is the payee. */
export function payeeArgOf(args: JsonObject): string | undefined {
  const [name, ...others] = PAYEE_ARGS.filter((each) => Object.hasOwn(args, each));
  return others.length === 0 ? name : undefined;
}

function payeeOf(asked: Asked, path: string | undefined, values: Values): string {
  if (path === undefined) {
    const name = payeeArgOf(asked.envelope.args);
    return name ? argText(asked, name) : '';
  }
  const steps = path.split('.');
  return steps[0] === 'args' && steps.length === 2
    ? argText(asked, steps[1] ?? '')
    : plainText(valueAt(values, steps));
}

/** Which way the money goes, if the registry or the handler's operation says so. */
export function directionOf(
  { payment, handler }: Command,
  handlers: ReadonlyMap<string, AnyHandler>,
): Direction | undefined {
  if (payment === false) return undefined;
  const operation = handlers.get(handler ?? '');
  return payment?.direction ?? (operation && 'call' in operation ? operation.direction : undefined);
}

/** `undefined` for an effect that moves no money, as far as anything says. */
export function termsOf(
  definition: Command,
  asked: Asked,
  request: Json,
  direction: Direction | undefined,
): Terms | undefined {
  const { payment: declared } = definition;
  if (declared === false) return undefined;
  const { args, intent } = asked.envelope;
  const values = { args, facts: Object.fromEntries(asked.challenge?.facts ?? []), request };
  const found =
    declared?.amount === undefined
      ? evidentAmount(definition, args, values)
      : declaredAmount(declared.amount, declared, values);
  const takesMoney = (): boolean =>
    Object.values(definition.args).some(({ type }) => type === 'money');
  if (!found && !declared && !direction && !takesMoney()) return undefined;

  const { amount, source } = found ?? NONE;
  const target = definition.target
    .filter((name) => Object.hasOwn(intent.target, name))
    .map((name) => argText(asked, name))
    .join(', ');
  const payee = payeeOf(asked, declared?.payee, values);
  return { amount, source, payee: payee || null, target: target || null };
}
