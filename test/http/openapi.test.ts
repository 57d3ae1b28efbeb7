import { expect, test } from '@jest/globals';
import { compileErrors, validate } from '@readme/openapi-parser';
import { ROUTES } from '../../src/http/api.ts';
import { SCOPES } from '../../src/registry/built-ins.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { addTenant, put, staff } from '../support/http.ts';
import { PUBLIC, signIn } from '../support/sessions.ts';
import { startWorld } from '../support/world.ts';

const operationsOf = (document: {
  paths: Record<string, Record<string, { security: { bearer: string[] }[] }>>;
}) =>
  Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { security }]) => ({
      path,
      method: method.toUpperCase(),
      scope: security[0].bearer[0],
    })),
  );

test('the document is valid OpenAPI 3.1, open to all, and has every route with its own checks', async () => {
  const world = await startWorld();
  const document = (await world.api('/openapi.json', { headers: { authorization: '' } })).json;

  const result = await validate(structuredClone(document));
  expect(result.valid || compileErrors(result)).toBe(true);
  expect(operationsOf(document)).toHaveLength(ROUTES.length);
  const { requestBody, parameters } = document.paths['/v1/commands'].post;
  expect(requestBody.content['application/json'].schema).toMatchObject({
    required: ['command', 'actor_id'],
    additionalProperties: false,
  });
  expect(parameters.map(({ name }) => name)).toEqual(['Idempotency-Key', 'X-Correlation-Id']);
});

test("every route refuses no token, a token without its scope, and another tenant's ids", async () => {
  const roleWithout = (scope: string) => `all-but-${scope.replace(':', '-')}`;
  const scopes = Object.values(SCOPES);
  const roles = Object.fromEntries(
    scopes.map((scope) => [roleWithout(scope), scopes.filter((other) => other !== scope)]),
  );
  const world = await startWorld({
    files: {
      'lacking.json': JSON.stringify({ roles, notifications: { hello: { text: 'Hello' } } }),
    },
    env: PUBLIC,
  });
  const acme = await addTenant(world);
  await put(world, { 'more.yaml': '{}' });
  world.bank.faults.next(isPost, losesAnswer);
  const command = await world.command((await world.person().say('wire 5 to acme')).commandId);
  const ids: Record<string, string> = {
    commands: command.command_id,
    actors: command.envelope.actor_id,
    conversations: command.envelope.actor_id,
    effects: (await world.api('/v1/effects')).json.items[0].id,
    evidence: command.outcome_ref ?? (await world.evidence())[0].id,
    subscriptions: (
      await world.write('/v1/subscriptions', { url: world.bank.url, types: ['step_up.*'] })
    ).json.id,
    jobs: (await world.write('/v1/actors/batch?mode=bulk', { items: staff(1) })).json.job_id,
    tokens: (await world.write('/v1/tokens', { name: 'books', roles: [] })).json.id,
    'parked-messages': (
      await world.sql(`UPDATE onceward.inbox SET refusal = 'parked' RETURNING seq`)
    )[0].seq,
    'undeliverable-replies': (
      await world.sql(`UPDATE onceward.outbox SET state = 'failed' RETURNING seq`)
    )[0].seq,
    notifications: (
      await world.write('/v1/notifications', {
        notification: 'hello',
        to: '+12025550177',
        key: '1',
      })
    ).json.id,
    'console-sessions': (await signIn(world, world.admin)).id,
    registry: '2',
    tenants: 'default',
  };
  const bodies: Record<string, object> = {
    'PUT /v1/actors/{id}/roles': { roles: [] },
    'POST /v1/conversations/{id}/messages': { text: 'Hello' },
    'POST /v1/effects/{id}/resolve': { outcome: 'done' },
    'POST /v1/registry/revisions/{id}/rollback': { expected_revision: 1 },
  };
  // Nobody has sent a file here. The tests of these routes fetch one.
  const ofFiles: Record<string, string> = {
    'GET /v1/commands/{id}/file': '?arg=photo',
    'GET /v1/conversations/{id}/file': '?message=none',
  };
  const lacking = new Map([
    ['operator', await world.token('admin', 'admin')],
    ['link', await world.token('admin', 'admin')],
    ['any', await world.token('clerk', 'clerk')],
  ]);
  for (const scope of scopes)
    lacking.set(scope, await world.token(roleWithout(scope), roleWithout(scope)));
  await world.settle();
  const evidence = await world.evidence();

  const operations = operationsOf((await world.api('/openapi.json')).json);
  for (const { method, path, scope } of operations) {
    const route = `${method} ${path}`;
    const url = path.replace('{id}', ids[path.split('/')[2]]) + (ofFiles[route] ?? '');
    const status = async (headers: object) =>
      (
        await (method === 'GET'
          ? world.api(url, { headers })
          : world.write(url, bodies[route] ?? {}, headers, method))
      ).status;
    // Time enough that no number of routes trips the limit on failures.
    await world.pass(4000);

    expect([route, await status({ authorization: '' })]).toEqual([route, 401]);
    expect([route, await status(lacking.get(scope)!)]).toEqual([route, 403]);
    if (!path.includes('{id}')) continue;
    expect([route, await status(acme.headers)]).toEqual([route, scope === 'operator' ? 403 : 404]);
    if (method === 'GET' && !ofFiles[route])
      expect([route, await status({})]).toEqual([route, 200]);
  }
  expect(await world.evidence()).toEqual(evidence);

  const submission = { command: 'entry.book', actor_id: ids.actors, args: { item: 'tea' } };
  expect((await world.write('/v1/commands', submission, acme.headers)).status).toBe(404);
  const ours = new RegExp(
    Object.values(ids)
      .filter((id) => id.length > 7)
      .join('|'),
  );
  for (const { path } of operations.filter(
    ({ method, path }) => method === 'GET' && !path.includes('{id}'),
  ))
    expect([path, (await world.api(path, { headers: acme.headers })).text]).toEqual([
      path,
      expect.not.stringMatching(ours),
    ]);
});
