import { expect, test } from '@jest/globals';
import { graphError } from '../../../src/simulator/meta.ts';
import { DAY, MINUTE } from '../../../src/values/time.ts';
import { startCounter } from '../../support/notifications.ts';
import type { Person } from '../../support/person.ts';
import { ago, isTo, texts, write } from '../../support/traffic.ts';
import type { World } from '../../support/world.ts';

const REGISTRY = `
roles: { signer: ['gifts:approve'] }
commands:
  - &gift
    id: gift.ask
    summary: A gift that asks first
    phrases: ['gift {item}']
    args: { item: { type: id } }
    confirm: simple
    handler: book
  - { <<: *gift, id: gift.sign, phrases: ['sign {item}'], confirm: none, step_up: { method: approval, scope: 'gifts:approve' } }
`;
const start = (env = {}) => startCounter({ files: { 'gifts.yaml': REGISTRY }, env });
const hasStopped = async (world: World, { number }: Person) =>
  (await world.api(`/v1/actors/${number}`)).json.opted_out;
const gift = (world: World, { number }: Person) =>
  world.write('/v1/commands', { command: 'gift.ask', actor_id: number, args: { item: 'tea' } });

test('each form of the words works, and is answered in its language', async () => {
  const { world, steps } = await start();
  const quickReply = { type: 'button', button: { payload: 'p-17', text: 'Stop promotions' } };
  const forms = [
    ['STOP.', 'start', /no more messages/],
    ['please stop', 'START!', /no more messages/],
    ['Unsubscribe, thanks', 'iniciar', /no more messages/],
    ['parar por favor', 'start', /Não vou mais/],
    ['BAJA', 'comenzar', /No te enviaré/],
    ['tolong berhenti ya', 'mulai dong', /Saya tidak akan/],
    ['arrêtez svp', 'start merci', /Je ne vous enverrai plus/],
    ["stop s'il vous plaît", 'start', /no more messages/],
    ['कृपया बंद करें', 'start', /नहीं भेजे जाएँगे/],
    ['من فضلك توقف', 'start', /لن أرسل/],
    [quickReply, 'start', /no more messages/],
  ] as const;

  for (const [stop, again, reply] of forms) {
    const ana = world.person();
    await ana.say('hi');
    expect((await ana.say(stop)).text).toMatch(reply);
    expect(await hasStopped(world, ana)).toBe(true);
    await ana.say(again);
    expect(await hasStopped(world, ana)).toBe(false);
  }
  expect(await steps()).toEqual(
    forms.flatMap(() => ['consent.withdrawn chat', 'consent.restored chat']),
  );
});

test('it works for a stranger and over the rate limit, and the later word counts', async () => {
  const { world } = await start({ ONCEWARD_RATE_LIMIT: '2' });
  const [ana, bo] = [world.person(), world.person()];
  for (const text of ['hi', 'hi', 'hi', 'hi']) await write(ana, text);
  expect((await ana.say('stop')).text).toMatch(/no more messages/);
  expect(await write(ana, 'stop')).toEqual([]);
  expect((await ana.say('start')).text).toMatch(/are on/);

  await bo.say('hi');
  await world.write(`/v1/actors/${bo.number}/roles`, { roles: [] }, {}, 'PUT');
  await world.pass(MINUTE);
  expect(
    await world.sql('SELECT roles FROM onceward.actors WHERE phone = $1 AND enrolled', [bo.number]),
  ).toEqual([{ roles: [] }]);
  await bo.say('stop');
  await bo.say('start', ago(world, 5));
  expect(await hasStopped(world, bo)).toBe(true);
});

test("an open question takes a stop, and a tenant's phrase wins", async () => {
  const { world } = await start();
  const ana = world.person();
  await ana.say('gift');
  expect((await ana.say('stop')).text).toMatch(/dropped that[^]*UNSUBSCRIBE/);
  await ana.say('gift tea');
  expect((await ana.say('please stop')).text).toMatch(/Discarded[^]*UNSUBSCRIBE/);

  const command =
    "{ id: pump.stop, summary: Stop, phrases: ['stop {item}'], args: { item: { type: id } }, confirm: none, handler: book }";
  await world.publish({ 'pump.yaml': `commands: [${command}]` });
  expect((await ana.say('stop all')).text).toMatch(/Done/);
  expect((await ana.say('stop')).text).toMatch(/UNSUBSCRIBE/);
  expect(await hasStopped(world, ana)).toBe(false);
  await ana.say('unsubscribe');
  expect(await hasStopped(world, ana)).toBe(true);
});

