import { describe, expect, test } from '@jest/globals';
import { tidy } from '../../../src/conversation/understand/tidy.ts';
import { usd, matcherOf, shop } from './match.support.ts';

describe('tidying', () => {
  test.each<[string, string, string | null]>([
    ['/Pay 25.50 to acme!!', 'Pay 25.50 to acme', null],
    [' ¿status? ', 'status', null],
    ['*pay* _25_ to ```acme```.', 'pay 25 to acme', null],
    ['*_pay $*25* to acme!_*', 'pay $25 to acme', null],
    ['p\u200bay\u00a0\u200e25\n to\ufeff acme', 'pay 25 to acme', null],
    ['pay 2*5*0 to a_b_c', 'pay 2*5*0 to a_b_c', null],
    ['pay *2**5* to _acme', 'pay 2**5 to _acme', null],
    ['pay 2\u200b5', 'pay 2\ufffd5', null],
    ['pay 25\n100,50', 'pay 25\n100,50', null],
    ['pay 5, NOTE:  cafe\u0301\n *two* note: x. ', 'pay 5', 'café *two* note: x.'],
    ['*pay 5 nota: luz*', 'pay 5', 'luz'],
    ['pay 5 *obs:* 👩‍🍳', 'pay 5', '👩‍🍳'],
    ['pay 5 note: \u200b', 'pay 5', null],
    ['buy keynote: 2', 'buy keynote: 2', null],
  ])('%j', (message, text, note) => {
    expect(tidy(message)).toEqual({ text, note });
  });
});

test.each<[string, string, object]>([
  ['Pay $25,50 to ACME', 'payout', { amount: usd(2550), supplier: 'ACME' }],
  ['pay USD 1 234,50 to acme', 'payout', { amount: usd(123450), supplier: 'ACME' }],
  ['pay acme 25.50 usd', 'payout', { amount: usd(2550), supplier: 'ACME' }],
  ['pay bob 25', 'payout', { amount: usd(2500), supplier: 'BOB' }],
  ['pay 7 $250', 'payout', { amount: usd(25000), supplier: '7' }],
  ['pay #7', 'payOrder', { order: 'ORD-7' }],
  ['pay all', 'payAll', {}],
  ['ÓRDER 02 Flat White', 'order', { quantity: 2, product: 'flat white' }],
  ['order latte', 'order', { product: 'latte' }],
  ['orders', 'orders', {}],
  ['price flat white 4.5', 'price', { product: 'flat white', amount: usd(450) }],
  ['refund 7 250', 'refund', { order: 'ORD-7', amount: usd(25000) }],
  ['refund 7\n250', 'refund', { order: 'ORD-7', amount: usd(25000) }],
  [
    'grant admin to \u202a+55 11 91234\u20115678\u202c',
    'grant',
    { role: 'admin', phone: '+5511912345678' },
  ],
  ['status', 'status', {}],
  ['status c-7k3m9qx2abcd', 'status', { id: 'C-7K3M9QX2ABCD' }],
  ['resolve 7K3M9QX2ABCD done', 'resolve', { id: 'C-7K3M9QX2ABCD', outcome: 'done' }],
  ['confirm 0042', 'confirm', { code: '0042' }],
  ['help Pay 5 to ٣', 'help', { topic: 'Pay 5 to ٣' }],
  ['book Dec 21, 2026 for 2', 'book', { day: '2026-12-21', quantity: 2 }],
  ['flat white left?', 'stock', { product: 'flat white' }],
])('%j is %s, whoever may use it', (message, command, args) => {
  expect(shop(message)).toEqual({ kind: 'matched', command, args });
  expect(shop(message, [])).toEqual({ kind: 'matched', command, args });
});

test.each<[string, string, object]>([
  ['pay 25.50', 'payout', { amount: usd(2550) }],
  ['pay 25.50 to', 'payout', { amount: usd(2550) }],
  ['pay USD 25.50', 'payout', { amount: usd(2550) }],
  ['pay 1 234,50', 'payout', { amount: usd(123450) }],
  ['pay acme', 'payout', { supplier: 'ACME' }],
  ['order', 'order', {}],
  ['order 2', 'order', { quantity: 2 }],
  ['refund 7', 'refund', { order: 'ORD-7' }],
])('%j is the beginning of %s', (message, command, args) => {
  expect(shop(message)).toEqual({ kind: 'incomplete', command, args });
});

