import { expect, test } from '@jest/globals';
import { done, handler, refuse } from '../../../src/index.ts';
import { after, DAY, HOUR } from '../../../src/values/time.ts';
import { held } from '../../support/faults.ts';
import { startCounter } from '../../support/notifications.ts';
import { isTo, texts } from '../../support/traffic.ts';

const REGISTRY = `
commands:
  - id: visit.move
    summary: Move a visit
    phrases: ['visit {days}']
    args: { days: { type: integer, min: 0 } }
    confirm: none
    handler: visit
    reply: 'Reminder: {result}'
`;

/** 0 cancels the visit, and 13 is refused. */
const visit = handler<{ days: number }>({
  async run({ args: { days }, actor, now, notify, withdraw }) {
    const reminder = { to: actor.id, key: 'visit' };
    withdraw(reminder);
    if (days === 0) return done('none');
    const at = after(now, days * DAY);
    const { status } = await notify('ready', { ...reminder, at, values: { order: days } });
    return days === 13 ? refuse('closed') : done(status);
  },
});

async function startDesk() {
  const desk = await startCounter({ files: { 'visit.yaml': REGISTRY }, handlers: { visit } });
  const inHours = (hours: number) => after(desk.world.now(), hours * HOUR).toISOString();
  return { ...desk, inHours, ana: await desk.customer() };
}

test('a reminder goes at its time, past the week for which one is tried, and only the last that was set', async () => {
  const { world, ana, steps } = await startDesk();
  await ana.say('visit 2');
  expect((await ana.say('visit 10')).text).toContain('Reminder: queued');
  await ana.say('visit 13');

  await world.pass(10 * DAY - HOUR);
  expect(ana.unread()).toEqual([]);
  await world.pass(HOUR);
  expect(texts(ana.unread())).toEqual([expect.stringContaining('10')]);
  expect(await steps()).toEqual([
    'notification.queued',
    'notification.suppressed withdrawn',
    'notification.queued',
    'notification.sent template',
  ]);
  // One that has gone cannot be taken back, so it keeps its key.
  expect((await ana.say('visit 3')).text).toContain('Reminder: conflict');
});

test('none goes after a cancel or a STOP', async () => {
  const { world, ana, customer, steps } = await startDesk();
  const bo = await customer();
  await ana.say('visit 2');
  await ana.say('visit 0');
  await bo.say('visit 2');
  await bo.say('stop');

  await world.pass(2 * DAY);
  expect([...ana.unread(), ...bo.unread()]).toEqual([]);
  expect((await steps()).at(-1)).toBe('notification.suppressed opted_out');
});

test('the API schedules and withdraws, and another time under one key is a conflict', async () => {
  const { world, ana, post, inHours } = await startDesk();
  const at = inHours(2);
  const { json } = await post(ana, 'plain', { at });
  expect(json).toMatchObject({ state: 'scheduled', at });
  expect((await post(ana, 'plain', { at })).status).toBe(200);
  expect((await post(ana, 'plain', { at: inHours(3) })).status).toBe(409);
  for (const times of [
    { at: '2027-03-01T09:00' },
    { until: 'soon' },
    { at: inHours(401 * 24) },
    { at, until: at },
  ])
    expect((await post(ana, 'ready', times)).json.code).toBe('invalid_notification');

  const withdrawn = await world.write(`/v1/notifications/${json.id}/withdraw`, {});
  expect(withdrawn.json).toMatchObject({ state: 'suppressed', reason: 'withdrawn' });
  await world.pass(3 * HOUR);
  expect(ana.unread()).toEqual([]);
});

test('one that waits for the person to write is given up at its `until`', async () => {
  const { world, ana, notify, standing, inHours } = await startDesk();
  const id = await notify(ana, 'plain', { at: inHours(30), until: inHours(40) });
  await world.pass(30 * HOUR);
  expect(await standing(id)).toMatchObject({ state: 'held' });
  await world.pass(10 * HOUR);
  expect(await standing(id)).toMatchObject({ state: 'failed', reason: 'expired' });
});

test('a withdrawal during the send says that it may arrive, and then that it went', async () => {
  const { world, ana, post, standing, steps } = await startDesk();
  const send = held();
  world.meta.faults.next(isTo(ana), send.fault);
  const { id } = (await post(ana, 'plain')).json;
  await send.reached;

  const { json } = await world.write(`/v1/notifications/${id}/withdraw`, {});
  send.open();
  await world.settle();

  expect(json).toMatchObject({ state: 'suppressed', reason: 'withdrawn_while_sending' });
  expect(await standing(id)).toMatchObject({ state: 'sent', reason: null });
  expect((await steps()).at(-1)).toBe('notification.sent message');
  expect((await post(ana, 'plain')).status).toBe(200);
});

test('one that Meta accepts, and fails after its withdrawal, is not tried again', async () => {
  const { world, ana, notify, standing } = await startDesk();
  const id = await notify(ana);
  const [lost] = ana.unread();
  const { json } = await world.write(`/v1/notifications/${id}/withdraw`, {});
  expect(json).toMatchObject({ state: 'sent', reason: null });

  await world.meta.reportStatus(lost, 'failed', 131047);
  await world.pass(HOUR);
  expect(ana.unread()).toEqual([]);
  expect(await standing(id)).toMatchObject({ state: 'suppressed', reason: 'withdrawn' });
});
