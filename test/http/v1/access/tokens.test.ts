import { expect, test } from '@jest/globals';
import { MINUTE } from '../../../../src/values/time.ts';
import { put } from '../../../support/http.ts';
import { startWorld, type World } from '../../../support/world.ts';

const ROLES = {
  'api.yaml': 'roles: { issuer: [tokens:manage, evidence:read], reader: [evidence:read] }',
};
const reads = async (world: World, headers: object, path = '/v1/evidence', url?: string) =>
  (await world.api(path, { headers, url })).status;
const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

test('a token is shown once, stored as a hash, and dead on every replica once revoked', async () => {
  const world = await startWorld();
  const other = await world.replica();
  const { output } = await world.cli('tokens', 'create', 'books', '--role', 'auditor');
  const [token] = /ow_\w+/.exec(output)!;
  const [{ id }] = (await world.api('/v1/tokens')).json.items;
  expect(await reads(world, bearer(token), '/v1/evidence', world.service.url)).toBe(200);

  expect((await world.cli('tokens', 'revoke', id)).code).toBe(0);

  for (const { url } of [world.service, other])
    expect(await reads(world, bearer(token), '/v1/evidence', url)).toBe(401);
  const stored = await Promise.all(
    ['api_tokens', 'requests', 'evidence'].map((table) => world.sql(`TABLE onceward.${table}`)),
  );
  expect(
    JSON.stringify([stored, (await world.api('/v1/tokens')).text, world.logged]),
  ).not.toContain(token.slice(3));
  expect((await world.evidence('actor_id=token:operator')).map(({ type }) => type)).toEqual([
    'access.token_created',
    'access.token_revoked',
  ]);
});

test('a token never has more than its maker, now or after its role has grown', async () => {
  const world = await startWorld({ files: ROLES });
  const issuer = await world.token('issuer', 'issuer');
  const admin = (await world.write('/v1/tokens', { name: 'boss', roles: ['admin'] })).json;
  const make = (name: string, role: string) =>
    world.write('/v1/tokens', { name, roles: [role] }, issuer);

  for (const refused of [
    await make('a', 'admin'),
    await make('a', 'auditor'),
    await make('boss', 'reader'),
  ])
    expect(refused.json).toMatchObject({ status: 403, code: 'beyond_rights' });
  expect(
    (await world.api(`/v1/tokens/${admin.id}`, { method: 'DELETE', headers: issuer })).status,
  ).toBe(403);
  expect([(await make('a', 'nonesuch')).status, (await make('Operator', 'reader')).status]).toEqual(
    [422, 400],
  );

  const [made, operators] = [
    bearer((await make('a', 'reader')).json.token),
    await world.token('b', 'reader'),
  ];
  await put(world, {
    'api.yaml': ROLES['api.yaml'].replace('reader: [', 'reader: [effects:read, '),
  });
  expect([
    await reads(world, made),
    await reads(world, made, '/v1/effects'),
    await reads(world, operators, '/v1/effects'),
  ]).toEqual([200, 403, 200]);
});

test('a row that was edited to revive a token, or to raise it, gives no way in', async () => {
  const world = await startWorld();
  const [raised, revived] = [
    await world.token('raised', 'auditor'),
    await world.token('revived', 'auditor'),
  ];
  const { id } = (await world.api('/v1/tokens')).json.items[1];
  await world.api(`/v1/tokens/${id}`, { method: 'DELETE' });
  await world.sql(
    `UPDATE onceward.api_tokens SET revoked_at = NULL, roles = CASE name WHEN 'raised' THEN '{admin}' ELSE roles END`,
  );

  expect([await reads(world, raised), await reads(world, revived)]).toEqual([401, 401]);
});

test('after 20 bad tokens an address gets 429 for a minute, and no guess at the operator’s, while known callers pass', async () => {
  const world = await startWorld();
  const books = await world.token('books', 'auditor');
  const fresh = await world.replica();
  const guess = async (url: string) => {
    const statuses = [];
    for (let i = 0; i < 22; i++)
      statuses.push(await reads(world, bearer(`guess-${i}`), '/v1/evidence', url));
    return statuses;
  };

  expect(await guess(world.service.url)).toEqual([...Array(20).fill(401), 429, 429]);
  expect([
    await reads(world, books, '/v1/evidence', world.service.url),
    await reads(world, {}, '/v1/evidence', world.service.url),
  ]).toEqual([200, 200]);
  await guess(fresh.url);
  const limited = await world.api('/v1/evidence');
  expect([limited.json.code, Number(limited.headers.get('retry-after')) <= 60]).toEqual([
    'too_many_failures',
    true,
  ]);
  await world.pass(MINUTE);
  expect(await reads(world, {})).toBe(200);
});
