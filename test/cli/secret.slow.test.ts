import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { createLog } from '../../src/app/log.ts';
import { replaceGenerated } from '../../src/app/rotation/generated.ts';
import { startService } from '../../src/app/service.ts';
import { readSettings } from '../../src/app/settings/read.ts';
import { checkDatabase } from '../../src/cli/subcommands/doctor/database.ts';
import type { Simulator } from '../../src/http/v1/chats/simulator.ts';
import handlers from '../fixtures/handlers.js';
import { findingsOf } from '../support/contracts.ts';
import { runCli, type Env } from '../support/process.ts';
import { BOTH, idOf, NEW, OLD, ONLY_NEW, tablesUnder } from '../support/rotation.ts';
import { startWorld } from '../support/world.ts';

const says = (code: number, text: string) => ({ code, output: expect.stringContaining(text) });

test('it refuses what would do harm, and doctor says what comes next', async () => {
  const world = await startWorld({ start: false, tampers: true });
  const rotate = (env: Env, ...more: string[]) =>
    runCli(['secret', 'rotate', ...more], { ...world.env, ...env }, world.folder);
  const doctor = async () =>
    (await checkDatabase({ DATABASE_URL: world.database.url, ...BOTH })).detail;
  expect(await rotate(BOTH)).toEqual(says(1, 'never used this database'));
  const service = await world.replica();
  const { commandId } = await world.person().say('pay 5 to acme');
  await service.stop();

  expect(await rotate({})).toEqual(says(0, 'To change it, set'));
  expect(await rotate(ONLY_NEW)).toEqual(says(1, 'give the original as ONCEWARD_PREVIOUS_SECRET'));
  const swapped = { ONCEWARD_SECRET: OLD, ONCEWARD_PREVIOUS_SECRET: NEW };
  expect(await rotate(swapped)).toEqual(says(1, 'Nothing was rotated'));
  expect((await checkDatabase({ DATABASE_URL: world.database.url, ...swapped })).fix).toContain(
    'swap them',
  );
  await world.sql('ALTER TABLE onceward.actors ADD sealed_later text');
  expect(await rotate(BOTH)).toEqual(says(1, 'actors.sealed_later, which this version cannot'));
  await world.sql('ALTER TABLE onceward.actors DROP sealed_later');
  expect(await tablesUnder(world, NEW)).toEqual([]);
  expect(await doctor()).toContain(`ready for ${idOf(NEW)}`);

  await world.sql(`UPDATE onceward.commands SET reason = 'edited'`);
  expect(await rotate(BOTH)).toEqual(says(1, `commands  default/${commandId}`));
  expect(await doctor()).toContain('has not finished');
  expect(await rotate(swapped)).toEqual(says(1, 'swapped'));
  expect(await rotate(BOTH, '--abandon-altered')).toEqual(says(0, 'no longer accepted'));
  expect(await rotate(BOTH)).toEqual(says(0, 'already uses only'));
}, 120_000);

test("the generated secret is replaced for serve's and dev's databases, also after an interruption", async () => {
  const world = await startWorld({ start: false, tampers: true });
  const dataDir = join(world.folder, '.onceward');
  const env = { DATABASE_URL: '', ONCEWARD_SECRET: '', ONCEWARD_DATA_DIR: dataDir };
  const secret = () => readFileSync(join(dataDir, 'secret'), 'utf8').trim();
  const rotate = () => runCli(['secret', 'rotate'], { PORT: '0' }, world.folder);
  const asDev = { handlers, log: createLog('silent'), simulator: {} as Simulator };
  const startDev = () => startService(readSettings({ ...world.env, ...env }), asDev);
  const person = world.person();
  await (await startDev()).stop();
  const before = await world.replica(env);
  const prompt = await person.say('pay 5 to acme');
  await before.stop();
  const first = secret();

  // As a run leaves the folder if it is killed before it reaches the databases.
  replaceGenerated(dataDir);
  const second = secret();
  const between = await world.replica(env);
  expect(await rotate()).toEqual(says(1, dataDir));
  await between.stop();
  expect(await rotate()).toEqual(says(0, `\`onceward dev\` now uses the secret ${idOf(second)}`));
  expect(await rotate()).toEqual(says(0, 'The old secret is gone'));

  expect(new Set([first, second, secret()]).size).toBe(3);
  expect(existsSync(join(dataDir, 'previous-secret'))).toBe(false);
  expect(statSync(join(dataDir, 'secret')).mode & 0o777).toBe(0o600);
  await (await startDev()).stop();
  const after = await world.replica(env);
  expect((await person.confirm(prompt)).text).toContain('Paid');
  expect([world.bank.payments.length, await findingsOf(after)]).toEqual([1, []]);
}, 240_000);
