import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { readSheet } from '../../src/reports/payments/sheet/read.ts';
import { verifySheet } from '../../src/reports/payments/sheet/verify.ts';
import { leaves } from '../support/evidence.ts';
import { chats, upgrade } from './released.ts';

test('what the released main paid or asked about is listed, and its sheet verifies', async () => {
  const { world, people } = await upgrade();
  await people.tap.confirm(chats.tap.last);
  await people.bill.confirm(chats.bill.last);

  const { text } = await world.api('/v1/payments?format=csv');
  const records = (await leaves(world)).map((leaf) => JSON.parse(leaf));
  const verified = async (csv: string) =>
    verifySheet(await readSheet(Buffer.from(csv), 'sheet.csv'), records);
  const rows: Record<string, string>[] = parse(text, { columns: true, bom: true });
  expect(rows.map((row) => [row.amount, row.payee || row.target, row.outcome])).toEqual([
    ['9.00', 'PAID', 'succeeded'],
    ['5.00', 'TAP', 'succeeded'],
    ['4.50', 'ORD-1', 'succeeded'],
  ]);
  expect(rows[0].reference).toBe('BANK-1');
  expect(await verified(text)).toMatchObject({ problems: [], older: [2], undecided: [] });
  expect((await verified(text.replace('"9.00"', '"9.01"'))).problems).toEqual([
    expect.stringMatching(/^row 2 .*its amount/),
  ]);
}, 120_000);
