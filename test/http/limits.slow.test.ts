// The webhook's body and the replies to duplicates have their limits tested beside their features.
import { expect, test } from '@jest/globals';
import { isGet, isPost } from '../support/faults.ts';
import { put, staff } from '../support/http.ts';
import { startWorld } from '../support/world.ts';

const MB = 2 ** 20;
const padded = (bytes: number) => '{"items":[]}'.padEnd(bytes);
const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
const refusal = (status: number, detail: RegExp) => ({
  status,
  detail: expect.stringMatching(detail),
});

test('a body is at most 1 MB, and a bulk import 32 MB', async () => {
  const world = await startWorld();
  const send = async (query: string, bytes: number) =>
    world.write(`/v1/actors/batch${query}`, padded(bytes));

  expect([(await send('', MB)).status, (await send('?mode=bulk', 32 * MB)).status]).toEqual([
    200, 202,
  ]);
  expect((await send('', MB + 1)).json).toMatchObject(refusal(413, /1 MB/));
  expect((await send('?mode=bulk', 32 * MB + 1)).json).toMatchObject(refusal(413, /32 MB/));
});

test('a batch has at most 1,000 items, and a bulk import 100,000', async () => {
  const world = await startWorld();
  const send = (query: string, count: number) =>
    world.write(`/v1/actors/batch${query}`, { items: Array(count).fill(0) });

  expect((await send('', 1000)).json.results).toHaveLength(1000);
  expect((await send('', 1001)).json).toMatchObject(refusal(413, /1,000 items/));
  expect((await send('?mode=bulk', 100_001)).json).toMatchObject(refusal(413, /100,000/));
  expect(await world.sql('TABLE onceward.jobs')).toEqual([]);
});

test('a body over 1 MB is read as a small one is, and known again in another spelling', async () => {
  const world = await startWorld();
  const items = [...staff(2), { source_id: 'a\0b', roles: [] }];
  const send = (body: string, key: string) =>
    world.write('/v1/actors/batch?mode=bulk', body, { 'idempotency-key': key });

  const { job_id } = (await send(JSON.stringify({ items }).padEnd(2 * MB), 'one')).json;
  await world.settle();

  expect((await send(JSON.stringify({ items }), 'one')).json).toEqual({ job_id, replay: true });
  expect((await world.api(`/v1/jobs/${job_id}/results`)).json.items).toMatchObject([
    { status: 'ACCEPTED' },
    { status: 'ACCEPTED' },
    { source_id: 'a\ufffdb' },
  ]);
  expect((await send('{"items":['.padEnd(2 * MB), 'two')).json).toMatchObject(
    refusal(400, /not JSON/),
  );
  for (const [key, list] of Object.entries({
    many: Array(2_000_001).fill(0),
    long: ['x'.repeat(MB)],
  }))
    expect((await send(JSON.stringify({ items: list }), key)).json).toMatchObject(
      refusal(413, /2,000,000 values/),
    );
});

test('JSON and YAML nest at most 32 levels, however deep they try', async () => {
  const world = await startWorld();
  const json = (depth: number) => world.write('/v1/actors/batch', `{"items":${nested(depth - 1)}}`);

  expect((await json(32)).status).toBe(200);
  for (const depth of [33, 400_000]) {
    expect((await json(depth)).json).toMatchObject(refusal(400, /32 levels/));
    expect((await put(world, { 'deep.yaml': nested(depth) })).json).toMatchObject(
      refusal(422, /32 levels/),
    );
  }
  expect((await put(world, { 'deep.yaml': '- '.repeat(400_000) })).json).toMatchObject(
    refusal(422, /32 levels/),
  );
});

test('a registry has at most 1,000 commands', async () => {
  const world = await startWorld();
  const send = (count: number) => {
    const commands = Array.from({ length: count }, (_, index) => ({
      id: `a.n${index}`,
      summary: 'x',
      handler: 'book',
    }));
    return world.write(
      '/v1/registry',
      { expected_revision: 1, files: { 'a.json': JSON.stringify({ commands }) } },
      {},
      'PUT',
    );
  };

  expect((await send(1001)).json).toMatchObject(refusal(422, /at most 1000 commands/));
  expect((await send(1000)).status).toBe(200);
});

test("a provider's answer is at most 1 MB: past that a read fails, and a payment is unknown", async () => {
  const world = await startWorld();
  const clerk = world.person();
  const huge = { status: 200, body: { id: 'x'.repeat(MB) } };
  world.bank.faults.next(isGet, () => huge);
  world.bank.faults.next(isPost, (act) => (act(), huge));

  await clerk.say('balance');
  expect((await clerk.say('wire 5 to acme')).text).toContain('Not known yet');
  expect(await world.evidence('type=query.failed')).toHaveLength(1);
  expect((await world.api('/v1/effects')).json.items).toMatchObject([
    { state: 'unknown', reason: 'answer_too_large' },
  ]);
});
