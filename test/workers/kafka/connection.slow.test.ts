import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@jest/globals';
import { kafkaOf, KAFKA_SETTINGS } from '../../../src/app/settings/kafka.ts';
import { KafkaConnection } from '../../../src/evidence/kafka/connection.ts';
import { failureOf } from '../../../src/evidence/kafka/failure.ts';
import { startKafka } from '../../support/kafka.ts';
import { runCli } from '../../support/process.ts';
import { testWithProgram } from '../../support/programs.ts';
import { until } from '../../support/until.ts';
import { afterTest, startWorld } from '../../support/world.ts';

const test = (name: string, body: () => unknown) => testWithProgram('kcat', name, body, 120_000);
const MESSAGE = { key: 'k', value: 'v', headers: { 'onceward-position': '0' } };
const ACCOUNT = { username: 'feed', password: 'right pässword' };

/** A certificate for 127.0.0.1 that is its own authority. */
function certificate() {
  const folder = mkdtempSync(join(tmpdir(), 'onceward-kafka-'));
  afterTest(() => rmSync(folder, { recursive: true }));
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert';
  execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore' });
  const [cert, key] = ['cert', 'key'].map((name) => readFileSync(join(folder, name), 'utf8'));
  return { cert, key, file: join(folder, 'cert') };
}

async function outcomeOf(env: object, withinMs = 30_000) {
  const connection = new KafkaConnection(kafkaOf(KAFKA_SETTINGS.parse(env))!);
  return connection
    .send('topic', [MESSAGE], withinMs)
    .then(
      () => 'sent',
      (error: unknown) => failureOf(error).error,
    )
    .finally(() => connection.close());
}

test("with TLS, the brokers' certificates are checked, and a client's is shown", async () => {
  const [server, client] = [certificate(), certificate()];
  const kafka = await startKafka({ tls: { ...server, requestCert: true, ca: client.cert } });
  const ours = { ...kafka.env, ONCEWARD_KAFKA_CERT: client.cert, ONCEWARD_KAFKA_KEY: client.key };

  expect(await outcomeOf(ours)).toBe('tls_failed');
  expect(await outcomeOf({ ...kafka.env, ONCEWARD_KAFKA_CA: server.cert })).not.toBe('sent');
  expect(await outcomeOf({ ...kafka.env, ONCEWARD_KAFKA_TLS: 'off' })).toBe('unreachable');
  expect(await outcomeOf({ ...ours, ONCEWARD_KAFKA_CA: server.cert })).toBe('sent');
  expect(await kafka.read('topic')).toMatchObject([{ key: 'k', payload: 'v' }]);
});

for (const mechanism of ['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512'] as const)
  test(`with SASL ${mechanism}, only the right password gets a record through`, async () => {
    const kafka = await startKafka({ account: { mechanism, ...ACCOUNT } });
    const withPassword = (password: string) => ({
      ...kafka.env,
      ONCEWARD_KAFKA_SASL: mechanism,
      ONCEWARD_KAFKA_USERNAME: ACCOUNT.username,
      ONCEWARD_KAFKA_PASSWORD: password,
    });

    expect(await outcomeOf(kafka.env)).toBe('unreachable');
    expect(await outcomeOf(withPassword('wrong'))).toBe('authentication_failed');
    expect(await outcomeOf(withPassword(ACCOUNT.password))).toBe('sent');
    expect(await kafka.read('topic')).toHaveLength(1);
  });

test('a send that gets no answer ends at its deadline, and leaves no socket open', async () => {
  const kafka = await startKafka();
  kafka.set('hung');

  expect(await outcomeOf(kafka.env, 500)).toBe('timeout');
  await until('the connections to close', () => kafka.sockets.size === 0);
});

test('a feed goes on through the other brokers while the first is unreachable', async () => {
  const [kafka, dead] = [await startKafka(), await startKafka()];
  dead.set('down');
  const [first] = dead.env.ONCEWARD_KAFKA_BROKERS.split(',');
  const ONCEWARD_KAFKA_BROKERS = `${first},${kafka.env.ONCEWARD_KAFKA_BROKERS}`;
  const world = await startWorld({ env: { ...kafka.env, ONCEWARD_KAFKA_BROKERS } });
  await world.write('/v1/subscriptions', { topic: 'onceward.default', since: '0' });

  await until('a record', () => kafka.state.produced > 0);
  expect(world.logged).toContainEqual(expect.objectContaining({ error: 'unreachable' }));
});

test('doctor says what is wrong with Kafka, and writes nothing', async () => {
  const server = certificate();
  const kafka = await startKafka({ tls: server, account: { mechanism: 'PLAIN', ...ACCOUNT } });
  const world = await startWorld({ start: false });
  const [broker] = kafka.env.ONCEWARD_KAFKA_BROKERS.split(',');
  writeFileSync(join(world.folder, 'password'), `${ACCOUNT.password}\n`);
  const hook = join(world.folder, 'without-kafkajs.mjs');
  writeFileSync(
    hook,
    `import { register } from 'node:module';
     register('data:text/javascript,export const resolve = (name, context, next) => next(name.replace(/^kafkajs$/, "not-installed"), context)');`,
  );
  const finding = async (changes: object = {}) => {
    const env = {
      ...world.env,
      ONCEWARD_KAFKA_BROKERS: broker,
      ONCEWARD_KAFKA_CA_FILE: server.file,
      ONCEWARD_KAFKA_SASL: 'plain',
      ONCEWARD_KAFKA_USERNAME: ACCOUNT.username,
      ONCEWARD_KAFKA_PASSWORD_FILE: join(world.folder, 'password'),
      ...changes,
    };
    const { output } = await runCli(['doctor'], env, world.folder);
    expect(output).not.toContain(ACCOUNT.password);
    return /^\w+ +kafka .*\n.*/m.exec(output)?.[0];
  };

  expect(await finding()).toMatch(/^warning.*no topic named onceward.default/);
  await kafka.create('onceward.default');
  expect(await finding()).toMatch(/^ok.*has onceward.default/);
  expect(await finding({ ONCEWARD_KAFKA_USERNAME: 'other' })).toMatch(/ONCEWARD_KAFKA_PASSWORD/);
  expect(await finding({ NODE_OPTIONS: `--import ${pathToFileURL(hook).href}` })).toMatch(
    /npm install kafkajs/,
  );
  expect(kafka.state.produced).toBe(0);
});
