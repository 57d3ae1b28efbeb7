import { expect, test } from '@jest/globals';
import { Verifier } from '../../src/evidence/log/checkpoint.ts';
import { isConsistent } from '../../src/evidence/log/proofs.ts';
import { checkReceipt, readHashes, readReceipt } from '../../src/evidence/log/receipt.ts';
import { canonical } from '../../src/values/digest.ts';
import { findingsOf } from '../support/contracts.ts';
import { addRecords, leaves, tamper, treeHash } from '../support/evidence.ts';
import { holdLocks } from '../support/locks.ts';
import { until } from '../support/until.ts';
import { startWorld, type World } from '../support/world.ts';

const verifierOf = async (world: World) => new Verifier((await world.api('/v1/log/key')).text);
const headOf = async (world: World) =>
  (await verifierOf(world)).open((await world.api('/v1/log/checkpoint')).text);

test('records are sealed unasked, and the checkpoint is of their JCS', async () => {
  const world = await startWorld();
  await world.person().sayAndConfirm('pay 25.50 to acme');
  const records = (await world.api('/v1/evidence')).json.items;

  await until('the seal', async () => (await headOf(world)).size === records.length);

  expect(await leaves(world)).toEqual(records.map(canonical));
  expect((await headOf(world)).root).toEqual(treeHash(await leaves(world)));
});

test('every record has a receipt at once, and every earlier size a consistency proof', async () => {
  const world = await startWorld();
  await world.person().sayAndConfirm('pay 25.50 to acme');
  const verifier = await verifierOf(world);

  for (const record of (await world.api('/v1/evidence')).json.items) {
    const receipt = readReceipt((await world.api(`/v1/evidence/${record.id}/proof`)).text);
    checkReceipt(verifier, receipt, canonical(record));
    expect(() =>
      checkReceipt(verifier, receipt, canonical({ ...record, actor_id: 'A-1' })),
    ).toThrow('not the one');
  }
  const [all, head] = [await leaves(world), await headOf(world)];
  for (let size = 1; size <= head.size; size++) {
    const proof = readHashes(
      (await world.api(`/v1/log/consistency?from=${size}&to=${head.size}`)).text,
    );
    expect(isConsistent({ size, root: treeHash(all.slice(0, size)) }, head, proof)).toBe(true);
  }
  expect((await world.api(`/v1/log/consistency?from=1&to=${head.size + 1}`)).json.code).toBe(
    'beyond_log',
  );
  for (const id of [crypto.randomUUID(), 'nonsense'])
    expect((await world.api(`/v1/evidence/${id}/proof`)).status).toBe(404);
});

test('two replicas that seal different batches at once sign one history', async () => {
  const world = await startWorld();
  const replicas = [world.service, await world.replica()];
  await world.seal();
  const held = await holdLocks(world, 'SELECT FROM onceward.log_heads FOR UPDATE');
  await world.sql(addRecords(5));
  const first = replicas[0].workers.engine.sealer.seal('default');
  await held.blocks(1);
  await world.sql(addRecords(7));
  const second = replicas[1].workers.engine.sealer.seal('default');
  await held.blocks(2);
  await held.release();

  const checkpoints: string[] = [];
  const look = async ({ url }: { url: string }) =>
    checkpoints.push((await world.api('/v1/log/checkpoint', { url })).text);
  await Promise.all([first.then(() => look(replicas[0])), second.then(() => look(replicas[1]))]);
  await world.seal();
  await Promise.all(replicas.map(look));

  const all = await leaves(world);
  const verifier = await verifierOf(world);
  expect(new Set(all).size).toBe(all.length);
  expect(all).toHaveLength((await world.evidence()).length);
  for (const { size, root } of checkpoints.map((note) => verifier.open(note)))
    expect(root).toEqual(treeHash(all.slice(0, size)));
});

test('the tables of evidence and of the log refuse change and removal', async () => {
  const world = await startWorld();
  for (const table of ['evidence', 'log'])
    for (const statement of [
      `UPDATE onceward.${table} SET tenant_id = 'x'`,
      `DELETE FROM onceward.${table}`,
      `TRUNCATE onceward.${table}`,
    ])
      await expect(world.sql(statement)).rejects.toThrow('append-only');
});

test.each([
  ['its head is forged', `UPDATE onceward.log_heads SET root = sha256('x')`],
  ['its hashes are forged', `UPDATE onceward.log SET hashes = sha256('x') || sha256('y')`],
  ['it is emptied', 'DELETE FROM onceward.log; DELETE FROM onceward.log_heads'],
  [
    'a record is queued again',
    'INSERT INTO onceward.unsealed SELECT tenant_id, record_seq FROM onceward.log',
  ],
])(
  'when %s, the log is not built on, commands go on, and the admin is told once',
  async (_, statement) => {
    const world = await startWorld({ tampers: true });
    await world.admin.say('help');
    await world.seal();
    await tamper(world, statement);
    const sealed = await world.sql('SELECT * FROM onceward.log');

    for (const item of ['tea', 'rent']) {
      expect((await world.person().say(`book ${item}`)).text).toContain('Booked');
      await world.seal();
    }
    await world.settle();

    expect(await world.sql('SELECT * FROM onceward.log')).toEqual(sealed);
    expect(world.admin.unread().map(({ text }) => text)).toEqual([
      expect.stringContaining('log was altered'),
    ]);
    expect(await findingsOf(world.service)).not.toEqual([]);
  },
);

test('a checkpoint is refused for a head that was set back', async () => {
  const world = await startWorld({ tampers: true });
  await world.seal();
  await world.sql('CREATE TABLE old AS TABLE onceward.log_heads');
  await world.sql(addRecords(3));
  await world.seal();
  await world.sql('DELETE FROM onceward.log_heads; INSERT INTO onceward.log_heads TABLE old');

  expect((await world.api('/v1/log/checkpoint')).json.code).toBe('log_tampered');
});
