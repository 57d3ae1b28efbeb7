import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { startTestbed, type Testbed } from 'onceward/testing';
import handlers from './handlers.js';

let app: Testbed;
before(async () => (app = await startTestbed({ handlers })));
after(() => app.stop());

test('an expense is recorded once, however often it arrives', async () => {
  const clerk = await app.person('staff');
  await clerk.sayAndConfirm('spent 12.50 on food');
  await clerk.redeliver();
  const resend = await clerk.say('Spent $12,50 on FOOD');

  assert.match(resend.text, /already done/);
  assert.deepEqual(await app.query('SELECT cents FROM expenses'), [{ cents: '1250' }]);
});

test("a payment is made once, though the bank's answer is lost", async () => {
  const clerk = await app.person('staff');
  app.provider('bank').loseNextAnswer();
  await clerk.sayAndConfirm('pay 25 to acme');
  await app.pass('1m');

  assert.match((await clerk.say('status')).text, /Paid \$25.00 to ACME/);
  assert.equal(app.payments.length, 1);
});
