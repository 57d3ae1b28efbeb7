import { expect, test } from '@jest/globals';
import { periodIn } from '../../src/http/period.ts';
import { wallClockAt } from '../../src/values/time-zone.ts';
import { startWorld } from '../support/world.ts';

test.each([
  ['America/Sao_Paulo', { on: '2026-12-21' }, '2026-12-21T03:00Z', '2026-12-22T03:00Z'],
  [
    'Asia/Kolkata',
    { from: '2026-12-01', to: '2027-01-01' },
    '2026-11-30T18:30Z',
    '2026-12-31T18:30Z',
  ],
  ['UTC', { from: '2026-12-01', through: '2026-12-31' }, '2026-12-01T00:00Z', '2027-01-01T00:00Z'],
  [
    'Asia/Tokyo',
    { from: '2026-12-21T10:00:00+01:00', on: '2026-12-21' },
    '2026-12-21T09:00Z',
    '2026-12-21T15:00Z',
  ],
  // Days of 23 and 25 hours, one that has no midnight, and one that has two.
  ['Europe/London', { on: '2026-03-29' }, '2026-03-29T00:00Z', '2026-03-29T23:00Z'],
  ['Europe/London', { on: '2026-10-25' }, '2026-10-24T23:00Z', '2026-10-26T00:00Z'],
  ['America/Sao_Paulo', { on: '2018-11-04' }, '2018-11-04T03:00Z', '2018-11-05T02:00Z'],
  ['America/Sao_Paulo', { on: '2018-02-17' }, '2018-02-17T02:00Z', '2018-02-18T03:00Z'],
  ['America/Havana', { on: '2023-11-05' }, '2023-11-05T04:00Z', '2023-11-06T05:00Z'],
])('in %s, %j is from %s to %s', (zone, query, from, to) => {
  expect(periodIn(zone, query)).toEqual({ from: new Date(from), to: new Date(to) });
});

test("lists read a date on the tenant's clocks", async () => {
  // At any hour, one of these two zones has another date than UTC.
  const zone = new Date().getUTCHours() < 11 ? 'Etc/GMT+12' : 'Etc/GMT-14';
  const world = await startWorld({ shop: true, env: { ONCEWARD_TIME_ZONE: zone } });
  const { commandId } = await world.person().say('order 1 latte');
  const { created_at } = await world.command(commandId);
  const { date } = wallClockAt(zone, Date.parse(created_at));

  for (const list of ['commands', 'evidence']) {
    const finds = async (period: string) =>
      (await world.api(`/v1/${list}?command_id=${commandId}&${period}`)).json.items.length > 0;
    expect(await finds(`on=${date}`)).toBe(true);
    expect(await finds(`from=${date}&through=${date}`)).toBe(true);
    expect(await finds(`to=${date}`)).toBe(false);
    expect(await finds(`on=${created_at.slice(0, 10)}`)).toBe(false);
  }
  expect((await world.api('/v1/commands?on=2026-02-30')).status).toBe(400);
});
