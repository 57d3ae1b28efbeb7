import { expect, test } from '@jest/globals';
import { paid } from '../../../support/chat.ts';
import { startWorld, type World } from '../../../support/world.ts';

const TIPS = `
commands:
  - id: tip.send
    summary: Leave a tip
    phrases: ['tip {amount} to {waiter}', 'leave a {waiter} {amount}']
    examples: [leave a tip of 5 to ana, give a gratuity of $3 to bob, I want to leave a tip]
    args: { amount: { type: money, currency: USD }, waiter: { type: id } }
    confirm: none
    idempotency: { class: I3, window: 24h, shield: [S3] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: '{waiter}', cents: '{amount.minor}' }
`;

async function startTips() {
  const world = await startWorld({ shop: true, files: { 'tips.yaml': TIPS } });
  return { world, guest: world.person() };
}

const proposers = async (world: World) =>
  (await world.evidence('type=command.accepted')).map(({ data }) => data.proposed_by);

test('a proposal asks first even with confirm: none, and has the key of the phrase', async () => {
  const { world, guest } = await startTips();

  const prompt = await guest.say('could you leave a tip of seven dollars to Carla, please');
  expect(paid(world)).toEqual([]);
  await guest.confirm(prompt);
  expect((await guest.say('tip 7 to carla')).commandId).toBe(prompt.commandId);
  await guest.say('tip 8 to carla');

  expect(paid(world)).toEqual([
    ['CARLA', 700],
    ['CARLA', 800],
  ]);
  expect(await proposers(world)).toEqual(['classifier', 'phrase']);
});

test('it still asks first after a question, and after an offer was tapped', async () => {
  const { world, guest } = await startTips();

  const question = await guest.say('leave a tip of 5 or 6 to carla');
  expect(question.text).toMatch(/^\*Leave a tip\*\n/);
  expect((await guest.say('6')).text).toMatch(/^\*To confirm/);

  await guest.tap((await guest.say('gratuity')).buttons[0]);
  await guest.say('9');
  expect((await guest.say('dana')).text).toMatch(/^\*To confirm/);

  expect(paid(world)).toEqual([]);
  expect(await proposers(world)).toEqual(['classifier', 'classifier']);
});

test('a default does not stand in for a count that is in doubt', async () => {
  const { guest } = await startTips();
  for (const text of ['I need 2-3 lattes', 'a couple of lattes', 'half a croissant']) {
    expect((await guest.say(text)).text).toContain('How many?');
    await guest.say('no');
  }
});

test('the "up" of a verb puts no count in doubt', async () => {
  const { guest } = await startTips();
  expect((await guest.say('pick up a latte')).text).toContain('order 1 latte');
});

test('a tapped offer keeps what its own message gave, unless that asked for nothing', async () => {
  const { world, guest } = await startTips();
  const offer = await guest.say('tpi $6 to carla');
  const forQuestion = await guest.say('why did you leave a tip of 9 to dana');

  expect((await guest.tap(forQuestion.buttons[0])).text).toMatch(/^How much/);
  expect((await world.person().tap(offer.buttons[0])).text).toMatch(/^How much/);
  expect((await guest.tap(offer.buttons[0])).text).toContain('tip $6.00 to CARLA');
  expect(paid(world)).toEqual([]);
});

test("a word of the command's summary is no payee", async () => {
  const { guest } = await startTips();
  await guest.say('leave a tip');
  await guest.say('5');
  expect((await guest.say('carla')).text).toContain('tip $5.00 to CARLA');
});

test('thanks are no payee, and the question stays open', async () => {
  const { guest } = await startTips();
  await guest.say('tip 5');
  expect((await guest.say('thanks')).text).toBe('You are welcome.');
  expect((await guest.say('carla')).text).toContain('tip $5.00 to CARLA');
});

test("the examples' words show the language", async () => {
  const { guest } = await startTips();
  expect((await guest.say('manda 2 espressos')).text).toContain('pedir 2 espresso');
});

test('where the examples fit two languages, a letter of one tells', async () => {
  const world = await startWorld({
    files: {
      'ham.yaml': `commands:
  - id: ham.slice
    summary: Slice ham
    phrases: { en: ['slice {grams}'], pt-BR: ['fatiar {grams}'], es: ['cortar {grams}'] }
    examples: { pt-BR: [me vê 100 de mortadela], es: [me das 100 de mortadela, ve por 50 de mortadela] }
    args: { grams: { type: integer } }
    idempotency: { class: I0 }
    reply: { en: Sliced, pt-BR: Fatiado, es: Cortado }`,
    },
  });

  expect((await world.person().say('me vê 200 de mortadela')).text).toBe('Fatiado');
  expect((await world.person().say('me das 200 de mortadela')).text).toBe('Cortado');
});

test('a yes after an offer, or after a refusal, confirms no older prompt', async () => {
  const { world, guest } = await startTips();
  await guest.say('leave a tip of 5 to carla');
  await guest.say('gratuity');
  expect((await guest.say('yes')).text).toMatch(/^How much/);
  await guest.say('no');

  const other = world.person();
  await other.say('leave a tip of 5 to carla');
  expect((await other.say("please don't leave a tip to carla")).text).toMatch(/started nothing/);
  await other.say('yes');

  expect(paid(world)).toEqual([]);
});

test('a published example counts at once, and try reads as chat does', async () => {
  const { world, guest } = await startTips();
  const text = 'reward the staff';
  const reading = async () =>
    (await world.api('/v1/registry/try', { body: { text } })).json.reading;
  expect(await reading()).toEqual({ starts: null, args: {}, offers: [] });

  await world.publish({ 'tips.yaml': TIPS.replace('examples: [', `examples: [${text}, `) });

  expect(await reading()).toEqual({ starts: 'tip.send', args: {}, offers: [] });
  expect((await guest.say(text)).text).toMatch(/^\*Leave a tip\*\nHow much/);
});

test('a check names an example that is the phrase of another command', async () => {
  const { world } = await startTips();
  const files = { 'tips.yaml': TIPS.replace('examples: [', 'examples: [history, ') };

  const { notices } = (await world.api('/v1/registry/check', { body: { files } })).json;

  expect(notices).toContainEqual(
    expect.objectContaining({ code: 'misleading_example', about: 'tip.send' }),
  );
});
