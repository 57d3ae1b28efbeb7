import { expect, test } from '@jest/globals';
import { isSpared } from '../../../src/registry/compile/step-up.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';
import { weakened } from '../../../src/registry/revisions/safeguards.ts';
import type { Json } from '../../../src/values/json.ts';

const build = (when: string, handler = 'order') =>
  buildRegistry({
    'shop.yaml': `commands:
      - { id: order.place, summary: Order, args: { total: { type: integer } }, handler: ${handler},
          step_up: { method: totp, when: { ${when} } } }`,
  });

const [FLAG, COUNT, AMOUNT] = [
  'fact: total',
  'fact: total, over: 5',
  'fact: total, over: 5, currency: USD',
];
const money = (minor: number, currency = 'USD') => ({ currency, minor });

test.each<[string, Json[], (Json | undefined)[]]>([
  [FLAG, [false, '', []], [true, 'codeine', ['codeine'], 'false', 0, {}, null, undefined]],
  [COUNT, [0, 5], [5.5, 6, '1', money(1), false, [], null, undefined]],
  [AMOUNT, [money(500)], [money(501), money(1, 'EUR'), 1, '1', { minor: 1 }, false, undefined]],
])('with { %s }, only %j spares the step-up', (when, sparing, others) => {
  const condition = build(when).registry!.commands.get('order.place')!.stepUp!.when!;

  expect([...sparing, ...others].filter((value) => isSpared(condition, value))).toEqual(sparing);
});

test.each([
  ['', 'name either an arg or a fact'],
  ['arg: total, fact: total, over: 1', 'name either an arg or a fact'],
  ['arg: total', 'over: is missing'],
  ['fact: total, currency: USD', 'over: is missing'],
  ['arg: total, over: 1, currency: USD', 'has its own currency'],
  ['fact: total, over: 1.005, currency: USD', 'at most 2 decimals'],
])('{ %s } is refused', (when, message) => {
  expect(build(when).problems).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test.each([
  [FLAG, FLAG, 'order', false],
  [COUNT, 'fact: total, over: 4', 'order', false],
  [COUNT, 'fact: total, over: 6', 'order', true],
  [COUNT, 'arg: total, over: 5', 'order', true],
  [AMOUNT, AMOUNT.replace('USD', 'EUR'), 'order', true],
  [FLAG, COUNT, 'order', true],
  [COUNT, FLAG, 'order', true],
  [FLAG, 'fact: other', 'order', true],
  [FLAG, FLAG, 'another', true],
])('from { %s } to { %s } with the handler %s is a weakening: %s', (before, after, handler, is) => {
  const warnings = weakened(build(before).registry!, build(after, handler).registry!);

  expect(warnings.map(({ code }) => code)).toEqual(is ? ['confirmation_weakened'] : []);
});
