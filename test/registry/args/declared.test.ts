// What the registry makes of times, decimals, booleans and `default: today`.
import { expect, test } from '@jest/globals';
import { readApiArgs } from '../../../src/registry/args/from-api.ts';
import { sharedTexts } from '../../../src/registry/overlaps/shared-texts.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';
import { changesKeys } from '../../../src/registry/revisions/key-changes.ts';
import { typingsOf } from '../../../src/registry/typings.ts';
import { example } from '../../support/manual.js';

const commandOf = (id: string, x: object) => ({
  id,
  summary: 'Set',
  phrases: ['set {x}'],
  args: { x },
  handler: 'set',
});
const build = (...commands: object[]) => buildRegistry({ 'a.json': JSON.stringify({ commands }) });
const taking = (x: object) => build(commandOf('a.set', x)).registry!.commands.get('a.set')!;

test.each([
  [{ type: 'time', min: '9am' }, /24-hour clock/],
  [{ type: 'time', min: '09:00', max: '18:00', default: '08:00' }, /not a valid time/],
  [{ type: 'datetime', default: 'today' }, /not a valid datetime/],
  [{ type: 'datetime', days: [] }, /at least one day/],
  [{ type: 'date', default: 'friday' }, /not a valid date/],
  [{ type: 'decimal', decimals: 1, max: '2.55' }, /1 decimals/],
  [{ type: 'decimal', min: 3, max: 2.5 }, /below min/],
  [{ type: 'decimal', unit_aliases: ['bags'] }, /needs a unit/],
  [{ type: 'boolean', default: 'maybe' }, /true or false/],
  [{ type: 'boolean', aliases: { yes: ['Não'] } }, /both yes and no/],
])('%j is a problem', (x, message) => {
  expect(JSON.stringify(build(commandOf('a.set', x)).problems)).toMatch(message);
});

test.each([
  [{ type: 'date', default: 'tomorrow' }, null, '2027-01-01'],
  [{ type: 'text', default: 'today' }, null, 'today'],
  [{ type: 'time', default: '10:30' }, null, '10:30'],
  [{ type: 'boolean', default: false }, null, false],
  [{ type: 'decimal', default: '1.50' }, null, '1.5'],
  [{ type: 'time' }, '10:30', '10:30'],
  [{ type: 'time', min: '18:00' }, '10:30', 'outside_hours'],
  [{ type: 'time' }, '3:30', 'ambiguous'],
  [{ type: 'datetime' }, '2027-01-01', 'lacks_time'],
  [{ type: 'datetime' }, 1_800_000_000, 'unreadable'],
  [{ type: 'decimal', decimals: 3 }, '1.500', '1.5'],
  [{ type: 'decimal', decimals: 3 }, '1,500', 'ambiguous'],
  [{ type: 'decimal' }, 2.25, '2.25'],
  [{ type: 'decimal' }, 0.1 + 0.2, 'inexact'],
])('through the API, %j makes of %j: %j', (spec, x, expected) => {
  const { args, problems } = readApiArgs(taking(spec), { x }, { today: '2026-12-31' });
  expect(problems[0]?.problem ?? args.x).toBe(expected);
});

test.each([
  [{ type: 'time', min: '09:00', max: '21:00' }, { min: '07:00', max: '19:00' }, true],
  [
    { type: 'datetime', min: '09:00', max: '17:00' },
    { max: '18:00', future: true, days: ['mon'] },
    false,
  ],
  [{ type: 'decimal', unit: 'kg' }, { unit: 'g' }, true],
  [{ type: 'decimal', unit: 'kg' }, { decimals: 3, max: 9 }, false],
  [{ type: 'date', default: 'today' }, { default: 'tomorrow' }, true],
  [{ type: 'boolean', aliases: { yes: ['plain'] } }, { aliases: { no: ['plain'] } }, true],
  [{ type: 'boolean' }, { aliases: { no: ['plain'] } }, false],
])('editing %j with %j changes keys: %s', (before, edit, expected) => {
  expect(changesKeys(taking(before), taking({ ...before, ...edit }))).toBe(expected);
});

test.each([
  [{ type: 'time' }, { type: 'integer' }, ['set 2']],
  [{ type: 'time' }, { type: 'datetime' }, ['set 15:00']],
  [{ type: 'date' }, { type: 'datetime' }, ['set 2030-01-15']],
  [{ type: 'boolean' }, { type: 'enum', values: ['yes', 'later'] }, ['set yes']],
  [{ type: 'boolean' }, { type: 'decimal' }, []],
])('slots of %j and %j share %j', (one, other, texts) => {
  const { commands } = build(commandOf('a.set', one), commandOf('b.set', other)).registry!;
  const own = [...commands.values()].filter(({ builtIn }) => !builtIn);
  expect([...sharedTexts(own)]).toMatchObject(texts.map((text) => ({ text })));
});

test("the manual's example is a good registry, with the types that it says", () => {
  const { registry, problems } = buildRegistry({ 'a.yaml': example('times.md', 'yaml') });

  expect(problems).toEqual([]);
  expect(typingsOf(registry!)).toMatch(/at: string;\s+bags: boolean;/);
});
