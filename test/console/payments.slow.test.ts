import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { loseNextAnswer } from '../support/payouts.ts';
import { runCli } from '../support/process.ts';
import { consoleLink, startSeededShop } from '../support/seeded-shop.ts';
import { describeInBrowser, follow, open, press, shown } from './support.ts';

describeInBrowser('the Payments page', () => {
  test('a month is exported and verified offline, and a changed amount fails', async () => {
    const { world, payouts } = await startSeededShop();
    const page = await open(consoleLink(world, 'payments'), { timezoneId: 'UTC' });

    await shown(page, 'Dana Manager');
    expect(await shown(page, 'Totals by day')).toMatch(/USD, money out\s+777\.00\s+3 payments/);
    expect(await page.getByRole('row', { name: /GLOBEX/ }).innerText()).toMatch(
      /750\.00 USD\s+Money out\s+GLOBEX\s+Succeeded\s+\S+\s+bank\s+Sam Clerk\s+Approved by Dana Manager/,
    );
    expect(await page.getByRole('img', { name: /money out.*: 777\.00$/ }).count()).toBe(1);

    async function saved(button: string) {
      const [download] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
      await download.saveAs(join(world.folder, download.suggestedFilename()));
      return download.suggestedFilename();
    }
    const [csv, xlsx] = [await saved('Export CSV'), await saved('Export .xlsx')];
    await follow(page, '← Month before');
    await shown(page, 'No payments match.');
    await world.cli('evidence', 'export', 'log');
    const key = (await world.api('/v1/log/key')).text.trim();
    const verify = (sheet: string) =>
      runCli(['evidence', 'verify', 'log', '--key', key, '--sheet', sheet], {}, world.folder);

    for (const sheet of [csv, xlsx])
      expect(await verify(sheet)).toEqual({
        code: 0,
        output: expect.stringMatching(
          /Verified: 5 payments in .*\nIt covers the payments from [\d-]{8}01 through [\d-]{10} among .*\n$/,
        ),
      });
    const text = readFileSync(join(world.folder, csv), 'utf8');
    writeFileSync(join(world.folder, 'changed.csv'), text.replace('"750.00"', '"75.00"'));
    expect(await verify('changed.csv')).toEqual({
      code: 1,
      output: expect.stringContaining(`row 6 (${payouts.globex}): its amount, currency, payee`),
    });
  }, 120_000);

  test("a person's page adds up what they paid and got back, and says that an undo is in doubt", async () => {
    const { world, clerk, payments, payouts } = await startSeededShop();
    loseNextAnswer(world);
    await clerk.sayAndConfirm(`undo ${payouts.acme}`);
    const pageOf = async (id: string) =>
      open(consoleLink(world, `people/${(await world.command(id)).envelope.actor_id}`));

    const page = await pageOf(payments.maria);
    await shown(page, 'USD, money in');
    await shown(page, 'Sam Clerk');
    expect(await shown(page, 'USD, money out')).toMatch(
      /USD, money in\s+[\d.]+\s+1 payment[^]*Refunds and undos[^]*USD, money out\s+1\.50\s+1 payment/,
    );
    const clerks = await pageOf(payouts.acme);
    expect(await shown(clerks, 'Undo:')).toMatch(/Executed → Undo: Outcome unknown/);
  }, 120_000);
});
