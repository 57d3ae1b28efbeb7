import { expect, test } from '@jest/globals';
import { buildRegistry } from '../../src/registry/registry.ts';
import { successorsOf } from '../../src/registry/revisions/pairs.ts';
import { MINUTE } from '../../src/values/time.ts';
import { payment, registryOf } from '../support/effects.ts';
import { answers, isPost } from '../support/faults.ts';
import { editOffice, moved, startOffice, stateOf } from '../support/payouts.ts';
import { startWorld } from '../support/world.ts';

test('pause, resume, pause leaves a command paused, while its duplicates still replay', async () => {
  const { world, clerk, admin } = await startOffice();
  const paid = await clerk.say('remit 1 to acme');
  expect((await clerk.say('pause remit.send')).text).toMatch(/not allowed/);

  const paused = await admin.sayAndConfirm('pause remit.send');
  expect(await admin.say('pause remit.send')).toMatchObject({
    commandId: paused.commandId,
    buttons: [],
  });
  expect((await clerk.say('remit 2 to acme')).text).toMatch(/paused/);
  expect((await clerk.say(`again ${paid.commandId}`)).text).toMatch(/paused/);
  expect((await clerk.say('remit 1 to acme')).text).toMatch(/already done/);
  await clerk.say('wire 9 to acme');

  await admin.sayAndConfirm('resume remit.send');
  await clerk.say('remit 2 to acme');
  await admin.sayAndConfirm('pause remit.send');
  expect((await clerk.say('remit 3 to acme')).text).toMatch(/paused/);

  expect(moved(world)).toEqual(['/payouts 100', '/payouts 900', '/payouts 200']);
  expect(await world.evidence('type=registry.paused')).toHaveLength(2);
  expect(await world.evidence('type=registry.resumed')).toHaveLength(1);
});

test('a pause stops an open prompt, and holds a recorded effect until resume', async () => {
  const { world, clerk, admin, bank } = await startOffice();
  const recorded = await clerk.say('pay 1 to acme');
  bank.faults.next(isPost, () => ({ status: 429, body: {}, headers: { 'retry-after': '60' } }));
  await clerk.exchange(clerk.composeTap(recorded.buttons[0]));
  const open = await clerk.say('pay 2 to acme');

  await admin.sayAndConfirm('pause payout.send');
  expect((await clerk.confirm(open)).text).toMatch(/paused.*no money moved/s);
  await world.pass(5 * MINUTE);
  expect(await stateOf(world, recorded)).toBe('executing');
  expect(moved(world)).toEqual([]);

  await admin.sayAndConfirm('resume payout.send');
  await world.pass(MINUTE);
  expect(await stateOf(world, recorded)).toBe('executed');
  expect(moved(world)).toEqual(['/payouts 100']);
});

test('a paused S2 command holds up no other at the same provider', async () => {
  const tip = { ...payment('tip', ['S2']), id: 'tip.send' };
  const world = await startWorld({ files: registryOf(tip, payment('serial', ['S2'])) });
  const clerk = world.person();
  world.bank.faults.next(isPost, answers(429, { 'retry-after': '600' }));
  await clerk.exchange(clerk.compose('tip waiter'));

  await world.admin.sayAndConfirm('pause tip.send');
  await clerk.say('serial cook');

  expect(world.bank.payments.map(({ to }) => to)).toEqual(['COOK']);
});

test('a pause follows a rename there and back, and no earlier pause or resume replays', async () => {
  const { world, clerk, admin } = await startOffice();
  const rename = async (from: string, to: string) =>
    (await editOffice(world, [`id: ${from}`, `id: ${to}`])).warnings;
  await admin.sayAndConfirm('pause remit.send');

  expect(await rename('remit.send', 'remit.make')).toMatchObject([
    { code: 'pause_follows', about: 'remit.make' },
  ]);
  expect((await clerk.say('remit 1 to acme')).text).toMatch(/paused/);
  await admin.sayAndConfirm('resume remit.make');
  expect(await rename('remit.make', 'remit.send')).toEqual([]);
  await clerk.sayAndConfirm('remit 2 to acme');

  await admin.sayAndConfirm('pause remit.send');
  await rename('remit.send', 'remit.make');
  expect((await clerk.say('remit 3 to acme')).text).toMatch(/paused/);
  await admin.sayAndConfirm('resume remit.make');
  await clerk.sayAndConfirm('remit 4 to acme');
  expect(moved(world)).toEqual(['/payouts 200', '/payouts 400']);
});

