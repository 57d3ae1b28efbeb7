import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkArg, readArg } from '../../../src/registry/args/read.ts';
import { showArg } from '../../../src/registry/args/show.ts';
import type { DecimalSpec } from '../../../src/registry/args/spec.ts';
import { fromSteps } from '../../../src/registry/args/types/decimal.ts';
import { CORE_LANGUAGES, type Language } from '../../../src/values/language.ts';

const WEIGHT: DecimalSpec = {
  type: 'decimal',
  decimals: 3,
  min: '0.001',
  max: '5000',
  unit: 'kg',
  unitAliases: [],
};

const read = (typed: string, language: Language = 'en', changes: Partial<DecimalSpec> = {}) =>
  readArg({ ...WEIGHT, ...changes }, typed, { language, phone: null, today: '2026-12-21' });
const either = (...readings: string[]) => ({ problem: 'ambiguous', readings });

test.each([
  [
    'en',
    [
      '1.5',
      '1,5',
      '01.50',
      '1.500',
      '1.5kg',
      '1.5 Kilos',
      '١٫٥',
      'one and a half',
      'a kilo and a half',
    ],
  ],
  ['pt-BR', ['1,5', '1.5', '1,500', '1,5 quilos', 'um quilo e meio', 'um e meio kg']],
  ['es', ['1,5', '1.50 kg', 'kilo y medio', 'un kilo y medio']],
] as const)('in %s, every spelling of one and a half has one form', (language, spellings) => {
  for (const typed of spellings)
    expect([typed, read(typed, language)]).toEqual([typed, { value: '1.5' }]);
});

test.each([
  ['.5', 'en', {}, { value: '0.5' }],
  ['half a kilo', 'en', {}, { value: '0.5' }],
  ['meio quilo', 'pt-BR', {}, { value: '0.5' }],
  ['1.234,5', 'pt-BR', {}, { value: '1234.5' }],
  ['1,500', 'en', { decimals: 2 }, { value: '1500' }],
  ['1,500', 'en', {}, either('1.5', '1500')],
  ['1.500', 'pt-BR', {}, either('1.5', '1500')],
  ['1.500', 'es', { max: '10' }, either('1.5', '1500')],
  ['1.2345', 'en', {}, { problem: 'too_many_decimals', decimals: 3 }],
  ['0', 'en', {}, { problem: 'too_small', min: '0.001' }],
  ['-0.0', 'en', { min: '-5' }, { value: '0' }],
  ['-2,5', 'en', { min: '-5' }, { value: '-2.5' }],
  ['5000.001', 'en', {}, { problem: 'too_large', max: '5000' }],
  ['500 g', 'en', {}, { problem: 'other_unit', unit: 'kg' }],
  ['2 m', 'en', { unit: 'metres' }, { value: '2' }],
  ['2 m²', 'en', { unit: 'm²' }, { value: '2' }],
  ['2 caixas', 'pt-BR', { unit: 'box', unitAliases: ['caixas'] }, { value: '2' }],
  ['2 kg', 'en', { unit: undefined }, { problem: 'no_unit' }],
] as const)('%s, in %s with %j', (typed, language, changes, reading) => {
  expect(read(typed, language, changes)).toEqual(reading);
});

test.each([
  '',
  'kg',
  '1½',
  '2²',
  '1/2',
  '1-2',
  '1e3',
  '1.5.2',
  '2 boxes',
  '$2',
  '1\n500',
  '1\u200b5',
])('%j is no quantity', (typed) => expect(read(typed)).toEqual({ problem: 'unreadable' }));

test('what is shown reads back to the same value, to the last digit', () => {
  const steps = fc.oneof(fc.bigInt(-(10n ** 15n) + 1n, 10n ** 15n - 1n), fc.bigInt(0n, 999_999n));
  const unit = fc.constantFrom('kg', 'm', 'fl oz', '%', undefined);
  fc.assert(
    fc.property(
      steps,
      fc.nat(9),
      unit,
      fc.constantFrom(...CORE_LANGUAGES),
      (count, decimals, unit, language) => {
        const spec = { ...WEIGHT, decimals, unit, min: '-999999999999999', max: '999999999999999' };
        const value = fromSteps(count, decimals);
        expect(checkArg(spec, value)).toEqual({ value });
        expect(read(showArg(spec, value, language), language, spec)).toEqual({ value });
      },
    ),
    { seed: 18, numRuns: 1000 },
  );
});
