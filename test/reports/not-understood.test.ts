import { expect, test } from '@jest/globals';
import { DAY, MINUTE } from '../../src/values/time.ts';
import { addTenant } from '../support/http.ts';
import { codeIn, enrol, startAsking } from '../support/questions.ts';
import { startWorld, type World } from '../support/world.ts';

const page = async (world: World, query = '', headers = {}) =>
  (await world.api(`/v1/not-understood?${query}`, { headers })).json;
const listed = async (world: World, query = '', headers = {}) =>
  (await page(world, query, headers)).items.map(({ text }) => text);

test('the same words are one group, the most frequent first, and nothing that was understood is listed', async () => {
  const world = await startWorld();
  const [ana, bob] = [world.person(), world.person()];
  await ana.say("What's the weather, today?");
  await ana.redeliver();
  await ana.say('whats the WEATHER today');
  await world.pass(MINUTE);
  const before = world.now().toISOString();
  await bob.say('what’s the  weather today!!');
  expect((await bob.say('balanse')).buttons).toHaveLength(1);
  for (const text of ['balance', 'book', 'a1', 'help', '???', 'zzz '.repeat(200)])
    await bob.say(text);

  const { items } = await page(world);
  expect(items).toMatchObject([
    { text: 'what’s the weather today!!', count: 3, people: 2, language: 'en' },
    { text: 'balanse', count: 1, people: 1 },
  ]);
  expect(items[0].last_at >= before).toBe(true);
  const first = await page(world, 'limit=1');
  expect(await page(world, `limit=1&cursor=${first.next_cursor}`)).toEqual({
    items: [items[1]],
    next_cursor: null,
  });
});

test('a message leaves the list when it is deleted, its writer is erased, or it expires', async () => {
  const world = await startWorld();
  const [ana, bob] = [world.person(), world.person()];
  await ana.say('lovely weather');
  await bob.say('my cat is ill');
  await ana.say('wrong chat, darling');
  expect(await listed(world)).toHaveLength(3);

  await ana.delete('wrong chat, darling');
  await world.write(`/v1/actors/${bob.number}/erase`);
  expect(await listed(world)).toEqual(['lovely weather']);

  await world.pass(8 * DAY);
  expect([await listed(world), await listed(world, 'days=30')]).toEqual([[], ['lovely weather']]);
  expect((await world.api('/v1/not-understood?days=31')).status).toBe(400);
  await world.pass(23 * DAY);
  await world.service.workers.cleanUp();
  expect(await world.sql('SELECT FROM onceward.inbox')).toEqual([]);
});

test("each tenant sees only its own people's messages", async () => {
  const world = await startWorld();
  const acme = await addTenant(world);
  await world.person().say('lovely weather');
  await acme.person('+12025557000').say('my cat is ill');

  expect(await listed(world)).toEqual(['lovely weather']);
  expect(await listed(world, '', acme.headers)).toEqual(['my cat is ill']);
});

test('no confirmation code, TOTP code or token is listed', async () => {
  const { world, clerk } = await startAsking();
  const totp = await enrol(world, clerk);
  const prompt = await clerk.say('pay 5 to acme');
  const { token } = (await world.write('/v1/tokens', { name: 'books', roles: [] })).json;
  for (const secret of [codeIn(prompt), totp(), token, prompt.buttons[0].id]) {
    await clerk.say(secret);
    await clerk.say(`here it goes ${secret}`);
  }

  expect((await page(world)).items).toMatchObject([{ text: 'here it goes ••••••', count: 4 }]);
});
