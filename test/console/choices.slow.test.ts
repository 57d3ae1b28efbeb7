import { expect, test } from '@jest/globals';
import { startCatalogue } from '../support/catalogue.ts';
import { ADMIN_TOKEN } from '../support/world.ts';
import { describeInBrowser, follow, open, press, shown } from './support.ts';

describeInBrowser('choices', () => {
  test("a command's page shows its label as text, and a trial says what it would search for", async () => {
    const shop = await startCatalogue({ given: [{ id: 'p1', label: '<b>Tea</b>' }] });
    const { commandId } = await shop.person().sayAndConfirm('buy tea');

    const page = await open(`${shop.url()}/console/commands/${commandId}#token=${ADMIN_TOKEN}`);
    expect(await shown(page, 'Chosen')).toMatch(/Chosen\s+<b>Tea<\/b>\s+product p1/);

    await follow(page, 'Registry');
    await page.getByLabel('Message').fill('buy 2 tea');
    await press(page, 'Try');
    expect(await shown(page, 'Searches for')).toMatch(/product: tea in products\s+Key\s+Not known/);
  });
});
