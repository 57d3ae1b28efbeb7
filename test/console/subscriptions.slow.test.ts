import { expect, test } from '@jest/globals';
import { until } from '../support/until.ts';
import { ADMIN_TOKEN, startWorld } from '../support/world.ts';
import { describeInBrowser, open, shown } from './support.ts';

describeInBrowser('subscriptions', () => {
  test('one that is failing needs attention, though it has no dead letters', async () => {
    const world = await startWorld({ start: false });
    // The bank's stand-in speaks neither TLS nor Kafka.
    await world.replica({ ONCEWARD_KAFKA_BROKERS: new URL(world.bank.url).host });
    await world.write('/v1/subscriptions', { topic: 'onceward.default', since: '0' });
    await until('a failure', () => world.logged.some(({ error }) => error === 'tls_failed'));

    const page = await open(`${world.url()}/console/attention#token=${ADMIN_TOKEN}`);

    expect(await shown(page, 'kafka:onceward.default')).toMatch(/tls_failed, after \d+ attempt/);
  });
});
