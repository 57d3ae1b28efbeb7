import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { isNumberWord } from '../../../src/registry/args/everyday/number-words.ts';
import { readArg } from '../../../src/registry/args/read.ts';
import type { ArgSpec } from '../../../src/registry/args/spec.ts';
import { withoutCourtesy } from '../../../src/registry/wording/courtesy.ts';
import { CORE_LANGUAGES, type Language } from '../../../src/values/language.ts';
import { inWords } from '../../support/spelled-numbers.ts';

const MAX = Number.MAX_SAFE_INTEGER;
const MONDAY = '2026-12-21';
const money = (currency: string): ArgSpec => ({ type: 'money', currency, min: 0, max: MAX });

/** A value, the list of values that a question offers, or the name of another problem. */
function read(spec: ArgSpec, typed: string, language: Language = 'en', today = MONDAY): unknown {
  const reading = readArg(spec, typed, { language, phone: null, today });
  const plain = (value: unknown) => (value as { minor?: number }).minor ?? value;
  if ('value' in reading) return plain(reading.value);
  return 'readings' in reading ? reading.readings.map(plain) : reading.problem;
}

test.each<[string, Language, string, unknown]>([
  ['a hundred and fifty dollars', 'en', 'USD', 150_00],
  ['Twenty-five bucks', 'en', 'USD', 25_00],
  ['fifteen hundred', 'en', 'USD', 1500_00],
  ['a dollar', 'en', 'USD', 1_00],
  ['ten dollars and five cents', 'en', 'USD', 10_05],
  ['50 cents', 'en', 'USD', 50],
  ['$2k', 'en', 'USD', 2000_00],
  ['1.15K usd', 'en', 'USD', 1150_00],
  ['1.5 lakhs', 'en', 'INR', 150_000_00],
  ['Rs. 2 lakh 50 thousand', 'en', 'INR', 250_000_00],
  ['1 crore rupees', 'en', 'INR', 10_000_000_00],
  ['₹1,50,000', 'en', 'INR', 150_000_00],
  ['500 rupees', 'en', 'INR', 500_00],
  ['vinte e cinco reais', 'pt-BR', 'BRL', 25_00],
  ['R$ 1,5 mil', 'pt-BR', 'BRL', 1500_00],
  ['mil e quinhentos', 'pt-BR', 'BRL', 1500_00],
  ['um milhão de reais', 'pt-BR', 'BRL', 1_000_000_00],
  ['dois reais e cinquenta centavos', 'pt-BR', 'BRL', 2_50],
  ['doscientos treinta y un pesos', 'es', 'MXN', 231_00],
  ['dos mil', 'en', 'MXN', 2000_00],
  ['2 mil', 'en', 'USD', [2000_00, 2_000_000_00]],
  ['2m', 'es', 'USD', [2000_00, 2_000_000_00]],
  ['5 grand', 'en', 'USD', [5000_00]],
  ['one', 'en', 'USD', [1_00]],
  ['twenty euros', 'en', 'USD', 'other_currency'],
  ['20 pounds', 'en', 'USD', 'other_currency'],
  ['50 cents', 'en', 'KWD', 'unreadable'],
])('%j in %s, for %s, gives %j', (typed, language, currency, expected) => {
  expect(read(money(currency), typed, language)).toEqual(expected);
});

test.each(
  `two fifty|nineteen ninety nine|twenty and five|five twenty|two thousand five|one lakh fifty|2k5|2k 50
  |half a million|two and a half thousand|1/2k|2-3k|twenty-thirty|two or three hundred|-2k|minus five
  |one hundred and two hundred|two thousand three thousand|1.5 lakh 60 thousand|1.500 mil|2²k|k|lakh
  |a|um|una|ciento|cem e dez|twenty cinco|mil e meio|hundreds|ten percent|five dollars fifty|and five
  |one hundred and|one hundred and fifty cents|1,50,000`.split(/\s*\|/),
)('%j is not an amount', (typed) => {
  for (const language of CORE_LANGUAGES)
    expect(read(money('USD'), typed, language)).toBe('unreadable');
});

test.each<[string, Language, unknown]>([
  ['two', 'en', 2],
  ['a dozen', 'en', 12],
  ['duas dúzias', 'pt-BR', 24],
  ['uma', 'pt-BR', 1],
  ['once', 'es', 11],
  ['once', 'en', 'unreadable'],
  ['doce', 'pt-BR', 'unreadable'],
  ['2k', 'en', 'too_large'],
  ['a couple', 'en', 'unreadable'],
])('the count %j in %s gives %j', (typed, language, expected) => {
  expect(read({ type: 'integer', min: 1, max: 100 }, typed, language)).toEqual(expected);
});

test.each([
  ['lattes', 'latte'],
  ['Flat Whites', 'flat_white'],
  ['pães de queijo', 'pão de queijo'],
  ['glasses', 'glasses'],
  ['xs', 'unreadable'],
])('the choice %j gives %j', (typed, expected) => {
  const values = ['latte', 'flat_white', 'pão de queijo', 'glass', 'glasses', 'x'];
  expect(read({ type: 'enum', values, aliases: {}, labels: {} }, typed)).toBe(expected);
});

