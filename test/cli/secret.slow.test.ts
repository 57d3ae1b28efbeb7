import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { replaceGenerated } from '../../src/app/rotation/generated.ts';
import { runCli, spawnCli, type Env } from '../support/process.ts';
import { BOTH, idOf, NEW, OLD, ONLY_NEW, tablesUnder } from '../support/rotation.ts';
import { afterTest, startWorld } from '../support/world.ts';

const says = (code: number, text: string) => ({ code, output: expect.stringContaining(text) });

test('it refuses what would do harm, and doctor says what comes next', async () => {
  const world = await startWorld({ start: false, tampers: true });
  const run = (args: string[], env: Env) => runCli(args, { ...world.env, ...env }, world.folder);
  const rotate = (env: Env, ...more: string[]) => run(['secret', 'rotate', ...more], env);
  expect(await rotate(BOTH)).toEqual(says(1, 'never used this database'));
  const service = await world.replica();
  const { commandId } = await world.person().say('pay 5 to acme');
  await service.stop();

  expect(await rotate({})).toEqual(says(0, 'To change it, set'));
  expect(await rotate(ONLY_NEW)).toEqual(says(1, 'give the original as ONCEWARD_PREVIOUS_SECRET'));
  await world.sql('ALTER TABLE onceward.actors ADD sealed_later text');
  expect(await rotate(BOTH)).toEqual(says(1, 'actors.sealed_later, which this version cannot'));
  await world.sql('ALTER TABLE onceward.actors DROP sealed_later');
  expect(await tablesUnder(world, NEW)).toEqual([]);
  expect(await run(['doctor'], BOTH)).toEqual(says(0, `ready for ${idOf(NEW)}`));

  await world.sql(`UPDATE onceward.commands SET reason = 'edited'`);
  expect(await rotate(BOTH)).toEqual(says(1, `commands  default/${commandId}`));
  expect(await run(['doctor'], BOTH)).toEqual(says(0, 'has not finished'));
  expect(await rotate({ ONCEWARD_SECRET: OLD, ONCEWARD_PREVIOUS_SECRET: NEW })).toEqual(
    says(1, 'swapped'),
  );
  expect(await rotate(BOTH, '--abandon-altered')).toEqual(says(0, 'no longer accepted'));
}, 120_000);

test("the generated secret is replaced for serve's and dev's databases, also after an interruption", async () => {
  const world = await startWorld({ start: false });
  const env = { ...world.env, DATABASE_URL: '', ONCEWARD_SECRET: '' };
  const dataDir = join(world.folder, '.onceward');
  const secret = () => readFileSync(join(dataDir, 'secret'), 'utf8').trim();
  const rotate = () => runCli(['secret', 'rotate'], { PORT: '0' }, world.folder);
  async function during(subcommand: 'serve' | 'dev', act = async () => {}) {
    const child = spawnCli([subcommand], env, world.folder);
    afterTest(() => child.kill('SIGTERM'));
    if (subcommand === 'serve') world.use(await child.prints(/"url":"([^"]+)"/));
    else await child.prints(/To chat with it/);
    await act();
    await child.kill('SIGTERM');
  }
  const person = world.person();
  let prompt;
  expect(await rotate()).toEqual(says(1, 'never used this database'));
  await during('dev');
  await during('serve', async () => {
    await person.send('pay 5 to acme');
    prompt = await person.next(/confirm \d/);
  });
  const first = secret();

  // As a run leaves the folder if it is killed before it reaches the databases.
  replaceGenerated(dataDir);
  const second = secret();
  await during('serve', async () => expect((await rotate()).code).toBe(1));
  expect(await rotate()).toEqual(says(0, `\`onceward dev\` now uses the secret ${idOf(second)}`));
  expect(await rotate()).toEqual(says(0, 'The old secret is gone'));

  expect(new Set([first, second, secret()]).size).toBe(3);
  expect(existsSync(join(dataDir, 'previous-secret'))).toBe(false);
  expect(statSync(join(dataDir, 'secret')).mode & 0o777).toBe(0o600);
  await during('dev');
  await during('serve', async () => {
    await person.deliver(person.composeTap(prompt.buttons[0]));
    await person.next(/Paid/);
  });
  expect(world.bank.payments).toHaveLength(1);
}, 240_000);
