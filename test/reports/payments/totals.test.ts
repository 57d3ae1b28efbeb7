import { expect, jest, test } from '@jest/globals';
import { totalsOf } from '../../../src/reports/payments/totals.ts';

test('other work goes on while a batch is added up, and the sum is exact', async () => {
  const payment = {
    at: new Date('2026-12-21T12:00:00Z'),
    command: 'payout.send',
    direction: 'out',
    amount: { currency: 'USD', minor: Number.MAX_SAFE_INTEGER },
    outcome: 'succeeded',
    undo_of: null,
  } as const;
  async function* batches() {
    yield Array.from({ length: 100 }, () => ({ payment }));
  }
  let [now, hasOtherWorkRun] = [0, false];
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => now++);
  setImmediate(() => (hasOtherWorkRun = true));

  const { totals } = await totalsOf(batches(), 'UTC').finally(() => clock.mockRestore());

  expect(hasOtherWorkRun).toBe(true);
  expect(totals).toMatchObject([{ count: 100, amount: '9007199254740991.00' }]);
});
