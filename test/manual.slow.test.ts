import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { example } from './support/manual.js';
import { spawnNode } from './support/process.ts';
import { ADMIN_TOKEN, afterTest, startWorld } from './support/world.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs a page's shell lines, where `onceward` is the build. */
async function shell(script: string, cwd: string, env: object) {
  const prelude = `onceward() { "${process.execPath}" "${ROOT}/dist/cli/main.js" "$@"; }`;
  const options = { cwd, env: { PATH: process.env.PATH, ...env } };
  return (
    await promisify(execFile)('/bin/bash', ['--norc', '-ec', `${prelude}\n${script}`], options)
  ).stdout;
}

test("the auditing page's steps lead from an auditor's token to a verified export", async () => {
  const world = await startWorld();
  await world.person().sayAndConfirm('pay 5 to acme');
  await world.seal();
  const { token } = (await world.write('/v1/tokens', { name: 'audit', roles: ['auditor'] })).json;
  const env = { ONCEWARD_URL: world.url(), ONCEWARD_TOKEN: token };

  const stdout = await shell(example('auditing.md', 'sh'), world.folder, env);

  expect(stdout).toMatch(/Verified[^]*only grown[^]*all agree/);
});

const HOST_APP = `
import express from 'express';
import { createOnceward } from 'onceward';
import handlers from './handlers.mjs';

const onceward = await createOnceward({ handlers });
const server = express()
  .use('/onceward', onceward.middleware)
  .listen(0, '127.0.0.1', () => console.log('Listening on', server.address().port));
process.once('SIGTERM', () => server.close(() => onceward.stop()));`;

test("the handlers page's example runs as it is written, in an Express app", async () => {
  const world = await startWorld({
    start: false,
    files: { 'base.yaml': example('handlers.md', 'yaml') },
  });
  mkdirSync(join(world.folder, 'node_modules'));
  symlinkSync(ROOT, join(world.folder, 'node_modules/onceward'));
  symlinkSync(join(ROOT, 'node_modules/express'), join(world.folder, 'node_modules/express'));
  writeFileSync(join(world.folder, 'handlers.mjs'), example('handlers.md', 'js'));
  writeFileSync(join(world.folder, 'app.mjs'), HOST_APP);
  const app = spawnNode(['app.mjs'], world.env, world.folder);
  afterTest(() => app.kill());
  world.use(`http://127.0.0.1:${await app.prints(/Listening on (\d+)/)}/onceward`);

  for (const outcome of [/Seat 4B is yours/, /Someone has 4B already/]) {
    const guest = world.person();
    await guest.send('seat 4b');
    await guest.deliver(guest.composeTap((await guest.next()).buttons[0]));
    expect((await guest.next()).text).toMatch(outcome);
  }
  expect((await app.kill('SIGTERM')).code).toBe(0);
});

test('the examples of the API, tokens, tenants, import and publishing pages work on the shop', async () => {
  const world = await startWorld({
    shop: true,
    files: { 'agent.yaml': 'roles: { agent: [commands:submit] }' },
  });
  const staff = await world.personWith('staff');
  await staff.sayAndConfirm('price latte 4');
  await staff.sayAndConfirm('price latte 5');
  await staff.say('price latte 5');
  mkdirSync(join(world.folder, '.onceward'));
  writeFileSync(join(world.folder, '.onceward/admin-token'), ADMIN_TOKEN);
  writeFileSync(join(world.folder, 'staff.csv'), example('importing-people.md', 'text'));
  const here = (text: string) =>
    text
      .replace('http://127.0.0.1:3000', world.url())
      .replaceAll('https://bank.example', world.bank.url);
  const run = (script: string) => shell(here(script), world.folder, { ONCEWARD_URL: world.url() });

  expect(JSON.parse(await run(example('api.md', 'sh'))).items).toHaveLength(1);
  const command = { ...JSON.parse(example('api.md', 'json')), actor_id: staff.number };
  expect((await world.write('/v1/commands', command)).json.state).toBe('awaiting_confirmation');
  for (const page of ['tokens.md', 'tenants.md']) {
    const token = (await run(example(page, 'sh'))).trim();
    expect(
      (await world.api('/v1/me', { headers: { authorization: `Bearer ${token}` } })).status,
    ).toBe(200);
  }
  expect(await run(example('tenants.md', 'sh', 1))).toContain('was updated');
  expect(await run('onceward actors import staff.csv')).toContain('2 accepted');
  expect((await fetch(here(example('publishing.md', 'yaml')).split('=')[1])).status).toBe(200);
});
