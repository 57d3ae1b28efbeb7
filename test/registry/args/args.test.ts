import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkArg, readArg } from '../../../src/registry/args/read.ts';
import { showArg } from '../../../src/registry/args/show.ts';
import type { ArgSpec, Writer } from '../../../src/registry/args/spec.ts';
import { phoneVariants } from '../../../src/values/phone-variants.ts';

const writer: Writer = { language: 'en', phone: '+12025551000', today: '2026-12-21' };
const unreadable = { problem: 'unreadable' };
const either = (...readings: string[]) => ({ problem: 'ambiguous', readings });
const outcome = (expected: unknown) =>
  typeof expected === 'object' ? expected : { value: expected };

const count: ArgSpec = { type: 'integer', min: 1, max: 20 };
const name: ArgSpec = { type: 'id' };
const order: ArgSpec = { type: 'id', prefix: 'ORD-' };
const commandId: ArgSpec = { type: 'id', prefix: 'C-' };
const text: ArgSpec = { type: 'text', maxLength: 12 };
const phone: ArgSpec = { type: 'phone' };
const date: ArgSpec = { type: 'date' };
const money: ArgSpec = { type: 'money', currency: 'USD', min: 1, max: 5000 };
const drink: ArgSpec = {
  type: 'enum',
  values: ['flat_white', 'tea', 'mate', 'constructor'],
  aliases: { tea: ['infusion'], mate: ['infusion'] },
  labels: { tea: { 'pt-BR': 'Chá', es: 'Té' }, mate: { es: 'Infusión' } },
};

describe.each<[string, ArgSpec, [string, unknown][]]>([
  [
    'an integer',
    count,
    [
      ['02', 2],
      ['१२', 12],
      ['２', 2],
      ['𝟟', 7],
      ['0', { problem: 'too_small', min: 1 }],
      ['-2', { problem: 'too_small', min: 1 }],
      ['9'.repeat(30), { problem: 'too_large', max: 20 }],
      ['2.0', unreadable],
      ['1e1', unreadable],
      ['1²', unreadable],
      ['1٠', unreadable],
      ['', unreadable],
    ],
  ],
  [
    'an id',
    name,
    [
      ['acme', 'ACME'],
      ['Acme-2.b_c', 'ACME-2.B_C'],
      ['ａｃｍｅ', 'ACME'],
      ['a٧', 'A7'],
      ['#7', '7'],
      ['007', '007'],
      ['peña', either('PENA')],
      ['pen\u0303a', either('PENA')],
      ['\u0430cme', unreadable],
      ['straße', unreadable],
      ['.', unreadable],
      ['..', unreadable],
      ['a/b', unreadable],
      ['-a', unreadable],
      ['a b', unreadable],
      ['a'.repeat(65), { problem: 'too_long', maxLength: 64 }],
    ],
  ],
  [
    'an id with a prefix',
    order,
    [
      ['ord-7', 'ORD-7'],
      ['ORD7', 'ORD-7'],
      ['ord 7', 'ORD-7'],
      ['#7', 'ORD-7'],
      ['7', 'ORD-7'],
      ['#ord\u20117', 'ORD-7'],
      ['ord-2026-a', 'ORD-2026-A'],
      ['25.50', unreadable],
      ['25usd', unreadable],
      ['acme', unreadable],
      ['inv-7', unreadable],
      ['order7', unreadable],
      ['ord-', unreadable],
    ],
  ],
  [
    'a command id',
    commandId,
    [
      ['c-7k3m9qx2abcd', 'C-7K3M9QX2ABCD'],
      ['7k3m9qx2abcd', 'C-7K3M9QX2ABCD'],
      ['c7k3m9qx2abcd', 'C-7K3M9QX2ABCD'],
      ['c7k3m9qx2abc', 'C-C7K3M9QX2ABC'],
      ['c12345678901', either('C-12345678901', 'C-C12345678901')],
    ],
  ],
  [
    'an enum',
    drink,
    [
      ['Flat  White', 'flat_white'],
      ['CHA', 'tea'],
      ['té', 'tea'],
      ['Constructor', 'constructor'],
      ['infusion', either('tea', 'mate')],
      ['flat', unreadable],
      ['toString', unreadable],
    ],
  ],
  [
    'a text',
    text,
    [
      ['  Cafe\u0301 \n ٣ ', 'Café ٣'],
      ['a\0', 'a\ufffd'],
      ['😀'.repeat(12), '😀'.repeat(12)],
      ['a'.repeat(13), { problem: 'too_long', maxLength: 12 }],
      [' \u200b ', unreadable],
    ],
  ],
])('%s', (_, spec, rows) => {
  test.each(rows)('typed as %j', (typed, expected) => {
    expect(readArg(spec, typed, writer)).toEqual(outcome(expected));
  });
});

