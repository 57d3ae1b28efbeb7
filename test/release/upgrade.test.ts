// The released commit runs as a process, and today's build takes over its database.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { losesAnswer } from '../../src/simulator/faults.ts';
import { DAY, MINUTE } from '../../src/values/time.ts';
import type { Person } from '../support/person.ts';
import { spawnNode } from '../support/process.ts';
import { gate, until } from '../support/until.ts';
import { ADMIN_TOKEN, afterTest, startWorld } from '../support/world.ts';
import handlers from './handlers.js';
import { FOLDER } from './location.js';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const paysTo = (to: string) => (request) => request.method === 'POST' && request.body.to === to;

async function startRelease() {
  const world = await startWorld({
    start: false,
    handlers: handlers.handlers,
    env: { ONCEWARD_REGISTRY: here('registry'), ONCEWARD_HANDLERS: here('handlers.js') },
  });
  const released = (args: string[], env = {}) =>
    spawnNode([join(FOLDER, 'dist/cli/main.js'), ...args], { ...world.env, ...env }, world.folder);
  const old = released(['serve']);
  afterTest(() => old.kill());
  const url = await old.prints(/"url":"([^"]+)"/);
  world.use(url);

  // The release is not on the test's clock, so each reply is waited for.
  const ask = async (person: Person, text: string, reply = /./) => (
    await person.send(text),
    person.next(reply)
  );
  async function confirmed(person: Person, text: string) {
    const prompt = await ask(person, text, /confirm \d+/);
    await person.deliver(person.composeTap(prompt.buttons[0]));
    return prompt;
  }
  async function withRole(role: string) {
    const person = world.person();
    await ask(person, 'help');
    await confirmed(world.admin, `grant ${role} to ${person.number}`);
    await world.admin.next(/Done/);
    return person;
  }
  const states = async (table: string) =>
    (await world.sql(`SELECT state FROM onceward.${table} ORDER BY state`)).map((row) => row.state);
  const paid = () => world.bank.payments.map(({ to }) => to).sort();
  const oldCli = (...args: string[]) =>
    released(args, { ONCEWARD_URL: url, ONCEWARD_TOKEN: ADMIN_TOKEN }).exited;
  return { world, old, url, released, oldCli, ask, confirmed, withRole, states, paid };
}

