import { expect, test } from '@jest/globals';
import { buildRegistry } from '../../../src/registry/registry.ts';

const problemsOf = (fields: string) =>
  buildRegistry({
    'shop.yaml': `commands:
      - { id: order.place, summary: Order, args: { size: { type: id } }, handler: place, ${fields} }
      - { id: order.pay, summary: Pay, phrases: [pay], args: { tip: { type: integer }, at: { type: datetime } }, handler: pay }
      - { id: order.drop, summary: Drop, handler: drop }`,
  }).problems.map(({ message }) => message);

const PAY = 'label: Pay, command: order.pay';

test.each([
  `next: [{ ${PAY}, args: { at: 'tomorrow 10:00' } }]`,
  `next: [{ ${PAY} }, { ${PAY}, args: { tip: 2 } }, { ${PAY}, args: { tip: '{size}' }, when: size }]`,
  `lists: { all: { item: x, next: { ${PAY}, args: { tip: '{item.tip}' }, when: item.open } } }`,
])('%s is valid', (fields) => {
  expect(problemsOf(fields)).toEqual([]);
});

test.each([
  ['next: [{ label: Pay, command: order.pya }]', 'next[0].command: order.pya is not a command'],
  ['next: [{ label: Yes, command: onceward.yes }]', 'onceward.yes is not a command'],
  ['next: [{ label: Drop, command: order.drop }]', 'has no phrases'],
  [
    `next: [{ ${PAY}, args: { top: '{size}' } }]`,
    'args.top: is not an argument; there are: tip, at',
  ],
  [`next: [{ ${PAY}, args: { tip: lots } }]`, 'args.tip: give a whole number'],
  [`next: [{ ${PAY}, args: { tip: '{item.tip}' } }]`, '{item.tip} has no value here'],
  [`next: [{ ${PAY}, when: unpaid }]`, 'when: {unpaid} has no value here'],
  [`next: [{ label: { es: ${'x'.repeat(21)} }, command: order.pay }]`, 'at most 20 characters'],
  [`next: [${`{ ${PAY} },`.repeat(4)}]`, 'at most 3 buttons'],
  ['lists: { all: { item: x, next: { label: x, command: a.b } } }', 'lists.all.next.command'],
  ['lists: { all: { item: x, page_size: 0 } }', 'from 1 to 100'],
])('%s is refused', (fields, message) => {
  expect(problemsOf(fields)).toEqual([expect.stringContaining(message)]);
});
