import { expect, test } from '@jest/globals';
import { MINUTE } from '../../src/values/time.ts';
import { callBack, SIGNED, startCalledBack, storedCallbacks } from '../support/callbacks.ts';
import { untilEffects } from '../support/effects.ts';
import { held, isGet } from '../support/faults.ts';
import { until } from '../support/until.ts';
import { lookups, passEach } from './callbacks.support.ts';

test('a worker that dies in its lookup is taken over, and a flood from its provider holds up no other', async () => {
  const other = { PROVIDER_STRIPE_CALLBACK_PATH: 'p'.repeat(24) };
  const world = await startCalledBack({ env: { ...SIGNED, ...other } });
  await world.person().say('checked acme');
  await world.bank.finish('BANK-1', 'paid');
  await world.settle();
  await world.pass(MINUTE);
  await world.service.stop();
  world.bank.callbacks.timing = 'lost';
  await world.bank.reverse('BANK-1');

  const child = await world.spawn();
  const stuck = held();
  const recover = world.bank.faults.always(isGet, stuck.fault);
  const before = lookups(world);
  for (let n = 0; n < 12; n++) await callBack(world, { id: 'BANK-1', n: `n${n}` });
  await until('every slot to be taken', () => lookups(world) - before === 8);
  await world.api(`/webhooks/providers/stripe/${'p'.repeat(24)}`, { body: {} });
  await until("the other provider's callback to be tried", async () =>
    (await storedCallbacks(world)).some(
      ({ provider, tries }) => provider === 'stripe' && tries > 0,
    ),
  );
  expect((await world.api('/metrics')).text).toContain(
    'backlog{tenant="default",queue="callbacks"} 4',
  );
  await child.kill();
  recover();

  await world.replica();
  await passEach(world, MINUTE, 3);

  await untilEffects(world, 'reversed', 1);
  const waiting = (await storedCallbacks(world)).filter(({ due_at }) => due_at);
  expect(waiting).toMatchObject([{ provider: 'stripe' }]);
  expect(await world.evidence('type=effect.reversed')).toHaveLength(1);
});
