import { expect, test } from '@jest/globals';
import { ROUTES } from '../../src/http/api.ts';
import { staff, sync } from '../support/http.ts';
import { startWorld } from '../support/world.ts';
import { KEY, book } from './idempotency.support.ts';

test('every POST and PUT needs a key, but for those that repeat safely by themselves, and replays what it answered', async () => {
  const world = await startWorld();
  const writes = ROUTES.map(({ contract }) => contract.route.split(' ')).filter(
    ([method]) => method === 'POST' || method === 'PUT',
  );
  const keyless = [];

  for (const [method, path] of writes) {
    const send = (headers: Record<string, string>, body = {}) =>
      world.api(path.replace('{id}', '1'), { method, body, headers });
    if ((await send({})).json.code !== 'missing_idempotency_key') {
      keyless.push(path);
      continue;
    }
    const [first, second] = [await send(KEY), await send(KEY)];
    expect([
      path,
      first.headers.get('idempotent-replayed'),
      second.headers.get('idempotent-replayed'),
    ]).toEqual([path, null, 'true']);
    const replayed = 'replay' in first.json ? { ...first.json, replay: true } : first.json;
    expect([second.status, second.json]).toEqual([first.status, replayed]);
    expect((await send(KEY, { other: 1 })).json.code).toBe('key_reused_with_different_body');
  }
  expect(keyless).toEqual([
    '/v1/actors/{id}/files',
    '/v1/reconciliations',
    '/v1/notifications',
    '/v1/notifications/{id}/withdraw',
    '/v1/feed/ack',
    '/v1/registry/check',
    '/v1/registry/try',
    '/v1/actors/read-csv',
    '/v1/console-sessions',
  ]);
});

test("a key is its caller's: a rotated token replays the secret, and another caller gets its own", async () => {
  const world = await startWorld();
  const make = async (headers: object) =>
    (await world.write('/v1/tokens', { name: 'made', roles: [] }, { ...KEY, ...headers })).json;
  const first = await make(await world.token('ops', 'admin'));

  expect(await make(await world.token('ops', 'admin'))).toEqual({ ...first, replay: true });
  expect((await make(await world.token('other', 'admin'))).token).not.toBe(first.token);
});

test('twenty requests under one key, over two replicas, do the work once', async () => {
  const world = await startWorld();
  const urls = [world.url(), (await world.replica()).url];

  const answers = await Promise.all(
    Array.from({ length: 20 }, (_, index) =>
      world.api('/v1/tokens', {
        url: urls[index % 2],
        body: { name: 'a', roles: [] },
        headers: KEY,
      }),
    ),
  );

  expect(await world.sql('TABLE onceward.api_tokens')).toHaveLength(1);
  const told = new Set(answers.map(({ json }) => json.code ?? json.token));
  told.delete('request_in_progress');
  expect([...told]).toEqual([expect.stringMatching(/^ow_/)]);
});

test('a 403 is not stored, so the same key works once the right is there', async () => {
  const world = await startWorld();
  const [{ actor_id }] = await sync(world, staff(1, { roles: [] }));
  expect((await book(world, actor_id)).status).toBe(403);

  await sync(world, staff(1));

  expect((await book(world, actor_id)).json).toMatchObject({ status: 'executed', replay: false });
});

test('a weaker token of the same name is not given the answer', async () => {
  const world = await startWorld({ files: { 'a.yaml': 'roles: { issuer: [tokens:manage] }' } });
  const [weak, strong] = [await world.token('ops', 'issuer'), await world.token('ops', 'admin')];
  const make = (headers: object) =>
    world.write('/v1/tokens', { name: 'made', roles: ['admin'] }, { ...KEY, ...headers });
  const first = await make(strong);

  expect((await make(weak)).json.code).toBe('beyond_rights');
  expect((await make(strong)).json.token).toBe(first.json.token);
});
