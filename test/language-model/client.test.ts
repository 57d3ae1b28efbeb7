import { expect, test } from '@jest/globals';
import { LanguageModel } from '../../src/language-model/client.ts';
import { promptFor, suggestionIn } from '../../src/language-model/suggestion.ts';
import type { Fault } from '../../src/simulator/faults.ts';
import { MINUTE, SECOND } from '../../src/values/time.ts';
import { any } from '../simulator/support.ts';
import {
  completion,
  LOADING,
  MODEL,
  naming,
  rateLimited,
  startModel,
  type Quirks,
} from '../support/language-model.ts';
import { until } from '../support/until.ts';

const HOURS = { id: 'hours.show', summary: { en: 'Opening hours' }, examples: {}, args: {} };
const PROMPT = promptFor('are you open', [HOURS], 'en');

async function start(quirks: Quirks = {}, changes: (url: string) => object = () => ({})) {
  const server = await startModel(quirks);
  server.reads('are you open', 'hours.show');
  let now = 0;
  const warnings: unknown[] = [];
  const settings = { ...MODEL, url: server.url, timeoutMs: 20 * SECOND, callsAtOnce: 2 };
  const model = new LanguageModel(
    { ...settings, ...changes(server.url) },
    { now: () => new Date(now) },
    { info() {}, warn: (fields: unknown) => void warnings.push(fields) },
  );
  const named = async () => {
    const answer = await model.ask(PROMPT);
    return answer?.kind === 'completed' ? suggestionIn(answer.text)?.command : answer;
  };
  return { server, model, named, warnings, pass: (ms: number) => void (now += ms) };
}

test.each<[Quirks, number]>([
  [{}, 1],
  [{ reasons: true }, 2],
  [{ rejectsSchema: true }, 3],
  [{ reasons: true, rejectsSchema: true }, 4],
])(
  'a server with %j is understood after %i requests, and from then on in one',
  async (quirks, tries) => {
    const { server, named } = await start(quirks);

    expect([await named(), server.requests.length]).toEqual(['hours.show', tries]);
    expect([await named(), server.requests.length]).toEqual(['hours.show', tries + 1]);
    for (const { body } of server.requests) {
      expect(Object.keys(body as object).join()).toMatch(/max_(completion_)?tokens/);
      expect(Object.keys(body as object).join()).not.toMatch(/tool|function/);
    }
  },
);

test.each(['/', '/chat/completions', '?api-version=1'])(
  'the address may end in %s',
  async (end) => {
    const { named } = await start({}, (url) => ({ url: url + end }));

    expect(await named()).toBe('hours.show');
  },
);

const content = naming('hours.show');

test.each([
  ['no content', completion({ content: null }), ''],
  ['a refusal', completion({ content, refusal: 'I cannot help with that.' }), ''],
  ['a tool call', completion({ content: null, tool_calls: [{ id: '1' }] }, 'tool_calls'), ''],
  ['an answer that was cut off', completion({ content }, 'length'), ''],
  ['a filtered answer', completion({ content }, 'content_filter'), ''],
  [
    'content in parts',
    completion({
      content: [
        { type: 'thinking', text: '{}' },
        { type: 'text', text: content },
      ],
    }),
    content,
  ],
])('%s is no reason to pause', async (_, answer, text) => {
  const { server, model } = await start();
  server.faults.next(any, () => answer);

  expect([await model.ask(PROMPT), model.isAvailable]).toEqual([{ kind: 'completed', text }, true]);
});

test.each<[string, Fault, object]>([
  ['is loading', () => LOADING, { reason: 'http_error', status: 503 }],
  ['cuts the connection', () => 'cut', { reason: 'unreachable' }],
  ['redirects', () => ({ status: 307, body: '', headers: { location: '/v1' } }), { status: 307 }],
  ['sends a web page', () => ({ status: 200, body: '<html>' }), { reason: 'not_a_completion' }],
  [
    'sends no choice',
    () => ({ status: 200, body: { choices: [] } }),
    { reason: 'not_a_completion' },
  ],
  ['sends 2 MB', () => completion({ content: 'a'.repeat(2e6) }), { reason: 'not_a_completion' }],
])('a server that %s is left alone for five seconds', async (_, fault, failure) => {
  const { server, named, pass } = await start();
  server.faults.next(any, fault);

  expect(await named()).toMatchObject(failure);
  pass(5 * SECOND - 1);
  expect([await named(), server.requests.length]).toEqual([undefined, 1]);
  pass(1);
  expect(await named()).toBe('hours.show');
});

test('a server that never answers holds up one message at a time, ever more rarely', async () => {
  const { server, model, named, warnings, pass } = await start({}, () => ({ timeoutMs: 30 }));
  server.hold();
  const timeout = { kind: 'failed', reason: expect.stringMatching(/timeout|unreachable/) };

  expect(await Promise.all([named(), named(), named()])).toEqual([timeout, timeout, undefined]);
  for (const seconds of [5, 10, 20, 40, 80, 160, 300, 300]) {
    pass(seconds * SECOND - 1);
    expect(model.isAvailable).toBe(false);
    pass(1);
    expect(await Promise.all([named(), named()])).toEqual([timeout, undefined]);
  }
  expect(warnings).toHaveLength(9);
});

test('Retry-After is kept to, and an answer brings back the short pause', async () => {
  const { server, model, named, pass } = await start();
  server.faults.next(any, () => rateLimited(60));
  await named();
  pass(MINUTE - 1);
  expect(model.isAvailable).toBe(false);
  pass(1);
  expect(await named()).toBe('hours.show');

  await server.down();
  expect(await named()).toMatchObject({ reason: 'unreachable' });
  pass(5 * SECOND);
  expect(model.isAvailable).toBe(true);
});

test('a call beyond the limit is not made, and does not wait', async () => {
  const { server, named } = await start();
  const release = server.hold();
  const held = [named(), named()];
  await until('both calls', () => server.requests.length === 2);

  expect(await named()).toBeUndefined();
  release();
  expect(await Promise.all(held)).toEqual(['hours.show', 'hours.show']);
  expect(await named()).toBe('hours.show');
});
