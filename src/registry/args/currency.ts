import { fold } from '../wording/words.ts';

const DOLLARS = ['USD', 'CAD', 'AUD', 'NZD', 'SGD', 'HKD', 'TWD', 'JMD', 'TTD', 'BZD', 'XCD'];
const PESOS = ['MXN', 'ARS', 'CLP', 'COP', 'UYU', 'DOP', 'CUP'];

const MARKS: readonly (readonly [marks: string, currencies: readonly string[]])[] = [
  ['$', [...DOLLARS, ...PESOS]],
  ['dollar dollars dolar dolares', DOLLARS],
  ['peso pesos', [...PESOS, 'PHP']],
  ['us$ u$ u$s', ['USD']],
  ['r$ real reais reales', ['BRL']],
  ['€ euro euros', ['EUR']],
  ['£', ['GBP']],
  ['¥', ['JPY', 'CNY']],
  ['₹', ['INR']],
  ['₩', ['KRW']],
  ['₦', ['NGN']],
  ['₱', ['PHP']],
  ['₲', ['PYG']],
  ['₡', ['CRC']],
  ['s/', ['PEN']],
  ['mx$', ['MXN']],
  ['ca$', ['CAD']],
  ['a$ au$', ['AUD']],
];

const CURRENCIES_BY_MARK = new Map<string, readonly string[]>([
  // Intl's list varies with Node, but only decides which error a foreign code gets, never a value.
  ...Intl.supportedValuesOf('currency').map((code) => [code.toLowerCase(), [code]] as const),
  ...MARKS.flatMap(([marks, codes]) => marks.split(' ').map((mark) => [mark, codes] as const)),
]);

/** Whether a symbol, code or name is that of `currency`, of another currency, or of none. */
export function classifyCurrencyMark(typed: string, currency: string): 'own' | 'other' | 'none' {
  const mark = fold(typed);
  const currencies = CURRENCIES_BY_MARK.get(mark);
  if (mark === currency.toLowerCase() || currencies?.includes(currency)) return 'own';
  return currencies || /^[a-z]{0,3}\p{Sc}$/u.test(mark) ? 'other' : 'none';
}

/** Spoken names, which a literal reading does not know. */
const CURRENCIES_BY_NAME = new Map(
  Object.entries({
    'buck bucks': DOLLARS,
    'rupee rupees rupia rupias rs rs.': ['INR', 'PKR', 'NPR', 'LKR'],
    'pound pounds quid libra libras': ['GBP'],
    'shilling shillings ksh': ['KES', 'TZS', 'UGX'],
    naira: ['NGN'],
    yen: ['JPY'],
    soles: ['PEN'],
  }).flatMap(([names, codes]) => names.split(' ').map((name) => [name, codes] as const)),
);

/** The same for a folded word beside a number in words, where `try` and `all` are no currencies. */
export function classifyCurrencyName(word: string, currency: string): 'own' | 'other' | 'none' {
  const named = CURRENCIES_BY_NAME.get(word);
  if (named) return named.includes(currency) ? 'own' : 'other';
  const whose = classifyCurrencyMark(word, currency);
  return whose === 'other' && EVERYDAY_WORDS.has(word) ? 'none' : whose;
}

export function isCurrencyName(word: string): boolean {
  return CURRENCIES_BY_NAME.has(word);
}

const EVERYDAY_WORDS = new Set(
  'all bam bob cup gel mad mop pen real ron rub sos top try'.split(' '),
);
const SCALES = new Set(
  'k hundred thousand million mil milhao milhoes millon millones cent cents centavo centavos'.split(
    ' ',
  ),
);

/** Whether a folded word beside an amount belongs to it, as `usd` and `mil` do and `bob` does not. */
export function belongsToAmount(word: string, side: 'before' | 'after', currency: string): boolean {
  if (side === 'after' && SCALES.has(word)) return true;
  const whose = classifyCurrencyMark(word, currency);
  return whose === 'own' || (whose === 'other' && !EVERYDAY_WORDS.has(word));
}

/** The currencies that a symbol, code or name can stand for. */
export function currenciesMarked(typed: string): readonly string[] {
  const mark = fold(typed);
  return CURRENCIES_BY_MARK.get(mark) ?? CURRENCIES_BY_NAME.get(mark) ?? [];
}