/** The whole declaration of `remit.keyed`. */
const KEYED = / {2}- <<: \*remit\n {4}id: remit\.keyed[^]*?transfers }\n/g;

async function startWithQueuedTransfer() {
  const office = await startOffice();
  const { bank, clerk } = office;
  bank.faults.next(isPost, () => ({ status: 429, body: {}, headers: { 'retry-after': '60' } }));
  await clerk.exchange(clerk.compose('transfer 1 to acme'));
  return office;
}

test.each(['before', 'after'])(
  'an effect that is queued under a former id is held by a pause %s the rename, until resume',
  async (when) => {
    const { world, admin } = await startWithQueuedTransfer();
    if (when === 'before') await admin.sayAndConfirm('pause remit.keyed');
    // With new words too, since a rename that keeps them must wait for the effect.
    await editOffice(world, ['remit.keyed', 'remit.moved'], ["'transfer {", "'move {"]);
    if (when === 'after') await admin.sayAndConfirm('pause remit.moved');
    await editOffice(world, ['remit.moved', 'remit.shifted']);
    await world.pass(5 * MINUTE);
    expect(moved(world)).toEqual([]);

    await admin.sayAndConfirm('resume remit.shifted');
    await world.pass(MINUTE);
    expect(moved(world)).toEqual(['/transfers 100']);
    expect(await world.sql('SELECT paused FROM onceward.tenants')).toEqual([{ paused: [] }]);
  },
);

test('a paused command is not removed while it holds an effect, and comes back paused', async () => {
  const { world, clerk, admin } = await startWithQueuedTransfer();
  const [declared] = (await world.api('/v1/registry')).json.files['remit.yaml'].match(KEYED);
  await admin.sayAndConfirm('pause remit.keyed');
  expect(await editOffice(world, [KEYED, ''])).toMatchObject({
    code: 'commands_in_progress',
    commands: ['remit.keyed'],
  });

  const [{ command_id }] = await world.sql('SELECT command_id FROM onceward.effects');
  await clerk.say(`discard ${command_id}`);
  expect(await editOffice(world, [KEYED, ''])).toMatchObject({ changed: true });
  await editOffice(world, [/$/g, declared.replace('remit.keyed', 'remit.moved')]);

  expect((await clerk.say('transfer 2 to acme')).text).toMatch(/paused/);
  expect(moved(world)).toEqual([]);
});

const command = (id: string, word: string, { prefix = 'A-', handler = 'one' } = {}) => ({
  id,
  summary: 'Do it',
  phrases: [`${word} {thing}`],
  args: { thing: { type: 'id', prefix } },
  handler,
});
const built = (commands: object[]) =>
  buildRegistry({ 'a.json': JSON.stringify({ commands }) }).registry!;
const [OLD, ALIKE] = [command('a.old', 'stop'), command('b.alike', 'stop', { prefix: 'B-' })];

test.each([
  ['nothing changes', [OLD, ALIKE], ['a.old']],
  ['it is renamed', [command('a.new', 'stop'), ALIKE], ['a.new']],
  ['it is renamed and reworded', [command('a.new', 'halt'), ALIKE], ['a.new']],
  ['its phrase moves', [command('a.old', 'halt'), command('a.new', 'stop')], ['a.old', 'a.new']],
  ['another takes like words', [OLD, command('c.new', 'stop', { prefix: 'C-' })], ['a.old']],
  ['it gives way to another', [command('c.new', 'halt', { handler: 'two' }), ALIKE], []],
])('the successors of a command when %s', (_, after, ids) => {
  const pairs = successorsOf('a.old', built([OLD, ALIKE]), built(after));
  expect(pairs.map(([, { id }]) => id)).toEqual(ids);
});
