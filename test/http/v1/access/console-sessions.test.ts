import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test } from '@jest/globals';
import { readSettings } from '../../../../src/app/settings/read.ts';
import { lockId } from '../../../../src/store/sql.ts';
import { HOUR, MINUTE } from '../../../../src/values/time.ts';
import { isPost, losesAnswer } from '../../../support/faults.ts';
import { edit, put, staff, sync } from '../../../support/http.ts';
import { holdLocks } from '../../../support/locks.ts';
import { bearer, PUBLIC, secretIn, signIn, spend } from '../../../support/sessions.ts';
import { until } from '../../../support/until.ts';
import { startWorld, type World } from '../../../support/world.ts';

const statusOf = async (world: World, headers: Record<string, string>, path = '/v1/me') =>
  (await world.api(path, { headers })).status;

const endings = async (world: World) =>
  (await world.evidence('type=access.session_ended')).map(({ data }) => data.reason);

const setRoles = (world: World, actorId: string, roles: string[], headers = {}) =>
  world.write(`/v1/actors/${actorId}/roles`, { roles }, headers, 'PUT');

const GAMES = `
commands:
  - { id: game.show, summary: Show games, phrases: [console], idempotency: { class: I0 },
      http: { provider: bank, method: GET, path: /balance }, reply: Our consoles. }`;

test('a link opens nothing but one session, however many use it at once, and no secret is kept', async () => {
  const world = await startWorld({ env: { ...PUBLIC, ONCEWARD_LOG_LEVEL: 'debug' } });
  const urls = [world.url(), (await world.replica()).url];
  const reply = await world.admin.say('Console, please');
  const secret = secretIn(reply);
  expect(reply.text).toContain('https://shop.example/ops/console/#sign-in=owl_');
  expect(await world.admin.redeliver()).toEqual([]);

  for (const path of ['/v1/me', '/v1/console-sessions', '/metrics', '/v1/nothing'])
    expect(await statusOf(world, bearer(secret), path)).toBe(401);
  const uses = await Promise.all([0, 1, 0, 1, 0, 1].map((n) => spend(world, secret, urls[n])));
  expect(uses.map(({ status }) => status).sort()).toEqual([201, 401, 401, 401, 401, 401]);

  const { token, actor_id, id } = uses.find(({ status }) => status === 201)!.json;
  expect((await world.api('/v1/me', { headers: bearer(token) })).json).toMatchObject({
    caller_id: actor_id,
    scopes: expect.arrayContaining(['*']),
    operator: false,
    session: { id },
  });
  expect((await spend(world, token)).status).toBe(403);

  // A link that is pasted into the chat is still good, so it must not be kept either.
  const pasted = (await world.admin.say('console')).text.split('\n').at(-1);
  await world.admin.say(`${pasted} does not open`);
  await world.admin.say(`book tea note: ${pasted}`);
  const tables = await world.sql(`SELECT tablename FROM pg_tables WHERE schemaname = 'onceward'`);
  const stored = await Promise.all(
    tables.map(({ tablename }) => world.sql(`SELECT t::text FROM onceward.${tablename} t`)),
  );
  expect(JSON.stringify(stored)).toContain('#sign-in=••••••');
  expect(JSON.stringify([stored, world.logged])).not.toMatch(/ow[ls]_[0-9a-f]{8}/);

  await world.admin.say('book rows_20261224');
  expect((await world.api(`/v1/conversations/${actor_id}`)).text).toContain('"book rows_20261224"');
});

test('to a customer the word is like any other, even where the default role has a scope of the API', async () => {
  const world = await startWorld({ env: PUBLIC });
  await edit(world, 'clerk: [', 'clerk: [commands:read, ');
  const [customer, other] = [world.person(), world.person()];

  expect((await customer.say('console')).text).toBe((await other.say('cushion')).text);
  expect((await customer.say('help')).text).not.toMatch(/console/);
  expect((await world.admin.say('help')).text).toMatch(/send \*console\*/);
  expect(await world.sql('TABLE onceward.console_sessions')).toEqual([]);
});

test("a tenant's own phrase wins, and so does the answer to an open question", async () => {
  const world = await startWorld({ env: PUBLIC });
  await world.admin.say('book');
  expect((await world.admin.say('console')).text).toMatch(/console/i);
  expect(await world.sql('TABLE onceward.console_sessions')).toEqual([]);

  await world.publish({ 'games.yaml': GAMES });
  expect((await world.admin.say('console')).text).toBe('Our consoles.');
  expect((await spend(world, secretIn(await world.admin.say('onceward console')))).status).toBe(
    201,
  );
});

