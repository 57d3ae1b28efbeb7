import { createHmac } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { HOUR, MINUTE, SECOND } from '../../src/values/time.ts';
import { any } from '../simulator/support.ts';
import { answers, held, losesAnswer } from '../support/faults.ts';
import { until } from '../support/until.ts';
import { startWorld } from '../support/world.ts';
import { subscriber, emit, pass } from './subscriptions.support.ts';

test('records of the wanted types are pushed in order, signed as Standard Webhooks says', async () => {
  const world = await startWorld();
  const office = await subscriber(world, ['execution.executed', 'query.*']);
  for (const text of ['book tea', 'balance', 'book rent']) await world.person().say(text);
  await world.seal();

  const wanted = (await world.evidence()).filter(({ type }) => /executed|query/.test(type));
  expect(office.requests.map(({ body }) => JSON.parse(body as string))).toEqual(wanted);
  for (const [index, { headers, body }] of office.requests.entries()) {
    const signed = `${wanted[index].id}.${headers['webhook-timestamp']}.${body}`;
    const mac = createHmac(
      'sha256',
      Buffer.from(office.secret.replace('whsec_', ''), 'base64'),
    ).update(signed);
    expect(headers).toMatchObject({
      'webhook-id': wanted[index].id,
      'webhook-signature': `v1,${mac.digest('base64')}`,
    });
  }
  const stored = JSON.stringify([
    await world.sql('TABLE onceward.subscriptions'),
    (await world.api(office.path)).json,
  ]);
  expect(stored).not.toContain(office.secret);
});

test('the next record waits for the last, which comes again under its id, and not before Retry-After', async () => {
  const world = await startWorld();
  const office = await subscriber(world);
  office.faults.next(any, answers(503, { 'retry-after': '600' }));
  office.faults.next(any, losesAnswer);
  office.faults.next(any, answers(302, { location: `${office.url}/elsewhere` }));
  await emit(world, 'a', 'b');

  await pass(world, 0);
  await pass(world, 9 * MINUTE);
  expect(office.got()).toEqual(['a']);
  expect((await world.api(office.path)).json).toMatchObject({
    attempts: 1,
    last_error: 'http_503',
  });
  for (let i = 0; i < 3; i++) await pass(world, 2 * MINUTE);

  expect(office.got()).toEqual(['a', 'a', 'a', 'a', 'b']);
  expect(
    new Set(office.requests.map(({ headers, path }) => headers['webhook-id'] + path)).size,
  ).toBe(2);
});

test('after 24 hours a record is dead-lettered and the rest go on, and it can be redriven', async () => {
  const world = await startWorld();
  const office = await subscriber(world);
  const mend = office.faults.always(({ body }) => String(body).includes('poison'), answers(500));
  await emit(world, 'poison', 'b');
  await pass(world, 0);
  await pass(world, 23.9 * HOUR);
  expect([office.got(), await office.letters()]).toEqual([['poison', 'poison'], []]);

  await pass(world, 0.1 * HOUR);
  const record_id = office.requests[0].headers['webhook-id'];
  expect(office.got().slice(2)).toEqual(['poison', 'b']);
  expect(await office.letters()).toMatchObject([
    { record_id, attempts: 3, last_error: 'http_500' },
  ]);

  await world.write(`${office.path}/dead-letters/redrive`);
  await emit(world, 'c');
  await world.seal();
  expect(office.got().slice(4)).toEqual(['poison', 'c']);
  expect(await office.letters()).toMatchObject([{ record_id, attempts: 4, redriving: false }]);

  mend();
  expect(
    (await world.write(`${office.path}/dead-letters/redrive`, { record_ids: [record_id] })).json
      .count,
  ).toBe(1);
  await world.seal();
  expect(office.requests.at(-1)!.headers['webhook-id']).toBe(record_id);
  expect(await office.letters()).toEqual([]);
});

test('one slow subscriber delays no other, and no second replica overtakes it', async () => {
  const world = await startWorld();
  await world.replica();
  const [slow, quick] = [await subscriber(world), await subscriber(world)];
  const call = held();
  slow.faults.next(any, call.fault);
  await emit(world, 'a', 'b');
  await call.reached;
  await emit(world, 'c');

  await until('the quick one to have all', () => quick.got().length === 3);
  expect(slow.got()).toEqual(['a']);
  call.open();
  await world.seal();
  await until('the slow one to have all', () => slow.got().length === 3);
  expect([slow.got(), quick.got()]).toEqual([[...'abc'], [...'abc']]);
});

test('only the operator says where records go, and a deleted subscription gets no more', async () => {
  const world = await startWorld();
  const office = await subscriber(world);
  const admin = await world.token('admin', 'admin');

  expect((await world.write('/v1/subscriptions', { url: office.url }, admin)).json.code).toBe(
    'operator_only',
  );
  for (const body of [{ url: 'ftp://127.0.0.1' }, { url: office.url, types: ['execution.done'] }])
    expect((await world.write('/v1/subscriptions', body)).json.code).toBe('invalid_request');
  expect((await world.api(office.path, { method: 'DELETE', headers: admin })).status).toBe(200);
  await emit(world, 'a');
  await world.seal();
  expect([office.got(), (await world.api('/v1/subscriptions')).json.items]).toEqual([[], []]);
});

test('a redrive that comes during a push does not wait out the backoff of that push', async () => {
  const world = await startWorld();
  const office = await subscriber(world);
  const mend = office.faults.always(any, answers(500));
  await emit(world, 'a');
  await pass(world, 0);
  await pass(world, 24 * HOUR);
  mend();
  const call = held();
  office.faults.next(any, async (...request) => {
    await call.fault(...request);
    return answers(503, { 'retry-after': '3600' })(...request);
  });
  await emit(world, 'b');
  await call.reached;

  await world.write(`${office.path}/dead-letters/redrive`);
  call.open();
  await world.seal();
  await pass(world, SECOND);

  expect(await office.letters()).toEqual([]);
});
