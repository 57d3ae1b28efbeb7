// A first choice of columns, from the headings that providers and banks use.
import { currenciesMarked } from '../../registry/args/currency.ts';
import { EMPTY_LAYOUT, MOST_LISTED_COLUMNS, type Layout } from './layout.ts';
import { directionOf, wordsOf } from './vocabulary.ts';

const listOf = (text: string): readonly string[] => text.split(/,\s+/);

/** For each kind of column, its headings from the best to the worst. */
const HEADINGS = {
  date: listOf(`completion time, completed date, booking date, buchungstag, buchungsdatum, buchung,
    posting date, posted date, data lancamento, data do lancamento, data movimento, created,
    created date, created at, transaction date, txn date, date, datum, data, fecha, fecha operacion,
    fecha de operacion, date operation, date time, timestamp, paid at, value date, valuta,
    wertstellung, time`),
  amount: listOf(`gross, gross amount, brutto, bruto, valor bruto, amount, transaction amount,
    betrag, umsatz, valor, importe, monto, montant, value, cents, centavos, total`),
  net: listOf('net, net amount, netto, neto, valor liquido, liquido'),
  debit: listOf(`debit, debits, debit amount, withdrawn, withdrawal, withdrawals, withdrawal amt,
    paid out, money out, soll, belastung, debito, saida, saidas, cargo, cargos, retiros`),
  credit: listOf(`credit, credits, credit amount, paid in, money in, deposit, deposits, deposit amt,
    haben, gutschrift, credito, entrada, entradas, abono, abonos, depositos`),
  fee: listOf('fee, fees, total fees, gebuhr, tarifa, taxa, comision, frais'),
  currency: listOf(
    'currency, currency code, ccy, wahrung, waehrung, moeda, moneda, divisa, devise',
  ),
  status: listOf('transaction status, status, state, situacao, estado, statut'),
  type: listOf(`reporting category, reason type, transaction type, type, buchungstext, umsatzart,
    typ, tipo, tipo de transacao`),
};

const REFERENCE =
  /\b(id|ref|reference|referencia|identificador|receipt|utr|documento)\b|referenz$|^(source|transaktionscode)$/;
/** These are ids of something other than a payment. */
const OTHER_ID =
  /\b(customer id|account|invoice|item|order|payout|merchant|user|glaubiger|mandatsreferenz)\b/;
const DESCRIPTION =
  /\b(description|details|narrative|narration|memo|notes?|subject|remarks|particulars|verwendungszweck|historico|descricao|descripcion|concepto|libelle|payee|beneficiary|counter ?party|other party|empfanger|favorecido|a c no|invoice|metadata)\b|^(name|to|text|lancamento)$/;
const MINOR_UNITS = /\b(cents?|minor|centavos|paise|kobo|pence)\b/;
/** What a heading may add to its name: `Amount (in cents)`, `Created (UTC)`. */
const QUALIFIER = /(?<=.)( in| em| en)? (utc|cents?|minor( units)?|centavos|paise|kobo|pence)$/;

const CURRENCY_IN_HEADING = /(?:\( ?|[ _](?:in )?)([^\s()_]{1,4}) ?\)?$/;

function currencyIn(heading: string): readonly string[] {
  return currenciesMarked(CURRENCY_IN_HEADING.exec(heading)?.[1] ?? '');
}

function nameOf(heading: string): string {
  const bare = currencyIn(heading)[0] ? heading.replace(CURRENCY_IN_HEADING, '') : heading;
  return wordsOf(bare.replace(/(?<=[a-z])(?=[A-Z])/g, ' ')).replace(QUALIFIER, '');
}

/** `cellsOf` gives the cells below a heading. */
export function proposeLayout(
  headings: readonly string[],
  cellsOf: (heading: string) => readonly string[] = () => [],
): Layout {
  const names = headings.map(nameOf);
  const find = (kind: keyof typeof HEADINGS): string | null =>
    headings[HEADINGS[kind].map((name) => names.indexOf(name)).find((at) => at >= 0) ?? -1] ?? null;
  const all = (fits: (name: string) => boolean): string[] =>
    headings.filter((_, at) => fits(names[at] ?? '')).slice(0, MOST_LISTED_COLUMNS);

  const [date = null, gross, debit = null, credit = null, fee] = (
    ['date', 'amount', 'debit', 'credit', 'fee'] as const
  ).map(find);
  const isSplit = Boolean(debit && credit) || !(gross ?? find('net'));
  const amount = isSplit ? null : (gross ?? find('net'));
  const moneyHeading = amount ?? debit ?? credit ?? '';
  const [currency, ...others] = currencyIn(moneyHeading);
  // Wise's amount includes its "Total fees".
  const isNet = amount !== null && (!gross || nameOf(fee ?? '') === 'total fees');
  // German banks leave this column without a heading, so it is known by its cells.
  const direction = headings.find((heading) => {
    const cells = cellsOf(heading).filter(Boolean);
    return cells.some((cell) => cell !== '-') && cells.every((cell) => directionOf(cell));
  });
  const isReference = (name: string): boolean => REFERENCE.test(name) && !OTHER_ID.test(name);

  return {
    ...EMPTY_LAYOUT,
    date,
    ...(isSplit ? { debit, credit } : { amount, direction: direction ?? null }),
    fee: (isNet && fee) || null,
    currency: find('currency'),
    status: find('status'),
    type: find('type'),
    references: all(isReference),
    descriptions: all((name) => DESCRIPTION.test(name) && !isReference(name)),
    units: MINOR_UNITS.test(wordsOf(moneyHeading)) ? 'minor' : null,
    default_currency: (others.length === 0 && currency) || null,
    time_zone: /\butc\b/.test(wordsOf(date ?? '')) ? 'UTC' : null,
  };
}

export function hasDateAndAmount({ date, amount, debit, credit }: Layout): boolean {
  return Boolean(date && (amount ?? debit ?? credit));
}
