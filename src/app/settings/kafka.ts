// The settings of the Kafka feed, and how they must fit together.
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { z } from 'zod';
import { SASL_MECHANISMS, type KafkaSettings } from '../../evidence/kafka/settings.ts';
import { isTopicPattern } from '../../evidence/kafka/topics.ts';

function listOf(fits: (item: string) => boolean, fix: string): z.ZodType<string[], string> {
  return z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .refine((items) => items.length > 0 && items.every(fits), fix);
}

function isBroker(text: string): boolean {
  const port = Number(/^[\w.-]+:(\d+)$/.exec(text)?.[1]);
  return port > 0 && port < 65_536;
}

function pem(read: (text: string) => unknown, what: string): z.ZodType<string, string> {
  const isReadable = (text: string): boolean => {
    try {
      return Boolean(read(text));
    } catch {
      return false;
    }
  };
  return z
    .string()
    .refine(isReadable, `give ${what} in PEM, or its file's path in the same name with _FILE`);
}

const certificate = pem((text) => new X509Certificate(text), 'a certificate');

export const KAFKA_SETTINGS = z.object({
  ONCEWARD_KAFKA_BROKERS: listOf(
    isBroker,
    'write host:port for each broker, with commas between them and no scheme',
  ).optional(),
  ONCEWARD_KAFKA_TOPICS: listOf(
    isTopicPattern,
    'write topic names of letters, digits, ., _, - and {tenant}, with commas between them',
  ).prefault('onceward.{tenant}'),
  ONCEWARD_KAFKA_TLS: z.enum(['on', 'off'], 'use on or off').default('on'),
  ONCEWARD_KAFKA_CA: certificate.optional(),
  ONCEWARD_KAFKA_CERT: certificate.optional(),
  ONCEWARD_KAFKA_KEY: pem(createPrivateKey, 'a private key with no passphrase').optional(),
  ONCEWARD_KAFKA_SASL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(SASL_MECHANISMS, `use one of ${SASL_MECHANISMS.join(', ')}`))
    .optional(),
  ONCEWARD_KAFKA_USERNAME: z.string().optional(),
  ONCEWARD_KAFKA_PASSWORD: z.string().optional(),
});

const TOGETHER = [
  ['ONCEWARD_KAFKA_CERT', 'ONCEWARD_KAFKA_KEY'],
  ['ONCEWARD_KAFKA_SASL', 'ONCEWARD_KAFKA_USERNAME', 'ONCEWARD_KAFKA_PASSWORD'],
];

/** Of settings that may each be right by themselves. */
export function kafkaProblems(values: Readonly<Record<string, string>>): string[] {
  if (!values.ONCEWARD_KAFKA_BROKERS) return [];
  const problems = TOGETHER.flatMap((names) => {
    const given = names.find((name) => values[name]);
    const missing = names.filter((name) => given && !values[name]);
    return missing.map((name) => `${name}: is required with ${String(given)}`);
  });
  const hasCertificate = Boolean(values.ONCEWARD_KAFKA_CA ?? values.ONCEWARD_KAFKA_CERT);
  if (hasCertificate && values.ONCEWARD_KAFKA_TLS === 'off')
    problems.push(
      'ONCEWARD_KAFKA_TLS: is off, so the certificates would not be used; set it to on',
    );
  return problems;
}

/** The cluster, if one is set. */
export function kafkaOf(
  settings: Partial<z.output<typeof KAFKA_SETTINGS>>,
): KafkaSettings | undefined {
  const { ONCEWARD_KAFKA_BROKERS: brokers, ONCEWARD_KAFKA_TOPICS: topics = [] } = settings;
  const { ONCEWARD_KAFKA_CA: ca, ONCEWARD_KAFKA_CERT: cert, ONCEWARD_KAFKA_KEY: key } = settings;
  const { ONCEWARD_KAFKA_USERNAME: username, ONCEWARD_KAFKA_PASSWORD: password } = settings;
  const { ONCEWARD_KAFKA_SASL: mechanism } = settings;
  if (!brokers) return undefined;
  return {
    brokers,
    topics,
    tls: settings.ONCEWARD_KAFKA_TLS === 'off' ? undefined : { ca, cert, key },
    sasl: mechanism && username && password ? { mechanism, username, password } : undefined,
  };
}
