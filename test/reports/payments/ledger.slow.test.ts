import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import type { TypedRecord } from '../../../src/evidence/catalogue.ts';
import { readSheet } from '../../../src/reports/payments/sheet/read.ts';
import { verifySheet } from '../../../src/reports/payments/sheet/verify.ts';
import { payment, registryOf } from '../../support/effects.ts';
import { leaves, tamper } from '../../support/evidence.ts';
import { cut, isPost } from '../../support/faults.ts';
import { loseNextAnswer, refuseNext } from '../../support/payouts.ts';
import { CUSTOMERS, startSeededShop } from '../../support/seeded-shop.ts';
import { startWorld, type World } from '../../support/world.ts';

type Row = Record<string, string>;

const exported = async (world: World, query = '', headers = {}): Promise<Row[]> =>
  parse((await world.api(`/v1/payments?format=csv&${query}`, { headers })).text, {
    columns: true,
    bom: true,
  });

async function recordsOf(world: World) {
  await world.seal();
  return (await leaves(world)).map((leaf) => JSON.parse(leaf));
}

async function verified(rows: Row[], records: TypedRecord[], delimiter = ',') {
  const bytes = Buffer.from(stringify(rows, { header: true, delimiter }));
  return verifySheet(await readSheet(bytes, 'sheet.csv'), records);
}

const CLEAN = {
  problems: [],
  changed: [],
  later: [],
  erased: [],
  older: [],
  undecided: [],
  left: [],
};
const ERASED = { amount: '', currency: '', payee: '', target: '', reference: '', proof: '' };
const edited = (rows: Row[], id: string, change: Row) =>
  rows.map((row) => (row.command_id === id ? { ...row, ...change } : row));

/** The same instant, on the clocks of a place where it is another day. */
function onAnotherDay({ time }: Row): Row {
  const hours = new Date(time).getUTCHours() < 12 ? -12 : 12;
  const shown = new Date(Date.parse(time) + hours * 3_600_000).toISOString();
  return { date: shown.slice(0, 10), time: `${shown.slice(0, 19)}${hours < 0 ? '-' : '+'}12:00` };
}

const paying = (word: string, currency: string, more = {}) => ({
  ...payment(word, ['S3'], {
    body: { reference: '{effect_id}', to: '{payee}', cents: '{amount.minor}' },
  }),
  phrases: [`${word} {amount} to {payee}`],
  args: { amount: { type: 'money', currency }, payee: { type: 'text' } },
  ...more,
});

test('totals keep currencies, directions, undos and outcomes apart, by the days of the tenant', async () => {
  const files = registryOf(
    paying('yen', 'JPY'),
    paying('dinar', 'KWD', { payment: { direction: 'out' } }),
    payment('ping', ['S3']),
  );
  const { world, clerk, payouts } = await startSeededShop({ files });
  await world.sql(`UPDATE onceward.tenants SET time_zone = 'Pacific/Kiritimati'`);
  for (const text of ['yen 1500 to =cmd', 'ping acme', 'dinar 1.5 to gulf']) await clerk.say(text);
  await clerk.sayAndConfirm(`undo ${payouts.acme}`);
  refuseNext(world);
  const failed = await clerk.sayAndConfirm('pay 10 to initech');
  await clerk.sayAndConfirm(`retry ${failed.commandId}`);
  world.bank.faults.next(isPost, cut);
  await clerk.say('yen 7 to nobody');

  const { totals, days, without_amount } = (await world.api('/v1/payments/totals')).json;
  expect(totals.map((total: object) => Object.values(total).join(' '))).toEqual([
    'JPY  shield.yen false succeeded 1 1500',
    'JPY  shield.yen false unknown 1 7',
    'KWD out  false succeeded 1 1.500',
    'USD in  false succeeded 2 18.00',
    'USD in  true succeeded 1 25.50',
    'USD out  false succeeded 4 787.00',
    'USD out  false failed 1 10.00',
  ]);
  expect(without_amount).toBe(0);

  const all = (await world.api('/v1/payments')).json.items;
  const day = new Date(Date.parse(all[0].at) + 14 * 3_600_000).toISOString().slice(0, 10);
  expect([days[0].day, all[0].time.slice(0, 10)]).toEqual([day, day]);
  expect((await world.api(`/v1/payments?to=${day}`)).json.items).toEqual([]);
  const paged = [];
  for (let cursor = ''; cursor !== '&cursor=null';) {
    const { items, next_cursor } = (await world.api(`/v1/payments?from=${day}&limit=3${cursor}`))
      .json;
    paged.push(...items);
    cursor = `&cursor=${next_cursor}`;
  }
  expect(paged).toEqual(all);
  expect(all).toHaveLength(11);

  const records = await recordsOf(world);
  for (const [query, length] of [
    ['', 11],
    ['outcome=unknown', 1],
    ['provider=stripe', 3],
    ['command=payout.send&outcome=succeeded', 3],
  ] as const) {
    const rows = await exported(world, query);
    expect(rows).toHaveLength(length);
    expect(await verified(rows, records)).toEqual(CLEAN);
  }
  expect((await world.cli('payments', 'export', 'all.xlsx')).code).toBe(0);
  const workbook = readFileSync(join(world.folder, 'all.xlsx'));
  expect(await verifySheet(await readSheet(workbook, 'all.xlsx'), records)).toEqual(CLEAN);
  const auditor = await exported(world, '', await world.token('audit', 'auditor'));
  expect(auditor.map(({ asked_by }) => asked_by).join('')).toBe('');
}, 120_000);

