import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { buildRegistry } from '../../src/registry/registry.ts';
import { unfitRecords } from '../support/contracts.ts';
import { startWorld } from '../support/world.ts';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const example = (page: string, language: string) =>
  readFileSync(join(ROOT, 'docs', page), 'utf8')
    .split(`\`\`\`${language}\n`)[1]
    .split('```')[0];

test("the registry page's example is a good registry", () => {
  const { registry, problems } = buildRegistry({ 'example.yaml': example('registry.md', 'yaml') });

  expect(problems).toEqual([]);
  expect(registry!.commands.get('payout.send')!.shields).toEqual(['S3', 'S4']);
});

test("the evidence page's example is a good record", () => {
  expect(unfitRecords([JSON.parse(example('evidence.md', 'json'))])).toEqual([]);
});

test("the auditing page's steps lead from an auditor's token to a verified export", async () => {
  const world = await startWorld();
  await world.person().sayAndConfirm('pay 5 to acme');
  await world.seal();
  const { token } = (await world.write('/v1/tokens', { name: 'audit', roles: ['auditor'] })).json;
  const script = `onceward() { "${process.execPath}" "${ROOT}/dist/cli/main.js" "$@"; }\n${example('auditing.md', 'sh')}`;
  const env = { ONCEWARD_URL: world.url(), ONCEWARD_TOKEN: token };

  const { stdout } = await promisify(execFile)('/bin/sh', ['-ec', script], {
    cwd: world.folder,
    env,
  });

  expect(stdout).toMatch(/Verified[^]*only grown[^]*all agree/);
});

test("the handlers page's example runs as it is written", async () => {
  const world = await startWorld({
    start: false,
    files: { 'base.yaml': example('handlers.md', 'yaml') },
  });
  mkdirSync(join(world.folder, 'node_modules'));
  symlinkSync(ROOT, join(world.folder, 'node_modules/onceward'));
  writeFileSync(join(world.folder, 'handlers.mjs'), example('handlers.md', 'js'));
  await world.spawn({ ONCEWARD_HANDLERS: 'handlers.mjs' });

  for (const outcome of [/Seat 4B is yours/, /Someone has 4B already/]) {
    const guest = world.person();
    await guest.send('seat 4b');
    await guest.deliver(guest.composeTap((await guest.next()).buttons[0]));
    expect((await guest.next()).text).toMatch(outcome);
  }
});
