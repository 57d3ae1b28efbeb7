// The examples of docs/stripe.md and docs/mpesa.md, as they are written there.
import { expect, test } from '@jest/globals';
import { HOUR, MINUTE } from '../../src/values/time.ts';
import { effects, lastTold } from '../support/effects.ts';
import { losesAnswer } from '../support/faults.ts';
import { isPush, startMpesa } from '../support/mpesa.ts';
import { startRecipe } from '../support/recipe.ts';
import { afterTest } from '../support/world.ts';

test("the Stripe page's donor gets a link, and is thanked on the webhook", async () => {
  const world = await startRecipe('stripe.md');
  const { stripe, env } = world;
  stripe.webhooks.endpoint = {
    url: `${world.url()}/webhooks/providers/stripe`,
    secret: env.STRIPE_WEBHOOK_SECRET,
  };
  const donor = world.person();
  const link = await donor.sayAndConfirm('donate 20');
  const [session] = stripe.sessions();
  expect(link.text).toContain(`Give $20.00 at this link:\n${session.url}`);
  // By then the next poll is minutes away.
  await world.pass(HOUR);

  stripe.pay(session.id);
  await stripe.webhooks.flush();
  await world.settle();
  expect(lastTold(donor)).toContain('We have received $20.00');
  expect(stripe.charges).toMatchObject([{ amount: 2000 }]);
});

async function startClub() {
  const mpesa = await startMpesa();
  afterTest(() => mpesa.close());
  const world = await startRecipe('mpesa.md', (settings) =>
    settings
      .replaceAll('https://sandbox.safaricom.co.ke', mpesa.url)
      .replace('consumer-key:consumer-secret', mpesa.provider.basic)
      .replace('your-passkey', mpesa.provider.options.passkey),
  );
  async function callBack(code?: number) {
    expect(
      await mpesa.callBack((url) => url.replace('https://club.example', world.url()), code),
    ).toBe(200);
    await world.settle();
  }
  return { world, mpesa, callBack, member: world.person() };
}

test("the M-Pesa page's member cancels one prompt and pays the next, whatever a callback claims", async () => {
  const { world, mpesa, callBack, member } = await startClub();
  const first = await member.sayAndConfirm('pay 150 from +254712345678');
  expect(first.text).toMatch(/Enter your M-Pesa PIN on \+254712345678 to pay KES\s150/);
  await callBack(0);
  expect(await effects(world)).toMatchObject([{ state: 'pending', attention: null }]);
  mpesa.answer(1032);
  await world.pass(MINUTE);
  expect(lastTold(member)).toMatch(/cancelled on the phone[^]*no money moved/);

  await member.sayAndConfirm(`retry ${first.commandId}`);
  await world.pass(5 * MINUTE);
  mpesa.answer(0);
  await callBack();
  expect(lastTold(member)).toMatch(/We have received KES\s150/);
  expect(mpesa.prompts).toMatchObject([{ code: 1032 }, { code: 0, Amount: 150 }]);
});

test('an M-Pesa push whose answer was lost is left to an admin, and never sent again', async () => {
  const { world, mpesa, member } = await startClub();
  mpesa.faults.next(isPush, losesAnswer);
  const { text, commandId } = await member.sayAndConfirm('pay 150 from +254712345678');
  expect(text).toMatch(/Not known yet/);
  mpesa.answer(0);
  for (const wait of [MINUTE, 10 * MINUTE, HOUR]) await world.pass(wait);
  expect(await effects(world)).toMatchObject([{ state: 'unknown', attention: 'unknown' }]);

  await world.admin.sayAndConfirm(`resolve ${commandId} done`);
  expect(lastTold(member)).toMatch(/We have received/);
  expect(mpesa.requests.filter(isPush)).toHaveLength(1);
});
