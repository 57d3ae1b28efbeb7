// The recipes of docs/providers.md that need no code, as they are printed there.
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { noticesOf } from '../../src/registry/checks/notices.ts';
import { buildRegistry } from '../../src/registry/registry.ts';
import { HOUR, MINUTE } from '../../src/values/time.ts';
import { effects, lastTold, passBackoffs } from '../support/effects.ts';
import { answers, cut, isGet, isPost, losesAnswer } from '../support/faults.ts';
import { blocksOf } from '../support/manual.js';
import { PIX_CODE, startMercadoPago, startPaystack, startRazorpayX } from '../support/providers.ts';
import { startWorld } from '../support/world.ts';

const blocks = (language: string) =>
  blocksOf('docs/providers.md')
    .filter((block) => block.language === language)
    .map(({ code }) => code);
const RECIPES = blocks('yaml').filter((code) => parse(code).commands?.[0].http);
const SETTINGS = Object.fromEntries(
  blocks('ini').flatMap((code) =>
    code
      .trim()
      .split('\n')
      .map((line) => line.split('=')),
  ),
);
const STAND_INS = {
  mercado: () => startMercadoPago(SETTINGS.PROVIDER_MERCADO_TOKEN),
  paystack: () => startPaystack(SETTINGS.PROVIDER_PAYSTACK_TOKEN),
  razorpay: () => startRazorpayX(SETTINGS.PROVIDER_RAZORPAY_BASIC),
};

/** A world with one recipe, whose provider's address is the stand-in's. */
async function startRecipe(id: string) {
  const recipe = RECIPES.find((code) => parse(code).commands[0].id === id)!;
  const name: keyof typeof STAND_INS = parse(recipe).commands[0].http.provider;
  const provider = await STAND_INS[name]();
  const prefix = `PROVIDER_${name.toUpperCase()}_`;
  const own = Object.entries(SETTINGS).filter(([setting]) => setting.startsWith(prefix));
  const world = await startWorld({
    files: {
      'base.yaml': '{ roles: { clerk: [payments:collect, payouts:send] }, default_role: clerk }',
      'recipe.yaml': recipe,
    },
    env: { ...Object.fromEntries(own), [`${prefix}URL`]: provider.url },
  });
  /** Someone new confirms the command. */
  async function send(text: string) {
    const person = world.person();
    await person.exchange(person.composeTap((await person.say(text)).buttons[0]));
    return person;
  }
  const states = async () =>
    (await effects(world)).map(({ state, reason }) => (reason ? `${state} ${reason}` : state));
  return { world, provider, send, states };
}

const chatOf = (person) =>
  person
    .received()
    .map(({ text }) => text)
    .join('\n');

test('every recipe is sound, and is run below', () => {
  const { registry, problems } = buildRegistry(
    Object.fromEntries(RECIPES.map((code, index) => [`${index}.yaml`, code])),
  );
  expect([problems, noticesOf(registry!)]).toEqual([[], []]);
  expect(RECIPES.map((code) => parse(code).commands[0].id)).toEqual([
    'pix.collect',
    'transfer.send',
    'card.charge',
    'link.collect',
    'payout.imps',
  ]);
});

test('Pix: the code, then the receipt or the expiry, also when an answer is lost', async () => {
  const { world, provider, send, states } = await startRecipe('pix.collect');
  const pays = await send('pix 19.99 from ana@example.com');
  provider.faults.next(isPost, losesAnswer);
  const lost = await send('pix 20 from bia@example.com');
  provider.faults.next(isPost, answers(423));
  const locked = await send('pix 21 from cid@example.com');
  provider.nextIs('rejected');
  const declined = await send('pix 22 from dan@example.com');
  await passBackoffs(world);

  for (const person of [pays, lost, locked]) expect(chatOf(person).split(PIX_CODE)).toHaveLength(2);
  expect(lastTold(declined)).toMatch(/Failed/);
  expect(provider.payments.map(({ body }) => body.transaction_amount)).toEqual([19.99, 20, 22, 21]);

  provider.payments[0].status = 'approved';
  provider.payments[1].status = 'cancelled';
  await world.pass(10 * MINUTE);
  expect(await states()).toEqual([
    'succeeded',
    'failed provider_refused',
    'pending awaiting_payer',
    'failed provider_refused',
  ]);
  expect(lastTold(pays)).toContain('Payment 9007199254740993.');
});

