import { ClientMissingError, KafkaTimeoutError } from './connection.ts';

export interface KafkaFailure {
  /** A code. Tenants read it, so it names no broker. */
  readonly error: string;
  /** The client's own words, for the operator. */
  readonly detail?: string;
}

/** KafkaJS wraps what went wrong in errors of its own retrying. */
function rootOf(error: Error): Error {
  return error.cause instanceof Error ? rootOf(error.cause) : error;
}

function codeOf({ name, message, type, code }: Error & { type?: unknown; code?: unknown }): string {
  if (name === 'KafkaJSSASLAuthenticationError' || /SASL/.test(String(type)))
    return 'authentication_failed';
  // Kafka's own name for it, such as TOPIC_AUTHORIZATION_FAILED.
  if (typeof type === 'string') return type.toLowerCase();
  if (/CERT|SSL|TLS|SIGNATURE/.test(`${String(code)} ${message}`)) return 'tls_failed';
  return /Connection|BrokerNotFound/.test(name) ? 'unreachable' : 'kafka_error';
}

export function failureOf(thrown: unknown): KafkaFailure {
  if (thrown instanceof ClientMissingError)
    return { error: 'client_missing', detail: thrown.message };
  if (thrown instanceof KafkaTimeoutError) return { error: 'timeout', detail: thrown.message };
  const root = rootOf(thrown as Error);
  return { error: codeOf(root), detail: root.message };
}
