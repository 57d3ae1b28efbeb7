// Statements of banks and providers, as CSV and as workbooks: in every style, damaged, and at random.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { decimalsOf } from '../../src/values/money.ts';
import type { Layout } from '../../src/reconciliation/statement/layout.ts';
import { readStatement } from '../../src/reconciliation/statement/read.ts';
import { ExplainedError } from '../../src/store/explained-error.ts';
import { workbook } from '../support/workbook.ts';
import { checkAsync, TIMEOUT } from './runs.ts';

const read = (bytes: Uint8Array, changes: Partial<Layout>) =>
  readStatement(bytes, { file: 's.csv', timeZone: 'UTC', changes });

const SIGNS: ((figure: string, isOut: boolean) => string)[] = [
  (figure, isOut) => (isOut ? `-${figure}` : figure),
  (figure, isOut) => (isOut ? `(${figure})` : figure),
  (figure, isOut) => `${figure}${isOut ? '-' : '+'}`,
  (figure, isOut) => `${figure} ${isOut ? 'D' : 'C'}`,
  (figure, isOut) => `${figure}${isOut ? 'DR' : 'CR'}`,
];

const styles = fc.record({
  marks: fc.constantFrom<['.' | ',', string]>(
    ...(['', ',', ' ', "'"].map((group) => ['.', group]) as ['.', string][]),
    ...(['', '.', ' ', '\u00a0'].map((group) => [',', group]) as [',', string][]),
  ),
  currency: fc.constantFrom('USD', 'EUR', 'JPY', 'KWD'),
  showsCurrency: fc.boolean(),
  dropsZeros: fc.boolean(),
  sign: fc.constantFrom(...SIGNS),
  delimiter: fc.constantFrom(',', ';', '\t'),
  encoding: fc.constantFrom<BufferEncoding>('utf8', 'latin1', 'utf16le'),
});
type Style = typeof styles extends fc.Arbitrary<infer Value> ? Value : never;

/** Round amounts and those near a thousand are the ones that can be read in two ways. */
const amounts = fc.array(
  fc
    .tuple(fc.integer({ min: -9999, max: 9999 }), fc.constantFrom(1, 10, 100, 1000, 123_457))
    .map(([some, scale]) => some * scale),
  { minLength: 1, maxLength: 5 },
);

function written(minor: number, { marks: [decimal, group], currency, ...style }: Style) {
  const scale = 10 ** decimalsOf(currency);
  const whole = Math.trunc(Math.abs(minor) / scale)
    .toLocaleString('en')
    .replaceAll(',', group);
  const all = String(scale + (Math.abs(minor) % scale)).slice(1);
  const fraction = style.dropsZeros ? all.replace(/0+$/, '') : all;
  const figure = whole + (fraction && decimal + fraction);
  return style.sign(style.showsCurrency ? `${currency} ${figure}` : figure, minor < 0);
}

function statement(cells: string[], { delimiter, encoding }: Style) {
  const rows = [['Date', 'Amount'], ...cells.map((cell) => ['2026-03-01', `"${cell}"`])];
  return Buffer.from(rows.map((row) => row.join(delimiter)).join('\r\n'), encoding);
}

test(
  'in any style, every amount is read exactly, if need be after a question',
  () =>
    checkAsync(
      fc.asyncProperty(amounts, styles, async (minors, style) => {
        const file = statement(
          minors.map((minor) => written(minor, style)),
          style,
        );
        const known = { default_currency: style.currency };
        let result = await read(file, known);
        if ('questions' in result)
          result = await read(file, { ...known, decimal_mark: style.marks[0], units: 'major' });

        expect(result).toMatchObject({
          lines: minors.map((minor) => ({ amount: { minor, currency: style.currency } })),
        });
      }),
      300,
    ),
  TIMEOUT,
);

test(
  'in a column of two styles, an amount with its decimals is read exactly or not at all',
  () =>
    checkAsync(
      fc.asyncProperty(amounts, styles, styles, async (minors, one, other) => {
        const both = [one, other].map((style) => ({
          ...style,
          currency: 'USD',
          dropsZeros: false,
        }));
        const file = statement(
          minors.map((minor, row) => written(minor, both[row % 2])),
          one,
        );
        const result = await read(file, { default_currency: 'USD', decimal_mark: one.marks[0] });
        if ('questions' in result) throw new Error(result.questions[0].text);

        for (const { line, amount } of result.lines) expect(amount.minor).toBe(minors[line - 2]);
        expect(result.lines.length + result.unreadable.length).toBe(minors.length);
      }),
      300,
    ),
  TIMEOUT,
);

test(
  'a workbook’s number is the amount that it shows, however its digits are stored',
  () => {
    const stored = fc.constantFrom<(amount: number) => string>(
      String,
      (amount) => amount.toPrecision(17),
      (amount) => amount.toExponential(16).toUpperCase(),
    );
    return checkAsync(
      fc.asyncProperty(amounts, styles, stored, async (minors, { currency }, store) => {
        const rows = minors.map((minor) => [
          '2026-03-01',
          { xml: `><v>${store(minor / 10 ** decimalsOf(currency))}</v>` },
        ]);
        const file = workbook({ March: [['Date', 'Amount'], ...rows] });
        const known = { default_currency: currency, decimal_mark: '.', units: 'major' } as const;

        expect(await read(file, known)).toMatchObject({
          lines: minors.map((minor) => ({ amount: { minor, currency } })),
        });
      }),
      60,
    );
  },
  TIMEOUT,
);

