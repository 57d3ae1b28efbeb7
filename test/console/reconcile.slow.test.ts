import { createHash } from 'node:crypto';
import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { consoleLink, startSeededShop } from '../support/seeded-shop.ts';
import { bankStatement, payInDoubt } from '../support/statement.ts';
import type { World } from '../support/world.ts';
import { describeInBrowser, follow, open, press, shown } from './support.ts';

async function upload(page: Page, buffer: Buffer) {
  await page.getByLabel('Provider').selectOption('bank');
  await page
    .getByLabel('Statement', { exact: true })
    .setInputFiles({ name: 'march.csv', mimeType: 'text/csv', buffer });
}

/** A date whose day cannot be taken for a month. */
const later = (world: World) => `${world.now().getUTCFullYear() + 1}-01-13`;
const today = (world: World) => world.now().toISOString().slice(0, 10);

describeInBrowser('reconciliation in the console', () => {
  test('a planted double is found, with columns that are chosen once', async () => {
    const { world, payouts } = await startSeededShop();
    const [acme, globex] = world.bank.payments;
    const row = (who: typeof acme, amount: string) =>
      `${today(world)};${who.id};<img src=x> *${who.to}*;${amount}`;
    const rows = [
      row(acme, '25,50 D'),
      row(globex, '750,00 D'),
      row(acme, '25,50 D'),
      row(acme, 'n/a'),
    ];
    const file = Buffer.from(['Extrato', 'Data;Documento;Histórico;Movimento', ...rows].join('\n'));
    const page = await open(consoleLink(world, 'reconcile'));

    await upload(page, file);
    await shown(page, 'Which column holds the amount?');
    await page.getByLabel('Amount', { exact: true }).selectOption('Movimento');
    await press(page, 'Read it this way');
    await page.getByLabel('which currency').fill('usd');
    await press(page, 'Read it this way');
    await press(page, 'Remember for bank');
    await shown(page, 'remembered for bank');

    await page.reload();
    await upload(page, file);
    expect(await shown(page, 'needs a look')).toMatch(
      /Line 6[^]*"n\/a" is not an amount[^]*Matched\s1/,
    );
    const double = await page.getByRole('region', { name: 'Doubles' }).innerText();
    for (const part of [
      payouts.acme,
      'Line 3',
      'Line 5',
      '25.50 USD too much',
      '<img src=x> *ACME*',
    ])
      expect(double).toContain(part);
    await follow(page, payouts.acme);
    await page.goBack();
    await shown(page, '25.50 USD too much');
    await page.setViewportSize({ width: 390, height: 800 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  test('an effect in doubt is resolved from its row, by someone who may', async () => {
    const shop = await startSeededShop();
    const { world, clerk } = shop;
    const doubtful = await payInDoubt(shop);
    const file = bankStatement(world.bank.payments, later(world));
    const auditor = (await world.token('books', 'auditor')).authorization.slice('Bearer '.length);
    const [page, reader] = [
      await open(consoleLink(world, 'reconcile')),
      await open(consoleLink(world, 'reconcile', auditor)),
    ];
    await upload(reader, file);
    expect(await shown(reader, 'they show it as paid')).not.toContain('Resolve');

    await page.getByLabel('From').fill(today(world));
    await upload(page, file);
    await press(page, 'Resolve…');
    await shown(page, "this statement's digest, and line 6");
    await page.getByLabel('It happened').check();
    await page.getByLabel(`Type ${doubtful}`).fill(doubtful);
    await press(page, 'Record it');
    await shown(page, 'The statement agrees with the ledger');

    await world.settle();
    expect(clerk.unread().at(-1)?.text).toContain('Paid $80.00');
    expect(world.bank.paidTo('INITECH')).toHaveLength(1);
    const statement_sha256 = createHash('sha256').update(file).digest('hex');
    expect(await world.evidence('type=effect.reconciled')).toMatchObject([
      { command_id: doubtful, data: { statement_sha256, line: 6 } },
    ]);
  });
});