test.each([
  ['Console, please', '{ type: enum, values: [console, table] }'],
  [
    'console',
    '{ type: list, of: { type: enum, values: [console] }, quantity: { type: decimal, decimals: 1, unit: kg } }',
  ],
])('%s answers a question for %s', async (answer, arg) => {
  const ordering = `
commands:
  - { id: thing.order, summary: Order, phrases: ['order {item}'], args: { item: ${arg} }, handler: book, reply: Ordered. }`;
  const world = await startWorld({ env: PUBLIC, files: { 'things.yaml': ordering } });
  await world.admin.say('order');

  expect((await world.admin.say(answer)).text).not.toMatch(/sign-in/);
  await world.admin.say('wire');
  expect((await world.admin.say(answer)).text).toMatch(/sign-in/);
});

test('with no public address staff are told what to set, and only a safe one is taken', async () => {
  const world = await startWorld();
  expect((await world.admin.say('console')).text).toMatch(/not set up.*ONCEWARD_PUBLIC_URL/);

  const read = (url: string) =>
    readSettings({ ...world.env, ONCEWARD_PUBLIC_URL: url }).ONCEWARD_PUBLIC_URL;
  expect(read('https://shop.example/ops/console/')).toBe('https://shop.example/ops');
  expect(read('http://localhost:3000')).toBe('http://localhost:3000');
  for (const url of ['http://shop.example', 'shop.example', 'https://a:b@shop.example/?x'])
    expect(() => read(url)).toThrow(/ONCEWARD_PUBLIC_URL: write the https/);
});

test('an old message gets no link, a link lasts five minutes, and a session eight hours', async () => {
  const world = await startWorld({ env: PUBLIC });
  const delayed = world.admin.compose('console');
  const unused = secretIn(await world.admin.say('console'));
  const { headers } = await signIn(world, world.admin);

  await world.pass(5 * MINUTE + 1);
  expect(await world.admin.exchange(delayed)).toMatchObject([
    { text: expect.stringMatching(/Send \*console\* again/) },
  ]);
  expect([(await spend(world, unused)).status, await statusOf(world, headers)]).toEqual([401, 200]);

  await world.pass(8 * HOUR);
  expect(await statusOf(world, headers)).toBe(401);
  expect((await world.api('/v1/console-sessions')).json.items).toEqual([]);
  await world.service.workers.cleanUp();
  expect(await world.sql('TABLE onceward.console_sessions')).toEqual([]);
});

test('a link that waits in the outbox is not sent once its person has changed number', async () => {
  const world = await startWorld({ env: PUBLIC });
  const auditor = { source_id: 'E1', phone: '+12025550160', roles: ['auditor'] };
  await sync(world, [auditor]);
  let isDown = true;
  world.meta.faults.always(
    () => isDown,
    () => ({ status: 503, body: {} }),
  );
  await world.person({ phone: auditor.phone }).write('console');
  const successor = world.person({ phone: '+12025550161' });
  await sync(world, [{ ...auditor, phone: successor.number }]);
  isDown = false;

  await successor.write('hello');
  await world.pass(MINUTE);
  const received = successor.received().map(({ text }) => text);
  expect(received[0]).toMatch(/no longer give you a link/);
  expect(received.join()).not.toMatch(/owl_/);
});

test('a session has the scopes of the moment, and once it has none it does not come back', async () => {
  const world = await startWorld({
    env: PUBLIC,
    files: { 'support.yaml': 'roles: { support: [actors:read] }' },
  });
  const person = await world.personWith('auditor');
  const { headers, actorId } = await signIn(world, person);
  const unused = secretIn(await person.say('console'));
  const reads = () =>
    Promise.all(['/v1/evidence', '/v1/actors'].map((path) => statusOf(world, headers, path)));

  expect(await reads()).toEqual([200, 403]);
  await setRoles(world, actorId, ['auditor', 'support']);
  expect(await reads()).toEqual([200, 200]);
  await setRoles(world, actorId, ['support']);
  expect(await reads()).toEqual([403, 200]);

  await setRoles(world, actorId, []);
  await setRoles(world, actorId, ['auditor', 'support']);
  expect(await reads()).toEqual([401, 401]);
  expect((await spend(world, unused)).status).toBe(401);
  expect(await endings(world)).toEqual(['roles_revoked']);
});

