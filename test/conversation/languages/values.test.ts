import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { NO_FILES, packOf } from '../../../src/conversation/languages/pack.ts';
import { timeOf } from '../../../src/registry/args/everyday/clock-time.ts';
import { writingIn } from '../../../src/registry/args/locale.ts';
import { readArg } from '../../../src/registry/args/read.ts';
import { briefInstants } from '../../../src/registry/args/show-instant.ts';
import { showArg } from '../../../src/registry/args/show.ts';
import type { ArgSpec, ArgValue } from '../../../src/registry/args/spec.ts';
import { fromSteps } from '../../../src/registry/args/types/decimal.ts';
import { MINUTE } from '../../../src/values/time.ts';

const ZONE = 'Europe/Paris';
const DATE: ArgSpec = { type: 'date' };
const HOURS = { min: '00:00', max: '23:59' };
const TIME: ArgSpec = { type: 'time', ...HOURS };
const DATETIME = {
  type: 'datetime',
  ...HOURS,
  days: [0, 1, 2, 3, 4, 5, 6],
  future: false,
} as const;
const money = (currency: string): ArgSpec => ({
  type: 'money',
  currency,
  min: 0,
  max: Number.MAX_SAFE_INTEGER,
});

const localeOf = (language: string) => packOf(NO_FILES, language).locale;
const read = (spec: ArgSpec, typed: string, language: string) =>
  readArg(spec, typed, {
    ...writingIn(localeOf(language)),
    phone: null,
    today: '2026-12-21',
    timeZone: ZONE,
    writtenAt: new Date('2026-12-21T08:00Z'),
  });

/** The value, or else all that is asked about. */
function gist(spec: ArgSpec, typed: string, language: string) {
  const reading = read(spec, typed, language);
  const plain = (value: ArgValue) =>
    typeof value === 'object' && 'minor' in value ? value.minor : value;
  if ('value' in reading) return plain(reading.value);
  return 'readings' in reading ? reading.readings.map(plain) : reading.problem;
}

test.each([
  ['fr', 'EUR', '1 000,50', 100050],
  ['fr', 'EUR', '1\u202f000,50 €', 100050],
  ['fr', 'EUR', '2 mille euros', 200000],
  ['fr', 'EUR', '1.000', [100, 100000]],
  ['fr', 'EUR', '1,000', [100, 100000]],
  ['fr', 'EUR', '5 cents', [50000, 5]],
  ['fr', 'XOF', '5000 FCFA', 5000],
  ['id', 'IDR', '1.000', 100000],
  ['id', 'IDR', 'Rp50.000', 5000000],
  ['id', 'IDR', 'Rp. 50.000', 5000000],
  ['id', 'IDR', '50rb', 5000000],
  ['id', 'IDR', '1,5 juta', 150000000],
  ['id', 'IDR', '1,000', [100, 100000]],
  ['id', 'USD', 'Rp 5', 'other_currency'],
  ['hi', 'USD', '1,50,000', 15000000],
  ['hi', 'INR', '१५०० रुपये', 150000],
  ['hi', 'INR', '2 लाख', 20000000],
  ['ar', 'SAR', '١٬٠٠٠٫٥٠', 100050],
  ['ar', 'SAR', '٥٠ ريال', 5000],
  ['ar', 'SAR', '5 آلاف', 500000],
  ['ar', 'KWD', '1.500', [1500, 1500000]],
  ['ar', 'TND', '1,500', [1500, 1500000]],
  ['ar', 'SAR', '25٠50', 'unreadable'],
  ['en', 'USD', '50 ribu', 'unreadable'],
])('in %s, an amount of %s typed as %s is %j', (language, currency, typed, meant) => {
  expect(gist(money(currency), typed, language)).toEqual(meant);
});

