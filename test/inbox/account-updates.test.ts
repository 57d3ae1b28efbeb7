import { expect, test } from '@jest/globals';
import { templateWebhook } from '../../src/simulator/meta/webhook.ts';
import { HOUR } from '../../src/values/time.ts';
import { startCounter } from '../support/notifications.ts';
import { alerts } from '../support/traffic.ts';

test('every change of a template is logged, and a harmful one to a template in use alerts', async () => {
  const { world } = await startCounter();
  const changes = [
    ['order_ready', { event: 'APPROVED' }, '1000', 0],
    ['not_ours', { event: 'PAUSED' }, '1000', 0],
    ['order_ready', { event: 'PAUSED' }, '2000', 0],
    ['order_ready', { previous_category: 'MARKETING', new_category: 'UTILITY' }, '1000', 0],
    ['order_ready', { event: 'PAUSED' }, '1000', 1],
    ['order_ready', { correct_category: 'MARKETING', new_category: 'UTILITY' }, '1000', 2],
  ] as const;

  for (const [name, change, account, total] of changes) {
    const body = templateWebhook({ name, language: 'en_US' }, change);
    body.entry[0].id = account;
    expect([await world.meta.post(body), await world.meta.post(body)]).toEqual([200, 200]);
    expect(await alerts(world)).toEqual(Array(total).fill('template_changed'));
    world.skip(HOUR);
  }
  expect(world.logged.filter(({ template }) => template)).toHaveLength(2 * changes.length);
});
