import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { CORE_LANGUAGES, type Language } from '../../../src/values/language.ts';
import { MINUTE } from '../../../src/values/time.ts';
import { instantsAt, wallClockAt } from '../../../src/values/time-zone.ts';
import { timeOf } from '../../../src/registry/args/everyday/clock-time.ts';
import { checkArg, readArg } from '../../../src/registry/args/read.ts';
import { momentOf } from '../../../src/registry/args/reading.ts';
import { briefInstants } from '../../../src/registry/args/show-instant.ts';
import { showArg } from '../../../src/registry/args/show.ts';
import type { DatetimeSpec, Reading, TimeSpec, Writer } from '../../../src/registry/args/spec.ts';

const TIME: TimeSpec = { type: 'time', min: '00:00', max: '23:59' };
const ANY: DatetimeSpec = { ...TIME, type: 'datetime', days: [0, 1, 2, 3, 4, 5, 6], future: false };
const SHOP: DatetimeSpec = {
  ...ANY,
  min: '09:00',
  max: '18:00',
  days: [1, 2, 3, 4, 5],
  future: true,
};

/** By default a Monday at 13:00 in São Paulo, which is three hours behind UTC. */
const writer = (
  language: Language,
  zone = 'America/Sao_Paulo',
  at = '2026-12-21T16:00Z',
): Writer => ({
  language,
  phone: null,
  ...momentOf(zone, new Date(at)),
});

/** The value, or the problem with what it offers. */
const gist = (reading: Reading) =>
  'value' in reading
    ? reading.value
    : [reading.problem, ...('readings' in reading ? reading.readings : [])];

describe('a time', () => {
  const read = (typed: string, language: Language = 'en', hours = {}) =>
    gist(readArg({ ...TIME, ...hours }, typed, writer(language)));

  test.each([
    [
      'en',
      '15:00',
      '3pm|3 PM|3 p.m.|3:00pm|at 3pm|15|15:00|15:00:00|three pm|3 in the afternoon|3 o’clock in the afternoon|3pm sharp|١٥:٠٠',
    ],
    [
      'en',
      '15:30',
      '15:30|15h30|15.30|3.30 pm|half past three in the afternoon|three thirty pm|15:30 hrs',
    ],
    ['en', '14:45', 'quarter to three pm|a quarter to 3 in the afternoon|two forty-five pm'],
    ['en', '12:00', 'noon|12 noon|midday|12pm'],
    ['en', '00:00', 'midnight|12am|00:00|12 at night'],
    ['en', '09:05', '09:05|9:05am|five past nine in the morning|nine oh five am'],
    [
      'pt-BR',
      '15:00',
      '15h|às 15h|às 3 da tarde|às três da tarde|15 horas|quinze horas|de tarde às 3',
    ],
    ['pt-BR', '12:30', 'meio-dia e meia|12h30|12:30|ao meio dia e meia'],
    ['pt-BR', '19:45', 'quinze para as oito da noite|19h45min|sete e quarenta e cinco da noite'],
    ['pt-BR', '21:00', 'vinte e uma horas|9 da noite'],
    ['es', '15:30', 'a las tres y media de la tarde|3:30 p. m.|15:30 hs|a las 15:30'],
    ['es', '12:45', 'a la una menos cuarto de la tarde|un cuarto para la una de la tarde'],
    ['es', '11:00', 'a las once de la mañana|11 en punto de la mañana'],
  ] as const)('in %s, %s has many spellings', (language, value, spellings) => {
    for (const typed of spellings.split('|'))
      expect([typed, read(typed, language)]).toEqual([typed, value]);
  });

  test.each([
    ['at 3', 'en', '03:00', '15:00'],
    ['3:30', 'en', '03:30', '15:30'],
    ['half past three', 'en', '03:30', '15:30'],
    ['12 in the morning', 'en', '00:00', '12:00'],
    ['às 3h', 'pt-BR', '03:00', '15:00'],
    ['a las tres y media', 'es', '03:30', '15:30'],
  ] as const)(
    '%s is asked about, unless the hours leave one reading',
    (typed, language, early, late) => {
      expect(read(typed, language)).toEqual(['ambiguous', early, late]);
      expect(read(typed, language, { min: '09:00', max: '18:00' })).toBe(late);
    },
  );

  test('hours may run past midnight, and never move a time that is beyond doubt', () => {
    const bar = { min: '18:00', max: '02:00' };
    expect(['at 1', 'at 8', '8am', '08:00'].map((typed) => read(typed, 'en', bar))).toEqual([
      '01:00',
      '20:00',
      ['outside_hours'],
      ['outside_hours'],
    ]);
  });

  test('what may be a range is only suggested', () => {
    expect(read('5 to 6 pm')).toEqual(['ambiguous', '17:55']);
  });

  test.each([
    '',
    '24:00',
    '3:60',
    '15am',
    '3:5',
    '1530',
    'twenty two five',
    'three five',
    'for 4',
    'am 3',
    '3pm EST',
    '3-4pm',
    '3 at night in the morning',
    '3²',
    '15:00:30',
    'pm',
  ])('%j is no time', (typed) => expect(read(typed)).toEqual(['unreadable']));

  test('every minute of the day reads back from how it is shown', () => {
    const times = Array.from({ length: 24 * 60 }, (_, minute) => timeOf(minute));
    for (const language of CORE_LANGUAGES)
      expect(times.map((time) => read(showArg(TIME, time, language), language))).toEqual(times);
  });
});

