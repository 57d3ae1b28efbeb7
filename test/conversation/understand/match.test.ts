import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createMatcher } from '../../../src/conversation/understand/match.ts';
import { tidy } from '../../../src/conversation/understand/tidy.ts';
import { readArg } from '../../../src/registry/args/read.ts';
import type { ArgSpec, Writer } from '../../../src/registry/args/spec.ts';
import { parsePhrase, type Phrase } from '../../../src/registry/wording/phrase.ts';

const writer: Writer = { language: 'en', phone: '+12025551000', today: '2026-12-21' };
const usd = (minor: number) => ({ currency: 'USD', minor });
const choice = (...values: string[]): ArgSpec => ({
  type: 'enum',
  values,
  aliases: {},
  labels: {},
});

const ARGS: Record<string, ArgSpec> = {
  amount: { type: 'money', currency: 'USD', min: 1, max: 1_000_000 },
  supplier: { type: 'id' },
  code: { type: 'id' },
  order: { type: 'id', prefix: 'ORD-' },
  id: { type: 'id', prefix: 'C-' },
  quantity: { type: 'integer', min: 1, max: 20 },
  product: choice('latte', 'flat white'),
  role: choice('admin', 'clerk'),
  outcome: choice('done', 'failed'),
  phone: { type: 'phone' },
  day: { type: 'date' },
  topic: { type: 'text', maxLength: 40 },
  a: { type: 'text', maxLength: 4096 },
  b: { type: 'text', maxLength: 4096 },
  c: { type: 'text', maxLength: 4096 },
};

/** A matcher whose answers name commands by id. */
function matcherOf(phrases: Record<string, string[]>) {
  const match = createMatcher(
    Object.entries(phrases).map(([id, sources]) => ({
      id,
      args: ARGS,
      phrases: sources.map((source) => parsePhrase(source) as Phrase),
    })),
  );
  return (message: string, mayUse?: string[]) => {
    const found = match(tidy(message).text, writer, mayUse && (({ id }) => mayUse.includes(id)));
    if (found.kind === 'unknown') return { ...found, near: found.near.map(({ id }) => id) };
    if (found.kind !== 'ambiguous') return { ...found, command: found.command.id };
    return { ...found, readings: found.readings.map((r) => ({ ...r, command: r.command.id })) };
  };
}

const shop = matcherOf({
  payout: ['pay {amount} to {supplier}', 'pay {supplier} {amount}'],
  payOrder: ['pay {order}'],
  payAll: ['pay all'],
  order: ['order {quantity} {product}', 'order {product}'],
  orders: ['orders'],
  price: ['price {product} {amount}'],
  refund: ['refund {order} {amount}'],
  grant: ['grant {role} to {phone}'],
  status: ['status', 'status {id}'],
  resolve: ['resolve {id} {outcome}'],
  confirm: ['confirm {code}'],
  help: ['help', 'help {topic}'],
  book: ['book {day} for {quantity}'],
  stock: ['{product} left'],
});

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

