import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { startSeededShop } from '../support/seeded-shop.ts';
import { bankStatement, payInDoubt } from '../support/statement.ts';

test('reconcile asks, remembers, and prints the command that resolves an effect in doubt', async () => {
  const shop = await startSeededShop();
  const { world } = shop;
  await payInDoubt(shop);
  // Either way round, this date lies after today.
  writeFileSync(join(world.folder, 'bank.txt'), bankStatement(world.bank.payments, '2099-03-04'));
  const today = world.now().toISOString().slice(0, 10);
  const reconcile = (...more: string[]) =>
    world.cli('reconcile', 'bank.txt', '--provider', 'bank', '--from', today, ...more);

  const asked = await reconcile();
  expect(asked.code).toBe(1);
  expect(asked.output).toContain('--date-order "dmy"  Day first: 2099-03-04');

  const first = await reconcile('--date-order', 'dmy', '--remember');
  expect(first.code).toBe(1);
  expect(first.output).toMatch(/In doubt: 1\n.*80.00 USD.*INITECH\n +line 6 [^]*Matched: 2\n/);

  const resolved = await world.cli(
    .../onceward (effects resolve .*)/.exec(first.output)![1].split(' '),
  );
  expect(resolved.output).toContain('recorded as succeeded');
  expect(await world.evidence('type=effect.reconciled')).toMatchObject([{ data: { line: 6 } }]);

  const second = await reconcile('--json');
  expect([second.code, JSON.parse(second.output).counts.matched]).toEqual([0, 3]);
});
