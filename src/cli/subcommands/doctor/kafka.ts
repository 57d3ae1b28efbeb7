// Connects to each broker, and writes nothing. Records wait for Kafka, so no fault here is a failure.
import { DEFAULT_TENANT } from '../../../access/tenants.ts';
import { KafkaConnection } from '../../../evidence/kafka/connection.ts';
import { failureOf } from '../../../evidence/kafka/failure.ts';
import type { KafkaSettings } from '../../../evidence/kafka/settings.ts';
import { topicsFor } from '../../../evidence/kafka/topics.ts';
import { isUnencrypted, ok, TIMEOUT_MS, warning, type Verdict } from './finding.ts';

const FIXES: Readonly<Record<string, string>> = {
  client_missing: 'Until then, no record goes to Kafka.',
  authentication_failed:
    'Check ONCEWARD_KAFKA_SASL, ONCEWARD_KAFKA_USERNAME and ONCEWARD_KAFKA_PASSWORD.',
  tls_failed:
    "Give a private authority's certificate in ONCEWARD_KAFKA_CA. For a broker without TLS, set ONCEWARD_KAFKA_TLS=off.",
};
const OTHERWISE =
  'Check ONCEWARD_KAFKA_BROKERS, and whether that port expects TLS, a client certificate or SASL.';

export async function checkKafka(settings: KafkaSettings, broker: string): Promise<Verdict> {
  const connection = new KafkaConnection({ ...settings, brokers: [broker] });
  try {
    const existing = await connection.topics(TIMEOUT_MS);
    if (!settings.tls && isUnencrypted(`http://${broker}`))
      return warning(
        `Records${settings.sasl ? ' and the SASL exchange' : ''} would be sent unencrypted.`,
        'Use a port with TLS, and set ONCEWARD_KAFKA_TLS=on.',
      );
    const allowed = topicsFor(settings.topics, DEFAULT_TENANT, true);
    const found = allowed.filter((topic) => existing.includes(topic));
    return found.length > 0
      ? ok(`It answers, and has ${found.join(', ')}.`)
      : warning(
          `It answers, but shows no topic named ${allowed.join(' or ')}.`,
          'Create the topic, and let this user describe it and write to it. Onceward creates none.',
        );
  } catch (thrown) {
    const { error, detail = error } = failureOf(thrown);
    return warning(detail, FIXES[error] ?? OTHERWISE);
  } finally {
    connection.close();
  }
}
