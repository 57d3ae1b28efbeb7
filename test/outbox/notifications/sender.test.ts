import { expect, test } from '@jest/globals';
import { graphError } from '../../../src/simulator/meta.ts';
import { DAY, HOUR, MINUTE } from '../../../src/values/time.ts';
import { startCounter } from '../../support/notifications.ts';
import { ago, alerts, isTo, texts, write } from '../../support/traffic.ts';

const isTemplate = ({ body }) => body?.type === 'template';
const forms = (replies) => replies.map(({ template, text }) => template?.name ?? text);

test("it is a message inside the window, and outside it the template in the person's language", async () => {
  const { world, notify, customer, standing, steps } = await startCounter();
  const ana = await customer('olá');
  await notify(ana);
  expect(texts(ana.unread())).toEqual(['O pedido A7 está pronto.']);

  await world.pass(DAY);
  const id = await notify(ana, 'ready', { key: '2', values: { order: 'B8\n\tand     C9' } });
  const [sent] = ana.unread();
  expect(sent.template).toEqual({ name: 'order_ready', language: 'pt_BR' });
  expect(sent.text).toContain('B8; and C9');
  for (const status of ['read', 'sent', 'failed', 'delivered'] as const)
    await world.meta.reportStatus(sent, status);

  expect(await standing(id)).toMatchObject({ state: 'delivered', sent_as: 'template' });
  expect((await steps()).slice(2)).toEqual([
    'notification.queued',
    'notification.sent template',
    'notification.delivered template',
  ]);
});

test('the template goes when Meta says 131047, at once or in a status', async () => {
  const { world, notify, customer } = await startCounter();
  const [ana, bo] = [await customer(), await customer()];
  world.meta.faults.next(isTo(ana), () => graphError(131047));
  await notify(ana);
  expect(forms(ana.unread())).toEqual(['order_ready']);

  await notify(bo);
  const [lost] = bo.unread();
  await world.meta.reportStatus(lost, 'failed', 131047);
  await world.meta.reportStatus(lost, 'failed', 131047);
  await world.pass(MINUTE);
  expect(forms(bo.unread())).toEqual(['order_ready']);
});

test('with no template it waits for the person, after one notice, for up to 7 days', async () => {
  const env = { WHATSAPP_NOTICE_TEMPLATE: 'news_waiting' };
  const { world, notify, standing } = await startCounter({ env });
  const [ana, bo] = [world.person(), world.person()];
  await notify(ana, 'plain');
  await notify(ana, 'plain', { key: '2', values: { name: 'again' } });
  const unread = await notify(bo, 'plain');
  await world.pass(HOUR);
  expect(forms(ana.unread())).toEqual(['news_waiting']);

  expect(texts(await write(ana, 'hi')).filter((text) => text.startsWith('Hello, '))).toEqual([
    'Hello, Ana.',
    'Hello, again.',
  ]);
  await world.pass(7 * DAY);
  expect(await standing(unread)).toMatchObject({ state: 'failed', reason: 'expired' });
  expect(await alerts(world)).toEqual(['notification_undeliverable']);
});

test('of two that wait under one key for what proves to be one person, one goes', async () => {
  const { world, notify } = await startCounter();
  const [phone, userId] = ['+12025550177', 'US.1349120865530274'];
  await world.person({ userId }).say('hi');
  await world.pass(DAY);
  await notify(
    (await world.api('/v1/actors')).json.items.find(({ user_id }) => user_id).id,
    'plain',
  );
  await notify(phone, 'plain');

  const said = texts(await write(world.person({ phone, userId }), 'hi'));

  expect(said.filter((text) => text === 'Hello, Ana.')).toHaveLength(1);
});

test('a template passes held replies, and one that Meta holds back delays no reply', async () => {
  const { world, notify } = await startCounter();
  const [ana, bo] = [world.person(), world.person()];
  await ana.exchange(ana.compose('book tea', ago(world, 2 * 86_400)));
  await notify(ana);
  expect(forms(ana.unread())).toEqual(['order_ready']);

  world.meta.faults.always(isTemplate, () => graphError(131042));
  await notify(bo);
  await world.pass(MINUTE);
  expect(world.meta.requests.filter(isTemplate)).toHaveLength(2);
  expect(texts(await write(bo, 'book tea')).sort()).toEqual([
    expect.stringContaining('Booked TEA'),
    'Order A7 is ready.',
  ]);
  expect(await alerts(world)).toEqual(['template_refused']);
});

test('one that is given up raises an alert, and frees its key', async () => {
  const { world, notify, standing } = await startCounter();
  const ana = world.person();
  world.meta.faults.next(isTemplate, () => graphError(132015));

  expect(await standing(await notify(ana))).toMatchObject({ state: 'failed', error_code: 132015 });
  expect(await alerts(world)).toEqual(['template_refused', 'notification_undeliverable']);
  await notify(ana);
  expect(forms(ana.unread())).toEqual(['order_ready']);
});

test('after a lost answer it is sent again only if no status shows that it arrived', async () => {
  const { world, notify } = await startCounter();
  const [ana, bo] = [world.person(), world.person()];
  world.meta.faults.next(isTo(ana), (act) => (act(), 'cut'));
  world.meta.faults.next(isTo(bo), () => 'cut');
  await notify(ana);
  await world.meta.reportStatus(ana.received()[0], 'sent');
  await notify(bo);
  await world.pass(MINUTE);

  expect([ana, bo].map((person) => forms(person.unread()))).toEqual([
    ['order_ready'],
    ['order_ready'],
  ]);
});

test('a bare yes or stop after it may be meant for it, and reaches no earlier prompt', async () => {
  const { world, notify } = await startCounter();
  const ana = world.person();
  const prompt = await ana.say('book tea', { context: { forwarded: true } });
  await notify(ana, 'plain');
  ana.unread();
  expect((await ana.say('yes')).text).toMatch(/did nothing[^]*Still waiting/);

  expect((await ana.say('status')).commandId).toBe(prompt.commandId);
  await notify(ana, 'ready');
  ana.unread();
  expect((await ana.say('stop')).text).toMatch(/no more messages/);

  await ana.say('status');
  expect((await ana.say('yes')).text).toContain('Booked TEA');
});

test('erasure and the clean-up remove its text, and its key still holds', async () => {
  const { world, notify, post, customer, standing } = await startCounter();
  const [ana, bo] = [world.person(), await customer()];
  const [waiting, sent] = [await notify(ana, 'plain'), await notify(bo)];
  const kept = () => world.sql('SELECT id FROM onceward.notifications WHERE content IS NOT NULL');

  await world.write(`/v1/actors/${ana.number}/erase`);
  expect(await kept()).toEqual([{ id: sent }]);
  await world.pass(100 * DAY);
  await world.service.workers.cleanUp();

  expect(await kept()).toEqual([]);
  expect(await standing(waiting)).toMatchObject({ state: 'suppressed', reason: 'erased' });
  expect((await post(bo)).json).toMatchObject({ id: sent, replay: true });
});
