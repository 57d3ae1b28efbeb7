import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readArg } from '../../../src/registry/args/read.ts';
import { showMoney } from '../../../src/registry/args/show.ts';
import { CORE_LANGUAGES, type Language } from '../../../src/values/language.ts';

const MAX = Number.MAX_SAFE_INTEGER;

function read(typed: string, language: Language = 'en', currency = 'USD', max = MAX) {
  return readArg({ type: 'money', currency, min: 0, max }, typed, {
    language,
    phone: null,
    today: '2026-12-21',
  });
}

test.each<[string, number]>([
  ['25.5', 2550],
  ['25,50', 2550],
  ['$25.50', 2550],
  ['USD 25.50', 2550],
  ['25.50 usd', 2550],
  ['US$ 25,50', 2550],
  ['$25 USD', 2500],
  ['25 dólares', 2500],
  ['1,234.50', 123450],
  ['1.234,50', 123450],
  ['1 234,50', 123450],
  ['1\u202f234,50', 123450],
  ["1'234.50", 123450],
  ['1 000', 100000],
  ['1.000.000', 100000000],
  ['٢٥٫٥٠', 2550],
  ['２５．５', 2550],
  ['0.07', 7],
  ['19.99', 1999],
  ['90071992547409.91', MAX],
])('%j is %d cents in every language', (typed, minor) => {
  for (const language of CORE_LANGUAGES)
    expect(read(typed, language)).toEqual({ value: { currency: 'USD', minor } });
});

test.each([
  '',
  '$',
  '-5',
  '−5',
  '$-5',
  '5-',
  '(5)',
  '+5',
  '1e3',
  '0x10',
  '25²',
  '½',
  '.5',
  '5.',
  '1.2.3',
  '1,23,456',
  '1,234,50',
  '1.234.50',
  '25 50',
  '1\n234,50',
  '2\u200b5',
  '25٠50',
  '5%',
  'Infinity',
])('%j is not an amount', (typed) => {
  expect(read(typed)).toEqual({ problem: 'unreadable' });
});

test.each<[string, Language, string, number | number[] | string]>([
  ['1,000', 'en', 'USD', 100000],
  ['1.000', 'pt-BR', 'USD', 100000],
  ['1.000', 'en', 'USD', [100, 100000]],
  ['10,000', 'pt-BR', 'USD', [1000, 1000000]],
  ['1.500', 'es', 'USD', [150, 150000]],
  ['1,000', 'es', 'USD', [100, 100000]],
  ['1.234', 'es', 'USD', [123400]],
  ['25 100', 'en', 'USD', [2500, 2510000]],
  ['25.505', 'en', 'USD', 'too_many_decimals'],
  ['0,500', 'en', 'USD', 'too_many_decimals'],
  ['1.000', 'en', 'KWD', 1000],
  ['1,000', 'pt-BR', 'KWD', 1000],
  ['1,000', 'en', 'KWD', [1000, 1000000]],
  ['1,234', 'es', 'KWD', [1234, 1234000]],
  ['1,2340', 'es', 'KWD', 1234],
  ['¥1,000', 'en', 'JPY', 1000],
  ['1.000', 'es', 'CLP', [1, 1000]],
  ['25.5', 'en', 'JPY', 'too_many_decimals'],
  ['R$ 25,50', 'pt-BR', 'BRL', 2550],
  ['25,50 €', 'es', 'EUR', 2550],
  ['R$ 25,50', 'pt-BR', 'USD', 'other_currency'],
  ['€5', 'en', 'USD', 'other_currency'],
  ['$5 CAD', 'en', 'USD', 'other_currency'],
  ['$5', 'en', 'BRL', 'other_currency'],
  ['50¢', 'en', 'USD', 'other_currency'],
  ['90071992547409.92', 'en', 'USD', 'too_large'],
])('%j in %s, for %s, gives %j', (typed, language, currency, expected) => {
  const reading = read(typed, language, currency);
  if (typeof expected === 'string') expect(reading).toMatchObject({ problem: expected });
  else if (typeof expected === 'number')
    expect(reading).toEqual({ value: { currency, minor: expected } });
  else
    expect(reading).toEqual({
      problem: 'ambiguous',
      readings: expected.map((minor) => ({ currency, minor })),
    });
});

