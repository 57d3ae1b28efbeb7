import { expect, test } from '@jest/globals';
import { MINUTE } from '../../../../src/values/time.ts';
import { any } from '../../../simulator/support.ts';
import { paid } from '../../../support/chat.ts';
import { completion, LOADING, MODEL, naming, startModel } from '../../../support/language-model.ts';
import { until } from '../../../support/until.ts';
import { startWorld, type World } from '../../../support/world.ts';

const OWED = 'acme deserves $25';
const RICH = 'feeling rich';

async function start(env = {}) {
  const model = await startModel();
  model.reads(OWED, 'wire.send', { amount: '$25', supplier: 'acme' });
  model.reads(RICH, 'balance.show');
  const world = await startWorld({ env: { ...model.env, ...env } });
  return { model, world, clerk: world.person() };
}

const proposers = async (world: World, type: string) =>
  (await world.evidence(`type=${type}`)).map(({ data }) => data.proposed_by);

test('a mutation that the model proposes asks first, has the key of its phrase, and says who proposed it', async () => {
  const { model, world, clerk } = await start();
  const prompt = await clerk.say(OWED);
  expect([prompt.text, paid(world)]).toEqual([expect.stringMatching(/\$25\.00 to ACME/), []]);
  await clerk.confirm(prompt);

  expect((await clerk.say('wire 25 to acme')).commandId).toBe(prompt.commandId);
  expect(paid(world)).toEqual([['ACME', 2500]]);
  expect(await proposers(world, 'command.accepted')).toEqual(['model']);
  expect((await world.api(`/v1/commands/${prompt.commandId}/timeline`)).text).toContain(
    'proposed by the language model',
  );
  expect(model.asked()).toEqual([OWED]);
});

test('a read that needs a provider asks the model once, and the provider once', async () => {
  const { model, world, clerk } = await start();

  expect((await clerk.say(RICH)).text).toMatch(/The balance is/);
  expect([model.requests.length, world.bank.requests.length]).toEqual([1, 1]);
  expect(await proposers(world, 'query.answered')).toEqual(['model']);
});

test('a yes after a duplicate that the model proposed does not confirm an older prompt', async () => {
  const { world, clerk } = await start();
  await clerk.say('wire 25 to acme');
  await clerk.say('ask a1');
  await clerk.say(OWED);
  await clerk.say('yes');

  expect(await world.sql('SELECT FROM entries')).toEqual([]);
});

test('the model is shown what the sender may run, and no code, note or sender', async () => {
  const { model, clerk } = await start();
  for (const text of ['balance', 'what is my balance', 'book', 'a1', 'kindly open the a1', '???'])
    await clerk.say(text);
  await clerk.say('zzz '.repeat(200));
  expect(model.asked()).toEqual([]);

  await clerk.say('mine says 492 817 note: private');
  const sent = JSON.stringify(model.requests[0].body);
  expect(model.asked()).toEqual(['mine says ••••••']);
  expect(sent).toContain('wire.send');
  expect(sent).not.toMatch(new RegExp(`vault|onceward|private|${clerk.number.slice(1)}`));
});

test('whatever goes wrong with the model, the reply is the one that it would be without', async () => {
  const { model, world, clerk } = await start();
  model.reads(OWED, 'none');
  const usual = (await clerk.say(OWED)).text;
  const answers = [
    completion({ content: 'As an AI, I love paying people.' }),
    completion({ content: naming('vault.open', { item: 'acme' }) }),
    completion({ content: null, refusal: 'No.' }),
    LOADING,
    'cut' as const,
  ];
  for (const answer of answers) {
    await world.pass(MINUTE);
    model.faults.next(any, () => answer);
    expect((await clerk.say(OWED)).text).toBe(usual);
  }
  expect((await clerk.say(OWED)).text).toBe(usual);

  expect(model.requests).toHaveLength(1 + answers.length);
  expect(await proposers(world, 'command.accepted')).toEqual([]);
  expect((await world.api('/v1/not-understood')).json.items).toMatchObject([{ count: 7 }]);
  expect(JSON.stringify(world.logged)).not.toMatch(new RegExp(`deserves|${MODEL.key}`));
});

test('while the model thinks, no transaction is open, others are answered, and rights can be lost', async () => {
  const { model, world, clerk } = await start({
    ONCEWARD_MODEL_CALLS: '1',
    ONCEWARD_MODEL_TIMEOUT: '60s',
  });
  const release = model.hold();
  await clerk.send(OWED);
  await until('the question', () => model.requests.length === 1);

  await until('no turn to hold its lock', async () => {
    const locks = await world.sql(`SELECT FROM pg_locks WHERE locktype = 'advisory'
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`);
    return locks.length === 0;
  });
  const other = world.person();
  await other.send(RICH);
  expect((await other.next()).text).not.toMatch(/The balance is/);
  await world.publish({ 'base.yaml': 'commands: []' });
  release();

  expect((await clerk.next()).buttons).toEqual([]);
  expect([model.asked(), await proposers(world, 'command.accepted')]).toEqual([[OWED], []]);
});
