import { describe, expect, test } from '@jest/globals';
import { DAY, HOUR } from '../../../../src/values/time.ts';
import {
  holdDecisions,
  loseNextAnswer,
  refuseNext,
  SETTLED,
  startOffice,
  stateOf,
  texts,
} from '../../../support/payouts.ts';

/** A ledger with a payment that succeeded, one that failed and one that is unknown. */
async function startLedger() {
  const { world, clerk, admin, bank } = await startOffice();
  const paid = await clerk.say('remit 1 to acme');
  refuseNext(world);
  const failed = await clerk.say('remit 2 to acme');
  loseNextAnswer(world);
  const unknown = await clerk.say('remit 3 to acme');
  const effectId = bank.payments[1].reference;
  const resolve = (
    body: unknown,
    headers: Record<string, string> = { 'idempotency-key': 'one' },
    id = effectId,
  ) => world.api(`/v1/effects/${id}/resolve`, { body, headers });
  return { world, clerk, admin, paid, failed, unknown, effectId, resolve };
}

const [DONE, FAILED] = [{ outcome: 'done' }, { outcome: 'failed' }];
const key = (value: string) => ({ 'idempotency-key': value });
const problem = (status: number, code: string) => ({ status, json: { code } });

test('GET /v1/effects filters the ledger and pages through it in both orders', async () => {
  const { world, paid, failed, unknown, effectId } = await startLedger();
  const [a, b, c] = [paid, failed, unknown].map(({ commandId }) => commandId);
  async function pages(query: string) {
    const found = [];
    for (let cursor = ''; ;) {
      const { json } = await world.api(`/v1/effects?${query}${cursor}`);
      found.push(json.items.map(({ command_id }) => command_id));
      if (json.next_cursor === null) return found;
      cursor = `&cursor=${json.next_cursor}`;
    }
  }

  expect(await pages('limit=2')).toEqual([[a, b], [c]]);
  expect(await pages('limit=2&order=desc')).toEqual([[c, b], [a]]);
  expect(await pages('limit=1&needs_attention=false')).toEqual([[a], [b]]);
  expect(await pages('needs_attention=true')).toEqual([[c]]);
  expect(await pages('state=failed')).toEqual([[b]]);
  expect((await world.api(`/v1/effects?command_id=${c}`)).json.items).toMatchObject([
    {
      id: effectId,
      provider: 'bank',
      shields: ['S3'],
      state: 'unknown',
      attention: 'unknown',
      attempts: 1,
    },
  ]);
  for (const query of ['state=lost', 'limit=1001', 'cursor=x', 'colour=red', 'command_id=%00'])
    expect(await world.api(`/v1/effects?${query}`)).toMatchObject(problem(400, 'invalid_request'));
  expect((await world.api('/v1/effects', { headers: { authorization: '' } })).status).toBe(401);
});

