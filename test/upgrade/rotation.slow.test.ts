import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { URI } from 'otpauth';
import { holdLocks } from '../support/locks.ts';
import { runCli, spawnCli } from '../support/process.ts';
import { NEW, ONLY_NEW, tablesUnder } from '../support/rotation.ts';
import { alerts } from '../support/traffic.ts';
import { until } from '../support/until.ts';
import type { World } from '../support/world.ts';
import { chats, codeIn, doneAs, released, upgrade } from './released.ts';

const OLD = released.env.ONCEWARD_SECRET;
const BOTH = { ONCEWARD_SECRET: NEW, ONCEWARD_PREVIOUS_SECRET: OLD };
const PAYERS = 4;

/** People who pay without a pause. Each taps Confirm twice, and each message goes to the next replica. */
function startLoad(world: World, urls: () => string[]) {
  const asked: string[] = [];
  let [sent, done, isOn] = [0, 0, true];
  const people = Array.from({ length: PAYERS }, async (_, payer) => {
    const person = world.person();
    // As Meta does, it tries again when a replica has just gone.
    const deliver = (body: object) =>
      until('a replica to take the webhook', () =>
        person.deliver(body, urls()[sent++ % urls().length]).then(
          () => true,
          () => false,
        ),
      );
    for (let round = 0; isOn; round++) {
      const payee = `LOAD${payer}X${round}`;
      asked.push(`${payee} 100`);
      await deliver(person.compose(`tip 1 to ${payee}`));
      const prompt = await person.next(new RegExp(`${payee}[^]*confirm \\d`));
      await deliver(person.composeTap(prompt.buttons[0]));
      await deliver(person.composeTap(prompt.buttons[0]));
      await person.next(new RegExp(`Paid \\$1.00 to ${payee}`));
      done++;
    }
  });
  const all = Promise.all(people);
  return {
    /** Resolves once some more payments have gone through. */
    goesOn() {
      const wanted = done + PAYERS;
      return Promise.race([all, until('more payments', () => done >= wanted)]);
    },
    stop: () => ((isOn = false), all.then(() => asked)),
  };
}

test('the secret of a database from the released main is rotated under load, with nothing lost', async () => {
  const { world, service, people, paid } = await upgrade();
  const replicas = [service, await world.replica()];
  const auditor = await world.token('auditor', 'auditor');
  const load = startLoad(world, () => replicas.map(({ url }) => url));
  async function restartInTurn(settings: Record<string, string>) {
    for (const old of [...replicas]) {
      replicas.push(await world.replica(settings));
      replicas.shift();
      await old.stop();
      await load.goesOn();
    }
  }
  const rotate = [
    ['secret', 'rotate'],
    { DATABASE_URL: world.database.url, PORT: '0', ...BOTH },
    world.folder,
  ] as Parameters<typeof runCli>;

  await load.goesOn();
  await restartInTurn(BOTH);
  expect(await tablesUnder(world, NEW)).toEqual([]);

  // A row that is held keeps the first run from finishing, and it is killed partway.
  const held = await holdLocks(
    world,
    `SELECT FROM onceward.commands WHERE id = '${chats.paid.last.commandId}' FOR UPDATE`,
  );
  const first = spawnCli(...rotate);
  try {
    await until(
      'the tokens to be moved',
      async () => !(await tablesUnder(world, OLD)).includes('api_tokens'),
    );
  } finally {
    await first.kill();
  }
  await held.release();
  await load.goesOn();
  expect(await tablesUnder(world, OLD)).toContain('commands');
  await expect(world.replica(ONLY_NEW)).rejects.toThrow('has not finished');

  expect(await runCli(...rotate)).toEqual({
    code: 0,
    output: expect.stringContaining('no longer accepted'),
  });
  await restartInTurn(ONLY_NEW);
  const asked = await load.stop();
  await world.settle();

  expect(await tablesUnder(world, OLD)).toEqual([]);
  await expect(world.replica()).rejects.toThrow('ONCEWARD_SECRET is not the one');
  expect(paid().sort()).toEqual(asked.sort());

  // What the released main had left open, and what it had finished.
  expect((await people.tap.confirm(chats.tap.last)).text).toContain(doneAs('tap'));
  expect((await people.tap.confirm(chats.tap.last)).text).toContain('already done');
  expect((await people.code.say(`confirm ${codeIn(chats.code.last)}`)).text).toContain(
    doneAs('code'),
  );
  const totp = URI.parse(released.totp).generate({ timestamp: world.now().getTime() });
  expect((await people.totp.say(totp)).text).toContain(doneAs('totp'));
  await people.manager.confirm(released.approvalRequests[0]);
  expect((await people.paid.say('Tip $9.00 to PAID')).text).toContain('already done');
  expect(paid().slice(asked.length)).toEqual(['TAP 500', 'CODE 500', 'TOTP 800', 'TAPPED 60000']);

  expect((await world.api('/v1/evidence?limit=1', { headers: auditor })).status).toBe(200);
  expect(await alerts(world)).toEqual(['roles_held']);
  expect(world.logged.filter(({ level }) => level === 'error')).toEqual([]);

  await world.seal();
  writeFileSync(join(world.folder, 'before'), released.checkpoint);
  await world.cli('evidence', 'export', 'after');
  const newKey = (await world.api('/v1/log/key')).text.trim();
  const verify = (key: string) =>
    world.cli('evidence', 'verify', 'after', '--key', key, '--since', 'before');
  expect(await verify(released.logKey)).toEqual({
    code: 0,
    output: expect.stringContaining(newKey),
  });
  expect(await verify(newKey)).toEqual({ code: 0, output: expect.not.stringContaining('new key') });
}, 300_000);
