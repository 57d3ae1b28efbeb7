import { expect, test } from '@jest/globals';
import { hideCodes } from '../../../../src/reports/thread.ts';
import { DAY } from '../../../../src/values/time.ts';
import { jpeg } from '../../../support/files.ts';
import { startDesk, texts } from '../../../support/takeover.ts';

test.each([
  ['confirm 123456', 'confirm ••••••'],
  ['is it 123 465?', 'is it ••••••?'],
  ['١٢٣٤٥٦', '••••••'],
  ['order 987654, call +1 202 555 0123', 'order 987654, call +1 202 555 0123'],
])('staff read %j as %j', (typed, shown) => {
  expect(hideCodes(typed, ['123456'])).toBe(shown);
});

test('a thread has both sides as written, and nothing that could confirm a prompt', async () => {
  const { ana, thread, write } = await startDesk();
  const prompt = await ana.say('seal rent');
  const [code] = /\d{6}(?=\*)/.exec(prompt.text)!;
  await ana.say('agent');
  await write(`<b>what</b> is *${code}*\n  for?`);
  await ana.confirm(prompt);

  const { messages } = await thread();
  expect(messages.map(({ from }) => from).join()).toBe('person,bot,person,bot,person,person,bot');
  expect(texts(messages.slice(4, 6))).toEqual(['<b>what</b> is *••••••*\n  for?', 'Confirm']);
  expect(JSON.stringify(texts(messages))).not.toContain(code);
  expect(JSON.stringify(messages)).not.toContain(prompt.buttons[0].id);
});

test('a thread has the notification that the person is asking about', async () => {
  const { world, ana, thread } = await startDesk();
  await ana.say('help');
  const ready = { notification: 'ready', to: ana.number, key: 'k', values: { order: 'B8' } };
  await world.write('/v1/notifications', ready);
  await world.settle();
  await ana.say('agent');

  expect((await thread()).messages.slice(2, 4)).toMatchObject([
    { from: 'bot', kind: 'notification', text: 'Order B8 is ready.', state: 'sent' },
    { from: 'person', text: 'agent' },
  ]);
});

test('an answer is sent once for its key, whole, and within its limits', async () => {
  const { world, ana, headers, pathOf, act } = await startDesk();
  await ana.say('agent');
  const path = `${await pathOf(ana.number)}/messages`;
  const send = () =>
    world.write(path, { text: 'a\n'.repeat(1000) }, { ...headers, 'idempotency-key': 'k' });

  const [first, second] = [await send(), await send()];
  await world.settle();
  expect(second.json).toEqual({ ...first.json, replay: true });
  expect(ana.unread()).toHaveLength(1);
  for (const text of ['', ' \u200b', 'a'.repeat(2001)])
    expect((await act('messages', { text })).status).toBe(400);
});

test("an admin's chat opens to lesser staff only while the admin asks for them", async () => {
  const { world, act, thread } = await startDesk();
  const { number } = world.admin;
  expect((await thread(number)).code).toBe('beyond_rights');
  expect((await act('take-over', {}, number)).status).toBe(403);
  await world.admin.say('agent');
  expect((await thread(number)).state).toBe('waiting');
});

test("staff can fetch a photo that was sent to them, from that person's thread only", async () => {
  const { world, ana, nurse, headers, pathOf, thread } = await startDesk();
  await ana.say('agent');
  const photo = { bytes: jpeg('a rash'), mimeType: 'image/jpeg', caption: 'wire 5 to acme' };
  expect(await ana.exchange(ana.composeMedia('image', photo))).toEqual([]);
  expect(await ana.exchange(ana.composeLocation({ latitude: 1.234567, longitude: 2 }))).toEqual([]);
  const [shown, pin] = (await thread()).messages.slice(-2);
  const fetchAs = async ({ number }: typeof ana) =>
    fetch(`${world.url()}${await pathOf(number)}/file?message=${shown.id}`, { headers });

  expect([shown, pin]).toMatchObject([
    { file: 'image', text: photo.caption },
    { kind: 'location', text: '1.234567, 2' },
  ]);
  const answer = await fetchAs(ana);
  expect(answer.headers.get('content-disposition')).toMatch(/^attachment/);
  expect(Buffer.from(await answer.arrayBuffer())).toEqual(photo.bytes);
  expect((await fetchAs(nurse)).status).toBe(404);
  world.skip(8 * DAY);
  expect((await fetchAs(ana)).status).toBe(409);
});
