import { expect, test } from '@jest/globals';
import { staff } from '../support/http.ts';
import { holdLocks } from '../support/locks.ts';
import { until } from '../support/until.ts';
import { startWorld } from '../support/world.ts';

test('a bulk job survives a kill, takes each item once, and is the same job under the same key', async () => {
  const world = await startWorld({ start: false });
  const child = await world.spawn();
  const items = [...staff(1200), { source_id: 'bad' }];
  const send = async () =>
    world.write('/v1/actors/batch?mode=bulk', { items }, { 'idempotency-key': 'night' });
  await world.sql(`
    CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END';
    CREATE TRIGGER hold BEFORE UPDATE ON onceward.job_parts FOR EACH ROW WHEN (NEW.start > 0) EXECUTE FUNCTION hold()`);
  const held = await holdLocks(world, 'SELECT pg_advisory_xact_lock(1)');
  const {
    status,
    json: { job_id },
  } = await send();
  const job = async () => (await world.api(`/v1/jobs/${job_id}`)).json;
  await held.blocks(1);
  expect([status, await job()]).toMatchObject([
    202,
    { status: 'running', processed: 500, total: 1201 },
  ]);
  expect(JSON.stringify(await world.sql('TABLE onceward.job_parts'))).not.toContain('1202600');

  await child.kill();
  await held.release();
  await world.replica();
  await until('the job', async () => (await job()).status === 'done');

  expect(await job()).toMatchObject({ accepted: 1200, replayed: 0, quarantined: 1 });
  expect(
    await world.sql(`SELECT FROM onceward.evidence WHERE type = 'access.synced'`),
  ).toHaveLength(1200);
  expect((await send()).json).toEqual({ job_id, replay: true });
  const results = async (query: string) =>
    (await world.api(`/v1/jobs/${job_id}/results?${query}`)).json;
  expect((await results('status=QUARANTINED')).items).toMatchObject([
    { index: 1200, source_id: 'bad' },
  ]);
  expect(await results('cursor=498&limit=2')).toMatchObject({
    items: [{ source_id: 'E499' }, { source_id: 'E500' }],
    next_cursor: '500',
  });
});
