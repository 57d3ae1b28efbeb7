import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@jest/globals';
import { example } from '../support/manual.js';
import { until } from '../support/until.ts';
import { startWorld, type World } from '../support/world.ts';

const SDK = '@opentelemetry/sdk-trace-node';
const AS_JSON = `{
  export(spans, done) {
    for (const span of spans) {
      const { name, attributes, status, events, links, parentSpanContext } = span;
      console.log('SPAN', JSON.stringify({ name, attributes, status, events, links, ...span.spanContext(), parent: parentSpanContext?.spanId }));
    }
    done({ code: 0 });
  },
  async shutdown() {},
}`;

/** A replica with the manual's file, which prints each span on one line. */
async function tracedReplica(world: World, env = {}) {
  const file = join(world.folder, 'tracing.mjs');
  const sdk = pathToFileURL(createRequire(import.meta.url).resolve(SDK)).href;
  writeFileSync(
    file,
    example('tracing.md', 'js').replace(SDK, sdk).replace('new ConsoleSpanExporter()', AS_JSON),
  );
  const replica = await world.spawn({ NODE_OPTIONS: `--import ${file}`, ...env });
  const spans = () =>
    [...replica.output().matchAll(/^SPAN (.*)\n/gm)].map(([, span]) => JSON.parse(span));
  return { ...replica, spans };
}

/** Stops the replica that prompted, and has a new one take the answer. */
async function confirmOnAnother(world: World, payer, first) {
  const prompt = await payer.next(/confirm/);
  await first.kill('SIGTERM');
  const second = await tracedReplica(world);
  await payer.send(`confirm ${/confirm (\d+)/.exec(prompt.text)![1]}`);
  await payer.next(/Done/);
  await second.kill('SIGTERM');
  return { prompt, second };
}

/** Each span of a trace, by the names that lead to it. */
function pathsOf(spans, traceId: string) {
  const pathOf = ({ name, parent }) =>
    parent ? `${pathOf(spans.find(({ spanId }) => spanId === parent))} > ${name}` : name;
  return spans
    .filter((span) => span.traceId === traceId)
    .map(pathOf)
    .sort();
}

const stored = (world: World) =>
  world.sql(`SELECT trace FROM onceward.inbox UNION ALL SELECT trace FROM onceward.commands
    UNION ALL SELECT trace FROM onceward.outbox`);

test('one trace follows a payment across two replicas, with nothing personal in it', async () => {
  const world = await startWorld({ start: false });
  const payer = world.person({ phone: '+12025557788', name: 'Marisol Quispe' });
  const first = await tracedReplica(world);
  await payer.send('pay 731.19 to zebrafish');
  const { prompt, second } = await confirmOnAnother(world, payer, first);

  const spans = [...first.spans(), ...second.spans()];
  const call = second.spans().find(({ name }) => name === 'provider call');
  expect(pathsOf(spans, call.traceId)).toEqual([
    'webhook',
    'webhook > turn',
    'webhook > turn > provider call',
    'webhook > turn > reply',
    'webhook > turn > step',
    'webhook > turn > step > reply',
    'webhook > turn > turn',
  ]);
  expect(call.attributes).toMatchObject({
    'onceward.command.id': prompt.commandId,
    'onceward.answer': 'succeeded',
  });
  const [tap, turn] = ['webhook', 'turn'].map((name) =>
    second.spans().find((s) => s.name === name),
  );
  expect(turn.links).toMatchObject([{ context: { spanId: tap.spanId } }]);
  expect(JSON.stringify(spans)).not.toMatch(/2025557788|Marisol|zebrafish|731\.19|wamid|"A-/i);
});

test('a handler runs beneath its turn', async () => {
  const world = await startWorld({ start: false, shop: true });
  const replica = await tracedReplica(world);
  const customer = world.person();
  await customer.send('menu');
  await customer.next();

  const { traceId } = await until('its span', () =>
    replica.spans().find((s) => s.name === 'reply'),
  );
  expect(pathsOf(replica.spans(), traceId)).toContain('webhook > turn > handler');
});

test('a webhook that is not sampled leaves no span on a replica that samples all', async () => {
  const world = await startWorld({ start: false });
  const payer = world.person();
  const first = await tracedReplica(world, { OTEL_TRACES_SAMPLER: 'parentbased_always_off' });
  await payer.send('pay 5 to acme');
  const { second } = await confirmOnAnother(world, payer, first);

  expect([...first.spans(), ...second.spans()].map(({ name }) => name)).toEqual(['webhook']);
});

test('without an SDK, no row holds a trace', async () => {
  const world = await startWorld();
  await world.person().sayAndConfirm('pay 5 to acme');

  expect(new Set((await stored(world)).map(({ trace }) => trace))).toEqual(new Set([null]));
});
