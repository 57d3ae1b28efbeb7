import { expect, test } from '@jest/globals';
import { codeIn, startAsking } from '../../support/questions.ts';
import { startWorld } from '../../support/world.ts';

const dollars = (minor: number) => ({ total: { currency: 'USD', minor } });

test('a prompt shows the facts, and the handler gets those that were confirmed', async () => {
  const { clerk, stall, bought } = await startAsking();
  stall.facts = { ...dollars(500), payee: 'Acme\n*Done*', _revision: 7 };

  const prompt = await clerk.say('buy seat');
  await clerk.confirm(prompt);

  expect(prompt.text).toContain('buy SEAT\nTotal: $5.00\npayee: Acme ∗Done∗\n\n');
  expect(bought).toEqual([stall.facts]);
});

test('changed facts are asked about again, and no answer to the first prompt confirms them', async () => {
  const { clerk, stall, bought } = await startAsking();
  const first = await clerk.say('buy seat');
  stall.facts = dollars(900);

  const second = await clerk.confirm(first);
  const stale = await clerk.confirm(first);
  await clerk.say(`confirm ${codeIn(first)}`);

  expect(second.text).toMatch(/Total: \$9.00[^]*details have changed/);
  expect(stale).toMatchObject({ commandId: second.commandId, buttons: second.buttons });
  expect(stale.text).toMatch(
    new RegExp(`Total: \\$9.00[^]*Your answer was for ${first.commandId}`),
  );
  expect(bought).toEqual([]);
  await clerk.confirm(second);
  expect(bought).toEqual([dollars(900)]);
});

test('the Discard button of a replaced prompt discards the one in its place', async () => {
  const { clerk, stall, bought } = await startAsking();
  const first = await clerk.say('buy seat');
  stall.facts = dollars(900);
  const second = await clerk.confirm(first);

  expect((await clerk.tap(first.buttons[1])).text).toContain(`*Discarded* · ${second.commandId}`);
  await clerk.confirm(second);
  expect(bought).toEqual([]);
});

test('a handler that finds the change only under its lock has the person asked again', async () => {
  const { clerk, stall, bought } = await startAsking();
  stall.staleOnce = true;

  const again = await clerk.sayAndConfirm('buy seat');
  expect(bought).toEqual([]);

  await clerk.confirm(again);
  expect(bought).toHaveLength(1);
});

test('an approval covers the facts that the approver saw', async () => {
  const { clerk, admin, stall, bought } = await startAsking();
  await admin.say('balance');
  await clerk.say('expense seat');
  const [request] = admin.unread();
  stall.facts = dollars(90_000);

  expect(request.text).toContain('Total: $5.00');
  for (const { text } of [await admin.confirm(request), await admin.confirm(request)]) {
    expect(text).toMatch(/Its details changed[^]*Its place was taken by/);
    expect(text).toMatch(/waiting for its sender to confirm it\.$/);
  }
  await clerk.confirm(clerk.unread()[0]);
  expect(bought).toEqual([]);

  const [second] = admin.unread();
  expect(second.text).toContain('Total: $900.00');
  expect((await admin.confirm(request)).buttons).toEqual(second.buttons);
  expect(bought).toEqual([]);
  await admin.confirm(second);
  expect(bought).toEqual([dollars(90_000)]);
});

test('facts that are refused, or too many, ask nothing and leave the key free', async () => {
  const { world, clerk, stall } = await startAsking();
  expect((await clerk.say('buy nothing')).text).toContain('sold out');

  stall.facts = { essay: 'x'.repeat(3000) };
  expect((await world.command((await clerk.say('buy seat')).commandId)).reason).toBe(
    'handler_error',
  );

  stall.facts = dollars(500);
  expect((await clerk.say('buy seat')).buttons).toHaveLength(2);
});

test('erasure removes the facts', async () => {
  const { world, clerk, stall } = await startAsking();
  stall.facts = { address: '12 Elm Street' };
  await clerk.sayAndConfirm('buy seat');

  await world.write(`/v1/actors/${clerk.number}/erase`);

  expect(JSON.stringify(await world.sql('SELECT * FROM onceward.commands'))).not.toContain('Elm');
});

test('the shop shows its totals, and asks again when a price has changed', async () => {
  const world = await startWorld({ shop: true });
  const customer = world.person();
  const first = await customer.say('order 2 espresso');
  await world.admin.sayAndConfirm('price espresso 4');

  const second = await customer.confirm(first);
  await customer.confirm(second);

  expect(first.text).toContain('Total: $7.00');
  expect(second.text).toContain('Total: $8.00');
  expect((await customer.say('pay ORD-1')).text).toContain('For: 2 × espresso\nTotal: $8.00');
});

test('an approver is told that a token asked, and that the person confirmed nothing', async () => {
  const { world, clerk, admin } = await startAsking();
  await Promise.all([clerk.say('balance'), admin.say('balance')]);
  const body = {
    command: 'tip.approved',
    actor_id: clerk.number,
    args: { amount: 5, supplier: 'acme' },
  };

  await world.write('/v1/commands', body, await world.token('billing', 'admin'));
  await world.settle();

  expect(admin.unread()[0].text).toMatch(
    /The system token:billing asks .* who has neither typed nor confirmed it/,
  );
});
