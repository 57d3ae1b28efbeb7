import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { buildRegistry } from '../../src/registry/registry.ts';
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
