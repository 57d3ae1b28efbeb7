import { cpSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { blocksOf, general } from '../support/manual.js';
import { runCli, spawnCli } from '../support/process.ts';
import { until } from '../support/until.ts';

const folder = mkdtempSync(join(tmpdir(), 'onceward-dev-'));
const start = () => spawnCli(['dev'], { PORT: '0' }, folder);
const chat = async (...lines: string[]) =>
  (await runCli(['chat'], {}, folder, lines.join('\n'))).output;
let dev: ReturnType<typeof start>;

beforeAll(async () => {
  cpSync(new URL('../../registry', import.meta.url), join(folder, 'registry'), { recursive: true });
  dev = start();
  await dev.prints(/is running/);
});

afterAll(async () => {
  await dev.kill('SIGTERM');
  rmSync(folder, { recursive: true, force: true });
});

test("the README's transcript is what the chat prints", async () => {
  const transcript = blocksOf('README.md').find(({ language }) => language === 'text').code;
  const typed = [...transcript.matchAll(/^\w+> (.*)$/gm)].map(([, line]) => line);

  const output = await chat(...typed);
  expect(general(output.slice(output.indexOf('customer> ')))).toBe(general(transcript));
});

test('one can switch person, and count at the bank', async () => {
  const output = await chat(
    'pay 25.50 to acme',
    '/as staff',
    'pay 25.50 to acme',
    '/1',
    '/redeliver',
    'pay 25.50 to acme',
    '/bank',
  );
  expect(output).toMatch(
    /not allowed[^]*Bank reference BANK-1[^]*duplicate_replayed[^]*already done[^]*The bank has acted once/,
  );
});

test("a checkout's link opens a page where one can pay, and Stripe's webhooks arrive", async () => {
  const buyer = '/as +12025550166';
  const [order] = /ORD-\d+/.exec(await chat(buyer, 'order latte', '/1'))!;
  const [link] = /http:\S+cs_test_\w+/.exec(await chat(buyer, `checkout ${order}`, '/1'))!;
  const press = (button: string) =>
    fetch(link, { method: 'POST', body: new URLSearchParams({ button }) });

  await press('Pay by card');
  await until('the receipt', async () => /, paid$/m.test(await chat(buyer, 'orders')));
  // Nothing polls a payment once it has succeeded.
  await press('Dispute it, and get the money back');
  await dev.prints(/effect_reversed/);
});

test('an edit to the registry goes live, and a wrong one is explained', async () => {
  const file = join(folder, 'registry/hours.yaml');
  writeFileSync(
    file,
    'commands:\n  - { id: shop.hours, summary: Hours, phrases: [hours], idempotency: { class: I0 }, reply: Always open }',
  );
  await dev.prints(/reloaded/);
  writeFileSync(file, 'commands:\n  - { id: hours }');
  await dev.prints(/hours\.yaml:2/);

  expect(await chat('hours')).toContain('Always open');
});

test('a second app on the same data folder is refused, and the secrets are for the owner alone', async () => {
  rmSync(join(folder, 'registry/hours.yaml'), { force: true });
  expect(await start().exited).toEqual({ code: 1, output: expect.stringMatching(/another/i) });
  for (const name of ['secret', 'admin-token', 'dev.json'])
    expect(statSync(join(folder, '.onceward', name)).mode & 0o077).toBe(0);
});

test('after it was killed it starts again with what it had', async () => {
  await chat('/as +12025550177', 'order 3 latte', '/1');
  const books = await chat('/as staff', 'pay 7 to kept', '/1', '/bank');
  await dev.kill('SIGKILL');
  dev = start();
  await dev.prints(/is running/);

  expect(await chat('/as +12025550177', 'order 3 latte')).toContain('already done');
  expect(await chat('/as staff', '/bank')).toContain(/The bank has acted.*/.exec(books)![0]);
});
