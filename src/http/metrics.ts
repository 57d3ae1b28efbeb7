import { collectDefaultMetrics, Gauge, prometheusContentType, Registry } from 'prom-client';
import type { Engine } from '../engine/command/work.ts';
import { topicOf } from '../evidence/kafka/topics.ts';
import { subscriptionLags } from '../evidence/subscriptions.ts';
import { queuesOf } from '../reports/figures.ts';
import { DatabaseDownError } from '../store/sql.ts';
import { SECOND } from '../values/time.ts';

export const METRICS_TYPE: string = prometheusContentType;

/** One for the process, made on the first scrape: it watches the event loop from then on. */
let ofProcess: Registry | undefined;

/** Read from the database at each scrape, so every replica reports the same. */
async function ofDatabase({ db, clock }: Engine): Promise<Registry> {
  const registry = new Registry();
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name: `onceward_${name}`, help, labelNames, registers: [registry] });
  const isUp = gauge('database_up', 'Whether this scrape could read the database');
  const size = gauge('backlog', 'Items waiting in each queue', 'tenant', 'queue');
  const age = gauge(
    'backlog_age_seconds',
    'How long the oldest item in each queue has waited',
    'tenant',
    'queue',
  );
  const unknown = gauge('unknown_effects', 'Effects whose outcome is unknown', 'tenant');
  const attention = gauge('effects_needing_attention', 'Effects that wait for a person', 'tenant');
  const lag = gauge(
    'seal_lag_seconds',
    'The age of the oldest record that is not sealed',
    'tenant',
  );

  const ofFeed = ['tenant', 'subscription', 'kind'];
  const behind = gauge(
    'feed_lag_records',
    'Sealed records that a subscription has yet to pass',
    ...ofFeed,
  );
  const behindFor = gauge(
    'feed_lag_seconds',
    'The age of the next record of a subscription',
    ...ofFeed,
  );

  const read = await Promise.all([queuesOf(db), subscriptionLags(db)]).catch((error: unknown) => {
    if (!(error instanceof DatabaseDownError)) throw error;
  });
  const [queues, feeds] = read ?? [];
  const ageOf = (time: Date | null): number =>
    time ? Math.max(clock.now().getTime() - time.getTime(), 0) / SECOND : 0;
  isUp.set(queues ? 1 : 0);
  for (const { tenant, queue, count, oldest } of queues ?? []) {
    const seconds = ageOf(oldest);
    if (queue === 'unknown' || queue === 'attention')
      (queue === 'unknown' ? unknown : attention).set({ tenant }, count);
    else {
      size.set({ tenant, queue }, count);
      age.set({ tenant, queue }, seconds);
    }
    if (queue === 'unsealed') lag.set({ tenant }, seconds);
  }
  for (const feed of feeds ?? []) {
    const kind = topicOf(feed) ? 'kafka' : 'webhook';
    const labels = { tenant: feed.tenant_id, subscription: feed.id, kind };
    behind.set(labels, feed.records);
    behindFor.set(labels, ageOf(feed.since));
  }
  return registry;
}

export async function metricsOf(engine: Engine): Promise<string> {
  if (!ofProcess) collectDefaultMetrics({ register: (ofProcess = new Registry()) });
  return Registry.merge([engine.metrics.registry, await ofDatabase(engine), ofProcess]).metrics();
}
