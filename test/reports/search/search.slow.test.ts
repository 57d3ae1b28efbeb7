import { expect, test } from '@jest/globals';
import { cut, isGet, isPost, losesAnswer } from '../../support/faults.ts';
import { holdLocks } from '../../support/locks.ts';
import { addTenant } from '../../support/http.ts';
import { refuseNext } from '../../support/payouts.ts';
import { payment, registryOf } from '../../support/effects.ts';
import { startSeededShop } from '../../support/seeded-shop.ts';
import { startWorld, type World } from '../../support/world.ts';

const ROLES = `
roles:
  commands-only: [commands:read]
  people-only: [actors:read]
  evidence-only: [evidence:read]
`;

const search = async (world: World, q: string, headers = {}, more = '') =>
  (await world.api(`/v1/search?q=${encodeURIComponent(q)}${more}`, { headers })).json;
const idsIn = ({ commands }) => commands.map(({ command }) => command.command_id);
const found = async (world: World, q: string) => idsIn(await search(world, q));
const indexed = (world: World) => world.service.workers.drainIndex();
const termsIn = async (world: World) =>
  (
    await world.sql(
      'SELECT term FROM onceward.command_terms UNION ALL SELECT term FROM onceward.actor_terms',
    )
  ).map(({ term }) => term);
const listed = async (world: World, path: string) =>
  (await world.api(`/v1/commands${path}`)).json.items.map(({ command_id }) => command_id);

/** As an upgrade finds it. Until the release, the worker can add nothing. */
async function emptyIndex(world: World) {
  await world.seal();
  await world.sql(`TRUNCATE onceward.search_progress, onceward.command_terms, onceward.actor_terms;
    INSERT INTO onceward.unindexed_actors (tenant_id, seq) SELECT tenant_id, seq FROM onceward.actors`);
  return holdLocks(world, 'LOCK TABLE onceward.command_terms, onceward.actor_terms IN SHARE MODE');
}

test('a shop is found by what its staff know, before the index has it and after', async () => {
  const { world, orders, payments, refund, payouts } = await startSeededShop({
    files: { 'readers.yaml': ROLES },
  });
  const marias = [payments.maria, orders.maria.commandId];
  const paid = await world.command(payments.maria);
  const [effect] = (await world.api(`/v1/effects?command_id=${payments.maria}`)).json.items;
  const [{ message_id }] = await world.sql(
    `SELECT message_id FROM onceward.inbox WHERE command_id = '${payments.maria}' LIMIT 1`,
  );
  const [reply] = (await world.api(`/v1/commands/${payments.maria}/replies`)).json.items;
  const expected = {
    'order 1': [refund, ...marias],
    'pedido #1': [refund, ...marias],
    'ORD-3': [orders.priya.commandId],
    'inv-2041': [payouts.acme],
    'R$ 25,50': [payouts.acme],
    glob: [payouts.globex],
    conceicao: marias,
    '(11) 98765-0001': marias,
    'john 9.00': [payments.john, orders.john.commandId],
    'order 99': [],
    [effect.reference]: [payments.maria],
    [effect.id]: [payments.maria],
    [payments.maria.toLowerCase()]: [payments.maria],
    [paid.idempotency_key]: [payments.maria],
    [paid.envelope.correlation_id]: [payments.maria],
    [paid.envelope.actor_id]: marias,
    [paid.outcome_ref]: [payments.maria],
    [message_id]: [payments.maria],
    [reply.id]: [payments.maria],
  };
  async function answers() {
    const all = {};
    for (const q of Object.keys(expected)) all[q] = await found(world, q);
    return all;
  }

  const held = await emptyIndex(world);
  expect(await answers()).toEqual(expected);
  await held.release();
  await indexed(world);
  expect(await world.sql('SELECT FROM onceward.unindexed_actors')).toEqual([]);
  expect(await answers()).toEqual(expected);

  expect(await search(world, 'maria')).toMatchObject({
    people: [{ person: { name: 'María Conceição' }, matched: [{ field: 'name' }] }],
    commands: [
      {
        matched: [{ field: 'sender_name', value: 'María Conceição' }],
        command: { amount: { decimal: '9.00', currency: 'USD' }, reference: effect.reference },
      },
      {},
    ],
    has_more: false,
    indexing: false,
  });
  expect(await search(world, '9.00', {}, '&limit=1')).toMatchObject({ has_more: true });
  expect(await listed(world, `/${payments.maria}/same-target`)).toEqual([refund, marias[1]]);
  expect(await listed(world, `/${marias[1]}/same-target?limit=1`)).toEqual([refund]);

  const kinds = async (q: string, headers: object) => {
    const { people, commands, records } = await search(world, q, headers);
    return [people.length, commands.length, records.length];
  };
  const [commandsOnly, peopleOnly, evidenceOnly] = [
    await world.token('c', 'commands-only'),
    await world.token('p', 'people-only'),
    await world.token('e', 'evidence-only'),
  ];
  for (const q of ['maria', '98765-0001', effect.id, message_id, paid.outcome_ref])
    expect([q, await kinds(q, commandsOnly)]).toEqual([q, [0, 0, 0]]);
  expect((await search(world, payments.maria, commandsOnly)).commands[0].command).toMatchObject({
    sender: null,
    reference: null,
  });
  expect(await kinds('maria', peopleOnly)).toEqual([1, 0, 0]);
  expect(await kinds(paid.envelope.actor_id, peopleOnly)).toEqual([1, 0, 0]);
  expect(await kinds('ORD-1', peopleOnly)).toEqual([0, 0, 0]);
  expect(await kinds(paid.outcome_ref, evidenceOnly)).toEqual([0, 0, 1]);
  const acme = await addTenant(world);
  for (const q of Object.keys(expected)) expect(await kinds(q, acme.headers)).toEqual([0, 0, 0]);

  for (const q of [' ', 'a\0', 'x'.repeat(201), 'a b c d e f g h i'])
    expect((await search(world, q)).code).toBe('invalid_request');
});