describe('a date with a time', () => {
  const read = (typed: string, language: Language = 'en', spec = ANY) =>
    gist(readArg(spec, typed, writer(language)));
  const TOMORROW = '2026-12-22T18:00:00Z';

  test.each([
    [
      'en',
      'tomorrow at 3pm|3pm tomorrow|tomorrow, 15:00|tomorrow afternoon at 3|at 3 tomorrow afternoon|this Tuesday at 3pm|Dec 22, 2026 3pm|3 pm on 22 December 2026|Tuesday Dec 22 at 3pm|22/12/2026 15:00|2026-12-22 15:00|2026-12-22T15:00:00|2026-12-22T18:00Z|2026-12-22T23:30:00.000+05:30|2026-12-22 15:00:00-03',
    ],
    [
      'pt-BR',
      'amanhã às 15h|15h de amanhã|amanhã à tarde às 3|para amanhã às 3 da tarde|no dia 22 de dezembro de 2026 às 15h|nesta terça-feira às 15h',
    ],
    [
      'es',
      'mañana a las 3 de la tarde|mañana por la tarde a las tres|a las 15:00 de mañana|el 22 de diciembre de 2026 a las 15',
    ],
  ] as const)('in %s, every spelling of one instant has one form', (language, spellings) => {
    for (const typed of spellings.split('|'))
      expect([typed, read(typed, language)]).toEqual([typed, TOMORROW]);
  });

  test.each([
    ['mañana a las 9 de la mañana', 'es', '2026-12-22T12:00:00Z'],
    ['esta mañana a las 9', 'es', '2026-12-21T12:00:00Z'],
    ['tonight at 8', 'en', '2026-12-21T23:00:00Z'],
    ['2026-12-22 10:30', 'en', '2026-12-22T13:30:00Z'],
    ['tomorrow at 3', 'en', ['ambiguous', '2026-12-22T06:00:00Z', TOMORROW]],
    ['3pm on Friday', 'en', ['ambiguous', '2026-12-18T18:00:00Z', '2026-12-25T18:00:00Z']],
    ['tomorrow at midnight', 'en', ['ambiguous', '2026-12-22T03:00:00Z', '2026-12-23T03:00:00Z']],
    ['Monday, Dec 22, 2026 at 3pm', 'en', ['ambiguous', TOMORROW]],
    ['22/12/26 15:00', 'pt-BR', ['ambiguous', TOMORROW]],
    ['3pm', 'en', ['lacks_date', '2026-12-21T18:00:00Z', TOMORROW]],
    ['tomorrow', 'en', ['lacks_time']],
    ['2026-12-22T18:00:30Z', 'en', ['has_seconds']],
    ['2026-02-30T18:00:00Z', 'en', ['unreadable']],
    ['1900-01-01 15:00', 'en', ['unreadable']],
    ['in 2 hours', 'en', ['unreadable']],
  ] as const)('%s', (typed, language, expected) => expect(read(typed, language)).toEqual(expected));

  test.each([
    ['Friday at 3', '2026-12-25T18:00:00Z'],
    ['Dec 22 at 3', TOMORROW],
    ['tue 3pm', TOMORROW],
    ['on the 22nd at 3', TOMORROW],
    ['dia 22 às 15h', TOMORROW],
    ['el 5 a las 3', '2027-01-05T18:00:00Z'],
    ['sun', ['unreadable']],
    ['Dec 20 at 3', ['ambiguous', '2027-12-20T18:00:00Z']],
    ['at 10', ['lacks_date', '2026-12-22T13:00:00Z', '2026-12-23T13:00:00Z']],
    ['today at noon', ['past']],
    ['yesterday', ['past']],
    ['tomorrow at 7', ['outside_hours']],
    ['2026-12-22T10:00Z', ['outside_hours']],
    ['Saturday at 3', ['closed_day']],
  ] as const)('at a shop with opening hours, %s', (typed, expected) =>
    expect(read(typed, 'en', SHOP)).toEqual(expected),
  );

  test('that the morning has passed does not make an hour the evening', () => {
    expect(read('today at 11', 'en', { ...ANY, future: true })).toEqual([
      'ambiguous',
      '2026-12-22T02:00:00Z',
    ]);
  });

  test.each([
    [['tomorrow', '3pm']],
    [['3pm', 'tomorrow']],
    [['tomorrow afternoon', '3']],
    [['tomorrow at 3', 'pm']],
    [['at 3', 'tomorrow', 'in the afternoon']],
    [['Friday at 3', 'tomorrow', '15:00']],
    [['today', 'tomorrow at 3pm']],
  ])('the answers %j add up', (answers) => {
    const last = answers.reduce<Reading>(
      (before, typed) =>
        readArg(ANY, typed, {
          ...writer('en'),
          partial: 'partial' in before ? before.partial : undefined,
        }),
      { problem: 'unreadable' },
    );
    expect(last).toEqual({ value: TOMORROW });
  });

  test.each([
    [
      'America/New_York',
      '2026-11-01 01:30',
      '2026-11-01T05:30:00Z',
      '2026-11-01T06:30:00Z',
      '2027-03-14 02:30',
    ],
    // The clocks move by half an hour.
    [
      'Australia/Lord_Howe',
      '2026-04-05 01:45',
      '2026-04-04T14:45:00Z',
      '2026-04-04T15:15:00Z',
      '2026-10-04 02:15',
    ],
    // They move at midnight.
    [
      'America/Santiago',
      '2025-04-05 23:30',
      '2025-04-06T02:30:00Z',
      '2025-04-06T03:30:00Z',
      '2025-09-07 00:00',
    ],
    [
      'America/Havana',
      '2025-11-02 00:00',
      '2025-11-02T04:00:00Z',
      '2025-11-02T05:00:00Z',
      '2025-03-09 00:30',
    ],
  ])(
    'in %s, a time that occurs twice or never is a question',
    (zone, twice, first, second, never) => {
      expect(gist(readArg(ANY, twice, writer('en', zone)))).toEqual([
        'repeated_time',
        first,
        second,
      ]);
      expect(gist(readArg(ANY, never, writer('en', zone)))).toEqual(['skipped_time']);
      for (const language of CORE_LANGUAGES) {
        const titles = briefInstants([first, second].map(Date.parse), language, zone);
        expect(new Set(titles.map((title) => title.slice(0, 24))).size).toBe(2);
        for (const value of [first, second])
          expect(readArg(ANY, showArg(ANY, value, language, zone), writer(language, zone))).toEqual(
            { value },
          );
      }
    },
  );

  test('what is shown, and the same instant with any offset, read back to one value', () => {
    const zone = fc.constantFrom(
      'UTC',
      'America/New_York',
      'America/Santiago',
      'Australia/Lord_Howe',
      'Asia/Kathmandu',
      'Pacific/Apia',
      'Africa/Casablanca',
      'Europe/Dublin',
    );
    const minute = fc.integer({ min: Date.UTC(1974, 0) / MINUTE, max: Date.UTC(2100, 0) / MINUTE });
    fc.assert(
      fc.property(
        minute,
        zone,
        zone,
        fc.constantFrom(...CORE_LANGUAGES),
        (count, ours, theirs, language) => {
          const value = new Date(count * MINUTE).toISOString().replace('.000', '');
          const { date, time, offset } = wallClockAt(theirs, count * MINUTE);
          expect(instantsAt(theirs, date, time)).toContain(count * MINUTE);
          expect(checkArg(ANY, value)).toEqual({ value });
          for (const typed of [showArg(ANY, value, language, ours), `${date}T${time}${offset}`])
            expect(readArg(ANY, typed, writer(language, ours))).toEqual({ value });
        },
      ),
      { seed: 18, numRuns: 500 },
    );
  });
});