const BRAZIL = '+5511987654321';

test.each<[string, string | null, unknown]>([
  ['+1 (202) 555-1000', null, '+12025551000'],
  ['+1 555 010 0001', null, '+15550100001'],
  ['15550100001', '+15550100002', '+15550100001'],
  ['55 11 91234-5678', writer.phone, '+5511912345678'],
  ['0044 7911 123456', BRAZIL, '+447911123456'],
  ['+44 (0)7911 123456', null, '+447911123456'],
  ['+52 1 55 1234 5678', null, '+5215512345678'],
  ['+٥٥ ١١ ٩١٢٣٤ ٥٦٧٨', null, '+5511912345678'],
  ['202 555 1000', writer.phone, '+12025551000'],
  ['(555) 010-0001', writer.phone, '+15550100001'],
  ['11 91234-5678', BRAZIL, '+5511912345678'],
  ['(51) 98765-4321', BRAZIL, '+5551987654321'],
  ['51 98765-4321', BRAZIL, either('+51987654321', '+5551987654321')],
  ['91234-5678', BRAZIL, unreadable],
  ['(11) 91234-5678', null, unreadable],
  ['+1 202 555', null, unreadable],
  ['+1 202 555 1000 ext 5', null, unreadable],
])('the phone %j, typed by %s', (typed, from, expected) => {
  expect(readArg(phone, typed, { ...writer, phone: from })).toEqual(outcome(expected));
});

test.each([
  ['+5511987654321', '+551187654321'],
  ['+5511999998888', '+551199998888'],
  ['+525512345678', '+5215512345678'],
  ['+541123456789', '+5491123456789'],
  ['+237699112233', '+23799112233'],
  ['+2290166112233', '+22966112233'],
  ['+2250141112233', '+22541112233'],
  ['+2250505112233', '+22505112233'],
  ['+2250748112233', '+22548112233'],
])('%s and %s are one person', (a, b) => {
  expect([phoneVariants(a), phoneVariants(b)]).toEqual([[b], [a]]);
});

test.each(['+5511932654321', '+551132654321', '+12025551000', '+237222112233', '+2250548112233'])(
  '%s has no variant',
  (number) => {
    expect(phoneVariants(number)).toEqual([]);
  },
);

test.each<[ArgSpec, unknown]>([
  [money, '25.50'],
  [money, { currency: 'USD', minor: 1.5 }],
  [money, { currency: 'EUR', minor: 1 }],
  [money, { currency: 'USD', minor: 5001 }],
  [money, { currency: 'USD', minor: 1, more: 1 }],
  [count, '2'],
  [count, 21],
  [count, NaN],
  [order, '7'],
  [name, 'acme'],
  [name, null],
  [drink, 'Chá'],
  [text, ' a'],
  [text, 'a\0'],
  [date, '2026-02-30'],
  [date, '2026-2-3'],
  [date, 'today'],
  [phone, '12025551000'],
])('%j does not count %j as canonical', (spec, value) => {
  expect(checkArg(spec, value)).toHaveProperty('problem');
});

test('a label is shown unless it could be taken for another value', () => {
  expect(showArg(drink, 'tea', 'pt-BR')).toBe('Chá');
  expect(showArg(drink, 'mate', 'es')).toBe('mate');
});

test('whatever is read is canonical, and reads back from how it is shown', () => {
  const piece = fc.constantFrom(
    ...'0 1 7 25 000 2026 202555 . , - / # + $ ( ) ord c a é ٣ dec tea'.split(' '),
    ' ',
  );
  const typed = fc.oneof(fc.string({ unit: piece, maxLength: 7 }), fc.string({ unit: 'binary' }));
  const specs = [count, name, order, commandId, text, phone, date, money, drink];
  const property = fc.property(typed, (input) => {
    for (const spec of specs) {
      const reading = readArg(spec, input, writer);
      if (!('value' in reading)) continue;
      expect(checkArg(spec, reading.value)).toEqual(reading);
      expect(readArg(spec, showArg(spec, reading.value, 'en'), writer)).toEqual(reading);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test('checking never throws', () => {
  const spec = fc.constantFrom(count, order, text, phone, date, money, drink);
  fc.assert(
    fc.property(spec, fc.anything(), (s, value) => void checkArg(s, value)),
    { seed: 2, numRuns: 2000 },
  );
});