test.each([
  ['fr', 'aujourd’hui', 'demain', 'le 3 mars 2027'],
  ['id', 'hari ini', 'besok', '3 Maret 2027'],
  ['ar', 'اليوم', 'غدا', '٣ مارس ٢٠٢٧'],
])('in %s, days are read by name', (language, ...typed) => {
  const days = ['2026-12-21', '2026-12-22', '2027-03-03'];

  expect(typed.map((each) => gist(DATE, each, language))).toEqual(days);
  expect(typed.map((each) => gist(DATE, each, 'en'))).toEqual(days.map(() => 'unreadable'));
});

test.each([
  ['fr', 'demain à 15h30'],
  ['id', 'besok jam 3:30 sore'],
  ['hi', 'कल 15:30'],
  ['ar', 'غدًا الساعة 3:30 مساءً'],
])('in %s, %s is tomorrow afternoon', (language, typed) => {
  expect(gist({ ...DATETIME, future: true }, typed, language)).toBe('2026-12-22T14:30:00Z');
});

test('the Hindi word for both tomorrow and yesterday is a question', () => {
  expect(gist(DATE, 'आज', 'hi')).toBe('2026-12-21');
  expect(gist(DATE, 'कल', 'hi')).toEqual(['2026-12-22', '2026-12-20']);
  expect(read(DATETIME, 'कल', 'hi')).toMatchObject({
    problem: 'lacks_time',
    partial: { dates: ['2026-12-22', '2026-12-20'] },
  });
});

test.each([
  ['fr', 'EUR', '€ 150 000,50'],
  ['id', 'IDR', 'IDR 150.000,50'],
  ['hi', 'INR', 'INR 1,50,000.50'],
  ['ar', 'EUR', 'EUR 150,000.50'],
])('in %s, an amount of %s is shown as %s', (language, currency, shown) => {
  expect(showArg(money(currency), { currency, minor: 15000050 }, localeOf(language))).toBe(shown);
});

describe.each(['fr', 'id', 'hi', 'ar'])('what is shown in %s reads back', (language) => {
  const readsBack = (spec: ArgSpec, value: ArgValue) =>
    expect(read(spec, showArg(spec, value, localeOf(language), ZONE), language)).toEqual({ value });
  const always = (property: fc.IProperty<never>) => fc.assert(property, { seed: 19, numRuns: 300 });

  test('an amount', () => {
    const currencies = fc.constantFrom('USD', 'EUR', 'INR', 'XOF', 'KWD', 'CLF');
    const minors = fc.oneof(fc.nat(2_000_000), fc.maxSafeNat());
    always(
      fc.property(currencies, minors, (currency, minor) =>
        readsBack(money(currency), { currency, minor }),
      ),
    );
  });

  test('a decimal', () => {
    always(
      fc.property(fc.nat(4), fc.bigInt(-2_000_000n, 2_000_000n), (decimals, steps) => {
        const spec = {
          type: 'decimal',
          decimals,
          min: '-2000000',
          max: '2000000',
          unitAliases: [],
        } as const;
        readsBack(spec, fromSteps(steps, decimals));
      }),
    );
  });

  test('a date and an instant', () => {
    const minutes = fc.integer({
      min: Date.UTC(1974, 0) / MINUTE,
      max: Date.UTC(2100, 0) / MINUTE,
    });
    always(
      fc.property(minutes, (count) => {
        const instant = new Date(count * MINUTE).toISOString().replace('.000', '');
        readsBack(DATE, instant.slice(0, 10));
        readsBack(DATETIME, instant);
      }),
    );
  });

  test('a time that occurs twice', () => {
    const both = ['2027-10-31T00:30:00Z', '2027-10-31T01:30:00Z'];

    for (const instant of both) readsBack(DATETIME, instant);
    expect(briefInstants(both.map(Date.parse), localeOf(language), ZONE)).toEqual([
      '31/10 02:30 (1)',
      '31/10 02:30 (2)',
    ]);
  });

  test('each hour of the day, and yes and no', () => {
    for (let hour = 0; hour < 24; hour += 1) readsBack(TIME, timeOf(hour * 60 + 30));
    for (const value of [true, false]) readsBack({ type: 'boolean', aliases: [] }, value);
  });
});
