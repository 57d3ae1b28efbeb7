import { expect, test } from '@jest/globals';
import { startBaskets } from '../support/baskets.ts';
import { ADMIN_TOKEN } from '../support/world.ts';
import { describeInBrowser, open, shown } from './support.ts';

describeInBrowser('lists', () => {
  test("a command's page has a row for each line, with its label as text", async () => {
    const { world, customer } = await startBaskets(['<b>Tea</b>', 'Milk']);
    const { commandId } = await customer.say('cart 3 milk and 2 tea');

    const page = await open(`${world.url()}/console/commands/${commandId}#token=${ADMIN_TOKEN}`);

    expect(await shown(page, 'List: cart')).toMatch(/Quantity\s+<b>Tea<\/b>\s+2\s+Milk\s+3/i);
  });
});
