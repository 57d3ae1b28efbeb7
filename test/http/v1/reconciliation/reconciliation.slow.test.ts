import { createHash } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { DAY } from '../../../../src/values/time.ts';
import { addTenant } from '../../../support/http.ts';
import { startSeededShop } from '../../../support/seeded-shop.ts';
import { bankStatement, payInDoubt } from '../../../support/statement.ts';
import { startWorld, type World } from '../../../support/world.ts';

const today = (world: World) => world.now().toISOString().slice(0, 10);
const reconcile = (world: World, file: string | Buffer, more: object = {}, headers = {}) =>
  world.api('/v1/reconciliations', {
    body: { provider: 'bank', base64: Buffer.from(file).toString('base64'), ...more },
    headers,
  });
const summary = ({ findings }) => findings.map(({ kind, payment }) => [kind, payment?.command_id]);
const DAY_FIRST = { layout: { date_order: 'dmy' } };

test("Stripe's report matches the shop's charges and its refund, and the bank's finds what is wrong", async () => {
  const { world, payments, refund, payouts } = await startSeededShop();
  const ledger = (await world.api('/v1/effects')).json.items;
  const [maria, john, refunded] = ledger.map(({ reference }) => reference);
  const cents = ledger.map(({ request }) => request.amount?.minor);
  const report = [
    'balance_transaction_id,created_utc,currency,gross,fee,reporting_category,source_id,payment_intent_id',
    `txn_1,${today(world)},usd,${(cents[0] / 100).toFixed(2)},0.56,charge,ch_1,${maria}`,
    `txn_2,${today(world)},usd,${(cents[1] / 100).toFixed(2)},0.56,charge,ch_2,${john}`,
    `txn_3,${today(world)},usd,-1.50,0.00,refund,${refunded},${maria}`,
  ].join('\n');

  const stripe = (await reconcile(world, report, { provider: 'stripe' })).json;
  expect(stripe.agrees).toBe(true);
  expect(summary(stripe)).toEqual(
    [payments.maria, payments.john, refund].map((id) => ['matched', id]),
  );

  const [acme] = world.bank.payments;
  const stranger = { ...acme, id: 'X-9', reference: '', to: 'hooli', cents: 100 };
  const file = bankStatement([{ ...acme, cents: 2505 }, stranger], today(world));
  const through = new Date(world.now().getTime() + 3 * DAY).toISOString().slice(0, 10);
  const bank = (await reconcile(world, file, { ...DAY_FIRST, through })).json;
  expect(summary(bank)).toEqual([
    ['differs', payouts.acme],
    ['theirs_only', undefined],
    ['ours_only', payouts.globex],
  ]);
  expect(bank.findings[0]).toMatchObject({
    payment: { amount: '25.50', currency: 'USD', payee: 'ACME' },
    lines: [{ line: 4, amount: '-25.05' }],
  });

  // Far outside the period, a payment is still found by each of its ids.
  for (const id of [acme.id, acme.reference.toUpperCase(), payouts.acme]) {
    const later = `Date,Details,Amount\n2099-01-05,Ref ${id},-25.50 USD`;
    expect(summary((await reconcile(world, later)).json)).toEqual([['to_check', payouts.acme]]);
  }
  const { headers } = await addTenant(world);
  expect((await reconcile(world, file, DAY_FIRST, headers)).text).not.toContain(payouts.acme);
});

test('an effect in doubt is resolved from its line, and the evidence names the statement', async () => {
  const shop = await startSeededShop();
  const { world } = shop;
  const doubtful = await payInDoubt(shop);
  const before = await world.evidence();
  const without = bankStatement(world.bank.payments.slice(0, 2), today(world));
  const file = bankStatement(world.bank.payments, today(world));

  const [absent] = (await reconcile(world, without, DAY_FIRST)).json.findings;
  const { findings, statement } = (await reconcile(world, file, DAY_FIRST)).json;
  expect(absent).toMatchObject({ kind: 'in_doubt', lines: [], resolution: null });
  expect(findings[0]).toMatchObject({ kind: 'in_doubt', resolution: { outcome: 'done', line: 6 } });
  expect(statement.sha256).toBe(createHash('sha256').update(file).digest('hex'));
  expect(await world.evidence()).toEqual(before);

  const resolve = (outcome: string) =>
    world.write(`/v1/effects/${doubtful}/resolve`, {
      outcome,
      statement: { sha256: statement.sha256, line: 6 },
    });
  expect((await resolve('failed')).json.code).toBe('too_early');
  const { resolution } = (await resolve('done')).json;
  expect((await resolve('done')).json.replay).toBe(true);

  expect(await world.evidence('type=effect.reconciled')).toMatchObject([
    {
      command_id: doubtful,
      data: { statement_sha256: statement.sha256, line: 6, by_command_id: resolution.command_id },
    },
  ]);
  expect((await reconcile(world, file, DAY_FIRST)).json.agrees).toBe(true);
  expect(world.bank.paidTo('INITECH')).toHaveLength(1);
});

test('what is unclear is asked once, and remembered for one tenant and provider', async () => {
  const world = await startWorld({ shop: true });
  const file = 'Date;Amount\n03/04/2026;1.234';
  const first = await reconcile(world, file);
  expect([first.status, first.json.code]).toEqual([422, 'statement_unclear']);
  expect(first.json.questions.map(({ field }) => field)).toEqual([
    'default_currency',
    'decimal_mark',
    'date_order',
  ]);

  const answers = { default_currency: 'EUR', decimal_mark: ',', date_order: 'dmy' };
  const body = { provider: 'bank', layout: { ...first.json.layout, ...answers } };
  const auditor = await world.token('books', 'auditor');
  expect((await world.write('/v1/statement-layouts', body, auditor, 'PUT')).status).toBe(403);
  await world.write('/v1/statement-layouts', body, {}, 'PUT');

  expect((await reconcile(world, file, {}, auditor)).json).toMatchObject({
    layout_source: 'remembered',
    findings: [{ lines: [{ date: '2026-04-03', amount: '1234.00', currency: 'EUR' }] }],
  });
  expect((await reconcile(world, file, { provider: 'stripe' })).json.code).toBe(
    'statement_unclear',
  );
  const { headers } = await addTenant(world);
  expect((await world.api('/v1/statement-layouts', { headers })).text).not.toContain('EUR');
});

test('a statement that cannot be compared is refused with the cause', async () => {
  const world = await startWorld({ shop: true });
  const [header, row] = ['Date,Amount\n', '2026-03-01,€1.00\n'];
  const cases: [string | Buffer, object, number, RegExp][] = [
    [header + row, { provider: 'bnak' }, 422, /no such provider.*bank/],
    ['%PDF-1.7', {}, 422, /is a PDF/],
    ['', {}, 422, /does not look like a statement/],
    [header + row, { from: '2026-04-01' }, 422, /after its end/],
    [header + row, { layout: { time_zone: 'Mars' } }, 400, /time zone/],
    [header + '1\n'.repeat(50_001), {}, 422, /more than 50,000 rows/],
    [Buffer.alloc(10 * 2 ** 20 + 1, 'a'), {}, 413, /at most 10 MB/],
  ];
  for (const [file, more, status, detail] of cases) {
    const answer = await reconcile(world, file, more);
    expect([answer.status, answer.json.detail]).toEqual([status, expect.stringMatching(detail)]);
  }
  expect((await reconcile(world, `${header}2026-03-01,soon`)).json).toMatchObject({
    agrees: false,
    unreadable: [{ line: 2 }],
  });
});
