import { expect, test } from '@jest/globals';
import { buildRegistry } from '../../../../src/registry/registry.ts';
import { changesKeys } from '../../../../src/registry/revisions/key-changes.ts';
import { weakened } from '../../../../src/registry/revisions/safeguards.ts';
import { DAY } from '../../../../src/values/time.ts';
import { held, isPost, losesAnswer } from '../../../support/faults.ts';
import { edit, liveRegistry, put } from '../../../support/http.ts';
import { startWorld, type World } from '../../../support/world.ts';
import { LIMIT } from './registry.support.ts';

const PER_TENANT = ['shield: [S3] }', 'shield: [S3], principal: tenant }'] as const;
const rollBack = (world: World, to: number, expected_revision: number) =>
  world.write(`/v1/registry/revisions/${to}/rollback`, { expected_revision });

test('a backend is put on WhatsApp with no code, live at once on another replica, and rolled back', async () => {
  const world = await startWorld();
  await world.replica();
  const clerk = world.person();
  await clerk.say('help');
  world.meta.webhookUrl = `${world.service.url}/webhooks/whatsapp`;

  expect((await put(world, { 'limits.yaml': LIMIT })).json).toEqual({
    revision: 2,
    changed: true,
    warnings: [],
    replay: false,
  });
  expect((await clerk.sayAndConfirm('limit ops 20')).text).toContain('OPS may spend $20.00');
  expect(world.bank.payments).toMatchObject([{ path: '/limits', cents: 2000 }]);

  expect((await rollBack(world, 1, 2)).json.revision).toBe(3);
  expect((await clerk.say('limit ops 30')).text).toContain('did not understand');
  const { items } = (await world.api('/v1/registry/revisions?order=desc')).json;
  expect(items.map(({ revision, created_by }) => [revision, created_by])).toEqual([
    [3, 'token:operator'],
    [2, 'token:operator'],
    [1, null],
  ]);
  expect((await world.api('/v1/registry/revisions/3/diff')).text).toMatch(
    /^--- a\/limits.yaml\n\+\+\+ \/dev\/null\n[^]*- {2}- id: limit.set/,
  );
  expect((await world.api('/v1/registry/revisions/3/diff?from=1')).text).toBe('');
  expect((await world.evidence('type=registry.published')).at(-1)).toMatchObject({
    actor_id: 'token:operator',
    data: { digest: items[2].digest },
  });
});

test('a missing or stale revision, a bad file and a bad name are each refused, and nothing changes', async () => {
  const world = await startWorld();
  const live = await liveRegistry(world);
  const send = async (body: object) => (await world.write('/v1/registry', body, {}, 'PUT')).json;
  const files = { ...live.files, 'limits.yaml': LIMIT };

  expect(await send({ files })).toMatchObject({ status: 428 });
  expect(await send({ files, expected_revision: 0 })).toMatchObject({
    status: 409,
    conflict_snapshot: live,
  });
  expect((await edit(world, 'handler: book', 'handler: nonesuch')).json).toMatchObject({
    status: 422,
    problems: expect.arrayContaining([
      { file: 'base.yaml', line: 21, message: expect.stringContaining('no handler nonesuch') },
    ]),
  });
  for (const name of ['../x.yaml', '/x.yaml', 'a\\x.yaml', 'x.js'])
    expect((await put(world, { [name]: '{}' })).status).toBe(400);
  expect(await liveRegistry(world)).toEqual(live);
});

test('of ten publishers from one revision, one wins', async () => {
  const world = await startWorld();
  const { files } = await liveRegistry(world);

  const answers = await Promise.all(
    Array.from({ length: 10 }, (_, index) =>
      world.write(
        '/v1/registry',
        { expected_revision: 1, files: { ...files, [`${index}.yaml`]: '{}' } },
        {},
        'PUT',
      ),
    ),
  );

  expect(answers.map(({ status }) => status).sort()).toEqual([200, ...Array(9).fill(409)]);
  expect(Object.keys((await liveRegistry(world)).files)).toContain(
    `${answers.findIndex(({ status }) => status === 200)}.yaml`,
  );
});

test('a payment in flight ends under the revision that it began with', async () => {
  const world = await startWorld();
  const [clerk, call] = [world.person(), held()];
  world.bank.faults.next(isPost, call.fault);
  await clerk.send('wire 5 to acme');
  await call.reached;

  expect((await edit(world, 'Paid {amount}', 'Wired {amount}')).status).toBe(200);
  call.open();

  expect((await clerk.next()).text).toContain('Paid $5.00');
  expect((await clerk.say('wire 6 to acme')).text).toContain('Wired $6.00');
});

test('an edit that changes keys is refused while one is in progress, then warns, and asks first for a window', async () => {
  const world = await startWorld();
  const clerk = world.person();
  world.bank.faults.next(isPost, losesAnswer);
  const { commandId } = await clerk.say('wire 5 to acme');
  expect((await edit(world, ...PER_TENANT)).json).toMatchObject({
    code: 'commands_in_progress',
    commands: ['wire.send'],
  });
  await world.write(`/v1/effects/${commandId}/resolve`, { outcome: 'done' });

  expect((await edit(world, ...PER_TENANT)).json.warnings).toMatchObject([
    { code: 'keys_change', about: 'wire.send' },
  ]);

  expect((await clerk.say('wire 5 to acme')).text).toContain('changed lately');
  expect(world.bank.payments).toHaveLength(1);
  await world.pass(DAY + 2000);
  expect((await clerk.say('wire 7 to acme')).text).toContain('Paid');
});

