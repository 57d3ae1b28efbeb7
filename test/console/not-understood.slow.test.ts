import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { liveRegistry } from '../support/http.ts';
import { ADMIN_TOKEN, startWorld } from '../support/world.ts';
import { describeInBrowser, follow, open, press, shown } from './support.ts';

const MARKUP = '<b>x</b>: "y" # z';

async function add(page: Page, text: string, place: string) {
  const row = page.getByRole('row').filter({ hasText: text });
  await row.getByLabel('Command').selectOption(place);
  await row.getByRole('button', { name: 'Add' }).click();
  await row.getByRole('status').waitFor();
}

describeInBrowser('messages that were not understood', () => {
  test('an admin makes one an example and publishes it, and an auditor can only read them', async () => {
    const world = await startWorld();
    const clerk = world.person();
    for (const text of ['Are we rich yet?', 'are we rich yet', MARKUP]) await clerk.say(text);
    const before = (await liveRegistry(world)).files['base.yaml'];
    const page = await open(`${world.url()}/console/registry#token=${ADMIN_TOKEN}`);
    await follow(page, 'Not understood');
    expect(await shown(page, MARKUP)).toMatch(/are we rich yet\s+2 times\s+by 1 person/);

    await add(page, 'are we rich yet', 'balance.show');
    await add(page, MARKUP, 'Not a command');
    await page.reload();
    await shown(page, 'An example of balance.show');
    await follow(page, 'Review it in the editor');
    await page.getByLabel('Message').fill('so are we rich');
    await press(page, 'Try');
    expect(await shown(page, 'No phrase matches')).toMatch(/Starts\s+balance\.show/);
    await press(page, 'Review and publish…');
    await press(page, /^Publish/);
    await shown(page, 'Revision 2 is live.');

    expect((await liveRegistry(world)).files['base.yaml']).toBe(
      before.replace('[balance]\n', '[balance]\n    examples:\n      - are we rich yet\n') +
        `not_commands:\n  - '${MARKUP}'\n`,
    );

    expect((await clerk.say('are we rich yet')).text).toMatch(/The balance is/);

    const { token } = (await world.write('/v1/tokens', { name: 'audit', roles: ['auditor'] })).json;
    const auditors = await open(`${world.url()}/console/registry/not-understood#token=${token}`);
    expect(await shown(auditors, MARKUP)).not.toContain('Add');
  });
});