test.each<[string, string, string, string, object]>([
  ['pay 1.000 to acme', 'amount', '1.000', 'ambiguous', { supplier: 'ACME' }],
  ['pay 1.000', 'amount', '1.000', 'ambiguous', {}],
  ['pay EUR 25', 'amount', 'EUR 25', 'other_currency', {}],
  ['pay acme 25 euros', 'amount', '25 euros', 'other_currency', { supplier: 'ACME' }],
  ['pay 1q to acme', 'amount', '1q', 'unreadable', { supplier: 'ACME' }],
  ['pay ~25~ 30 to acme', 'amount', '~25~ 30', 'unreadable', { supplier: 'ACME' }],
  ['pay 5 to joão', 'supplier', 'joão', 'ambiguous', { amount: usd(500) }],
  ['order 2 pizza', 'product', 'pizza', 'unreadable', { quantity: 2 }],
  ['pay 1q', 'order', '1q', 'unreadable', {}],
  ['order pizza', 'product', 'pizza', 'unreadable', {}],
  ['order 50 latte', 'quantity', '50', 'too_large', { product: 'latte' }],
  ['status soon', 'id', 'soon', 'unreadable', {}],
  ['help ~pay now~', 'topic', '~pay now~', 'unreadable', {}],
  [`help ${'x'.repeat(41)}`, 'topic', 'x'.repeat(41), 'too_long', {}],
])('%j has a bad %s', (message, name, typed, problem, args) => {
  const found = shop(message);
  expect(found).toMatchObject({ kind: 'bad_argument', name, typed, problem: { problem } });
  expect(found).toHaveProperty('args', args);
});

test.each([
  ['pay 25 to acme and Bravo', 'payout', 'and Bravo'],
  ['pay 1.000 to acme tomorrow', 'payout', 'tomorrow'],
  ['pay acme 25 50', 'payout', '50'],
  ['order 2 latte please', 'order', 'please'],
  ['orders today', 'orders', 'today'],
])('%j has words left over', (message, command, leftover) => {
  expect(shop(message)).toMatchObject({ kind: 'leftover', command, leftover });
});

test.each<[string, string[]]>([
  ['pya 25 to acme', ['payout', 'payOrder', 'payAll']],
  ['pay 25.50 acme', ['payout', 'payOrder', 'payAll']],
  ['pay acme corp 25', ['payout', 'payOrder']],
  ['pay to 25', ['payout', 'payOrder']],
  ['pay to acme', ['payout', 'payOrder']],
  ['refnud 7 5', ['refund']],
  ['ordrs', ['orders']],
  ['~pay 5 to acme~', []],
  ['good morning', []],
  ['', []],
])('%j is unknown, and near %j', (message, near) => {
  expect(shop(message)).toEqual({ kind: 'unknown', near });
});

test('what a person may use chooses among failures', () => {
  expect(shop('pay', ['payOrder'])).toEqual({ kind: 'incomplete', command: 'payOrder', args: {} });
  expect(shop('pya 7', ['payOrder'])).toEqual({ kind: 'unknown', near: ['payOrder'] });
});

describe('phrases that compete', () => {
  test('two readings are a question, whichever the person may use', () => {
    const match = matcherOf({ tip: ['pay {amount}'], settle: ['pay {order}'] });
    expect(match('pay 7', ['tip'])).toEqual({
      kind: 'ambiguous',
      readings: [
        { command: 'tip', args: { amount: usd(700) } },
        { command: 'settle', args: { order: 'ORD-7' } },
      ],
    });
  });

  test('plain words beat a slot', () => {
    const match = matcherOf({ one: ['pay {supplier}'], all: ['pay all'] });
    expect(match('pay all')).toMatchObject({ kind: 'matched', command: 'all' });
  });

  test.each(['pay 1.000', 'pay 25.505', 'pay 99999', 'pay 1q to acme', 'pay 1.000 to acme'])(
    'the doubtful amount in %j lets no other reading win',
    (message) => {
      const match = matcherOf({
        pay: ['pay {amount}', 'pay {amount} to {supplier}'],
        memo: ['pay {topic}'],
      });
      expect(match(message, ['memo'])).toMatchObject({ kind: 'bad_argument', command: 'pay' });
    },
  );

  test('an open slot takes neither a currency nor a word of a longer phrase', () => {
    const match = matcherOf({
      pay: ['pay {amount} {supplier}', 'pay {amount} to {supplier}', 'tip {topic} {amount}'],
    });
    expect(match('pay 25 to')).toMatchObject({ kind: 'incomplete' });
    expect(match('pay 25 mil')).not.toMatchObject({ kind: 'matched' });
    expect(match('tip Ana Paula usd 5')).toMatchObject({
      kind: 'matched',
      args: { topic: 'Ana Paula' },
    });
    expect(match('tip Ana Paula eur 5')).toMatchObject({ problem: { problem: 'other_currency' } });
  });

  test('an argument that could be cut in two ways is not carried forward', () => {
    const match = matcherOf({ move: ['move {a} to {b} on {day}'] });
    expect(match('move x to y to z on')).toEqual({ kind: 'incomplete', command: 'move', args: {} });
  });
});