test('each change to a sheet is found, and what happened since is no tampering', async () => {
  const { world, clerk, payouts, payments } = await startSeededShop();
  const rows = await exported(world);
  let records = await recordsOf(world);
  const [acme, globex] = [rows[3], rows[4]];
  const problems = async (sheet: Row[]) => (await verified(sheet, records)).problems.join('\n');

  const changes: [Row, RegExp][] = [
    [{ amount: '25.51' }, /its amount/],
    [{ amount: '' }, /is not an amount/],
    [{ currency: 'EUR' }, /its amount, currency/],
    [{ payee: 'EVIL' }, /payee/],
    [
      { amount: globex.amount, payee: globex.payee, target: globex.target, proof: globex.proof },
      /its amount/,
    ],
    [{ reference: globex.reference }, /its reference/],
    [{ reference: '' }, /its reference/],
    [{ outcome: 'failed' }, /its outcome is not the recorded one, which is succeeded/],
    [{ outcome: 'pending', outcome_evidence: acme.evidence, reference: '' }, /its outcome/],
    [{ direction: 'in' }, /its direction/],
    [{ approved_by_id: globex.approved_by_id }, /its approved_by_id/],
    [{ date: '2020-01-01' }, /its date/],
    [onAnotherDay(acme), /its date/],
    [{ covers: 'log=1' }, /another export/],
    [ERASED, /its amount/],
  ];
  for (const [change, found] of changes)
    expect(await problems(edited(rows, payouts.acme, change))).toMatch(
      new RegExp(`^row 5 \\(${payouts.acme}\\): .*${found.source}`),
    );
  expect(await problems(rows.slice(0, -1))).toMatch(`${payouts.globex} is missing`);
  expect(await problems([...rows, acme])).toMatch(/^row 7 .*same payment as row 5$/);
  expect(await problems([...rows, { ...acme, evidence: crypto.randomUUID() }])).toMatch(/added/);
  await expect(verified(rows, records.slice(0, -9))).rejects.toThrow(/Export the evidence again/);

  const [above, below] = [
    stringify([{ ...acme, amount: '9.00' }]),
    stringify(rows, { header: true }),
  ];
  await expect(readSheet(Buffer.from(above + below), 'a.csv')).rejects.toThrow(/above its header/);

  const resaved = rows.toReversed().map((row) => ({
    mine: 'a remark',
    ...row,
    amount: String(Number(row.amount)).replace('.', ','),
    date: row.date.split('-').reverse().join('.'),
  }));
  expect(await verified(resaved, records, ';')).toEqual(CLEAN);

  const succeeded = await exported(world, 'outcome=succeeded');
  const later = await clerk.sayAndConfirm('pay 3 to initech');
  await world.write(`/v1/effects/${payouts.acme}/resolve`, { outcome: 'failed' });
  expect((await world.write(`/v1/actors/${CUSTOMERS.john.phone}/erase`)).status).toBe(200);
  records = await recordsOf(world);
  expect(await verified(rows, records)).toEqual({
    ...CLEAN,
    changed: [{ line: 5, id: payouts.acme, now: 'reversed' }],
    later: [later.commandId],
  });

  const short = succeeded.filter(({ command_id }) => command_id !== payouts.acme);
  expect((await verified(short, records)).left).toEqual([payouts.acme]);

  const after = await exported(world);
  expect(after[1]).toMatchObject({ ...ERASED, command_id: payments.john, asked_by: '' });
  expect(await verified(after, records)).toEqual({ ...CLEAN, erased: [3] });
  expect(await problems(edited(after, payouts.globex, ERASED))).toMatch(/its amount/);
  expect((await world.api('/v1/payments/totals')).json.without_amount).toBe(1);
}, 120_000);

