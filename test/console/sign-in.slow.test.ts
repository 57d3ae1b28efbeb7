import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { startHost } from '../support/host.ts';
import { PUBLIC, signIn } from '../support/sessions.ts';
import { startWorld } from '../support/world.ts';
import { describeInBrowser, follow, open, press, shown, useDev } from './support.ts';

const heading = (page: Page, name: string) => page.getByRole('heading', { name }).first().waitFor();

describeInBrowser('signing in from chat', () => {
  const dev = useDev();

  test("in the shop's simulator, an auditor gets a link that a preview cannot spend, and that works once", async () => {
    const simulator = await open(dev.link);
    await follow(simulator, 'Simulator');
    await follow(simulator, 'Auditor');
    await simulator.getByRole('textbox', { name: 'Message' }).fill('console');
    await simulator.keyboard.press('Enter');
    const link = await simulator.getByRole('link', { name: 'Open the link' }).getAttribute('href');

    const preview = await open(link!);
    await shown(preview, 'The link works once');
    await preview.waitForLoadState('networkidle');
    const page = await open(link!);
    await press(page, 'Sign in');
    await heading(page, 'Overview');
    expect(page.url()).toBe(`${dev.url}/console/`);
    expect(await page.getByRole('navigation').first().innerText()).not.toMatch(/People|Simulator/);

    await press(preview, 'Sign in');
    await shown(preview, 'This link was used already');

    await page.reload();
    await page.getByTitle('Sessions').click();
    await shown(page, 'This session');
    await follow(simulator, 'People');
    await follow(simulator, 'Sessions');
    await press(simulator, 'End');
    await shown(simulator, 'Nobody is signed in from chat.');
    await follow(page, 'Commands');
    await shown(page, 'To sign in as yourself');
  });

  test.each([
    ['Staff', ['Overview', 'Commands', 'Needs attention', 'People']],
    ['Manager', ['Payments', 'Reconcile', 'People']],
  ])("the shop's %s can sign in", async (role, sections) => {
    const simulator = await open(dev.link);
    await follow(simulator, 'Simulator');
    await follow(simulator, role);
    await simulator.getByRole('textbox', { name: 'Message' }).fill('console');
    await simulator.keyboard.press('Enter');
    const link = await simulator.getByRole('link', { name: 'Open the link' }).getAttribute('href');

    const page = await open(link!);
    await press(page, 'Sign in');
    await heading(page, sections[0]);
    const menu = page.getByRole('navigation', { name: 'Sections' });
    expect(await menu.getByRole('link').allInnerTexts()).toEqual(sections);
    await press(page, 'Sign out');
    await shown(page, 'To sign in as yourself');
  });

  test('under the path of another app, an admin signs in and out', async () => {
    const env = { ONCEWARD_PUBLIC_URL: 'https://shop.example/back/chat' };
    const world = await startWorld({ start: false, env });
    const host = await startHost(world, (app, { middleware }) => app.use('/back/chat', middleware));
    world.use(`${host}/back/chat`);
    await world.admin.send('console');
    const [, path] = /https:\/\/shop\.example(\S+)/.exec((await world.admin.next()).text)!;

    const page = await open(host + path);
    await press(page, 'Sign in');
    await heading(page, 'Overview');
    expect((await world.api('/v1/console-sessions')).json.items).toHaveLength(1);
    await press(page, 'Sign out');

    await shown(page, 'To sign in as yourself');
    expect((await world.api('/v1/console-sessions')).json.items).toEqual([]);
  });
});

test('the CLI lists a session and ends it', async () => {
  const world = await startWorld({ env: PUBLIC });
  const { id, actorId, headers } = await signIn(world, world.admin);

  expect((await world.cli('sessions', 'list')).output).toMatch(new RegExp(`${id} +${actorId}`));
  expect((await world.cli('sessions', 'end', id)).code).toBe(0);
  expect((await world.api('/v1/me', { headers })).status).toBe(401);
});