test('a Paystack transfer: an OTP, a duplicate, a reversal, an odd status and a lost request', async () => {
  const { world, provider, send, states } = await startRecipe('transfer.send');
  provider.nextIs('otp');
  const waits = await send('transfer 5000 to RCP_a1');
  // As from a proxy that sent it twice.
  provider.faults.next(isPost, (act) => (act(), act()));
  await send('transfer 5000 to RCP_b2');
  await send('transfer 5000 to RCP_c3');
  provider.nextIs('blocked');
  await send('transfer 5000 to RCP_d4');
  provider.faults.next(isPost, cut);
  await send('transfer 5000 to RCP_e5');
  await send('transfer 5000 to nobody');
  expect(chatOf(waits)).not.toMatch(/Done/);

  for (const [index, status] of ['success', 'success', 'reversed'].entries())
    provider.payments[index].status = status;
  await world.pass(11 * MINUTE);
  expect(await states()).toEqual([
    'succeeded',
    'succeeded',
    'failed reversed',
    'unknown unlisted_status',
    'failed not_found_at_provider',
    'failed provider_refused',
  ]);
  expect(lastTold(waits)).toMatch(/Done[^]*Transfer TRF_0993/);
  expect(provider.payments.map(({ body }) => body.amount)).toEqual(Array(4).fill(500_000));
});

test('a Paystack saved card: a decline inside a 200, and a 400 that is or is not "not found"', async () => {
  const { world, provider, send, states } = await startRecipe('card.charge');
  const paid = await send('charge 10 to AUTH_a1 of ana@example.com');
  provider.nextIs('failed');
  const declined = await send('charge 10 to AUTH_b2 of bia@example.com');
  const badKey = { status: 400, body: { status: false, message: 'Invalid key' } };
  const mendKey = provider.faults.always(isGet, () => badKey);
  provider.faults.next(isPost, losesAnswer);
  await send('charge 10 to AUTH_c3 of cid@example.com');
  provider.faults.next(isPost, cut);
  await send('charge 10 to AUTH_d4 of dan@example.com');
  await world.pass(11 * MINUTE);

  expect(lastTold(paid)).toContain('Transaction 9007199254740993.');
  expect(lastTold(declined)).toMatch(/Failed/);
  expect((await effects(world)).slice(2).map(({ state }) => state)).toEqual(['unknown', 'unknown']);
  mendKey();
  await world.pass(HOUR);
  expect((await states()).slice(2)).toEqual(['succeeded', 'failed not_found_at_provider']);
  expect(provider.payments).toHaveLength(3);
});

test('a Paystack link: the same one on a resend, and a receipt only once it is paid', async () => {
  const { world, provider, send, states } = await startRecipe('link.collect');
  const link = 'https://checkout.example/a_0993_z';
  const payer = await send('link 2500 for ana@example.com');
  expect(chatOf(payer)).toContain(link);
  await world.pass(HOUR);

  expect(await states()).toEqual(['pending awaiting_payer']);
  await payer.exchange(payer.compose('link 2500 for ana@example.com'));
  expect(chatOf(payer).split(link)).toHaveLength(3);
  provider.payments[0].status = 'success';
  await world.pass(HOUR);
  expect(lastTold(payer)).toMatch(/Done[^]*Transaction 9007199254740993/);
  expect(provider.payments).toHaveLength(1);
});

test('a Paystack link that was lost is settled as failed, and a retry gives a new one', async () => {
  const { world, provider, send } = await startRecipe('link.collect');
  provider.faults.next(isPost, losesAnswer);
  const payer = await send('link 2500 for ana@example.com');
  await world.pass(11 * MINUTE);
  expect(chatOf(payer)).not.toMatch(/Pay .* at/);

  const [{ id, command_id }] = await effects(world);
  await world.write(`/v1/effects/${id}/resolve`, { outcome: 'failed' });
  await world.settle();
  const prompt = (await payer.exchange(payer.compose(`retry ${command_id}`))).at(-1)!;
  await payer.exchange(payer.composeTap(prompt.buttons[0]));
  expect(chatOf(payer)).toContain('https://checkout.example/a_0995_z');
});

test('RazorpayX: a 200 that says failed, a queue, and a 5xx before and after it acted', async () => {
  const { world, provider, send, states } = await startRecipe('payout.imps');
  const payout = (rupees: number) => send(`imps ${rupees} to fa_00000000aBcDe1`);
  provider.nextIs('failed');
  await payout(1);
  provider.nextIs('queued');
  const queued = await payout(2);
  provider.faults.next(isPost, (act) => (act(), { status: 502, body: 'Bad gateway' }));
  await payout(3);
  provider.faults.next(isPost, answers(503));
  await payout(4);
  await passBackoffs(world);
  expect(await states()).toEqual(['failed provider_refused', 'pending', 'pending', 'pending']);

  for (const payment of provider.payments.slice(1)) payment.status = 'processed';
  await world.pass(10 * MINUTE);
  expect((await states()).slice(1)).toEqual(Array(3).fill('succeeded'));
  expect(lastTold(queued)).toMatch(/Done[^]*Payout pout_\d{14}/);
  expect(provider.payments.map(({ body }) => body.amount)).toEqual([100, 200, 300, 400]);
});
