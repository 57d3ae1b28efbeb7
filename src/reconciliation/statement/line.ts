// One transaction of a statement, read in the format that was decided for all of them.
import { currenciesMarked } from '../../registry/args/currency.ts';
import type { Money } from '../../values/money.ts';
import { isAmbiguous, moneyOf, splitAmount, type WrittenAmount } from './amounts.ts';
import type { Format } from './format.ts';
import type { Entry } from './rows.ts';
import { directionOf, type LineStatus, type Sign } from './vocabulary.ts';

export interface Line {
  readonly line: number;
  readonly date: string;
  /** Money out is negative, if the statement tells it from money in. */
  readonly amount: Money;
  /** What the amount already takes into account, with no sign. */
  readonly fee: Money | null;
  readonly status: LineStatus;
  readonly type: string;
  readonly references: readonly string[];
  readonly description: string;
}

/** A string says why the row cannot be read. */
type Read<Value> = Value | string;

const quoted = (cell: string): string => JSON.stringify(cell.slice(0, 60));

function currencyOf(entry: Entry, written: WrittenAmount, format: Format): Read<[string]> {
  const named = entry.currency ? currenciesMarked(entry.currency) : undefined;
  if (named?.length === 0) return `${quoted(entry.currency)} is not a currency.`;
  const signed = written.currencies.length > 0 ? written.currencies : undefined;
  const possible = named?.filter((code) => signed?.includes(code) ?? true) ?? signed;
  if (possible?.length === 0) return "The amount's currency is not the one in the currency column.";
  const { defaultCurrency: usual } = format;
  if (possible?.[0] && possible.length === 1) return [possible[0]];
  return usual && (possible?.includes(usual) ?? true) ? [usual] : 'Its currency is not clear.';
}

function readCell(cell: string, entry: Entry, format: Format): Read<[Money, WrittenAmount]> {
  const written = splitAmount(cell);
  if (!written) return `${quoted(cell)} is not an amount.`;
  const currency = currencyOf(entry, written, format);
  if (typeof currency === 'string') return currency;
  const money = moneyOf(written.figure, format, currency[0]);
  if (money) return [money, written];
  return format.isMixed && isAmbiguous(written.figure)
    ? `${quoted(cell)} can be read in two ways, since the amounts have both decimal marks.`
    : `${quoted(cell)} is not an exact amount of ${currency[0]} with the decimal mark "${format.mark}".`;
}

function signedAs(sign: Sign, { currency, minor }: Money): Money {
  return { currency, minor: minor && sign * minor };
}

function readSingle(entry: Entry, format: Format): Read<Money> {
  const read = readCell(entry.amount, entry, format);
  if (typeof read === 'string') return read;
  const [money, { isNegative, direction }] = read;
  const inColumn = directionOf(entry.direction);
  if (entry.direction && !inColumn)
    return `${quoted(entry.direction)} is neither debit nor credit.`;
  const signs = [direction, inColumn, isNegative && -1].filter(Boolean);
  if (new Set(signs).size > 1) return 'It is marked both as money in and as money out.';
  return signedAs(signs.includes(-1) ? -1 : 1, money);
}

function readSplit(entry: Entry, format: Format): Read<Money> {
  const moved: Money[] = [];
  for (const side of ['debit', 'credit'] as const) {
    if (!entry[side]) continue;
    const read = readCell(entry[side], entry, format);
    if (typeof read === 'string') return read;
    const [money, { isNegative, direction }] = read;
    const isOut = side === 'debit' ? !isNegative || format.hasNegativeDebits : isNegative;
    moved.push(signedAs(direction ?? (isOut ? -1 : 1), money));
  }
  const [one, other] = moved.filter(({ minor }) => minor !== 0);
  return other ? 'It has both a debit and a credit.' : (one ?? moved[0] ?? 'It has no amount.');
}

export function readLine(entry: Entry, format: Format): Read<Line> {
  const date = entry.dates[format.order];
  if (!date) return entry.date ? `${quoted(entry.date)} is not a date.` : 'It has no date.';
  const amount = entry.amount ? readSingle(entry, format) : readSplit(entry, format);
  if (typeof amount === 'string') return amount;
  const fee = entry.fee
    ? readCell(entry.fee, { ...entry, currency: amount.currency }, format)
    : null;
  if (typeof fee === 'string') return fee;
  const status = entry.status ? format.statusOf(entry.status) : 'paid';
  if (!status) return `${quoted(entry.status)} is not a status.`;
  const { row, type, references, description } = entry;
  return {
    line: row.line,
    date,
    amount,
    fee: fee?.[0] ?? null,
    status,
    type,
    references,
    description,
  };
}