test('a command that commits late, and a reference that comes later, are indexed', async () => {
  const world = await startWorld({ tampers: true, files: registryOf(payment('checked', ['S4'])) });
  // The first command has its place in every sequence, and then waits to commit.
  await world.sql(`CREATE FUNCTION wait() RETURNS trigger LANGUAGE plpgsql AS
      'BEGIN PERFORM pg_advisory_xact_lock(41); RETURN NULL; END';
    CREATE TRIGGER late AFTER INSERT ON onceward.commands FOR EACH ROW
      WHEN (NEW.envelope::text LIKE '%JOB-41%') EXECUTE FUNCTION wait()`);
  const held = await holdLocks(world, 'SELECT pg_advisory_xact_lock(41)');
  const [first, second] = [world.person(), world.person()];
  await first.send('book JOB-41');
  await held.blocks(1);
  await second.send('book JOB-42');
  await second.next();
  await indexed(world);
  expect((await termsIn(world)).filter((term) => term.startsWith('job'))).toEqual(['job42']);
  await held.release();
  await world.settle();

  world.bank.faults.next(isPost, losesAnswer);
  const answerAgain = world.bank.faults.always(isGet, cut);
  await first.write('checked acme');
  await indexed(world);
  expect(await termsIn(world)).toEqual(expect.arrayContaining(['job41', 'acme']));
  expect(await termsIn(world)).not.toContain('bank1');
  answerAgain();
  await world.pass(600_000);
  await indexed(world);
  expect(await found(world, 'BANK-1')).toHaveLength(1);
});