test('a hold, a new number, a block, an erasure and an edit of the role each end a session', async () => {
  const world = await startWorld({
    env: PUBLIC,
    files: { 'support.yaml': 'roles: { support: [actors:read] }' },
  });
  const items = [0, 1, 2, 3, 4].map((n) => ({
    source_id: `E${n}`,
    phone: `+1202555017${n}`,
    user_id: `US.17${n}`,
    roles: ['support'],
  }));
  await sync(world, items);
  const sessions = [];
  for (const { phone, user_id } of items)
    sessions.push(await signIn(world, world.person({ phone, userId: user_id })));

  const newOwner = world.person({ phone: items[0].phone, userId: 'US.999' });
  expect(JSON.stringify(await newOwner.write('console'))).not.toMatch(/sign-in/);
  await sync(world, [
    { ...items[1], phone: '+12025550179' },
    { ...items[2], active: false },
  ]);
  await sync(world, [items[2]]);
  await world.write(`/v1/actors/${sessions[3].actorId}/erase`);
  expect(await statusOf(world, sessions[4].headers)).toBe(200);
  await put(world, { 'support.yaml': 'roles: { support: [vault:open] }' });

  expect(await endings(world)).toHaveLength(5);
  expect(new Set(await endings(world))).toEqual(
    new Set(['roles_held', 'identity_changed', 'shut_out', 'erased', 'roles_revoked']),
  );
  for (const { headers } of sessions) expect(await statusOf(world, headers)).toBe(401);
});

test('a merge ends a session, though it makes no request', async () => {
  const world = await startWorld({ env: PUBLIC });
  const [phone, userId] = ['+12025550160', 'US.160'];
  await sync(world, [{ source_id: 'E1', phone, roles: ['auditor'] }]);
  await signIn(world, world.person({ phone }));
  await world.person({ userId }).say('help');
  await world.person({ phone, userId }).say('help');

  expect((await world.api('/v1/console-sessions')).json.items).toEqual([]);
  expect(await endings(world)).toEqual(['identity_changed']);
});

test('a request that waited behind a revocation cannot undo it', async () => {
  const world = await startWorld({ env: PUBLIC });
  const item = { source_id: 'E1', phone: '+12025550160', roles: ['admin'] };
  await sync(world, [item]);
  const { headers, actorId } = await signIn(world, world.person({ phone: item.phone }));
  const { actorId: other } = await signIn(world, await world.personWith('auditor'));

  const held = await holdLocks(world, 'LOCK TABLE onceward.actors IN SHARE MODE');
  const revoking = setRoles(world, actorId, []);
  await held.blocks(1);
  const waiting = [
    setRoles(world, actorId, ['admin'], headers),
    world.write(`/v1/actors/${other}/erase`, {}, headers),
    world.write('/v1/actors/batch', { items: [item] }, headers),
  ];
  await held.blocks(4);
  await held.release();

  expect((await revoking).status).toBe(200);
  expect((await Promise.all(waiting)).map(({ json }) => json)).toMatchObject([
    { code: 'beyond_rights' },
    { code: 'beyond_rights' },
    { results: [{ status: 'QUARANTINED' }] },
  ]);
});

test('a request whose body arrives after its session has ended does nothing', async () => {
  const world = await startWorld({ env: PUBLIC });
  const { headers, id, actorId } = await signIn(world, world.admin);
  const held = await holdLocks(world, 'LOCK TABLE onceward.actors');
  const slow = request(`${world.url()}/v1/conversations/${actorId}/messages`, {
    method: 'POST',
    headers: { ...headers, 'idempotency-key': 'slow' },
  });
  slow.write('{"text":');
  await held.blocks(1);
  await held.release();

  await world.api(`/v1/console-sessions/${id}`, { method: 'DELETE' });
  const [response] = await once(slow.end('"Pay into our new account."}'), 'response');
  expect(response.resume().statusCode).toBe(401);
});

test('an import stops once its person may no longer import, though they are still staff', async () => {
  const world = await startWorld({
    env: PUBLIC,
    files: { 'hr.yaml': 'roles: { hr: [actors:sync] }' },
  });
  const { headers, actorId } = await signIn(world, await world.personWith('hr'));
  const held = await holdLocks(world, `SELECT pg_advisory_xact_lock(${lockId('jobs/default')})`);
  await setRoles(world, actorId, ['hr', 'auditor']);
  const items = staff(3, { roles: [] });
  const { json } = await world.write('/v1/actors/batch?mode=bulk', { items }, headers);
  await setRoles(world, actorId, ['auditor']);
  await held.release();
  await world.pass(MINUTE);

  expect((await world.api(`/v1/jobs/${json.job_id}`)).json).toMatchObject({
    status: 'stopped',
    processed: 0,
  });
});