test('afterwards nothing unasked goes, each caller is told, and START frees the same keys', async () => {
  const { world, post, notify, standing } = await start({ WHATSAPP_NOTICE_TEMPLATE: 'waiting' });
  const ana = world.person();
  const held = await notify(ana, 'plain');
  await gift(world, ana);
  await world.settle();
  expect(ana.unread().map(({ template }) => template?.name)).toEqual(['waiting']);
  expect(texts(await write(ana, 'STOP'))).toEqual([expect.stringMatching(/no more messages/)]);
  expect(await standing(held)).toMatchObject({ state: 'suppressed', reason: 'opted_out' });

  await world.pass(2 * DAY);
  ana.unread();
  expect(await post(ana)).toMatchObject({ status: 409, json: { code: 'opted_out' } });
  expect(await gift(world, ana)).toMatchObject({ status: 409, json: { code: 'opted_out' } });
  expect((await world.person().say(`ready A7 for ${ana.number}`)).text).toContain('opted_out');
  await world.write('/v1/commands', {
    command: 'entry.book',
    actor_id: ana.number,
    args: { item: 'x' },
  });
  await ana.exchange(ana.compose('book late', ago(world, 1.5 * 86_400)));
  expect(ana.received()).toHaveLength(2);

  expect(texts(await write(ana, 'book tea')).at(-1)).toContain('Booked TEA');
  await ana.say('start');
  expect((await post(ana, 'plain')).status).toBe(202);
  expect((await gift(world, ana)).json).toMatchObject({ status: 'in_progress', replay: false });
});

test('an approver or an admin who has stopped gets no request or alert, and the sender is told why', async () => {
  const { world } = await start();
  const [signer, clerk] = [
    await world.personWith('signer', { phone: '+12025550166', userId: 'US.1349120865530274' }),
    world.person(),
  ];
  await signer.say('stop');
  await world.admin.say('stop');

  expect((await clerk.say('sign tea')).text).toMatch(/has turned off messages/);
  await signer.say('start');
  await clerk.say('sign tea');
  expect(signer.unread()).toMatchObject([{ buttons: [{}, {}] }]);

  await world.person({ phone: '+12025550167', userId: 'US.1349120865530274' }).say('hi');
  expect(await world.evidence('type=alert.raised')).toHaveLength(1);
  expect(world.admin.unread()).toEqual([]);
});

test('a STOP survives a merge, whichever actor said it', async () => {
  const { world } = await start();
  for (const [n, stopper] of [
    [1, 'phone'],
    [2, 'userId'],
  ] as const) {
    const both = { phone: `+1202555017${n}`, userId: `US.134912086553027${n}` };
    for (const alias of ['phone', 'userId'] as const)
      await world.person({ [alias]: both[alias] }).say(alias === stopper ? 'stop' : 'hi');
    const ana = world.person(both);
    await ana.say('hi');
    expect(await hasStopped(world, ana)).toBe(true);
  }
});

test("Meta's own signals stop marketing alone, in whatever order they come", async () => {
  const { world, post, notify, standing, steps } = await start();
  const [ana, bo] = [world.person(), world.person()];
  const resume = ana.switchMarketing('resume');
  world.skip(MINUTE);
  await ana.marketing('stop');
  await ana.deliver(resume);
  expect((await post(ana, 'sale')).json.code).toBe('opted_out');
  expect((await post(ana)).status).toBe(202);
  await world.settle();

  world.meta.faults.next(isTo(bo), () => graphError(131050));
  expect(await standing(await notify(bo, 'sale'))).toMatchObject({ state: 'suppressed' });
  expect((await world.api(`/v1/actors/${bo.number}`)).json).toMatchObject({
    opted_out: false,
    marketing_opted_out: true,
  });
  world.skip(MINUTE);
  await bo.marketing('resume');
  await notify(bo, 'sale');
  expect(bo.unread()).toMatchObject([{ template: { name: 'sale' } }]);
  expect((await steps()).filter((step) => step.startsWith('consent'))).toEqual([
    'consent.withdrawn preference',
    'consent.withdrawn refusal',
    'consent.restored preference',
  ]);
});
