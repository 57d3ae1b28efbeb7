import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { MINUTE } from '../../../src/values/time.ts';
import { startWorld, type World } from '../../support/world.ts';

const runs = async (world: World) => (await world.sql('SELECT FROM entries')).length;
const codeIn = ({ text }: { text: string }) => /confirm (\d+)/.exec(text)![1];
const edited = (world: World, from: string, to: string) => ({
  'base.yaml': readFileSync(join(world.folder, 'registry/base.yaml'), 'utf8').replace(from, to),
});

test('a prompt shows the command in full, and its token is bound to the command and the key', async () => {
  const world = await startWorld();
  const prompt = await world.person().say('Pay $25,5 to acme note: invoice 7');

  expect(prompt.text).toContain('pay $25.50 to ACME\nNote: invoice 7');
  expect(prompt.buttons.map(({ title }) => title)).toEqual(['Confirm', 'Discard']);
  const claims = JSON.parse(
    Buffer.from(prompt.buttons[0].id.split('.')[1], 'base64url').toString(),
  );
  expect(claims.c).toBe(prompt.commandId);
  expect(Buffer.from(claims.k, 'base64url').toString('hex')).toBe(
    (await world.command(prompt.commandId)).idempotency_key,
  );
});

test('a typed code confirms its own command and no other', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const [first, second] = [await clerk.say('seal one'), await clerk.say('seal two')];

  expect(await clerk.say(`confirm ${codeIn(first)}`)).toMatchObject({
    commandId: first.commandId,
    text: expect.stringContaining('Booked ONE'),
  });
  expect((await world.command(second.commandId)).state).toBe('awaiting_confirmation');
});

test('five wrong codes end the prompt', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const prompt = await clerk.say('seal rent');
  for (let guess = 1; guess < 5; guess++)
    expect((await clerk.say(`confirm ${guess}`)).text).toContain('not right');

  expect((await clerk.say('confirm 5')).text).toContain('too many wrong codes');
  await clerk.say(`confirm ${codeIn(prompt)}`);
  expect(await runs(world)).toBe(0);
});

test('a bare yes confirms a simple prompt, but not a strict one', async () => {
  const world = await startWorld();
  const clerk = world.person();
  await clerk.say('ask rent');
  expect((await clerk.say('yes')).text).toContain('entry 1');

  await clerk.say('seal rent');
  expect((await clerk.say('yes')).text).toContain('not enough');
  expect(await runs(world)).toBe(1);
});

test('discarding frees the key, and the old button stays dead', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const first = await clerk.say('seal rent');
  await clerk.tap(first.buttons[1]);
  const second = await clerk.say('seal rent');

  expect(second.commandId).not.toBe(first.commandId);
  expect((await clerk.confirm(first)).text).toContain('Discarded');
  expect(await world.command(first.commandId)).toMatchObject({
    status: 'rejected',
    state: 'discarded',
  });
  expect(await runs(world)).toBe(0);
});

test('a prompt expires in silence, and that frees the key', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const first = await clerk.say('seal rent');
  await world.pass(5 * MINUTE);

  expect(clerk.unread()).toEqual([]);
  expect((await world.command(first.commandId)).state).toBe('expired');
  expect((await clerk.confirm(first)).text).toMatch(/Expired[^]*send the command again/);
  expect(await runs(world)).toBe(0);
  expect((await clerk.sayAndConfirm('seal rent')).text).toContain('entry 1');
});

test('Confirm and Discard at once, on two replicas, end one way or the other', async () => {
  const world = await startWorld();
  const urls = [world.url(), (await world.replica()).url];
  const clerk = world.person();
  const prompt = await clerk.say('seal rent');
  await Promise.all(
    prompt.buttons.map((button, index) => clerk.deliver(clerk.composeTap(button), urls[index])),
  );
  await world.settle();

  const { state } = await world.command(prompt.commandId);
  expect([
    ['executed', 1],
    ['discarded', 0],
  ]).toContainEqual([state, await runs(world)]);
});

test('scopes are checked again at execution', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const prompt = await clerk.say('seal rent');
  await world.admin.sayAndConfirm(`revoke clerk from ${clerk.number}`);

  expect((await clerk.confirm(prompt)).text).toContain('not allowed');
  expect(await runs(world)).toBe(0);
});

test('a command whose definition changed is asked again, and another edit does not disturb it', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const [payout, entry] = [await clerk.say('pay 10 to acme'), await clerk.say('seal rent')];
  await world.publish(edited(world, 'path: /payouts', 'path: /transfers'));

  expect((await clerk.confirm(entry)).text).toContain('entry 1');
  const again = await clerk.confirm(payout);
  expect(again.text).toContain('the command was changed');
  expect(world.bank.payments).toEqual([]);
  await clerk.confirm(again);
  await clerk.confirm(payout);
  expect(world.bank.payments).toMatchObject([{ path: '/transfers', cents: 1000 }]);
});

test('an amount that the new definition no longer allows is not paid', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const prompt = await clerk.say('pay 900 to acme');
  await world.publish(edited(world, "max: '5000'", "max: '100'"));

  expect(await clerk.confirm(prompt)).toMatchObject({
    buttons: [],
    text: expect.stringContaining('no money moved'),
  });
  expect(world.bank.payments).toEqual([]);
});
