import { expect, test } from '@jest/globals';
import { readSettings } from '../../../../src/app/settings/read.ts';
import { addTenant } from '../../../support/http.ts';
import { startWorld, type World } from '../../../support/world.ts';

/** Its subscriptions want no record that these tests make, so nothing connects to the broker. */
async function worldWith(topics: string) {
  const world = await startWorld({ start: false });
  const env = {
    ONCEWARD_KAFKA_BROKERS: new URL(world.bank.url).host,
    ONCEWARD_KAFKA_TOPICS: topics,
  };
  return { world, env, first: await world.replica(env) };
}

async function subscribe(world: World, body: object, headers = {}) {
  const { json } = await world.write(
    '/v1/subscriptions',
    { types: ['execution.*'], ...body },
    headers,
  );
  return json.code ?? json.url;
}

test("only the operator subscribes a topic: one that is allowed, that tenant's alone, and free", async () => {
  const { world } = await worldWith('log-{tenant}, books, shared-{tenant}, shared-acme');
  const acme = await addTenant(world);
  const tried: [body: object, outcome: string][] = [
    [{ topic: 'log-default' }, 'kafka:log-default'],
    [{ topic: 'log-default' }, 'topic_in_use'],
    [{ topic: 'log-acme' }, 'topic_not_allowed'],
    [{ topic: 'books', tenant_id: 'acme' }, 'topic_not_allowed'],
    [{ topic: 'shared-acme' }, 'topic_not_allowed'],
    [{ topic: 'shared-acme', tenant_id: 'acme' }, 'topic_not_allowed'],
    [{ topic: 'log-{tenant}' }, 'topic_not_allowed'],
    [{ topic: 'books' }, 'kafka:books'],
    [{ topic: 'log-acme', tenant_id: 'acme' }, 'kafka:log-acme'],
    [{ url: 'kafka:log-acme' }, 'invalid_request'],
    [{ topic: 'books', url: world.bank.url }, 'invalid_request'],
    [{ topic: 'books', brokers: [] }, 'invalid_request'],
    [{}, 'invalid_request'],
  ];

  expect(await subscribe(world, { topic: 'log-acme' }, acme.headers)).toBe('operator_only');
  for (const [body, outcome] of tried)
    expect([body, await subscribe(world, body)]).toEqual([body, outcome]);
  expect(
    (await world.api('/v1/subscriptions', { headers: acme.headers })).json.items,
  ).toMatchObject([{ topic: 'log-acme' }]);
});

test('records wait once the operator no longer allows their topic, or sets no brokers', async () => {
  const { world, env, first } = await worldWith('books');
  await subscribe(world, { topic: 'books' });
  await first.stop();
  const standing = async () => {
    world.skip(60_000);
    await world.seal();
    return (await world.api('/v1/subscriptions')).json.items[0].last_error;
  };

  const narrowed = await world.replica({ ...env, ONCEWARD_KAFKA_TOPICS: 'other' });
  await world.person().say('book tea');
  expect(await standing()).toBe('topic_not_allowed');
  await narrowed.stop();

  await world.replica();
  expect(await standing()).toBe('kafka_not_set');
  expect(await subscribe(world, { topic: 'books' })).toBe('kafka_not_set');
});

test.each([
  [{ BROKERS: 'SASL_SSL://kafka.example:9093' }, /BROKERS: write host:port/],
  [{ BROKERS: 'kafka.example' }, /BROKERS: write host:port/],
  [{ TOPICS: 'log/*' }, /TOPICS: write topic names/],
  [{ TOPICS: '__consumer_offsets' }, /TOPICS: write topic names/],
  [{ CA: '/etc/ca.pem' }, /CA: give a certificate in PEM/],
  [{ SASL: 'gssapi' }, /SASL: use one of plain/],
  [{ SASL: 'plain', USERNAME: 'feed' }, /PASSWORD: is required with ONCEWARD_KAFKA_SASL/],
  [{ USERNAME: 'feed', PASSWORD: 'secret' }, /SASL: is required with/],
])('the settings %j are refused with their fix', (given, fix) => {
  const named = Object.entries({ BROKERS: 'kafka.example:9093', ...given }).map(([name, value]) => [
    `ONCEWARD_KAFKA_${name}`,
    value,
  ]);
  expect(() => readSettings(Object.fromEntries(named))).toThrow(fix);
});