test('payments that an older release recorded are listed, and their amounts are proved', async () => {
  const files = registryOf(payment('ping', ['S3']));
  const { world, clerk, payouts, payments } = await startSeededShop({ files, tampers: true });
  const ping = await clerk.say('ping acme');
  const before = (await world.api('/v1/payments')).json.items;
  await world.seal();
  await tamper(
    world,
    `UPDATE onceward.evidence SET data = data - '{payment_digest,direction,reference_digest}'::text[];
     UPDATE onceward.effects SET reference = NULL`,
  );
  const records = await recordsOf(world);
  const rows = await exported(world);

  expect((await world.api('/v1/payments')).json.items).toEqual(before);
  expect(await verified(rows, records)).toEqual({
    ...CLEAN,
    older: [2, 3, 4, 5, 6],
    undecided: [ping.commandId],
  });
  for (const [id, change, found] of [
    [payments.maria, { amount: '1.00' }, /its amount/],
    [payouts.acme, { amount: '1.00' }, /its amount/],
    [payouts.acme, { payee: 'ACME2' }, /its payee/],
    [payouts.acme, { amount: '1.00', proof: rows[3].proof.replace('2550', '100') }, /its proof/],
    [payouts.acme, { amount: '1.00', proof: '' }, /no proof/],
  ] as const)
    expect((await verified(edited(rows, id, change), records)).problems).toEqual([
      expect.stringMatching(found),
    ]);
  expect((await verified(rows.slice(1), records)).problems).toEqual([
    expect.stringMatching(/is missing/),
  ]);
}, 120_000);

test("a person's payments are listed, added up and verified, apart from what took them back", async () => {
  const { world, clerk, payments, payouts, refund } = await startSeededShop();
  loseNextAnswer(world);
  const undo = (await clerk.sayAndConfirm(`undo ${payouts.acme}`)).commandId;
  const all = await exported(world);
  const [maria, john, sam] = all.map(({ asked_by_id }) => asked_by_id);
  const listed = async (query: string) =>
    (await world.api(`/v1/payments?${query}`)).json.items.map((row: Row) => row.command_id);

  expect(await listed(`person_id=${maria}`)).toEqual([payments.maria]);
  expect(await listed(`taken_back_from=${maria}`)).toEqual([refund]);
  expect(await listed(`taken_back_from=${john}`)).toEqual([]);
  expect(await listed(`taken_back_from=${sam}`)).toEqual([undo]);
  expect((await world.api('/v1/payments/totals?person_id=A-NOBODY')).status).toBe(404);
  expect((await world.api(`/v1/payments?taken_back_from=${sam}&format=csv`)).status).toBe(422);
  expect((await world.cli('payments', 'totals', '--person', sam)).output).toMatch(
    /^currency +what +outcome +count +amount\nUSD +money in, from undos +unknown +1 +25.50\nUSD +money out +succeeded +3 +777.00\n$/,
  );
  expect(
    (await world.api(`/v1/commands?command_id=${payouts.acme}`)).json.items[0].story,
  ).toMatchObject({
    state: 'executed',
    undo: { command_id: undo, state: 'outcome_unknown' },
  });

  const rows = await exported(world, `person_id=${sam}`);
  const records = await recordsOf(world);
  expect(await verified(rows, records)).toEqual(CLEAN);
  expect((await verified(rows.slice(1), records)).problems).toEqual([
    expect.stringContaining(`${refund} is missing`),
  ]);
  expect(
    (await verified([...rows, { ...all[0], covers: rows[0].covers }], records)).problems,
  ).toEqual([expect.stringContaining('not among the payments')]);
}, 120_000);

test('merged people have their payments in common, by either id', async () => {
  const world = await startWorld();
  const [phone, userId] = ['+5511987650001', 'BR.13491208655302741918'];
  await world.person({ phone }).say('wire 5 to acme');
  await world.person({ userId }).say('wire 6 to acme');
  await world.person().say('wire 7 to acme');
  await world.person({ phone, userId }).say('help');

  const [first, second] = (await exported(world)).map(({ asked_by_id }) => asked_by_id);
  expect(first).not.toBe(second);
  for (const id of [first, second]) {
    const rows = await exported(world, `person_id=${id}`);
    expect(rows.map(({ amount }) => amount)).toEqual(['5.00', '6.00']);
    expect(await verified(rows, await recordsOf(world))).toEqual(CLEAN);
  }
}, 120_000);

test('a download that breaks leaves no file', async () => {
  const world = await startWorld({ tampers: true });
  await world.person().say('wire 5 to acme');
  // The heading is sent before any row is read, and this row cannot be.
  await tamper(
    world,
    `UPDATE onceward.commands SET envelope = jsonb_set(envelope, '{intent,action}', '"gone"')`,
  );

  expect(await world.cli('payments', 'export', 'all.csv')).toEqual({
    code: 1,
    output: expect.stringMatching(/broke off, and all.csv was not written/),
  });
  expect(readdirSync(world.folder)).toEqual(['registry']);
}, 120_000);