test('a command that is renamed, or removed and brought back with other keys, asks first too', async () => {
  const world = await startWorld({
    files: { 'limits.yaml': LIMIT.replace('scopes', 'confirm: none\n    scopes') },
  });
  const clerk = world.person();
  await clerk.say('book tea');
  await clerk.say('limit ops 20');
  const text = (await liveRegistry(world)).files['limits.yaml'];
  await put(world, { 'limits.yaml': '{}' });

  const back = await put(world, { 'limits.yaml': text.replace(...PER_TENANT) });
  const renamed = await edit(world, 'id: entry.book', 'id: entry.write');

  expect([back, renamed].flatMap(({ json }) => json.warnings.map(({ about }) => about))).toEqual([
    'limit.set',
    'entry.write',
  ]);
  for (const resend of ['limit ops 20', 'book tea'])
    expect((await clerk.say(resend)).buttons).toHaveLength(2);
});

test('a command that is removed, and comes back under another id, asks first too', async () => {
  const text = LIMIT.replace('scopes', 'confirm: none\n    scopes');
  const world = await startWorld({ files: { 'limits.yaml': text } });
  const clerk = world.person();
  await clerk.say('limit ops 20');
  await put(world, { 'limits.yaml': '{}' });

  const renamed = text.replace('limit.set', 'limit.put');
  const back = await put(world, { 'limits.yaml': renamed });
  await clerk.say('limit ops 20');

  expect(world.bank.payments).toHaveLength(1);
  expect(back.json.warnings).toMatchObject([{ code: 'keys_change', about: 'limit.put' }]);
  const reworded = await put(world, { 'limits.yaml': renamed.replace('Set a', 'Put a') });
  expect(reworded.json).toMatchObject({ changed: true, warnings: [] });
});

test('a role or a value may be named like a member of every object', () => {
  const text = LIMIT.replace('type: id', 'type: enum, values: [toString, valueOf]');
  expect(buildRegistry({ 'a.yaml': `${text}roles: { constructor: [] }` }).problems).toEqual([]);
});

const GUARDED = `${LIMIT.replace('scopes', "confirm: strict\n    step_up: { method: totp, when: { arg: amount, over: '100' } }\n    scopes").replace('[S3]', '[S1, S3]')}
roles: { clerk: [payouts:send], guest: [] }
default_role: guest`;
const built = (text: string) => buildRegistry({ 'a.yaml': text }).registry!;

test.each([
  ['confirm: strict', 'confirm: simple', ['confirmation_weakened']],
  ["over: '100'", "over: '200'", ['confirmation_weakened']],
  ["over: '100'", "over: '50'", []],
  ['scopes: [payouts:send]', 'scopes: []', ['scopes_weakened']],
  ['guest: []', 'guest: [payouts:send]', ['scopes_weakened', 'scopes_weakened']],
  ['default_role: guest', 'default_role: clerk', ['scopes_weakened']],
  ['[S1, S3]', '[S3]', ['shield_weakened']],
  ['class: I3', 'class: I3, window: 24h', ['window_shortened']],
  ['Set a limit', 'Change a limit', []],
])('from %s to %s warns of %j', (from, to, codes) => {
  expect(
    weakened(built(GUARDED), built(GUARDED.replace(from, to))).map(({ code }) => code),
  ).toEqual(codes);
});

test.each([
  ['currency: USD', 'currency: EUR', true],
  ['type: id', 'type: id, prefix: W-', true],
  ['type: id', 'type: text', true],
  ['args: {', 'args: { memo: { type: text, required: false },', true],
  ['scopes', 'target: [who]\n    scopes', true],
  ["'limit {who} {amount}'", "'limit {amount} {who}'", true],
  ["'limit {who} {amount}'", "'limit {who} {amount}', 'limit {amount} {who}'", false],
  ['currency: USD', "currency: USD, max: '9'", false],
  ["'limit {who} {amount}'", "'cap {who} {amount}'", false],
])('from %s to %s changes keys: %s', (from, to, changes) => {
  const [before, after] = [LIMIT, LIMIT.replace(from, to)].map((text) =>
    built(text).commands.get('limit.set')!,
  );
  expect(changesKeys(before, after)).toBe(changes);
});

test.each([
  ['values: [a, b], aliases: { b: [main] }', true],
  ['values: [a, b, main]', true],
  ['values: [a, b, c], aliases: { a: [main, first] }', false],
])('an enum whose alias was for a, and that now has %s, changes keys: %s', (now, changes) => {
  const [before, after] = ['values: [a, b], aliases: { a: [main] }', now].map((spec) =>
    built(LIMIT.replace('type: id', `type: enum, ${spec}`)).commands.get('limit.set')!,
  );
  expect(changesKeys(before, after)).toBe(changes);
});

test('a publisher cannot hand out, unguard or reach what it may not do itself', async () => {
  const roles = 'roles: { editor: [registry:read, registry:publish] }';
  const world = await startWorld({ files: { 'editor.yaml': roles } });
  const editor = await world.token('editor', 'editor');
  const hours =
    'commands: [{ id: shop.hours, summary: Hours, phrases: [hours], idempotency: { class: I0 }, reply: Always }]';

  for (const refused of [
    await put(world, { 'editor.yaml': roles.replace('[', '[tokens:manage, ') }, editor),
    await edit(world, 'scopes: [vault:open]', 'scopes: []', editor),
    await put(world, { 'limits.yaml': LIMIT.replace('[payouts:send]', '[]') }, editor),
  ])
    expect(refused.json.code).toBe('beyond_rights');
  expect((await put(world, { 'hours.yaml': hours }, editor)).status).toBe(200);
});
