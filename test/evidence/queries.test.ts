import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import formats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { evidenceQuery } from '../../src/evidence/query.ts';
import { HOUR } from '../../src/values/time.ts';
import { addRecords } from '../support/evidence.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { startWorld } from '../support/world.ts';

test('the published schema is the served one, takes real records, and refuses others', async () => {
  const world = await startWorld();
  const clerk = world.person();
  world.bank.faults.next(isPost, losesAnswer);
  await clerk.sayAndConfirm('pay 5 to acme');
  for (const text of [
    'pay 5 to acme',
    'pay 5 to acme note: other',
    'balance',
    'open vault',
    'book tea',
  ])
    await clerk.say(text);
  const published = JSON.parse(
    readFileSync(new URL('../../schemas/evidence.json', import.meta.url), 'utf8'),
  );
  const fits = formats(new Ajv2020({ strictTypes: false })).compile(published);
  const records = (await world.api('/v1/evidence')).json.items;

  expect((await world.api('/schemas/evidence.json')).json).toEqual(published);
  expect(records.filter((record) => !fits(record))).toEqual([]);
  const last = records.at(-1);
  for (const other of [
    { type: 'execution.failed' },
    { type: 'made.up' },
    { data: { ...last.data, phone: '+1' } },
    { note: 'x' },
  ])
    expect(fits({ ...last, ...other })).toBe(false);
});

test('each filter reads only its own rows, through an index, on the first page and on later ones', async () => {
  const world = await startWorld({ tampers: true });
  await world.sql('ALTER TABLE onceward.evidence DISABLE TRIGGER evidence_is_sealed');
  await world.sql(`
    INSERT INTO onceward.evidence (tenant_id, id, type, at, actor_id, command_id, idempotency_key, correlation_id, decision, data)
    SELECT 'other', gen_random_uuid(), 't' || n % 500, '2026-01-01Z'::timestamptz + n * interval '1 minute', 'a' || n % 500,
      'c' || n % 500, 'k' || n % 500, 'r' || n % 500, 'd' || n % 500, '{}' FROM generate_series(1, 10000) n;
    ANALYZE onceward.evidence`);
  const filters = [
    { command_id: 'c7' },
    { idempotency_key: 'k7' },
    { correlation_id: 'r7' },
    { actor_id: 'a7' },
    { type: 't7' },
    { decision: 'd7' },
    { from: new Date('2026-01-03') },
    { to: new Date('2026-01-05') },
    {},
  ];
  for (const filter of filters)
    for (const page of [
      { order: 'asc' },
      { order: 'desc' },
      { order: 'asc', cursor: 5000n },
      { order: 'desc', cursor: 5000n },
    ] as const) {
      const { text, values } = evidenceQuery('other', filter, { limit: 10, ...page });
      const plan = (await world.sql(`EXPLAIN ANALYZE ${text}`, [...values]))
        .map((row) => row['QUERY PLAN'])
        .join('\n');
      expect(plan).not.toMatch(/Seq Scan|Rows Removed by Filter|actual time=\S+ rows=\d{3}/);
    }
});

test('a cursor within a period repeats and skips nothing, though times are equal and records arrive', async () => {
  const world = await startWorld();
  await world.sql(addRecords(7));
  const from = new Date(Date.now() - HOUR).toISOString();
  const before = await world.evidence(`from=${from}`);

  const walked = [];
  for (let cursor = ''; cursor !== '&cursor=null';) {
    const { items, next_cursor } = (
      await world.api(`/v1/evidence?from=${from}&order=desc&limit=2${cursor}`)
    ).json;
    walked.push(...items);
    cursor = `&cursor=${next_cursor}`;
    await world.sql(addRecords(1));
  }
  expect(walked).toEqual(before.toReversed());
});