describe('POST /v1/effects/{id}/resolve', () => {
  test('settles with no prompt, under the same key as in chat', async () => {
    const { world, clerk, admin, unknown, effectId, resolve } = await startLedger();

    const { json } = await resolve(DONE);
    expect(json).toMatchObject({
      id: effectId,
      state: 'succeeded',
      attention: null,
      replay: false,
    });
    await world.settle();
    expect(texts(clerk)).toEqual([expect.stringMatching(/Done/)]);

    expect((await resolve(DONE, key('two'), unknown.commandId)).json).toMatchObject({
      id: effectId,
      replay: true,
    });
    expect((await admin.say(`resolve ${unknown.commandId} done`)).commandId).toBe(json.resolved_by);
    expect(await resolve(FAILED, key('three'))).toMatchObject(problem(409, 'too_early'));
    expect(await resolve(DONE, key('one'), crypto.randomUUID())).toMatchObject(
      problem(404, 'not_found'),
    );
    expect(await world.evidence('type=effect.resolved')).toHaveLength(1);
  });

  test('leaves the word to an admin who is being asked the same in chat', async () => {
    const { world, admin, unknown, resolve } = await startLedger();
    const prompt = await admin.say(`resolve ${unknown.commandId} done`);

    expect(await resolve(DONE)).toMatchObject(problem(409, 'resolution_pending'));

    expect((await admin.confirm(prompt)).text).toMatch(/now recorded as: done/);
    expect(await stateOf(world, unknown)).toBe('executed');
  });

  test('needs a key, and keeps nothing under it for 401 or 413', async () => {
    const { resolve } = await startLedger();

    expect(await resolve(DONE, {})).toMatchObject(problem(400, 'missing_idempotency_key'));
    expect(await resolve(DONE, key('k'.repeat(256)))).toMatchObject(
      problem(400, 'invalid_idempotency_key'),
    );
    const longest = key('k'.repeat(255));
    expect((await resolve(DONE, { ...longest, authorization: 'Bearer no' })).status).toBe(401);
    expect((await resolve({ ...DONE, note: 'x'.repeat(2 ** 20) }, longest)).status).toBe(413);

    expect(await resolve(DONE, longest)).toMatchObject({ status: 200, json: { replay: false } });
  });

  test('answers the same body from the store, and refuses another', async () => {
    const { world, resolve } = await startLedger();
    const first = await resolve({ outcome: 'done', note: 'seen' });
    const records = await world.evidence();

    const second = await resolve('{ "note": "seen", "outcome": "done" }');
    expect(second.json).toEqual({ ...first.json, replay: true });
    expect([first, second].map(({ headers }) => headers.get('idempotent-replayed'))).toEqual([
      null,
      'true',
    ]);
    for (const body of [FAILED, '{not json'])
      expect(await resolve(body)).toMatchObject(problem(409, 'key_reused_with_different_body'));
    expect(await world.evidence()).toEqual(records);
  });

  test('stores errors too: a day under a key, 30 under a correlation id', async () => {
    const { world, resolve } = await startLedger();
    const correlated = { 'x-correlation-id': 'one' };
    const requests = [
      [FAILED, key('one'), 'too_early'],
      [FAILED, correlated, 'too_early'],
      [{ outcome: 'maybe' }, key('two'), 'invalid_request'],
      ['{not json', key('three'), 'invalid_json'],
    ] as const;
    const answers = [];
    for (const [body, headers] of requests) answers.push(await resolve(body, headers));
    expect(answers.map(({ json }) => json.code)).toEqual(requests.map(([, , code]) => code));

    await world.pass(23 * HOUR);
    for (const [index, [body, headers]] of requests.entries()) {
      const { status, text } = answers[index];
      expect(await resolve(body, headers)).toMatchObject({ status, text });
    }

    await world.pass(HOUR);
    expect((await resolve(FAILED)).json.state).toBe('failed');
    await world.pass(28 * DAY);
    expect((await resolve(FAILED, correlated)).text).toBe(answers[1].text);
    await world.pass(DAY);
    expect((await resolve(FAILED, correlated)).status).toBe(200);
  });

  test('tells a request that is still running from one that is over', async () => {
    const { world, resolve } = await startLedger();
    const held = await holdDecisions(world);
    const running = resolve(DONE);
    await held.blocks(1);

    const second = await resolve(DONE);
    await held.release();

    expect(second).toMatchObject(problem(409, 'request_in_progress'));
    expect(second.headers.get('retry-after')).toBe('1');
    expect((await running).json.replay).toBe(false);
    expect((await resolve(DONE)).json.replay).toBe(true);
  });
});

test('onceward effects lists and resolves, and exits with 1 when it cannot', async () => {
  const { world, paid, failed, unknown, effectId } = await startLedger();
  const settle = ['effects', 'resolve', effectId, 'failed', '--note', 'not on the statement'];

  const [list, json, early] = await Promise.all([
    world.cli('effects', '--limit', '2'),
    world.cli('effects', 'list', '--needs-attention', '--json'),
    world.cli(...settle),
  ]);
  expect(list.code).toBe(0);
  expect(list.output).toMatch(
    new RegExp(
      `${unknown.commandId} +bank +unknown.*\n.*${failed.commandId} +bank +failed.*\nThere are more`,
    ),
  );
  expect(list.output).not.toContain(paid.commandId);
  expect(JSON.parse(json.output)).toMatchObject({ items: [{ id: effectId }], next_cursor: null });
  expect(early).toEqual({ code: 1, output: expect.stringMatching(/^The provider may still act/) });

  await world.pass(SETTLED);
  expect(await world.cli(...settle)).toEqual({
    code: 0,
    output: `The effect of ${unknown.commandId} is recorded as failed.\n`,
  });
  const [{ data }] = await world.evidence('type=effect.resolved');
  expect((await world.command(data.by_command_id)).envelope.note).toBe('not on the statement');

  await world.service.stop();
  expect(await world.cli('effects')).toEqual({
    code: 1,
    output: `There is no answer from ${world.url()}. Is Onceward running there?\n`,
  });
});