describe('properties', () => {
  const SOURCES = [
    'go {amount} to {supplier}',
    'go {supplier} {amount}',
    'go {order}',
    'go {quantity} {product}',
    'go {a} to {b}',
    '{product} go',
    'go {order} {amount}',
    'go {topic} {quantity}',
  ];

  /** Every reading of the words, by trying every cut. */
  function everyReading(parts: Phrase['parts'], words: string[]): object[] {
    const [part, ...rest] = parts;
    if (!part) return words.length === 0 ? [{}] : [];
    if ('word' in part) return words[0] === part.word ? everyReading(rest, words.slice(1)) : [];
    return words.flatMap((_, last) => {
      const reading = readArg(ARGS[part.slot]!, words.slice(0, last + 1).join(' '), writer);
      if (!('value' in reading)) return [];
      return everyReading(rest, words.slice(last + 1)).map((args) => ({
        [part.slot]: reading.value,
        ...args,
      }));
    });
  }

  test('a match is the one reading that trying every cut finds', () => {
    const word = fc.constantFrom(
      ...'go to to 7 250 25.50 1.000 000 acme latte flat white #7 $5'.split(' '),
    );
    const message = fc.array(word, { maxLength: 5 }).map((words) => ['go', ...words]);
    const property = fc.property(
      fc.subarray(SOURCES, { minLength: 1 }),
      message,
      (sources, words) => {
        const readings = sources.flatMap((command) => {
          const { parts } = parsePhrase(command) as Phrase;
          const plain = parts.filter((part) => 'word' in part).length;
          return everyReading(parts, words).map((args) => ({ command, args, plain }));
        });
        const found = matcherOf(Object.fromEntries(sources.map((s) => [s, [s]])))(words.join(' '));
        if (found.kind === 'matched') {
          const most = Math.max(...readings.map(({ plain }) => plain));
          expect(readings.filter(({ plain }) => plain === most)).toEqual([
            { command: found.command, args: found.args, plain: most },
          ]);
        } else if (readings.length > 0) {
          expect(['ambiguous', 'bad_argument', 'incomplete']).toContain(found.kind);
        }
      },
    );
    fc.assert(property, { seed: 9, numRuns: 5000 });
  });

  test('dress changes nothing', () => {
    const dress = fc.constantFrom<((word: string) => string)[]>(
      (w) => w,
      (w) => w.toUpperCase(),
      (w) => `*${w}*`,
      (w) => `_${w}_`,
      (w) => `\u200e${w}\u200b`,
      (w) => `${w}\u00a0\n`,
    );
    const dresses = fc.array(dress, { minLength: 4, maxLength: 4 });
    const property = fc.property(
      fc.integer({ min: 100, max: 999_999 }),
      dresses,
      fc.constantFrom('', '.', '?!'),
      (minor, worn, end) => {
        const words = ['pay', String(minor).replace(/\d\d$/, '.$&'), 'to', 'acme'];
        expect(shop(words.map((word, at) => worn[at]!(word)).join(' ') + end)).toEqual({
          kind: 'matched',
          command: 'payout',
          args: { amount: usd(minor), supplier: 'ACME' },
        });
      },
    );
    fc.assert(property, { seed: 10, numRuns: 1000 });
  });

  test('tidying never joins two numbers', () => {
    const junk = fc.string({
      unit: fc.constantFrom(...'*_`~/¿!\u200b\u00ad\u2060\ufeff\u0001'),
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.property(junk, junk, junk, (before, between, after) => {
      expect(tidy(`pay ${before}2${between}5${after}`).text).not.toContain('25');
    });
    fc.assert(property, { seed: 11, numRuns: 3000 });
  });

  test('nothing throws', () => {
    const opening = fc.constantFrom('', 'pay ', 'help ', 'book ', 'grant admin to ', '__proto__ ');
    const rest = fc.oneof(fc.string({ unit: 'binary' }), fc.string(), fc.constant('\ud800'));
    fc.assert(
      fc.property(opening, rest, (a, b) => void shop(a + b)),
      { seed: 12, numRuns: 3000 },
    );
  });
});

describe('work', () => {
  /** Characters handed to the string methods that every reader goes through, plus map lookups. */
  function stepsOf(run: () => void): number {
    const { replace, normalize } = String.prototype;
    const { get } = Map.prototype;
    let steps = 0;
    const counted = (method: (...args: never[]) => unknown) =>
      function (this: unknown, ...args: never[]) {
        steps += typeof this === 'string' ? this.length + 1 : 1;
        return method.apply(this, args);
      };
    Object.assign(String.prototype, { replace: counted(replace), normalize: counted(normalize) });
    Object.assign(Map.prototype, { get: counted(get) });
    try {
      run();
    } finally {
      Object.assign(String.prototype, { replace, normalize });
      Object.assign(Map.prototype, { get });
    }
    return steps;
  }

  const greedy = matcherOf({
    texts: ['go {a} {b} {c}', 'go {a} to {b} to {c}'],
    mixed: ['go {a} {amount} {b}', 'go {a} {day} {b}', 'go {a} {phone}', '{a} to {product}'],
  });

  test.each([
    'to ',
    '1 ',
    '111 ',
    '1',
    '1,',
    '1.000 ',
    'usd ',
    '*',
    '*a ',
    '~a ',
    '. ',
    '1\u200b',
    '٣',
    'dec 1 ',
  ])('grows in step with a message of repeated %j', (unit) => {
    const steps = (length: number) => {
      const filler = unit.repeat(length).slice(0, length - 4);
      return stepsOf(() => {
        greedy(`go ${filler}x`);
        for (const spec of Object.values(ARGS)) readArg(spec, filler, writer);
      });
    };
    expect(steps(4096) / steps(1024)).toBeLessThan(4.5);
  });

  test('does not grow with the commands that open with other words', () => {
    const steps = (size: number) => {
      const match = matcherOf(
        Object.fromEntries(Array.from({ length: size }, (_, n) => [n, [`do${n} {amount}`]])),
      );
      return stepsOf(() => match('do7 25'));
    };
    expect(steps(1000)).toBe(steps(10));
  });
});