test('today’s build takes over all that the release left, and its exports still verify', async () => {
  const { world, old, oldCli, ask, confirmed, withRole, states, paid } = await startRelease();
  const { bank } = world;
  const names = 'open approval done refused lost pending sent behind moved'.split(' ');
  const manager = await withRole('manager');
  const clerks: Record<string, Person> = {};
  for (const name of names) clerks[name] = await withRole('clerk');

  const open = await ask(clerks.open, 'pay 1 to open', /confirm/);
  await confirmed(clerks.approval, 'pay 600 to approval');
  const approval = await manager.next(/APPROVAL/);
  await confirmed(clerks.done, 'pay 3 to done');
  const done = await clerks.done.next(/Done/);
  bank.faults.next(paysTo('REFUSED'), () => ({ status: 422, body: { error: 'closed' } }));
  const refused = await confirmed(clerks.refused, 'pay 4 to refused');
  bank.faults.next(paysTo('LOST'), losesAnswer);
  const lost = await confirmed(clerks.lost, 'tip 5 to lost');
  await confirmed(clerks.pending, 'remit 6 to pending');
  await until(
    'those to settle',
    async () => (await states('effects')).join() === 'failed,pending,succeeded,unknown',
  );
  const silence = gate();
  afterTest(silence.open);
  bank.faults.next(paysTo('SENT'), async (act) => (act(), await silence.pass(), 'cut'));
  await confirmed(clerks.sent, 'wire 7 to sent');
  await silence.reached;
  await confirmed(clerks.behind, 'wire 8 to behind');

  const moved = world.person({ phone: '+12025559999' });
  await clerks.moved.send({ type: 'system', system: { wa_id: moved.number.slice(1) } });
  const reinstate = /reinstate A-\w+/.exec((await world.admin.next(/reinstate/)).text)![0];
  const away = world.person();
  await away.send('help', { timestamp: String(Math.floor((Date.now() - 2 * DAY) / 1000)) });
  await until('a held reply', async () => (await states('outbox')).includes('held'));
  await until('every state', async () => new Set(await states('effects')).size === 6);

  const key = (await oldCli('evidence', 'key')).output.trim();
  await until(
    'the seal',
    async () => (await world.sql('SELECT FROM onceward.unsealed')).length === 0,
  );
  expect(await oldCli('evidence', 'export', 'before')).toMatchObject({ code: 0 });
  await old.kill();
  await world.replica();

  expect((await clerks.open.confirm(open)).text).toContain(`*Done* · ${open.commandId}`);
  await manager.confirm(approval);
  expect((await clerks.done.say('pay 3 to done')).text).toContain(done.text);
  expect((await moved.say('pay 9 to moved')).text).toContain('not allowed');
  await world.admin.sayAndConfirm(reinstate);
  await moved.sayAndConfirm('pay 9 to moved');
  expect(await away.write('pending')).toHaveLength(2);
  await clerks.refused.sayAndConfirm(`retry ${refused.commandId}`);
  await world.admin.sayAndConfirm(`resolve ${lost.commandId} done`);
  await bank.finish(bank.payments.find(({ to }) => to === 'PENDING')!.id, 'paid');
  for (let minutes = 0; minutes < 5; minutes++) await world.pass(MINUTE);

  expect(paid()).toEqual(names.map((name) => name.toUpperCase()).sort());
  expect(await states('effects')).toEqual(['failed', ...Array(9).fill('succeeded')]);
  for (const name of ['approval', 'lost', 'pending', 'sent', 'behind'])
    expect(clerks[name].unread().at(-1)!.text).toContain('Done');
  expect(new Set(await states('outbox'))).toEqual(new Set(['sent']));

  await world.seal();
  expect(await world.cli('evidence', 'verify', 'before', '--key', key)).toMatchObject({ code: 0 });
  expect(await world.cli('evidence', 'export', 'after')).toMatchObject({ code: 0 });
  const verifyAfter = ['evidence', 'verify', 'after', '--key', key, '--since', 'before'];
  expect(await world.cli(...verifyAfter)).toMatchObject({ code: 0 });
  // An auditor may keep the verifier that they have.
  expect(await oldCli(...verifyAfter)).toMatchObject({ code: 0 });
}, 180_000);

test('a replica of the release stops taking work beside today’s, and nothing is lost or doubled', async () => {
  const { world, old, url, released, withRole, states, paid } = await startRelease();
  const clerks: Person[] = [];
  for (let n = 0; n < 4; n++) clerks.push(await withRole('clerk'));

  // Like Meta behind a balancer: the old replica first, and another delivery if it is not a 200.
  let refusals = 0;
  async function deliver(person: Person, body: object) {
    const isStored = (to?: string) =>
      person.deliver(body, to).then(
        () => true,
        () => (refusals++, false),
      );
    if (!(await isStored(url))) await until('the new replica', () => isStored());
  }
  const expected: string[] = [];
  let isUpgraded = false;
  const traffic = clerks.map(async (clerk, n) => {
    for (let round = 0, after = 0; after < 3; round++, after += Number(isUpgraded)) {
      const payee = `P${n}R${round}`;
      await deliver(clerk, clerk.compose(`pay 1 to ${payee}`));
      const prompt = await clerk.next(new RegExp(`${payee}\\b[^]*confirm \\d+`));
      await deliver(clerk, clerk.composeTap(prompt.buttons[0]));
      expected.push(payee);
    }
  });
  await until('some payments', () => paid().length >= 8);
  await world.replica();
  isUpgraded = true;
  await Promise.all(traffic);
  // A call that the old replica had out is looked up once its deadline has passed.
  for (let minutes = 0; minutes < 5; minutes++) await world.pass(MINUTE);

  expect(new Set(await states('effects'))).toEqual(new Set(['succeeded']));
  expect(paid()).toEqual(expected.sort());
  expect(refusals).toBeGreaterThanOrEqual(16);
  expect(old.output()).toContain('this replica takes no work. Stop it');
  expect(await world.evidence('type=alert.raised')).toEqual([]);
  expect(await released(['serve']).exited).toMatchObject({
    code: 1,
    output: expect.stringContaining('a newer Onceward has upgraded this database'),
  });
}, 180_000);