test('bounds are inclusive, and do not settle a doubt', () => {
  expect(read('5', 'en', 'USD', 500)).toHaveProperty('value');
  expect(read('5.01', 'en', 'USD', 500)).toEqual({
    problem: 'too_large',
    max: { currency: 'USD', minor: 500 },
  });
  expect(read('1.000', 'en', 'USD', 500)).toMatchObject({ problem: 'ambiguous' });
});

test.each<[string, number, Language, string]>([
  ['USD', 2550, 'en', '$25.50'],
  ['USD', 2550, 'pt-BR', 'US$ 25,50'],
  ['BRL', 123450, 'pt-BR', 'R$ 1.234,50'],
  ['MXN', 123450, 'es', 'MXN 1.234,50'],
  ['JPY', 1000, 'en', 'JPY 1,000'],
  ['CLP', 25000, 'es', 'CLP 25000'],
  ['USD', -5, 'en', '-$0.05'],
  ['USD', MAX, 'en', '$90,071,992,547,409.91'],
])('%s %d is shown in %s as %s', (currency, minor, language, shown) => {
  expect(showMoney({ currency, minor }, language)).toBe(shown);
});

const anyLanguage = fc.constantFrom(...CORE_LANGUAGES);
const DECIMALS = { USD: 2, BRL: 2, EUR: 2, GBP: 2, JPY: 0, KWD: 3, CLF: 4 };
const anyCurrency = fc.constantFrom(...Object.entries(DECIMALS));

test('a shown amount reads back', () => {
  const anyMinor = fc.oneof(fc.nat(2_000_000), fc.maxSafeNat());
  const property = fc.property(
    anyCurrency,
    anyMinor,
    anyLanguage,
    ([currency], minor, language) => {
      expect(read(showMoney({ currency, minor }, language), language, currency)).toEqual({
        value: { currency, minor },
      });
    },
  );
  fc.assert(property, { seed: 3, numRuns: 5000 });
});

test('an amount written by its language’s convention is read as meant, or asked about', () => {
  const conventions = { en: ['en-US'], 'pt-BR': ['pt-BR'], es: ['en-US', 'pt-BR'] };
  const property = fc.property(
    anyCurrency,
    anyLanguage,
    fc.bigInt(0n, 3_000_000n),
    fc.stringMatching(/^\d{0,4}$/),
    fc.boolean(),
    fc.nat(1),
    ([currency, decimals], language, whole, digits, useGrouping, pick) => {
      const locale = conventions[language].at(-pick);
      const fraction = digits.slice(0, decimals);
      const point = fraction === '' ? '' : locale === 'en-US' ? '.' : ',';
      const reading = read(
        whole.toLocaleString(locale, { useGrouping }) + point + fraction,
        language,
        currency,
      );
      const meant = { currency, minor: Number(`${whole}${fraction.padEnd(decimals, '0')}`) };
      if ('value' in reading) expect(reading.value).toEqual(meant);
      else
        expect(reading).toEqual({
          problem: 'ambiguous',
          readings: expect.arrayContaining([meant]),
        });
    },
  );
  fc.assert(property, { seed: 4, numRuns: 5000 });
});

test('no digit is dropped or made up, and no sign or letter is passed over', () => {
  const typed = fc.string({ unit: fc.constantFrom(...'0012599.., $-eq'), maxLength: 9 });
  const significant = (digits: string) => digits.replace(/\D/g, '').replace(/^0+|0+$/g, '');
  const property = fc.property(typed, anyLanguage, (input, language) => {
    const reading = read(input, language);
    if (!('value' in reading)) return;
    expect(input).not.toMatch(/[-eq]/);
    expect(significant(JSON.stringify(reading.value))).toBe(significant(input));
  });
  fc.assert(property, { seed: 5, numRuns: 10_000 });
});
