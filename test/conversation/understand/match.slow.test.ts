import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { tidy } from '../../../src/conversation/understand/tidy.ts';
import { readArg } from '../../../src/registry/args/read.ts';
import { parsePhrase, type Phrase } from '../../../src/registry/wording/phrase.ts';
import { writer, usd, ARGS, matcherOf, shop } from './match.support.ts';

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
