import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { EFFECT_STATES } from '../../../src/effects/effect.ts';
import type { OurPayment } from '../../../src/reconciliation/match/finding.ts';
import { matchLines } from '../../../src/reconciliation/match/match.ts';
import type { Line } from '../../../src/reconciliation/statement/line.ts';

const MARCH = { from: '2026-03-01', through: '2026-03-31', settlement_days: 3 };
const EFFECT = '0195a1b2-7c3d-7e4f-8a5b-6c7d8e9f0a1b';
const usd = (minor: number) => ({ currency: 'USD', minor });
const on = (date: string) => ({ date, outcome_date: date });

const ours = (more: Partial<OurPayment> = {}): OurPayment => ({
  effect_id: EFFECT,
  command_id: 'C-7K2M9QX4TB1R',
  command: 'payout.send',
  state: 'succeeded',
  amount: usd(2550),
  direction: null,
  payee: 'acme',
  target: null,
  reference: 'BANK-1',
  retry_of: null,
  ...on('2026-03-10'),
  settles_at: null,
  was_sent: true,
  is_refund: false,
  is_payment: true,
  is_taken_back: false,
  attempt_at: 'C-7K2M9QX4TB1R',
  ...more,
});
const other = (name: string, more: Partial<OurPayment> = {}) =>
  ours({ effect_id: name, command_id: name, reference: name, attempt_at: name, ...more });

const line = (minor: number, more: Partial<Line> = {}): Line => ({
  line: 0,
  date: '2026-03-10',
  amount: usd(minor),
  fee: null,
  status: 'paid',
  type: '',
  references: ['BANK-1'],
  description: '',
  ...more,
});
const text = (description: string, minor = -2550) => line(minor, { references: [], description });
const PAID = line(-2550);

const match = (payments: OurPayment[], lines: Line[]) =>
  matchLines(
    lines.map((one, index) => ({ ...one, line: index + 1 })),
    payments,
    MARCH,
  );

/** Each finding's kind, with `?` for a suggestion, and the outcome that it speaks for. */
const found = (payments: OurPayment[], lines: Line[]) =>
  match(payments, lines)
    .map(({ kind, is_suggestion, resolution }) =>
      [kind, is_suggestion ? '?' : '', resolution ? ` → ${resolution.outcome}` : ''].join(''),
    )
    .join(', ');

test.each<[string, Line[], string]>([
  ['its line', [PAID], 'matched'],
  ['its line twice', [PAID, PAID], 'double'],
  [
    'twice, though the text says fee',
    [PAID, PAID].map((one) => ({ ...one, description: 'School fees' })),
    'double',
  ],
  ['twice, both of another amount', [line(-2600), line(-2600)], 'double'],
  ['a fee under its reference', [PAID, line(-30, { description: 'Pay Bill Charge' })], 'matched'],
  ['an amount that includes a fee', [line(-2595, { fee: usd(45) })], 'matched'],
  ['two parts', [line(-2500), line(-50)], 'matched'],
  ['a failed try before it', [line(-2550, { status: 'failed' }), PAID], 'matched'],
  ['a pending row before it', [line(-2550, { status: 'pending' }), PAID], 'matched'],
  ['paid, returned and paid again', [PAID, line(2550), PAID], 'matched'],
  ['a return', [PAID, line(2550)], 'not_paid → failed'],
  ['a refund, with no signs', [line(2550), line(2550, { type: 'Refund' })], 'not_paid → failed'],
  [
    'a refund that is shown in both ways',
    [line(-2550, { status: 'returned' }), line(2550)],
    'not_paid → failed',
  ],
  ['only what is called a return', [line(2550, { description: 'Estorno' })], 'to_check'],
  ['a failure', [line(-2550, { status: 'failed' })], 'not_paid → failed'],
  ['a refund of part', [PAID, line(500, { type: 'refund' })], 'differs'],
  ['another amount', [line(-2505)], 'differs'],
  ['another amount, called a charge', [line(2400, { type: 'charge' })], 'differs'],
  ['a second line that nothing explains', [PAID, line(-900)], 'differs'],
  ['another currency', [line(0, { amount: { currency: 'EUR', minor: -2550 } })], 'differs'],
  ['only a fee', [line(-30, { type: 'fee' })], 'ours_only'],
  ['only a pending row', [line(-2550, { status: 'pending' })], 'not_due'],
  ['nothing', [], 'ours_only'],
  ["somebody else's line", [text('Rent', -90000)], 'theirs_only, ours_only'],
  ['a line of its amount and day', [text('Transfer')], 'suggested?'],
  [
    'a line of its amount, a week later',
    [{ ...text('Transfer'), date: '2026-03-17' }],
    'theirs_only, ours_only',
  ],
  ['a refund of its amount and day', [text('Refund', 2550)], 'theirs_only, ours_only'],
  [
    'its line, and a twin under another id',
    ['BANK-1', 'BANK-2'].map((id) =>
      line(-2550, { references: [id], description: `To acme ${id}` }),
    ),
    'double?',
  ],
  [
    'two lines whose ids are ruined alike',
    [1, 2].map(() => line(-700, { references: ['1.23E+11'] })),
    'theirs_only, theirs_only, ours_only',
  ],
])('a payment that succeeded, with %s', (_, lines, expected) => {
  expect(found([ours()], lines)).toBe(expected);
});