test('an upgraded database is filled newest first, and a rare word is found among common ones', async () => {
  const world = await startWorld();
  const { commandId } = await world.person().say('book rent note: INV-1');
  await indexed(world);
  const held = await emptyIndex(world);
  await world.sql(`CREATE TEMP TABLE copies AS SELECT c.*, n FROM onceward.commands c, generate_series(2, 1200) n;
    INSERT INTO onceward.commands (tenant_id, id, idempotency_key, fingerprint, holds_key, actor_id, envelope,
      state, holds_recovery, watchers, created_at, updated_at, mac)
    SELECT tenant_id, 'C-' || n, n, '', false, actor_id, envelope || jsonb_build_object('note', 'INV-' || n),
      state, false, '{}', created_at, updated_at, '' FROM copies ORDER BY n`);
  await held.release();
  await indexed(world);

  expect(await found(world, 'rent inv-1')).toEqual([commandId]);
  expect(await found(world, 'INV-700')).toEqual(['C-700']);
  const common = await search(world, 'rent', {}, '&limit=2');
  expect([idsIn(common), common.has_more, common.indexing]).toEqual([
    ['C-1200', 'C-1199'],
    true,
    false,
  ]);
  await world.sql(`DELETE FROM onceward.commands WHERE mac = ''`);
});

test('erasure empties the index, even of what the indexer had just read', async () => {
  const world = await startWorld();
  const person = world.person({ phone: '+5511987650001', name: 'Zelda Quimby' });
  await world.person().say('book tea');
  await person.say('book insulin note: RX-77');
  const held = await emptyIndex(world);
  const indexing = indexed(world);
  await held.blocks(1);
  const erasing = world.write('/v1/actors/+5511987650001/erase');
  await held.blocks(2);
  await held.release();
  expect((await erasing).status).toBe(200);
  await indexing;
  await indexed(world);

  const terms = await termsIn(world);
  expect(terms).toContain('tea');
  expect(terms.filter((term) => /zelda|quimby|insulin|77|^\+10005678/.test(term))).toEqual([]);
  expect(await search(world, 'zelda')).toMatchObject({ people: [], commands: [] });
});

test('what an older replica erases leaves the index too', async () => {
  const world = await startWorld({ tampers: true });
  await world.person({ phone: '+5511987650001', name: 'Zelda' }).say('book insulin');
  await indexed(world);
  expect(await termsIn(world)).toEqual(expect.arrayContaining(['zelda', 'insulin']));
  await world.sql(`UPDATE onceward.commands SET erased_at = now();
    UPDATE onceward.actors SET erased_at = now(), name = NULL, phone = NULL WHERE name = 'Zelda'`);
  await indexed(world);
  expect((await termsIn(world)).filter((term) => /zelda|insulin/.test(term))).toEqual([]);
});

test('merged people are found as one, by their new name and by either id', async () => {
  const world = await startWorld();
  const [phone, userId] = ['+5511987650001', 'BR.13491208655302741918'];
  const tea = await world.person({ phone, name: 'Ana' }).say('book tea');
  const rent = await world.person({ userId, name: 'Ana' }).say('book rent');
  await indexed(world);
  await world.person({ phone, userId, name: 'Anita Prado' }).say('help');
  await indexed(world);

  const both = [rent.commandId, tea.commandId];
  const actorIds: string[] = [];
  for (const id of both) actorIds.push((await world.command(id)).envelope.actor_id);
  expect(new Set(actorIds).size).toBe(2);
  for (const q of ['prado', '98765 0001', ...actorIds]) {
    const answer = await search(world, q);
    expect([q, answer.people.length, idsIn(answer)]).toEqual([q, 1, both]);
    expect(answer.commands.map(({ command }) => command.sender.name)).toEqual([
      'Anita Prado',
      'Anita Prado',
    ]);
  }
  expect(await listed(world, `?order=desc&person_id=${actorIds[0]}`)).toEqual(both);
  expect((await search(world, 'ana')).people).toEqual([]);
});

test('a hit has the outcome of its whole story, and the story lists every attempt', async () => {
  const world = await startWorld({ shop: true });
  refuseNext(world);
  const { commandId } = await world.admin.sayAndConfirm('pay 40 to initech');
  const retry = await world.admin.sayAndConfirm(`retry ${commandId}`);

  const { commands } = await search(world, 'initech');
  expect(commands.map(({ command }) => [command.state, command.story.state])).toEqual([
    ['executed', 'executed'],
    ['failed', 'executed'],
  ]);
  expect(await listed(world, `/${retry.commandId}/story`)).toEqual([commandId, retry.commandId]);
});
