import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { runCli, spawnCli, spawnNode } from '../support/process.ts';
import { afterTest, startWorld } from '../support/world.ts';

const EXAMPLE = readFileSync(new URL('../../.env.example', import.meta.url), 'utf8');
const INDEX = new URL('../../dist/index.js', import.meta.url).href;

/** A folder whose `.env` has all that `serve` needs, but for the database. */
async function startFolder() {
  const world = await startWorld({ start: false });
  const { folder } = world;
  const { DATABASE_URL, ...others } = world.env;
  const write = (name: string, ...lines: string[]) =>
    writeFileSync(join(folder, name), lines.join('\n'));
  async function run(subcommand: string, until: RegExp, ...lines: string[]) {
    write('.env', ...lines);
    const child = spawnCli([subcommand], others, folder);
    afterTest(() => child.kill());
    await child.prints(until);
    return (await child.kill('SIGTERM')).output;
  }
  const serve = (...lines: string[]) => run('serve', /Listening/, ...lines);
  return { folder, DATABASE_URL, others, write, run, serve };
}

test('serve names its database without the password, and every subcommand remarks once', async () => {
  const { folder, DATABASE_URL, others, write, serve } = await startFolder();
  const url = new URL(DATABASE_URL);
  url.password ||= 'hunter2';
  write('database-url', url.href, '');
  const output = await serve('  # production', 'DATABASE_URL_FILE=database-url', 'MINE=“hunter2”');

  expect(output).toContain(`Using the PostgreSQL database ${url.pathname.slice(1)} at ${url.host}`);
  expect(output).not.toMatch(new RegExp(`hunter2|:${url.password}@`));
  expect(existsSync(join(folder, '.onceward'))).toBe(false);
  const checked = await runCli(['registry', 'check'], others, folder);
  for (const said of [output, checked.output])
    expect(said.match(/warning: \.env:3: MINE has a curly quote/g)).toHaveLength(1);
  expect(JSON.parse((await runCli(['doctor', '--json'], others, folder)).output)).toMatchObject({
    ok: true,
    items: expect.arrayContaining([
      expect.objectContaining({ status: 'warning', detail: expect.stringContaining('.env:3') }),
    ]),
  });
});

test('an address that is not read makes no embedded database, and stops none that is in use', async () => {
  const { folder, DATABASE_URL, others, write, run, serve } = await startFolder();
  const lost = `# DATABASE_URL=${DATABASE_URL}`;
  const refused = {
    code: 1,
    output: expect.stringContaining('.env:1: DATABASE_URL is commented out'),
  };
  write('.env', lost);
  const library = `await (await import('${INDEX}')).createOnceward()`;

  expect(await runCli(['serve'], others, folder)).toEqual(refused);
  expect(await runCli(['doctor'], others, folder)).toEqual(refused);
  expect(await spawnNode(['--input-type=module', '-e', library], others, folder).exited).toEqual(
    refused,
  );
  expect(existsSync(join(folder, '.onceward'))).toBe(false);

  await run('dev', /To chat with it/, lost);
  expect(await runCli(['serve'], others, folder)).toEqual(refused);

  expect(await serve(EXAMPLE)).toMatch(/DATABASE_URL is empty, so a new, empty embedded database/);
  const again = await serve(lost);
  expect(again).toContain('Using the embedded database in');
  expect(again).not.toContain('new, empty');
}, 180_000);