test('people see and end their own sessions, and whoever manages tokens those within their rights', async () => {
  const world = await startWorld({
    env: PUBLIC,
    files: { 'keys.yaml': 'roles: { keys: [tokens:manage] }' },
  });
  const auditor = await world.personWith('auditor');
  const [admins, first, second] = [
    await signIn(world, world.admin),
    await signIn(world, auditor),
    await signIn(world, auditor),
  ];
  const idsFor = async (headers: Record<string, string>) =>
    (await world.api('/v1/console-sessions', { headers })).json.items.map(({ id }) => id);
  const end = async (id: string, headers: Record<string, string>) =>
    (await world.api(`/v1/console-sessions/${id}`, { method: 'DELETE', headers })).status;

  expect(await idsFor(first.headers)).toEqual([first.id, second.id]);
  expect(await idsFor(admins.headers)).toEqual([admins.id, first.id, second.id]);
  expect(await end(admins.id, first.headers)).toBe(404);
  expect(await end(admins.id, await world.token('keys', 'keys'))).toBe(403);
  expect([await end(first.id, first.headers), await end(second.id, admins.headers)]).toEqual([
    200, 200,
  ]);
  expect(await statusOf(world, second.headers)).toBe(401);
  expect(await world.evidence('type=access.session_ended')).toMatchObject([
    { actor_id: first.actorId, data: { reason: 'signed_out' } },
    { actor_id: admins.actorId, data: { reason: 'ended', subject_id: second.actorId } },
  ]);
});

test('evidence names the person for what they do in a session', async () => {
  const world = await startWorld({ env: PUBLIC });
  const { headers, actorId } = await signIn(world, world.admin);
  world.bank.faults.next(isPost, losesAnswer);
  const { commandId } = await world.person().say('wire 5 to acme');
  const customer = (await world.command(commandId)).envelope.actor_id;
  await until('the effect is in doubt', async () =>
    (await world.api('/v1/effects?state=unknown')).json.items.at(0),
  );

  await world.write(`/v1/effects/${commandId}/resolve`, { outcome: 'done' }, headers);
  await world.write(`/v1/conversations/${customer}/messages`, { text: 'It went.' }, headers);
  await setRoles(world, customer, ['clerk', 'boss'], headers);
  await edit(world, 'Show the balance', 'Show our balance', headers);

  const theirs = (await world.evidence(`actor_id=${actorId}`)).map(({ type }) => type);
  expect(theirs).toEqual(
    expect.arrayContaining([
      'access.link_issued',
      'access.session_started',
      'effect.resolved',
      'conversation.answered',
      'access.granted',
      'registry.published',
    ]),
  );
});

test("even an admin's session makes no token, and is no way round a step-up", async () => {
  const guarded = (more: string) => `
commands:
  - { id: safe.open, summary: Open the safe, phrases: ['unlock {item}'], args: { item: { type: id } },
      handler: book, reply: Open., ${more} }`;
  const files = { 'safe.yaml': guarded('step_up: { method: totp }') };
  const world = await startWorld({ env: PUBLIC, files });
  const { headers, actorId } = await signIn(world, world.admin);
  const copy = guarded('confirm: none').replace('safe.open', 'safe.pry').replace('unlock', 'pry');
  const submission = { command: 'entry.book', actor_id: actorId, args: { item: 'tea' } };

  const answers = [
    await world.write('/v1/tokens', { name: 'mine', roles: ['admin'] }, headers),
    await world.write(`/v1/actors/${actorId}/totp`, {}, headers),
    await world.write('/v1/commands', submission, headers),
    await put(world, { 'safe.yaml': guarded('confirm: none') }, headers),
    await put(world, { 'pry.yaml': copy }, headers),
  ];

  expect(answers.map(({ json }) => json.code)).toEqual(Array(5).fill('token_only'));
  const withExample = guarded('step_up: { method: totp }, examples: [please unlock the safe]');
  expect((await put(world, { 'safe.yaml': withExample }, headers)).status).toBe(200);
  expect((await put(world, { 'pry.yaml': copy })).status).toBe(200);
});

test('a session cannot make approvers by editing the roles', async () => {
  const approved = `
commands:
  - { id: safe.open, summary: Open the safe, phrases: ['unlock {item}'], args: { item: { type: id } },
      handler: book, reply: Open., step_up: { method: approval, scope: payouts:approve } }`;
  const world = await startWorld({ env: PUBLIC, files: { 'safe.yaml': approved } });
  const { headers } = await signIn(world, world.admin);

  for (const [from, to] of [
    ['clerk: [', 'clerk: [payouts:approve, '],
    ['default_role: clerk', 'default_role: boss'],
  ])
    expect([to, (await edit(world, from, to, headers)).json.code]).toEqual([to, 'token_only']);
  expect((await edit(world, 'clerk: [', 'clerk: [vault:open, ', headers)).status).toBe(200);
});

test('a row that was altered is no session', async () => {
  const world = await startWorld({ env: PUBLIC });
  const admins = await signIn(world, world.admin);
  const { headers, id } = await signIn(world, await world.personWith('auditor'));

  await world.sql(
    `UPDATE onceward.console_sessions SET actor_id = '${admins.actorId}' WHERE id = '${id}'`,
  );

  expect(await statusOf(world, headers)).toBe(401);
});
