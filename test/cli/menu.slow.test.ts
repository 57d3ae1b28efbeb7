import { expect, test } from '@jest/globals';
import { startWorld } from '../support/world.ts';

const read = (name: string, more = '') => `
  - { id: extra.${name}, summary: 'Show 📦 ${name}', idempotency: { class: I0 }, reply: ok, ${more || `phrases: [list ${name}]`} }`;

test("the menu has what everyone may use, within Meta's limits, and its names start commands", async () => {
  const commands = [
    read('secret', 'phrases: [secrets], scopes: [evidence:read]'),
    read('backwards', "phrases: ['{what} please now'], args: { what: { type: id } }"),
    `
  - id: extra.wire
    summary: Send money
    phrases: ['send money {amount} to {supplier}']
    args: { amount: { type: money, currency: USD }, supplier: { type: id } }
    idempotency: { class: I3, shield: [S3] }
    http: { provider: bank, method: POST, path: /payouts, body: { reference: '{effect_id}' } }`,
    ...Array.from({ length: 31 }, (_, index) => read(`n${index}`)),
  ];
  const world = await startWorld({ files: { 'a.yaml': `commands:${commands.join('')}` } });
  const dry = await world.cli('menu', '--dry-run');
  expect(dry.output).toMatch(/\/send_money +Send money: <amount> to <supplier>/);
  expect(dry.output).toMatch(/Left out: extra.backwards, since no phrase/);
  expect(dry.output).toMatch(/Left out: extra.n30, since the menu holds 30/);
  expect(dry.output).not.toMatch(/secret/);
  expect(world.meta.requests).toEqual([]);

  expect((await world.cli('menu')).code).toBe(0);
  const { commands: listed, prompts } = world.meta.features.menu;
  expect(listed).toHaveLength(30);
  expect(listed![1]).toEqual({ command_name: 'list_n0', command_description: 'Show n0' });
  expect(prompts).toEqual(['list n0', 'list n1', 'list n2', 'list n3']);

  const person = world.person();
  expect((await person.say('/list_n0')).text).toBe('ok');
  expect((await person.say('/send_money')).text).toMatch(/How much/);
  const first = await person.say('/send_money 5 to acme');
  expect(first.text).toMatch(/To confirm/);
  expect((await person.say('send money 5 to acme')).commandId).toBe(first.commandId);
});