test.each<[OurPayment['state'], Line[], string]>([
  ['unknown', [PAID], 'in_doubt → done'],
  ['unknown', [PAID, PAID], 'double → done'],
  ['unknown', [text('Transfer')], 'in_doubt? → done'],
  ['unknown', [line(-2550, { status: 'failed' })], 'in_doubt → failed'],
  ['unknown', [line(-2550, { status: 'pending' })], 'in_doubt'],
  ['unknown', [line(-2505)], 'differs'],
  ['unknown', [], 'in_doubt'],
  ['pending', [], 'not_due'],
  ['failed', [PAID], 'paid_after_all → done'],
  ['cancelled', [PAID], 'paid_after_all → done'],
  ['failed', [line(-2550, { status: 'pending' })], 'to_check'],
  ['failed', [line(-2550, { status: 'failed' })], 'matched'],
  ['failed', [], ''],
  ['reversed', [PAID, line(2550)], 'matched'],
  ['reversed', [PAID], 'paid_after_all → done'],
])('%#: a payment that is %s', (state, lines, expected) => {
  expect(found([ours({ state })], lines)).toBe(expected);
});

test('a failed payment that was paid after all is a double once a retry of it has succeeded', () => {
  const retry = { retry_of: 'A', attempt_at: 'A' };
  const tries = [other('A', { state: 'failed' }), other('B', { state: 'failed', ...retry })];
  const lines = ['A', 'C'].map((id) => line(-2550, { references: [id] }));
  expect(found(tries, lines.slice(0, 1))).toBe('paid_after_all → done');
  expect(found([...tries, other('C', retry)], lines)).toBe('double → done, matched');
});

test('two attempts at one thing that were both paid stay a double until one is taken back', () => {
  const [first, retry] = [other('A'), other('B', { retry_of: 'A', attempt_at: 'A' })];
  const lines = ['A', 'B'].map((id) => line(-2550, { references: [id] }));
  expect(found([first, retry], lines)).toBe('double, matched');
  expect(
    found(
      [
        { ...first, state: 'failed' },
        { ...retry, state: 'unknown' },
      ],
      lines,
    ),
  ).toBe('double → done, in_doubt → done');
  expect(found([first, { ...retry, is_taken_back: true }], lines)).toBe('matched, matched');
});

const DEVOLO = line(-2550, { description: 'Devolo AG' });
const CHARGE = line(2550, { type: 'charge' });
const REFUNDED = line(2550, { status: 'returned' });
const FAILED = line(-2550, { status: 'failed' });
const PENDING = line(-2550, { status: 'pending', date: '2026-03-12' });

// Whoever is told that a payment failed may send it again.
test.each<[string, Partial<OurPayment>, Line[], string]>([
  ['its payee sounds like a return', { direction: 'out' }, [DEVOLO], 'matched'],
  ['the same, in doubt', { direction: 'out', state: 'unknown' }, [DEVOLO], 'in_doubt → done'],
  ['the same, twice', { direction: 'out' }, [DEVOLO, DEVOLO], 'double'],
  ['the same, and only words tell', { state: 'unknown' }, [DEVOLO], 'in_doubt'],
  [
    'it refunds, and is not called so',
    { direction: 'out' },
    [line(-2550, { type: 'refund' })],
    'matched',
  ],
  ['it is a refund, marked as refunded', { is_refund: true }, [REFUNDED], 'to_check'],
  ['we refunded it', { direction: 'in' }, [REFUNDED], 'to_check'],
  ['we undid it', { is_taken_back: true }, [PAID, line(2550)], 'to_check'],
  ['it came back, and is on its way again', {}, [PAID, line(2550), PENDING], 'to_check'],
  ['a try failed, and the next is after the period', on('2026-03-31'), [FAILED], 'to_check'],
  ['no id ties it to the return', {}, [{ ...text('Transfer'), status: 'returned' }], 'not_paid?'],
])('failure is not proposed when %s', (_, payment, lines, expected) => {
  expect(found([ours(payment)], lines)).toBe(expected);
});

test.each<[string, Partial<OurPayment>, Line[], string]>([
  ['a second payment is on its way', {}, [PAID, PENDING], 'to_check'],
  [
    'a refund of part is worded as Stripe does',
    { direction: 'in' },
    [CHARGE, line(-500, { type: 'refund', description: 'REFUND FOR CHARGE' })],
    'differs',
  ],
  [
    'what only sounds like a refund came back',
    { is_refund: true },
    [CHARGE, line(2550, { type: 'refund' })],
    'not_paid → failed',
  ],
  ['they lack a payment whose amount we do not know', { amount: null }, [], 'ours_only'],
])('a statement does not agree when %s', (_, payment, lines, expected) => {
  expect(found([ours(payment)], lines)).toBe(expected);
});

