// Decides how a whole statement's cells are read, or which questions a person must answer first.
import { decimalsOf } from '../../values/money.ts';
import {
  chooseMark,
  hasFraction,
  splitAmount,
  type AmountFormat,
  type DecimalMark,
  type WrittenAmount,
} from './amounts.ts';
import { chooseOrder, type DateOrder } from './dates.ts';
import { LONGEST_HEADING, MOST_STATUSES, type Layout } from './layout.ts';
import type { Entry } from './rows.ts';
import { LINE_STATUSES, statusOf, wordsOf, type LineStatus } from './vocabulary.ts';

export interface Question {
  /** The field of the layout that answers it. */
  readonly field: keyof Layout;
  /** For `statuses`: the word that it is about. */
  readonly word?: string;
  readonly text: string;
  /** Empty if the answer is not one of a few. */
  readonly options: readonly { readonly value: string; readonly label: string }[];
}

export interface Format extends AmountFormat {
  readonly order: DateOrder;
  readonly defaultCurrency: string | null;
  /** Money out has a minus even in its own column, as with M-Pesa. Elsewhere that undoes a debit. */
  readonly hasNegativeDebits: boolean;
  readonly statusOf: (cell: string) => LineStatus | undefined;
}

const ORDER_NAMES = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };
const STATUS_NAMES = {
  paid: 'The money moved',
  pending: 'It has not moved yet',
  failed: 'It never moved',
  returned: 'It moved, and came back',
};

function amountsOf({ amount, debit, credit }: Entry): WrittenAmount[] {
  return [amount, debit, credit].flatMap((cell) => (cell && splitAmount(cell)) || []);
}

function askUnits(
  amounts: readonly WrittenAmount[],
  mark: DecimalMark,
  layout: Layout,
  currencies: readonly string[],
): Question | undefined {
  const major = { value: 'major', label: 'Whole units, such as dollars' };
  const fractional = amounts.find(({ figure }) => hasFraction(figure, mark));
  if (fractional && layout.units === 'minor') {
    const text = `Amounts are set to be in minor units, but ${fractional.figure} has decimals. What are they in?`;
    return { field: 'units', text, options: [major] };
  }
  const [first] = amounts;
  const isPlain = amounts.every((one) => /^\d+$/.test(one.figure) && !one.currencies[0]);
  if (!first || !isPlain || layout.units) return undefined;
  if (currencies.length > 0 && currencies.every((code) => decimalsOf(code) === 0)) return undefined;
  return {
    field: 'units',
    text: `No amount has decimals. What is ${first.figure} in?`,
    options: [major, { value: 'minor', label: 'Minor units, such as cents' }],
  };
}

function askStatuses(entries: readonly Entry[], read: Format['statusOf']): Question[] {
  const words = new Set(entries.map(({ status }) => status));
  const unknown = [...words].filter((one) => one && one.length <= LONGEST_HEADING && !read(one));
  if (unknown.length > MOST_STATUSES) {
    const text = 'The status column has too many different words. Which column holds the status?';
    return [{ field: 'status', text, options: [] }];
  }
  const options = LINE_STATUSES.map((value) => ({ value, label: STATUS_NAMES[value] }));
  return unknown.map((word) => ({
    field: 'statuses',
    word,
    text: `What does the status "${word}" mean?`,
    options,
  }));
}

export function decideFormat(entries: readonly Entry[], layout: Layout): Format | Question[] {
  const amounts = entries.flatMap(amountsOf);
  const fees = entries.flatMap(({ fee }) => (fee && splitAmount(fee)) || []);
  const figures = [...amounts, ...fees].map(({ figure }) => figure);
  const marks = chooseMark(figures, layout.decimal_mark);
  const dates = chooseOrder(
    entries.map((entry) => entry.dates),
    layout.date_order,
  );
  const taught = new Map(Object.entries(layout.statuses).map(([word, is]) => [wordsOf(word), is]));
  const readStatus: Format['statusOf'] = (cell) => taught.get(wordsOf(cell)) ?? statusOf(cell);
  const questions = askStatuses(entries, readStatus);

  const lacksCurrency = !layout.currency && amounts.some((one) => one.currencies.length !== 1);
  if (lacksCurrency && !layout.default_currency)
    questions.push({
      field: 'default_currency',
      text: 'The statement does not say which currency it is in. Which is it?',
      options: [],
    });
  if ('unclear' in marks)
    questions.push({
      field: 'decimal_mark',
      text: `With ${marks.unclear}, the amounts can be read in two ways. Which is the decimal mark?`,
      options: [
        { value: '.', label: 'A point, as in 1,234.56' },
        { value: ',', label: 'A comma, as in 1.234,56' },
      ],
    });
  else {
    const named = entries.map(({ currency }) => currency.toUpperCase() || layout.default_currency);
    const currencies = [...new Set(named)].filter((code) => code !== null);
    const units = askUnits(amounts, marks.mark, layout, currencies);
    if (units) questions.push(units);
  }
  if ('unclear' in dates) {
    const entry = entries[dates.unclear];
    questions.push({
      field: 'date_order',
      text: `The dates can be read in more than one way. Which day is ${entry?.date ?? ''}?`,
      options: dates.orders.map((value) => ({
        value,
        label: `${ORDER_NAMES[value]}: ${entry?.dates[value] ?? 'it is no date'}`,
      })),
    });
  }
  if (questions.length > 0 || 'unclear' in marks || 'unclear' in dates) return questions;

  const debits = entries
    .flatMap(({ debit }) => splitAmount(debit) ?? [])
    .filter(({ figure }) => /[1-9]/.test(figure));
  return {
    ...marks,
    ...dates,
    isMinor: layout.units === 'minor',
    defaultCurrency: layout.default_currency,
    hasNegativeDebits: debits.filter((one) => one.isNegative).length * 2 > debits.length,
    statusOf: readStatus,
  };
}
