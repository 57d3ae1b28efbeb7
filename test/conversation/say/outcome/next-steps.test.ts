import { expect, test } from '@jest/globals';
import { BRAZILIAN, MEXICAN, paid } from '../../../support/chat.ts';
import { startWorld } from '../../../support/world.ts';

test('words that confirm nothing say what is still waiting, and how to answer it', async () => {
  const world = await startWorld({ shop: true });
  const clerk = await world.personWith('staff');
  const { commandId, text } = await clerk.say('pay 25 to acme');
  const [, code] = /confirm (\d+)/.exec(text)!;
  const reminder = `Still waiting for your answer:\n\n*To confirm* · ${commandId}\npay $25.00 to ACME\n→ *confirm ${code}*`;

  for (const words of ['ok', '👍', code, 'yes but later'])
    expect((await clerk.say(words)).text).toContain(reminder);

  // The "no" drops only the command that was begun.
  await clerk.say('refund');
  expect((await clerk.say('no')).text).toContain(reminder);
  expect(paid(world)).toEqual([]);

  await clerk.say(`confirm ${code}`);
  expect(paid(world)).toEqual([['ACME', 2500]]);
  expect((await clerk.say('ok')).text).not.toContain('Still waiting');
});

test('an approver who says yes is told how to approve, and is offered no second payment', async () => {
  const world = await startWorld({ shop: true });
  const [clerk, manager] = [await world.personWith('staff'), await world.personWith('manager')];
  await manager.say('hi');
  const { commandId } = await clerk.sayAndConfirm('pay 600 to acme');
  await manager.next(/asks for your approval/);

  for (const words of ['yes', 'no'])
    expect((await manager.say(words)).text).toContain(`→ *approve ${commandId}*`);
  expect(paid(world)).toEqual([]);

  await manager.say(`approve ${commandId}`);
  expect((await manager.say(`approve ${commandId}`)).text).toMatch(/was not repeated\.$/);
  expect(paid(world)).toEqual([['ACME', 60000]]);
});

test('a duplicate offers `again` after an undo, but not for a state that is set already', async () => {
  const world = await startWorld({ shop: true });
  const clerk = await world.personWith('staff');

  await clerk.sayAndConfirm('price latte 5');
  expect((await clerk.say('price latte 5')).text).toMatch(/was not repeated\.$/);

  const { commandId } = await clerk.sayAndConfirm('pay 5 to acme');
  await clerk.sayAndConfirm(`undo ${commandId}`);
  expect((await clerk.say('pay 5 to acme')).text).toContain(`anew, send *again ${commandId}*`);
  expect((await clerk.sayAndConfirm(`again ${commandId}`)).text).toContain('Paid $5.00 to ACME');
});

test("the shop's own refusal does not invite the same refusal again", async () => {
  const world = await startWorld({ shop: true });
  const customer = world.person();
  await customer.sayAndConfirm('order latte');
  await customer.sayAndConfirm('cancel order 1');

  const { text, commandId } = await customer.sayAndConfirm('pay order 1');
  expect(text).toContain(
    `ORD-1 was already cancelled.\n\nThis attempt moved no money. If that changes, send *retry ${commandId}*`,
  );
});

test('a tapped suggestion asks for the quantity, rather than ordering one', async () => {
  const world = await startWorld({ shop: true });
  const customer = world.person();

  const { buttons } = await customer.say('oder 2');
  expect((await customer.tap(buttons[0])).text).toBe('How many?');
  await customer.say('2');
  expect((await customer.say('latte')).text).toContain('order 2 latte');
});

test('leftover words bring every command of that name, and a greeting the menu', async () => {
  const world = await startWorld({ shop: true });
  const clerk = await world.personWith('staff');

  expect((await clerk.say('pay 25 acme')).text).toMatch(
    /:\npay <order>\npay <amount> to <supplier>$/,
  );
  expect((await world.person().say('pay 25 acme')).text).toMatch(/:\npay <order>$/);
  expect((await clerk.say('hi there')).text).toMatch(/^Here is what you can do/);
});

test.each([
  [BRAZILIAN, 'oi, tudo bem?', /^Veja o que/],
  [BRAZILIAN, 'quero um café', /Qual produto/],
  [MEXICAN, 'Hola, ¿qué hora es?', /^No entendí/],
  [MEXICAN, 'buenos días, quiero un latte', /^\*Por confirmar/],
])('a first message that is no command is answered in its language', async (who, words, reply) => {
  const world = await startWorld({ shop: true });
  expect((await world.person(who).say(words)).text).toMatch(reply);
});

test('everyday words that share a particle with a phrase suggest nothing', async () => {
  const world = await startWorld({ shop: true });
  const customer = world.person(MEXICAN);
  await customer.say('hola');

  for (const words of ['de acuerdo', 'por favor'])
    expect((await customer.say(words)).text).toMatch(/^No entendí, .* Envía \*ayuda\*/);
  expect((await customer.say('por qe')).text).toContain('• por qué <id>');
});

test('the number after "refund order" is the order, and not the amount', async () => {
  const world = await startWorld({ shop: true });
  const clerk = await world.personWith('staff');

  expect((await clerk.say('refund order 2')).text).toMatch(/^How much\?/);
  expect((await clerk.say('reembolsar pedido 2')).text).toMatch(/^(Qual o valor|¿Cuánto)\?/);
});
