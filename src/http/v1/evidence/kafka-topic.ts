// Whether a new subscription may deliver to the topic that it names.
import { DEFAULT_TENANT, tenantIds } from '../../../access/tenants.ts';
import type { Work } from '../../../engine/command/work.ts';
import { requireClient } from '../../../evidence/kafka/connection.ts';
import { addressOfTopic, topicsFor } from '../../../evidence/kafka/topics.ts';
import { isSubscribed } from '../../../evidence/subscriptions.ts';
import { Problem } from '../../problem.ts';

/** Returns the subscription's address. The topic stays free until the transaction ends. */
export async function claimTopic(
  { tx, engine: { kafka } }: Work,
  tenantId: string,
  topic: string,
): Promise<string> {
  if (!kafka) throw new Problem(422, 'kafka_not_set', 'Set ONCEWARD_KAFKA_BROKERS, and restart.');
  await requireClient().catch((error: unknown) => {
    throw new Problem(422, 'client_missing', (error as Error).message);
  });
  const topicsOf = (id: string): string[] => topicsFor(kafka.topics, id, id === DEFAULT_TENANT);
  if (!topicsOf(tenantId).includes(topic)) {
    const allowed = topicsOf(tenantId).join(', ') || 'no topic';
    const detail = `ONCEWARD_KAFKA_TOPICS allows this tenant ${allowed}.`;
    throw new Problem(422, 'topic_not_allowed', detail);
  }
  // `log-{tenant}` and `log-{tenant}-money` give `a-money` and `a` the same name.
  const other = (await tenantIds(tx)).find((id) => id !== tenantId && topicsOf(id).includes(topic));
  if (other !== undefined) {
    const detail = `ONCEWARD_KAFKA_TOPICS gives this name to the tenant ${other} too.`;
    throw new Problem(422, 'topic_not_allowed', detail);
  }
  const address = addressOfTopic(topic);
  await tx.lock(address);
  if (await isSubscribed(tx, address)) {
    const detail = 'Another subscription delivers there, and two would mix up the order.';
    throw new Problem(409, 'topic_in_use', detail);
  }
  return address;
}
