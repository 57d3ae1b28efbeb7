import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import * as onceward from '../src/index.ts';
import { startTestbed } from '../src/testing/testbed.ts';
import { example } from './support/manual.js';
import { afterTest } from './support/world.ts';

async function openClinic() {
  const registry = mkdtempSync(join(tmpdir(), 'bookings-'));
  writeFileSync(join(registry, 'visits.yaml'), example('bookings.md', 'yaml'));
  const source = example('bookings.md', 'js')
    .replace(/^import .*/, '')
    .replace('export default', 'return');
  const handlers = new Function(...Object.keys(onceward), source)(...Object.values(onceward));
  const [timeZone, startAt] = ['Europe/London', '2027-03-22T10:00:00Z'];
  const app = await startTestbed({ handlers, registry, timeZone, startAt });
  afterTest(async () => {
    await app.stop();
    rmSync(registry, { recursive: true });
  });
  return { app, ana: await app.person(), bo: await app.person() };
}

test("the bookings page's example holds, releases, moves and reminds", async () => {
  const { app, ana, bo } = await openClinic();
  await bo.sayAndConfirm('book Thursday at 3pm');
  const refused = await ana.sayAndConfirm('book Thursday at 3pm');
  expect(refused.text).toContain('is not free');
  await app.pass('45m');
  await app.payLink(await ana.sayAndConfirm(`retry ${refused.commandId}`));
  await ana.sayAndConfirm('move Thursday at 3pm to Friday at 10am');

  await app.pass('70h');
  expect(ana.unread()).toEqual([]);
  await app.pass('2h');
  expect(ana.unread()).toMatchObject([
    { text: expect.stringContaining('Friday, March 26'), template: { name: 'reminder' } },
  ]);
});

test('its link is made after an outage, and lasts its 30 minutes from then', async () => {
  const { app, ana } = await openClinic();
  await ana.say('book Thursday at 3pm');
  await app.provider('stripe').down();
  await ana.write('yes');
  await app.pass('5m');
  await app.provider('stripe').up();
  await app.pass('2m');
  const link = ana.unread().at(-1)!;
  await app.pass('29m');
  await app.payLink(link);

  expect(await app.query('SELECT state FROM visits')).toEqual([{ state: 'booked' }]);
});

test('a deposit that counts only after its time was taken is owed, and both sides are told', async () => {
  const { app, ana, bo } = await openClinic();
  const [admin, colleague] = [await app.person('admin'), await app.person('admin')];
  await colleague.say('hi');
  const link = await ana.sayAndConfirm('book Thursday at 3pm');
  await app.payLink(link);
  await admin.sayAndConfirm(`resolve ${link.commandId} failed`);
  await app.payLink(await bo.sayAndConfirm('book Thursday at 3pm'));
  await admin.sayAndConfirm(`resolve ${link.commandId} done`);
  await app.pass('1m');

  expect(await app.query('SELECT state FROM visits ORDER BY state')).toEqual([
    { state: 'booked' },
    { state: 'refund_owed' },
  ]);
  const told = ana.unread().map(({ text }) => text);
  expect(told).toContainEqual(expect.stringContaining('We will refund it'));
  expect(colleague.unread()).toMatchObject([
    { text: expect.stringContaining(`It is about ${link.commandId}`) },
  ]);
});

test('a visit that is moved there, back and there again ends up there', async () => {
  const { app, ana } = await openClinic();
  await app.payLink(await ana.sayAndConfirm('book Thursday at 3pm'));
  const [there, back] = ['Thursday at 3pm to Friday at 10am', 'Friday at 10am to Thursday at 3pm'];
  for (const move of [there, back, there]) {
    await ana.sayAndConfirm(`move ${move}`);
    await app.pass('5s');
  }

  expect(await app.query('SELECT at FROM visits')).toEqual([
    { at: new Date('2027-03-26T10:00:00Z') },
  ]);
});
