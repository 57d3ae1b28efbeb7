import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { lockId } from '../../src/store/sql.ts';
import { staff, sync } from '../support/http.ts';
import { holdLocks } from '../support/locks.ts';
import { spawnCli } from '../support/process.ts';
import { startWorld, type World } from '../support/world.ts';

const HR = { 'hr.yaml': 'roles: { hr: [actors:sync] }' };
const PEOPLE = staff(1200, { roles: [] });

const sendJob = async (world: World, items: unknown[], headers = {}) =>
  (await world.write('/v1/actors/batch?mode=bulk', { items }, headers)).json.job_id;
const job = async (world: World, id: string) => (await world.api(`/v1/jobs/${id}`)).json;
const synced = async (world: World) =>
  (await world.sql(`SELECT FROM onceward.evidence WHERE type = 'access.synced'`)).length;

/** A job waits at the end of its first part, until this is released. */
async function holdFirstPart(world: World) {
  await world.sql(`
    CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END';
    CREATE TRIGGER hold BEFORE UPDATE ON onceward.job_parts FOR EACH ROW EXECUTE FUNCTION hold()`);
  return holdLocks(world, 'SELECT pg_advisory_xact_lock(1)');
}

test.each(['requested', 'token_revoked'])(
  'an import stops after the part under way: %s',
  async (reason) => {
    const world = await startWorld({ files: HR, tampers: true });
    const token = (await world.write('/v1/tokens', { name: 'hr', roles: ['hr'] })).json;
    const held = await holdFirstPart(world);
    const id = await sendJob(world, PEOPLE, { authorization: `Bearer ${token.token}` });
    await held.blocks(1);

    const stopping =
      reason === 'requested'
        ? world.write(`/v1/jobs/${id}/stop`)
        : world.api(`/v1/tokens/${token.id}`, { method: 'DELETE' });
    await held.blocks(2);
    await held.release();
    await stopping;
    await world.settle();

    expect(await job(world, id)).toMatchObject({
      status: 'stopped',
      stop_reason: reason,
      processed: 500,
      total: 1200,
    });
    expect(await synced(world)).toBe(500);
    expect(await world.sql('SELECT sealed_items FROM onceward.job_parts')).toEqual([
      { sealed_items: null },
    ]);
    expect(await world.evidence('type=access.import_stopped')).toMatchObject([
      { data: { job_id: id, count: 500, reason } },
    ]);
  },
);

test('Ctrl-C stops the import on the service, and names the first line that is left', async () => {
  const world = await startWorld({ tampers: true });
  const rows = PEOPLE.map(({ source_id, phone }) => `${source_id},${phone},`);
  writeFileSync(join(world.folder, 'staff.csv'), ['id,phone,roles', ...rows].join('\n'));
  const held = await holdFirstPart(world);
  const cli = spawnCli(
    ['actors', 'import', 'staff.csv'],
    { ...world.env, ONCEWARD_URL: world.url() },
    world.folder,
  );
  await held.blocks(1);

  cli.signal('SIGINT');
  await held.blocks(2);
  await held.release();

  expect(await cli.exited).toEqual({
    code: 1,
    output: expect.stringContaining('stopped at line 502, with 700 rows left'),
  });
  expect((await world.cli('actors', 'imports')).output).toMatch(/stopped +requested +500 +1200/);
});

test('stopping a later job leaves an earlier one, and the dismissal that overtook it', async () => {
  const world = await startWorld({ files: HR });
  const [ana, hr] = [PEOPLE[0], await world.token('hr', 'hr')];
  const held = await holdLocks(world, `SELECT pg_advisory_xact_lock(${lockId('jobs/default')})`);
  const [first, second] = [await sendJob(world, [ana]), await sendJob(world, PEOPLE)];
  await sync(world, [{ ...ana, active: false }]);

  const byLesser = world.write(`/v1/jobs/${first}/stop`, {}, hr);
  await held.blocks(1);
  const byAdmin = world.cli('actors', 'stop-import', second);
  await held.blocks(2);
  await held.release();

  expect((await byLesser).json.code).toBe('beyond_rights');
  expect((await byAdmin).output).toContain('stopped after 0 of 1,200 rows');
  await world.settle();
  expect((await world.write(`/v1/jobs/${first}/stop`)).json).toMatchObject({
    status: 'done',
    replayed: 1,
  });
  expect((await world.api(`/v1/actors/${ana.phone}`)).json.active).toBe(false);
  expect(await world.sql('TABLE onceward.later_writes')).toEqual([]);
});
