import { expect, test } from '@jest/globals';
import { HOUR } from '../../../src/values/time.ts';
import { moved, race, recordTypes, stateOf, texts } from '../../support/payouts.ts';
import { startWorld } from '../../support/world.ts';

const registry = (payee = 'ACME') => `
commands:
  - id: guarded.send
    summary: Send money
    phrases: ['remit {amount}']
    args: { amount: { type: money, currency: USD } }
    scopes: [payouts:send]
    step_up: { method: approval, scope: payouts:approve, when: { arg: amount, over: '100' } }
    idempotency: { class: I3, shield: [S3], principal: tenant }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: ${payee}, cents: '{amount.minor}' }
    reply: 'Bank reference {result.id}.'
`;

const start = () => startWorld({ files: { 'guarded.yaml': registry() } });

/** A clerk's payment, which the boss and the admin have each been asked to approve. */
async function startWaiting() {
  const world = await start();
  const [clerk, boss, { admin }] = [world.person(), await world.personWith('boss'), world];
  await boss.say('help');
  const waiting = await clerk.sayAndConfirm('remit 500');
  const [[toBoss], [toAdmin]] = [boss.unread(), admin.unread()];
  return { world, clerk, boss, admin, waiting, toBoss, toAdmin, id: waiting.commandId };
}

test('every holder is asked, the first answer counts, and a replay asks nobody', async () => {
  const { world, clerk, boss, admin, waiting, toBoss, toAdmin, id } = await startWaiting();
  expect(waiting).toMatchObject({ text: expect.stringMatching(/for an approver/), buttons: [] });
  for (const request of [toBoss, toAdmin]) {
    expect(request.text).toMatch(/\$500\.00.*asks for your approval/s);
    expect(request.buttons.map(({ title }) => title)).toEqual(['Approve', 'Deny']);
  }
  expect(moved(world)).toEqual([]);

  expect((await boss.tap(toBoss.buttons[0])).text).toContain(`You approved ${id}`);
  expect(texts(clerk)).toEqual([expect.stringMatching(/BANK-1/)]);
  expect((await admin.tap(toAdmin.buttons[1])).text).toMatch(/already done/);
  await boss.tap(toBoss.buttons[0]);

  expect(await clerk.say('remit 500')).toMatchObject({ commandId: id, buttons: [] });
  expect([...boss.unread(), ...admin.unread()]).toEqual([]);
  expect(await stateOf(world, waiting)).toBe('executed');
  expect(moved(world)).toEqual(['/payouts 50000']);
});

test.each([
  { first: 'approve', second: 'approve', state: 'executed', paid: ['/payouts 50000'] },
  { first: 'deny', second: 'approve', state: 'rejected', paid: [] },
])(
  '$first and $second racing on two replicas end as $state',
  async ({ first, second, state, paid }) => {
    const { world, clerk, boss, admin, waiting, id } = await startWaiting();

    await race(
      world,
      [boss, boss.compose(`${first} ${id}`)],
      [admin, admin.compose(`${second} ${id}`)],
    );

    expect(await stateOf(world, waiting)).toBe(state);
    expect(moved(world)).toEqual(paid);
    expect(clerk.unread()).toHaveLength(1);
    const answers = (await recordTypes(world, waiting)).filter((type) =>
      /passed|denied/.test(type),
    );
    expect(answers).toHaveLength(1);
  },
);

test('a denial is told to the sender, who may then ask afresh', async () => {
  const { world, clerk, boss, toBoss, id } = await startWaiting();

  await boss.tap(toBoss.buttons[1]);
  expect(texts(clerk)).toEqual([expect.stringMatching(/denied it.*no money moved/s)]);
  expect((await clerk.say(`retry ${id}`)).text).toMatch(/never started/);

  const second = await clerk.sayAndConfirm('remit 500');
  await boss.tap(toBoss.buttons[0]);
  expect(await stateOf(world, second)).toBe('awaiting_approval');
  await boss.say(`approve ${second.commandId}`);
  expect(moved(world)).toEqual(['/payouts 50000']);
});

test('nobody approves their own command, or with the button of another', async () => {
  const { world, clerk, boss, admin, toBoss, id } = await startWaiting();

  expect((await clerk.tap(toBoss.buttons[0])).text).toMatch(/not valid for you/);
  expect((await admin.tap(toBoss.buttons[0])).text).toMatch(/not valid for you/);
  expect((await world.person().say(`approve ${id}`)).text).toMatch(/found no command/);

  const own = await boss.sayAndConfirm('remit 600');
  expect(own.buttons).toEqual([]);
  expect((await boss.say(`approve ${own.commandId}`)).text).toMatch(/Someone else has to/);
  expect(await stateOf(world, own)).toBe('awaiting_approval');
  expect(moved(world)).toEqual([]);
});

test('rights count as they are when the approval comes, on both sides', async () => {
  const { world, clerk, boss, admin, waiting, toBoss, toAdmin, id } = await startWaiting();

  await admin.sayAndConfirm(`revoke boss from ${boss.number}`);
  expect((await boss.tap(toBoss.buttons[0])).text).toMatch(/not allowed/);
  expect(await stateOf(world, waiting)).toBe('awaiting_approval');

  await admin.sayAndConfirm(`revoke clerk from ${clerk.number}`);
  await admin.tap(toAdmin.buttons[0]);
  expect(await world.command(id)).toMatchObject({ state: 'rejected', reason: 'missing_scope' });
  expect(texts(clerk)).toEqual([expect.stringMatching(/not allowed.*no money moved/s)]);
  expect(moved(world)).toEqual([]);
});

test('an approval that does not come in time expires, and the sender is told what to do', async () => {
  const { world, clerk, boss, toBoss } = await startWaiting();

  await world.pass(4 * HOUR);
  expect(texts(clerk)).toEqual([expect.stringMatching(/no money moved.*send the command again/s)]);

  expect((await boss.tap(toBoss.buttons[0])).text).toMatch(/Expired/);
  expect(moved(world)).toEqual([]);
});

test('an approval does not carry over to an edited command, but those who wait for it do', async () => {
  const { world, clerk, boss, toBoss } = await startWaiting();
  const colleague = world.person();
  await colleague.say('remit 500');

  await world.publish({ 'guarded.yaml': registry('GLOBEX') });
  await boss.tap(toBoss.buttons[0]);
  const [prompt] = clerk.unread();
  expect(prompt.text).toMatch(/asking again/);
  await clerk.confirm(prompt);
  expect(moved(world)).toEqual([]);

  await boss.say(`approve ${prompt.commandId}`);
  expect(moved(world)).toEqual(['/payouts 50000']);
  expect(texts(colleague)).toEqual([expect.stringMatching(/BANK-1/)]);
});

test('with no other holder, only an amount up to the threshold is paid', async () => {
  const world = await start();

  await world.admin.sayAndConfirm('remit 100');
  const refused = await world.admin.sayAndConfirm('remit 100.01');

  expect(await world.command(refused.commandId)).toMatchObject({ reason: 'no_approver' });
  expect(moved(world)).toEqual(['/payouts 10000']);
});
