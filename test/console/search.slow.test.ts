import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { done, handler } from '../../src/index.ts';
import { refuseNext } from '../support/payouts.ts';
import { consoleLink, startSeededShop } from '../support/seeded-shop.ts';
import { describeInBrowser, follow, open, press, shown } from './support.ts';

async function find(page: Page, typed: string) {
  await page.getByLabel('Find anything').fill(typed);
  await page.keyboard.press('Enter');
  await shown(page, `Results for “${typed}”`);
}

const rowOf = (page: Page, id: string) =>
  page
    .getByRole('row')
    .filter({ has: page.getByRole('link', { name: id }) })
    .first()
    .innerText();
const section = (page: Page, name: string) => page.getByRole('region', { name, exact: true });

describeInBrowser('finding things in the console', () => {
  test('a payment is found from an order number, and from a name', async () => {
    const { world, maria, orders, payments, refund } = await startSeededShop();
    const { reference } = await world.command(payments.maria);
    await maria.say('was that *really* 2*4.50?');
    const page = await open(consoleLink(world));

    await find(page, 'order 1');
    const row = await rowOf(page, payments.maria);
    for (const part of [
      'María Conceição',
      '9.00 USD',
      'Executed → Cancelled in part',
      reference,
      'Order ORD-1',
    ])
      expect(row).toContain(part);
    expect(await page.locator('main').innerText()).not.toContain(payments.john);
    await follow(page, payments.maria);
    await shown(page, 'Other commands on ORD-1');
    expect(await rowOf(page, refund)).toMatch(/Sam Clerk[^]*1\.50 USD/);
    expect(await rowOf(page, orders.maria.commandId)).toContain('2 × latte');

    await page.setViewportSize({ width: 390, height: 800 });
    await find(page, 'conceicao');
    expect(await rowOf(page, payments.maria)).toContain('Sender name María Conceição');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await section(page, 'People').getByRole('link').click();
    await shown(page, 'was that *really* 2*4.50?');
    expect(await rowOf(page, payments.maria)).toContain('9.00 USD');

    await find(page, 'nobody');
    await shown(page, 'Nothing matches');
  });

  test('on a phone, the menu is folded until it is wanted', async () => {
    const { world } = await startSeededShop();
    const page = await open(consoleLink(world), { viewport: { width: 390, height: 800 } });
    const menu = page.getByRole('navigation', { name: 'Sections' });

    await shown(page, 'Backlog');
    expect(await menu.isVisible()).toBe(false);
    await press(page, 'Menu');
    await follow(page, 'Payments');
    await shown(page, 'Totals by day');
    expect(await menu.isVisible()).toBe(false);
  });

  test("every list writes an amount in its reader's way", async () => {
    const { world } = await startSeededShop();
    const page = await open(consoleLink(world, 'commands'), { locale: 'pt-BR' });

    await shown(page, '750,00 USD');
    await follow(page, 'Payments');
    expect(await shown(page, 'Approved by')).toContain('750,00 USD');
  });

  test('a list has what was typed, the whole story, and the days of the tenant', async () => {
    const { world, clerk } = await startSeededShop({
      env: { ONCEWARD_TIME_ZONE: 'Pacific/Kiritimati' },
      files: {
        'memo.yaml': `commands: [{ id: memo.write, summary: Memo, phrases: ['memo {words}'], args: { words: { type: text } }, confirm: none, handler: memo, reply: '*Noted:* {words}' }]`,
      },
      handlers: { memo: handler({ run: () => done({}) }) },
    });
    const memo = await clerk.say('memo 2*3*4 is 24 * 1');
    refuseNext(world);
    const failed = await clerk.sayAndConfirm('pay 40 to initech note: *rush*');
    const retry = await clerk.sayAndConfirm(`retry ${failed.commandId}`);
    const page = await open(consoleLink(world, 'commands'), { timezoneId: 'Etc/GMT+12' });

    expect(await rowOf(page, memo.commandId)).toContain('Noted: 2*3*4 is 24 * 1');
    expect(await shown(page, 'Note: *rush*')).toContain(`Failed → Executed ${retry.commandId}`);
    const { created_at } = await world.command(memo.commandId);
    const day = new Date(created_at).toLocaleDateString('sv', { timeZone: 'Pacific/Kiritimati' });
    await page.getByLabel('From (Kiritimati time)').fill(day);
    await page.getByLabel('Through').fill(day);
    await press(page, 'Search');
    await page.waitForURL(/through=/);
    await rowOf(page, memo.commandId);

    await follow(page, failed.commandId);
    expect(await section(page, 'The whole story').innerText()).toMatch(
      new RegExp(`Failed\\s+This command[^]*Executed\\s+Retries ${failed.commandId}`),
    );
  });
});
