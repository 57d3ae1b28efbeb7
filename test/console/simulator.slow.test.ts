import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { describeInBrowser, follow, open, press, retype, shown, useDev } from './support.ts';

async function say(page: Page, text: string) {
  await page.getByRole('textbox', { name: 'Message' }).fill(text);
  await page.keyboard.press('Enter');
}

describeInBrowser('the console under dev', () => {
  const dev = useDev();

  async function simulator(as: string) {
    const page = await open(dev.link);
    await follow(page, 'Simulator');
    await follow(page, as);
    return page;
  }

  test('an order that is delivered five times, and confirmed five times, is placed once', async () => {
    const page = await simulator('Customer');
    expect(page.url()).not.toContain('token');
    await page.getByLabel('Deliver every webhook five times').check();

    await say(page, 'order 2 espresso');
    await press(page, 'Confirm');
    await shown(page, 'Order ORD-1');
    await say(page, 'products');

    const text = await shown(page, /espresso: \$3.50/);
    expect(text).toMatch(/espresso: \$3.50 \(98/);
    expect(
      [text.match(/To confirm/g), text.match(/Order ORD-/g)].map((found) => found?.length),
    ).toEqual([1, 1]);
    expect(await shown(page, '× 4')).toContain('Duplicate replayed');
    await page.getByLabel('Deliver every webhook five times').uncheck();
  });

  test('a voice note is answered with what was heard', async () => {
    const page = await simulator('Customer');
    await page.getByRole('textbox', { name: 'Message' }).fill('Products, please.');
    await press(page, 'Speak');
    expect(await shown(page, 'I heard: “Products, please.”')).toContain('(voice note) Products');
  });

  test('a payment whose answer is lost is told as unknown, then found, and the bank counts one', async () => {
    const page = await simulator('Staff');
    await page.getByLabel('The bank pays, but its answer is lost').check();

    await say(page, 'pay 25.50 to acme');
    await press(page, 'Confirm');

    expect(await shown(page, 'Paid $25.50 to ACME')).toMatch(/Not known yet[^]*Done/);
    expect(await shown(page, 'BANK-1: $25.50 to ACME')).toContain('1 payment\n');
    await page.getByLabel('The bank pays, but its answer is lost').uncheck();
    await page
      .getByRole('region', { name: 'Live evidence' })
      .getByRole('link', { name: /^C-/ })
      .first()
      .click();
    expect(await shown(page, 'Looked up at the provider: done')).toMatch(
      /pay 25.50 to acme[^]*Confirmed by[^]*Attempt 1: no clear answer[^]*Looked up[^]*Executed[^]*Delivered/,
    );
  });

  test('a payment waits while the bank is down, and goes once when it is back', async () => {
    const page = await simulator('Staff');
    await page.getByLabel('The bank is down').check();
    await say(page, 'pay 7 to patient');
    await shown(page, 'pay $7.00 to PATIENT');
    await press(page, 'Confirm');
    await page.locator('.feed li').first().getByText('effect.answered').waitFor();
    expect(await page.locator('main').innerText()).not.toContain('Paid $7.00');

    await page.getByLabel('The bank is down').uncheck();

    expect((await shown(page, /BANK-\d: \$7.00/)).match(/BANK-\d: \$7.00/g)).toHaveLength(1);
  });

  test('a command is written, mended where its error is shown, tried, published and used', async () => {
    const page = await open(dev.link);
    await follow(page, 'Registry');
    await follow(page, 'Edit');
    await press(page, 'Add a file…');
    await page.getByLabel('Name').fill('hours.yaml');
    await press(page, 'Add');
    const command =
      'commands: [{ id: shop.hours, summary: Hours, phrases: [hours], idempotency: { class: I0 }, reply: Open from nine }]';
    await retype(page, 'hours.yaml', command.replace('reply', 'replay'));
    expect(await shown(page, 'did you mean reply?')).toContain('hours.yaml:1');
    await page.locator('.cm-lintRange-error').first().waitFor();

    await retype(page, 'hours.yaml', command);
    await page.getByLabel('Message').fill('order 2 latte');
    await press(page, 'Try');
    expect(await shown(page, /"quantity": 2/)).toMatch(/Key\s+[0-9a-f]{64}/);
    await press(page, 'Review and publish…');
    await shown(page, '+++ b/hours.yaml');
    await press(page, 'Publish');
    await shown(page, 'Revision 2 is live');

    await follow(page, 'Simulator');
    await say(page, 'hours');
    expect(await shown(page, 'Open from nine')).toMatch(/hours\s+Open from nine/);
  });

  test("the simulator's route needs the operator's token, and the pages have a strict policy", async () => {
    const post = (path: string, body: object, token: string) =>
      fetch(dev.url + path, {
        method: 'POST',
        body: JSON.stringify(body),
        headers: { authorization: `Bearer ${token}`, 'idempotency-key': 'k' },
      });
    const admin = await (
      await post('/v1/tokens', { name: 'admin', roles: ['admin'] }, dev.link.split('=')[1])
    ).json();

    for (const [token, status] of [
      ['', 401],
      [admin.token, 403],
    ])
      expect((await post('/v1/simulator', { do: 'look', from: 0 }, token)).status).toBe(status);
    const policy = (await fetch(`${dev.url}/console/commands`)).headers.get(
      'content-security-policy',
    );
    expect(policy).toMatch(/default-src 'none'; script-src 'self';/);
    expect(policy).not.toContain('unsafe');
  });
});
