import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { CORE_LANGUAGES, type Language } from '../../../src/values/language.ts';
import { readArg } from '../../../src/registry/args/read.ts';
import { showDate } from '../../../src/registry/args/calendar.ts';

const US = '+12025551000';
const UK = '+442079460000';
const CANADA = '+14165550100';
const BRAZIL = '+5511987654321';
const MEXICO = '+5215512345678';

function read(typed: string, language: Language = 'en', phone: string | null = null) {
  return readArg({ type: 'date' }, typed, { language, phone, today: '2026-12-31' });
}

test.each([
  ['2026-12-21', '2026-12-21'],
  ['21/12/2026', '2026-12-21'],
  ['12/21/2026', '2026-12-21'],
  ['21.12.2026', '2026-12-21'],
  ['٢١/١٢/٢٠٢٦', '2026-12-21'],
  ['5/5/2026', '2026-05-05'],
  ['21 de dezembro de 2026', '2026-12-21'],
  ['Dec 21, 2026', '2026-12-21'],
  ['21st of December 2026', '2026-12-21'],
  ['21-dic-2026', '2026-12-21'],
  ['1º de MARÇO de 2027', '2027-03-01'],
  ['29 feb. 2028', '2028-02-29'],
  ['today', '2026-12-31'],
  ['Amanhã', '2027-01-01'],
  ['mañana', '2027-01-01'],
  ['ayer', '2026-12-30'],
])('%j is %s', (typed, value) => {
  for (const language of CORE_LANGUAGES) expect(read(typed, language)).toEqual({ value });
});

test.each([
  '2026-02-29',
  '31/04/2026',
  '13/13/2026',
  '0/1/2026',
  '21/12-2026',
  '21/12/202',
  '25.5',
  '2²/12/2026',
  'December 2026',
  '21 smarch 2026',
  '21',
  '30 feb',
  'today please',
  '',
])('%j is not a date', (typed) => {
  expect(read(typed)).toEqual({ problem: 'unreadable' });
});

test.each<[Language, string | null, string | null]>([
  ['en', US, '2026-03-04'],
  ['en', UK, '2026-04-03'],
  ['pt-BR', BRAZIL, '2026-04-03'],
  ['es', MEXICO, '2026-04-03'],
  ['es', null, '2026-04-03'],
  ['en', null, null],
  ['en', CANADA, null],
  ['es', US, null],
])('03/04/2026 in %s from %s is %s', (language, phone, value) => {
  const asked = { problem: 'ambiguous', readings: ['2026-04-03', '2026-03-04'] };
  expect(read('03/04/2026', language, phone)).toEqual(value ? { value } : asked);
});

test.each([
  ['21/12', ['2026-12-21', '2027-12-21']],
  ['Jan 2', ['2026-01-02', '2027-01-02']],
  ['21/12/26', ['2026-12-21']],
])('%j lacks a full year, and gets a question', (typed, readings) => {
  expect(read(typed)).toEqual({ problem: 'ambiguous', readings });
});

test('a date is shown with its month in words', () => {
  expect(CORE_LANGUAGES.map((language) => showDate('2026-03-01', language))).toEqual([
    'March 1, 2026',
    '1 de março de 2026',
    '1 de marzo de 2026',
  ]);
});

const anyDay = fc.integer({ min: -20_000, max: 60_000 }).map((days) => new Date(days * 86_400_000));
const iso = (day: Date) => day.toISOString().slice(0, 10);

test('a shown date reads back', () => {
  const property = fc.property(anyDay, fc.constantFrom(...CORE_LANGUAGES), (day, language) => {
    expect(read(showDate(iso(day), language), language)).toEqual({ value: iso(day) });
  });
  fc.assert(property, { seed: 6, numRuns: 2000 });
});

test('a date as Intl writes it for the sender is read as that date', () => {
  const sender = fc.constantFrom<[string, Language, string][]>(
    ['en-US', 'en', US],
    ['en-GB', 'en', UK],
    ['pt-BR', 'pt-BR', BRAZIL],
    ['es-MX', 'es', MEXICO],
  );
  const style = fc.constantFrom('numeric', '2-digit', 'short', 'long');
  const property = fc.property(anyDay, sender, style, (day, [locale, language, phone], month) => {
    const typed = day.toLocaleDateString(locale, {
      year: 'numeric',
      month,
      day: 'numeric',
      timeZone: 'UTC',
    });
    expect(read(typed, language, phone)).toEqual({ value: iso(day) });
  });
  fc.assert(property, { seed: 7, numRuns: 2000 });
});

test('a date that is taken holds the very numbers that were typed', () => {
  const property = fc.property(
    fc.nat(40),
    fc.nat(40),
    fc.integer({ min: 1990, max: 2110 }),
    (a, b, year) => {
      const reading = read(`${a}/${b}/${year}`, 'pt-BR');
      if (!('value' in reading)) return;
      const day = new Date(String(reading.value));
      expect([day.getUTCDate(), day.getUTCMonth() + 1, day.getUTCFullYear()]).toEqual(
        b > 12 ? [b, a, year] : [a, b, year],
      );
    },
  );
  fc.assert(property, { seed: 8, numRuns: 3000 });
});

test.each([
  ['today', { value: '2026-12-31' }],
  ['Monday', { value: '2027-01-04' }],
  ['5 January', { value: '2027-01-05' }],
  ['30 December', { problem: 'ambiguous', readings: ['2027-12-30'] }],
  ['3/4/2027', { problem: 'ambiguous', readings: ['2027-04-03', '2027-03-04'] }],
  ['yesterday', { problem: 'past', meant: '2026-12-30' }],
  ['soon', { problem: 'unreadable' }],
])('a date that must be in the future reads %s', (typed, reading) => {
  const writer = { language: 'en', phone: null, today: '2026-12-31' } as const;
  expect(readArg({ type: 'date', future: true }, typed, writer)).toEqual(reading);
});
