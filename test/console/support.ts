import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect } from '@jest/globals';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { spawnCli } from '../support/process.ts';
import { skips } from '../support/skip.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
/** So that the browser speaks to nobody but the service. */
const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

const executablePath =
  process.env.CHROMIUM_PATH ||
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

let browser: Browser;
const complaints: string[] = [];

/** Tests in a browser. Without one they skip, but fail in CI. No page may throw, or break its CSP. */
export function describeInBrowser(name: string, body: () => void) {
  if (skips(name, executablePath, 'there is no Chromium on PATH, and no CHROMIUM_PATH'))
    return describe.skip(name, body);
  describe(name, () => {
    beforeAll(async () => {
      if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM_PATH');
      browser = await chromium.launch({ executablePath, args: QUIET });
    });
    afterEach(async () => {
      await Promise.all(browser.contexts().map((context) => context.close()));
      expect(complaints.splice(0)).toEqual([]);
    });
    afterAll(() => browser?.close());
    body();
  });
}

export async function open(url: string, options: BrowserContextOptions = {}) {
  const page = await (await browser.newContext({ locale: 'en-US', ...options })).newPage();
  page.setDefaultTimeout(20_000);
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on(
    'console',
    (line) => /Content.Security.Policy/i.test(line.text()) && complaints.push(line.text()),
  );
  await page.goto(url);
  return page;
}

export const press = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: true }).last().click();
export const follow = (page: Page, name: string) =>
  page.getByRole('link', { name, exact: true }).first().click();

/** Holds requests back, as a slow network would, until the function that it gives is called. */
export async function hold(page: Page, url: string) {
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(url, (route) => released.then(() => route.continue()));
  return release;
}

/** The text of the view, once some of it fits. */
export async function shown(page: Page, text: string | RegExp) {
  await page.getByText(text).filter({ visible: true }).first().waitFor();
  return page.locator('main').innerText();
}

/** `onceward dev`, for the tests of one block. */
export function useDev() {
  const dev = { link: '', url: '', stop: async () => {} };
  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), 'onceward-console-'));
    cpSync(new URL('../../registry', import.meta.url), join(folder, 'registry'), {
      recursive: true,
    });
    const child = spawnCli(['dev'], { PORT: '0' }, folder);
    dev.stop = () =>
      child.kill('SIGTERM').then(() => rmSync(folder, { recursive: true, force: true }));
    dev.link = await child.prints(/The console: (\S+)\n/);
    dev.url = new URL(dev.link).origin;
  });
  afterAll(() => dev.stop());
  return dev;
}

/** Replaces the text of a file that is open in the editor. */
export async function retype(page: Page, file: string, text: string) {
  await page.getByRole('textbox', { name: file }).press('ControlOrMeta+a');
  await page.keyboard.press('Backspace');
  await page.keyboard.insertText(text);
}
