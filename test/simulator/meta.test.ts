import { createHmac } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import { graphError, startMeta, type MetaOptions } from '../../src/simulator/meta.ts';
import { serve } from '../../src/simulator/server.ts';
import { any, call, closedAfterTest, HOUR, signal, stoppedClock } from './support.ts';

const PHONE = '15550100123';
const USER_ID = 'US.1349';

const chars = (length: number) => 'x'.repeat(length);
const choices = (length: number) =>
  Array.from({ length }, (_, n) => ({ id: `id${n}`, title: `Title ${n}` }));

const text = (body = 'hello') => ({ type: 'text', text: { body } });
const template = { type: 'template', template: { name: 'notice', language: { code: 'en' } } };
const interactive = (type: string, text: string, action: object) => ({
  type: 'interactive',
  interactive: { type, body: { text }, action },
});
const buttons = (replies: object[], body = 'Pay?') =>
  interactive('button', body, { buttons: replies.map((reply) => ({ type: 'reply', reply })) });
const list = (sections: object[][], button = 'Open') =>
  interactive('list', 'Pick', { button, sections: sections.map((rows) => ({ title: 'S', rows })) });

async function setUp(options: Partial<MetaOptions> = {}) {
  const clock = stoppedClock();
  const secrets = { appSecret: 'secret', accessToken: 'token', phoneNumberId: '42' };
  const meta = closedAfterTest(await startMeta({ ...secrets, now: clock.now, ...options }));
  const receiver = closedAfterTest(
    await serve((seen, faults) => faults.run(seen, () => ({ status: 200, body: '' })), String),
  );
  meta.webhookUrl = receiver.url;
  meta.templates.put({ name: 'notice', language: 'en', body: 'You have news.' });
  const ana = meta.phone({ phone: `+${PHONE}`, userId: USER_ID, name: 'Ana' });
  await ana.deliver(ana.compose('hi'));

  /** Gives Meta's error code, or `'accepted'`. */
  async function send(content: object, address: object = { to: `+${PHONE}` }) {
    const { status, body } = await call(
      `${meta.url}/v24.0/42/messages`,
      { messaging_product: 'whatsapp', ...address, ...content },
      { authorization: 'Bearer token' },
    );
    return status === 200 && body.messages[0].id ? 'accepted' : body.error.code;
  }
  const posted = () =>
    receiver.requests.map(({ body }) => JSON.parse(String(body)).entry[0].changes[0].value);
  return { meta, receiver, ana, send, posted, clock };
}

