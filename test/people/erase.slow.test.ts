import { expect, test } from '@jest/globals';
import { startWorld } from '../support/world.ts';
import { PERSON, erase, tablesWithTraces } from './erase.support.ts';

test("erasing leaves no trace of a person in any table, others' chats included, and the log still verifies", async () => {
  const world = await startWorld({ shop: true });
  const [manager, staff] = [await world.personWith('manager'), world.person(PERSON)];
  await manager.say('help');
  await world.admin.sayAndConfirm('grant staff to +1 (202) 555-9876');
  await staff.sayAndConfirm('pay 900 to acmeful note: noteful');
  await manager.say('pending');
  await manager.tap(manager.received().at(-1)!.buttons[0]);
  await world.admin.say('history');
  await staff.say('strayful words');
  await staff.say('pay 5 to');
  const enrol = () =>
    world.write(`/v1/actors/${PERSON.phone}/totp`, {}, { 'idempotency-key': 'enrol' });
  const { actor_id } = (await enrol()).json;
  expect(await tablesWithTraces(world)).toEqual(
    expect.arrayContaining(['actors', 'commands', 'effects', 'inbox', 'outbox']),
  );
  const before = await world.evidence();

  expect(await world.cli('actors', 'erase', actor_id)).toEqual({
    code: 0,
    output: expect.stringContaining('2 commands'),
  });

  expect(await tablesWithTraces(world)).toEqual([]);
  expect(await world.sql('TABLE onceward.authenticators')).toEqual([]);
  expect(
    (await world.write(`/v1/actors/${PERSON.phone}/totp`, {}, { 'idempotency-key': 'enrol' })).json
      .code,
  ).toBe('answer_erased');
  expect(await world.evidence()).toEqual([
    ...before,
    expect.objectContaining({ type: 'window.ended' }),
    expect.objectContaining({ type: 'access.erased', actor_id: 'token:operator' }),
  ]);
  await world.seal();
  await world.cli('evidence', 'export', 'out');
  expect(
    (await world.cli('evidence', 'verify', 'out', '--key', (await world.api('/v1/log/key')).text))
      .code,
  ).toBe(0);
  expect((await erase(world, actor_id)).json.commands).toBe(0);
});