test.each<[string, string, unknown]>([
  ['the day after tomorrow', MONDAY, '2026-12-23'],
  ['pasado mañana', MONDAY, '2026-12-23'],
  ['anteontem', MONDAY, '2026-12-19'],
  ['in two weeks', MONDAY, '2027-01-04'],
  ['daqui a 3 dias', MONDAY, '2026-12-24'],
  ['hace una semana', MONDAY, '2026-12-14'],
  ['this Friday', MONDAY, '2026-12-25'],
  ['last Friday', MONDAY, '2026-12-18'],
  ['next Monday', MONDAY, '2026-12-28'],
  ['next Friday', '2026-12-26', '2027-01-01'],
  ['next Friday', MONDAY, ['2026-12-25', '2027-01-01']],
  ['next Friday', '2026-12-27', ['2027-01-01', '2027-01-08']],
  ['na sexta-feira que vem', MONDAY, ['2026-12-25', '2027-01-01']],
  ['el lunes pasado', '2026-12-23', ['2026-12-14', '2026-12-21']],
  ['Friday', MONDAY, ['2026-12-18', '2026-12-25']],
  ['next week', MONDAY, 'unreadable'],
  ['not Friday', MONDAY, 'unreadable'],
  ['Friday or Monday', MONDAY, 'unreadable'],
  ['in 999999999 weeks', MONDAY, 'unreadable'],
])('%j, said on %s, gives %j', (typed, today, expected) => {
  expect(read({ type: 'date' }, typed, 'en', today)).toEqual(expected);
});

test('a word that is a number or changes one is known', () => {
  const known = 'half, Twice each percent 10% minus between lakh 2k $5 ½ 50-60 twenty-five metade';
  expect(known.split(' ').filter((word) => !isNumberWord(word, 'en'))).toEqual([]);
  const others = 'ana once a 7up 5th cement um -';
  expect(others.split(' ').filter((word) => isNumberWord(word, 'en'))).toEqual([]);
});

test.each([
  ['Hi there, please send 50 to Ana, thank you so much 🙏🏽', 'send 50 to Ana'],
  ['Olá, bom dia! pagar 50 por favor', 'pagar 50'],
  ['pagar 5 mil gracias', 'pagar 5 mil'],
  ['pagar 5, mil gracias', 'pagar 5'],
  ['send 50 to ana - thanks', 'send 50 to ana'],
  ['please .50', '.50'],
  ['hi-fi for "please"', 'hi-fi for "please"'],
  ['order thank you card', 'order thank you card'],
  ['hello, thanks', ''],
])('%j without courtesy is %j', (text, bare) => {
  expect(withoutCourtesy(text)).toBe(bare);
});

const anyLanguage = fc.constantFrom(...CORE_LANGUAGES);
const anyWhole = fc.oneof(
  fc.integer({ min: 2, max: 2000 }),
  fc.integer({ min: 2, max: 999_999 }),
  fc.integer({ min: 1, max: 999_999 }).map((thousands) => thousands * 1000),
);

test('an amount in words is read exactly, or not at all', () => {
  let taken = 0;
  const property = fc.property(anyWhole, anyLanguage, anyLanguage, (whole, spoken, language) => {
    const reading = read(money('USD'), inWords(whole, spoken), language);
    if (reading === 'unreadable') return;
    expect(reading).toBe(whole * 100);
    taken += 1;
  });
  fc.assert(property, { seed: 17, numRuns: 3000 });
  expect(taken).toBeGreaterThan(2950);
});

test('a figure with a multiplier is read exactly', () => {
  const scales = { k: 3, ' thousand': 3, ' mil': 3, ' lakh': 5, ' milhões': 6, ' crore': 7 };
  const property = fc.property(
    fc.nat(9999),
    fc.stringMatching(/^\d{0,2}$/),
    fc.constantFrom('.', ','),
    fc.constantFrom(...Object.entries(scales)),
    (whole, fraction, point, [scale, zeros]) => {
      const typed = `${whole}${fraction && point}${fraction}${scale}`;
      const minor = Number(`${whole}${fraction.padEnd(zeros + 2, '0')}`);
      expect(read(money('INR'), typed, 'es')).toBe(minor);
    },
  );
  fc.assert(property, { seed: 18, numRuns: 2000 });
});

test('a choice or a range of two amounts in words is never one amount', () => {
  const link = fc.constantFrom(' or ', ' to ', ' ou ', ' a ', ' o ', ', ', ' - ');
  const property = fc.property(anyWhole, anyWhole, anyLanguage, link, (a, b, language, between) => {
    const typed = inWords(a, language) + between + inWords(b, language);
    expect(read(money('USD'), typed, language)).toBe('unreadable');
  });
  fc.assert(property, { seed: 19, numRuns: 2000 });
});
