import { expect, test } from '@jest/globals';
import { proposalIn } from '../../../src/conversation/understand/free/model/proposal.ts';
import { readApiArgs } from '../../../src/registry/args/from-api.ts';
import { phraseOverlaps } from '../../../src/registry/overlaps/notices.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';
import { changesKeys } from '../../../src/registry/revisions/key-changes.ts';
import { typingsOf } from '../../../src/registry/typings.ts';
import { naming } from '../../support/language-model.ts';

const TEAS = 'of: { type: enum, values: [green, black] }';
const KILOS = 'quantity: { type: decimal, unit: kg }';
const BOTH = 'quantity: { type: decimal, unit: kg, max: 5, max_count: 9 }';

const build = (list: string, more = '') =>
  buildRegistry({
    'shop.yaml': `commands:
  - { id: tea.order, summary: Order, phrases: ['order {teas}'], args: { teas: { type: list, ${list} } }, handler: order }
${more}`,
  });
const commandOf = (list: string) => build(list).registry!.commands.get('tea.order')!;

test.each([
  ['of: { type: date }', 'use one of id, enum, text, choice'],
  ['of: { type: text, max_length: 201 }', 'max_length'],
  [`${TEAS}, max_lines: 51`, 'max_lines'],
  [`${TEAS}, quantity: { type: integer, min: 100 }`, 'is below min'],
  [`${TEAS}, quantity: { type: decimal, max_count: 9 }`, 'needs a unit'],
  [`${TEAS}, default: 2 white`, 'is not a valid list'],
])('{ %s } is refused', (list, problem) => {
  expect(JSON.stringify(build(list).problems)).toContain(problem);
});

test('a default is written as a person would type it', () => {
  expect(commandOf(`${TEAS}, default: 2 green`).args.teas.fallback).toEqual([
    { item: 'green', quantity: 2 },
  ]);
});

test.each([
  [TEAS, "{ item: 'green' | 'black'; quantity: number }"],
  [`of: { type: id }, ${KILOS}`, '{ item: string; quantity: string }'],
  [`of: { type: id }, ${BOTH}`, '{ item: string; quantity: number | string }'],
])('the generated type of { %s }', (list, line) => {
  expect(typingsOf(build(list).registry!)).toContain(`teas: readonly ${line}[];`);
});

test.each([
  [TEAS, `${TEAS}, max_lines: 3, quantity: { type: integer, max: 5 }`, false],
  [TEAS, 'of: { type: enum, values: [green, black, white] }', false],
  [TEAS, 'of: { type: enum, values: [green] }', true],
  [TEAS, 'of: { type: text }', true],
  [TEAS, `${TEAS}, ${KILOS}`, true],
  [`${TEAS}, ${KILOS}`, `${TEAS}, ${BOTH}`, true],
  [`${TEAS}, ${KILOS}`, `${TEAS}, ${KILOS.replace('kg', 'g')}`, true],
  ['of: { type: id }', 'of: { type: id, prefix: T- }', true],
  ['of: { type: choice, source: a }', 'of: { type: choice, source: b }', true],
])('from { %s } to { %s }, keys change: %s', (before, after, changes) => {
  expect(changesKeys(commandOf(before), commandOf(after))).toBe(changes);
});

test.each([
  [TEAS, 'order green', 1],
  [TEAS, 'order status', 0],
  ['of: { type: text }', 'order status today', 1],
])('with { %s }, the phrase "%s" has %i overlaps', (list, phrase, count) => {
  const other = `  - { id: tea.other, summary: Other, phrases: [${phrase}], handler: other }`;

  expect(phraseOverlaps(build(list, other).registry!)).toHaveLength(count);
});

test('a language model cannot shorten a list', () => {
  const writer = { language: 'en', phone: null, today: '2030-01-01' } as const;
  const registry = build(TEAS).registry!;
  const propose = (text: string) =>
    proposalIn(
      naming('tea.order', { teas: '2 green' }),
      { registry, text, writer, usable: () => true },
      ['en'],
    );

  expect(propose('we would like 2 green and a black')?.args.teas).toHaveLength(2);
  expect(propose('we would like 2 green and a white')).toMatchObject({
    doubts: [{ name: 'teas' }],
  });
});

test.each([
  [2, 2],
  ['2', 2],
  ['0.50 kg', '0.5 kg'],
  ['2 kg', '2 kg'],
  [0.5, expect.stringContaining('a measure such as "1.5 kg"')],
  ['6 kg', 'line 1, quantity: is at most 5 kg'],
  [10, 'line 1, quantity: is at most 9'],
])('where a list takes counts and measures, the API reads %j', (quantity, expected) => {
  const given = { teas: [{ item: 'green', quantity }] };

  const { args, problems } = readApiArgs(commandOf(`${TEAS}, ${BOTH}`), given, {
    today: '2030-01-01',
  });

  expect(problems[0]?.detail ?? args.teas![0].quantity).toEqual(expected);
});