const cells = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 8 }),
  fc.string({ unit: fc.constantFrom(...'0123456789.,-/ :()TZDC€'), maxLength: 22 }),
  fc.constantFrom(
    '',
    '25.50',
    '1.234',
    '2026-03-01',
    '03/04/26',
    '0000-01-01T00:00Z',
    'Total',
    '__proto__',
  ),
);
const ANSWERS = {
  default_currency: 'USD',
  decimal_mark: '.',
  date_order: 'dmy',
  units: 'major',
} as const;

test(
  'whatever the cells hold, each row is in exactly one list',
  () =>
    checkAsync(
      fc.asyncProperty(
        fc.array(fc.array(cells, { maxLength: 6 }), { maxLength: 8 }),
        async (rows) => {
          const quoted = rows.map((row) =>
            ['x', ...row].map((cell) => `"${cell.replaceAll('"', '""')}"`).join(),
          );
          const result = await read(
            Buffer.from(['Id,Date,Amount,Currency,Fee', ...quoted].join('\n')),
            ANSWERS,
          );
          if ('questions' in result) throw new Error(result.questions[0].text);

          const listed = [...result.lines, ...result.unreadable, ...result.skipped];
          expect(listed.map(({ line }) => line).sort()).toEqual(rows.map((_, row) => row + 2));
        },
      ),
      300,
    ),
  TIMEOUT,
);

test(
  'a figure of any shape keeps its digits and its sign, or is not read',
  async () => {
    // It ends in a digit, since the dash of `25,-` is no minus.
    const figure = fc.stringMatching(/^[0-25-9.,' ]{0,19}\d$/);
    const digitsOf = (text: string) => text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
    let understood = 0;
    await checkAsync(
      fc.asyncProperty(fc.array(figure), fc.boolean(), styles, async (figures, isOut, style) => {
        const file = statement(
          figures.map((one) => style.sign(one, isOut)),
          style,
        );
        const known = {
          ...ANSWERS,
          default_currency: style.currency,
          decimal_mark: style.marks[0],
        };
        const result = await read(file, known);
        if ('questions' in result) throw new Error(result.questions[0].text);

        for (const { line, amount } of result.lines) {
          understood++;
          expect(digitsOf(String(amount.minor))).toBe(digitsOf(figures[line - 2]));
          expect([0, isOut ? -1 : 1]).toContain(Math.sign(amount.minor));
        }
      }),
      300,
    );
    expect(understood).toBeGreaterThan(50);
  },
  TIMEOUT,
);

/** The bytes with up to six of them replaced, and at times cut short. */
function damaged(sound: Uint8Array) {
  const hits = fc.array(fc.tuple(fc.noBias(fc.nat(sound.length)), fc.nat(255)), { maxLength: 6 });
  return fc.tuple(hits, fc.option(fc.nat(sound.length), { freq: 2 })).map(([all, length]) => {
    const bytes = Buffer.from(sound);
    for (const [at, byte] of all) bytes[at] = byte;
    return bytes.subarray(0, length ?? undefined);
  });
}

const CSV = 'Date;Debit;Credit;Status\n13.03.2026;"1.234,56";;paid\n14.03.2026;;5,00;failed';
const BOOK = workbook({
  March: [
    ['Date', 'Amount'],
    [{ xml: 's="1"><v>46082</v>' }, 25.5],
    ['2026-03-02', '1,234.56'],
  ],
});
const PARTS = unzipSync(BOOK);

test.each([
  ['bytes', fc.uint8Array(), 100],
  ['loose cells', fc.array(fc.array(cells)).map((rows) => Buffer.from(rows.join('\n'))), 100],
  ['a damaged CSV', damaged(Buffer.from(CSV)), 200],
  ['a damaged workbook', damaged(BOOK), 60],
  [
    'a workbook with a damaged part',
    fc.oneof(
      ...Object.entries(PARTS).map(([name, part]) =>
        damaged(part).map((bytes) => zipSync({ ...PARTS, [name]: bytes }, { level: 0 })),
      ),
    ),
    60,
  ],
])(
  'given %s, the reader answers, asks, or explains why it cannot',
  (_, files, runs) =>
    checkAsync(
      fc.asyncProperty(files, fc.constantFrom(ANSWERS, {}), async (bytes, answers) => {
        const result = await read(bytes, answers).catch((error: unknown) => {
          if (error instanceof ExplainedError) return error;
          throw error;
        });

        if (result instanceof ExplainedError) expect(result.message).toMatch(/^s\.csv[ :]/);
        else expect(result).toHaveProperty('layout');
      }),
      runs,
    ),
  TIMEOUT,
);
