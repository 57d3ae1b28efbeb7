// What the HTTP provider makes of an answer.
import { expect, test } from '@jest/globals';
import { retryAfter } from '../../src/effects/exchange.ts';
import { fillRequest } from '../../src/effects/http/request.ts';
import type { Answer } from '../../src/simulator/faults.ts';
import { serve } from '../../src/simulator/server.ts';
import { MINUTE, SECOND } from '../../src/values/time.ts';
import { closedAfterTest } from '../simulator/support.ts';
import {
  effects,
  lastTold,
  passBackoffs,
  payment,
  posts,
  postTo,
  registryOf,
  startShielded,
} from '../support/effects.ts';
import { answers, cut, isGet, isPost } from '../support/faults.ts';
import { startWorld } from '../support/world.ts';

const MEGABYTE = 1024 * 1024;
const jsonOfSize = (bytes: number) => `"${'x'.repeat(bytes - 2)}"`;

test('only a clear answer settles an effect, and none is sent twice or elsewhere', async () => {
  const world = await startShielded();
  const status = (status: number): Answer => ({
    status,
    body: {},
    headers: { location: `${world.bank.url}/payouts` },
  });
  const ok = (body: string): Answer => ({ status: 200, body });
  const cases: [Answer, string, string | null][] = [
    ...[302, 307, 408, 409, 425, 500].map((code): [Answer, string, string] => [
      status(code),
      'unknown',
      `http_${code}`,
    ]),
    [status(400), 'failed', 'provider_refused'],
    [{ status: 404, body: '<html>' }, 'failed', 'provider_refused'],
    [{ status: 204, body: '' }, 'succeeded', null],
    [ok(jsonOfSize(MEGABYTE)), 'succeeded', null],
    [ok(jsonOfSize(MEGABYTE + 1)), 'unknown', 'answer_too_large'],
    [ok('['.repeat(5000) + ']'.repeat(5000)), 'unknown', 'not_json'],
    [ok('{"a\\u0000":"\\ud800","n":[1e999,-0,1e21],"__proto__":{"toJSON":1}}'), 'succeeded', null],
  ];
  const clerk = world.person();
  for (const [i, [answer]] of cases.entries()) {
    world.bank.faults.next(postTo(`p${i}`), () => answer);
    await clerk.send(`plain p${i}`);
  }
  await world.settle();
  await passBackoffs(world, 1);

  const ledger = await effects(world);
  expect(ledger.map(({ state, reason }) => [state, reason])).toEqual(
    cases.map(([, ...rest]) => rest),
  );
  expect(world.bank.requests).toHaveLength(cases.length);
  expect((await clerk.say(`status ${ledger.at(-1).command_id}`)).text).toMatch(/Done/);
});

test('Retry-After is waited for, after a 429 and before a resend', async () => {
  const world = await startShielded();
  world.bank.faults.next(postTo('acme'), answers(429, { 'retry-after': '300' }));
  world.bank.faults.next(postTo('bolt'), answers(503, { 'retry-after': '300' }));
  await world.person().send('plain acme');
  await world.person().send('keyed bolt');
  await world.settle();

  await world.pass(4 * MINUTE);
  expect(posts(world)).toHaveLength(2);
  await world.pass(MINUTE);
  expect(world.bank.payments.map(({ to }) => to).sort()).toEqual(['ACME', 'BOLT']);
});

test('a provider that turns us away for 15 minutes fails the command', async () => {
  const world = await startShielded();
  const stop = world.bank.faults.always(isPost, answers(429));
  const clerk = world.person();
  await clerk.exchange(clerk.compose('plain acme'));
  await world.pass(15 * MINUTE);
  stop();
  await world.pass(15 * MINUTE);

  expect(lastTold(clerk)).toMatch(/could not be reached[^]*no money moved/);
  expect(world.bank.payments).toEqual([]);
});

test("a date in Retry-After is measured on the provider's clock", () => {
  const date = 'Wed, 21 Oct 2015 07:28:00 GMT';
  expect(retryAfter({ date, 'retry-after': 'Wed, 21 Oct 2015 07:28:30 GMT' })).toBe(30 * SECOND);
  for (const value of ['Wed, 21 Oct 2015 07:27:00 GMT', 'soon', '0', undefined])
    expect(retryAfter({ date, 'retry-after': value })).toBeUndefined();
});

test('a value stays in its segment of the path', async () => {
  const memo = {
    ...payment('memo', ['S3'], { path: '/memos/{payee}/add' }),
    args: { payee: { type: 'text' } },
  };
  const world = await startWorld({ files: registryOf(memo) });
  await world.person().say('memo a/../b?c=%2e&d');

  expect(world.bank.requests).toMatchObject([
    { path: '/memos/a%2F..%2Fb%3Fc%3D%252e%26d/add', query: '' },
  ]);
});

test.each(['..', '.', ''])('"%s" is refused as a segment of a path or a lookup', (name) => {
  const request = { method: 'POST', path: '/a', lookup: null, body: null };
  expect(fillRequest({ ...request, path: '/a/{name}/b' }, { name })).toBeUndefined();
  expect(fillRequest({ ...request, lookup: '/a/{name}' }, { name })).toBeUndefined();
});

test.each(['[]', 'null'])('a lookup that answers 200 with %s has found nothing', async (body) => {
  const search = payment('checked', ['S4'], { lookup: '/payouts?reference={effect_id}' });
  const world = await startWorld({ files: registryOf(search) });
  world.bank.faults.next(isPost, cut);
  world.bank.faults.always(isGet, () => ({ status: 200, body }));
  const clerk = world.person();
  await clerk.say('checked acme');
  await passBackoffs(world, 1);
  expect(lastTold(clerk)).toMatch(/Not known yet/);

  await world.pass(11 * MINUTE);
  expect(lastTold(clerk)).toMatch(/Failed/);
});

test("a long id keeps every digit in the reply, the API, a lookup and an undo's body", async () => {
  const id = '9007199254740993';
  const send = {
    ...payment('send', ['S1'], {
      outcome: { field: 'status', succeeded: ['paid'], pending: ['open'] },
      lookup: '/sessions/{result.id}',
    }),
    reply: 'Number {result.id}.',
    undo: 'shield.recall',
  };
  const recall = payment('recall', ['S3'], { body: { payment: '{original.result.id}' } });
  const wide = closedAfterTest(
    await serve(
      (request, faults) =>
        faults.run(request, () => ({
          status: 200,
          body: `{"id":${id},"status":"${isGet(request) ? 'paid' : 'open'}"}`,
        })),
      (text) => text,
    ),
  );
  const world = await startWorld({
    files: registryOf(send, recall),
    env: { PROVIDER_BANK_URL: wide.url },
  });
  wide.faults.next(isPost, cut);
  const clerk = world.person();
  await clerk.exchange(clerk.compose('send acme'));
  await passBackoffs(world, 3);
  const [{ command_id }] = await effects(world);

  expect(lastTold(clerk)).toContain(`Number ${id}.`);
  expect((await world.command(command_id)).result).toMatchObject({ id });
  await clerk.sayAndConfirm(`undo ${command_id}`);
  expect(wide.requests.map(({ method, path }) => `${method} ${path}`)).toEqual([
    'POST /transfers',
    'POST /transfers',
    `GET /sessions/${id}`,
    'POST /payouts',
  ]);
  expect(wide.requests.at(-1)!.body).toBe(`{"payment":${id}}`);
});