describe('sending', () => {
  test('each kind of message arrives as the person would see it', async () => {
    const { ana, send } = await setUp();
    await send({ ...text(), biz_opaque_callback_data: 'out-1' });
    await send(buttons(choices(2)), { recipient: USER_ID });
    await send(list([choices(2)]));
    await send(template);

    expect(ana.received()).toMatchObject([
      { to: PHONE, text: 'hello', buttons: [], rows: [], callbackData: 'out-1' },
      { to: USER_ID, text: 'Pay?', buttons: choices(2) },
      { text: 'Pick', rows: choices(2) },
      { template: { name: 'notice', language: 'en' } },
    ]);
  });

  test('another token or number is refused', async () => {
    expect(await (await setUp({ accessToken: 'other' })).send(text())).toBe(190);
    expect(await (await setUp({ phoneNumberId: '43' })).send(text())).toBe(100);
  });

  const one = { id: 'a', title: 'A' };
  test.each<[string, number, number, (size: number) => object]>([
    ['text', 4096, 100, (n) => text(chars(n))],
    ['buttons', 3, 131009, (n) => buttons(choices(n))],
    ['button body', 1024, 131009, (n) => buttons([one], chars(n))],
    ['button title', 20, 131009, (n) => buttons([{ ...one, title: chars(n) }])],
    ['button id', 256, 131009, (n) => buttons([{ ...one, id: chars(n) }])],
    ['rows in all', 10, 131009, (n) => list([[one], choices(n - 1)])],
    ['row title', 24, 131009, (n) => list([[{ ...one, title: chars(n) }]])],
    ['row description', 72, 131009, (n) => list([[{ ...one, description: chars(n) }]])],
    ['row id', 200, 131009, (n) => list([[{ ...one, id: chars(n) }]])],
    ['list button', 20, 131009, (n) => list([[one]], chars(n))],
  ])('the limit on %s is %d', async (_, limit, code, sized) => {
    const { meta, send } = await setUp();

    expect(await send(sized(limit))).toBe('accepted');
    expect(await send(sized(limit + 1))).toBe(code);
    expect(meta.sent).toHaveLength(1);
    expect(meta.refused).toMatchObject([{ code, body: sized(limit + 1) }]);
  });

  test('choices must be distinct, and a message needs text and an address', async () => {
    const { send } = await setUp();

    expect(await send(buttons([one, { ...one, id: 'b' }]))).toBe(131009);
    expect(await send(buttons([one, { ...one, title: 'B' }]))).toBe(131009);
    expect(await send(list([[one], [one]]))).toBe(131009);
    expect(await send(text(''))).toBe(100);
    expect(await send(text(), {})).toBe(100);
  });

  test('a business-scoped id in `to` is accepted and never arrives', async () => {
    const { meta, send } = await setUp();

    expect(await send(text(), { to: USER_ID })).toBe('accepted');
    expect(meta.sent).toEqual([]);
  });

  test('only a template passes outside 24 hours of the last message', async () => {
    const { ana, send, clock } = await setUp();
    const old = ana.compose('held up on the way');
    expect(await send(text(), { to: '15550100999' })).toBe(131047);

    clock.advance(24 * HOUR - 1);
    expect(await send(text())).toBe('accepted');
    clock.advance(1);
    await ana.deliver(old);
    expect(await send(text())).toBe(131047);
    expect(await send(template)).toBe('accepted');

    await ana.deliver(ana.compose('back'));
    await ana.deliver(old);
    expect(await send(text())).toBe('accepted');
  });

  const named = (text: string) => [{ type: 'text', parameter_name: 'payee', text }];
  test.each([
    ['paid', 'en_US', named('Acme'), 'accepted'],
    ['paid', 'en', named('Acme'), 132001],
    ['paused', 'en_US', [], 132015],
    ['paid', 'en_US', [], 132000],
    ['paid', 'en_US', [{ type: 'text', text: 'Acme' }], 132012],
    ['paid', 'en_US', named(''), 132018],
    ['paid', 'en_US', named('a\nb'), 132018],
    ['paid', 'en_US', named('a     b'), 132018],
    ['paid', 'en_US', named(chars(1020)), 132005],
  ])(
    'a template must be held, and fit its parameters: case %#',
    async (name, code, parameters, outcome) => {
      const { meta, send } = await setUp();
      meta.templates.put({ name: 'paid', language: 'en_US', body: 'We paid {{payee}} today.' });
      meta.templates.put({ name: 'paused', language: 'en_US', body: 'Hello.', status: 'PAUSED' });
      const components = [{ type: 'body', parameters }];

      expect(
        await send({ type: 'template', template: { name, language: { code }, components } }),
      ).toBe(outcome);
    },
  );

  test('one person gets a burst of 45, then one in 6 seconds, under either alias', async () => {
    const { send, clock } = await setUp();
    for (let n = 0; n < 45; n++) expect(await send(text())).toBe('accepted');

    expect(await send(text(), { recipient: USER_ID })).toBe(131056);
    clock.advance(6000);
    expect([await send(text()), await send(text())]).toEqual(['accepted', 131056]);
  });

  test.each([
    [true, 130429],
    [false, 'accepted'],
  ])('with rates %p, the 81st message in a second gives %p', async (rates, outcome) => {
    const { send, clock } = await setUp({ rates });
    const sendTo = (n: number) => send(template, { to: `1555020${n}` });
    for (let n = 0; n < 80; n++) expect(await sendTo(n)).toBe('accepted');

    expect(await sendTo(80)).toBe(outcome);
    clock.advance(1000);
    expect(await sendTo(80)).toBe('accepted');
  });

  test('a listener hears what arrives until it stops listening', async () => {
    const { meta, send } = await setUp();
    const heard: string[] = [];
    const stop = meta.onSent(({ text }) => heard.push(text));
    meta.faults.next(any, () => graphError(131016));

    expect(await send(text('refused'))).toBe(131016);
    await send(text('heard'));
    stop();
    await send(text('unheard'));
    expect(heard).toEqual(['heard']);
  });
});

describe('webhooks', () => {
  test('the signature covers the escaped bytes', async () => {
    const { ana, receiver } = await setUp();
    receiver.faults.next(any, () => ({ status: 503, body: '' }));

    expect(await ana.deliver(ana.compose('é@😀'))).toBe(503);
    const { body, headers } = receiver.requests[1]!;
    const mac = createHmac('sha256', 'secret').update(String(body)).digest('hex');
    expect(body).toContain('\\u00e9\\u0040\\ud83d\\ude00');
    expect(headers['x-hub-signature-256']).toBe(`sha256=${mac}`);
  });

  test('a person with only a user id taps a button and can be answered', async () => {
    const { meta, posted, send, clock } = await setUp();
    const bo = meta.phone({ userId: 'US.7' });
    await bo.deliver(bo.composeTap({ id: 'yes', title: 'Yes' }, { context: { id: 'wamid.1' } }));

    expect(posted()[1].metadata.phone_number_id).toBe('42');
    expect(posted()[1].messages).toEqual([
      {
        from_user_id: 'US.7',
        id: expect.stringMatching(/^wamid\./),
        timestamp: String(clock.now().getTime() / 1000),
        type: 'interactive',
        interactive: { type: 'button_reply', button_reply: { id: 'yes', title: 'Yes' } },
        context: { id: 'wamid.1' },
      },
    ]);
    expect(await send(text(), { recipient: 'US.7' })).toBe('accepted');
  });

  test('statuses carry the callback data, even when the answer to the send was cut', async () => {
    const { meta, receiver, posted, send } = await setUp({ statuses: true });
    const delivered = signal();
    receiver.faults.next(
      ({ body }) => String(body).includes('"delivered"'),
      (act) => (delivered.fire(), act()),
    );
    meta.faults.next(any, (act) => (act(), 'cut'));

    await expect(send({ ...text(), biz_opaque_callback_data: 'out-1' })).rejects.toThrow();
    await delivered.fired;
    await meta.reportStatus(meta.sent[0]!, 'failed', 131047);

    const about = { id: meta.sent[0]!.id, biz_opaque_callback_data: 'out-1' };
    expect(posted().flatMap(({ statuses }) => statuses ?? [])).toMatchObject([
      { ...about, status: 'sent' },
      { ...about, status: 'delivered' },
      { ...about, status: 'failed', errors: [{ code: 131047 }] },
    ]);
  });
});