test('a return is known by its sign, its fee is a fee, and what pays nothing is not missed', () => {
  const back = line(2550, { description: 'Estorno' });
  expect(found([ours({ direction: 'out' })], [back, text('Rent', -1)])).toMatch(
    /^not_paid → failed/,
  );
  const fee = line(-30, { description: 'Return fee' });
  expect(found([ours({ state: 'reversed' })], [PAID, line(2550), fee])).toBe('matched');
  expect(found([ours({ amount: null, is_payment: false })], [])).toBe('');
});

test.each([
  ['2026-02-25', ''],
  ['2026-02-26', 'not_due'],
  ['2026-03-01', 'ours_only'],
  ['2026-03-28', 'ours_only'],
  ['2026-03-29', 'not_due'],
  ['2026-04-01', ''],
])('a payment of %s that March lacks is %j', (date, expected) => {
  expect(found([ours(on(date))], [])).toBe(expected);
});

test('a line long after its payment, or the wrong way round, or with no amount of ours, is no match', () => {
  expect(found([ours(on('2026-01-10'))], [PAID])).toBe('to_check');
  expect(found([ours({ amount: null })], [PAID])).toBe('to_check');
  expect(found([ours({ direction: 'in' })], [PAID])).toBe('differs');
});

describe('ids', () => {
  test.each([
    'TRF/REF:bank-1.',
    'EREF+C-7K2M9QX4TB1R SVWZ+acme',
    `NEFT-${EFFECT.toUpperCase()}-ACME`,
    `Ref ${EFFECT.replaceAll('-', '')}`,
    `${EFFECT.slice(0, 27)}\n${EFFECT.slice(27)}`,
  ])('are found in %j', (description) => {
    expect(found([ours()], [text(description)])).toBe('matched');
  });

  test('are not found in a longer id, or in a short number within text', () => {
    expect(found([ours()], [text('BANK-12')])).toBe('suggested?');
    expect(found([ours({ reference: '2041' })], [text('Invoice 2041')])).toBe('suggested?');
    expect(found([ours({ reference: '002041' })], [line(-2550, { references: ['2041'] })])).toBe(
      'matched',
    );
  });

  test("a refund of ours is not its payment's reversal, whichever of the two its line names", () => {
    const payments = [
      other('pi_111'),
      other('re_222', { is_refund: true, command: 'order.refund' }),
    ];
    const charge = line(2550, { references: ['pi_111'], type: 'charge' });
    const refund = (...references: string[]) => line(-2550, { references, type: 'refund' });

    expect(found(payments, [charge, refund('re_222', 'pi_111')])).toBe('matched, matched');
    expect(found(payments, [charge, refund('pi_111')])).toBe('suggested?, matched');
  });
});

test('of equal amounts, a line goes to the payee that it names, and to a failed payment last', () => {
  const payments = [other('A', { state: 'failed' }), other('B'), other('C', { payee: 'globex' })];
  const findings = match(payments, [text('To GLOBEX'), text('To Acme Ltd')]);
  expect(findings.map(({ payment, lines }) => [payment?.command_id, lines[0].line])).toEqual([
    ['B', 2],
    ['C', 1],
  ]);
});

test('every line is in exactly one finding, and no outcome is proposed without a line', () => {
  const date = fc.constantFrom('2026-02-27', '2026-03-10', '2026-03-30');
  const payment = fc.record({
    state: fc.constantFrom(...EFFECT_STATES),
    is_refund: fc.boolean(),
    date,
  });
  const row = fc.record({
    date,
    amount: fc.constantFrom(2550, -2550, -30, 0).map(usd),
    status: fc.constantFrom('paid', 'paid', 'pending', 'failed', 'returned'),
    type: fc.constantFrom('', 'fee', 'refund'),
    references: fc.subarray(['P0', 'P1', 'P2', 'X']),
    description: fc.constantFrom('', 'acme'),
  });
  fc.assert(
    fc.property(
      fc.array(payment, { maxLength: 3 }),
      fc.array(row, { maxLength: 6 }),
      (some, rows) => {
        const findings = match(
          some.map((more, index) => other(`P${index}`, { ...more, ...on(more.date) })),
          rows.map((more) => line(0, more)),
        );
        const numbers = (lines: readonly Line[]) => lines.map((one) => one.line);
        expect(findings.flatMap(({ lines }) => numbers(lines)).sort()).toEqual(
          rows.map((_, at) => at + 1),
        );
        for (const { resolution, lines } of findings)
          if (resolution) expect(numbers(lines)).toContain(resolution.line);
      },
    ),
    { seed: 20260331, numRuns: 1000 },
  );
});
